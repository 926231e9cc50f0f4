# The heights of several beds over time.
width = 22; height = 8; rows = 1; columns = 1
@begin
set xlabel t_label; set ylabel si ? "height of the bed in mm" : label("h_b/d", italic("h")."_b / ".italic("d"))
set autoscale xfix; set key outside right top font ",8"
plot for [i = 1:beds] "$times_".i using 1:2 with lines linetype i dashtype dash(i) title bed_title(i), \
    $times_1 using 1:(NaN) with points pointsize 0 title other_beds
unset multiplot
