# The grain flux and the depth of the mobile layer over the Shields number, with bars of two
# standard errors. Open marks are beds at rest.
width = 18; height = 8; rows = 1; columns = plain ? 1 : 2
@begin
set xlabel label("Shields number", italic("Θ")); set xrange [0:highest]
set ylabel label("q/q_visc", italic("q")." / ".italic("q")."_{visc}")
high = positive_or(most_flux, 1); low = larger(least_flux, 1e-4 * high)
set logscale y; set yrange [low / 3:5 * high]; set format y decades
set key bottom right; set errorbars small; set samples 400
plot $continuum using 1:2 with lines linecolor "gray40" dashtype 2 title "continuum", \
    (x > threshold ? prefactor * (x - threshold) ** exponent : NaN) linetype 1 linewidth 1.3 \
        title exponent == exponent ? sprintf("fit, exponent %.2f", exponent) : "", \
    $runs using 1:($6 == 1 ? $2 : NaN):(2 * $3) with yerrorbars linetype 1 pointtype mark(1, 1) \
        pointsize 0.5 title "runs", \
    $runs using 1:($6 == 1 ? NaN : $2 > low ? $2 : low / 2) with points linetype 1 pointtype mark(1, 0) \
        pointsize 0.5 notitle
if (!plain) {
    unset logscale y; set yrange [0:1.3 * positive_or(most_depth, 1)]; set format y "%g"; set ylabel italic("h")."_m / ".italic("d")
    plot $continuum using 1:3 with lines linecolor "gray40" dashtype 2 notitle, \
        $runs using 1:4:(2 * $5) with yerrorbars linetype 1 pointtype mark(1, 1) pointsize 0.5 notitle
}
unset multiplot
