# The first bed's seeds beside the bed that is twice as deep: how far down their grains move, and the
# paper's creep law with the mu_0 that it gives for each.
width = 21; height = 9; rows = 1; columns = 2
@begin
shown = ""
do for [run in runs] { if (is_of(run, word(beds, 1))) { shown = shown.run." " } }
shown = shown.deep
count = words(shown)
array d[count]; array depth[count]; array wall_speed[count]; array mu_0[count]
of_run(k, name) = is("run", word(shown, k)) && is("stage", "measuring") ? column(name) : NaN
do for [k = 1:count] {
    do for [name in "d depth wall_speed mu_0"] {
        stats windows using (of_run(k, name) > 0 ? column(name) : 0) nooutput
        eval sprintf("%s[%d] = STATS_max > 0 ? STATS_max : NaN", name, k)
    }
}
colour(k) = k < count ? 1 : 2
name_of(k) = k == 1 || k == count ? sprintf("%.0f d deep", depth[k]) : ""
fitted(value) = column("above_cut") == 1 ? value : NaN

# A full mark is a speed that lies two standard errors above 0.
forward = '(column("u_drift") > 2 * column("u_drift_error"))'
set logscale x; set format x decades; set xtics 100; unset mxtics; set xrange [1e-8:1]
set xlabel "grains' speed from displacements / ".italic("U")
set yrange [depth[count]:0]; set ylabel "depth / ".italic("d"); set key bottom right
plot for [k = 1:count] for [full = 0:1] profile_of(word(shown, k)) \
        using (fitted(@forward == full ? abs(column("u_drift")) / wall_speed[k] : NaN)):(depth[k] - column("z") / d[k]) \
        with points linetype colour(k) pointtype mark(colour(k), full) pointsize 0.4 linewidth 0.5 \
        title full ? name_of(k) : "", \
    NaN with points linecolor "gray30" pointtype mark(1, 0) pointsize 0.4 linewidth 0.5 title "open: noise"

set xrange [1e-9:0.1]; set xlabel J_label." of the fluid"
set yrange [0.02:1]; set logscale y; set ytics (0.02, 0.05, 0.1, 0.2, 0.5, 1); set ylabel mu_label
plot for [k = 1:count] for [full = 0:1] profile_of(word(shown, k)) \
        using (fitted((column("noisy") + column("reversed") == 0) == full ? column("J") : NaN)):"mu" \
        with points linetype colour(k) pointtype mark(colour(k), full) pointsize 0.4 linewidth 0.5 notitle, \
    for [k = 1:count] (x < 1e-5 ? mu_0[k] : NaN) linetype colour(k) dashtype 2 \
        title k == 1 || k == count ? "fitted μ₀, ".name_of(k) : ""
unset multiplot
