# shellcheck shell=bash
# Small tools for the tests, the validation and the benchmark.
#
# awk takes "nan" for 0 or for equal to everything, and nothing for 0. So these tools refuse what is
# no finite number, and all others' numbers should pass through them before awk compares or adds any.

NUMBER='[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?'
OPERAND="(-?(sqrt|exp|log|sin|cos|int)?[(])*($NUMBER|-?pi)[)]*"
FORMULA="^$OPERAND( ?[-+*/^] ?$OPERAND)*\$"

# lost MESSAGE: ends the whole test or script. A status would not do, for $(...) and pipes drop it.
trap 'exit 1' USR2
lost() {
    echo "$1" >&2
    kill -USR2 $$
    return 1
}

# A bed from the lines "x y z d" on standard input, as it is.
placed_bed() {
    awk 'NR == 1 && $1 ~ /^[-0-9]/ { print "x y z d" } 1' | bedgen -q --from - --no-settle "$@"
}

# Passes on standard input, which must be lines of numbers, and at least one.
numbers() {
    awk -v number="^$NUMBER\$" '
        { for (i = 1; i <= NF || i == 1; i++) if ($i !~ number) { print "line " NR ": " $0 >"/dev/stderr"; wrong = 1; exit } print }
        END { exit wrong || NR == 0 }' || lost "${1:-a number} is missing or no number"
}

# word NAME: from a summary on standard input.
word() {
    awk -v name="$1" '$1 == name && NF > 1 && !found++ { print $2 } END { exit !found }' || lost "there is no $1"
}

# value NAME: the same, of a number.
value() {
    word "$1" | numbers "$1"
}

# cells NAME...: these columns of a table on standard input, without their header.
cells() {
    awk -F '\t' -v names="$*" '
        NR == 1 { count = split(names, name, " "); for (i = 1; i <= NF; i++) place[$i] = i
                  for (k = 1; k <= count; k++) if (!(name[k] in place)) exit
                  next }
        { for (k = 1; k <= count; k++) printf "%s%s", $(place[name[k]]), k < count ? "\t" : "\n" }
        END { exit NR < 2 }' || lost "the table has no rows of $*"
}

# column NAME...: the same, of numbers.
column() {
    cells "$@" | numbers "$*"
}

# evaluate RESULT FORMULA...: RESULT is awk's, in the formulas' values x[1], x[2] and so on.
evaluate() {
    local formula values='' count=0
    for formula in "${@:2}"; do
        [[ $formula =~ $FORMULA ]] || lost "'$formula' is no formula of numbers" || return
        values+="x[$((++count))] = $formula; "
    done
    awk "BEGIN { pi = atan2(0, -1); $values
                 for (i in x) if (sprintf(\"%g\", x[i]) !~ /^-?[0-9]/) exit 1
                 printf \"%.15g\\n\", ($1) }" || lost "no finite value: ${*:2}"
}

calc() {
    evaluate 'x[1]' "$1"
}

# is FORMULA RELATION FORMULA: for a condition.
is() {
    [[ $2 =~ ^([\<\>]=?|[=!]=)$ ]] || lost "'$2' is no relation" || return
    [ "$(evaluate "x[1] $2 x[2]" "$1" "$3")" = 1 ]
}

# holds FORMULA RELATION FORMULA: for an assertion.
holds() {
    is "$@" && return
    echo "it is not true that $*" >&2
    return 1
}

# near VALUE EXPECTED TOLERANCE: each is a formula.
near() {
    [ "$(evaluate '(x[1] - x[2]) ^ 2 <= x[3] ^ 2' "$1" "$2" "$3")" = 1 ] && return
    echo "$1 is not within $3 of $2" >&2
    return 1
}

# These three take numbers on standard input.
sum() {
    numbers | awk '{ sum += $1 } END { printf "%.15g\n", sum }'
}

mean() {
    numbers | awk '{ sum += $1 } END { printf "%.15g\n", sum / NR }'
}

largest() {
    numbers | sort -g | tail -n 1
}

# displacement_error RUN REFERENCE: of two runs with two samples each, the distance between their
# grains' displacements, over the size of the reference's.
displacement_error() {
    paste <(bedcat --table grains "$1" | column step id x y z) <(bedcat --table grains "$2" | column step id x y z) | awk '
        { for (c = 3; c <= 5; c++) {
              if ($1 == 0) { start[$2, c] = $c; continue }
              error += ($c - $(c + 5)) ^ 2
              size += ($(c + 5) - start[$2, c]) ^ 2 } }
        END { print sqrt(error / size) }'
}

# harmonic PERIOD: of lines "step value" that span whole periods evenly, the parts that go as the sine
# and as the cosine.
harmonic() {
    numbers | awk -v period="$1" '{ angle = 2 * atan2(0, -1) * $1 / period; s += $2 * sin(angle); c += $2 * cos(angle) }
                                  END { printf "%.12g %.12g\n", 2 * s / NR, 2 * c / NR }'
}

# superficial_speed RUN FROM TO: the flow of fluid per area between two heights, in the last sample.
superficial_speed() {
    bedcat "$1" >summary
    bedcat --table fluid --step last "$1" | column z cells ux_two_steps |
        awk -v from="$2" -v to="$3" -v area="$(calc "$(value lx <summary) * $(value ly <summary)")" '
            $1 > from && $1 < to { printf "%.15g\n", $2 * $3 / area }' | mean
}

# ladd_viscosity: of each phi on standard input, the relative viscosity of hard spheres at random
# (Ladd 1990).
ladd_viscosity() {
    numbers | awk '{ x = $1 * (1 + $1 + $1 ^ 2 - 2.3 * $1 ^ 3); print (1 + 1.5 * x) / (1 - x) }'
}
