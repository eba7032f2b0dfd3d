#!/usr/bin/env bash
# layers.sh CLI LIBRARIES SHARED: cli/ and python/ reach the integrators only through the two public headers.
# Each argument is a list with semicolons: the command's objects, the libraries' objects, and the shared libraries.
IFS=';' read -ra cli <<<"$1"
IFS=';' read -ra objects <<<"$2"
IFS=';' read -ra shared <<<"$3"
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

symbols() { nm --format=just-symbols "$@" | sort -u; }

# The command may read formulas and lists, and print a truth. All else in the libraries is inside.
words='/(formula/.*|io/.*|problem/(integral|messages)|reference/(truth|given|numbers)|typed/number_list)\.c\.o$'
mapfile -t objects < <(printf '%s\n' "${objects[@]}" | grep -vE "$words")
symbols -D --defined-only "${shared[@]}" >public
symbols --defined-only --extern-only "${objects[@]}" | comm -23 - public >inside
has inside bound_terms_init && has inside oq_refine && has inside reference_compute

symbols --undefined-only "${cli[@]}" >used
has used oq_integral_run
comm -12 used inside >out
[[ ! -s out ]] || fail "the command calls these"

! grep -E '#include "(methods|problem/(terms|bound|binding|survey)|reference/reference)' "$checkout"/cli/* ||
    fail "the command includes those"
! grep -E '#include "[a-z]+/' "$checkout"/python/*.[ch] || fail "the extension includes those"
