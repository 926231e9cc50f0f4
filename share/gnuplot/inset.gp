# The low end of mu(J) again, on a linear axis, as in the paper. It lies in the lower right corner of
# the panel that has just been drawn, which is `share` of the figure wide.
if (plain || J_low > 1e-5 || J_end < 0.1 || mu_low > 0.15) { exit }
set origin 0, 0; set size 1, 1
set lmargin at screen 0.69 * share; set rmargin at screen 0.925 * share
set bmargin at screen 0.205; set tmargin at screen 0.42
unset logscale y; set yrange [0:0.6]; set ytics 0.2 font ",7" offset 0.6, 0; unset ylabel
set xrange [J_low:1e-2]; set xtics 1e-8, 1000 font ",7" offset 0, 0.4; unset xlabel
unset key; legend = 0; mark_size = 0.2
eval draw
