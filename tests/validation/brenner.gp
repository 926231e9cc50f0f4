width = 16; height = 7; rows = 1; columns = 2
@begin
set logscale xy
set xlabel "gap / radius"
set xrange [1e-3:1]
set ylabel "drag / Stokes's drag"
plot "20.txt" using (sqrt($1 * $2)):4 with lines linecolor "black" title "Brenner", \
    for [i = 1:2] sprintf("%d.txt", 10 * i) using (sqrt($1 * $2)):3 linetype i pointtype mark(i, 1) title "d = ".(10 * i)
unset logscale y
set ylabel "error (%)"
set xzeroaxis
plot for [i = 1:2] sprintf("%d.txt", 10 * i) using (sqrt($1 * $2)):(100 * ($3 / $4 - 1)) \
    with linespoints linetype i pointtype mark(i, 1) notitle
unset multiplot
