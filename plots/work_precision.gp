# Error against time and against evaluations.
load "methods.gp"
rows = words(panels) > 2 ? 2 : 1
eval error_axis

do for [cost in "seconds evaluations"] {
    file = picture.(cost eq "seconds" ? "-time" : "-evaluations")
    set xlabel cost eq "seconds" ? "seconds for one integral" : "evaluations of f"
    do for [format in formats] {
        eval begin_panels(rows, words(panels) > 1 ? 2 : 1)
        do for [w in panels] {
            set title sprintf("w = %g", real(w))
            plot for [k = 1:count] data \
                using cost:(is_method(k) && column("w") == real(w) ? shown(column("error")) : NaN) \
                with linespoints linestyle k title name(k) noenhanced, \
                "+" using (cost eq "seconds" ? 1e-5 : 10):(1e-30) every ::0::0 notitle
            unset key
            unset label 1
        }
        eval end_panels
    }
}
