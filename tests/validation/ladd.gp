width = 10; height = 8; rows = 1; columns = 1
@begin
set xlabel phi_label; set ylabel italic("η")."_s"
set xrange [0:0.47]; set yrange [1:6.5]
set key top left
ladd(x) = (1 + 1.5 * x) / (1 - x)
plot ladd(x * (1 + x + x ** 2 - 2.3 * x ** 3)) linecolor "black" title "Ladd", \
    1 + 2.5 * x linecolor "gray50" dashtype 2 title "Einstein", \
    "results.txt" using 1:2 with points linetype 1 pointtype 6 title "shearbed"
unset multiplot
