# The laws from inferred stresses (lines) and measured ones (marks), in the first run of the first and
# the last bed; and for every run, the ratio of the coefficients that they give.
width = 27; height = 9; rows = 1; columns = 3
@begin
shown(i) = i == 1 || i == words(beds)
array first_run[words(beds)]
do for [i = 1:words(beds)] {
    do for [k = words(runs):1:-1] { if (is_of(word(runs, k), word(beds, i))) { first_run[i] = word(runs, k) } }
}
J_of(i) = shown(i) && column("above_cut") == 1 && column("noisy") == 0 ? column("J") : NaN

set logscale x; set format x decades; set xlabel J_label; unset mxtics
do for [name in "mu phi"] {
    if (name eq "mu") {
        set xrange [1e-5:1]; set xtics 10; set yrange [0.1:5]; set logscale y; set ytics (0.1, 0.2, 0.5, 1, 2, 5)
        set ylabel mu_label; set key top left
    } else {
        set xrange [1e-4:100]; set xtics 100; unset logscale y; set yrange [0:0.8]; set ytics autofreq
        set ylabel phi_label; unset key
    }
    plot for [i = 1:words(beds)] profile_of(first_run[i]) using (J_of(i)):name with lines linetype i \
            title shown(i) ? first_run[i].", inferred" : "", \
        for [i = 1:words(beds)] results."/runs/".first_run[i].".measured.tsv" using (J_of(i)):name \
            with points linetype i pointtype mark(i, 0) pointsize 0.5 linewidth 0.6 \
            title shown(i) ? first_run[i].", measured" : ""
}

names = "mu_1 mu_2 K_n"
unset logscale x; unset xlabel; set xrange [0.5:3.5]; set yrange [*:*]; set offsets 0, 0, 0.02, 0.02
set xtics (typeset("mu_1") 1, typeset("mu_2") 2, typeset("K_n") 3)
set ylabel "measured / inferred"; set key bottom left
plot 1 linecolor "gray30" dashtype 2 notitle, \
    for [k = 1:3] for [i = 1:words(beds)] for [total = 0:1] results."/stresses.table.tsv" \
        using (k + 0.16 * (i - (words(beds) + 1) / 2.0)): \
        (is("bed", word(beds, i)) && is("stress", total ? "measured" : "contact") ? column(word(names, k)) : NaN) \
        with points linetype i pointtype mark(i, total) pointsize 0.6 linewidth 0.6 \
        title k == 1 && total ? word(beds, i) : "", \
    NaN with points linecolor "gray30" pointtype mark(1, 0) pointsize 0.6 linewidth 0.6 title "open: p of contacts alone"
unset multiplot
