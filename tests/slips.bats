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

@test "one generation is kept, and nothing of the one before" {
    "${COUETTE[@]}" bed.h5 --steps 10 -o run.h5
    cp run.h5 second.h5
    "${COUETTE[@]}" bed.h5 --steps 20 -o run.h5
    [ "$(echo run.*)" = "run.h5 run.h5.replaced" ]
    cmp run.h5.replaced second.h5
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
    [ -L link.h5 ] && [ "$(bedcat link.h5 | value samples)" -eq 2 ]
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
    cksum run.* >before
    refuses 2 'would be lost' couette -q run.h5.replaced.checkpoint --steps 60 -o run.h5
    cksum run.* | cmp - before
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
