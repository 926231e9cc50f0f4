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
