#!/usr/bin/env bash
# check_outputs.sh BINARY: what `check` writes for machines.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

# cases FILE: a line for each test case, as a parser reads it, after the counts were found true.
cases() {
    python3 - "$1" >listed <<'PYTHON' || fail "$1 is no sound JUnit file"
import sys
import xml.etree.ElementTree as xml
suite = xml.parse(sys.argv[1]).find("testsuite")
cases = suite.findall("testcase")
assert len({(case.get("classname"), case.get("name")) for case in cases}) == int(suite.get("tests")) == len(cases)
for tag, count in ("failure", "failures"), ("error", "errors"), ("skipped", "skipped"):
    assert len(suite.findall("testcase/" + tag)) == int(suite.get(count))
for case in cases:
    print(case.get("classname"), ascii(case.get("name")), *[f"{part.tag} {ascii(part.text)}" for part in case])
PYTHON
}
verdicts() { [[ $(cell out check "c[\"verdict\"] == \"$1\"" | wc -l) == "$2" ]] || fail "not $2 rows of $1"; }

exits 0 "$oscquad" check --format csv --junit reports/paper.xml && has err "172 of 172" && lines out 173
cases reports/paper.xml && lines listed 172 && lacks listed failure

printf '%s\n' name,integrand,w,from,to '"=a<b>&""é",cos(w*x),1,0,1' second,x,,0,1 third,x,,0,2 'bad,x+,,0,1' >problems.csv
printf '%s\n' name,re '"=a<b>&""é",0.8414709848078965' second,0.5 second,0.6 ghost,1 second,oops >mine.csv
exits 2 "$oscquad" check --problems problems.csv --results mine.csv --junit .check.xml && has out "2 of 5 results hold"
cases .check.xml && lines listed 7
has listed "oscquad.results '=a<b>&\"\\xe9, w = 1, results'"
has listed "'second, w = 0, results (2)' failure '0.6+0i misses the truth 0.5+0i"
has listed "'third, w = 0, results' failure 'missing" && has listed "'ghost, results' failure \"not checked"
has listed "oscquad.input 'mine.csv, line 6' error" && has listed "oscquad.input 'problems.csv, line 5' error"
exits 2 "$oscquad" check --problems problems.csv --results mine.csv --format csv && has err "2 of 5 results hold"
has out "results,\"'=a<b>&\"\"é\",1,,,results,,," && has out "results,second,0,,,results,,,0.2,,fail,"
exits 1 "$oscquad" check x --from 0 --to 1 --name $'\xff\x01\xed\xa0\x80' --results <(head -n 3 mine.csv) --junit bytes.xml
cases bytes.xml && has listed "'? ???, w = 0"

# A baseline's rows, some of which came from results.
sed -i '2d; $d' problems.csv
printf '%s\n' name,re second,0.5 third,2 >mine.csv
exits 0 "$oscquad" compare --problems problems.csv --results mine.csv --methods auto --no-plots --out base
with_base=("$oscquad" check --problems problems.csv --baseline base/compare.csv --format csv --junit base.xml)
exits 0 "${with_base[@]}" --results mine.csv && verdicts pass 26 && lines out 27
exits 0 "${with_base[@]}" && verdicts pass 24 && verdicts skipped 2
cases base.xml && lines listed 26 && has listed "oscquad.baseline 'third, w = 0, auto, rtol = 1e-10'"
sed 's/third,x/third,x+/' problems.csv >typo.csv
exits 2 "$oscquad" check --problems typo.csv --results mine.csv --baseline base/compare.csv && lacks out third && lacks err anew
sed -i 's/0,2$/0,3/' problems.csv
exits 1 "${with_base[@]}" && verdicts pass 12 && verdicts fail 13

# A refusal leaves no earlier report standing, and no input is written over.
exits 2 "$oscquad" check --problems absent.csv --results mine.csv --junit base.xml
cases base.xml && lines listed 1 && has listed absent.csv
for taken in ./problems.csv mine.csv base/compare.csv; do
    exits 2 "$oscquad" check --problems problems.csv --results mine.csv --baseline base/compare.csv --junit $taken
    has err "would overwrite" && lacks $taken xml
done
ln -s base.xml link.xml
for unfit in base base/ link.xml mine.csv/x.xml; do
    exits 2 "$oscquad" check --junit $unfit && has err "cannot write" && lines out 0
done

# Neither the verdicts nor their order depend on the threads, over several blocks of truths.
many=('cos(k*w*x)/(1+x^2)' --w 1:300:150:linear --vary 'k=1,2' --from 0 --to 1)
"$oscquad" integrate "${many[@]}" --rtol 1e-6 --format csv >many.csv
OMP_NUM_THREADS=1 exits 0 "$oscquad" check "${many[@]}" --results many.csv --rtol 1e-6 --format csv && mv out alone
OMP_NUM_THREADS=5 exits 0 "$oscquad" check "${many[@]}" --results many.csv --rtol 1e-6 --format csv && lines out 301
cmp -s out alone || fail "the threads changed the report"
