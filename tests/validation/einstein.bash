# shellcheck shell=bash
# A free sphere midway between the walls, in a cube of 4 d: a layer with phi = 0.0082. It should spin
# at half the shear rate, and raise the stress by 2.5 phi. The same flow at three resolutions.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

VISCOSITY=0.5
: >results.txt
for d in 10 20 40; do
    side=$((4 * d)) steps=$((10 * d * d)) speed=$(calc "0.2 / $d")
    one_sphere $d $((side / 2)) $side --lz $side --wall-speed "$speed" --viscosity $VISCOSITY --gravity 0 \
        --steps $steps --sample-every $((steps / 200))
    spin=$(bedcat --table grains run.h5 | column wy | tail -n 80 | mean)
    # The momentum that the sphere takes from the fluid at the start cancels between the two walls.
    lid=$(bedcat --table samples run.h5 | column lid_fx | tail -n 80 | mean)
    floor=$(bedcat --table samples run.h5 | column floor_fx | tail -n 80 | mean)
    spin=$(calc "$spin / ($speed / $side)")
    gain=$(calc "(($floor - ($lid)) / 2 / ($VISCOSITY * $speed * $side) - 1) / (pi / 6 / 4 ^ 3)")
    within "spin/shear rate, d = $d" "$spin" 0.5 2
    within "added stress/phi, d = $d" "$gain" 2.5 5
    echo "$d $spin $gain" >>results.txt
done
