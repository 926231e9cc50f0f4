# The viscous number and the root mean square of its fluctuations, above the cut.
width = 10; height = 10; rows = 1; columns = 1
@begin
d = the_diameter
set xlabel J_label; set ylabel z_label
set logscale x; set format x decades; set xtics 100; unset mxtics
set xrange [1e-10:10]; set yrange [the_cut / d:the_bed_height / d]
set key top left enhanced
plot $depth using "J":(column("z") / d) with lines linetype 1 linewidth 1.3 title J_label, \
    $depth using "J_rms":(column("z") / d) with lines linetype 2 dashtype 2 linewidth 1.3 \
        title label("J_rms", italic("J")."_{rms}")
unset multiplot
