# The speed of the fluid in the plane y = ly/2, on a logarithmic scale, with the grains that it cuts.
width = lz > lx ? 5 + 9 * lx / lz : 20; height = lz > lx ? 11 : 2.5 + 15 * lz / lx
rows = 1; columns = 1
@begin
stats $speed matrix nooutput
scale = lid_speed > 0 ? lid_speed : STATS_max > 0 ? STATS_max : 1
set xlabel si ? length_label("x") : over("x", unit); set ylabel si ? z_label : over("z", unit)
set cblabel "|".italic("u")."| / ".(lid_speed > 0 ? italic("U") : "largest") norotate offset 2, 0
top = 1
if (si) { top = scale / mm_per_second; scale = mm_per_second; set cblabel u_label }
set xrange [0:lx / d]; set yrange [0:lz / d]
set logscale cb; set cbrange [1e-5 * top:top]; set format cb decades
set tics out nomirror
if (plain) {
    set xlabel si ? u_label : "|u|/U"; set logscale x; set xrange [1e-5 * top:top]; set format x decades
    plot $speed matrix using ($3 / scale):(($2 + 0.5) / d) with dots notitle
} else {
    set size ratio -1
    if (lz > 1.3 * lx) { set xtics ceil(lx / d / 3) }
    plot $speed matrix using (($1 + 0.5) / d):(($2 + 0.5) / d):($3 / scale + 1e-9) with image notitle, \
        $discs using ($1 / d):($2 / d):($3 / d) with circles linewidth 0.4 \
            fillcolor "gray85" fillstyle solid border linecolor "gray10" notitle
}
unset multiplot
