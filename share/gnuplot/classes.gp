# Each class's centre of volume over time, and its share of the surface. The dashed lines are the
# classes' shares of the whole bed. The averaging window is shaded.
has_surface = most_class_surface_share > 0
panels = has_surface ? 2 : 1
width = 6 + 9 * panels; height = 8; rows = plain ? panels : 1; columns = plain ? 1 : panels
@begin
load scripts."/class_names.gp"
set xlabel t_label; set xrange [least_time / t_unit:positive_or(most_time, 1) / t_unit]
if (!plain) {
    set object rectangle from the_from / t_unit, graph 0 to the_to / t_unit, graph 1 \
        behind fillcolor "gray90" fillstyle solid noborder
}
named = plain ? 6 : 16
set key outside right top
if (has_surface) { set key off; if (!plain) { set size 0.4, 1 } }
set ylabel "centre of volume, ".z_label
set yrange [least_class_centre / d - 0.1:most_class_centre / d + 0.1]
plot for [c = 1:classes] $classes using ($1 / t_unit):(column(2 * c) / d) with lines \
    linetype c title c <= named ? class_name(c) : ""
if (has_surface) {
    set key on
    if (!plain) { set origin 0.4, 0; set size 0.6, 1 }
    set ylabel "share of the surface"; set yrange [0:1]
    plot for [c = 1:classes] $classes using ($1 / t_unit):(column(2 * c + 1)) with lines \
            linetype c title c <= named ? class_name(c) : "", \
        for [c = 1:classes] plain ? NaN : class_volume_share[c] linetype c dashtype 2 notitle
}
unset multiplot
