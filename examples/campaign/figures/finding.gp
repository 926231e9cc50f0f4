# Three coefficients against phi_m: the pooled beds with their intervals, their seeds, and the paper's.
width = 27; height = 9; rows = 1; columns = 3
@begin
pooled = results."/coefficients.table.tsv"
array phi_m[words(beds)]
do for [i = 1:words(beds)] {
    stats pooled using (is("bed", word(beds, i)) && is("coefficient", "phi_m") ? column("value") : NaN) nooutput
    phi_m[i] = STATS_mean
}
# The interval of a single run says nothing of the scatter between seeds, so it is not drawn.
pooled_of(i, cell) = is("bed", word(beds, i)) && is("coefficient", name) ? \
    column(strstrt(strcol("caveat"), "one-packing") ? "value" : cell) : NaN

set xlabel typeset("phi_m"); set xtics 0.02; set offsets 0.005, 0.005, 0, 0
do for [name in "K_n mu_2 mu_1"] {
    # An interval from two seeds can be so long that it would flatten all else.
    set yrange [*:*]
    stats work."/paper.tsv" using name nooutput prefix "PAPER"
    set yrange [0:*<2.5 * PAPER_max]; set ylabel typeset(name)
    if (name eq "K_n") { set key top left } else { unset key }
    plot work."/paper.tsv" using "phi_m":name with linespoints linecolor "gray30" dashtype 2 pointtype 2 \
            pointsize 0.8 title "Rettinger et al.", \
        for [i = 1:words(beds)] windows \
            using "phi_m":(is("bed", word(beds, i)) && is("stage", "measuring") ? column(name) : NaN) \
            with points linetype i pointtype mark(i, 0) pointsize 0.6 linewidth 0.6 notitle, \
        for [i = 1:words(beds)] pooled \
            using (phi_m[i]):(pooled_of(i, "value")):(pooled_of(i, "low")):(pooled_of(i, "high")) \
            with yerrorbars linetype i pointtype mark(i, 1) pointsize 0.9 title word(beds, i), \
        NaN with points linecolor "gray30" pointtype mark(1, 0) pointsize 0.6 linewidth 0.6 title "open: one seed"
}
unset multiplot
