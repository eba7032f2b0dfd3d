#!/usr/bin/env bash
# command.sh BINARY: what the command prints, and its exit statuses.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"
model=(--f 'exp(x)' --from 0 --to 1 --log 0)

exits 0 "$oscquad" --version && has out "oscquad 1."
exits 0 "$oscquad" --help && has out "Examples:"
exits 0 "$oscquad" compare --help && has out "--power C:ALPHA"
exits 0 "$oscquad" methods && has out levin-classic
exits 0 "$oscquad" check && has out "172 of 172 error cells reproduced (92 digits, 80 rounding)"

exits 0 "$oscquad" integrate "${model[@]}" --w 30 && has out "-0.04843073709816"
exits 0 "$oscquad" integrate "${model[@]}" --w=-30 --method levin --n 16 --format csv
has out "name,w,re,im,estimate,evaluations,status" && has out ",0.1372274819519" && has out ",,16,ok"
exits 0 "$oscquad" integrate "${model[@]}" --w 1e2:1e6:5 --format csv
[[ $(cut -d, -f2 out | xargs) == "w 100 1000 10000 100000 1000000" ]] || fail "the range"
has out "-1.57078038770986"
exits 0 "$oscquad" integrate "${model[@]}" --w '0,10*pi,-1e9' && lines out 4
exits 0 "$oscquad" reference "${model[@]}" --w 3 --digits 24 --format csv
has out "integral,3,-6.54767612251483449415161e-01,-7.63310222335196408571677e-01,24,yes"
exits 0 "$oscquad" reference --f '1/x' --w 1 --from 1 --to inf --digits 5 && has out "certified no"

# High frequency, alone and in a sweep, whose w is the decimal that is printed.
curved=(--f 'cos(x)' --g 'sin(x)' --from 0 --to 1 --format csv)
exits 0 "$oscquad" integrate "${curved[@]}" --w 1e12 --rtol 1e-12 && has out ",-4.92143052074"
exits 0 "$oscquad" integrate "${curved[@]}" --w 1e9:1e12:300
row=$(sed -n 200p out)
exits 0 "$oscquad" integrate "${curved[@]}" --w "$(cut -d, -f2 <<<"$row")"
[[ $(tail -n 1 out | cut -d, -f3 | cut -c1-12) == $(cut -d, -f3 <<<"$row" | cut -c1-12) ]] ||
    fail "a sweep's row is not its single call: $row"

# 1: a tolerance is not met
exits 1 "$oscquad" integrate --f 1 --g 'x+cos(x)' --w 1e24 --from 0 --to 1 && has out rounding
has err "raise --rtol to"
exits 1 "$oscquad" integrate --f x --w 0 --from -1 --to 1
has err "the integral is 0 to within" && has err "e-15: give --atol"
bell=(integrate 'x*exp(-x^2)*besselj(0,w*x)' --from 0 --to inf --format csv)
exits 1 "$oscquad" "${bell[@]}" --w 0.1:30:40 && has err "--peak-rtol"
exits 0 "$oscquad" "${bell[@]}" --w 0.1:30:40 --peak-rtol 1e-10 && lines out 41 && has out ",0.4987515611"
exits 1 "$oscquad" "${bell[@]}" --w 20:30:4 --peak-rtol 1e-10
exits 0 "$oscquad" integrate 'exp(-x^2/2)*sin(w*x)/x-exp(-x^2/2)*cos(w*x)' --w 30:0.1:20 --from 0 --to inf \
    --peak-rtol 1e-10
# An oscillation without w stays in the amplitude, so that one plan serves: all rows have its count.
exits 0 "$oscquad" integrate 'x*besselj(0,3*x)*exp(-x^2)*besselj(0,w*x)' --w 0:20:11:linear --from 0 --to inf \
    --peak-rtol 1e-10 --format csv
has out ",0.09462443305" && cut -d, -f6 out | sort -u >counts && lines counts 2
# The peak is in a row that no first look at the curve takes in.
exits 0 "$oscquad" integrate 'exp(-(x/20)^2)*cos(x*(w-3))' --w 0:99:100:linear --from 0 --to 200 --peak-rtol 1e-10
exits 2 "$oscquad" "${bell[@]}" --w 1,2 --peak-rtol -1 && has err "must not be negative"
exits 2 "$oscquad" integrate --problems none.csv --peak-rtol 1e-6 && has err "list or range"
exits 1 "$oscquad" integrate --f 1/x --w 1 --from 0 --to 1 && has err diverge
has out "status       divergent"
exits 1 "$oscquad" reference --f x --w 0 --from -1 --to 1 --digits 10 && has err "only 0 of"

# 2: bad input, with the cause
refused() {
    local cause=$1
    shift
    exits 2 "$oscquad" "$@" && has err "$cause"
}
refused "no command" integral
refused "--w is missing" integrate "${model[@]}"
refused "no flag --rt" integrate "${model[@]}" --w 1 --rt 1e-3
refused "no flag --digits" integrate "${model[@]}" --w 1 --digits 3
refused "given twice" integrate "${model[@]}" --w 1 --w 2
refused "needs a value" integrate "${model[@]}" --w
refused "in quotes" integrate --f x + 1 --w 1 --from 0 --to 1
refused "as in 2*x" integrate --f 2x --w 1 --from 0 --to 1
refused "limit" integrate --f 1 --w 1 --from 0 --to '2*inf'
refused "NaN" integrate "${model[@]}" --w nan
refused "one sign" integrate "${model[@]}" --w 0:10:5
refused "not --n" integrate "${model[@]}" --w 1 --n 8
# Without n, a rule is right or says that it is not.
exits 0 "$oscquad" integrate 'exp(x)*cos(w*x)' --w 1e4 --from 0 --to 1 --method alpert --rtol 1e-8 && has out -8.31104
exits 1 "$oscquad" integrate 'exp(-30*x)*exp(i*w*x)' --w 3 --from 0 --to 1 --method steepest-descent && has err "every n"
refused "fixed rule" integrate "${model[@]}" --w 1 --method fcc --n 9 --rtol 1e-3
refused "from 2 to 256" integrate "${model[@]}" --w 1 --method levin --n 1000
refused "stationary point" integrate "${model[@]}" --w 1 --g 'x^2' --method levin
refused "no method 'simpson'" compare "${model[@]}" --w 1 --methods levin,simpson
refused "table9" reproduce table9
refused "No such file" integrate --problems absent.csv
! "$oscquad" methods >/dev/full 2>err || fail "a full disk went unnoticed"

# A bad row is reported, and the others are kept. Threads change nothing.
printf '%s\n' 'name,f,w,from,to' 'a,1,1,0,1' 'b,foo(x),1,0,1' '=1+1,x,1,0,1' >mixed.csv
exits 2 "$oscquad" integrate --problems mixed.csv --format csv
has err "line 3 (b)" && has out "a,1,0.8414709848078" && has out "b,,,,,0,invalid" && has out "'=1+1,1,0.38177329067"
for threads in 1 3; do
    OMP_NUM_THREADS=$threads exits 0 "$oscquad" integrate --problems "$checkout/tests/data/integrals.csv" --rtol 1e-6
    mv out "rows$threads"
    OMP_NUM_THREADS=$threads exits 0 "$oscquad" integrate "${model[@]}" --g 'x^2' --w 1:1e4:5000
    cat out >>"rows$threads"
done
lines rows1 5033
cmp rows1 rows3 || fail "the thread count changed a result"

# The benchmark checks its results; its times are not judged here.
exits 0 "$oscquad" bench levin-fast-vs-tsvd sweep-vs-libm truth-vs-arb --format csv
has out "benchmark,ours_seconds,baseline_seconds,speedup" && lines out 4
