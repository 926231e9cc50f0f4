# Each coefficient against phi_m, with its interval, its trend, and the paper's correlation.
width = 21; height = 13; rows = plain ? 3 : 2; columns = plain ? 2 : 3
@begin
array words = ["mu_1", "mu_2", "K_n", "J_f", "mu_0", "J_c"]
array typeset = [italic("μ")."_1", italic("μ")."_2", italic("K")."_n", italic("J")."_f", \
    italic("μ")."_0", italic("J")."_c"]
stats $coefficients using 1 nooutput
low = STATS_min; high = STATS_max
set xrange [(paper_low < low ? paper_low : low) - 0.01:(paper_high > high ? paper_high : high) + 0.01]
set xlabel label("phi_m", italic("φ")."_m")
set xtics plain || high - low > 0.08 ? 0.04 : 0.02
set key bottom left
set samples 400
do for [k = 1:6] {
    set ylabel label(words[k], typeset[k])
    top = 0
    stats [*:*][*:*] $coefficients using ($5 == k && $4 == $4 ? $4 : 0) nooutput
    top = STATS_max
    do for [end = 0:1] {
        paper = paper_0[k] + paper_1[k] * (end ? paper_high : paper_low)
        if (paper > top) { top = paper }
    }
    set yrange [0:top > 0 ? 1.15 * top : 1]
    plot $coefficients using 1:($5 == k ? $2 : NaN):3:4 with yerrorbars linetype 1 \
            pointtype mark(1, 1) pointsize 0.6 title k == 1 ? "beds" : "", \
        (x >= low && x <= high ? own_0[k] + own_1[k] * x : NaN) linetype 1 \
            title k == 1 && own_0[k] == own_0[k] ? "their trend" : "", \
        (x >= paper_low && x <= paper_high ? paper_0[k] + paper_1[k] * x : NaN) \
            linecolor "gray30" dashtype 2 title k == 1 ? "Rettinger et al." : ""
}
unset multiplot
