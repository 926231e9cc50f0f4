# shellcheck shell=bash
# Run A10 of Aussillous et al., J. Fluid Mech. 736 (2013), as tabulated by Biegert, Vowinckel and
# Meiburg, J. Comput. Phys. 340 (2017). The experiment fixes the flow rate q_f. So the bed is first
# loosened by twice the gradient, a trial then finds the gradient for that flow rate, and the last run
# is measured. The grains' q_v is the integral of their speed, without phi, up to phi = 0.05.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

FLOW_RATE=1.15 # over the kinematic viscosity

# Prints q_f/nu, q_v/q_f and the clear fluid's height in d.
flow_rates() {
    profile -q "$1" --from "$2" -o profiles.h5
    bedcat profiles.h5 >summary
    bedcat --table profile profiles.h5 >table.tsv
    cells phi u u_grain <table.tsv | awk '{ print $1, $2, ($1 >= 0.05 ? $3 : 0) }' | numbers |
        awk -v nu="$(value viscosity <summary)" -v d="$(value diameter <summary)" '
            { fluid += (1 - $1) * $2; if ($1 >= 0.05) { grains += $3; surface = NR } }
            END { print fluid / nu, grains / fluid, (NR - surface) / d }'
}

# measure SEED: prints the flow rates of its last run.
measure() {
    local rate
    bedgen -q --case aussillous-a10 --seed "$1" |
        couette -q --si-pressure-gradient 1420 --time 300 --checkpoint "loose-$1" -o "loose-$1.h5"
    couette -q "loose-$1" --branch --si-pressure-gradient 710 --time 200 --checkpoint "trial-$1" -o "trial-$1.h5"
    read -r rate _ < <(flow_rates "trial-$1.h5" 100)
    couette -q "trial-$1" --branch --si-pressure-gradient "$(calc "710 * $FLOW_RATE / $rate")" --time 450 -o "run-$1.h5"
    flow_rates "run-$1.h5" 100
}

for seed in 1 2 3; do
    measure $seed >"$seed.txt"
    read -r rate share height <"$seed.txt"
    within "q_f/nu, seed $seed" "$rate" $FLOW_RATE 3
    within "height of the clear fluid/d, seed $seed" "$height" 11.3 9 # one diameter
    reported "1000 q_v/q_f, seed $seed" "$(calc "1000 * $share")" 7.0
done
read -r mean error < <(cat [123].txt | awk '{ sum += 1000 * $2; squares += (1000 * $2) ^ 2 }
    END { print sum / NR, sqrt((squares - sum ^ 2 / NR) / (NR * (NR - 1))) }')
reported "1000 q_v/q_f, mean of the seeds" "$mean" 7.0
reported "the same, against Biegert's simulation" "$mean" 7.56
# The mean must meet the measured range within twice its standard error.
bounded "1000 q_v/q_f, plus two errors" "$(calc "$mean + 2 * $error")" '>' 5.2
bounded "1000 q_v/q_f, less two errors" "$(calc "$mean - 2 * $error")" '<' 8.9
