#!/usr/bin/env bash
# run.sh [SECONDS]: fuzzes the parser, the enclosures and the search for terms under ASan and UBSan,
# starting from inputs.txt. Add what it finds to inputs.txt, which the tests replay.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/packages.sh
source scripts/packages.sh
need_packages clang libclang-rt-dev libmpc-dev "$(arb_package /etc/os-release)"

work=build-fuzz
problem=(problem/{approximation,cell,integral,messages,points,sampler,strip,survey}.c
    problem/tail_*.c problem/{ends,terms}/*.c reference/split_check.c)
balls=(-lflint)
[[ $(arb_package /etc/os-release) == libflint-dev ]] || balls+=(-lflint-arb)
mkdir -p "$work/corpus"
split --lines=1 tests/fuzz/inputs.txt "$work/corpus/seed-"
clang -std=c11 -D_GNU_SOURCE -I. -Imethods -Imethods/include -g -O1 -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all tests/fuzz/formula_fuzz.c tests/support/formula_mp.c formula/*.c "${problem[@]}" \
    "${balls[@]}" -lmpc -lmpfr -lgmp -lm -o "$work/formula_fuzz"
"$work/formula_fuzz" -max_total_time="${1:-60}" -timeout=10 -detect_leaks=0 -max_len=5000 \
    -artifact_prefix="$work/" "$work/corpus"
