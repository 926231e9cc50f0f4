# shellcheck shell=bash
# In creeping flow a sphere's speed goes as its submerged weight, and it falls along that weight.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

unit=$(settling_speed 12 2)
for density in 0.75 1.05 2.65 7.8; do
    within "speed over that at 2, density ratio $density" "$(calc "$(settling_speed 12 $density) / $unit")" "$(calc "$density - 1")" 0.5
done
for degrees in 10 30 60 -45; do
    within "angle of the fall, slope $degrees" "$(settling_angle 12 $degrees)" $degrees 0.5
done
