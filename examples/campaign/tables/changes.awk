# From the table of values.awk, the ratio of each value to that of its reference, by cause:
#
#     bed       a night's bed over the first
#     mixture   a sand over the first, in the rheometer
#     surface   a bed under large grains, NAME+..., over the bed NAME
#
# The intervals add in quadrature, as logarithms. `share` is the logarithm of the ratio over that of the
# widest night's bed, with Fieller's interval. It is nan unless that bed's change is resolved.
BEGIN {
    FS = OFS = "\t"
    count = split(sands, sand, " ")
    print "cause", "name", "quantity", "J", "ratio", "low", "high", "share", "share_low", "share_high"
}

NR > 1 && $3 != "beyond" && $5 ~ /^[0-9]/ {
    rows[++row_count] = $0
    logarithm[$1, $2, $3, $4] = log($5)
    reach[$1, $2, $3, $4] = $6 ~ /^[0-9]/ ? log($7 / $6) / 2 : -1
}

# Sets `change` and `margin`, which is -1 if unknown.
function compare(source, name, reference,    this, that) {
    this = source SUBSEP name SUBSEP $3 SUBSEP $4; that = source SUBSEP reference SUBSEP $3 SUBSEP $4
    if (name == reference || !(this in logarithm) || !(that in logarithm))
        return 0
    change = logarithm[this] - logarithm[that]
    margin = reach[this] < 0 || reach[that] < 0 ? -1 : sqrt(reach[this] ^ 2 + reach[that] ^ 2)
    return 1
}

# All r for which |part − r whole| is within its own margin.
function share_of(part, part_margin,    square, root) {
    if (!compare("bed", sand[count], sand[1]) || margin < 0 || margin ^ 2 >= change ^ 2)
        return "nan" OFS "nan" OFS "nan"
    if (part_margin < 0)
        return part / change OFS "nan" OFS "nan"
    square = change ^ 2 - margin ^ 2
    root = sqrt((part * change) ^ 2 - square * (part ^ 2 - part_margin ^ 2))
    return part / change OFS (part * change - root) / square OFS (part * change + root) / square
}

END {
    for (k = 1; k <= row_count; k++) {
        $0 = rows[k]
        cause = $1 == "rheometer" ? "mixture" : index($2, "+") ? "surface" : "bed"
        if (!compare($1, $2, cause == "surface" ? substr($2, 1, index($2, "+") - 1) : sand[1]))
            continue
        interval = margin < 0 ? "nan" OFS "nan" : exp(change - margin) OFS exp(change + margin)
        ratio = exp(change)
        print cause, $2, $3, $4, ratio, interval, cause == "bed" ? "nan\tnan\tnan" : share_of(change, margin)
    }
}
