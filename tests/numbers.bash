# shellcheck shell=bash
# Small tools for the tests, the validation and the benchmark.

# A bed from the lines "x y z d" on standard input, as it is.
placed_bed() {
    awk 'NR == 1 && $1 ~ /^[-0-9]/ { print "x y z d" } 1' | bedgen -q --from - --no-settle "$@"
}

# value NAME: from a summary on standard input.
value() {
    awk -v name="$1" '$1 == name { print $2; found = 1; exit } END { exit !found }'
}

# column NAME: from a table on standard input.
column() {
    awk -F '\t' -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i; if (!c) exit 1; next }
                              { print $c }'
}

calc() {
    awk "BEGIN { pi = atan2(0, -1); printf \"%.15g\\n\", ($1) }"
}

# Of the numbers on standard input.
mean() {
    awk '{ sum += $1 } END { printf "%.15g\n", sum / NR }'
}

# displacement_error RUN REFERENCE: of two runs with two samples each, the distance between their
# grains' displacements, over the size of the reference's.
displacement_error() {
    paste <(bedcat --table grains "$1" | cut -f 1-5) <(bedcat --table grains "$2" | cut -f 1-5) | awk '
        NR > 1 { for (c = 3; c <= 5; c++) {
                     if ($1 == 0) { start[$2, c] = $c; continue }
                     error += ($c - $(c + 5)) ^ 2
                     size += ($(c + 5) - start[$2, c]) ^ 2 } }
        END { print sqrt(error / size) }'
}

# harmonic PERIOD: of lines "step value" that span whole periods evenly, the parts that go as the sine
# and as the cosine.
harmonic() {
    awk -v period="$1" '{ angle = 2 * atan2(0, -1) * $1 / period; s += $2 * sin(angle); c += $2 * cos(angle) }
                        END { printf "%.12g %.12g\n", 2 * s / NR, 2 * c / NR }'
}

# superficial_speed RUN FROM TO: the flow of fluid per area between two heights, in the last sample.
superficial_speed() {
    bedcat "$1" >summary
    bedcat --table fluid --step last "$1" |
        awk -v from="$2" -v to="$3" -v area="$(calc "$(value lx <summary) * $(value ly <summary)")" '
            NR > 1 && $2 > from && $2 < to { flow += $5 * $4 / area; planes++ } END { printf "%.12g\n", flow / planes }'
}
