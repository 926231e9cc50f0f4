# The six profiles, with a band of two standard errors to each side. The solid line is the cut, the
# dashed line the bed's height.
width = 21; height = 15; rows = plain ? 3 : 2; columns = plain ? 2 : 3
@begin
array names[6] = ["phi", "u", "shear_rate", "p", "mu", "J"]
array scales[6] = [1, the_direction * u_unit, si ? 1 : 1 / the_t_ref, si ? 1 : the_total_weight, 1, 1]
sign = the_direction < 0 ? "-" : ""
array labels[6] = [phi_label, sign.u_label, \
    si ? "shear rate in 1/s" : label("|du/dz| t_ref", "|d".italic("u")."/d".italic("z")."| ".italic("t")."_{ref}"), \
    si ? with_unit("p", "Pa") : label("p/P_tot", italic("p")."_p / ".italic("P")."_{tot}"), mu_label, J_label]
array lows[6] = [0, 1e-9, 1e-8, 0, 0.01, 1e-10]
array highs[6] = [0.8, 1, 1, 1, 100, 100]
if (si) {
    # The same ranges as without units, widened to whole decades.
    array spans[3] = [the_diameter / the_t_ref / u_unit, 1 / the_t_ref, positive_or(the_total_weight, 1)]
    do for [k = 2:4] {
        factor = k == 4 ? spans[3] : 10 ** ceil(log10(spans[k - 1]))
        lows[k] = lows[k] * factor; highs[k] = highs[k] * factor
    }
}
set yrange [0:(most_z + the_cell / 2) / d]; set ylabel z_label
set arrow from graph 0, first the_cut / d to graph 1, first the_cut / d nohead linecolor "gray50"
set arrow from graph 0, first the_bed_height / d to graph 1, first the_bed_height / d nohead \
    linecolor "gray30" dashtype 2
set key bottom right font ",7" samplen 1; set bmargin 4
clamp(v) = plain || column(names[k]) / scales[k] > highs[k] ? NaN : v < lows[k] ? lows[k] : v > highs[k] ? highs[k] : v
bound(side) = clamp((column(names[k]) + 2 * side * column(names[k]."_error")) / scales[k])
# A logarithmic axis has no place for a speed against the flow, so its size is marked.
backwards(name) = k == 2 && column(name) / scales[k] < 0 ? -column(name) / scales[k] : NaN
do for [k = 1:6] {
    set xlabel labels[k]
    unset logscale x; set xrange [lows[k]:highs[k]]; set format x "%g"; set xtics plain ? 0.4 : 0.2
    if (si && k == 4) { set xtics autofreq }
    if (lows[k] > 0) {
        set logscale x; set format x decades; unset mxtics
        span = highs[k] / lows[k]
        set xtics 10 ** ((span < 1e5 ? 1 : span < 1e9 ? 2 : 3) * (plain + 1))
    }
    plot $depth using (column(names[k]) / scales[k]):(column("z") / d):(bound(-1)):(bound(1)):\
            ((column("z") - the_cell / 2) / d):((column("z") + the_cell / 2) / d) \
            with boxxyerror fillcolor "#B3D9F0" fillstyle solid noborder notitle, \
        $depth using (column(names[k]) / scales[k]):(column("z") / d) with lines linetype 1 \
            linewidth 1.3 title k == 2 ? "fluid" : "", \
        $depth using (k == 2 ? column("u_grain") / scales[k] : NaN):(column("z") / d) with lines \
            linetype 2 dashtype 4 linewidth 1.3 title k == 2 ? "grains" : "", \
        $depth using (backwards("u")):(column("z") / d) with points linetype 1 linewidth 0.5 \
            pointtype mark(1, 0) pointsize 0.3 title k == 2 ? "fluid, ".sign."u < 0" : "", \
        $depth using (backwards("u_grain")):(column("z") / d) with points linetype 2 linewidth 0.5 \
            pointtype mark(2, 0) pointsize 0.3 title k == 2 ? "grains, ".sign."u < 0" : ""
}
unset multiplot
