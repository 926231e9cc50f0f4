width = 13; height = 8; rows = 1; columns = 1
@begin
cases = "1.5 4.1 11.6 31.9"
set xlabel "time (s)"
set ylabel "settling speed (m/s)"
set xrange [0:4.3]
set yrange [0:0.14]
plot for [i = 1:4] word(cases, i).".txt" using 1:3 with lines linetype i title "Re = ".word(cases, i), \
    for [i = 1:4] word(cases, i).".peak" using (0):1:(3.2 / i ** 0.8):(0) with vectors nohead linetype i dashtype 2 notitle, \
    keyentry with lines linecolor "black" dashtype 2 title "peak of ten Cate et al."
unset multiplot
