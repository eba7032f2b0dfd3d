load "style.gp"
file = "table5"
heading = "Table 5: errors on Example 4.3"
panel_by = "w"; panels = "100 1000"
line_by = "method"; lines = "levin cmfp fcc"
set xlabel "the table's n"
set ylabel "relative error"
set xtics 2
load "cells.gp"
