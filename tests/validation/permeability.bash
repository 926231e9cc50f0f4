# shellcheck shell=bash
# The permeability of poured beds against van der Hoef, Beetstra and Kuipers, J. Fluid Mech. 528
# (2005). Each bed is poured once and held fixed on three grids, so the grids alone differ.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

VISCOSITY=0.3 GRADIENT=1e-6
for bed in mono poly-100; do
    bedgen -q --case $bed-desk --height 11d -o poured.h5
    for scale in 0.75 1 2; do
        bedgen -q --from poured.h5 --scale $scale --no-settle -o bed.h5
        from=$(calc "30 * $scale") to=$(calc "int(85 * $scale)") steps=$(calc "int(400 * $scale ^ 2 + 400)")
        couette -q bed.h5 --gap 2d --fix-below 100d --gravity 0 --wall-speed 0 --viscosity $VISCOSITY \
            --pressure-gradient $GRADIENT --steps "$steps" --sample-every "$steps" -o run.h5
        measured=$(calc "$VISCOSITY * $(superficial_speed run.h5 "$from" "$to") / $GRADIENT")
        phi=$(profile -q bed.h5 | bedcat --table profile | column z phi | awk -v from="$from" -v to="$to" '$1 > from && $1 < to { print $2 }' | mean)
        d32=$(bedcat --table grains bed.h5 | awk -v from="$from" -v to="$to" '
            NR > 1 && $5 > from && $5 < to { cubes += $6 ^ 3; squares += $6 ^ 2 } END { print cubes / squares }')
        expected=$(calc "$d32 ^ 2 / (18 * $phi * (10 * $phi / (1 - $phi) ^ 3 + (1 - $phi) * (1 + 1.5 * sqrt($phi))))")
        name="permeability, $bed, d = $(calc "10 * $scale")" miss=$(calc "100 * sqrt(($measured / $expected - 1) ^ 2)")
        if [ $scale = 0.75 ]; then # too coarse, as couette warns
            reported "$name" "$measured" "$expected"
        else
            within "$name" "$measured" "$expected" 10
            bounded "its error in %, against the coarser grid's" "$miss" '<' "$coarser"
        fi
        coarser=$(printf %.3g "$miss")
    done
done
