# shellcheck shell=bash
# A sphere sinks to the floor at Re < 0.1. The time that it takes from one gap to the next gives the
# mean drag over Stokes's, to compare with Brenner's (Chem. Eng. Sci. 16, 242, 1961).
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

BRENNER='
function sinh(x) { return (exp(x) - exp(-x)) / 2 }
function brenner(gap,    a, n, term, sum) {
    a = log(1 + gap + sqrt(gap * (2 + gap)))
    for (n = 1; n * a < 20; n++) {
        term = 2 * sinh((2 * n + 1) * a) + (2 * n + 1) * sinh(2 * a)
        term /= 4 * sinh((n + 0.5) * a) ^ 2 - ((2 * n + 1) * sinh(a)) ^ 2
        sum += n * (n + 1) / ((2 * n - 1) * (2 * n + 3)) * (term - 1)
    }
    return 4 / 3 * sinh(a) * sum
}
function mean_brenner(low, high,    k, sum) {
    for (k = 0.5; k < 40; k++) sum += brenner(low + (high - low) * k / 40)
    return sum / 40
}'

VISCOSITY=0.4 INTERVALS=8
for d in 10 20; do
    stokes_speed=$(calc "0.08 / $d")
    one_sphere $d $((d * 3 / 2)) $((5 * d)) --lz $((5 * d)) --wall-speed 0 --viscosity $VISCOSITY \
        --gravity "$(calc "36 * $VISCOSITY * $stokes_speed / $d ^ 2")" --steps $((70 * d * d)) --sample-every 20
    fall | awk -v r=$((d / 2)) -v speed="$stokes_speed" -v intervals=$INTERVALS "$BRENNER"'
        BEGIN { ratio = (0.001 + 0.00007 * r) ^ (1 / intervals); mark = 1 }
        $2 / r < mark && passed <= intervals {
            time = $1 - ($1 - step) * (mark * r - $2) / (gap - $2)
            if (passed++)
                print mark, mark / ratio, speed * (time - before) / (r * (mark / ratio - mark)),
                    mean_brenner(mark, mark / ratio)
            before = time; mark *= ratio
        }
        { step = $1; gap = $2 }
        END { exit passed <= intervals }' >$d.txt
    while read -r low high drag exact; do
        within "$(printf 'drag, d = %d, gap/r from %.2g to %.2g' $d "$high" "$low")" "$drag" "$exact" 5
    done <$d.txt
done
