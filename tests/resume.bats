#!/usr/bin/env bats
# Stopping, killing, resuming and watching. Every run must end as the straight one does.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    small_bed --wall-speed 0.09 --shields 2 --reynolds 2 -o bed.h5
    couette -q bed.h5 --steps 1500 --sample-every 5 -o straight.h5
    fingerprint straight.h5 >straight
}

JOB=(couette "$FIXTURES/bed.h5" --sample-every 5 --checkpoint ck.h5 --resume -o run.h5)

is_straight() {
    [ "$(fingerprint run.h5)" = "$(cat "$FIXTURES/straight")" ]
}

@test "a run is extended, on other numbers of ranks too" {
    "${JOB[@]}" --steps 203
    on_ranks 3 "${JOB[@]}" --steps 400 2>log
    grep -q 'resuming from step 203' log
    on_ranks 2 "${JOB[@]}" --steps 611
    "${JOB[@]}" --steps 1500
    is_straight
    [ "$(bedcat ck.h5.previous | value step)" -eq 611 ]
    [ "$(bedcat --format history run.h5 | wc -l)" -eq 5 ]
}

@test "double precision resumes to the same bits" {
    couette -q "$FIXTURES/bed.h5" --sample-every 5 --precision double --steps 300 -o once.h5
    on_ranks 4 "${JOB[@]}" --precision double --steps 151
    "${JOB[@]}" --precision double --steps 300
    [ "$(fingerprint run.h5)" = "$(fingerprint once.h5)" ]
}

@test "a finished run is left alone, even without its checkpoint" {
    "${JOB[@]}" --steps 50
    cksum run.h5 ck.h5 >before
    "${JOB[@]}" --steps 50
    "${JOB[@]}" --steps 20
    cksum run.h5 ck.h5 | cmp - before
    rm ck.h5
    "${JOB[@]}" --steps 50 2>&1 | grep 'nothing to do'
}

@test "a checkpoint as input goes on in its run, or starts a new one" {
    "${JOB[@]}" --steps 702
    couette -q ck.h5 --steps 1500 -o rest.h5
    [ "$(bedcat --table samples rest.h5 | column step | sed -n 1p)" -eq 705 ]
    same "$(bedcat --table grains --step 1500 rest.h5)" "$(bedcat --table grains --step 1500 "$FIXTURES/straight.h5")"
    couette -q ck.h5 --steps 1500 -o run.h5
    is_straight
}

@test "signals stop a run with status 75" {
    local signal code
    for signal in USR1 TERM INT; do
        "${JOB[@]}" --steps 100000000 2>log &
        wait_for grep -q 'steps$' log
        kill -$signal $!
        code=0
        wait $! || code=$?
        [ "$code" -eq 75 ]
        grep -q "stopped by SIG$signal at step $(bedcat ck.h5 | value step) " log
        rm log
    done
    end=$(($(bedcat ck.h5 | value step) + 50))
    "${JOB[@]}" --steps $end
    couette -q "$FIXTURES/bed.h5" --sample-every 5 --steps $end -o once.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint once.h5)" ]
}

@test "mpirun passes on SIGUSR1 and the status" {
    ASAN_OPTIONS=detect_leaks=0 mpirun -n 2 "${JOB[@]}" --steps 100000000 2>log </dev/null &
    wait_for bedcat run.h5
    kill -USR1 $!
    local code=0
    wait $! || code=$?
    # MPICH's launcher may lose the status once it has passed on a signal.
    [[ $code == 75 || ($code == 0 && $(mpirun --version) == HYDRA*) ]]
    grep -q "stopped by SIGUSR1 at step $(bedcat ck.h5 | value step) " log
}

@test "--max-wall stops a run, again and again until it is done" {
    run -75 "${JOB[@]}" --steps 1500 --max-wall 0.01
    until "${JOB[@]}" --steps 1500 --max-wall 0.3s; do
        [ $? -eq 75 ]
    done
    is_straight
}

@test "kills at random moments lose nothing" {
    local kills=0 wanted=6 code
    if is_long; then wanted=60; fi
    RANDOM=20
    while ((kills < wanted)); do
        rm -f run.h5 ck.h5*
        for ((code = 137; code == 137 && kills < wanted; kills += code == 137)); do
            "${JOB[@]}" -q --steps 1500 --checkpoint-every 10 &
            sleep "0.$(printf %03d $((RANDOM % 250)))"
            kill -KILL $! 2>/dev/null || true
            code=0
            wait $! || code=$?
            [ ! -e run.h5 ] || bedcat --table grains run.h5 >/dev/null
        done
        [[ $code == 0 || $code == 137 ]]
        "${JOB[@]}" -q --steps 1500
        is_straight
    done
}

@test "readers see whole samples of a growing run, and do not disturb it" {
    bedcat --table grains "$FIXTURES/straight.h5" >all
    "${JOB[@]}" -q --steps 1500 --checkpoint-every 5 &
    wait_for test -e run.h5
    while :; do
        bedcat --table grains run.h5 >seen
        [ $(($(wc -l <seen) % 30)) -eq 1 ]
        head -n "$(wc -l <seen)" all | cmp - seen
        profile -q run.h5 -o profiles.h5 2>/dev/null
        kill -0 $! 2>/dev/null || break
    done
    wait $!
    is_straight
}

@test "a second writer is turned away" {
    "${JOB[@]}" -q --steps 100000000 &
    wait_for test -e run.h5
    local refused=0
    refuses 1 'another couette' "${JOB[@]}" -q --steps 100 || refused=$?
    kill -USR1 $!
    wait $! || true
    [ "$refused" -eq 0 ]
}

@test "a checkpoint of another bed or other physics is refused" {
    "${JOB[@]}" --steps 20
    cksum run.h5 ck.h5 >before
    refuses 1 'friction 0.15, not 0.3' "${JOB[@]}" -q --steps 40 --friction 0.3
    refuses 1 'gravity.*shields 2' "${JOB[@]}" -q --steps 40 --shields 1
    refuses 1 'precision single, not double' "${JOB[@]}" -q --steps 40 --precision double
    refuses 1 'sample-every 5, not 4' "${JOB[@]}" -q --steps 40 --sample-every 4
    small_bed --seed 2 --wall-speed 0.09 --shields 2 --reynolds 2 -o other.h5
    refuses 1 'another bed' couette -q other.h5 "${JOB[@]:2}" --steps 40
    cksum run.h5 ck.h5 | cmp - before
    rm run.h5
    refuses 1 "earlier samples: run.h5" "${JOB[@]}" -q --steps 40
}

@test "a damaged checkpoint falls back to the previous" {
    local damage
    allow_leaks_in_hdf5
    "${JOB[@]}" --steps 1450 --checkpoint-every 700
    mkdir sound
    mv run.h5 ck.h5* sound
    for damage in populations grains mark cut; do
        cp sound/* .
        case $damage in
        populations) overwrite ck.h5 /state/populations 'x' 1003 ;;
        grains) flip_number ck.h5 "$(bedcat --table grains ck.h5 | column z | tail -1)" ;;
        mark) LC_ALL=C sed -i 's/TREE/TREF/g' ck.h5 ;;
        cut) truncate -s 90000 ck.h5 ;;
        esac
        warns 'falling back to ck.h5.previous' "${JOB[@]}" --steps 1500
        grep -q 'resuming from step 1400' warned.err
        is_straight
        [ "$(bedcat ck.h5.previous | value step)" -eq 1400 ]
    done
    overwrite ck.h5 /state/populations 'x' 1003
    overwrite ck.h5.previous /state/populations 'x' 1003
    refuses 1 'damaged.*no good checkpoint' "${JOB[@]}" -q --steps 1600
    is_straight
}

@test "a failing write names the file, and keeps what was there" {
    "${JOB[@]}" --steps 100
    limited() { bash -c 'ulimit -f "$0"; exec "$@"' "$@"; }
    run -1 limited 1000 "${JOB[@]}" -q --steps 120
    [[ $output == "couette: ck.h5: cannot write: File too large" ]]
    [ "$(bedcat ck.h5 | value step)" -eq 100 ]
    run -1 limited 700 "${JOB[@]}" -q --steps 1500
    [[ $output == "couette: run.h5: cannot write: File too large" ]]
    [ "$(bedcat run.h5 | value samples)" -gt 25 ]
    "${JOB[@]}" --steps 1500
    is_straight
    cksum run.h5 >before
    run -1 limited 8 couette -q "$FIXTURES/bed.h5" --steps 0 -o run.h5
    cksum run.h5 | cmp - before
    [ -z "$(find . -name '*.part')" ]
}

@test "an unstable run stops with step, place and cause, and keeps its checkpoint" {
    run -1 "${JOB[@]}" -q --viscosity 1e-6 --gravity 0 --wall-speed 0.3 --steps 9000 --checkpoint-every 5
    [[ $output =~ unstable\ at\ step\ ([0-9]+):.*\([0-9.]+,\ [0-9.-]+,\ [0-9.]+\).*(probably|likely) ]]
    [ "$(bedcat ck.h5 | value step)" -lt "${BASH_REMATCH[1]}" ]
    bedcat --table grains run.h5 >/dev/null
}

@test "the Slurm script requeues itself until the run is done" {
    mkdir bin
    cat >bin/scontrol <<'END'
#!/bin/sh
echo "$@" >queue
END
    chmod +x bin/scontrol
    local slots=0 options=(--steps 6000 --sample-every 100)
    touch queue
    while [ -e queue ]; do
        rm -f queue log
        PATH=$PWD/bin:$PATH SLURM_JOB_ID=42 SLURM_NTASKS=2 ASAN_OPTIONS=detect_leaks=0 \
            bash "$ROOT/examples/slurm.sh" "$FIXTURES/bed.h5" run.h5 "${options[@]}" 2>log </dev/null &
        if ((++slots <= 2)); then
            wait_for grep -q 'steps$' log
            kill -USR1 $!
        fi
        wait $!
        ((slots > 2)) || [ "$(cat queue)" = "requeue 42" ]
    done
    [ "$slots" -eq 3 ]
    couette -q "$FIXTURES/bed.h5" "${options[@]}" -o once.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint once.h5)" ]
}

@test "it does so too if the launcher loses the status after a signal" {
    mkdir bin
    printf '#!/bin/sh\necho "$@" >queue\n' >bin/scontrol
    printf '#!/bin/sh\ntrap "exit 0" USR1\ntouch started\nwhile :; do sleep 0.05; done\n' >bin/mpirun
    chmod +x bin/*
    PATH=$PWD/bin:$PATH SLURM_JOB_ID=42 SLURM_NTASKS=2 bash "$ROOT/examples/slurm.sh" bed.h5 run.h5 &
    wait_for test -e started
    kill -USR1 $!
    wait $!
    [ "$(cat queue)" = "requeue 42" ]
}
