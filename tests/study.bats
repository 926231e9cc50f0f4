#!/usr/bin/env bats
# The examples that users copy: the study, the sweep, and their way through Slurm.
load helpers
load slurm

# example FOLDER: a copy of it, with a case that takes no time.
example() {
    unset MAKEFLAGS MAKELEVEL
    cp "$ROOT/examples/$1/Makefile" .
    printf '%s\n' '[bedgen]' 'mean = 9' 'variance = 0' 'lx = 24' 'ly = 24' 'count = 20' '[physics]' 'gap = 2d' \
        'shields = 1.5' 'collision-time = 20' '[couette]' 'pace = 8' 'steps = 120' 'sample-every = 10' >base.ini
    echo 'case = base' >bed.ini
}

# is_straight RUN [options of bedgen]
is_straight() {
    bedgen -q --case bed.ini "${@:2}" | couette -q >straight.h5 2>/dev/null
    same "$(fingerprint straight.h5)" "$(fingerprint "$1")"
}

@test "the study is short, survives a kill, and gives a table and a figure" {
    example study
    [ "$(wc -l <Makefile)" -le 25 ]
    run -1 grep -wE 'awk|sed|for|while|until|include' Makefile
    study=(make -j 2 FRICTIONS="0.1 0.5" SEEDS="1 2")

    # This launcher stops a run at its first steps, and then kills make and all that it has started.
    printf '#!/bin/sh\n"$@" --max-wall 0.001\nkill -KILL 0\n' >killer
    run setsid --wait "${study[@]}" MPIRUN='sh killer'
    [[ $output == *'stopped by --max-wall'* && ! -e law.tsv ]]
    "${study[@]}" >log 2>&1
    grep -q 'resuming from step' log
    [ "$(column friction runs <law.tsv | xargs)" = "0.1 2 0.5 2" ]
    is_straight friction-0.1_seed-1.run --friction 0.1 --seed 1
    is_straight friction-0.5_seed-2.run --friction 0.5 --seed 2
    near "$(column phi_m <law.tsv | tail -n 1)" "$(bedcat friction-0.5_seed-?.profiles | column phi_m | mean)" 1e-5
    [ -s law.png ]
    [ -z "$("${study[@]}" 2>&1)" ]
}

@test "the sweep follows its case, the files that this names, its options and its lists" {
    example sweep
    sweep() {
        make -j 2 CASE=bed.ini SHIELDS=1 SEEDS=1 RUN_OPTIONS= "$@" >log 2>&1
    }
    sweep SHIELDS="1 1.5" SEEDS="1 2"
    [ "$(cells bed runs <fits.tsv | xargs)" = "shields-1 2 shields-1.5 2" ]
    is_straight shields-1.5_seed-2.run --shields 1.5 --seed 2
    sweep
    [ "$(column runs <fits.tsv) $(grep -c couette log)" = "1 0" ]

    printf '[profile]\ncut = 7\n' >>base.ini
    sweep
    grep -q 'nothing to do' log
    [ "$(bedcat shields-1_seed-1.profiles | value cut)" = 7 ]

    sweep RUN_OPTIONS='--steps 140'
    grep -q 'resuming from step 120' log
    printf 'size (mm),retained (g)\n1.1,0\n1,50\n0.9,50\n' >sand.csv
    printf '[bedgen]\nsieve = sand.csv\n' >>bed.ini
    sweep
    is_straight shields-1_seed-1.run --shields 1
    sed -i s/0.9,50/0.9,20/ sand.csv
    sweep
    is_straight shields-1_seed-1.run --shields 1
    [ "$(bedcat shields-1_seed-1.run.replaced | value end_step)" = 140 ]
}

@test "--renew gives the run that is asked for, and loses none" {
    small_bed -o bed.h5
    renewed() {
        couette bed.h5 --sample-every 2 --checkpoint-every 4 "$@" --renew -o run.h5 2>log
        couette -q bed.h5 --sample-every 2 "$@" >straight.h5
        same "$(fingerprint run.h5)" "$(fingerprint straight.h5)"
    }
    renewed --steps 8
    renewed --steps 6
    renewed --steps 2
    rm run.h5.checkpoint*
    renewed --steps 0
    renewed --steps 4 --friction 0.3
    on_ranks 2 couette bed.h5 --sample-every 2 --steps 4 --renew -o run.h5 2>log
    grep -q 'has friction 0.3, not 0.15' log
    refuses 2 'holds data' couette bed.h5 --renew -o run.h5 --print-case
    [ "$(bedcat run.h5.replaced{,-2,-3,-4,-5} run.h5 | column step friction | xargs)" = \
        "8 0.15 6 0.15 2 0.15 0 0.15 4 0.3 4 0.15" ]
}

@test "one command takes a study through Slurm, whatever its folder is called" {
    # shellcheck disable=SC2016 # a name
    folder='it'\''s $(100%j) done'
    mkdir "$folder"
    cd "$folder"
    example study
    cp "$ROOT"/examples/{submit,slurm.sh} .
    slurm_start 2
    refuses 2 usage ./submit --ntasks=3
    ./submit --ntasks=3 make FRICTIONS=0.3 SEEDS="1 2"
    [ ! -e case.stamp ]
    slurm_drain
    [ "$(tail -n 1 submitted.*/make.log)" = "submit: the study is complete" ]
    [ "$(column friction runs <law.tsv | xargs)" = "0.3 2" ]
    [ "$(sort "$QUEUE/launches" | xargs)" = "2 3 2 3 2 3 3 3 3 3 3 3" ]
    [ "$(cat "$QUEUE"/{1,4}/--ntasks) $(awk 1 "$QUEUE"/*/--job-name | uniq | wc -l)" = "11 1" ]
    is_straight friction-0.3_seed-2.run --friction 0.3 --seed 2
}

@test "under Slurm, a run that fails or gains nothing ends the study, but not the other runs" {
    example sweep
    slurm_start 0
    study=("$ROOT/examples/submit" --ntasks=1 make CASE=bed.ini SHIELDS="1 2" SEEDS=1 RUN_OPTIONS='--sample-every 40')
    DOOMED=shields-2 "${study[@]}"
    run -1 slurm_drain
    grep -q 'job 3 has not finished shields-2_seed-1.run' submitted.*/make.log
    [[ -e shields-1.fit && ! -e fits.tsv ]]

    rm -r submitted.* "$QUEUE/launches"
    SHORT_SLOTS=99 "${study[@]}"
    run -1 slurm_drain
    grep -q 'no sample in three slots' shields-2_seed-1.run.log
    [ "$(wc -l <"$QUEUE/launches")" -eq 4 ]

    "${study[@]}"
    slurm_drain
    [ "$(column runs <fits.tsv | xargs)" = "1 1" ]
}
