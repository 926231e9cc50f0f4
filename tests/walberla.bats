#!/usr/bin/env bats
# The same method in another code: see walberla/README.
load helpers

DATA=$ROOT/tests/walberla
IN_BED=(--lz 108 --bed-height 75 --viscosity 0.15 --gravity 5.6e-5 --collision-time 40)

# One fixed and one moving case always run in both precisions.
PRECISIONS=(single)
if is_long; then PRECISIONS+=(double); fi

# simulate BED LX LY OPTIONS...
simulate() {
    placed_bed --lx "$2" --ly "$3" -o bed.h5 <"$DATA/$1"
    shift 3
    for precision in "${PRECISIONS[@]}"; do
        couette -q bed.h5 --narrow-gaps paper --substeps 10 --precision "$precision" "$@" -o "$precision.h5" 2>/dev/null
    done
}

# agrees REFERENCE TABLE FIRST_COLUMN LAST_COLUMN LIMIT: the distance over the reference's size.
# Positions, in the columns 3 to 5 of grains, count from where the grains started.
agrees() {
    local precision error limit
    for precision in "${PRECISIONS[@]}"; do
        error=$(bedcat --table "$2" "$precision.h5" | tail -n +2 | numbers | awk -v from="$3" -v to="$4" -v table="$2" '
            NR == FNR { for (c = from; c <= to; c++) ours[$1, $2, c] = $c; next }
            FNR > 1 { for (c = from; c <= to; c++) {
                  if (!(($1, $2, c) in ours)) exit 1
                  error += (ours[$1, $2, c] - $c) ^ 2
                  size += ($c - (table == "grains" && c <= 5 ? ours[0, $2, c] : 0)) ^ 2 } }
            END { print sqrt(error / size) }' - "$DATA/$1")
        limit=$5
        [ "$precision" = double ] || limit=$(printf '%s\n' "$5" 1e-4 | largest)
        near "$error" 0 "$limit"
    done
}

@test "forces and flow in a fixed bed" {
    local PRECISIONS=(single double)
    simulate bed.txt 64 48 "${IN_BED[@]}" --fix-below 999 --steps 300 --sample-every 300
    agrees fixed.tsv grains 13 15 1e-5
    agrees fixed-fluid.tsv fluid 3 3 1e-5
}

@test "displacements in a mobile bed" {
    simulate bed.txt 64 48 "${IN_BED[@]}" --fix-below 7.5 --steps 500 --sample-every 500
    agrees mobile.tsv grains 3 5 5e-3
}

@test "a sphere sinks through shear and rolls on the floor" {
    local PRECISIONS=(single double)
    simulate settle.txt 32 32 --lz 40 --bed-height 0 --wall-speed 0.02 --viscosity 0.1 --gravity 6e-4 \
        --collision-time 40 --fix-below 0 --steps 5000 --sample-every 500
    agrees settle.tsv grains 3 5 1e-3
    agrees settle.tsv grains 7 9 1e-2
    agrees settle.tsv grains 10 12 1e-2
}

@test "a heavy sphere rebounds" {
    simulate bounce.txt 32 32 --lz 64 --bed-height 0 --wall-speed 0 --viscosity 0.01 --gravity 3e-5 \
        --density-ratio 7.8 --collision-time 40 --fix-below 0 --steps 3600 --sample-every 400
    agrees bounce.tsv grains 3 5 2e-3
    agrees bounce.tsv grains 7 9 2e-2
}

@test "unequal spheres meet and part across the periodic face" {
    simulate pair.txt 48 32 --lz 40 --bed-height 0 --wall-speed 0.04 --viscosity 0.15 --gravity 0 \
        --collision-time 48 --fix-below 0 --steps 8000 --sample-every 1000
    agrees pair.tsv grains 3 5 1e-3
    agrees pair.tsv grains 7 9 5e-3
    agrees pair.tsv grains 10 12 1e-2
}
