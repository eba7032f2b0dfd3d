load "style.gp"
file = "table8"
heading = "Table 8: time on Example 4.4, in C here and in MATLAB in the paper"
panel_by = "w"; panels = "100 1000 10000"
line_by = "method"; lines = "levin cmfp levin-fast"
set xlabel "the table's n"
set ylabel "seconds"
set xtics 2
load "cells.gp"
