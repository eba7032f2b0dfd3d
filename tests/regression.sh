#!/usr/bin/env bash
# regression.sh BINARY: `check`, with baselines and with results files.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

# A baseline holds against itself, and names each row that is worse than it says.
printf '%s\n' 'name,f,g,w,from,to,log' '=one,exp(x),x,100,0,1,0' 'two,1+i*x,x+x^2,50,0,1,0.5' >problems.csv
methods=auto,levin
if "$oscquad" methods | grep gsl-qaws >/dev/null; then
    methods+=,gsl-qawo,gsl-qaws,gsl-qags
fi
exits 0 "$oscquad" compare --problems problems.csv --methods "$methods" --out base --no-plots
awk -F, '$5 == 1e-10 && $3 ~ /^gsl/ && $9 > 1e-10 { exit 1 }' base/compare.csv || fail "a peer is inaccurate"
exits 0 "$oscquad" check --baseline base/compare.csv --problems problems.csv

doctored() { awk -F, -v OFS=, "$1 1" base/compare.csv >doctored.csv; }
doctored "\$3 == \"levin\" && \$4 == 6 && \$1 == 1 { \$9 /= 1.1 }"
exits 0 "$oscquad" check --baseline doctored.csv --problems problems.csv
exits 1 "$oscquad" check --baseline doctored.csv --problems problems.csv --growth 1
has out "=one, w = 100, levin, n = 6" && has out "the error grew" && lines out 2
doctored "\$3 == \"auto\" && \$5 == 1e-8 && \$1 == 2 { \$11 -= 1 }"
exits 1 "$oscquad" check --baseline doctored.csv --problems problems.csv
has out "two, w = 50, auto, rtol = 1e-08" && has out "evaluations grew" && lines out 2
doctored "\$9 > 0 && \$9 < 1e-14 { \$9 /= 100 }"
exits 0 "$oscquad" check --baseline doctored.csv --problems problems.csv
head -n 2 problems.csv >fewer.csv
exits 1 "$oscquad" check --baseline base/compare.csv --problems fewer.csv
has out "two, w = 50" && has out missing && lacks out "=one" && lines out 2
# A problem that the baseline lacks fails, and the command that is printed mends that.
mkdir "it's cut" && grep -v ',two,' base/compare.csv | tee short.csv >"it's cut/compare.csv"
for cut in "it's cut/compare.csv" short.csv; do
    exits 1 "$oscquad" check --baseline "$cut" --problems problems.csv --let 'a=2*(1)'
    has out "two, w = 50: not checked" && has out "it lacks 1" && lines out 2
    sed -n '/^  oscquad compare/,$p' err >advice.sh
    PATH=$(dirname "$oscquad"):$PATH exits 0 bash advice.sh
    exits 0 "$oscquad" check --baseline "$cut" --problems problems.csv
done
grep -v ',levin,.*,two,' base/compare.csv >short.csv
exits 1 "$oscquad" check --baseline short.csv --problems problems.csv && has out "two, w = 50, levin: not checked" && lines out 2
# What release 1.0 stored still opens, whole.
exits 0 "$oscquad" check --baseline "$checkout/tests/data/baseline-1.0.csv" --problems problems.csv
has out "of $(($(wc -l <"$checkout/tests/data/baseline-1.0.csv") - 1)) baseline rows hold"
printf '%s\n' 'name,f,w,from,to' 'root,sqrt(1-x^2),50,-1,1' >root.csv
if [[ $methods == *gsl* ]]; then
    exits 0 "$oscquad" check --baseline "$checkout/tests/data/baseline-1.0-root.csv" --problems root.csv
fi
exits 2 "$oscquad" check --baseline problems.csv --problems problems.csv && has err "no column"

# A problem whose value has changed fails, and a respelling does not.
at=(--w 100 --from 0 --to 1)
exits 0 "$oscquad" compare 'exp(x)*cos(w*x)' "${at[@]}" --methods auto --no-plots --out m
exits 1 "$oscquad" check '-5*exp(x)*sin(w*x)' --w 100 --from 0 --to 2 --baseline m/compare.csv
has out "changed from -0.0136286797677822+0i" && has out "to 0.1332059538" && has out "0 of 12" && lines out 2
exits 0 "$oscquad" check 'np.cos(t*w)/e^-t' "${at[@]}" --baseline m/compare.csv && has out "12 of 12"
# So it is with poor rows alone, with a spreadsheet's rounding, and without the truths, as in 1.2.
exits 0 "$oscquad" compare 'exp(x)*cos(w*x)' "${at[@]}" --methods levin-fast --no-plots --out poor
head -n 2 poor/compare.csv >poor.csv
awk -F, 'NR == 2 { exit $9 < 1e-5 }' poor.csv || fail "the row is not poor"
rounded() { awk -F, -v OFS=, -v format="$1" 'NR > 1 { for (k = 7; k <= NF; k++) if (k <= 10 || k > 17) $k = sprintf(format, $k) } 1' m/compare.csv; }
rounded %.9G >nine.csv
for format in %.2E %.4g %.3e; do
    rounded $format >rough.csv
    exits 0 "$oscquad" check 'exp(x)*cos(w*x)' "${at[@]}" --baseline rough.csv && has err "too rough"
done
exits 1 "$oscquad" check '(1+1e-6*i)*exp(x)*cos(w*x)' "${at[@]}" --baseline poor.csv && has out "value changed"
for stored in m/compare.csv poor.csv nine.csv; do
    cut -d, -f 1-17 $stored >"old-${stored#*/}"
done
for stored in m/compare.csv poor.csv nine.csv old-{compare,poor,nine}.csv; do
    exits 0 "$oscquad" check 'exp(x)*cos(w*x)' "${at[@]}" --baseline "$stored"
    for factor in 1.000001 0.999999 0 'exp(-800)'; do
        exits 1 "$oscquad" check "$factor*exp(x)*cos(w*x)" "${at[@]}" --baseline "$stored" && has out "value changed"
    done
done
cut -d, -f 1-6,9-17 m/compare.csv >cut.csv
exits 0 "$oscquad" check 'exp(x)*cos(w*x)' "${at[@]}" --baseline cut.csv && has err "may go unseen"
sed 's/exp(x)/1.000001*exp(x)/' problems.csv >scaled.csv
exits 1 "$oscquad" check --baseline "$checkout/tests/data/baseline-1.0.csv" --problems scaled.csv
has out "=one, w = 100: the value changed" && lacks out two
# Nor may a value become 0, or cease to be.
for pair in 'x x+1e-30' '1e-30 x' '0*x 1e-30' '0.25 0.25000025'; do
    exits 0 "$oscquad" compare "${pair% *}" --from -1 --to 1 --methods auto --no-plots --out zero
    exits 0 "$oscquad" check "${pair% *}" --from -1 --to 1 --baseline zero/compare.csv
    exits 1 "$oscquad" check "${pair#* }" --from -1 --to 1 --baseline zero/compare.csv && has out "value changed"
done

# The manual's results are judged against the truths.
example() { sed -n "/^\`\`\`csv $1\$/,/^\`\`\`\$/p" "$checkout/docs/regression.md" | grep -v '^```'; }
example problems >own.csv
example results >mine.csv
judge() { exits "$1" "$oscquad" check --problems own.csv --results "${@:2}"; }
judge 1 mine.csv --rtol 1e-8
diff out <(sed -n '/^\$ oscquad check/,/^```$/p' "$checkout/docs/regression.md" | sed '1d;$d') || fail "the manual's output"
exits 0 "$oscquad" compare --problems own.csv --results mine.csv --methods results --no-plots --out own
has out "results gave no value: its results have no such row"
echo 'tail,2,0.2,0' >>mine.csv
judge 0 mine.csv --rtol 1e-4 && has out "3 of 3 results hold"
judge 0 mine.csv --atol 1e-5
judge 1 mine.csv --atol 1e-7
sed 's/0.2,0$/nan,0/' mine.csv >nan.csv
judge 1 nan.csv --rtol 1 && has out "NaN or infinite"
sed '1s/$/,status/; $s/$/,Not converged/' mine.csv >failed.csv
judge 1 failed.csv --rtol 1 && has out "its status is 'Not converged'"
echo 'ghost,1,1,1' | cat mine.csv - >ghost.csv
judge 1 ghost.csv --rtol 1e-4 && has out "3 of 4" && has out "no problem is named 'ghost'"
echo 'tail,2,0.2x,0' | cat mine.csv - >bad.csv
judge 2 bad.csv --rtol 1e-4 && has err "bad.csv, line 5"
exits 0 "$oscquad" integrate --problems own.csv --format csv && mv out ours.csv
judge 0 ours.csv
printf '%s\n' Name,w,Real,Imag,time integral,3.14159,5.0D-01,1.0-120,1 >short.csv
exits 0 "$oscquad" check 'x*w/pi' --w pi --from 0 --to 1 --results short.csv && has err "'time' (if it is a time"
exits 2 "$oscquad" check --problems own.csv --baseline m/compare.csv --rtol 1e-3 && has err "go with --results"

# With a baseline, their errors may not grow.
exits 0 "$oscquad" compare --problems own.csv --results mine.csv --methods results --no-plots --out own
cp mine.csv renamed.csv && judge 0 renamed.csv --baseline own/compare.csv
judge 0 mine.csv --baseline own/compare.csv && has out "3 of 3 baseline rows hold"
judge 1 mine.csv --baseline own/compare.csv --rtol 1e-8
exits 2 "$oscquad" check --problems own.csv --baseline own/compare.csv && has err "with --results"
head -n 2 own/compare.csv >first.csv
judge 1 mine.csv --baseline first.csv --rtol 1e-4 && has out "tail, w = 2: not checked" && has err "--results mine.csv --methods results"
sed '1s/$/,n/; $p' mine.csv | sed '$s/$/,8/' >more.csv
judge 1 more.csv --baseline own/compare.csv && has out "n = 8 (more.csv, line 5): not checked"
sed -i 's/0.2,0$/0.2000000001,0/' mine.csv
judge 1 mine.csv --baseline own/compare.csv --rtol 1e-4 && has out "tail, w = 2" && has out "the error grew"

# What release 1.2 stored opens whole: its baseline, and results with columns that it ignored.
stored=$checkout/tests/data
exits 0 "$oscquad" check --problems own.csv --baseline "$stored/baseline-1.2.csv" && has out "36 of 36"
printf '%s\n' Name,Status name,method,re,im,omega 'integral,my rule,0.5,0,high' >titled.csv
exits 0 "$oscquad" compare x --from 0 --to 1 --results titled.csv --methods 'my rule, auto' --no-plots --out titled
has titled/scoreboard.csv "my rule,1,1,"
judge 0 "$stored/results-1.2.csv" --baseline "$stored/baseline-1.2.csv" && has out "40 of 40"
