# What carries the shear stress, the normal stress beside the weight above, and the contacts. The
# solid line is the cut, the dashed line the bed's height.
width = 21; height = 10; rows = 1; columns = plain ? 2 : 3
@begin
downhill = positive_or(abs(the_total_weight * sin(the_slope * pi / 180)), 0)
tau = positive_or(abs(the_tau) + downhill, 1)
stress_unit = si ? 1 : tau
stress_label(kind) = kind." stress".(si ? " in Pa" : downhill > 0 ? " / inferred floor drag" : label("/|tau|", " / |".italic("τ")."|"))
set yrange [0:(the_bed_height + 2 * the_diameter) / d]; set ylabel z_label
set arrow from graph 0, first the_cut / d to graph 1, first the_cut / d nohead linecolor "gray50"
set arrow from graph 0, first the_bed_height / d to graph 1, first the_bed_height / d nohead \
    linecolor "gray30" dashtype 2
set key center center font ",8"
set xlabel stress_label("shear")
least = smaller(smaller(least_tau_total, least_tau_contact), smaller(least_tau_fluid, least_tau_lubrication))
most = larger(larger(most_tau_total, most_tau_contact), larger(most_tau_fluid, most_tau_lubrication))
set xrange [(smaller(smaller(least, the_tau), 0) - 0.1 * tau) / stress_unit:(larger(larger(most, the_tau), 0) + 0.1 * tau) / stress_unit]
if (plain && !si) { set xtics 0.5 }
terms = "fluid contact lubrication kinetic"
plot for [i = 1:4] $depth using (column("tau_".word(terms, i)) / stress_unit):(column("z") / d) with lines \
        linetype i linewidth 1.3 title word(terms, i), \
    $depth using (column("tau_total") / stress_unit):(column("z") / d) with lines linecolor "black" \
        linewidth 1.3 title "total", \
    $depth using (column("tau_inferred") / stress_unit):(column("z") / d) with lines linecolor "gray50" \
        dashtype 3 title "inferred"

set key bottom left
set xlabel stress_label("normal")
set logscale x; set format x "%g"; set xtics 10
set xrange [0.01 * tau / stress_unit:2 * larger(larger(larger(most_p_contact, most_p_total), most_p), tau) / stress_unit]
plot $depth using (column("p_contact") / stress_unit):(column("z") / d) with lines linetype 2 linewidth 1.3 \
        title "contact", \
    $depth using (column("p_total") / stress_unit):(column("z") / d) with lines linecolor "black" \
        linewidth 1.3 title "total", \
    $depth using (column("p") / stress_unit):(column("z") / d) with lines linecolor "gray50" dashtype 3 \
        title "inferred"

if (!plain) {
    unset logscale x; set xrange [0:8]; set xtics 2; set xlabel "contacts per grain"; set key top right
    plot $depth using "contacts":(column("z") / d) with lines linetype 1 linewidth 1.3 title "all", \
        $depth using (column("contacts") * column("sliding")):(column("z") / d) with lines linetype 2 \
            linewidth 1.3 title "sliding"
}
unset multiplot
