# An oscillating run: the fluid's velocity at each phase, and the Shields number and the grain flux
# over a period, with bars of two standard errors. The dashed line is the bed's height.
width = 21; height = 9; rows = 1; columns = plain ? 2 : 3
@begin
set xlabel u_label; set ylabel z_label; set autoscale yfix
set arrow from graph 0, first the_bed_height / d to graph 1, first the_bed_height / d nohead \
    linecolor "gray30" dashtype 2
set cbrange [0:360]; set cbtics 90; set cblabel "phase"
if (plain) { unset colorbox }
stats $phase using (abs($3) / u_unit) nooutput
if (STATS_max > 0) { set xtics 2 ** floor(log(STATS_max) / log(2)) }
plot $phase using ($3 / u_unit):($2 / d):1 with lines linecolor palette notitle

unset arrow; set yrange [*:*]; set autoscale y; set offsets 0, 0, graph 0.05, graph 0.05
set xrange [-15:360]; set xtics 90; set xlabel "phase in degrees"
set xzeroaxis; set errorbars small
bar(error, scale) = error == error ? 2 * error / scale : 0
# Grains without weight have no Shields number: the lid's speed then gives the scales.
heavy = the_weight > 0; speed = the_diameter / the_t_ref
if (!plain) {
    set ylabel heavy ? italic("Θ") : italic("τ d")." / ".italic("η U")
    scale = heavy ? the_weight * the_diameter : the_viscosity * speed / the_diameter
    plot $cycle using 1:($2 / scale):(bar($3, scale)) with yerrorlines linetype 1 pointtype 7 pointsize 0.4 notitle
}
set ylabel heavy ? label("q/q_visc", italic("q")." / ".italic("q")."_{visc}") : over("q", "U d")
scale = heavy ? the_weight * the_diameter ** 3 / the_viscosity : speed * the_diameter
plot $cycle using 1:($4 / scale):(bar($5, scale)) with yerrorlines linetype 2 pointtype 7 pointsize 0.4 notitle
unset multiplot
