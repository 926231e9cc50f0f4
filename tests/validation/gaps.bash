# shellcheck shell=bash
# Hunts for narrow gaps that make the fluid unstable: in random clusters, and in poured beds of mixed
# sizes. The hunt is worth something only if it finds some under the paper's rule.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

hunt=$(dirname "$(command -v couette)")/../unit/gaps
"$hunt" 2100 >tallies
for seed in 1 2 3 4 5 6 7 8; do
    bedgen -q --mean 6 --variance $((seed * 2)) --min-diameter 4 --max-diameter 15 --lx 32 --ly 32 --count 150 \
        --seed $seed | bedcat --table grains | tail -n +2 | cut -f 3-6 | GSL_RNG_SEED=$seed "$hunt" 175 32
done >>tallies

total() {
    awk -v kind="$1" -v field="$2" '$1 ~ kind { print $field }' tallies | sum
}
for kind in clusters gaps beds; do
    bounded "of $(total $kind 2) $kind, grow (paper: $(total $kind 3))" "$(total $kind 4)" == 0
done
bounded "of all, grow under the paper's rule" "$(total . 3)" '>' 0
