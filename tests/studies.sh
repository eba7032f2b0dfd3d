#!/usr/bin/env bash
# studies.sh BINARY: fair ladders, tables at given sizes, settings and parameters.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"
refused() { exits 2 "$oscquad" "${@:2}" && has err "$1"; }
example=(--f '2*cos(4*x)/(x^2+x+1)' --log 0 --from -1 --to 1)

# FCC is at its best with the singular point among its nodes, and no count depends on a time.
exits 0 "$oscquad" compare "${example[@]}" --w 1e2,1e3,1e4,1e5 --methods fcc,levin-fast --out fair --no-plots
fewest() { cell fair/ranking.csv evaluations "c[\"method\"] == \"$1\" && c[\"w\"] == 1e4 && c[\"target\"] == $2"; }
[[ $(fewest fcc 1e-10) == 21 && $(fewest levin-fast 1e-6) == 20 ]] || fail "the least evaluations"
fitted() { cell fair/orders.csv "$1" "c[\"method\"] == \"$2\" && c[\"against\"] == \"$3\" && c[\"w\"] <= 100"; }
near "$(fitted order fcc w)" 2 0.1
near "$(fitted evaluations fcc w)" "$(fitted evaluations levin-fast w)" 2
near "$(fitted rate fcc evaluations)" "$(fitted rate levin-fast evaluations)" 0.2
has fair/ranking.tex "compiled by" && has fair/machine.md "-ffp-contract=off" && has out "Run by $("$oscquad" --version)"
# Between the ladder's rungs, the least n is found to a sixteenth.
wave=(--f 'exp(x)' --w 300 --from 0 --to 1 --no-plots --methods alpert)
exits 0 "$oscquad" compare "${wave[@]}" --out ladder
exits 0 "$oscquad" compare "${wave[@]}" --n 150:400:251:linear --out every
least=$(cell every/errors.csv n 'c["value"] <= 1e-10' | head -n 1)
near "$(cell ladder/outcomes.csv n 1)" "$least" $((least / 16 + 1))
# An f that is 0 / 0 in the middle costs only the odd n; and a rule that needs the marks gets them.
exits 0 "$oscquad" compare --f 'sin(x)/x' --w 50 --from -1 --to 1 --methods fcc --no-plots --out hole
has hole/outcomes.csv fcc,solved
peak=(--f '1+exp(-1e8*(x-0.3)^2)' --w 10 --from 0 --to 1)
exits 0 "$oscquad" compare "${peak[@]}" --methods levin-fast --no-plots --out peak
has peak/outcomes.csv levin-fast,solved && has out "levin-fast did better with the marks"
exits 0 "$oscquad" check "${peak[@]}" --baseline peak/compare.csv

# A rule that only just does without them is not charged for that, and FCC cuts at them too.
exits 0 "$oscquad" compare --f 'abs(x-0.3)*exp(x)' --w 10 --from 0 --to 1 --methods alpert,fcc,levin:n=2 --no-plots --out kink
[[ $(cell kink/outcomes.csv outcome 'c["evaluations"] < 60' | sort | xargs) == "flagged solved solved" ]] || fail "the kink"
exits 0 "$oscquad" integrate --f 'abs(x-0.3)' --power 0.3:0 --log 0 --log 1 --w 200 --from 0 --to 1 --method fcc --format csv
mv out by-fcc && exits 0 "$oscquad" check --f 'abs(x-0.3)' --log 0 --log 1 --w 200 --from 0 --to 1 --results by-fcc

# Table 5's first row, with a cell out of range, and an adaptive method at a tolerance for each row.
exits 0 "$oscquad" compare "${example[@]}" --w 1e2,1e3 --n 16,4 --name 'a_b & 5%' --out table \
    --methods 'levin, fcc:n=max(2*n - 7, 1), cmfp:n=2^(n/2-3):plain-sum=1,auto:rtol=10^-(n/2)'
has out "| 16 | 3.5678e-09 | 1.5751e-08 | 1.3552e-06 |" && has out "n = 4: n must be a whole number from 2 to 4097, not 1"
has table/errors.tex "multicolumn{4}{c}{\$w\$ = 1000}" && has table/errors.tex 'a\_b \& 5\%' && has table/times.tex "Run by oscquad"
has table/compare.csv ",,0.01,0," && drawn table/{errors,times}
exits 0 "$oscquad" check "${example[@]}" --w 1e2,1e3 --name 'a_b & 5%' --baseline table/compare.csv && has out "14 of 14"
exits 0 "$oscquad" compare --f 1 --g x+x^2 --w 100 --from 0 --to 1 --n 30 --no-plots
has out "fcc cannot do this problem" && lacks out "| fcc" && lacks out auto
exits 0 "$oscquad" compare --f 'exp(x)' --log 0 --from 0 --to 1 --w 1e2,1e5 --methods levin:n=6 --scale 'w^2/(1+log(w))' --out figure
near "$(cell figure/scaled.csv value 'c["w"] == 100')" 3.336e-5 1e-8 && drawn figure/scaled
at=("${example[@]}" --w 100)
refused "a range is FIRST:LAST:COUNT" compare "${at[@]}" --n 16:2:28
refused "not a whole number" compare "${at[@]}" --n 2.5
refused "--scale: unknown name 'v'" compare "${at[@]}" --scale v
refused "There are: n s m1 m2 r mu sigma plain-sum" compare "${at[@]}" --methods cmfp:m3=1
refused "m1 is set twice" compare "${at[@]}" --methods cmfp:m1=2:m1=3
refused "KEY=VALUE" compare "${at[@]}" --methods cmfp:8
refused "whole number" compare "${at[@]}" --methods cmfp:m1=2.5
refused "goes with --n" compare "${at[@]}" --methods auto:rtol=1e-3
refused "at most 32" compare "${at[@]}" --methods cmfp:m1=40
refused "follows a colon" compare "${at[@]}" --methods cmfp:m1=8,m2=8
refused "two meanings" compare "${at[@]}" --let n=3 --n 6 --scale w^n
refused "both as a setting and by a flag" integrate "${at[@]}" --method levin:n=8 --n 12
cp by-fcc errors.csv && refused "would be overwritten" compare "${at[@]}" --n 4 --results errors.csv --out .
# The setting mu = 0 is a value, where the field's 0 asks for the default.
exits 0 "$oscquad" compare --f 1 --power 0:-0.5 --w 100 --from 0 --to 1 --n 8 --methods cmfp:mu=0,cmfp:mu=1e-30,cmfp --no-plots --out mu
[[ $(cell mu/errors.csv value 1 | uniq -c | awk '{ print $1 }' | xargs) == "2 1" ]] || fail "mu = 0"
exits 0 "$oscquad" integrate "${at[@]}" --method cmfp --n 8 --cmfp-m1 6 && mv out by-flags
exits 0 "$oscquad" integrate "${at[@]}" --method cmfp:m1=6:n=2*n --n 4
cmp out by-flags || fail "a setting is not its flag"

# The integral of x^a over [0, 1] is 1 / (1 + a): by --vary, with one w and with two, and by a column.
are_right() {
    cell out re "(c[\"re\"] * (1 + c[\"parameter_value\"]) - 1) ^ 2 < 1e-20 && c[\"parameter\"] == \"a\"" >right
    lines right "$1"
}
power=('x^a' --from 0 --to 1 --format csv)
exits 0 "$oscquad" integrate "${power[@]}" --vary a=-0.7:0.3:11:linear --out drawn && are_right 11
grep -q ',a,0$' out || fail "the middle of the range is not 0"
drawn drawn/parameter
exits 0 "$oscquad" integrate 'x^b+0*w' --let b=a "${power[@]:1}" --vary a=1/3,2 --w 1,2 && are_right 4
exits 0 "$oscquad" reference "${power[@]}" --vary a=1/3,0.1 --out exact && are_right 2 && has out 7.5000000000000000000000000000
drawn exact/parameter
exits 2 "$oscquad" integrate --f 1 --w 0 --power 0:a "${power[@]:1}" --vary a=1,-2 && are_right 1 && has err "a = -2: power"
refused "no formula has the name 'b'" integrate "${power[@]}" --let a=1 --vary b=1,2
refused "NAME=LIST" integrate "${power[@]}" --vary 1,2
refused "needs --vary" reference x --from 0 --to 1 --out nothing
printf '%s\n' 'name;integrand;from;to;c;a' 'same;c*x^a;0;1;1;-0,3' 'same;c*x^a;0;1;1;0,3' 'same;c*x^a;0;1;1;1,500' >column.csv
exits 0 "$oscquad" integrate --problems column.csv --format csv && are_right 3 && lines err 0 && cp out mine.csv
exits 0 "$oscquad" check --problems column.csv --results mine.csv && has out "3 of 3"
exits 0 "$oscquad" compare --problems column.csv --methods auto,cmfp --out rows
drawn rows/compare1-same-{parameter,time}
[[ ! -e rows/compare2-same-time.png ]] || fail "a row has pictures of its own"
exits 0 "$oscquad" check --problems column.csv --baseline rows/compare.csv
sed -i 's/1,500/1,400/' column.csv
exits 1 "$oscquad" check --problems column.csv --baseline rows/compare.csv && has out "parameter = 1.5"

# A column gives no value to a name that has one, nor to the variable.
printf '%s\n' integrand,from,to,t,a 't,0,1,7,' 'a*x,0,1,,3' 'a*t,0,1,7,3' 'a*x,0,1,,' 'a*x,0,1,,(2)' >names.csv
exits 2 "$oscquad" integrate --problems names.csv --format csv && has out "row 1,0,0.5," && has out "row 2,0,1.5,"
has err "(row 3): the integrand has no x" && has err "(row 4): a: the cell is empty" && has err "may mean a negative"
exits 0 "$oscquad" integrate --problems names.csv --format csv --let a=5 && has out "row 3,0,2.5," && has out "row 4,0,2.5,"
printf '%s\n' f,g,w,from,to,t,a 'a*t,,0,0,1,7,3' 'a*t,x,0,0,1,7,3' >parts.csv
exits 2 "$oscquad" integrate --problems parts.csv --format csv && has err "(row 1): the integrand has no x" && has out "row 2,0,21,"
printf '%s\n' name,f,w,from,to a=-0.3,1,1,0,1 >sign.csv
exits 0 "$oscquad" compare --problems sign.csv --methods fcc --out sign && drawn sign/compare1-a-minus0-3-time
printf '%s\n' integrand,f,w,from,to,j 'f*x,2,1,0,1,' 'x^j,,1,0,1,2' 'exp(j*w*x),,1,0,1,3' >taken.csv
exits 2 "$oscquad" integrate --problems taken.csv && has err "the column f is" && has err "under 'j'" && has err "2 of 3"

# A new row may change which column is the parameter, and the old rows still hold.
printf '%s\n' name,integrand,from,to,c,a 'p,c*2^(x^a),0,1,1,2' 'q,c*2^(x^a),0,1,1,3' >grid.csv
exits 0 "$oscquad" compare --problems grid.csv --methods levin --n 8 --no-plots --out grid && has grid/terms.csv '2^(x^2)'
echo 'r,c*2^(x^a),0,1,2,3' >>grid.csv
exits 1 "$oscquad" check --problems grid.csv --baseline grid/compare.csv && has out "2 of 2 baseline rows hold, but it lacks 1"
exits 0 "$oscquad" compare --problems grid.csv --methods levin --n 8 --no-plots --out grid && has out "p, a = 2" && has out "(x^a), a = 3"
# Where w follows the parameter, it is one column.
exits 0 "$oscquad" compare --f 'exp(x)' --vary a=1,2,3 --w '100*a' --from 0 --to 1 --methods levin --n 6 --no-plots
has out "| a | levin "
