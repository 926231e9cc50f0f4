# The profiles of several runs, each with a band of two standard errors to each side. Each has a block
# whose columns are z, and then each quantity and its error. Panels that none of them fills are left out.
panels = figure eq "packing" ? 1 : 6
array least[6]; array most[6]; array has[6]
filled = 0; z_top = 0
do for [k = 1:panels] {
    least[k] = NaN; most[k] = NaN
    do for [i = 1:beds] {
        stats [*:*][*:*] "$depth_".i using (value = column(2 * k), z_top = larger(z_top, $1), \
            least[k] = smaller(least[k], value > 0 ? value : NaN), most[k] = larger(most[k], value), 0) nooutput
    }
    has[k] = least[k] > 0 || k == 1; filled = filled + has[k]
}
across = filled > 3 || filled == 2 || plain && filled > 1 ? (plain || filled < 5 ? 2 : 3) : filled
rows = (filled + across - 1) / across; columns = across
width = 7 * across + 7; height = 7.5 * rows + 1
@begin
speed = by_lid ? italic("U") : italic("u")."_{max}"; plain_speed = by_lid ? "U" : "u_max"
array labels[6] = [phi_label, si ? u_label : label("u/".plain_speed, italic("u")." / ".speed), \
    si ? "shear rate in 1/s" : label("|du/dz| d/".plain_speed, "|d".italic("u")."/d".italic("z")."| ".italic("d")." / ".speed), \
    si ? with_unit("p", "Pa") : label("p/P_tot", italic("p")."_p / ".italic("P")."_{tot}"), mu_label, J_label]
array spans[6] = [0, 1e9, 1e8, 0, 1e4, 1e12]
set yrange [0:z_top]
set ylabel si || by_diameter ? z_label : with_unit("z", in_mm ? "mm" : "cells")
set style fill transparent solid 0.2 noborder
clamp(v) = plain || !(column(2 * k) <= high && column(2 * k) >= low) ? NaN : v < low ? low : v > high ? high : v
bound(side) = clamp(column(2 * k) + 2 * side * column(2 * k + 1))
panel = 0
do for [k = 1:panels] {
    if (!has[k]) { continue }
    set xlabel labels[k]; unset logscale x; set format x "%g"; set xtics autofreq
    low = 0; high = k == 1 ? 0.8 : 1.02 * most[k]
    if (k == 1 || k == 4 && !si) { set xtics plain ? 0.4 : 0.2 }
    if (spans[k] > 0) {
        high = k >= 5 ? 100 : 10 ** ceil(log10(most[k]) - 0.01); low = high / spans[k]
        set logscale x; set format x decades; unset mxtics
        set xtics low, 10 ** ((spans[k] < 1e5 ? 1 : spans[k] < 1e9 ? 2 : 3) * (plain + 1))
    }
    set xrange [low:high]
    if (plain) { set key top right } else {
        set bmargin 4; set lmargin 8
        set key at screen 1 - 6.6 / width, 1 - 1.0 / height top left font ",8"
        set size (1 - 7.0 / width) / across, (1 - 0.7 / height) / rows
        set origin (panel % across) * (1 - 7.0 / width) / across, (rows - 1 - panel / across) * (1 - 0.7 / height) / rows
    }
    plot for [i = 1:beds] "$depth_".i using (column(2 * k)):1:(bound(-1)):(bound(1)):\
            ($1 - half_plane[i]):($1 + half_plane[i]) with boxxyerror linetype i notitle, \
        for [i = 1:beds] "$depth_".i using (column(2 * k)):1 with lines linetype i dashtype dash(i) linewidth 1.3 \
            title panel == 0 ? bed_title(i) : "", \
        $depth_1 using (NaN):1 with points pointsize 0 title panel == 0 ? other_beds : ""
    panel = panel + 1
}
unset multiplot
