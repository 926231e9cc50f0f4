# The bed from the side, and the number of grains of each size.
tall = lz > 0.7 * lx
width = tall ? 20 : 18; height = tall ? 10 : 8 + 14 * lz / lx
rows = tall && !plain ? 1 : 2; columns = 3 - rows
@begin
set xlabel length_label("x"); set ylabel z_label; set cblabel size_label
set xrange [0:lx / d]; set yrange [0:lz / d]; set cbrange [smallest / d:largest / d]
if (largest > 2.5 * smallest && !si) { set logscale cb; @size_tics }
if (plain) {
    plot $discs using ($1 / d):($2 / d) with points pointtype 15 notitle
} else {
    if (!tall) { set origin 0, 6 / height; set size 1, 1 - 6.6 / height }
    set size ratio -1
    if (lz > 1.3 * lx) { set xtics ceil(lx / d / 3) }
    set tics out nomirror
    plot $discs using ($1 / d):($2 / d):($3 / d):($4 / d) with circles linewidth 0.4 \
        fillcolor palette fillstyle solid border linecolor "gray10" notitle
    set size noratio; set xtics autofreq
    if (!tall) { set origin 0, 0; set size 1, 6 / height }
}
set xlabel size_label; set ylabel "grains"; set y2label "share that is finer"
set xrange [smallest / d:largest / d]; set yrange [0:*]; set y2range [0:1]
set ytics nomirror; set y2tics
plot $sizes using ($1 / d):2:($3 / d) with boxes linetype 6 fillstyle solid 0.6 notitle, \
    $cumulative using ($1 / d):2 axes x1y2 with steps linecolor "black" linewidth 1.3 notitle
unset multiplot
