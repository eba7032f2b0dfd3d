load "style.gp"
file = "table1"
heading = "Table 1: Alpert's rule on cos(wx) log x + cos(wx + 0.3)"
panel_by = "w"; panels = "200 2000"
line_by = "case"; lines = "order2 order4 order8 order16"
set xlabel "nodes m"
set ylabel "relative error"
set xtics (70, 160, 260)
load "cells.gp"
