# shellcheck shell=bash
# bedgen ends the ringing of a formed bed with a drag. Beds that ring down to a hundredth of that
# energy by themselves should pack the same, within twice the standard error over eight seeds.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

for case in mono-desk poly-100-desk; do
    for seed in 1 2 3 4 5 6 7 8; do
        for energy in 1e-3 1e-5; do
            bedgen -q --case $case --count 500 --seed $seed --damp-below $energy | profile -q | bedcat | value phi_m
        done | paste -s
    done | numbers | awk '{ damped += $1; free += $2; squares += $2 ^ 2 }
        END { printf "%.9g %.9g %.2f\n", damped / NR, free / NR,
                  200 * sqrt((squares - free ^ 2 / NR) / (NR - 1) / NR) / (free / NR) }' >$case.txt
    read -r damped free limit <$case.txt
    within "phi, damped and free, $case" "$damped" "$free" "$limit"
done
