#!/usr/bin/env bash
# outputs.sh BINARY: the files that the command writes, and encodings.
oscquad=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

exits 0 "$oscquad" reproduce table4 table8 --out paper
has out "24 of 24 error cells"
has paper/results/table4.csv "table,method,case,n,w,quantity,value,paper,verdict"
has paper/results/table8.csv "8,levin-fast,nonlinear,24,1000,seconds"
drawn paper/plots/table4 paper/plots/table8

# Whatever goes wrong, earlier results stay whole and nothing is left behind.
echo earlier >paper/results/table4.csv
cp -r paper before
mkdir broken
printf '%s\n' '#!/bin/sh' "[ \"\$1\" = --version ] || { echo no terminal >&2; exit 1; }" >broken/gnuplot
chmod +x broken/gnuplot
exits 2 env PATH="$PWD/absent" "$oscquad" reproduce table4 --out paper && has err "cannot run gnuplot"
exits 2 env PATH="$PWD/broken" "$oscquad" reproduce table4 --out paper && has err "no terminal"
exits 2 "$oscquad" reproduce table4 --out paper/results/table4.csv/below && has err "cannot write"
mkdir {paper,before}/plots/table2.svg
exits 2 "$oscquad" reproduce table2 table4 --out paper && has err "table2.svg"
diff -r paper before || fail "a failed run changed the output"
exits 0 env PATH="$PWD/absent" "$oscquad" reproduce table2 --out bare --no-plots

# A name is text, in CSV cells and in pictures; so is the folder's.
name="=\"a\" 'b' \`touch ran\` @c_d <e>"
folder="<it's \`touch ran\`"
exits 0 "$oscquad" compare --name "$name" --f 'exp(x)' --g 'x+x^3' --w 10,1e3 --from 0 --to 1 --log 0 \
    --methods auto,levin-fast,fcc --out "$folder"
has out "fcc cannot do this problem: its moments need a linear phase"
has "$folder/compare.csv" "\"'=\"\"a\"\" 'b'"
drawn "$folder"/compare1-a-b-touch-ran-c-d-e-{time,evaluations,frequency}
has "$folder/compare1-a-b-touch-ran-c-d-e-time.svg" "'b' \`touch ran\` @c_d &lt;e>"
[[ -z $(find . -name ran) ]] || fail "a name was run as a command"
exits 0 "$oscquad" integrate --f 1 --g 'cos(x)' --w 1:100:9000 --from 0 --to pi --atol 1e-9 --out bessel
drawn bessel/sweep

# A file is UTF-8, or its encoding is named.
for pair in CP1251:интеграл GBK:振荡积分 CP949:적분 CP1252:Fejér UTF-16:Fejér UTF-16BE:plain; do
    printf 'name,f,w,from,to\n%s,1,1,0,1\n' "${pair#*:}" | iconv -f UTF-8 -t "${pair%:*}" >legacy.csv
    exits 2 "$oscquad" integrate --problems legacy.csv && has err "not text in UTF-8" && has err --encoding
    exits 0 "$oscquad" integrate --problems legacy.csv --encoding "${pair%:*}" && has out "${pair#*:}" && lines err 0
done
exits 2 "$oscquad" integrate --problems legacy.csv --encoding none && has err "no encoding 'none'"
printf 'f,w,from,to\n1,0,0,2*pi' >held-back.csv
exits 0 "$oscquad" integrate --problems held-back.csv --encoding CP1258 && has out 6.28318530717958
printf 'name,f,w,from,to\nFejér,1,1,0,1\n20\xb0,1,2,0,1\n' >stray.csv
exits 2 "$oscquad" integrate --problems stray.csv && has err "line 3: this is not text"
# Release 1.0 read every such file as CP1252. Its baselines match with that, and are UTF-8 themselves.
exits 0 "$oscquad" compare --problems stray.csv --encoding CP1252 --methods auto --out garbled --no-plots
has garbled/compare.csv FejÃ©r
exits 0 "$oscquad" check --baseline garbled/compare.csv --problems stray.csv --encoding CP1252
iconv -f UTF-8 -t CP1252 garbled/compare.csv >recoded.csv
exits 2 "$oscquad" check --baseline recoded.csv --problems stray.csv --encoding CP1252
has err "not text in UTF-8" && lacks err --encoding
