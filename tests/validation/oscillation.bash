# shellcheck shell=bash
# A free sphere in an oscillating stream, at two ratios of its radius a to the Stokes layer. The
# error is the distance between the complex amplitudes, so it holds size and phase.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

for d in 10 20; do
    read -r size degrees exact_size exact_degrees miss < <(oscillating_sphere $d 5 $((40 + 3 * d)) $((50 + 3 * d)))
    reported "sphere/stream, a/delta = $((d / 10))" "$size" "$exact_size"
    reported "its phase in degrees" "$degrees" "$exact_degrees"
    bounded "error of both together" "$miss" '<' 0.03
done
