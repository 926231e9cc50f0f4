width = 16; height = 7; rows = 1; columns = 2
@begin
set logscale x
set xrange [8:50]
set xtics (10, 20, 40)
set xlabel "cells in a diameter"
set key bottom right
set ylabel "spin / shear rate"
set yrange [0.48:0.51]
plot 0.5 linecolor "black" title "unbounded", "results.txt" using 1:2 with linespoints linetype 1 pointtype 7 title "shearbed"
set ylabel "added stress / ".phi_label
set yrange [2.3:2.7]
plot 2.5 linecolor "black" title "Einstein", "results.txt" using 1:3 with linespoints linetype 1 pointtype 7 title "shearbed"
unset multiplot
