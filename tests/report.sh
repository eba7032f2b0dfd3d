#!/usr/bin/env bash
# report.sh BINARY: the report's commands give its cells, and the README's counts are those of results/.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"
report=$checkout/results/REPORT.md

# cells FILE...: n, the frequency, the method's n, the evaluations and the absolute error, in order.
cells() { awk -F, 'FNR > 1 { print $4, $14 == "k" ? $15 : $5, $10, $11, $12 }' "$@"; }

mapfile -t studies < <(sed -n 's/^```sh //p' "$report")
((${#studies[@]} == 14)) || fail "the report has ${#studies[@]} blocks of commands"
exits 0 "$oscquad" reproduce "${studies[@]%% *}" --no-plots
for study in "${studies[@]}"; do
    : >typed
    while read -r command; do
        exits 0 xargs "$oscquad" <<<"${command#oscquad } --no-plots --out made"
        cells "made/${study#* }.csv" >>typed
    done < <(sed -n "/^\`\`\`sh $study\$/,/^\`\`\`\$/s/^oscquad/&/p" "$report")
    # The report's callbacks are compiled, and round f otherwise: the floors are those of docs/errata.md.
    cells "results/${study% *}.csv" | paste -d ' ' - typed |
        awk '{ half = NF / 2 } NF != 8 && NF != 10 { exit 1 } { for (k = 1; k <= 4; k++) if ($k != $(k + half)) exit 1 }
             NF == 10 && ($5 - $10) ^ 2 > (1e-6 * $5 + 2e-14 / $2 + ($4 > 1000) * 1e-15) ^ 2 { print; exit 1 }' || fail "$study"
done

# The counts that the README quotes.
results=$checkout/results
tr '\n' ' ' <"$checkout/README.md" | tr -s ' ' >readme
count() { cell "$results/scoreboard.csv" "$2" "c[\"method\"] == \"$1\""; }
solved_by() { cell "$results/outcomes.csv" name "c[\"outcome\"] == \"solved\" && c[\"method\"] ~ /^($1)\$/" | sort -u | wc -l; }
has readme "has $(count auto problems) integrals, $(grep -vc ',oscquad,\|,source,' "$results/suite.csv") of them other people's"
has readme "\`auto\` solves $(count auto-plain solved) and flags the other $(count auto-plain flagged)"
has readme "double-exponential rule solves $(count double-exponential solved)"
has readme "poles solve $(solved_by 'gsl-split|gsl-qawf|gsl-qawc') between them"
has readme "some routine of GSL solves $(solved_by 'gsl-.*')"
has readme "QAGS alone solves $(count gsl-qags solved)"
has readme "$(cell "$results/outcomes.csv" error 'c["outcome"] == "silently_wrong" && c["method"] ~ /^gsl/' | sort -g |
    awk '{ printf "%s%.0e", (NR > 1 ? " and " : "errors of "), $1 }' | sed 's/e-0/e-/g')"
has readme "All $(cat "$results"/table?.csv | grep -cE ',(digits|rounding),') of its error cells"
