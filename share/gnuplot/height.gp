# The bed's height over time. The averaging window is shaded.
width = 16; height = 7; rows = 1; columns = 1
@begin
set xlabel t_label; set ylabel si ? "height of the bed in mm" : label("h_b/d", italic("h")."_b / ".italic("d"))
set autoscale xfix
if (!plain) {
    set object rectangle from the_from / t_unit, graph 0 to the_to / t_unit, graph 1 \
        behind fillcolor "gray90" \
        fillstyle solid noborder
}
set arrow from the_from / t_unit, the_bed_height / d to the_to / t_unit, the_bed_height / d \
    nohead front dashtype 2
plot $times using ($1 / t_unit):($2 / d) with lines linetype 1 notitle
unset multiplot
