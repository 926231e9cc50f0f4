#!/usr/bin/env bats
# The campaign's committed results, against the paper and each other.
load helpers

RESULTS=$ROOT/examples/campaign/results
BEDS=(mono poly-10 poly-50 poly-100)

# rows TABLE WORD...: its header, and the rows that begin with these cells.
rows() {
    local table=$RESULTS/$1.table.tsv IFS=$'\t'
    shift
    head -n 1 "$table"
    grep "^$*$IFS" "$table"
}

# score BED phi_m mu_1 mu_2 J_f mu_0 J_c: R^2 of ln mu about that law, and the depths that creep.
score() {
    paste <(column z <"$RESULTS/$1.tsv") <(column J <"$RESULTS/$1.tsv") <(column mu <"$RESULTS/$1.tsv") |
        awk -v phi_m="$2" -v mu_1="$3" -v mu_2="$4" -v J_f="$5" -v mu_0="$6" -v J_c="$7" '
            $1 > 40 && $2 ~ /^[0-9]/ && $2 >= 1e-9 && $2 <= 100 {
                J = $2
                law = mu_0 + (mu_1 - mu_0) / (1 + J_c / J) + (mu_2 - mu_1) / (1 + J_f / J) + 2.5 * phi_m * sqrt(J) + J
                n++; creeping += J < 1e-5; sum += log($3); squares += log($3) ^ 2; residual += log($3 / law) ^ 2
            }
            END { printf "%.12g %d\n", 1 - residual / (squares - sum ^ 2 / n), creeping }'
}

@test "each bed's profile follows the paper's curve, as closely as the table of scores says" {
    local bed law r2 creeping
    while read -r -a law; do
        bed=${law[0]}
        read -r r2 creeping < <(score "${law[@]}")
        near "$r2" "$(rows scores "$bed" "paper-$bed" | column r2_mu_creep)" 1e-9
        [ "$(calc "$r2 >= 0.98 && $creeping >= 20")" = 1 ]
        near "$(rows fits "$bed" | column phi_m)" "${law[1]}" 0.02
    done <<'RETTINGER_2022'
mono     0.631 0.253 0.704 0.0059 0.087 1.39e-6
poly-10  0.645 0.247 0.577 0.0041 0.082 8.01e-7
poly-50  0.669 0.204 0.367 0.0006 0.080 1.44e-6
poly-100 0.697 0.193 0.301 0.0002 0.076 1.55e-6
RETTINGER_2022
}

@test "the committed profiles give the committed fits" {
    local bed name
    for bed in "${BEDS[@]}"; do
        rheofit -q --phi-m "$(rows fits "$bed" | column phi_m)" --format tsv "$RESULTS/$bed.tsv" >again.tsv
        for name in mu_1 mu_2 K_n mu_0; do
            near "$(column "$name" <again.tsv)" "$(rows coefficients "$bed" "$name" | column value)" 1e-5
        done
    done
}

@test "they do so without being told phi_m" {
    local bed
    for bed in "${BEDS[@]}"; do
        rheofit -q --format tsv "$RESULTS/$bed.tsv" >again.tsv
        near "$(column phi_m <again.tsv)" "$(rows fits "$bed" | column phi_m)" 1e-4
        near "$(column K_n <again.tsv)" "$(rows fits "$bed" | column K_n)" 2e-3
    done
}
