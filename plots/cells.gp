# Draws `file`.csv against n: a panel for each word of `panels` and a line for each word of `lines`,
# which are values of the columns `panel_by` and `line_by`. The paper's cells are open markers.
data = results."/".file.".csv"
cell(panel, line, name) = strcol(panel_by) eq panel && strcol(line_by) eq line ? column(name) : NaN
caption(by, value) = by eq "w" ? "w = ".value : value
if (!exists("with_paper")) { with_paper = 1 }
set offsets graph 0.04, graph 0.04, 0, 0

do for [format in formats] {
    eval begin_panels(1, words(panels))
    do for [panel in panels] {
        set title caption(panel_by, panel)
        plot for [k = 1:words(lines)] data using "n":(cell(panel, word(lines, k), "value")) \
                 with linespoints linecolor rgb colour(k) dashtype dashes(k) linewidth 1.5 \
                 pointtype solid_marker(k) pointsize 0.7 title caption(line_by, word(lines, k)), \
             for [k = 1:with_paper * words(lines)] data using "n":(cell(panel, word(lines, k), "paper")) \
                 with points linecolor rgb colour(k) pointtype open_marker(k) pointsize 1.7 \
                 title word(lines, k) eq "levin-fast" ? "" : caption(line_by, word(lines, k)).", paper"
        unset key
        unset label 1
    }
    eval end_panels
}
