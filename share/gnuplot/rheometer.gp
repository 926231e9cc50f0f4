# A rheometer over height and over strain. Solid lines bound the core, and the window.
width = 21; height = 15; rows = plain ? 3 : 2; columns = plain ? 2 : 3
@begin
D = the_core_grain_size
tau = positive_or(the_core_tau, 1)
over_tau(kind) = kind." stress".label("/tau", " / ".italic("τ"))
set yrange [0:(most_z + the_cell / 2) / D]; set ylabel over("z", "D")
set arrow 1 from graph 0, first the_core_z_from / D to graph 1, first the_core_z_from / D nohead linecolor "gray50"
set arrow 2 from graph 0, first the_core_z_to / D to graph 1, first the_core_z_to / D nohead linecolor "gray50"
set key font ",7" samplen 1; set bmargin 4
set style data lines
height_of(unused) = column("z") / D

set xlabel phi_label; set xrange [0:larger(0.8, most_phi)]; set xtics 0.2
plot $depth using "phi":(height_of(0)) linetype 1 linewidth 1.3 notitle

set xlabel u_label; set xrange [-0.6:0.6]; set xtics 0.5; set key center left
plot $depth using (column("u") / u_unit):(height_of(0)) linetype 1 linewidth 1.3 title "fluid", \
    $depth using (column("u_grain") / u_unit):(height_of(0)) linetype 2 dashtype 4 linewidth 1.3 title "grains"

# Within a wall, the stresses lack what the wall takes.
between_walls(name) = abs(column("z") - (the_core_z_from + the_core_z_to) / 2) < (the_core_z_to - the_core_z_from) / 2 + D ? \
    column(name) / tau : NaN
terms = "fluid contact lubrication kinetic"
set xlabel over_tau("shear"); set xrange [-0.1:1.2]; set key top center horizontal
plot for [i = 1:4] $depth using (between_walls("tau_".word(terms, i))):(height_of(0)) linetype i linewidth 1.3 \
        title plain ? "" : word(terms, i), \
    $depth using (between_walls("tau_total")):(height_of(0)) linecolor "black" linewidth 1.3 title "total"

P = larger(abs(the_core_P) / tau, 0.1)
set xlabel over_tau("normal"); set xrange [the_core_P > 0 ? 0 : -1.5 * P:1.5 * P]; set xtics autofreq
if (plain) { set xtics 10 ** floor(log10(1.5 * P)) }
plot $depth using (between_walls("p_contact")):(height_of(0)) linetype 2 linewidth 1.3 title "contact", \
    $depth using (between_walls("p_total")):(height_of(0)) linecolor "black" linewidth 1.3 title "total"

unset arrow
set xlabel "strain"; set xrange [0:positive_or(most_core_strain_t, 1)]; set xtics autofreq
if (plain) { set xtics 2 * 10 ** floor(log10(positive_or(most_core_strain_t, 1) / 2)) }
do for [edge = 0:plain ? -1 : 1] {
    strain = the_core_start_up + edge * the_core_strain
    set arrow from first strain, graph 0 to first strain, graph 1 nohead linecolor "gray50"
}
set ylabel plain ? "/tau" : over_tau("core's")
set yrange [smaller(least_core_P_t / tau, 0):1.25 * larger(larger(most_core_P_t, most_tau_t) / tau, 1)]
plot $core using 1:($2 / tau) linetype 1 title "shear", $core using 1:($3 / tau) linetype 2 title "normal"

set ylabel phi_label; set yrange [least_core_phi_t - 0.005:most_core_phi_t + 0.005]
plot $core using 1:4 linetype 1 notitle
unset multiplot
