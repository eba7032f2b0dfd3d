#!/usr/bin/env bash
# integrand.sh BINARY: whole integrands in every command.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"
unit=(--from 0 --to 1)
model='exp(x)*log(x)*cos(w*x)'

exits 0 "$oscquad" integrate "$model" --w 1e7 "${unit[@]}" && has out "-1.5707950038854" && has out "+ 0i" && has out "evaluations  33"
exits 0 "$oscquad" integrate "${unit[@]}" --integrand "$model" --w 1e7 --explain
has out "f        exp(x)" && has out "OQ_LOG at 0" && has out OQ_COS && has out "w        10000000"
exits 0 "$oscquad" integrate '(x<1/3)/sqrt(1-x)' "${unit[@]}" --explain --format csv
has err "OQ_POWER at 1, alpha -0.5" && has err "cuts     at 0.33333" && lines out 2
exits 0 "$oscquad" integrate '-log(x)' "${unit[@]}" && has out "value        1 + 0i"
exits 0 "$oscquad" reference "${unit[@]}" "$model" --w 1e7 --digits 22 && has out "-1.570795003885421182651e-07"
exits 0 "$oscquad" integrate 'cos(k*t)*t/r' --let a=2 --let 'r=sqrt(t^2+a^2)' --let k=0 --from 0 --to a && has out 0.82842712474619
exits 0 "$oscquad" integrate --f 'a*u' --g 'u^2' --let a=3 --w 0 "${unit[@]}" && has out "value        1.5"
exits 0 "$oscquad" integrate --f '(1-x)^-0.8' --w 0 "${unit[@]}" && has out "evaluations  33"
exits 2 "$oscquad" integrate --f 'log(x)' --w 1 "${unit[@]}" --method fcc && has err "NaN or infinite"

# A sweep samples once where it can, and is right where it cannot.
exits 0 "$oscquad" integrate 'x*sin(w*x)^2' --w 0:1e6:5:linear "${unit[@]}" --format csv
[[ $(cut -d, -f2 out | xargs) == "w 0 250000 500000 750000 1000000" ]] || fail "the linear range"
has out ",1000000,0.2500001639286" && has out "integral,0,0,0,"
exits 0 "$oscquad" integrate 'sin(w*x)/x' --w '1e-9,pow(10,9)' "${unit[@]}" --format csv
has out ",1.570796325957"
grep -Eq ',(1\.0000000000000|9\.9999999999999)[0-9]*e-(09|10),0,' out || fail "a small w"
exits 0 "$oscquad" integrate 'sin(w*x)' --w 1,100 --from 0 --to pi/w --format csv
grep -Eq ',100,(0\.02,|0\.020000000000000|0\.019999999999999)' out || fail "a limit that depends on w"

# What is given twice gets a note.
exits 0 "$oscquad" integrate --f 'log(x)' --log 0 --w 0 "${unit[@]}" && has err "the log at 0 is given twice" && has out "value        2"
exits 0 "$oscquad" integrate --f 'cos(100*x)' --w 100 "${unit[@]}" && has err "oscillation is given twice"
exits 0 "$oscquad" integrate --f 'sqrt(x)*cos(7*x)' --log 0 --w 100 "${unit[@]}" && lines err 0
exits 0 "$oscquad" integrate x --w 100 "${unit[@]}" && has err "--w has no effect"

refused() {
    local cause=$1
    shift
    exits 2 timeout 20 "$oscquad" integrate "$@" "${unit[@]}" && has err "$cause"
}
refused "give --w" 'cos(w*x)'
refused "nothing is multiplied" x --log 0
refused "(1/2)*x, or 1/(2*x)" 1/2x
refused "(a<x)*(x<b)" '0<x<1'
refused "log(a)/log(b)" 'log(x,2)'
refused "unknown name 'a'" 'a*t'
refused "unknown name 'NA'" NA
refused "order comes first" 'besselj(x,0)'
refused "unknown name 'b'" a --let a=b*x --let b=2
refused "already defined" a --let a=1 --let a=2
refused "NAME=EXPR" x --let a
refused "more than 64 waves" 'cos(w*x)^1000' --w 1e6
doubling=(--let a0=x)
for k in {1..40}; do doubling+=(--let "a$k=a$((k - 1))*a$((k - 1))+1"); done
refused "8192 tokens" a40 "${doubling[@]}"

# Files. A row that has an f means what it always did.
exits 1 "$oscquad" integrate --problems "$checkout/tests/data/written.csv" && has err "1 of 17 rows"
printf '%s\n' 'name,integrand,f,w,from,to,log' 'old,some words,1,0,0,1,0' 'new,log(sin(x))*cos(w*x),,300,0,1,' 'both,x,,1,0,1,0' 'none,,,1,0,1,' >mixed.csv
exits 2 "$oscquad" integrate --problems mixed.csv --format csv
has out "old,0,-1,0" && has out "new,300,-0.00466" && has err "leave g, log and power empty" && has err "f: the cell is empty"
head -n 3 mixed.csv >good.csv
exits 0 "$oscquad" compare --problems good.csv --methods auto,fcc,levin-fast,levin-adaptive --out base --no-plots
[[ $(grep -c '^new,,300,[a-z-]*,solved' base/outcomes.csv) == 4 ]] || fail "a method was not run term by term"
exits 0 "$oscquad" check --baseline base/compare.csv --problems good.csv

# Infinite limits, Bessel kernels and principal values.
for limit in inf oo ∞ Infinity +INF; do
    exits 0 "$oscquad" integrate 'exp(-x^2)' --from "-${limit#+}" --to "$limit" && has out 1.77245385090551
done
exits 0 "$oscquad" integrate --f 1 --power 0:-0.5 --w 3,12 --from 0 --to inf && has out 7.236012545582 && has out 3.618006272791
exits 1 "$oscquad" integrate 'sin(x)' --from 0 --to inf && has out divergent && has err "x = inf"
exits 1 "$oscquad" integrate 'cos(w*x)/(1+x)+sin(w*x)' --w 0,1,2 --from 0 --to inf && has err "3 of 3 rows"
exits 1 "$oscquad" integrate 'cos(w*x)/(1+x)' --w 0,1,2 --from 0 --to inf && has out divergent && has err "1 of 3 rows"
exits 0 "$oscquad" integrate 'exp(x)*hankel1(0,w*x)' --w 1e4 "${unit[@]}" --explain && has out OQ_HANKEL_1 && has out 0.00010099147940
exits 0 "$oscquad" integrate 'exp(-x)*besselj(0,w*x)' --w 0:999:1000:linear --from 0 --to inf --format csv
lines out 1001 && has out ",2,0.44721359549995" # 1 / sqrt(1 + w^2)
[[ $(cut -d, -f6 out | sort -u | wc -l) == 2 ]] || fail "a Hankel transform sampled f more than once"
exits 1 "$oscquad" integrate '1/(x-1/4)' "${unit[@]}" && has err "--principal-value (x = 0.25)"
exits 1 "$oscquad" reference '1/(x-1/4)' "${unit[@]}" && has err "(x = 0.25): for Cauchy's principal value, give --principal-value"
exits 0 "$oscquad" integrate '1/(x-1/4)' "${unit[@]}" --principal-value && has out 1.0986122886681
exits 0 "$oscquad" integrate --f '1/(x-1/4)' --w 0 "${unit[@]}" --principal-value && has out 1.0986122886681
exits 2 "$oscquad" integrate 'exp(-x)*cos(x)' --from 0 --to inf --method levin && has err "needs finite limits"
grep -E '^(name|inf-recip-w100|inf-gauss-line|bes-exp-h0-w1e2|pv-exp-w1e6|pv-two-poles),' "$checkout/tests/data/wider.csv" >wider.csv
exits 0 "$oscquad" compare --problems wider.csv --out wider --no-plots
solved() { grep -Eq "^$1,,[^,]*,$2,solved" wider/outcomes.csv || fail "$2 did not solve $1"; }
solved inf-recip-w100 double-exponential
if "$oscquad" methods | grep -q gsl-qawf; then
    solved inf-recip-w100 gsl-qawf && solved inf-gauss-line gsl-qawf && solved bes-exp-h0-w1e2 gsl-qags
    solved pv-two-poles gsl-qawc && has out "it is for a simple pole"
fi
exits 0 "$oscquad" check --baseline wider/compare.csv --problems wider.csv

# The budget covers a kernel's parts, and every split that is tried.
hankel=('(1+i*x)*exp(-x)*besselj(0,w*x)' --w 1e3 --from 0 --to inf)
exits 0 "$oscquad" integrate "${hankel[@]}" --max-evaluations 400 && has out "evaluations  369"
exits 1 "$oscquad" integrate "${hankel[@]}" --max-evaluations 300 && has err "--max-evaluations"
exits 1 "$oscquad" integrate 'cos(w*x)/(x^2-1)' --w 10 --from 0 --to inf --principal-value --rtol 1e-15 \
    --max-evaluations 900 --format csv --trace
has err "run 2" && lines out 2
(($(tail -n 1 out | cut -d, -f6) <= 900)) || fail "two splits passed the budget"

exits 0 "$oscquad" integrate "${hankel[@]}" --trace
has out "J beside a zero of g, 33 evaluations" && has out "its mirror, 0 evaluations" && has out "panel   1 to 3"
has out "negligible" && has out "after 369 evaluations: the tolerance is met"
exits 1 "$oscquad" integrate "${hankel[@]}" --trace --rtol 1e-17 && has out "more work cannot reduce" && lacks out "run 2"
exits 2 "$oscquad" integrate "$model" --w 1,2 "${unit[@]}" --trace && has err "give one w"
exits 2 "$oscquad" integrate "$model" --w 1 "${unit[@]}" --trace --method levin && has err "the method auto"

# Fresnel's integral, sqrt(pi / 8 w), in a sweep.
exits 0 "$oscquad" integrate 'cos(w*x^2)' --w 1,2 --from 0 --to inf
has out " 6.26657068657" && has out " 4.43113462726"

# At w = 0, g plays no part: in a list as in a single call.
exits 1 "$oscquad" integrate --f x --g 'sqrt((x-0.33)^2-1e-8)' --w 0,1 --from 0 --to 1 --format csv
has out "integral,0,0.5,0,"
