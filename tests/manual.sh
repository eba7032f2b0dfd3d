#!/usr/bin/env bash
# manual.sh BINARY: the tutorial's commands print what it shows, links resolve, and the users' pages stay short.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

# Another build has other last digits and times, so only the leading digits of long numbers are compared.
outline() { sed -E 's/([0-9]\.[0-9]{9})[0-9]*/\1/g; s/[0-9]\.[0-9]{2}e-[0-9]+/estimate/; s/^\| +[0-9]+ (\| [a-z]+).*/\1/; s/^[0-9]+ of [0-9]+//'; }
sed -n "/^\`\`\`console\$/,/^\`\`\`\$/p" "$checkout/docs/tutorial.md" | grep -v '^```\|^…$' >session
sed -n 's/^\$ //p' session >commands
lines commands 5
exits 0 env PATH="$(dirname "$oscquad"):$PATH" bash -e commands
outline <out >printed
! grep -v '^\$ \|^$' session | outline | grep -vFx -f printed || fail "the tutorial shows those lines, which are not printed"

prose() { sed "/^ *\`\`\`/,/^ *\`\`\`/d" "$1"; }
# As GitHub makes them from the headings.
anchors() { prose "$1" | sed -n 's/^#\+ //p' | tr '[:upper:] ' '[:lower:]-' | LC_ALL=C tr -cd 'a-z0-9_\n-'; }
for page in "$checkout"/{*,results/*,docs/*,docs/internals/*}.md; do
    while IFS='#' read -r file anchor; do
        target=$(dirname "$page")/${file:-$(basename "$page")}
        [[ -e $target ]] && { [[ -z $anchor ]] || anchors "$target" | grep -Fx -- "$anchor" >/dev/null; } ||
            echo "$page: $file#$anchor"
    done < <(prose "$page" | grep -oP '\]\(\K[^):]+(?=\))')
done >out
[[ ! -s out ]] || fail "these links are broken"

words=$(cat "$checkout"/docs/*.md | LC_ALL=C.UTF-8 wc -w)
((words <= 15000)) || fail "the users' pages have $words words: move how things work to docs/internals/"
