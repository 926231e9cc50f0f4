# K_n of every window of every run, against phi_m and against the size of the grains on top.
# A line follows one run through time, to the full mark of its measuring stage.
width = 21; height = 9; rows = 1; columns = 2
@begin
stats windows using "K_n" nooutput
set ylabel typeset("K_n"); set yrange [0:ceil(STATS_max > 5 ? STATS_max : 5.5)]; set key top left
do for [cause in "phi_m surface_diameter"] {
    by_packing = cause eq "phi_m"
    set xlabel by_packing ? typeset("phi_m") : "mean diameter at the surface / ".italic("d")
    set xtics by_packing ? 0.02 : 0.5
    plot work."/correlation.tsv" using (by_packing ? column("phi_m") : NaN):"K_n" with lines \
            linecolor "gray30" dashtype 2 title by_packing ? "Rettinger et al." : "", \
        for [i = 1:words(beds)] for [run in runs] windows \
            using (is("run", run) && is("bed", word(beds, i)) ? column(cause) : NaN):"K_n" \
            with linespoints linetype i linewidth 0.6 pointtype mark(i, 0) pointsize 0.5 notitle, \
        for [i = 1:words(beds)] windows \
            using (is("bed", word(beds, i)) && is("stage", "measuring") ? column(cause) : NaN):"K_n" \
            with points linetype i pointtype mark(i, 1) pointsize 0.8 title by_packing ? word(beds, i) : ""
}
unset multiplot
