# The grains of each size in the top layer, in successive spans of time, and their mean diameter.
width = 24; height = 8; rows = plain ? 2 : 1; columns = plain ? 1 : 2
@begin
set xlabel size_label; set ylabel sprintf("grains above %.1f %s", the_top_layer / d, si ? "mm" : label("d", italic("d")))
set yrange [0:*]; set key outside right top title t_label enhanced
unset colorbox
plot for [k = 1:curves] $sorting using ($1 / d):(column(k + 1)) with linespoints \
    linecolor palette fraction 0.85 * (k - 1) / (curves > 1 ? curves - 1 : 1) \
    pointtype mark(k, 1) pointsize 0.5 title sprintf("%g to %g", from[k], to[k])
set xlabel t_label; set ylabel "their mean ".size_label
set yrange [positive_or(least_top_diameter, the_diameter) / d - 0.02:positive_or(most_top_diameter, the_diameter) / d + 0.02]
set xrange [least_time / t_unit:positive_or(most_time, 1) / t_unit]; unset key
plot $times using ($1 / t_unit):($3 / d) with lines linetype 1
unset multiplot
