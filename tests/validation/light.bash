# shellcheck shell=bash
# The lightest spheres that couette allows must stay calm in a shear flow.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

for diameter in 6 10 20; do
    for viscosity in 0.005 0.02 0.1 0.2 0.5 1 2; do
        lightest_sphere $diameter $viscosity 3000 >>"$diameter.txt"
    done
    bounded "cross speed/lid's, d = $diameter" "$(cut -d ' ' -f 2 "$diameter.txt" | largest)" '<' 0.05
done
