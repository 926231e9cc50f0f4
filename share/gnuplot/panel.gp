# One panel of a fit: mu(J) if `quantity` is 2, phi(J) if it is 3. The blocks' columns are J, mu,
# phi/phi_m, 1 if the shear rate cannot be told from noise (an open mark), and whose row it is.
of(i, noisy) = $5 == i && $4 == noisy ? column(quantity) : NaN
law_has(i) = word($laws[i * |$laws| / laws], quantity) ne "nan"
measured_has = |$measured| > 0 ? word($measured[1], quantity) ne "nan" : 0
set logscale x; set xrange [J_low:J_high]; set xlabel J_label
set format x decades; set xtics J_high / J_low > 1e7 ? 100 : 10; unset mxtics
if (quantity == 2) {
    set logscale y; set autoscale y; set ylabel mu_label; set key top left
} else {
    unset logscale y; set yrange [0:1.1]; set key bottom left
    set ylabel label("phi/phi_m", italic("φ")." / ".italic("φ")."_m")
}
plot for [i = 1:laws] $laws using 1:(of(i, 0)) with lines linecolor "gray30" \
        dashtype 2 + (i - 1) % 4 title law_has(i) ? law_name[i] : "", \
    $measured using 1:(of(1, 0)) with points linecolor "black" pointtype plain ? 24 : 2 \
        pointsize 0.5 title measured_has ? measured_name : "", \
    for [i = 1:beds] $fits using 1:(of(i, 0)) with lines linetype i linewidth 1.3 \
        title |$points| == 0 ? bed_name[i] : beds == 1 ? "fit" : "", \
    for [i = 1:beds] $points using 1:(of(i, 1)) with points linetype i \
        pointtype mark(i, 0) pointsize 0.45 notitle, \
    for [i = 1:beds] $points using 1:(of(i, 0)) with points linetype i \
        pointtype mark(i, 1) pointsize 0.45 title |$points| > 0 ? bed_name[i] : ""
