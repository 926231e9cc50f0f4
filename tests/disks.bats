#!/usr/bin/env bats
# What shared disks, MPI-IO, launchers and nodes do to a job. cluster/ has the real ones.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    couette -q bed.h5 --steps 20 --sample-every 10 --fields-every 20 -o straight.h5
}

JOB=(couette -q "$FIXTURES/bed.h5" --sample-every 10 --fields-every 20 --resume)

# writes_together NAME: a run of that name on two ranks, through a checkpoint and with fields.
writes_together() {
    on_ranks 2 "${JOB[@]}" --steps 10 -o "$1.h5"
    on_ranks 2 "${JOB[@]}" --steps 20 -o "$1.h5"
    [ "$(fingerprint "$1.h5")" = "$(fingerprint "$FIXTURES/straight.h5")" ]
    h5diff "$1.field-000000020.h5" "$FIXTURES/straight.field-000000020.h5" /fields
    [ -z "$(find "$BATS_TEST_TMPDIR" -name '*.part' -o -name '.*.lock')" ]
}

@test "MPI-IO may lock whole files, as it does on NFS" {
    OMPI_MCA_fs_ufs_lock_algorithm=2 writes_together run
}

@test "a growing run holds no lock that would keep a reader out" {
    "${JOB[@]}" --steps 100000000 -o run.h5 &
    wait_for test -e run.h5
    local locks inodes
    locks=$(cat /proc/locks) inodes=$(stat -c %i run.h5 .run.h5.lock)
    kill -USR1 $!
    wait $! || true
    [[ $locks == *":${inodes#*$'\n'} "* && $locks != *":${inodes%$'\n'*} "* ]]
}

@test "colons and long names, in folders and in files, with either MPI-IO" {
    local long io
    long=$(printf %0210d 0)
    for io in ompio romio321; do
        mkdir -p "$io/12:30/$long/$long/$long/$long/$long"
        cd "$io/12:30/$long/$long/$long/$long/$long"
        OMPI_MCA_io=$io writes_together "$([ $io = ompio ] && echo "$long" || echo nfs:run)"
        cd "$BATS_TEST_TMPDIR"
    done
}

@test "ranks that cannot write together say so before the first step, and replace nothing" {
    cp "$FIXTURES/straight.h5" run.h5
    local option
    for option in --checkpoint-every --fields-every; do
        OMPI_MCA_io=^ompio,romio321 run -1 on_ranks 2 couette "$FIXTURES/bed.h5" --steps 100000000 \
            $option 100000000 -o run.h5
        [[ $output == *"could not write it together"* && $output != *"cells on 2 ranks"* ]]
    done
    cmp run.h5 "$FIXTURES/straight.h5"
    [ "$(ls -A)" = run.h5 ]
}

@test "a resume reads whole planes, though the ranks cut them in x" {
    bedgen -q --count 0 --lx 192 --ly 8 -o flat.h5
    local job=(couette -q flat.h5 --lz 10 --bed-height 5 --viscosity 0.1 --sample-every 2 --resume)
    "${job[@]}" --steps 2 -o run.h5
    "${job[@]}" --dry-run --ranks 4 | grep '(4 x 1 x 1)'
    on_ranks 4 strace -qq -ff -o calls -e trace=pread64 -P "$PWD/run.h5.checkpoint" "${job[@]}" --steps 4 -o run.h5
    [ "$(cat calls.* | grep -c " = $((192 * 8 * 19 * 4))$")" -eq 10 ]
    # All else is metadata; a call for each line would make 6,080.
    [ "$(cat calls.* | wc -l)" -lt 400 ]
    "${job[@]}" --steps 4 -o once.h5
    h5diff run.h5.checkpoint once.h5.checkpoint /state/populations
}

@test "a launcher that MPI does not understand is refused" {
    ASAN_OPTIONS=detect_leaks=0 SHEARBED_MPI=1 PMI_SIZE=3 refuses 1 'launcher started 3 tasks' "${JOB[@]}" --steps 10 -o run.h5
    [ ! -e run.h5 ]
    PMI_SIZE=3 on_ranks 1 "${JOB[@]}" --steps 10 -o run.h5
}

@test "a job's memory limit is found in its control group" { "$BUILD/unit/cgroup"; }

@test "an illegal instruction is explained" {
    "${JOB[@]}" --steps 100000000 -o run.h5 2>log &
    wait_for test -e run.h5
    kill -ILL $!
    local code=0
    wait $! || code=$?
    [ "$code" -eq 1 ]
    grep -q '^couette: illegal instruction.*ARCH' log
}

@test "what is typed into the shell of srun runs alone, and srun's own tasks do not" {
    export SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=1 SLURM_TASK_PID=1
    script -qec "couette '$FIXTURES/bed.h5' --dry-run >plan" /dev/null </dev/null
    [ "$(value ranks <plan)" -eq 1 ]
    ASAN_OPTIONS=detect_leaks=0 refuses 1 'launcher started 4 tasks' setsid -w couette "$FIXTURES/bed.h5" --dry-run
}
