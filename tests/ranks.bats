#!/usr/bin/env bats
# The same bits on any number of ranks.
load helpers

FAST=(--lz 48 --bed-height 0 --wall-speed 0.09 --viscosity 0.1 --fix-below 0 --collision-time 20)

# same_on "RANKS..." BED OPTIONS...
same_on() {
    local ranks counts=$1
    shift
    couette -q "$@" -o alone.h5 2>/dev/null
    for ranks in $counts; do
        on_ranks "$ranks" couette "$@" -o shared.h5 2>log
        grep -q "on $ranks ranks" log || { cat log; return 1; }
        [ "$(fingerprint shared.h5)" = "$(fingerprint alone.h5)" ] || { echo "$ranks ranks differ"; return 1; }
    done
}

@test "a sheared bed in 48 x 48 x 48 cells, on up to 12 ranks, in both precisions" {
    small_bed --lx 48 --ly 48 --count 70 -o bed.h5
    local options=(bed.h5 --wall-speed 0.09 --shields 2 --reynolds 2 --steps 120 --sample-every 60)
    local single="2 3 4 7 12" double="3 8"
    if is_long; then single=$(seq 2 12) double=$(seq 2 12); fi
    same_on "$single" "${options[@]}" --precision single
    same_on "$double" "${options[@]}" --precision double
}

@test "a sticking pair keeps its contact across a cut and the periodic face" {
    printf '20 12 30 10\n20.5 12 20.1 10\n' | placed_bed --lx 32 --ly 24 -o bed.h5
    printf '31 12 30 10\n31.5 12 20.1 10\n' | placed_bed --lx 32 --ly 24 -o at_face.h5
    same_on "4" at_face.h5 "${FAST[@]}" --gravity 0 --friction 5 --collision-time 900 --steps 500 \
        --sample-every 100 --checkpoint end.h5
    near "$(bedcat --table grains --step 500 alone.h5 | column x | tail -1)" 50 10
    # Moved by whole cells, the pair must do the same far from the face.
    couette -q bed.h5 "${FAST[@]}" --gravity 0 --friction 5 --collision-time 900 --steps 500 --sample-every 100 -o inside.h5
    near "$(bedcat --table grains --step 200 inside.h5 | column wy | tail -1)" \
        "$(bedcat --table grains --step 200 shared.h5 | column wy | tail -1)" 1e-8
    on_ranks 4 couette -q at_face.h5 "${FAST[@]}" --gravity 0 --friction 5 --collision-time 900 \
        --steps 100 --sample-every 100 --checkpoint crossed.h5 -o short.h5
    near "$(bedcat --table grains crossed.h5 | column x | tail -1)" 36 3
    h5ls crossed.h5/state/contacts | grep '{1}'
}

@test "centres on a face, a corner, 0, L and -1e-25 feel the same force" {
    local place expected=""
    for place in "7 9" "0 0" "24 12" "48 24" "-1e-25 -1e-25" "24 0"; do
        echo "$place 24 10.5" | placed_bed --lx 48 --ly 24 -o bed.h5
        same_on 8 bed.h5 "${FAST[@]}" --gravity 1e-5 --precision double --steps 20 --sample-every 20
        force=$(bedcat --table grains --step 20 shared.h5 | column fx)
        near "$force" "${expected:=$force}" "1e-9 * $expected"
    done
    holds "$expected" '>' 1e-3
}

@test "a grain wider than a rank's box, and ranks without grains" {
    echo "13 15 17 27" | placed_bed --lx 30 --ly 30 -o bed.h5
    same_on "7 12" bed.h5 "${FAST[@]}" --gravity 1e-4 --steps 150 --sample-every 50
}

# The sweep cuts a long row into tiles, and a rank's part of it elsewhere or not at all.
@test "a chain of grains along a row of 1,100 cells" {
    seq 3 7.3 1095 | sed 's/$/ 8 40 7/' | placed_bed --lx 1100 --ly 16 -o bed.h5
    same_on 5 bed.h5 "${FAST[@]}" --gravity 1e-4 --steps 30 --sample-every 15
    holds "$(bedcat --table grains --step 30 alone.h5 | column x | sed -n 1p)" '>' 3.5
}

# Blocks are about 14 cells wide here, so the widest grains have partners beyond the next block.
@test "grains of wide sizes take their contacts from rank to rank" {
    wide_bed -o bed.h5
    same_on 18 bed.h5 --bed-height 0 --wall-speed 0.18 --viscosity 0.2 --gravity 1e-4 --fix-below 0 \
        --steps 200 --sample-every 100
    paste <(bedcat --table grains --step 0 alone.h5 | column x) <(bedcat --table grains --step 200 alone.h5 | column x) >places
    [ "$(awk 'int($1 / 18) != int($2 / 18)' places | wc -l)" -gt 10 ]
}

# Boxes of 64 x 16 cells, as on 7,680 ranks: two layers in the bed, and one at its surface.
@test "in the paper's decomposition a rank sends under 100 messages in a step, as the plan says" {
    bedgen -q --case mono --lx 64 --ly 96 --height 110 | bedcat --table grains |
        awk 'NR > 1 && $5 < 72 { for (i = 0; i < 3; i++) print $3 + 64 * i, $4, $5, $6 }' |
        placed_bed --case mono --lx 192 --ly 96 -o bed.h5
    local options=(bed.h5 --lz 112 --bed-height 0 --viscosity 0.15 --gravity 6e-6 --steps 24 --sample-every 24)
    couette -q "${options[@]}" --dry-run --ranks 54 >plan 2>/dev/null
    grep -q '^ranks .*(3 x 6 x 3)' plan
    same_on 54 "${options[@]}" --timing
    holds "$(value messages <log)" '<' 100
    near "$(value messages <log)" "$(value messages <plan)" 10
    bytes() { sed -n 's/^messages.* with \([0-9]*\) bytes.*/\1/p' "$1"; }
    near "$(bytes log)" "$(bytes plan)" "0.1 * $(bytes plan)"
}

@test "a run without grains" {
    bedgen -q --count 0 --lx 17 --ly 13 -o bed.h5
    same_on "3 4" bed.h5 --lz 21 --bed-height 5 --viscosity 0.1 --steps 40 --sample-every 20 --checkpoint end.h5
    [ "$(profile -q shared.h5 2>/dev/null | bedcat --table profile | column phi | sort -u)" = 0 ]
}

@test "fields are the same from any number of ranks" {
    small_bed -o bed.h5
    couette -q bed.h5 --steps 20 --sample-every 20 --fields-every 20 -o one.h5
    on_ranks 6 couette -q bed.h5 --steps 20 --sample-every 20 --fields-every 20 -o six.h5
    h5diff one.field-000000020.h5 six.field-000000020.h5 /fields
}

@test "too many ranks are refused with the limit" {
    bedgen -q --count 0 --lx 8 --ly 4 -o bed.h5
    run -1 on_ranks 5 couette bed.h5 --lz 8 --viscosity 0.1 --steps 1 -o run.h5
    [[ $output == *"can use at most 4"* ]]
}

@test "mpirun works in the middle of a pipe" {
    small_bed | couette -q --steps 40 --sample-every 20 >alone.h5
    small_bed | on_ranks 2 couette -q --steps 40 --sample-every 20 | cat >shared.h5
    [ "$(fingerprint shared.h5)" = "$(fingerprint alone.h5)" ]
}

@test "bad input and instability end all ranks, with one message" {
    small_bed -o bed.h5
    run -2 on_ranks 3 couette bed.h5 --stesp 5 -o run.h5
    [ "$(grep -c '^couette:' <<<"$output")" -eq 1 ]
    run -1 on_ranks 3 couette missing.h5 --steps 5 -o run.h5
    [ "$(grep -c '^couette:' <<<"$output")" -eq 1 ]
    run -1 on_ranks 3 couette -q bed.h5 --viscosity 1e-6 --gravity 0 --wall-speed 0.3 --steps 9000 -o run.h5
    [ "$(grep -c '^couette: unstable at step' <<<"$output")" -eq 1 ]
}

@test "the paper's box is shared among 7,680 ranks, and fits the indices on one" {
    echo "5 5 30 20" | placed_bed --lx 1024 --ly 512 -o bed.h5
    couette bed.h5 --case mono --dry-run --ranks 7680 >plan
    [ "$(value ranks <plan)" -eq 7680 ]
    couette bed.h5 --case mono --dry-run >plan
    [ "$(value cells <plan)" -eq 251658240 ]
    near "$(value viscosity <plan)" 0.1484 0.00005
    near "$(value gravity <plan)" 6.36e-6 0.005e-6
    near "$(value bulk_reynolds <plan)" 14.2 0.05
    near "$(value stokes <plan)" 0.866 0.0005
}

@test "the density's drift is bounded, alike on any ranks and through a checkpoint, and leaves the flow alone" {
    # One sphere hides no links, so the density cannot act on it; the second lies fixed, far away.
    printf '12 12 20 10\n2 2 6 8\n' | placed_bed --lx 24 --ly 24 -o bed.h5
    local options=(bed.h5 --lz 32 --bed-height 0 --wall-speed 0.09 --viscosity 0.1 --gravity 1e-6 --fix-below 7
        --precision double --sample-every 500)
    couette -q "${options[@]}" --drift-limit 0 --steps 1500 -o free.h5
    same_on 4 "${options[@]}" --steps 1500
    couette -q "${options[@]}" --steps 1000 --resume -o resumed.h5
    couette -q "${options[@]}" --steps 1500 --resume -o resumed.h5
    [ "$(fingerprint resumed.h5)" = "$(fingerprint alone.h5)" ]

    # 0.005 of the weight of a grain of 9 cells, over a third of the disc that it would hide.
    bound=$(calc "0.005 * 0.5 * 1e-6 * pi / 6 * 9 ^ 3 / (pi * 9 / 4 / 3)")
    drift=$(bedcat free.h5 | value mean_density)
    holds "($drift) ^ 2" '>' "(10 * $bound) ^ 2"
    left=$(bedcat --table samples alone.h5 | column mean_density | tail -1)
    removed=$(bedcat alone.h5 | value removed_density)
    near "$left + $removed" "$drift" "1e-3 * $drift"
    # The last 500 steps have removed what was beyond the bound when they began.
    read -r before removed_before < <(bedcat --table samples --step 1000 alone.h5 | column mean_density removed_density)
    near "sqrt(($before - ($removed - ($removed_before))) ^ 2)" "$bound" "1e-3 * $bound"
    # The fluid under the sphere has expanded by what went out through the lid, and lifted it so far.
    place() { bedcat --table grains --step last "$1" | column "$2" | sed -n 1p; }
    near "$(place alone.h5 z)" "$(place free.h5 z) + 20 * $removed" "0.1 * 20 * $removed"
    near "$(place alone.h5 x) / $(place free.h5 x)" 1 1e-5
}
