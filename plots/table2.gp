load "style.gp"
file = "table2"
heading = "Table 2: classic Levin on log x"
panel_by = "method"; panels = "levin-classic"
line_by = "w"; lines = "10 100 1000 10000"
set xlabel "points n"
set ylabel "relative error"
set logscale x 2; set xrange [3.5:73]
load "cells.gp"
