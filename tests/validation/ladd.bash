# shellcheck shell=bash
# Hard spheres at random, in the first instant of shear in the rheometer's usual cell. Their viscosity
# is Ladd's, and when they are few, Einstein's with the term of Batchelor and Green.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

# first_instant PHI: for three packings, the core's phi and eta_s, and the drag on the walls over tau.
# Momentum needs time to cross the gap, and more in a thinner suspension.
first_instant() {
    local samples
    samples=$(calc "int(15 - 20 * $1)")
    for seed in 1 2 3; do
        bedgen -q --phi "$1" --preshear 0 --seed $seed |
            couette -q --wall-speed 1e-4 --viscosity 1.2 --steps $((100 * samples)) --sample-every 100 |
            profile -q | bedcat --table rheometer | column phi eta_s wall_drag tau |
            awk '{ print $1, $2, $3 / $4 }'
    done
}

first_instant 0.02 >results.txt
within "added stress/phi, phi = 0.02" "$(awk '{ print ($2 - 1) / $1 }' results.txt | mean)" \
    "$(awk '{ print 2.5 + 5 * $1 }' results.txt | mean)" 4
for phi in 0.15 0.3 0.45; do
    first_instant $phi | tee packings.txt >>results.txt
    within "eta_s, phi = $phi" "$(awk '{ print $2 }' packings.txt | mean)" \
        "$(awk '{ print $1 }' packings.txt | ladd_viscosity | mean)" 4
done
within "drag on the walls/tau, the worst" \
    "$(awk '{ print ($3 - 1) ^ 2, $3 }' results.txt | sort -g | awk 'END { print $2 }')" 1 2
