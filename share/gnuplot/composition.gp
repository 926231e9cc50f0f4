# The volume fraction of each class over height: at the end, and in a run also at the start (dashed).
# The grey line is their sum.
width = 15; height = 10; rows = 1; columns = 1
@begin
load scripts."/class_names.gp"
set xlabel phi_label; set ylabel z_label
set xrange [0:0.85]; set yrange [0:*]
set key outside right top
named = plain ? 6 : 16
both = !plain && most_span > least_span
at_time(t) = sprintf(si ? "at %.3g s" : "at %.4g t_ref", t / t_unit)
plot for [c = 1:classes] $composition using (column(2 * c + 1)):($1 / d) with lines \
        linetype c linewidth 1.3 title c <= named ? class_name(c) : "", \
    for [c = 1:classes] $composition using (both ? column(2 * c) : NaN):($1 / d) with lines \
        linetype c linewidth 0.7 dashtype 2 notitle, \
    $composition using (plain ? NaN : sum [c = 1:classes] column(2 * c + 1)):($1 / d) with lines \
        linecolor "gray50" title plain ? "" : both ? "all, ".at_time(most_span) : "all", \
    $composition using (NaN):1 with lines linecolor "gray50" linewidth 0.7 dashtype 2 \
        title both ? at_time(least_span) : ""
unset multiplot
