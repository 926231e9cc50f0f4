# shellcheck shell=bash
# The drag in simple cubic arrays of fixed spheres, of 20 to 21 cells, against Zick and Homsy,
# J. Fluid Mech. 115 (1982).
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

while read -r phi spacing steps K; do
    within "drag in a cubic array, phi = $phi" "$(cubic_array_drag "$spacing" "$phi" "$steps")" "$K" 2
done <<END
0.027 54 6000 2.008
0.064 41 2500 2.810
0.125 33 1200 4.292
0.216 27 700 7.442
0.343 24 500 15.4
0.45 22 500 28.1
END
