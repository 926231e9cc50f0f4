# One panel of a fit: mu(J) if `quantity` is 2, phi(J) if it is 3. The blocks' columns are J, mu,
# phi/phi_m, 1 if the shear rate is noise (an open mark), and whose row it is. Points then have the
# errors of J and mu, and curves mu without the creep term.
of(i, noisy) = $5 == i && $4 == noisy ? column(quantity) : NaN
law_has(i) = word($laws[i * |$laws| / laws], quantity) ne "nan"
measured_has = |$measured| > 0 ? word($measured[1], quantity) ne "nan" : 0
friction = quantity == 2
array law_colours[4] = ["#000000", "#8C510A", "#762A83", "#999999"]
array law_dashes[4] = ["-", ".", "-.", "_ "]

# Bars are one standard error, and drawn only where the shear rate is more than noise.
bar(i) = !plain && $5 == i && $4 == 0 && $6 < $1 && $1 <= J_end ? column(quantity) : NaN
rise(side) = column(quantity) + (friction && $7 == $7 ? side * $7 : 0)
named(condition, text) = legend && condition ? text : ""
draw = 'plot for [i = 1:laws] $laws using 1:(of(i, 0)) with lines linewidth 1.1 \
        linecolor rgb law_colours[(i - 1) % 4 + 1] dashtype law_dashes[(i - 1 + (i - 1) / 4) % 4 + 1] \
        title named(law_has(i), law_name[i]), \
    for [i = 1:beds] $points using 1:(bar(i)):($1 - $6):($1 + $6):(rise(-1)):(rise(1)) \
        with xyerrorbars linetype i linewidth 0.5 pointsize 0 notitle, \
    for [i = 1:beds] $fits using 1:($5 == i && friction && $6 != $2 ? $6 : NaN) with lines \
        linetype i linewidth 0.6 notitle, \
    for [i = 1:beds] $fits using 1:(of(i, 0)) with lines linetype i linewidth 1.5 \
        title named(|$points| == 0, bed_legend[i]), \
    for [i = 1:beds] $points using 1:(of(i, 1)) with points linetype i linewidth 0.5 \
        pointtype mark(i, 0) pointsize mark_size notitle, \
    for [i = 1:beds] $points using 1:(of(i, 0)) with points linetype i \
        pointtype mark(i, 1) pointsize mark_size title named(|$points| > 0, bed_legend[i]), \
    $measured using 1:(of(1, 1)) with points linecolor "black" linewidth 0.5 \
        pointtype plain ? 15 : 12 pointsize mark_size notitle, \
    $measured using 1:(of(1, 0)) with points linecolor "black" pointtype plain ? 24 : 2 \
        pointsize mark_size title named(measured_has, measured_name), \
    $fits using 1:(NaN) with points linecolor "gray30" linewidth 0.5 pointtype mark(1, 0) pointsize mark_size \
        title named(any_noise && !plain, "open: shear rate is noise"), \
    $fits using 1:(NaN) with lines linecolor rgb key_colour linewidth 1.5 \
        title named(|$points| > 0 && (friction ? any_flow : any_dilatancy), fit_name), \
    $fits using 1:(NaN) with lines linecolor rgb key_colour linewidth 0.6 \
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
} else {
    unset logscale y; set yrange [0:1.1]; set ytics autofreq; set key bottom left
    set ylabel label("phi/phi_m", italic("φ")." / ".italic("φ")."_m")
}
if (!plain) { set key font ",8" }
legend = 1; mark_size = 0.45
eval draw
