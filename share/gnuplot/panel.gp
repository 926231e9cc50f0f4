# One panel of a fit: mu(J) if `quantity` is 2, phi(J) if it is 3. Each bed and law has its own blocks,
# whose columns are J, mu and phi/phi_m. Curves then have mu without the creep term; and points 1 if
# the shear rate is noise or the point is left out (an open mark), and the errors of J, mu and phi. Bands have
# the lower ends, and then the upper ones. With `plain_phi`, phi is not divided by phi_m.
where(noisy) = $4 == noisy ? column(quantity) : NaN
measured_has = |$measured| > 0 ? word($measured[1], quantity) ne "nan" : 0
any_points = (sum [i = 1:beds] has_points[i]) > 0
friction = quantity == 2
array law_colours[4] = ["#000000", "#8C510A", "#762A83", "#999999"]
array law_dashes[4] = ["-", ".", "-.", "_ "]

# Bars are one standard error, and drawn only where the shear rate is more than noise.
bar(unused) = !plain && $4 == 0 && $5 < $1 && $1 <= J_end ? column(quantity) : NaN
rise(side) = column(quantity) + (friction ? ($6 == $6 ? side * $6 : 0) : rheometers && $7 == $7 ? side * $7 : 0)
named(condition, text) = legend && condition ? text : ""
draw = 'plot for [i = 1:(any_band && !plain ? beds : 0)] "$band_".i using 1:(column(quantity)):(column(quantity + 2)) \
        with filledcurves linetype i fillstyle transparent solid 0.2 noborder \
        title named(i == 1, sprintf("%g %% interval", 100 * confidence)), \
    for [i = 1:laws] "$law_".i using 1:(column(quantity)) with lines linewidth 1.1 \
        linecolor rgb law_colours[(i - 1) % 4 + 1] dashtype law_dashes[(i - 1 + (i - 1) / 4) % 4 + 1] \
        title named(friction ? law_has_mu[i] : law_has_phi[i], law_name[i]), \
    for [i = 1:beds] "$points_".i using 1:(bar(0)):($1 - $5):($1 + $5):(rise(-1)):(rise(1)) \
        with xyerrorbars linetype i linewidth 0.5 pointsize 0 notitle, \
    for [i = 1:beds] "$fit_".i using 1:(friction && $4 != $2 ? $4 : NaN) with lines \
        linetype i linewidth 0.6 notitle, \
    for [i = 1:beds] "$fit_".i using 1:(column(quantity)) with lines linetype i linewidth 1.5 \
        title named(!has_points[i], bed_title(i)), \
    for [i = 1:beds] "$points_".i using 1:(where(1)) with points linetype i linewidth 0.5 \
        pointtype mark(i, 0) pointsize mark_size notitle, \
    for [i = 1:beds] "$points_".i using 1:(where(0)) with points linetype i \
        pointtype mark(i, 1) pointsize mark_size title named(has_points[i], bed_title(i)), \
    $fit_1 using 1:(NaN) with points pointsize 0 title named(1, other_beds), \
    $measured using 1:(where(1)) with points linecolor "black" linewidth 0.5 \
        pointtype plain ? 15 : 12 pointsize mark_size notitle, \
    $measured using 1:(where(0)) with points linecolor "black" pointtype plain ? 24 : 2 \
        pointsize mark_size title named(measured_has, measured_name), \
    $fit_1 using 1:(NaN) with points linecolor "gray30" linewidth 0.5 pointtype mark(1, 0) pointsize mark_size \
        title named(any_noise && !plain, rheometers ? "open: distrusted, left out" : any_band ? "open: noise, or left out" : \
            "open: shear rate is noise"), \
    $fit_1 using 1:(NaN) with lines linecolor rgb key_colour linewidth 1.5 \
        title named(any_points && (friction ? any_flow : any_dilatancy), fit_name), \
    $fit_1 using 1:(NaN) with lines linecolor rgb key_colour linewidth 0.6 \
        title named(friction && any_creep && !plain, "fit without creep")'
key_colour = beds == 1 ? colours[1] : "gray30"
fit_name = !friction || !any_creep ? "fit" : creep_is_noise ? "fit with creep (not resolved)" : "fit with creep"

J_end = friction ? J_high_for_mu : J_high
set logscale x; set xrange [J_low:J_end]; set xlabel J_label
set format x decades; set xtics J_end / J_low > 1e7 ? 100 : 10; unset mxtics
set errorbars small
if (friction) {
    set logscale y; set yrange [mu_low:mu_high]; set ylabel mu_label; set key top left
    if (mu_high / mu_low > 8 && mu_high / mu_low < 300) {
        set ytics (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100)
    }
    if (rheometers && mu_high / mu_low < 30) { set ytics (0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1, 1.5, 2, 3, 4, 6) }
} else {
    unset logscale y; set yrange [0:1.1]; set ytics autofreq; set key bottom left
    set ylabel label("phi/phi_m", italic("φ")." / ".italic("φ")."_m")
    if (plain_phi) { set ylabel phi_label; set yrange [0:0.8] }
    if (plain_phi && phi_low == phi_low) { set yrange [larger(phi_low - 0.05, 0):phi_high + 0.03] }
}
if (!plain) { set key font ",8" }
legend = 1; mark_size = 0.45
eval draw
