# Beds and the rheometer in one table: mu and phi/phi_m at each J, and K_n, with 95 % intervals. A bed's
# value is the geometric mean of its seeds, with Student's interval. Each input follows its `kind=`.
BEGIN {
    FS = OFS = "\t"
    split("12.71 4.303 3.182 2.776 2.571 2.447 2.365 2.306 2.262", student, " ")
    print "source", "name", "quantity", "J", "value", "low", "high"
}
FNR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
function cell(name) { return $column[name] }
function is_number(text) { return text ~ /^[0-9]/ }

function add_seed(quantity, J, value,    key) {
    key = cell("bed") OFS quantity OFS J
    if (!is_number(value))
        return
    if (!seeds[key]++)
        keys[++key_count] = key
    sum[key] += log(value); squares[key] += log(value) ^ 2
}

kind == "depths" {
    add_seed("mu", cell("J") + 0, cell("mu"))
    add_seed("phi/phi_m", cell("J") + 0, cell("phi") / cell("phi_at_rest"))
    if (!seen[cell("run")]++) {
        add_seed("K_n", "nan", cell("K_n"))
        add_seed("beyond", "nan", cell("beyond"))
    }
}

kind == "coefficients" && cell("coefficient") == "K_n" {
    print "rheometer", cell("bed"), "K_n", "nan", cell("value"), cell("low"), cell("high")
}

kind == "coefficients" && cell("coefficient") == "phi_m" {
    phi_m[cell("bed")] = cell("value")
    phi_m_reach[cell("bed")] = log(cell("high") / cell("low")) / 2
}

# The errors of phi and phi_m go together, so taking them as independent errs on the safe side.
kind == "curve" && is_number(cell("mu")) {
    print "rheometer", cell("bed"), "mu", cell("J") + 0, cell("mu"), cell("mu_low"), cell("mu_high")
    ratio = cell("phi") / phi_m[cell("bed")]
    reach = sqrt((log(cell("phi_high") / cell("phi_low")) / 2) ^ 2 + phi_m_reach[cell("bed")] ^ 2)
    print "rheometer", cell("bed"), "phi/phi_m", cell("J") + 0, ratio, ratio / exp(reach), ratio * exp(reach)
}

END {
    for (k = 1; k <= key_count; k++) {
        n = seeds[keys[k]]; mean = sum[keys[k]] / n
        if (n == 1) {
            print "bed", keys[k], exp(mean), "nan", "nan"
            continue
        }
        variance = (squares[keys[k]] - n * mean ^ 2) / (n - 1)
        reach = student[n > 10 ? 9 : n - 1] * sqrt(variance > 0 ? variance / n : 0)
        print "bed", keys[k], exp(mean), exp(mean - reach), exp(mean + reach)
    }
}
