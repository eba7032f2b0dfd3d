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
exits 0 readelf -d "$library" && has out "soname: [liboscquad.so.1]" && lacks out mpfr && lacks out gsl && lacks out flint && lacks out gomp
! grep -E '/usr/|gomp' "$libdir"/cmake/oscquad/* "$libdir/pkgconfig/oscquad.pc" || fail "the package names a path"

exits 0 readelf -d "$libdir/liboscquad-typed.so" && has out "soname: [liboscquad-typed.so.1]" && has out liboscquad.so.1
lacks out gsl && lacks out csv && lacks out gomp

# Each exports its header's functions, and only those.
exports() {
    grep -oP '^OQ_API[^(]*\b\Koq_\w+(?=\()' "prefix/include/oscquad/$1" | sort >declared
    nm --defined-only --format=just-symbols "${@:2}" | sort | diff declared - || fail "the exported symbols are not those of $1"
}
exports oscquad.h -D "$library"
exports typed.h -D "$libdir/liboscquad-typed.so"
exports typed.h --extern-only "$libdir/liboscquad-typed.a"

# The programs are the manual's own examples.
cp -r "$checkout/tests/outside" source
example() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$checkout/docs/${2:-library}.md" | grep -v '^```'; }
example c >source/example.c
example cpp >source/example.cpp
example "c typed" >source/formula.c

run_examples() {
    local program
    for program in "$@"; do
        exits 0 "$program" && has out "-0.048430737098 -0.137227481952"
    done
}

exits 0 cmake -S source -B found -DCMAKE_PREFIX_PATH="$PWD/prefix"
exits 0 cmake --build found
run_examples found/{in_c,in_cpp}_{oscquad,static} found/formula_{typed,typed_static}

export PKG_CONFIG_PATH=$libdir/pkgconfig
read -ra shared <<<"$(pkg-config --cflags --libs oscquad)"
read -ra static <<<"$(pkg-config --cflags --libs --static oscquad)"
exits 0 cc -std=c11 -Wall -Wextra -Werror source/example.c "${shared[@]}" -lm -Wl,-rpath,"$libdir" -o shared
exits 0 cc source/example.c "${static[@]/#-loscquad/-l:liboscquad.a}" -o static
run_examples ./shared ./static
read -ra typed <<<"$(pkg-config --cflags --libs oscquad-typed)"
exits 0 cc -std=c11 -Wall -Wextra -Werror source/formula.c "${typed[@]}" -Wl,-rpath,"$libdir" -o typed_shared
read -ra typed <<<"$(pkg-config --cflags --libs --static oscquad-typed | sed -E 's/-l(oscquad\S*)/-l:lib\1.a/g')"
exits 0 cc source/formula.c "${typed[@]}" -o typed_static
run_examples ./typed_{shared,static}
exits 0 c++ -Wall -Wextra -Wpedantic -Werror -fsyntax-only -Iprefix/include -xc++ prefix/include/oscquad/typed.h
example c tutorial >first.c
exits 0 cc -std=c11 -Wall -Wextra -Werror first.c "${shared[@]}" -lm -Wl,-rpath,"$libdir" -o tutorial
exits 0 ./tutorial && has first.c "/* $(<out) */"
example "c precise" >precise.c
exits 0 cc -std=c11 -Wall -Wextra -Werror precise.c "${shared[@]}" -lm -Wl,-rpath,"$libdir" -o precise
exits 0 ./precise && has out "-6.112387024e-15 2.085536981e-15" # (exp(1e12 i) - 1) / (1e14 i)

example "c analytic" >analytic.c
exits 0 cc -std=c11 -Wall -Wextra -Werror analytic.c "${shared[@]}" -lm -Wl,-rpath,"$libdir" -o analytic
run_examples ./analytic

example c scattering >scattering.c
exits 0 cc -std=c11 -Wall -Wextra -Werror scattering.c "${shared[@]}" -lm -Wl,-rpath,"$libdir" -o scattering
exits 0 ./scattering && cp out scattering.csv && has out 10000,
example gnuplot scattering >scattering.gp
exits 0 gnuplot scattering.gp && [[ -s scattering.png ]]

# FetchContent builds the library alone, so these folders are all that it is given.
mkdir repository
cp -r "$checkout"/{CMakeLists.txt,cmake,methods} repository
commit_all repository
exits 0 cmake -S source -B fetched -DOSCQUAD_URL="file://$PWD/repository" "-DCMAKE_C_FLAGS=-O1 -ffast-math"
exits 0 cmake --build fetched --parallel 2
lacks fetched/CMakeCache.txt mpfr
run_examples fetched/{in_c,in_cpp}_{oscquad,static}
# The parent's -ffast-math did not reach it; and compiled by hand with that, it refuses.
exits 0 fetched/sinc && has out "0.9460830703672 ok, with an honest estimate"
for flag in -ffast-math -Ofast -ffinite-math-only; do
    exits 1 cc "$flag" -fsyntax-only -Irepository/methods{,/include} repository/methods/auto.c
    has err "without -ffast-math"
done

if command -v dpkg-shlibdeps >/dev/null; then
    exits 0 cpack --config "$build/CPackConfig.cmake" -B package
    exits 0 dpkg-deb --field package/*.deb Depends && has out liblapacke
    exits 0 dpkg-deb --extract package/*.deb unpacked
    exits 0 unpacked/usr/bin/oscquad reproduce table2 --out paper && has out "20 of 20"
    drawn paper/plots/table2
fi
! grep -qF "$checkout" prefix/bin/oscquad || fail "the installed command names the checkout"

# The manual's plug-in and results file enter the suite, from the installed copy.
installed=$PWD/prefix/bin/oscquad
example c competing >mine.c
example csv competing >theirs.csv
printf '%s\n' 'nowhere,1,my Simpson,8,1,1' 'smooth-exp-mid,100,"a_b ""c"", 5% $&",8,1,1' >>theirs.csv
read -ra include <<<"$(pkg-config --cflags oscquad)"
build_plugin() { exits 0 cc -std=c11 -Wall -Wextra -Werror -O2 -shared -fPIC "${include[@]}" "$1.c" -lm -o "$1.so"; }
build_plugin mine
exits 0 "$installed" compare --suite --methods auto,auto-plain,my-gauss --plugin mine.so --results theirs.csv --out contest
has err "theirs.csv, line 5: no problem is named 'nowhere'" && has out "| my-gauss" && has out 'a\_b "c", 5% \$\&'
has contest/scoreboard.csv auto,132,130,0,2,0, && has contest/scoreboard.csv auto-plain,132,130,0,2,0,
grep -q '^my-gauss,132,[1-9]' contest/scoreboard.csv || fail "the plug-in solved nothing"
has contest/scoreboard.csv "my Simpson,132,1,130,1,0,,1025,0.0004"
has contest/scoreboard.csv '"a_b ""c"", 5% $&",132,0,131,0,1,,,'
has contest/scoreboard.tex '5\% \$\&' && has contest/outcomes.csv "smooth-zero,smooth,0,auto,solved"
has contest/suite.csv ",0.29999999999999999,oscquad" && has contest/families.tex quadpack
drawn contest/{profile,orders}
has contest/profile.svg my-gauss && has contest/profile.svg "my Simpson"
# The terms add up to the truths, but for the two integrals that auto flags.
awk -f "$checkout/tests/support/terms_as_problems.awk" contest/terms.csv >terms.csv
exits 1 "$installed" integrate --problems terms.csv --rtol 1e-12 --format csv
awk -F, 'FNR == 1 { next } NR == FNR { re[$1] += $3; im[$1] += $4; next }
    { right += (re[$1] - $10) ^ 2 + (im[$1] - $11) ^ 2 <= 1e-20 * ($10 == 0 && $11 == 0 ? 1 : $10 ^ 2 + $11 ^ 2) } END { exit right != 130 }' \
    out contest/suite.csv || fail "the terms"
head -n 3 contest/suite.csv >two.csv
exits 0 "$installed" compare --problems two.csv --methods my-gauss --plugin mine.so --results theirs.csv --out two
has two/compare1-smooth-exp-low-evaluations.svg "my Simpson" && has out "|    - | my Simpson"
exits 0 "$installed" check --baseline two/compare.csv --problems two.csv --plugin mine.so
exits 1 "$installed" check --baseline two/compare.csv --problems two.csv && has out "needs --plugin"
exits 0 "$installed" methods --plugin mine.so && has out "composite two-point Gauss"
exits 0 "$installed" integrate --plugin mine.so --method my-gauss --f 'exp(x)' --w 1 --from 0 --to 1
has out 1.378024613547

# The worked study, as it is printed, gives the table that it shows.
mkdir study
example c studies >study/power.c
example "sh study" studies >study/commands
exits 0 env -C study PATH="$PWD/prefix/bin:$PATH" bash -e commands
example text studies | head -n 5 >shown
[[ $(grep -cFx -f shown out) -ge 5 ]] || fail "the study's table"
drawn study/{table/errors,figure/scaled,alpha/errors-parameter,peak/parameter}
near "$(cell study/figure/orders.csv order 'c["method"] == "levin-power"')" 1.5 0.02

# The manual's commands for a checkout, as they are printed.
mkdir as-checkout && cp mine.c as-checkout && ln -s "$checkout/methods" as-checkout && ln -s "$build" as-checkout/build
example "sh checkout" competing >as-checkout/commands
exits 0 env -C as-checkout -u PKG_CONFIG_PATH bash -e commands && has out "status       ok"

exits 2 "$installed" methods --plugin absent.so && has err absent.so
exits 2 "$installed" methods --plugin libm.so.6 && has err "cannot load" # no search of the system's folders
exits 2 "$installed" methods --plugin "$library" && has err "no function oq_plugin_method"
sed 's/my-gauss/levin/' mine.c >taken.c && build_plugin taken
exits 2 "$installed" methods --plugin taken.so && has err "'levin' is already taken"
