load "style.gp"
file = "cmfp_roundoff"
heading = "CMFP on very fine meshes: plain and compensated sums"
panel_by = "w"; panels = "100"
line_by = "case"; lines = "linear nonlinear linear-compensated nonlinear-compensated"
set xlabel "panels n_1"
set ylabel "relative error"
set logscale x 2; set format x "2^{%L}"; set xtics 256, 2; set xrange [200:170000]; with_paper = 0
load "cells.gp"
