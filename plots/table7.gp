load "style.gp"
file = "table7"
heading = "Table 7: errors on Example 4.4"
panel_by = "w"; panels = "100 1000 10000"
line_by = "method"; lines = "levin cmfp"
set xlabel "the table's n"
set ylabel "relative error"
set xtics 2
load "cells.gp"
