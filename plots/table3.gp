load "style.gp"
file = "table3"
heading = "Table 3: the new Levin method on Chebyshev moments of degree n - 1"
panel_by = "method"; panels = "levin"
line_by = "w"; lines = "10 100 1000 10000"
set xlabel "points n on each side"
set ylabel "absolute error"
set xtics 1
load "cells.gp"
