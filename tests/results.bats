#!/usr/bin/env bats
# The committed tables, and the manual's figures, follow from the committed runs.
load helpers

RESULTS=$ROOT/examples/campaign/results
POINTS=$ROOT/examples/rheometer/results/points

# same_table ONE OTHER: the same words, and the same numbers but for what a fit's convergence leaves.
# The first may have later columns too, as a newer version adds them.
same_table() {
    paste <(cut -f "1-$(head -n 1 "$2" | wc -w)" "$1" | tr '\t' '\n') <(tr '\t' '\n' <"$2") | awk -F '\t' -v table="$1" -v number="^$NUMBER\$" '
        $1 "" != $2 "" && !($1 ~ number && $2 ~ number && ($1 - $2) ^ 2 <= 1e-6 * $1 ^ 2) { print table ": " $0; wrong++ }
        END { exit NR == 0 || wrong > 0 }'
}

@test "the committed runs give the committed pooled tables" {
    local table
    mkdir -p again/surface
    cp -r "$RESULTS/runs" again
    env -u MAKEFLAGS -u MAKELEVEL make -C "$RESULTS/.." SIZE=night BIN="$BUILD/bin" WORK="$PWD/work" RESULTS="$PWD/again" pooled
    for table in again/*.table.tsv; do
        same_table "$table" "$RESULTS/${table#again/}"
    done
    [ "$(cd again && echo *)" = "$(cd "$RESULTS" && echo *)" ]
}

@test "the rheometer's committed points give the law that the manual states" {
    awk '/^.Dl make -j2 CASE=mono/, /^.El/ { if ($2 ~ /^0/) print $2, $4, $6, $8, $10 }' \
        "$ROOT/man/shearbed-rheometer.7" >stated
    [ "$(wc -l <stated)" -eq 6 ]
    while read -r J mu low high phi; do
        rheofit -q --pool "$POINTS"/mono_J-{3e-4,2e-3,1e-2,3e-2,0.1}_seed-{1,2}.tsv --free a_mu --at "$J" --format tsv \
            >at.tsv 2>/dev/null </dev/null
        for pair in "mu $mu" "mu_low $low" "mu_high $high" "phi $phi"; do
            near "$(column "${pair% *}" <at.tsv)" "${pair#* }" 0.0006
        done
    done <stated
}

@test "the committed points and runs give the tables of mixture and surface" {
    local table rheometer=$ROOT/examples/rheometer
    mkdir sands surface
    cp -r "$POINTS" sands
    cp -r "$RESULTS/surface/runs" surface
    unset MAKEFLAGS MAKELEVEL
    make -C "$rheometer" -f sands.mk BIN="$BUILD/bin" WORK="$PWD/work" RESULTS="$PWD/sands" pooled
    for table in coefficients curve correlation; do
        same_table "sands/$table.table.tsv" "$rheometer/results/$table.table.tsv"
    done
    make -C "$RESULTS/.." SIZE=surface BIN="$BUILD/bin" WORK="$PWD/work" RESULTS="$PWD/surface" pooled
    for table in surface/*.table.tsv; do
        same_table "$table" "$RESULTS/$table"
    done
    [ "$(cd surface && echo *)" = "$(cd "$RESULTS/surface" && echo *)" ]
}

@test "the shipped correlation is the fitted one, and meets each sand's points within the error that it states" {
    local key value sand sizes point worst_mu worst_phi
    while read -r key value; do
        grep -qx "$key = $value" "$ROOT/share/laws/rheometer-correlation.ini"
    done < <(sed '1d; /^count/,$d' "$POINTS/../correlation.table.tsv")

    rheofit -q --predict --law rheometer-correlation --log-deviation 0 >/dev/null 2>caveat
    read -r worst_mu worst_phi < <(grep -oP 'at worst \K[0-9]+' caveat | xargs)
    # The whole of poly-100 had no part in the fit.
    for sand in mono poly-10 poly-50 poly-100-whole; do
        mapfile -t sizes < <(bedgen --case "${sand%-whole}" --print-case | sed -nE 's/^(mean|variance|m..-diameter) = /--\1=/p')
        for point in "$POINTS/$sand"_J-{2e-3,1e-2,0.1}_seed-1.tsv; do
            [[ -f $point && $(column distrust <"$point") = 0 ]] || continue
            rheofit -q --predict --law rheometer-correlation "${sizes[@]}" \
                --at "$(column J <"$point")" --format tsv >law.tsv 2>/dev/null
            near "$(column mu <law.tsv)" "$(column mu <"$point")" "$worst_mu / 100 * $(column mu <"$point")"
            near "$(column phi <law.tsv)" "$(column phi <"$point")" "$worst_phi / 100 * $(column phi <"$point")"
            echo "$point" >>compared
        done
    done
    [ "$(wc -l <compared)" -ge 8 ]
}

@test "the campaign's page has the coefficients of the committed tables" {
    local heading table name
    for heading in Rheometer Bed; do
        table=$([ $heading = Bed ] && echo "$RESULTS" || echo "$POINTS/..")/coefficients.table.tsv
        for name in phi_m K_n; do
            paste <(awk -v heading=$heading -v name=$name '$2 == "Sy" { inside = $3 == heading }
                        inside && $2 == name { print $4 "\n" $6 "\n" $8 "\n" $10 }' "$ROOT/man/shearbed-campaign.7") \
                <(awk -v name=$name '$2 == name { print $3 }' "$table")
        done
    done >pairs
    awk '{ wrong += sprintf("%." length($1) - 2 "f", $2) != $1 } END { exit NR != 16 || wrong > 0 }' pairs
}
