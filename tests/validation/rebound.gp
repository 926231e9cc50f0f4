width = 11; height = 7.5; rows = 1; columns = 1
@begin
set logscale x
set xrange [2:3000]
set yrange [-0.03:1.03]
set xlabel "Stokes number"
set ylabel "rebound speed / approach speed"
set key bottom right
set arrow from 10, graph 0 to 10, graph 1 nohead dashtype 3
plot 0.97 linecolor "black" dashtype 2 title "dry", \
    keyentry with lines linecolor "black" dashtype 3 title "onset, Joseph et al.", \
    "results.txt" with linespoints linetype 1 pointtype 7 title "shearbed"
unset multiplot
