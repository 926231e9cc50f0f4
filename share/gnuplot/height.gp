# The bed's height over time. The averaging window is shaded.
width = 16; height = 7; rows = 1; columns = 1
@begin
d = the_diameter
set xlabel t_label; set ylabel label("h_b/d", italic("h")."_b / ".italic("d"))
set autoscale xfix
if (!plain) {
    set object rectangle from the_from, graph 0 to the_to, graph 1 behind fillcolor "gray90" \
        fillstyle solid noborder
}
set arrow from the_from, the_bed_height / d to the_to, the_bed_height / d nohead front dashtype 2
plot $times using 1:($2 / d) with lines linetype 1 notitle
unset multiplot
