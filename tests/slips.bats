#!/usr/bin/env bats
# A slip on the command line loses no run.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    small_bed --seed 2 -o other.h5
    couette -q bed.h5 --sample-every 10 --steps 60 -o straight.h5
    couette -q bed.h5 --sample-every 10 --steps 40 --checkpoint-every 20 --fields-every 40 -o run.h5
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/{bed,other}.h5 "$FIXTURES"/run.* .
}

COUETTE=(couette -q --sample-every 10)

@test "without --resume the old run is set aside whole, and can be resumed there" {
    warns 'run.h5 was there already.*--resume.*kept as run.h5.replaced, with its checkpoints' \
        "${COUETTE[@]}" bed.h5 --steps 10 -o run.h5
    [ "$(bedcat run.h5 | value samples)" -eq 2 ]
    [ "$(echo run.*)" = "run.h5 $(echo run.h5.replaced{,.checkpoint{,.previous},.field-0000000{0,4}0.h5})" ]
    cmp run.h5.replaced "$FIXTURES/run.h5"
    couette bed.h5 --sample-every 10 --steps 60 --resume -o run.h5.replaced 2>log
    grep -q 'resuming from step 40' log
    [ "$(fingerprint run.h5.replaced)" = "$(fingerprint "$FIXTURES/straight.h5")" ]
}

@test "a slip that is repeated loses none of the runs" {
    local steps
    for steps in 10 20; do
        "${COUETTE[@]}" bed.h5 --steps $steps -o run.h5
    done
    warns 'kept as run.h5.replaced-3 ' "${COUETTE[@]}" bed.h5 --steps 0 -o run.h5
    cmp run.h5.replaced "$FIXTURES/run.h5"
    cmp run.h5.replaced.field-000000040.h5 "$FIXTURES/run.field-000000040.h5"
    [ "$(bedcat run.h5.replaced-2 | value samples)" -eq 2 ]
    [ "$(bedcat run.h5.replaced-3 | value samples)" -eq 3 ]
}

@test "its own checkpoint as the input continues a run, with --resume too" {
    "${COUETTE[@]}" run.h5.checkpoint --steps 50 --resume -o run.h5
    ln -s run.h5 link.h5
    "${COUETTE[@]}" run.h5.checkpoint --steps 60 --resume -o link.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint "$FIXTURES/straight.h5")" ]
    [ -z "$(find . -name '*replaced*')" ]
}

@test "a run that is taken back to an old checkpoint is copied, since the job may not get as far" {
    run -75 couette -q run.h5.checkpoint.previous --steps 100000000 --max-wall 0.001 -o run.h5
    [[ $output == *"samples after step 20"* ]]
    cmp run.h5.replaced "$FIXTURES/run.h5"
}

# refused_by_all PATTERN FILE: every tool but couette refuses to write there.
refused_by_all() {
    refuses 1 "$1" bedgen --case demo -o "$2"
    refuses 1 "$1" profile bed.h5 -o "$2"
    refuses 1 "$1" rheofit bed.h5 -o "$2"
    refuses 1 "$1" bedcat bed.h5 -o "$2"
    refuses 1 "$1" bedplot bed.h5 --format svg -o "$2"
}

@test "no other tool replaces a run, a checkpoint or a field file, even one that has lost its end" {
    ln -s run.h5 link
    head -c 100000 run.h5 >run.cut
    cksum run.* >before
    refused_by_all 'is a run' link
    refuses 1 'is a run' bedcat bed.h5 -o run.cut
    refuses 1 'is a checkpoint' bedcat bed.h5 -o run.h5.checkpoint.previous
    refuses 1 'is a flow field' profile bed.h5 -o run.field-000000040.h5
    cksum run.* | cmp - before
}

@test "couette takes no file of another run for one of its own" {
    cp run.h5 ck.previous
    cksum run.* ck.* >before
    refuses 1 'is a checkpoint, not a run' "${COUETTE[@]}" bed.h5 --steps 10 -o run.h5.checkpoint
    refuses 2 'kept for field files' "${COUETTE[@]}" bed.h5 --steps 10 -o run.field-000000080.h5
    refuses 1 'is a run, not a checkpoint' "${COUETTE[@]}" bed.h5 --steps 10 --resume --checkpoint ck -o new.h5
    refuses 1 'names of those of run.h5' "${COUETTE[@]}" other.h5 --steps 10 --fields-every 10 -o run
    "${COUETTE[@]}" other.h5 --steps 10 -o run
    "${COUETTE[@]}" other.h5 --steps 10 -o run
    rm run.replaced
    cksum run.* ck.* | cmp - before
}

@test "a run that goes on changes neither the checkpoint of another nor a hard link to itself" {
    "${COUETTE[@]}" other.h5 --steps 10 --checkpoint ck -o new.h5
    refuses 1 'checkpoint of another run' couette -q run.h5.checkpoint --steps 60 --checkpoint ck -o run.h5
    ln run.h5 backup.h5
    "${COUETTE[@]}" bed.h5 --steps 60 --resume -o run.h5
    cmp backup.h5 "$FIXTURES/run.h5"
    [ "$(fingerprint run.h5)" = "$(fingerprint "$FIXTURES/straight.h5")" ]
}

@test "the field files of a run that was renamed are not written over" {
    mv run.h5 renamed.h5
    rm run.h5.checkpoint*
    warns 'kept as run.h5.replaced.field' "${COUETTE[@]}" other.h5 --steps 10 --fields-every 10 -o run.h5
    cmp run.h5.replaced.field-000000000.h5 "$FIXTURES/run.field-000000000.h5"
    [ ! -e run.field-000000040.h5 ]
}

@test "the names of a growing run are safe, those that it has not used yet too" {
    "${COUETTE[@]}" bed.h5 --steps 100000000 --fields-every 1000000 -o live.h5 &
    wait_for test -e live.h5
    ln -s . here
    local code=0
    (
        refuses 1 'still writing' profile bed.h5 -o here/live.h5 &&
            refuses 1 'still writing' bedcat bed.h5 -o live.h5.checkpoint &&
            refuses 1 'another couette' "${COUETTE[@]}" bed.h5 --steps 10 -o live.h5.checkpoint.previous &&
            refuses 1 'another couette' "${COUETTE[@]}" other.h5 --steps 10 --fields-every 10 -o live
    ) || code=$?
    kill -HUP $!
    wait $! || true
    [ "$code" -eq 0 ]
    [ -z "$(find . -name '*.part' -o -name '.*.lock')" ]
}

@test "a run that takes a name while another tool is at work is not replaced" {
    mkfifo input
    profile -q input -o new.h5 2>log &
    local writer code=0
    exec {writer}>input
    cp run.h5 new.h5
    cat bed.h5 >&"$writer"
    exec {writer}>&-
    wait $! || code=$?
    [ "$code" -eq 1 ]
    cmp new.h5 run.h5
}

@test "--resume with another bed or other physics sets aside a run without checkpoints" {
    rm run.h5.checkpoint*
    warns 'cannot be resumed; it is kept as run.h5.replaced' "${COUETTE[@]}" other.h5 --steps 40 --resume -o run.h5
    cmp run.h5.replaced "$FIXTURES/run.h5"
    rm run.h5*
    cp "$FIXTURES/run.h5" .
    warns 'kept as' "${COUETTE[@]}" bed.h5 --friction 0.3 --steps 40 --resume -o run.h5
    cmp run.h5.replaced "$FIXTURES/run.h5"
}

@test "a job that dies before its first checkpoint does not push out the run that it set aside" {
    rm run.h5.checkpoint*
    local job=(couette -q other.h5 --sample-every 100000 --steps 100000000 --resume -o run.h5)
    "${job[@]}" &
    wait_for test -e run.h5.replaced -a -e run.h5
    kill -KILL $!
    wait $! || true
    run -75 "${job[@]}" --max-wall 0.01
    cmp run.h5.replaced "$FIXTURES/run.h5"
}

@test "a named checkpoint, a linked run and a file that is no run are set aside too" {
    mkdir scratch
    mv run.h5 scratch
    ln -s scratch/run.h5 link.h5
    mv run.h5.checkpoint ck.h5
    warns 'kept as .*/scratch/run.h5.replaced' "${COUETTE[@]}" bed.h5 --steps 10 --checkpoint ck.h5 -o link.h5
    cmp scratch/run.h5.replaced "$FIXTURES/run.h5"
    cmp ck.h5.replaced "$FIXTURES/run.h5.checkpoint"
    [ -L link.h5 ]
    [ "$(bedcat link.h5 | value samples)" -eq 2 ]
    warns 'kept as other.h5.replaced' "${COUETTE[@]}" bed.h5 --steps 10 -o other.h5
    cmp other.h5.replaced "$FIXTURES/other.h5"
}

@test "a run that is taken back to an earlier end is copied first" {
    warns 'samples after step 30.*copy is kept as run.h5.replaced' \
        couette -q run.h5.checkpoint.previous --steps 30 -o run.h5
    cmp run.h5.replaced "$FIXTURES/run.h5"
    [ "$(bedcat run.h5 | value samples)" -eq 4 ]
}

@test "what was set aside is not deleted by a job that starts from it" {
    "${COUETTE[@]}" bed.h5 --steps 10 -o run.h5
    cksum run.h5.replaced{,.*} >before
    couette -q run.h5.replaced.checkpoint --steps 60 -o run.h5
    cksum run.h5.replaced{,.*} | cmp - before
}

@test "of jobs that start together on one output or one checkpoint, one runs" {
    local shared k jobs
    three_refused() { [ "$(cat log.* | grep -c 'another couette is writing it')" -eq 3 ]; }
    for shared in output checkpoint; do
        jobs=()
        for k in 1 2 3 4; do
            local files=(-o new.h5 --checkpoint "ck$k.h5")
            [ $shared = output ] || files=(-o "new$k.h5" --checkpoint ck.h5)
            "${COUETTE[@]}" bed.h5 --steps 100000000 "${files[@]}" 2>log.$k &
            jobs+=($!)
        done
        wait_for three_refused || true
        kill -USR1 "${jobs[@]}" 2>/dev/null || true
        wait "${jobs[@]}" || true
        three_refused
        [ "$(cat log.* | grep -c 'stopped by SIGUSR1')" -eq 1 ]
        rm log.*
    done
}

@test "no class, option or factor is dropped in silence" {
    local box=(--lx 40 --ly 40 --count 0 -o empty.h5) heading
    printf '[bedgen]\nmixture = 10:1 ;12:2\n' >two.ini
    warns "';12:2' is taken as a comment" bedgen -q --case two.ini "${box[@]}"
    printf '[bedgen]\nmixture = 10:1 ;1 class: fine\n' >one.ini
    silent bedgen -q --case one.ini "${box[@]}"
    warns 'size-column has no effect' bedgen -q --size-column radius "${box[@]}"
    printf 'x,y,z,diameter\n10,10,5,10\n30,30,5,10\n' >grains.csv
    warns 'sieve-unit has no effect' bedgen -q --from grains.csv --lx 40 --ly 40 --no-settle --sieve-unit mm -o two.h5
    for heading in 'Size x 1000 (mm)' 'Size (mm) ×1000' '10^3 size (mm)' 'Size*1e3 [mm]'; do
        printf '%s,Passing (%%)\n500,100\n400,50\n300,0\n' "$heading" >sieve.csv
        refuses 1 'has a factor' bedgen -q --sieve sieve.csv "${box[@]}"
        bedgen --sieve sieve.csv --sieve-unit um "${box[@]}" 2>&1 | grep 'by number is 0\.3.* mm'
    done
}
