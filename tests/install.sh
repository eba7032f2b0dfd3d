#!/usr/bin/env bash
# install.sh BUILD: outside programs against the installed library, the package, and FetchContent.
build=$1
# shellcheck source=tests/support/shell.sh
source "$(dirname "$0")/support/shell.sh"

exits 0 cmake --install "$build" --prefix "$PWD/first"
mv first prefix # an installed copy can be moved
library=$(find "$PWD/prefix" -name liboscquad.so.1)
libdir=$(dirname "$library")
[[ -s prefix/share/man/man1/oscquad.1 ]] || fail "no man page"
exits 0 readelf -d "$library" && has out "soname: [liboscquad.so.1]" && lacks out mpfr && lacks out gsl && lacks out flint

# It exports the header's functions, and only those.
grep -oP '^OQ_API[^(]*\b\Koq_\w+(?=\()' prefix/include/oscquad/oscquad.h | sort >declared
nm -D --defined-only --format=just-symbols "$library" | sort >exported
diff declared exported || fail "the exported symbols are not the header's"

# The programs are the manual's own examples.
cp -r "$checkout/tests/outside" source
example() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$checkout/docs/library.md" | grep -v '^```'; }
example c >source/example.c
example cpp >source/example.cpp

run_examples() {
    local program
    for program in "$@"; do
        exits 0 "$program" && has out "-0.048430737098 -0.137227481952"
    done
}

exits 0 cmake -S source -B found -DCMAKE_PREFIX_PATH="$PWD/prefix"
exits 0 cmake --build found
run_examples found/{in_c,in_cpp}_{oscquad,static}

export PKG_CONFIG_PATH=$libdir/pkgconfig
read -ra shared <<<"$(pkg-config --cflags --libs oscquad)"
read -ra static <<<"$(pkg-config --cflags --libs --static oscquad)"
exits 0 cc -std=c11 -Wall -Wextra -Werror source/example.c "${shared[@]}" -lm -Wl,-rpath,"$libdir" -o shared
exits 0 cc source/example.c "${static[@]/#-loscquad/-l:liboscquad.a}" -o static
run_examples ./shared ./static
example "c precise" >precise.c
exits 0 cc -std=c11 -Wall -Wextra -Werror precise.c "${shared[@]}" -lm -Wl,-rpath,"$libdir" -o precise
exits 0 ./precise && has out "-6.112387024e-15 2.085536981e-15" # (exp(1e12 i) - 1) / (1e14 i)

# FetchContent builds the library alone, so these folders are all that it is given.
mkdir repository
cp -r "$checkout"/{CMakeLists.txt,cmake,methods} repository
exits 0 git -C repository init --initial-branch=main
exits 0 git -C repository add .
exits 0 git -C repository -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false commit -m library
exits 0 cmake -S source -B fetched -DOSCQUAD_URL="file://$PWD/repository"
exits 0 cmake --build fetched --parallel 2
lacks fetched/CMakeCache.txt mpfr
run_examples fetched/{in_c,in_cpp}_{oscquad,static}

if command -v dpkg-shlibdeps >/dev/null; then
    exits 0 cpack --config "$build/CPackConfig.cmake" -B package
    exits 0 dpkg-deb --field package/*.deb Depends && has out liblapacke
    exits 0 dpkg-deb --extract package/*.deb unpacked
    exits 0 unpacked/usr/bin/oscquad reproduce table2 --out paper && has out "20 of 20"
    drawn paper/plots/table2
fi
! grep -qF "$checkout" prefix/bin/oscquad || fail "the installed command names the checkout"
