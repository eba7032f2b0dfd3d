#!/usr/bin/env bash
# mutate.sh [PATTERN]: weakens each term of auto's estimate, each of its safeguards and each proof
# about a formula in turn, in a copy of the tree, and checks that a test then fails. With PATTERN,
# only the lines that match it.
# A line of mutations.txt is NAME|TEST and its arguments|FILE from the root|sed script.
set -euo pipefail
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$copy"
cd "$copy"
grep -E -- "${1:-}" tests/mutations.txt >chosen
cmake -S . -B build -DOSCQUAD_TESTS=ON -DOSCQUAD_SIMD=OFF -DCMAKE_BUILD_TYPE=None >/dev/null

passes() {
    local words
    read -ra words <<<"$1"
    cmake --build build --parallel "$(nproc)" --target "${words[0]}" >log 2>&1 || { cat log && exit 2; }
    "build/tests/${words[0]}" "${words[@]:1}" >log 2>&1
}

mapfile -t tests < <(cut -d'|' -f2 chosen | sort -u)
for test in "${tests[@]}"; do
    passes "$test" || { echo "$test fails as it is." && exit 1; }
done
survivors=0
while IFS='|' read -r name test file script; do
    cp "$file" original
    sed -i "$script" "$file"
    if cmp -s original "$file"; then
        echo "$name: the mutation no longer applies" && survivors=$((survivors + 1))
    elif passes "$test"; then
        echo "$name: $test does not need it" && survivors=$((survivors + 1))
    fi
    cp original "$file"
done <chosen
echo "$(wc -l <chosen) weakened, $survivors unnoticed"
((survivors == 0))
