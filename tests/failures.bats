#!/usr/bin/env bats
# A run that fails says so, a write that fails replaces nothing, and a plan foresees the disk.
load helpers

UNSTABLE=(--viscosity 1e-5 --gravity 1e-5 --wall-speed 0.3 --steps 20000 --sample-every 20)

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    couette -q bed.h5 "${UNSTABLE[@]}" --checkpoint-every 100 --fields-every 10000 -o failed.h5 2>log || [ $? -eq 1 ]
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/{bed.h5,failed.*} .
}

limited() { bash -c 'ulimit -f "$0"; exec "$@"' "$@"; }

@test "a failed run gives its cause to every reader, and to what is made of it" {
    local cause
    cause=$(grep -o 'unstable at step [0-9]*' "$FIXTURES/log")
    warns "the run failed: $cause" bedcat -q --table samples failed.h5
    warns "the run failed: $cause" bedplot -q failed.h5
    warns "the run failed: $cause" profile -q -o profiles.h5 <failed.h5
    warns "the run failed: $cause" bedgen -q --from failed.h5 -o next.h5
    warns "its run failed later: $cause" bedcat failed.field-000000000.h5
    mv failed.h5.checkpoint renamed.h5
    warns "failed later: $cause" couette -q renamed.h5 --branch --viscosity 0.1 --steps 0 -o branch.h5
    warns "comes from a run that failed: $cause" bedcat profiles.h5
    run -0 rheofit -q profiles.h5
    [[ $output == *"comes from a run that failed: $cause"* ]]
    silent bedcat next.h5
    silent bedcat branch.h5
}

@test "every report of a fit says that its run failed, also when read back or pooled" {
    couette -q bed.h5 --steps 200 --sample-every 10 | profile -q -o sound.h5
    run -1 limited 1000 couette -q bed.h5 --steps 4000 --sample-every 10 -o cut.h5
    profile -q cut.h5 -o cut-short.h5
    bedcat --table profile cut-short.h5 >cut-short.tsv
    bedcat --table profile sound.h5 >sound.tsv
    warns 'comes from a run that failed' rheofit -q --table fits sound.tsv cut-short.tsv
    same "$(column run_failed <warned.out | xargs)" '0 1'
    same "$(bedcat --columns state sound.h5 cut.h5 cut-short.h5 | xargs)" 'state finished failed failed'
    bedplot cut-short.tsv | grep 'from a failed run'
    rheofit cut-short.h5 -o alone.fit | grep 'The run failed'
    rheofit --pool sound.h5 cut-short.h5 -o pool.fit | grep 'At least one run failed'
    for fit in alone.fit pool.fit; do
        rheofit $fit | grep 'run failed'
        bedcat --table coefficients $fit | cells caveat | grep '^failed'
    done
    same "$(rheofit --format json sound.h5 alone.fit pool.fit | jq -c '[.beds[].run_failed]')" '[false,true,true]'
}

@test "a run that fails again says so once, and one that is resumed with success no longer" {
    run -1 couette -q bed.h5 "${UNSTABLE[@]}" --resume -o failed.h5
    [[ $output == *"warning: failed.h5"*"failed"*"unstable"* ]]
    [ "$(bedcat --format history failed.h5 | grep -c '^# failed')" -eq 1 ]
    local job=(couette -q bed.h5 --steps 20 --sample-every 10 --resume -o run.h5)
    run -1 limited 1000 "${job[@]}"
    [[ $output == *"a checkpoint needs"* && ! -e run.h5 ]]
    "${job[@]}" --steps 10
    run -1 limited 1000 "${job[@]}"
    warns 'the run failed: run.h5.checkpoint: cannot write' bedcat run.h5
    "${job[@]}"
    silent bedcat run.h5
    run -1 limited 500 couette -q bed.h5 --steps 1000 --sample-every 1 -o long.h5
    warns 'the run failed: long.h5: cannot write' bedcat long.h5
}

@test "a failed run reaches a file on standard output, but not the next tool" {
    # shellcheck disable=SC2016 # the inner shell expands it
    run -1 bash -c 'couette -q "$@" >run.h5' - bed.h5 "${UNSTABLE[@]}"
    warns 'the run failed' bedcat run.h5
    run -1 --separate-stderr couette -q bed.h5 "${UNSTABLE[@]}"
    [ -z "$output" ]
}

@test "what does not fit is an error and replaces nothing, in every format" {
    local name
    for name in png svg pdf; do
        echo old >old.$name
        run -1 limited 8 bedplot bed.h5 -o old.$name
        run -1 limited 8 bedplot bed.h5 --format $name -o /dev/stdout
        [ "$(cat old.$name)" = old ]
    done
    run -1 limited 1 bedcat --table grains bed.h5 -o old.png
    run -1 limited 1 profile bed.h5 -o old.png
    [ "$(cat old.png)" = old ]
    [ -z "$(find . -name '*.part')" ]
}

@test "a standard output that is full or closed is an error, and a closed standard error harms no run" {
    local tool
    for tool in bedcat bedplot 'profile -q' 'couette -q --steps 0'; do
        run -1 bash -c "$tool bed.h5 >/dev/full"
        run -1 bash -c "$tool bed.h5 >&-"
    done
    couette bed.h5 --steps 10 --sample-every 10 -o run.h5 <&- >&- 2>&-
    [ "$(bedcat run.h5 | value samples)" -eq 2 ]
}

@test "a signal takes the unfinished file with it" {
    mkdir bin
    printf '#!/bin/sh\necho half\ntouch started\nwhile sleep 0.05; do echo more || exit; done\n' >bin/gnuplot
    chmod +x bin/gnuplot
    local signal code
    for signal in TERM HUP USR1; do
        PATH=$PWD/bin:$PATH env --default-signal=HUP bedplot bed.h5 -o bed.png & # under nohup too
        wait_for rm started
        [ -e bed.png.$!.part ]
        kill -$signal $!
        code=0
        wait $! || code=$?
        [ "$(kill -l $code)" = $signal ]
        [ -z "$(find . -name 'bed.png*')" ]
    done
}

@test "a plan counts the files that the run then writes" {
    local job=(couette -q bed.h5 --steps 60 --sample-every 2 --fields-every 10 --checkpoint-every 20 -o run.h5)
    "${job[@]}" --dry-run >plan
    "${job[@]}"
    grep -q "^field_files .*($(find . -name 'run.field*' | wc -l) of " plan
    grep -q '^disk .* MB$' plan
    # The checkpoint counts once more, for the one that was being written.
    near "$(value disk <plan)" "$(cat run.* run.h5.checkpoint | wc -c) / 1e6" 0.25
}

@test "a plan warns of ranks that are too small, and the ranks that it offers are not" {
    local plan=(couette bed.h5 --lz 4000 --steps 100 --sample-every 10 --gravity 1e-5 --viscosity 0.1 --dry-run)
    warns '500 ranks have only 5400 cells each' "${plan[@]}" --ranks 500
    "${plan[@]}" --ranks "$(sed -n 's/.*; \([0-9]*\) would reach.*/\1/p' warned.err)" >plan 2>log
    [ "$(grep -c efficiency log)" -eq 0 ]
    [ "$(value efficiency <plan)" -gt "$(value efficiency <warned.out)" ]
}

@test "a disk without room for three checkpoints is found before the first step" {
    unshare -rm true || skip "there is no way to make a small disk"
    mkdir disk
    # shellcheck disable=SC2016 # the inner shell expands it
    local small=(unshare -rm sh -c 'mount -t tmpfs -o size="$0" none disk && "$@"')
    local job=(couette -q bed.h5 --sample-every 10 --checkpoint-every 10 --resume -o disk/run.h5)
    refuses 1 'no room for 3 more checkpoints' "${small[@]}" 6m "${job[@]}" --steps 30
    # What a run has written already is not asked for again.
    run -0 "${small[@]}" 9m sh -c '"$@" --steps 30 && "$@" --steps 60' - "${job[@]}"
    [ -z "$output" ]
}
