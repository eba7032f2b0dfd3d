#!/usr/bin/env bash
# omissions.sh COMPILER [FLAG...]: leaves a piece of an operation out, in a copy of formula/, and
# checks that the build then fails for that reason. It needs no warning flags to do so.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
compiler=("$@" -std=c11 -D_XOPEN_SOURCE=700 -I. -I"$root" -I"$root/methods/include")
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cd "$copy"
export LC_ALL=C

# edited FILE SCRIPT: a fresh copy with that one change.
edited() {
    cp -r "$root/formula" .
    sed -i "$2" "formula/$1"
}

# refused FILE REASON
refused() {
    if "${compiler[@]}" -fsyntax-only "formula/$1" 2>log || ! grep -Eq "error.*($2)" log; then
        echo "formula/$1 was not refused for: $2" && cat log && exit 1
    fi
}

edited special_agm.c ''
"${compiler[@]}" -fsyntax-only formula/special_agm.c

edited special_agm.c 's/\.slope = [a-z_]*,//'
refused special_agm.c 'too few arguments|requires .* arguments'

edited special_agm.c 's/\.slope = [a-z_]*,/.in_libm = NULL,/'
refused special_agm.c 'overwritten|overrides'

edited opcode.h 's/ROW(CONJ, "conj", KIND_CARTESIAN)/& ROW(FLOOR, "floor", KIND_POLAR)/'
for arithmetic in evaluate compensated derivative ball_step series_step interval; do
    refused "$arithmetic.c" OP_FLOOR
done

# A special function that is listed, and has no row, cannot be linked.
edited opcode.h 's/X(AGM, agm)/& X(ZETA, zeta)/'
"${compiler[@]}" -c formula/special.c
nm -u special.o | grep -q special_zeta
