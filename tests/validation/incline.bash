# shellcheck shell=bash
# A dry sphere, with a sliding friction of 0.15, rolls down an incline at 5/7 g sin(theta) up to
# tan(theta) = 3.5 times the static friction. Above that it slides, at g (sin(theta) - 0.15 cos(theta)).
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

descend=$(dirname "$(command -v couette)")/../unit/grains
for static in 0.15 0.4 0.8; do
    rolls=0.1 slips=5
    for _ in {1..14}; do
        tangent=$(calc "($rolls + $slips) / 2")
        if is "$("$descend" $static "$tangent" | cut -d ' ' -f 2)" '>' 0.9999; then rolls=$tangent; else slips=$tangent; fi
    done
    within "tan(theta) at the first slip, static $static" "$tangent" "$(calc "3.5 * $static")" 1
    t=$(calc "3 * $static")
    within "a/g, rolling, static $static" "$("$descend" $static "$t" | cut -d ' ' -f 1)" "$(calc "5 / 7 * $t / sqrt(1 + $t ^ 2)")" 0.1
    t=$(calc "4 * $static")
    within "a/g, sliding, static $static" "$("$descend" $static "$t" | cut -d ' ' -f 1)" "$(calc "($t - 0.15) / sqrt(1 + $t ^ 2)")" 0.1
done
