# The laws of several beds, and under them each coefficient against the parameter that was varied. A
# coefficient's block has the parameter, the value, its interval, 1 if it is doubtful or 2 if it
# is undetermined, and the bed.
across = plain ? 2 : panels > 4 ? (panels + 1) / 2 : panels > 0 ? panels : 1
lower_rows = (panels + across - 1) / across
width = 27; height = 11.5 + 6 * lower_rows; rows = 1 + lower_rows; columns = 2
@begin
if (!plain) { set size 0.5, 10.0 / height; set origin 0, 1 - 10.7 / height }
quantity = 2; load scripts."/panel.gp"
if (!plain) { set size 0.5, 10.0 / height; set origin 0.5, 1 - 10.7 / height }
quantity = 3; load scripts."/panel.gp"

unset logscale; unset key; set format x "%g"; set xlabel parameter noenhanced
room = x_high > x_low ? 0.1 * (x_high - x_low) : positive_or(0.1 * abs(x_low), 1)
set xrange [x_low - room:x_high + room]; set xtics tic_step(x_high - x_low + 2 * room, 3)
if (words > 0) {
    set xrange [0.5:words + 0.5]; set xtics () noenhanced
    do for [i = 1:words] { set xtics add (word_at[i] i) }
} else { if (x_low > 0 && x_high > 30 * x_low) {
    set logscale x; set xrange [x_low / 1.5:x_high * 1.5]; set xtics autofreq
} }
note = sprintf("Bars are %g %% intervals.", 100 * confidence).(any_doubt ? " Open marks have a caveat." : ""). \
    (any_missing ? " A cross on the axis is undetermined." : "")
if (!plain) { set label 1 note at screen 0.5, 0.35 / height center font ",8" }
symbol(name) = name[1:3] eq "mu_" ? italic("μ")."_{".name[4:]."}" : name eq "phi_m" ? italic("φ")."_m" : \
    name[2:] eq "_mu" ? italic(name[1:1])."_μ" : name[2:2] eq "_" ? italic(name[1:1])."_{".name[3:]."}" : name
do for [k = 1:panels] {
    block = "$study_".k
    unset logscale y; set format y "%g"; set ytics autofreq; set ylabel label(coefficient[k], symbol(coefficient[k]))
    least = most = bottom = top = NaN
    stats [*:*][*:*] block using (least = smaller(least, $2), most = larger(most, $2), \
        bottom = smaller(bottom, $2 == $2 ? $3 : NaN), top = larger(top, $2 == $2 ? $4 : NaN), 0) nooutput
    # An interval from two seeds can be so long that it would flatten all else.
    if (is_scale[k] && least > 0 && top > 6 * bottom) {
        bottom = 10 ** floor(log10(larger(bottom, least / 100))); top = 10 ** ceil(log10(smaller(top, 100 * most)))
        set logscale y; set format y decades
    } else {
        reach = larger(abs(most), abs(least))
        bottom = larger(bottom, least - reach); top = smaller(top, most + reach)
        room = positive_or(0.1 * (top - bottom), positive_or(0.05 * reach, 1))
        bottom = bottom - room; top = top + room; set ytics tic_step(top - bottom, 4)
    }
    set yrange [bottom:top]
    if (!plain) {
        set lmargin 11; set size 1.0 / across, 6.0 / height
        set origin ((k - 1) % across) * 1.0 / across, (0.7 + 6 * (lower_rows - 1 - (k - 1) / across)) / height
    }
    plot block using 1:2:(larger($3, bottom)):(smaller($4, top)):6 with yerrorbars linecolor variable pointsize 0, \
        block using 1:($5 == 0 ? $2 : NaN):6 with points linecolor variable pointtype mark(1, 1) pointsize 0.6, \
        block using 1:($5 == 1 ? $2 : NaN):6 with points linecolor variable pointtype plain ? 24 : mark(1, 0) pointsize 0.6, \
        block using 1:($5 == 2 && !plain ? bottom : NaN):6 with points linecolor variable pointtype 2 pointsize 0.8
    unset label 1
}
unset multiplot
