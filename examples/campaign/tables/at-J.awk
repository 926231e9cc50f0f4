# A bed's mu and phi at each J of the list `at`, from its table profile and with no law. A straight
# line in ln J goes through the depths nearby, whose Gaussian weights smooth the layers of grains.
# `beyond` is the share of the flux, the integral of shear rate times pressure, from above the last J.
BEGIN { FS = OFS = "\t"; WIDTH = 0.5; count = split(at, J, " ") }
NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
function cell(name) { return $column[name] }

cell("above_cut") == 1 && cell("J") ~ /^[0-9]/ && cell("J") > 0 && cell("mu") ~ /^[0-9]/ && cell("mu") > 0 {
    phi_m = cell("phi_m")
    carried = cell("shear_rate") * cell("p")
    flux += carried
    beyond += cell("J") > J[count] + 0 ? carried : 0
    for (k = 1; k <= count; k++) {
        x = log(cell("J") / J[k])
        weight = x * x < (4 * WIDTH) ^ 2 ? exp(-(x / WIDTH) ^ 2 / 2) : 0
        sum[k] += weight; sum_x[k] += weight * x; sum_xx[k] += weight * x * x
        add("mu", k, weight, x, log(cell("mu")))
        add("phi", k, weight, x, cell("phi"))
    }
}

function add(name, k, weight, x, y) { sum_y[name, k] += weight * y; sum_xy[name, k] += weight * x * y }
function spread(k) { return sum[k] * sum_xx[k] - sum_x[k] ^ 2 }
function line_at(name, k) { return (sum_xx[k] * sum_y[name, k] - sum_x[k] * sum_xy[name, k]) / spread(k) }

END {
    print "J", "mu", "phi", "phi_at_rest", "beyond"
    for (k = 1; k <= count; k++)
        if (spread(k) > 1e-3)
            print J[k], exp(line_at("mu", k)), line_at("phi", k), phi_m, beyond / flux
}
