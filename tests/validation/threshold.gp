width = 11; height = 7.5; rows = 1; columns = 1
@begin
set xrange [0:0.33]
set xlabel "Shields number"
set ylabel "grain flux / (shear rate ".italic("d")."^2)"
set key top left opaque
set arrow from 0.12, graph 0 to 0.12, graph 1 nohead dashtype 3
plot keyentry with lines linecolor "black" dashtype 3 title "Ouriemi et al.", \
    "results.txt" with linespoints linetype 1 pointtype 7 title "shearbed"
unset multiplot
