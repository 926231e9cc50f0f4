# shellcheck shell=bash
# A small bed around the threshold of motion, Theta = 0.12 (Ouriemi et al., Phys. Fluids 19, 2007),
# and the balance of forces once it moves. Both over the second half of 120 t_ref.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

# In shear rate x d^2, the flux of a single grain that rolls over this bed at 0.3 shear rate x d.
ONE_GRAIN=0.01

: >results.txt
for shields in 0.05 0.1 0.15 0.2 0.3; do
    # The collision time keeps the demo's overlap.
    bedgen -q --case demo --height 5d --shields $shields --collision-time "$(calc "20 * sqrt($shields / 0.5)")" |
        couette -q --time 120 -o run.h5
    bedcat run.h5 >summary
    scale=$(calc "0.03 / ($(value lz <summary) - $(value bed_height <summary)) * $(value mean_diameter <summary) ^ 2")
    profile -q run.h5 | bedcat --table time >time.tsv
    half=$(($(wc -l <time.tsv) / 2))
    flux=$(calc "$(column flux_t <time.tsv | tail -n "$half" | mean) / $scale")
    echo "$shields $flux" >>results.txt
    [ $shields != 0.05 ] || bounded "grain flux, Theta = $shields" "$flux" '<' $ONE_GRAIN
done
bounded "grain flux, Theta = $shields" "$flux" '>' $ONE_GRAIN
within "force on the floor/on the lid, Theta = $shields" \
    "$(calc "$(column floor_stress <time.tsv | tail -n "$half" | mean) / $(column lid_stress <time.tsv | tail -n "$half" | mean)")" 1 2
