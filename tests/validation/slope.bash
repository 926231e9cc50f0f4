# shellcheck shell=bash
# A thick layer flows down a slope under a free top, as in Cassar, Nicolas and Pouliquen, Phys. Fluids
# 17 (2005). The balance of momentum makes mu the slope's tangent at every depth.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

# flow NAME DEGREES STATIC_FRICTION OPTIONS...
flow() {
    sloping_layer "$2" 90 "${@:3}" --lx 32 --ly 26 --height 8d
    local tangent
    tangent=$(calc "sin($2 * pi / 180) / cos($2 * pi / 180)")
    within "$1: mu in the worst plane" "$(in_layer mu | farthest_from "$tangent")" "$tangent" 3
    within "$1: measured/inferred tau" "$(calc "$(in_layer tau_total | sum) / $(in_layer tau_inferred | sum)")" 1 3
    within "$1: measured/inferred p" "$(calc "$(in_layer p_total | sum) / $(in_layer p | sum)")" 1 3
    # A layer at rest would balance its weight too.
    bounded "$1: mean J" "$(in_layer J | mean)" '>' 1e-3
}

flow "30 degrees" 30 0.15 --mean 8 --variance 0.64
flow "40 degrees, mixed" 40 0.4 --mixture 7:1:2.65,9:1:1.5
