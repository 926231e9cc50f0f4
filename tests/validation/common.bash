# shellcheck shell=bash
# What the cases share. Each prints its rows of the table, and leaves data for its figure.
# shellcheck source=tests/numbers.bash
source "$(dirname "${BASH_SOURCE[0]}")/../numbers.bash"
# shellcheck source=tests/driven.bash
source "$(dirname "${BASH_SOURCE[0]}")/../driven.bash"
# shellcheck source=tests/sands.bash
source "$(dirname "${BASH_SOURCE[0]}")/../sands.bash"

# row QUANTITY RESULT REFERENCE ERROR LIMIT CONDITION...
row() {
    local verdict=ok
    "${@:6}" || verdict=FAILED
    printf '%s\t%s\t%.4g\t%s\t%s\t%s\t%s\n' "$(basename "$0" .bash)" "${@:1:5}" $verdict
}

# within QUANTITY RESULT REFERENCE PER_CENT
within() {
    local error
    error=$(calc "100 * ($2 / $3 - 1)")
    row "$1" "$2" "$(printf %.4g "$3")" "$(printf '%+.2f %%' "$error")" "$4 %" is "($error) ^ 2" '<=' "($4) ^ 2"
}

# bounded QUANTITY RESULT RELATION BOUND
bounded() {
    row "$1" "$2" "$3 $4" - - is "$2" "$3" "$4"
}

# one_sphere DIAMETER HEIGHT SIDE OPTIONS...: runs it in fluid at rest or in plain shear, into run.h5.
one_sphere() {
    echo "$(calc "$3 / 2 + 0.13") $(calc "$3 / 2 + 0.31") $2 $1" | placed_bed --lx "$3" --ly "$3" |
        couette -q --bed-height 0 --fix-below 0 "${@:4}" -o run.h5
}

# Its step, the gap under it, and its vertical speed.
fall() {
    bedcat --table grains run.h5 | column step z d uz | awk '{ printf "%d %.12g %.12g\n", $1, $2 - $3 / 2, $4 }'
}

# reported QUANTITY RESULT REFERENCE: a comparison that has no limit.
reported() {
    printf '%s\t%s\t%.4g\t%.4g\t%+.2f %%\t-\t-\n' "$(basename "$0" .bash)" "$@" "$(calc "100 * ($2 / $3 - 1)")"
}
