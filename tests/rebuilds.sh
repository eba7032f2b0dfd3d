#!/usr/bin/env bash
# rebuilds.sh BINARY: another build of the same code passes `check`, and a planted bug does not.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

# build NAME FLAG...: its results go to NAME.csv.
build() { exits 0 cc "${@:2}" "$checkout/tests/plain_rules.c" -lm -o "$1" && "./$1" >"$1.csv"; }
build plain -O0
build fused -O2 -march=native -ffp-contract=fast
build loose -O3 -march=native -ffast-math
./plain problems >problems.csv
cmp -s plain.csv loose.csv && fail "the builds round alike"

judge() { exits "$1" "$oscquad" check --problems problems.csv --results "$2.csv" --baseline base/compare.csv "${@:3}"; }
for recorded in loose fused plain; do
    exits 0 "$oscquad" compare --problems problems.csv --results $recorded.csv --methods gauss --no-plots --out base
    for rebuilt in plain fused loose; do
        judge 0 $rebuilt && has out "56 of 56 baseline rows hold"
    done
done

for bug in 1 2 3 4; do
    build bug$bug -O2 -DBUG=$bug
    judge 1 bug$bug && has out "the error grew"
done
# The last makes Simpson's errors 4.2 times as large.
judge 1 bug4 --growth 4 && lacks out gauss
judge 0 bug4 --growth 4.5
judge 2 plain --growth 0.5 && has err "at least 1"
exits 2 "$oscquad" check --problems problems.csv --results plain.csv --growth 3 && has err "goes with --baseline"

# A rule that has shown far less rounding than its integral has is not allowed that.
for at in 'exp(x)*exp(i*w*x) --w 1e9 --from 0 --to 1' 'exp(-x^2)*cos(w*x) --w 14 --from -inf --to inf'; do
    read -ra problem <<<"$at"
    exits 0 "$oscquad" reference "${problem[@]}" --format csv && cut -d, -f 1-4 out >exact.csv
    exits 0 "$oscquad" compare "${problem[@]}" --results exact.csv --methods results --no-plots --out base
    awk -F, -v OFS=, -v CONVFMT=%.17g 'NR > 1 { $3 *= 1 + 1e-10 } 1' exact.csv >off.csv
    exits 1 "$oscquad" check "${problem[@]}" --results off.csv --baseline base/compare.csv && has out "the error grew"
done
