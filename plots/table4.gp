load "style.gp"
file = "table4"
heading = "Table 4: the new Levin method, linear and nonlinear phase"
panel_by = "case"; panels = "linear nonlinear"
line_by = "w"; lines = "100 100000"
set xlabel "points n"
set ylabel "absolute error"
set ytics 100
load "cells.gp"
