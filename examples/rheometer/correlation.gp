# One law for all SANDS, which share/laws/rheometer-correlation.ini holds. A coefficient is a value plus
# a width times s², where s is the standard deviation of ln d. It is fitted to the points themselves.
# They show no step from mu_1 to mu_2, so the law has none.
from_make(name) = system('printf %s "$'.name.'"')
points = from_make("POINTS"); sands = from_make("SANDS")
set datafile separator tab
set fit quiet nologfile limit 1e-12 maxiter 2000
set print "-"

at(value, width, s) = value + width * s * s
phi(J, s) = at(phi_m, phi_m_width, s) / (1 + sqrt(at(K_n, K_n_width, s) * J))
mu(J, s) = at(mu_1, mu_1_width, s) + at(a_mu, a_mu_width, s) * sqrt(J) + b_mu * J
phi_m = 0.6; K_n = 1; mu_1 = 0.3; a_mu = 3; b_mu = 1
phi_m_width = K_n_width = mu_1_width = a_mu_width = 0.1

# As in rheofit, a distrusted point counts only if it has merely missed its J.
J_MISSED = 64
trusted(value) = (int(column("distrust")) & ~J_MISSED) == 0 ? value : NaN
fitted(name) = strcol("name") ne left_out ? trusted(log(column(name))) : NaN
tested(value) = strcol("name") eq left_out ? trusted(value) : NaN
fit_both = 'fit log(phi(x, y)) points using "J":"s":(fitted("phi")) via phi_m, phi_m_width, K_n, K_n_width; '. \
    'fit log(mu(x, y)) points using "J":"s":(fitted("mu")) via mu_1, mu_1_width, a_mu, a_mu_width, b_mu'

# The law's error is what it makes on a sand that it has not seen: each is left out in turn.
array squares[2] = [0, 0]; array worst[2] = [0, 0]; count = 0
miss(k) = k == 1 ? mu(column("J"), column("s")) / column("mu") - 1 : phi(column("J"), column("s")) / column("phi") - 1
do for [left_out in sands] {
    eval fit_both
    do for [k = 1:2] {
        stats points using (tested(abs(miss(k)))) nooutput
        squares[k] = squares[k] + STATS_sumsq
        worst[k] = STATS_max > worst[k] ? STATS_max : worst[k]
    }
    count = count + STATS_records
}
mu_rms = sqrt(squares[1] / count); mu_worst = worst[1]; phi_rms = sqrt(squares[2] / count); phi_worst = worst[2]

left_out = ""
eval fit_both
stats points using (trusted(column("s"))) nooutput
s_max = STATS_max
print "key\tvalue"
do for [key in "phi_m phi_m_width K_n K_n_width mu_1 mu_1_width a_mu a_mu_width b_mu s_max count mu_rms mu_worst phi_rms phi_worst"] {
    print sprintf("%s\t%.4g", key, value(key))
}
