# shellcheck shell=bash
# Volume is conserved: in a graded sand that is sheared under a layer of heavy grains, the classes add
# up to phi in every plane, and each keeps the volume and the centre that its grains have.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

bedgen -q --mean 9 --variance 4 --min-diameter 6 --max-diameter 15 --lx 40 --ly 36 --count 120 --grading fine-up \
    --gap 3d --collision-time auto | bedgen -q --onto - --mixture 14:1:2.5 --count 2 | couette -q --pace 4 --time 100 -o run.h5
profile -q --from 0 run.h5 -o profiles.h5
samples=$(bedcat profiles.h5 | value samples)
bedcat --table composition profiles.h5 | column class z phi samples >composition.txt

bounded "largest miss of phi by the sum of classes" "$(bedcat --table profile profiles.h5 | column z phi |
    awk -v n="$samples" 'NR == FNR { sum[$2] += $3 * $4 / n; next } { print sqrt((sum[$1] - $2) ^ 2) }' composition.txt - |
    largest)" '<' 1e-12
within "volume of the heavy class" "$(awk -v n="$samples" '$1 == 4 { printf "%.15g\n", $3 * $4 / n * 40 * 36 }' composition.txt | sum)" \
    "$(calc '2 * pi / 6 * 14 ^ 3')" 1e-6
within "its mean height, from phi and from grains" \
    "$(awk '$1 == 4 { moment += $2 * $3 * $4; volume += $3 * $4 } END { printf "%.15g", moment / volume }' composition.txt)" \
    "$(bedcat --table grains run.h5 | column layer z | awk '$1 == 1 { print $2 }' | mean)" 0.01
