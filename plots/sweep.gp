# |I(w)| from sweep.csv. The caller sets `file`, `heading`, and `logarithmic`: "x", "y", both or none.
load "style.gp"
set xlabel "w"
set ylabel "|I(w)|"
if (strstrt(logarithmic, "x")) { set logscale x; set format x "10^{%T}" }
if (!strstrt(logarithmic, "y")) { unset logscale y; set format y "%h" }

do for [format in formats] {
    eval begin_picture(860, 460)
    set title heading noenhanced
    plot results."/sweep.csv" using "w":"size" with lines linecolor rgb colour(2) linewidth 1.5 notitle
    unset output
}
