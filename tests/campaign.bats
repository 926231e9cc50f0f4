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

@test "the campaign resumes, and redoes only what a changed case touches" {
    printf '%s\n' '[bedgen]' 'mean = 9' 'variance = 0' 'lx = 24' 'ly = 24' 'count = 20' '[physics]' 'gap = 2d' \
        'collision-time = 20' '[couette]' 'steps = 300' 'sample-every = 20' >mono-desk.ini
    printf '%s\n' 'case = mono-desk' '[bedgen]' 'variance = 0.5' >wide-desk.ini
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
