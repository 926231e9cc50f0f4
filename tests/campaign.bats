#!/usr/bin/env bats
# The campaign's Makefile, on tiny cases of its own.
load helpers

campaign() {
    ${SESSION:-} env -u MAKEFLAGS -u MAKELEVEL make -j 2 -C "$ROOT/examples/campaign" BIN="$BUILD/bin" CASES="$PWD" \
        WORK="$PWD/work" RESULTS="$PWD/results" BEDS="mono wide" BED_FIGURES=bed "$@" >log 2>&1
}

# ran TOOL: the beds that it was last run on.
ran() {
    grep -E "^ *$1 " log | grep -Eo 'work/[a-z]+/' | sort -u | cut -d / -f 2 | paste -sd ' '
}

write_cases() {
    printf '%s\n' '[bedgen]' 'mean = 9' 'variance = 0' 'lx = 24' 'ly = 24' 'count = 20' '[physics]' 'gap = 2d' \
        'collision-time = 20' '[couette]' 'steps = 300' 'sample-every = 20' >mono-desk.ini
    printf '%s\n' 'case = mono-desk' '[bedgen]' 'variance = 0.5' >wide-desk.ini
}

@test "the campaign resumes, and redoes only what a changed case touches" {
    write_cases
    run -2 campaign RUN_OPTIONS='--max-wall 0.001'
    grep -q '^/.* gains no sample within --max-wall' log
    campaign all
    grep -q 'resuming from step' log
    [ "$(cells bed <results/fits.table.tsv | paste -sd ' ')" = "mono wide" ]
    bedgen -q --case ./wide-desk.ini | couette -q -o straight.h5 2>/dev/null
    [ "$(fingerprint straight.h5)" = "$(fingerprint work/wide/run.h5)" ]
    [ "$(bedcat straight.h5 | value grains)" -eq 20 ]

    printf '[profile]\nblocks = 3\n' >>wide-desk.ini
    campaign all
    grep -q 'nothing to do' log
    [ "$(ran couette)/$(ran profile) $(bedcat work/wide.h5 | value blocks)" = "wide/wide 3" ]

    printf '[couette]\nsteps = 340\n' >>wide-desk.ini
    campaign all
    [ "$(ran couette)" = wide ]
    grep -q 'resuming from step 300' log

    printf '[couette]\nshields = 0.4\n' >>wide-desk.ini
    campaign all
    [ "$(bedcat work/wide/run.h5 | value shields) $(bedcat work/wide/run.h5.replaced | value shields)" = "0.4 0.5" ]
}

@test "the paper's size pools its seeds, and goes on after --max-wall" {
    write_cases
    mv mono-desk.ini mono.ini
    # Each run's first launch ends at once.
    # shellcheck disable=SC2016 # for the script
    echo 'if [ -e "${*: -1}" ]; then "$@"; else "$@" --max-wall 0.001; fi' >launcher
    campaign SIZE=paper BEDS=mono SEEDS="3 4" MPIRUN="bash $PWD/launcher" RUN_OPTIONS='--max-wall 1h --steps 100'
    [ "$(grep -c 'stopped by --max-wall' log)" -eq 2 ]
    [ "$(cells bed runs <results/fits.table.tsv | xargs)" = "mono 2" ]
    [ "$(bedcat work/mono-[34]/run.h5 | cells seed state step | xargs)" = "3 finished 100 4 finished 100" ]
}

@test "the plan follows the ranks and the options, and pours nothing" {
    for launcher in 'srun -n 7680' 'srun --ntasks-per-node 48 --ntasks=7680' 'mpirun -np 7680'; do
        campaign plan SIZE=paper CASES= BEDS=mono MPIRUN="$launcher" RUN_OPTIONS='--steps 1000'
        [ "$(value ranks <log) $(value steps <log)" = "7680 1000" ]
    done
    campaign plan SIZE=night CASES= BEDS=mono RANKS=2
    [ "$(awk '$1 ~ /^(pace|ranks)$/ { print $2 }' log | xargs)" = "8 2 4 2 8 2 4 2" ]
    [ ! -e work ]
}

# window FILE: its first and last sample in steps, of which a t_ref has 300.
window() {
    bedcat "$1" >summary
    calc "300 * $(value from <summary)" | xargs printf '%.0f '
    calc "300 * $(value to <summary)" | xargs printf '%.0f\n'
}

@test "the campaign compares precisions over equal windows" {
    write_cases
    campaign precision BEDS=mono PRECISION_TIME=0.4
    [ "$(window work/mono-single.h5)/$(window work/mono-double.h5)" = "60 120/60 120" ]

    campaign precision BEDS=mono PRECISION_TIME=0.8
    grep -q 'resuming from step 120' log
    [ "$(grep -c -e --renew log)" -eq 1 ]
    [ "$(window work/mono-single.h5)/$(window work/mono-double.h5)" = "120 240/120 240" ]
    [ "$(bedcat work/mono-double/run.h5 | word precision)" = double ]
    [ "$(cells bed <results/precision.table.tsv | uniq | paste -sd ' ')" = "mono-single mono-double" ]
}

@test "the night campaign sorts, branches and pools, and pools again from its tables alone" {
    printf '%s\n' '[bedgen]' 'mean = 9' 'variance = 0' 'lx = 24' 'ly = 24' 'count = 24' '[physics]' 'lz = 54' \
        'collision-time = auto' '[couette]' 'pace = 8' 'time = 12' 'sample-every = 20' >poly-1-night.ini
    printf '%s\n' 'case = poly-1-night' '[bedgen]' 'count = 48' '[physics]' 'lz = 81' >poly-1-deep-night.ini
    options=(SIZE=night BEDS=poly-1 SEEDS="1 2" MEASURING="--pace 4 --time 8" FINE_TIME=3
        GENTLY="--shields 0.25 --time 4" SETTLING_TIME=1 SORTING_WINDOW=6)
    campaign "${options[@]}"
    [ "$(bedcat work/poly-1-2/run.h5 | awk '$1 ~ /^(pace|earlier_steps)$/ { print $2 }' | xargs)" = "4 450" ]
    [ "$(grep ^poly-1-2 results/runs.table.tsv | cut -f 3-5 | xargs)" = "sorting 0 6 sorting 6 12 measuring 1 8" ]
    [ "$(cells run <results/runs.table.tsv | uniq | xargs)" = "poly-1-1 poly-1-2 poly-1-fine-2 poly-1-deep-1 poly-1-gentle-2" ]
    [ "$(cells bed <results/fits.table.tsv) $(column runs <results/fits.table.tsv)" = "poly-1 2" ]

    # The fine run has the coarse one's Reynolds and Shields numbers and lid speed, so twice its viscosity.
    bedcat work/poly-1-2/run.h5 >coarse
    bedcat work/poly-1-fine-2/run.h5 >fine
    near "$(value viscosity <fine)" "2 * $(value viscosity <coarse)" 1e-4

    # Sorting on leaves the first stage alone, and gives what one long stage would have.
    cp work/poly-1-2/sort.h5.checkpoint before
    campaign "${options[@]}" LONGER_TIME=18 poly-1-2-longer
    cmp before work/poly-1-2/sort.h5.checkpoint
    [ "$(column to <results/runs/poly-1-2.longer.tsv | xargs)" = "6 12 18" ]
    couette -q work/poly-1-2/bed.h5 --time 18 -o long.h5
    same "$(bedcat --table grains long.h5)" "$(bedcat --table grains work/poly-1-2/longer/sort.h5)"

    # A kill amid a table leaves none that would count as made.
    rm results/runs/poly-1-1.windows.tsv
    mkdir deadly
    printf '#!/bin/sh\necho half\nkill -KILL 0\n' >deadly/awk
    chmod +x deadly/awk
    PATH=$PWD/deadly:$PATH SESSION='setsid --wait' run ! campaign "${options[@]}" poly-1-1
    [[ $(<results/runs/poly-1-1.windows.tsv.part) = half && ! -e results/runs/poly-1-1.windows.tsv ]]
    campaign "${options[@]}" poly-1-1

    mv results first
    mkdir results
    mv first/runs results
    rm -r work
    campaign "${options[@]}" pooled
    for file in first/*; do cmp "$file" "results/${file##*/}"; done
}

@test "the scatter about a power law is that of a table built from one" {
    # K_n = 3 size^2, times exp(0.1) and exp(-0.1) at each size: four residuals, two degrees of freedom.
    awk -v OFS='\t' 'BEGIN {
        print "run", "K_n", "surface_diameter", "phi_m"
        for (size = 1; size <= 2; size++) for (sign = -1; sign <= 1; sign += 2) print "a-1", 3 * size ^ 2 * exp(sign / 10), size, 0.6
        print "a-1", "nan", 5, 0.7
        print "a-fine-1", 9, 5, 0.7
    }' >runs.table.tsv
    RESULTS=. RUNS=a-1 gnuplot "$ROOT"/examples/campaign/figures/{setup,scatter}.gp >both
    [ "$(sed -n 2p both | xargs)" = "phi_m 4 nan nan nan" ]
    sed 2d both >fit
    near "$(column factor <fit)" 3 1e-4
    near "$(column power <fit)" 2 1e-4
    near "$(column scatter <fit)" "sqrt(4 * 0.1 ^ 2 / 2)" 1e-4
}
