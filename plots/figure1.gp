# The paper's picture is lost. Its Table 4 fixes the level at two frequencies: the open markers.
load "style.gp"
file = "figure1"
heading = "Figure 1: the scaled error against w"
cases = "linear nonlinear"
points(k) = k == 1 ? 6 : 8
cell(k, name) = strcol("case") eq word(cases, k) ? column(name) : NaN
set logscale x
set format x "10^{%T}"
set xlabel "w"
set ylabel "absolute error × w^2 / (1 + log w)"
set xrange [80:1.25e6]

do for [format in formats] {
    eval begin_panels(1, 1)
    plot for [k = 1:2] results."/figure1.csv" using "w":(cell(k, "value")) \
             with linespoints linecolor rgb colour(k) dashtype dashes(k) linewidth 1.5 \
             pointtype solid_marker(k) pointsize 0.7 title sprintf("%s, n = %d", word(cases, k), points(k)), \
         for [k = 1:2] results."/figure1.csv" using "w":(cell(k, "paper")) \
             with points linecolor rgb colour(k) pointtype open_marker(k) pointsize 1.7 \
             title word(cases, k).", paper"
    eval end_panels
}
