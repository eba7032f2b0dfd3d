# Shared by the pictures of a comparison. The caller writes points.csv, in which a method is a
# number k, and sets `picture` (the start of the file names), `heading`, `panels` (values of w),
# `looks` (a style for each method), and `name1`, `name2` and so on.
load "style.gp"
set logscale x
set format x "10^{%T}"
unset mxtics

data = results."/points.csv"
count = words(looks)
key_spacing = count > 24 ? 0.6 : count > 16 ? 0.9 : count > 12 ? 1.15 : 1.3
look(k) = int(word(looks, k))
name(k) = value("name".k)
# After ten styles the colours come round again, with other markers and dashes.
do for [k = 1:count] {
    set style line k linecolor rgb colour(look(k)) dashtype dashes(look(k) + 2 * ((look(k) - 1) / 10)) \
        linewidth (look(k) == 1 ? 2.5 : 1.3) pointtype solid_marker(look(k) + 3 * ((look(k) - 1) / 10)) \
        pointsize 0.8
}

is_method(k) = column("method") == k
# An error of exactly 0 would fall off a log axis, and a wild one would flatten the rest.
shown(error) = error < 1e-17 ? 1e-17 : error > 1e2 ? 1e2 : error
error_axis = 'set ylabel "relative error"; set yrange [5e-18:2e2]; set ytics 1e-16, 100'
