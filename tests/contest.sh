#!/usr/bin/env bash
# contest.sh BINARY FAULTY DESCENT: plug-ins and results files in a comparison, and what it writes.
oscquad=$1 faulty=$2 descent=$3
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

# A plug-in that crashes, hangs or exits loses only those rows, and each is named.
printf '%s\n' name,f,w,from,to short,1,0,0,1 long,1,0,0,2 >two.csv
with_bugs=(--problems two.csv --plugin "$faulty" --time-limit 2)
exits 0 "$oscquad" compare "${with_bugs[@]}" --methods auto,crashes,hangs,exits --out bugs --no-plots
has err "crashes on short, w = 0, n = 3: it crashed (Aborted)"
has err "hangs on long, w = 0, n = 2: it was stopped at the time limit of 2 s"
has err "exits on long, w = 0, rtol = 0.01: it ended its process, with the status 7"
[[ $(cell bugs/compare.csv status 'c["method"] == "crashes" && c["name"] == "short"' | xargs) == "ok ok crashed ok" ]] || fail "the crash"
[[ $(cell bugs/compare.csv status 'c["method"] == "hangs" && c["name"] == "long"' | xargs) == "ok timeout" ]] || fail "the hang"
has bugs/scoreboard.csv auto,2,2,0,0,0, && has bugs/scoreboard.csv hangs,2,1,0,1,0, && has bugs/scoreboard.csv exits,2,1,0,1,0,
exits 0 "$oscquad" check "${with_bugs[@]}" --baseline bugs/compare.csv
exits 1 "$oscquad" check "${with_bugs[@]}" --baseline <(grep -e ^problem -e ,auto, bugs/compare.csv) && has out "none of its methods"
exits 1 "$oscquad" integrate "${with_bugs[@]}" --method exits --format csv
has out short,0,1,0, && has out ,crashed,exits, && has err "(long): exits at w = 0: it ended"
exits 1 "$oscquad" integrate 1 --from 0 --to 1 --plugin "$faulty" --method crashes --n 3 && has err "n = 3: it crashed"
exits 7 "$oscquad" integrate 1 --from 0 --to 2 --plugin "$faulty" --method exits --time-limit 0
# The limit is for each call, so timing it does not use it up; and losing every row is no bad input.
one=(1 --from 0 --to 1 --plugin "$faulty" --methods dawdles --no-plots --out slow)
exits 0 "$oscquad" compare "${one[@]}" --time-limit 1.95 && has slow/scoreboard.csv dawdles,1,1,
exits 0 "$oscquad" compare "${one[@]}" --time-limit 0.1 && has out "dawdles gave no value: it was stopped"
exits 0 "$oscquad" compare 1 --from 0 --to 1 --plugin "$faulty" --methods shares --no-plots --out shared --format csv
[[ $(cell out evaluations 'c["status"] == "ok"' | xargs) == "10000 10000 10000" ]] || fail "two threads"
lacks out chatter && has err chatter
touch broken
exits 1 "$oscquad" check "${with_bugs[@]}" --baseline bugs/compare.csv && has out "short, w = 0, crashes, n = 1" && has out "it crashed"
exits 2 "$oscquad" compare "${with_bugs[@]:0:4}" --time-limit -1 && has err "--time-limit"

# auto-plain gets what a plug-in gets. Without the phase to 100 bits, w = 1e9 is beyond it.
exits 2 "$oscquad" integrate --f 'abs(x-0.3)' --w 1 --from 0 --to 1 --plugin "$faulty" --method spies
has err "1 factors; precise 0; analytic 0"
exits 0 "$oscquad" compare --f 1 --g 'x+sin(x)/3' --w 1e9 --from 0 --to 1 --methods auto,auto-plain --out equal --no-plots
has equal/scoreboard.csv auto,1,1,0,0,0, && has equal/scoreboard.csv auto-plain,1,0,0,1,0,
has out "Only auto got the whole survey" && has equal/scoreboard.tex "the survey, which took"

# A plug-in's settings are in its baseline, and a rule that takes only some n is not cut short.
exits 0 "$oscquad" compare 1 --from 0 --to 1 --plugin "$faulty" --methods 'tunable,tunable:error=2^-n:every=3' --out tuned --no-plots
[[ $(cell tuned/compare.csv n 'c["method"] != "tunable" && c["n"] < 13' | xargs) == "3 6 9 12" ]] || fail "the sizes"
near "$(cell tuned/compare.csv error 'c["method"] != "tunable" && c["n"] == 3')" 0.125 1e-12
exits 0 "$oscquad" check 1 --from 0 --to 1 --plugin "$faulty" --baseline tuned/compare.csv
sed 's/error=2^-n/error=1.9^-n/' tuned/compare.csv >retuned.csv
exits 1 "$oscquad" check 1 --from 0 --to 1 --plugin "$faulty" --baseline retuned.csv && has out "the error grew"
exits 0 "$oscquad" compare 1 --from 0 --to 1 --plugin "$faulty" --methods 'tunable:error=n<200:every=7,tunable:error=n<200:every=256' --out sparse --no-plots
[[ $(cell sparse/outcomes.csv outcome 'c["n"] <= 256' | xargs) == "solved solved" ]] || fail "the sparse sizes"
near "$(cell sparse/outcomes.csv n 'c["method"] ~ /=7/')" 207 8
exits 0 "$oscquad" integrate 1 --from 0 --to 1 --plugin "$faulty" --method tunable:error=0.5 && has out "value        1.5 "
exits 2 "$oscquad" integrate 1 --from 0 --to 1 --plugin "$faulty" --method tunable:eror=1 && has err "There are: n error every"

exits 0 "$oscquad" methods --plugin "$descent" && has out "my-descent         from a plug-in"
exits 0 "$oscquad" integrate --f '1/(2+x)' --g 'x+x^2/4' --power 0:-0.5 --w 1000 --from 0 --to 1 --plugin "$descent" --method my-descent
has out "0.0197481236892947"
exits 2 "$oscquad" methods --plugin "$descent" --plugin "$descent" && has err "already taken"
# An f that underflows on most of the interval is still seen to be complex.
exits 0 "$oscquad" integrate 'exp(-x)/(x+5*i)*cos(w*x)' --w 1e3 --from 0 --to 1e4 --method steepest-descent --format csv
near "$(cell out im 1)" -2e-7 1e-12

# A result that says that it failed is not silently wrong. The truth is 1.
cat >said.csv <<'END'
name,method,re,im,status,estimate
short,silent,2,0,,
short,sure,3,0,ok,1
short,sure,2,0,ok,1D-12
short,honest,2,0,failed,
short,unsure,2,0,ok,0.5
short,modest,1,0,failed,
short,coded,2,0,4,
short,lucky,1,0,4,
short,absent,,,unsupported,
short,empty,,,budget,
END
exits 0 "$oscquad" compare --problems two.csv --results said.csv --methods auto --out said --no-plots
has err "line 8: its status is '4', which is not known"
for pair in silent:silently_wrong sure:silently_wrong honest:flagged unsure:flagged modest:flagged coded:flagged \
    lucky:solved absent:refused empty:flagged; do
    [[ $(cell said/outcomes.csv outcome "c[\"name\"] == \"short\" && c[\"method\"] == \"${pair%:*}\"") == "${pair#*:}" ]] || fail "$pair"
done

# Orders: a made-up rule with an error of n^-4 w^-2, and one with 3^-n; and Levin's w^-2 log w.
long_name="a rule with a name of more than forty letters"
printf '%s\n' name,family,f,w,from,to,log other,b,x,1,0,1, 'w2,a,exp(x),1e2,0,1,0' \
    'w4,a,exp(x),1e4,0,1,0' 'w3,a,exp(x),1e3,0,1,0' >series.csv
exits 0 "$oscquad" reference --problems series.csv --format csv
awk -F, -v name="$long_name" 'NR == 1 { print "name,method,n,re,im,seconds" } NR > 1 { for (n = 2; n <= 10; n += 2) {
    printf "%s,%s,%d,%.17g,%s,%g\n", $1, name, n, $3 + n ^ -4 / $2 ^ 2, $4, n / 1e3
    printf "%s,spectral,%d,%.17g,%s,%g\n", $1, n, $3 + 3 ^ -n / $2, $4, n / 1e2 } }' out >made-up.csv
exits 0 "$oscquad" compare --problems series.csv --family a --results made-up.csv --methods levin-fast,auto-plain --out series
lacks err "left out" && lacks series/compare.csv other
fitted() { cell series/orders.csv "$1" "c[\"name\"] == \"w2\" && c[\"method\"] == \"$2\" && c[\"against\"] == \"$3\""; }
near "$(fitted order "$long_name" n)" 4 0.01
near "$(fitted order "$long_name" w)" 2 0.01
near "$(fitted rate spectral n)" 3 0.01
near "$(fitted order levin-fast w)" 1.9 0.1
drawn series/{profile,orders} series/compare2-w2-{frequency,orders} series/compare3-w4-{time,evaluations,reported-time}
has series/profile.svg "$long_name" && has series/profile.svg "time, as reported"
has series/families.tex "levin-fast & 3" && has series/families.tex "\\textbf{spectral} & 0"
exits 2 "$oscquad" compare --problems series.csv --family a,c && has err "no family 'c'. There are: b, a"
exits 2 "$oscquad" compare --problems two.csv --family a && has err "a column 'family'"

# Of all the methods, a picture has the user's, in bold, and a few others.
exits 0 "$oscquad" compare --suite --family lucas-stone,pole --results made-up.csv --methods auto-plain --out few --no-plots
has few/scoreboard.csv auto-plain,7,7,0,0,0, && has few/suite.csv ",yes,0.25,oscquad" && has few/suite.csv "Lucas and Stone"
(($(wc -l <few/ranking.tex) < 20)) || fail "the suite's ranking is not one short table"
exits 0 "$oscquad" compare 'exp(x)*exp(i*w*x)' --name w2 --w 100 --from 0 --to 1 --results made-up.csv --out all
[[ $(grep -c 'id="gnuplot_plot_[0-9]*a" *><title>' all/profile.svg) == 6 ]] || fail "the profile has not six curves"
grep -A2 '<title>spectral' all/profile.svg | grep -q 'stroke-width="3.00"' || fail "the user's curve is not bold"
