#!/usr/bin/env bash
# mutate.sh: weakens each term of auto's estimate in turn, in a copy of the tree, and checks that
# test_estimate then fails. A line of mutations.txt is TERM|FILE in methods/auto|sed script.
set -euo pipefail
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$copy"
cd "$copy"
cmake -S . -B build -DOSCQUAD_TESTS=ON -DOSCQUAD_SIMD=OFF -DCMAKE_BUILD_TYPE=None >/dev/null

passes() {
    cmake --build build --parallel "$(nproc)" --target test_estimate >log 2>&1 || { cat log && exit 2; }
    build/tests/test_estimate >log 2>&1
}

passes || { echo "test_estimate fails as it is." && exit 1; }
survivors=0
while IFS='|' read -r term file script; do
    cp "methods/auto/$file" original
    sed -i "$script" "methods/auto/$file"
    if cmp -s original "methods/auto/$file"; then
        echo "$term: the mutation no longer applies" && survivors=$((survivors + 1))
    elif passes; then
        echo "$term: no test needs it" && survivors=$((survivors + 1))
    fi
    cp original "methods/auto/$file"
done <tests/mutations.txt
echo "$(wc -l <tests/mutations.txt) terms weakened, $survivors unnoticed"
((survivors == 0))
