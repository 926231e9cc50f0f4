# What carries the shear stress, the normal stress beside the weight above, and the contacts. The
# solid line is the cut, the dashed line the bed's height.
width = 21; height = 10; rows = 1; columns = plain ? 2 : 3
@begin
d = the_diameter
set yrange [0:the_bed_height / d + 2]; set ylabel z_label
set arrow from graph 0, first the_cut / d to graph 1, first the_cut / d nohead linecolor "gray50"
set arrow from graph 0, first the_bed_height / d to graph 1, first the_bed_height / d nohead \
    linecolor "gray30" dashtype 2
set key center center font ",8"
set xlabel label("stress/tau", "shear stress / ".italic("τ")); set xrange [-0.1:*]
if (plain) { set xtics 0.5 }
terms = "fluid contact lubrication kinetic"
plot for [i = 1:4] $depth using (column("tau_".word(terms, i)) / the_tau):(column("z") / d) with lines \
        linetype i linewidth 1.3 title word(terms, i), \
    $depth using (column("tau_total") / the_tau):(column("z") / d) with lines linecolor "black" \
        linewidth 1.3 title "total", \
    $depth using (column("tau_inferred") / the_tau):(column("z") / d) with lines linecolor "gray50" \
        dashtype 3 title "inferred"

set key bottom left
set xlabel label("pressure/tau", "normal stress / ".italic("τ"))
set logscale x; set xrange [0.01:*]; set format x "%g"; set xtics 10
plot $depth using (column("p_contact") / the_tau):(column("z") / d) with lines linetype 2 linewidth 1.3 \
        title "contact", \
    $depth using (column("p_total") / the_tau):(column("z") / d) with lines linecolor "black" \
        linewidth 1.3 title "total", \
    $depth using (column("p") / the_tau):(column("z") / d) with lines linecolor "gray50" dashtype 3 \
        title "inferred"

if (!plain) {
    unset logscale x; set xrange [0:8]; set xtics 2; set xlabel "contacts per grain"; set key top right
    plot $depth using "contacts":(column("z") / d) with lines linetype 1 linewidth 1.3 title "all", \
        $depth using (column("contacts") * column("sliding")):(column("z") / d) with lines linetype 2 \
            linewidth 1.3 title "sliding"
}
unset multiplot
