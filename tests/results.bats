#!/usr/bin/env bats
# The campaign's committed results, against the paper and each other.
load helpers

RESULTS=$ROOT/examples/campaign/results

# The paper's tables 2 and 4, and its section 6.3: bed, phi_m, mu_1, mu_2, J_f, mu_0, J_c, K_n.
PAPER='mono 0.631 0.253 0.704 0.0059 0.087 1.39e-6 1.165
poly-10 0.645 0.247 0.577 0.0041 0.082 8.01e-7 1.743
poly-50 0.669 0.204 0.367 0.0006 0.080 1.44e-6 3.896
poly-100 0.697 0.193 0.301 0.0002 0.076 1.55e-6 4.982'

# rows TABLE WORD...: its header, and the rows that begin with these cells.
rows() {
    local table=$RESULTS/$1.table.tsv IFS=$'\t'
    shift
    head -n 1 "$table"
    grep "^$*$IFS" "$table"
}

# measured COLUMN...: of the measuring stage of every run, without a header.
measured() {
    "$RESULTS/../columns" stage "$@" <"$RESULTS/runs.table.tsv" | sed -n 's/^measuring\t//p'
}

# score RUN phi_m mu_1 mu_2 J_f mu_0 J_c: R^2 of ln mu about that law, and the depths that creep.
score() {
    "$RESULTS/../columns" z J mu <"$RESULTS/runs/$1.tsv" |
        awk -v phi_m="$2" -v mu_1="$3" -v mu_2="$4" -v J_f="$5" -v mu_0="$6" -v J_c="$7" '
            $1 > 40 && $2 ~ /^[0-9]/ && $2 >= 1e-9 && $2 <= 100 {
                J = $2
                law = mu_0 + (mu_1 - mu_0) / (1 + J_c / J) + (mu_2 - mu_1) / (1 + J_f / J) + 2.5 * phi_m * sqrt(J) + J
                n++; creeping += J < 1e-5; sum += log($3); squares += log($3) ^ 2; residual += log($3 / law) ^ 2
            }
            END { printf "%.12g %d\n", 1 - residual / (squares - sum ^ 2 / n), creeping }'
}

@test "each bed's first run follows the paper's curve, as closely as rheofit says" {
    local law r2 creeping
    while read -r -a law; do
        read -r r2 creeping < <(score "${law[0]}-1" "${law[@]:1}")
        rheofit -q --table scores "$RESULTS/runs/${law[0]}-1.tsv" 2>/dev/null |
            awk -v law="paper-${law[0]}" 'NR == 1 || $2 == law' >scores.tsv
        near "$r2" "$(column r2_mu_creep <scores.tsv)" 1e-9
        [ "$(calc "$r2 >= 0.98 && $creeping >= 20")" = 1 ]
    done <<<"$PAPER"
}

@test "the pooled beds have the paper's phi_m within 0.02, and its mu_2 within a quarter" {
    local bed phi_m mu_2
    while read -r bed phi_m _ mu_2 _; do
        near "$(rows fits "$bed" | column phi_m)" "$phi_m" 0.02
        near "$(rows fits "$bed" | column mu_2)" "$mu_2" "$mu_2 / 4"
    done <<<"$PAPER"
}

# poly-50 misses the paper's K_n by more; shearbed-campaign(7) says by how much, and why.
@test "mono, poly-10 and poly-100 have the paper's K_n within a quarter" {
    local bed K_n
    while read -r bed _ _ _ _ _ _ K_n; do
        near "$(rows fits "$bed" | column K_n)" "$K_n" "$K_n / 4"
    done < <(grep -v '^poly-50 ' <<<"$PAPER")
}

@test "as in the paper, each wider bed has a higher K_n and a lower mu_2" {
    [ "$(column bed <"$RESULTS/fits.table.tsv" | xargs)" = "mono poly-10 poly-50 poly-100" ]
    [ "$(column packings <"$RESULTS/fits.table.tsv" | xargs)" = "3 3 3 3" ]
    column K_n <"$RESULTS/fits.table.tsv" | sort -cg
    column mu_2 <"$RESULTS/fits.table.tsv" | sort -cgr
}

@test "the intervals of K_n and of mu_2 are apart between mono and poly-100" {
    [ "$(calc "$(rows coefficients mono K_n | column high) < $(rows coefficients poly-100 K_n | column low)")" = 1 ]
    [ "$(calc "$(rows coefficients mono mu_2 | column low) > $(rows coefficients poly-100 mu_2 | column high)")" = 1 ]
}

# mu_at RUN J: interpolated in logarithms, at the highest plane where the profile passes that J.
mu_at() {
    "$RESULTS/../columns" J mu above_cut <"$RESULTS/runs/$1.tsv" | awk -v at="$2" '
        $3 == 1 && $1 > 0 {
            if (J && J < at && at <= $1) found = mu * ($2 / mu) ^ (log(at / J) / log($1 / J))
            J = $1; mu = $2
        }
        END { print found; exit !found }'
}

@test "a grid twice as fine gives the same mu within 3 %, from J = 1e-3 to 1" {
    local J coarse fine
    for J in {1,1.8,3.2,5.6}e-{3,2,1} 1; do
        coarse=$(mu_at mono-2 "$J")
        fine=$(mu_at mono-fine-2 "$J")
        near "$fine" "$coarse" "0.03 * $coarse"
    done
}

@test "every run was at least 14 d deep, and kept its Shields number within a tenth while measured" {
    local run depth low high aim
    measured run depth shields_low shields_high >runs
    [ -s runs ]
    while read -r run depth low high; do
        aim=0.5
        [[ $run != *-gentle-* ]] || aim=0.25
        [ "$(calc "$depth >= 14")" = 1 ]
        near "$low" $aim "$aim / 10"
        near "$high" $aim "$aim / 10"
    done <runs
}

@test "a pooled K_n is the geometric mean of those that were fitted to the runs' own files" {
    local bed mean
    while read -r bed _; do
        mean=$(measured bed K_n | awk -v bed="$bed" '$1 == bed { sum += log($2); n++ } END { print exp(sum / n) }')
        near "$(rows fits "$bed" | column K_n)" "$mean" "1e-4 * $mean"
    done <<<"$PAPER"
}

@test "the scatter about a power law is that of a table built from one" {
    # K_n = 3 size^2, times exp(0.1) and exp(-0.1) at each size: four residuals, two degrees of freedom.
    awk -v OFS='\t' 'BEGIN {
        print "K_n", "size", "constant"
        for (size = 1; size <= 2; size++) for (sign = -1; sign <= 1; sign += 2) print 3 * size ^ 2 * exp(sign / 10), size, 0.6
        print "nan", 5, 0.7
    }' | "$RESULTS/../scatter" >both
    [ "$(tail -n 1 both | xargs)" = "constant 4 nan nan nan" ]
    head -n 2 both >fit
    near "$(column factor <fit)" 3 1e-4
    near "$(column power <fit)" 2 1e-4
    near "$(column scatter <fit)" "sqrt(4 * 0.1 ^ 2 / 2)" 1e-4
}

# Whether two tables have the same words, and the same numbers but for what a fit's convergence leaves.
same_table() {
    paste <(tr '\t' '\n' <"$1") <(tr '\t' '\n' <"$2") | awk -F '\t' -v table="$1" '
        $1 "" != $2 "" && !($1 $2 ~ /^[-+.e0-9]+$/ && ($1 - $2) ^ 2 <= 1e-6 * $1 ^ 2) { print table ": " $0; wrong++ }
        END { exit NR == 0 || wrong > 0 }'
}

@test "the committed runs give the committed pooled tables" {
    local table
    mkdir again
    cp -r "$RESULTS/runs" again
    env -u MAKEFLAGS -u MAKELEVEL make -C "$RESULTS/.." SIZE=night BIN="$BUILD/bin" WORK="$PWD/work" RESULTS="$PWD/again" pooled
    for table in again/*.table.tsv; do
        same_table "$table" "$RESULTS/${table#again/}"
    done
    [ "$(cd again && echo *)" = "$(cd "$RESULTS" && echo *)" ]
}
