load "style.gp"
file = "table6"
heading = "Table 6: time on Example 4.3, in C here and in MATLAB in the paper"
panel_by = "w"; panels = "100 1000"
line_by = "method"; lines = "levin cmfp fcc levin-fast"
set xlabel "the table's n"
set ylabel "seconds"
set xtics 2
load "cells.gp"
