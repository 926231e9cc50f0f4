# Above: how mu and phi/phi_m change from the first sand, by cause. Below: the coefficients of every
# bed, fitted as in the paper, against the size of the grains at its surface.
width = 22; height = 17; rows = 2; columns = 2
@begin
changes = results."/changes.table.tsv"
sands = words(beds); first = word(beds, 1); widest = word(beds, sands)
surface_colour = "black"

# Series stand a little apart in J, so that their intervals can be told apart.
shifted(places) = column("J") * 1.12 ** places
change(cause, name, cell) = is("cause", cause) && is("name", name) && is("quantity", quantity) ? column(cell) : NaN
series(cause, name, places) = sprintf('changes using (shifted(%d)):(change("%s", "%s", "ratio")):', places, cause, name). \
    sprintf('(change("%s", "%s", "low")):(change("%s", "%s", "high")) with yerrorlines', cause, name, cause, name)
set datafile missing NaN
set logscale x; set format x decades; set xrange [1.5e-4:2]; set xlabel J_label; set yrange [0.2:1.3]
set key bottom left
do for [quantity in "mu phi/phi_m"] {
    set ylabel (quantity eq "mu" ? mu_label : phi_label." / ".typeset("phi_m")).", over that of ".first
    command = 'plot 1 linecolor "gray70" notitle'
    do for [i = 2:sands] {
        command = command.", ".series("mixture", word(beds, i), i - sands). \
            sprintf(' linetype %d pointtype mark(%d, 1) pointsize 0.7 title "%s, rheometer"', i, i, word(beds, i))
    }
    eval command.", ".series("bed", widest, 1). \
        ' linetype sands dashtype 2 pointtype mark(sands, 0) pointsize 0.8 title widest.", bed", '. \
        series("surface", "plain+3x26", 2). \
        ' linecolor surface_colour dashtype 2 pointtype 2 pointsize 0.8 title first.", bed under 3 large grains"'
    unset key
}

unset logscale x; set format x "%g"; set xrange [0.9:3.3]; set yrange [0:*]; set offsets 0, 0, graph 0.05, 0
set xlabel "mean diameter at the surface / ".italic("d")
of_bed(bed, value) = is("bed", bed) ? value : NaN
laid(value) = strcol("bed")[1:5] eq "plain" ? value : NaN
do for [name in "K_n mu_2"] {
    set ylabel typeset(name)
    if (name eq "K_n") { set key top left } else { unset key }
    plot for [i = 1:sands] windows using "surface_diameter":(of_bed(word(beds, i), column(name))) \
            with points linetype i pointtype mark(i, 0) pointsize 0.8 title word(beds, i), \
        windows using "surface_diameter":(laid(column(name))) \
            with points linecolor surface_colour pointtype 2 pointsize 0.8 title first.", plain or under large grains", \
        windows using "surface_diameter":(of_bed("poly-50-graded", column(name))) \
            with points linetype 3 pointtype mark(3, 1) pointsize 0.8 title "poly-50, poured coarse side up", \
        windows using "surface_diameter":(of_bed("poly-100-cut", column(name))) \
            with points linetype 4 pointtype mark(4, 1) pointsize 0.8 title "poly-100, cut as in the rheometer"
}
unset multiplot
