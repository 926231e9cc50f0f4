#!/usr/bin/env bats
# The campaign's Makefile, on tiny cases of its own.
load helpers

campaign() {
    env -u MAKEFLAGS -u MAKELEVEL make -j 2 -C "$ROOT/examples/campaign" BIN="$BUILD/bin" CASES="$PWD" \
        WORK="$PWD/work" RESULTS="$PWD/results" BEDS="mono wide" BED_FIGURES=bed "$@" >log 2>&1
}

# ran TOOL: the beds that it was last run on.
ran() {
    grep -E "^ *$1 " log | grep -v -e --dry-run | grep -Eo 'work/[a-z]+/' | sort -u | cut -d / -f 2 | paste -sd ' '
}

write_cases() {
    printf '%s\n' '[bedgen]' 'mean = 9' 'variance = 0' 'lx = 24' 'ly = 24' 'count = 20' '[physics]' 'gap = 2d' \
        'collision-time = 20' '[couette]' 'steps = 300' 'sample-every = 20' >mono-desk.ini
    printf '%s\n' 'case = mono-desk' '[bedgen]' 'variance = 0.5' >wide-desk.ini
}

@test "the campaign resumes, and redoes only what a changed case touches" {
    write_cases
    run ! campaign RUN_OPTIONS='--max-wall 0.001'
    grep -q 'stopped by --max-wall' log
    campaign all
    grep -q 'resuming from step' log
    [ "$(column bed <results/fits.table.tsv | paste -sd ' ')" = "mono wide" ]
    bedgen -q --case ./wide-desk.ini | couette -q -o straight.h5 2>/dev/null
    [ "$(fingerprint straight.h5)" = "$(fingerprint work/wide/run.h5)" ]
    [ "$(bedcat straight.h5 | value grains)" -eq 20 ]

    printf '[profile]\nblocks = 3\n' >>wide-desk.ini
    campaign all
    [ "$(ran couette)/$(ran profile)" = /wide ]

    printf '[couette]\nsteps = 340\n' >>wide-desk.ini
    campaign all
    [ "$(ran couette)" = wide ]
    grep -q 'resuming from step 300' log

    printf '[couette]\nshields = 0.4\n' >>wide-desk.ini
    campaign all
    [ "$(bedcat work/wide/run.h5 | value shields) $(bedcat work/wide/superseded.*/run.h5 | value shields)" = "0.4 0.5" ]
}

@test "a case is poured again when any case that it builds on changes" {
    write_cases
    printf '%s\n' 'case = wide-desk.ini  # and so mono-desk' '[bedgen]' 'seed = 2' >third-desk.ini
    campaign plan BEDS="mono wide third"
    printf '[bedgen]\ncount = 21\n' >>wide-desk.ini
    campaign plan BEDS="mono wide third"
    [ "$(ran bedgen)" = "third wide" ]
    [ "$(value grains <work/third/plan)" -eq 21 ]
    printf '[couette]\nshields = 0.4\n' >>mono-desk.ini
    campaign plan BEDS="mono wide third"
    [ "$(value shields <work/third/plan)" = 0.4 ]
}

# window FILE: its first and last sample in steps, of which a t_ref has 300.
window() {
    bedcat "$1" >summary
    calc "300 * $(value from <summary)" | xargs printf '%.0f '
    calc "300 * $(value to <summary)" | xargs printf '%.0f\n'
}

@test "the campaign compares precisions and variations over equal windows" {
    write_cases
    printf '%s\n' 'case = mono-desk' '[bedgen]' 'seed = 2' >other.ini
    local short=(BEDS=mono VARIATIONS="$PWD/other.ini" VARIATION_TIME=0.4 SHORTER_TIMES=0.4)
    campaign precision costs "${short[@]}" PRECISION_TIME=0.4
    [ "$(column bed <results/costs.table.tsv | uniq | paste -sd ' ')" = "mono@0.4 other@0.4" ]
    [ "$(window work/shorter/mono@0.4.h5)/$(window work/shorter/other@0.4.h5)" = "60 120/60 120" ]

    campaign precision costs "${short[@]}" PRECISION_TIME=0.8
    grep -q 'resuming from step 120' log
    [ "$(grep -c -e --resume log)" -eq 1 ]
    [ "$(window work/mono-single.h5)/$(window work/mono-double.h5)" = "120 240/120 240" ]
    [ "$(bedcat work/mono-double/run.h5 | value precision)" = double ]
    [ "$(column bed <results/precision.table.tsv | uniq | paste -sd ' ')" = "mono-single mono-double" ]
}

@test "the short campaign sweeps seeds and Shields numbers" {
    write_cases
    cp "$ROOT/examples/sweep/Makefile" .
    sweep() {
        env -u MAKEFLAGS -u MAKELEVEL make -j 2 CASE=./mono-desk.ini SHIELDS="1 1.5" RUN_OPTIONS='--pace 4 --time 8' "$@" >log 2>&1
    }
    sweep SEEDS="1 2"
    [ "$(column bed <fits.tsv | xargs) $(column runs <fits.tsv | xargs)" = "shields-1 shields-1.5 2 2" ]
    bedgen -q --case ./mono-desk.ini --seed 2 --shields 1.5 | couette -q --pace 4 --time 8 -o straight.h5 2>/dev/null
    [ "$(fingerprint straight.h5)" = "$(fingerprint shields-1.5_seed-2.run)" ]
    sweep SEEDS="1 2 3"
    [ "$(grep -c '^couette ' log)" -eq 2 ]
}

@test "the night campaign sorts, branches and pools, and pools again from its tables alone" {
    printf '%s\n' '[bedgen]' 'mean = 9' 'variance = 0' 'lx = 24' 'ly = 24' 'count = 24' '[physics]' 'lz = 54' \
        'collision-time = auto' '[couette]' 'pace = 8' 'time = 12' 'sample-every = 20' >poly-1-night.ini
    options=(SIZE=night BEDS=poly-1 SEEDS="1 2" MEASURING="--pace 4 --time 8" SETTLING_TIME=1 SORTING_WINDOW=6 FIGURES=)
    campaign "${options[@]}"
    [ "$(bedcat work/poly-1-2/run.h5 | awk '$1 ~ /^(pace|earlier_steps)$/ { print $2 }' | xargs)" = "4 450" ]
    [ "$(cut -f 1,2 results/poly-1-2.sorting.tsv | xargs)" = "from to 0 6 6 12" ]
    [ "$(column bed <results/fits.table.tsv) $(column runs <results/fits.table.tsv)" = "poly-1 2" ]
    mv results/fits.table.tsv first.tsv
    rm -r work
    campaign "${options[@]}" pooled
    cmp first.tsv results/fits.table.tsv
}
