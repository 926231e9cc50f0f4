# One frame of a movie: the grains from the side, and the fluid's mean velocity. Margins and scales
# are the same in all frames.
side = 15.0 * lx / (lx > 1.5 * lz ? lx : 1.5 * lz); high = side * lz / lx
width = ceil(side + 10); height = ceil(high + 2.5); rows = 1; columns = 2
@begin
speed_unit = si ? " in mm/s" : driven ? label("/U", " / ".italic("U")) : " in cells/step"
set xlabel length_label("x"); set ylabel z_label
set xrange [0:lx / d]; set yrange [0:lz / d]
if (by_speed) {
    top = 10 ** ceil(log10(positive_or(fastest, u_unit) / u_unit))
    if (rheometer) { set cbrange [0:positive_or(fastest, u_unit) / u_unit] } \
    else { set logscale cb; set cbrange [1e-4 * top:top]; set format cb decades }
    set cblabel "speed of the grains".speed_unit
} else {
    set cbrange [smallest / d:largest / d]; set cblabel size_label
    if (largest > 2.5 * smallest && !si) { set logscale cb; @size_tics }
}
shade(unused) = by_speed ? $5 / u_unit + 1e-9 * top : $4 / d
if (plain) {
    plot $discs using ($1 / d):($2 / d) with points pointtype 15 notitle
} else {
    set bmargin at screen 1.4 / height; set tmargin at screen (1.4 + high) / height
    set lmargin at screen 1.6 / width; set rmargin at screen (1.6 + side) / width
    set colorbox user origin (side + 7.2) / width, 1.4 / height size 0.35 / width, high / height
    if (lz > 1.3 * lx) { set xtics ceil(lx / d / 3) }
    set tics out nomirror
    plot $discs using ($1 / d):($2 / d):($3 / d):(shade(0)) with circles linewidth 0.4 \
        fillcolor palette fillstyle solid border linecolor rgb by_speed ? "gray55" : "gray10" notitle
    set lmargin at screen (side + 2.2) / width; set rmargin at screen (side + 6.6) / width
    set format y ""
}
span = positive_or(u_high - u_low, u_unit) / u_unit
set xrange [u_low / u_unit - 0.05 * span:u_high / u_unit + 0.05 * span]
set xtics tic_step(span, 3)
set xlabel "the fluid's ".label("u", italic("u")).speed_unit; unset ylabel
plot $fluid using ($1 / u_unit):($2 / d) with lines linetype 1 linewidth 1.3 notitle
unset multiplot
