# The volume fraction over height. The vertical line is phi_m, over the heights that give it.
width = 10; height = 10; rows = 1; columns = 1
@begin
set xlabel phi_label; set ylabel z_label
set xrange [0:0.85]; set yrange [0:*]
set arrow from the_phi_m, the_phi_m_from / d to the_phi_m, the_phi_m_to / d nohead linetype 2 linewidth 2
set label label("phi_m", italic("φ")."_m").sprintf(" = %.3f", the_phi_m) right \
    at the_phi_m - 0.05, (the_phi_m_from + the_phi_m_to) / (2 * d) textcolor linetype 2
plot $depth using "phi":(column("z") / d) with lines linetype 1 linewidth 1.3 notitle
unset multiplot
