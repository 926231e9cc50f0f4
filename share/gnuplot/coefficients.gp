# Each coefficient against phi_m, with its interval, its trend, and the paper's correlation.
# A picture leaves a fourth column free for the legend.
width = 28; height = 13; rows = plain ? 3 : 2; columns = plain ? 2 : 4
@begin
array words[6] = ["mu_1", "mu_2", "K_n", "J_f", "mu_0", "J_c"]
array typeset[6] = [italic("μ")."_1", italic("μ")."_2", italic("K")."_n", italic("J")."_f", \
    italic("μ")."_0", italic("J")."_c"]
low = phi_m_low; high = phi_m_high
set xrange [positive_or(smaller(paper_low, low), 0.55) - 0.01:positive_or(larger(paper_high, high), 0.7) + 0.01]
set xlabel label("phi_m", italic("φ")."_m")
set xtics plain || high - low > 0.08 ? 0.04 : 0.02
set samples 400
lines_named = plain ? 2 : 1
do for [k = 1:6] {
    set ylabel label(words[k], typeset[k])
    unset logscale y
    stats [*:*][*:*] $coefficients using ($5 == k && $4 == $4 ? $4 : 0):($5 == k && $3 > 0 ? $3 : 1) nooutput
    top = STATS_max_x; bottom = STATS_min_y
    # An interval from two seeds can be so long that it would flatten all else.
    to_a_factor = k == 4 || k == 6; reach = to_a_factor ? 100.0 : 3.0
    stats [*:*][*:*] $coefficients using ($5 == k && $2 == $2 ? $2 : 0):($5 == k && $2 > 0 ? $2 : 1) nooutput
    if (top > reach * STATS_max_x) { top = reach * STATS_max_x }
    if (bottom < STATS_min_y / reach) { bottom = STATS_min_y / reach }
    do for [end = 0:1] {
        paper = paper_0[k] + paper_1[k] * (end ? paper_high : paper_low)
        if (paper > top) { top = paper }
        if (paper < bottom) { bottom = paper }
    }
    set yrange [0:top > 0 ? 1.15 * top : 1]; set format y "%g"
    if (to_a_factor && top > 0) {
        set yrange [10 ** floor(log10(bottom)):10 ** floor(log10(top) + 1)]
        set logscale y; set format y decades
    }
    if (plain) { set key bottom left } else { set key at screen 0.76, 0.93 top left }
    if (k == 4 && !plain) { set multiplot next }
    plot for [i = 1:beds] "$coefficients_".i using 1:($5 == k ? $2 : NaN):3:4 with yerrorbars \
            linetype i pointtype mark(i, 1) pointsize 0.6 title k == 1 ? bed_title(i) : "", \
        NaN with points pointsize 0 title k == 1 ? other_beds : "", \
        (x >= low && x <= high ? own_0[k] + own_1[k] * x : NaN) linecolor "black" \
            title k == lines_named && own_0[k] == own_0[k] ? "trend of these beds" : "", \
        (x >= paper_low && x <= paper_high ? paper_0[k] + paper_1[k] * x : NaN) \
            linecolor "gray30" dashtype 2 title k == lines_named ? "Rettinger et al." : ""
}
unset multiplot
