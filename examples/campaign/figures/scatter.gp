# Which cause does K_n follow? For each, a row with the line ln K_n = ln factor + power ln cause of least
# squares, and the standard deviation of ln K_n about it. A run's windows are not independent, so there
# are no errors. A window with an undetermined value is left out for all causes, so that they compare.
counts(dummy) = strstrt(" ".runs." ", " ".strcol("run")." ") > 0 && \
    column("K_n") > 0 && column("phi_m") > 0 && column("surface_diameter") > 0
stats windows using (counts(0) ? 1 : 0) nooutput
n = int(STATS_sum)

set print "-"
print "cause\twindows\tfactor\tpower\tscatter"
do for [cause in "phi_m surface_diameter"] {
    line = "nan\tnan\tnan"
    if (n > 2) {
        stats windows using (counts(0) ? log(column(cause)) : NaN):(log(column("K_n"))) nooutput
        if (STATS_stddev_x > 1e-6) {
            residual = n * (STATS_stddev_y ** 2 - (STATS_slope * STATS_stddev_x) ** 2)
            line = sprintf("%g\t%g\t%g", exp(STATS_intercept), STATS_slope, sqrt(larger(residual, 0) / (n - 2)))
        }
    }
    print sprintf("%s\t%d\t%s", cause, n, line)
}
