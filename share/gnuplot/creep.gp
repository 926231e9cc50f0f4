# The viscous number of each sample, from the cut up to the bed's surface.
width = 18; height = 8; rows = 1; columns = 1
@begin
set ylabel z_label; set yrange [lowest_shown / d:larger(the_bed_height, the_diameter) / d]
set tics out nomirror
if (plain || time_step != time_step) {
    set xlabel "log10 J"; set xrange [-9:1]
    plot $log_J matrix using 3:(($2 + 0.5) * the_cell / d) with dots notitle
} else {
    set xlabel t_label; set autoscale xfix
    set cblabel "log_{10} ".italic("J"); set cblabel offset 1; set cbrange [-8:0]
    plot $log_J matrix using ((first_time + $1 * time_step) / t_unit):(($2 + 0.5) * the_cell / d):3 \
        with image notitle
}
unset multiplot
