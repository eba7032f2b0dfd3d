# Shared by the pictures of a comparison. The caller sets `problem` (its number in compare.csv),
# `picture` (the start of the file names), `heading`, `methods` and `panels` (values of w).
load "style.gp"
set logscale x
set format x "10^{%T}"
unset mxtics

# A method keeps its style from picture to picture. Names not listed here follow on.
known = "auto levin levin-fast levin-classic fcc cmfp alpert gsl-qawo gsl-qaws gsl-qags"
place(name) = sum [k = 1:words(known)] (word(known, k) eq name ? k : 0)
look(k) = place(word(methods, k)) > 0 ? place(word(methods, k)) : k
do for [k = 1:words(methods)] {
    set style line k linecolor rgb colour(look(k)) dashtype dashes(look(k)) \
        linewidth (look(k) == 1 ? 2.5 : 1.3) pointtype solid_marker(look(k)) pointsize 0.8
}

is_method(k) = strcol("problem") eq problem && strcol("method") eq word(methods, k)
# An error of exactly 0 would fall off a log axis, and a wild one would flatten the rest.
shown(error) = error < 1e-17 ? 1e-17 : error > 1e2 ? 1e2 : error
error_axis = 'set ylabel "relative error"; set yrange [5e-18:2e2]; set ytics 1e-16, 100'
