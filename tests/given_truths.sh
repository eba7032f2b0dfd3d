#!/usr/bin/env bash
# given_truths.sh BINARY: a problem file's column `truth`.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

agree() { [[ $(grep -c "given   agrees" out) == "$1" ]] || fail "not $1 rows agree"; }

# The manual's rows. We cannot find the second one's truth ourselves.
sed -n "/^\`\`\`csv truths\$/,/^\`\`\`\$/p" "$checkout/docs/command.md" | grep -v '^```' >manual.csv
printf '%s\n' name,re,im decay,0.2,0 double,0.4713634159,0 digits,0.9045242379,0.3102683017 >mine.csv
exits 0 "$oscquad" check --problems manual.csv --results mine.csv --rtol 1e-9 && has out "3 of 3" && lines err 0
exits 1 "$oscquad" check --problems manual.csv --results mine.csv --rtol 1e-13 && has out "misses the given truth 0.47136341587941"
grep -v ^double manual.csv >findable.csv
exits 0 "$oscquad" reference --problems findable.csv && agree 2
exits 0 "$oscquad" compare --problems manual.csv --results mine.csv --methods results --no-plots --out base
has out "double, w = 0, with the given truth"
exits 0 "$oscquad" check --problems manual.csv --results mine.csv --baseline base/compare.csv

# with TRUTH COMMAND...: exp(-x) cos(2x) on [0, inf), which is 0.2, and a result that is right.
printf '%s\n' name,re a,0.2 >right.csv
with() {
    printf '%s\n' name,integrand,w,from,to,c,truth "a,exp(-x)*cos(w*x),2,0,inf,5,\"$1\"" >one.csv
    exits "$2" "$oscquad" "$3" --problems one.csv "${@:4}"
}
for right in 0.2 '0,2' 2D-1 1/5 1/c '(0.2+0j)' '0.2 + 0. I' '(0.2,-0.0)' 0.19999999 0.20000000000000001 2.000000000000000111e-01 0.2000000000000000000000000001 '0.8/w^2'; do
    with "$right" 0 reference && has out "given   agrees"
    with "$right" 0 check --results right.csv --rtol 1e-15 && lacks err "given truth"
done
with 1/c 0 reference && lacks err ignored
# A decimal in a closed form is exact, and digits are good to their last place.
for wrong in '0.9/w^2' 0.4 0.2000002 -0.2 '0.2+0.0000100000i' 0.1900000+0.0i 0; do
    with "$wrong" 1 reference && has out "given   disagrees" && has err "of ours, 0.2+0i"
    with "$wrong" 1 check --results right.csv --rtol 1e-15
done
with '1/5+1e-40' 1 reference && with '1/5+1e-40' 0 reference --digits 30
# Where ours was computed, it judges. A result does not pass by matching a wrong truth.
printf '%s\n' name,re a,0.4 >wrong.csv
with 0.4 1 check --results right.csv && has out "the given truth is off by 1.0e+00 of ours" && has out "1 of 1"
with 0.4 1 check --results wrong.csv && has out "0 of 1"
with 0.20000000003 0 check --results right.csv --rtol 1e-13 && has err "warning: at w = 2, the given truth is off"
with 0.4 0 compare --methods auto --no-plots --out off && has err "is off" && has out "re 2.000"
with 1/4 0 compare --methods auto --no-plots --out off && has err "no method comes within 1e-6"
printf '%s\n' name,integrand,from,to,truth a,1/x,0,1,0.2 >divergent.csv
exits 1 "$oscquad" check --problems divergent.csv --results right.csv && has out "but the integral diverges"
# A stored file may have anything there.
for unread in Mathematica x '1/(w-2)' '1+'; do
    with "$unread" 0 check --results right.csv && has err "ignored the given truth"
    with "$unread" 1 reference --format csv && has err "ignored the given truth" && has out ",balls,unreadable"
done

# Rough digits decide only what they can.
rough() { printf '%s\n' name,integrand,from,to,truth 'double,cos(7*cos(x))*sin(x)/x,0,inf,0.4713634'"$1" >rough.csv; }
grep -E '^(name|double)' mine.csv >double.csv
rough ''
exits 0 "$oscquad" check --problems rough.csv --results double.csv --rtol 1e-6
exits 1 "$oscquad" check --problems rough.csv --results double.csv --rtol 1e-7 && has out "cannot tell"
exits 1 "$oscquad" compare --problems rough.csv --methods auto --no-plots --out rough && has err "has only 6 of the 14 digits"
cut -d, -f 1-4 rough.csv >none.csv
exits 1 "$oscquad" check --problems none.csv --results double.csv && has out "no truth to check it by"

# It may use the limits and the parameter, and is not one itself.
printf '%s\n' 'name,integrand,w,a,b,truth' 'p,k*cos(w*x),3,1,2,k*(sin(w*b)-sin(w*a))/w' >names.csv
exits 0 "$oscquad" reference --problems names.csv --vary k=1,2.5 && agree 2

# The suite's file carries its truths.
exits 0 "$oscquad" compare --suite --family ooura-mori,smooth --methods auto --no-plots --out suite
exits 0 "$oscquad" compare --problems suite/suite.csv --family ooura-mori,smooth --methods auto --no-plots --out again
lacks err "truth" && has out "ooura-mori-double-osc, w = 1, with the given truth"
[[ $(cut -d, -f 1,5 suite/outcomes.csv | sort) == "$(cut -d, -f 1,5 again/outcomes.csv | sort)" ]] || fail "the outcomes differ"
grep -E '^(name|smooth-[^z])' suite/suite.csv >smooth.csv
exits 0 "$oscquad" reference --problems smooth.csv && agree 8
