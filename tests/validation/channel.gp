width = 21; height = 7; rows = 1; columns = 3
@begin
set ylabel "z in cells"; set autoscale yfix; set key center left; set xtics 0.5
set xlabel "u / largest"
plot "closed.txt" using 3:1 with lines linecolor "black" title "exact", \
    "open.txt" using 3:1 with lines linecolor "black" notitle, \
    "closed.txt" using 2:1 linetype 1 pointtype 7 pointsize 0.3 title "closed", \
    "open.txt" using 2:1 linetype 2 pointtype 7 pointsize 0.3 title "open"
set key center center
do for [kind in "lid gradient"] {
    set xlabel "u / U, oscillating ".kind
    plot for [c = 4:5] kind.".txt" using c:1 with lines linecolor "black" notitle, \
        kind.".txt" using 2:1 linetype 1 pointtype 7 pointsize 0.3 title "sine", \
        kind.".txt" using 3:1 linetype 2 pointtype 7 pointsize 0.3 title "cosine"
}
unset multiplot
