# The viscous number, the root mean square of its fluctuations, and J from the grains'
# displacements, from the cut to where the last grains pass.
width = 11; height = 11; rows = 1; columns = 1
@begin
set xlabel J_label; set ylabel z_label
top = the_bed_height
stats $depth using (top = column("J") < 1e4 ? larger(top, column("z")) : top) nooutput
set logscale x; set format x decades; set xtics 100; unset mxtics
set xrange [1e-10:1e4]; set yrange [lowest_shown / d:larger(top, the_diameter) / d]
set arrow from graph 0, first the_bed_height / d to graph 1, first the_bed_height / d nohead \
    linecolor "gray30" dashtype 2
set key bottom right enhanced
plot $depth using "J":(column("z") / d) with lines linetype 1 linewidth 1.3 title J_label, \
    $depth using "J_rms":(column("z") / d) with lines linetype 2 dashtype 2 linewidth 1.3 \
        title label("J_rms", italic("J")."_{rms}"), \
    $depth using (column("J_grain") > 0 ? column("J_grain") : NaN):(column("z") / d) with points \
        linetype 3 pointtype mark(1, 1) pointsize 0.3 title label("J_grain", italic("J")."_{grain}"), \
    $depth using (column("J_grain") < 0 ? -column("J_grain") : NaN):(column("z") / d) with points \
        linetype 3 linewidth 0.5 pointtype mark(1, 0) pointsize 0.3 \
        title label("-J_grain", "−".italic("J")."_{grain}")
unset multiplot
