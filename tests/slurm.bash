# shellcheck shell=bash
# A stand-in for sbatch, scontrol and mpirun, whose queue is the folder $QUEUE. A job has a folder there
# with its script, its environment and its options, and waits while that holds a file "pending".

sbatch() {
    local job=$(($(find "$QUEUE" -name script | wc -l) + 1))
    local folder=$QUEUE/$job
    mkdir "$folder"
    while [[ $1 == -* ]]; do
        case $1 in
        --*=*) printf %s "${1#*=}" >"$folder/${1%%=*}" ;;
        --parsable) ;;
        *) echo "sbatch: the stand-in does not know $1" >&2 && return 1 ;;
        esac
        shift
    done
    cp "$1" "$folder/script"
    shift
    { export -p && printf 'cd %q\nset --' "$PWD" && printf ' %q' "$@"; } >"$folder/environment"
    touch "$folder/pending"
    echo "$job;cluster"
}

scontrol() {
    [ "$1" = requeue ] && touch "$QUEUE/$2/pending"
}

# The first $SHORT_SLOTS slots of a job end at once. A run whose name holds $DOOMED fails.
mpirun() {
    echo "$SLURM_JOB_ID $2" >>"$QUEUE/launches"
    [[ -z ${DOOMED:-} || $* != *"$DOOMED"* ]] || return 1
    if (($(grep -c "^$SLURM_JOB_ID " "$QUEUE/launches") <= SHORT_SLOTS)); then
        "${@:3}" --max-wall 0.001
    else
        "${@:3}"
    fi
}

slurm_start() {
    local command
    export QUEUE=$BATS_TEST_TMPDIR/queue SHORT_SLOTS=$1 PATH=$BATS_TEST_TMPDIR/slurm:$PATH
    mkdir "$QUEUE" "$BATS_TEST_TMPDIR/slurm"
    for command in sbatch scontrol mpirun; do
        printf '#!/bin/bash\n%s\n%s "$@"\n' "$(declare -f $command)" $command >"$BATS_TEST_TMPDIR/slurm/$command"
        chmod +x "$BATS_TEST_TMPDIR/slurm/$command"
    done
    unset -f sbatch scontrol mpirun
}

# The newest that may start, so that a dependency which is missing shows.
slurm_next_job() {
    local job jobs
    jobs=$(find "$QUEUE" -name pending | awk -F / '{ print $(NF - 1) }' | sort -rn)
    for job in $jobs; do
        grep -qsx singleton "$QUEUE/$job/--dependency" || break
    done
    echo "$job"
}

# Runs the queue until it is empty, and gives the status of the last job.
slurm_drain() {
    local job slots status log
    for ((slots = 0; slots < 100; slots++)); do
        job=$(slurm_next_job)
        [ -n "$job" ] || return "$status"
        rm "$QUEUE/$job/pending"
        log=$(sed 's/%%/\n/g; s/%./PATTERN/g; s/\n/%/g' "$QUEUE/$job/--output")
        status=0
        # shellcheck disable=SC2016 # for the inner shell
        env -i bash -c 'folder=$0 log=$1; source "$folder/environment"
            SLURM_JOB_ID=${folder##*/} SLURM_NTASKS=$(<"$folder/--ntasks") bash "$folder/script" "$@" >>"$log" 2>&1' \
            "$QUEUE/$job" "$log" </dev/null || status=$?
    done
    lost "the queue never empties"
}
