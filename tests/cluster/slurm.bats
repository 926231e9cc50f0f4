#!/usr/bin/env bats
# A real Slurm of one node, on loopback. Start it with make test-cluster.
load ../helpers

export SLURM_CONF=$FIXTURES/slurm.conf

setup_file() {
    [ -n "${SHEARBED_OWN_NETWORK:-}" ] || { echo "start this through tests/cluster/run"; return 1; }
    cd "$FIXTURES" || return
    mkdir state spool
    cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
AuthInfo=cred_expire=5
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=2,batch_sched_delay=0
SlurmdParameters=config_overrides
DefMemPerCPU=500
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4 RealMemory=4096
PartitionName=all Nodes=ALL Default=YES State=UP
END
    slurmctld -D >slurmctld.log 2>&1 3>&- &
    echo $! >daemons
    slurmd -D >slurmd.log 2>&1 3>&- &
    echo $! >>daemons
    wait_for node_is_idle || { tail slurmctld.log slurmd.log; return 1; }
    small_bed -o bed.h5
    couette -q bed.h5 --steps 40 --sample-every 20 -o straight.h5
}

teardown_file() {
    scancel --partition all
    wait_for node_is_idle
    xargs kill <"$FIXTURES/daemons"
    wait_for daemons_are_gone
}

daemons_are_gone() {
    ! ps -o state= -p "$(xargs <"$FIXTURES/daemons")" | grep -qv Z
}

node_is_idle() {
    [ "$(sinfo -h -o %T)" = idle ]
}

# job_has JOB WORD
job_has() {
    scontrol show job "$1" | grep -qw "$2"
}

JOB=(couette "$FIXTURES/bed.h5" --steps 40 --sample-every 20 --resume -o run.h5)

is_straight() {
    [ "$(fingerprint run.h5)" = "$(fingerprint "$FIXTURES/straight.h5")" ]
}

@test "the example meets its time limit, is requeued, and ends with the bits of a straight run" {
    local job step
    printf '[couette]\nsample-every = 100\nsteps = 1000000000\n' >end.ini
    job=$(sbatch --parsable --ntasks 2 --time 1 --signal B:USR1@30 -o log \
        "$ROOT/examples/slurm.sh" "$FIXTURES/bed.h5" run.h5 --case ./end.ini)
    wait_for grep -q 'on 2 ranks' log
    job_has "$job" MinMemoryCPU=1G
    # How far the first slot gets is not known, so the second waits until it has been given an end.
    scontrol update PartitionName=all State=DOWN
    wait_for job_has "$job" Restarts=1
    step=$(bedcat run.h5.checkpoint | value step)
    grep -q "stopped by SIGUSR1 at step $step " log
    sed -i "s/1000000000/$((step + 500))/" end.ini
    scontrol update PartitionName=all State=UP
    couette -q "$FIXTURES/bed.h5" --case ./end.ini -o once.h5
    wait_for job_has "$job" JobState=COMPLETED
    grep -q "resuming from step $step" log
    [ "$(fingerprint run.h5)" = "$(fingerprint once.h5)" ]
    echo "# requeued at step $step" >&3
}

@test "srun starts the ranks of either MPI" {
    srun -n 2 --mpi pmix "${JOB[@]}" 2>log
    grep -q 'on 2 ranks' log
    is_straight
    rm run.h5*
    PATH=$BUILD/mpich/bin:$PATH srun -n 2 --mpi pmi2 "${JOB[@]}" 2>log
    grep -q 'on 2 ranks' log
    is_straight
}

@test "an srun that leaves each task alone is refused" {
    PATH=$BUILD/mpich/bin:$PATH run -1 srun -n 2 --mpi none "${JOB[@]}"
    [[ $output == *"launcher started 2 tasks"* && ! -e run.h5 ]]
}

@test "in an interactive shell couette runs alone, unless a launcher starts it" {
    local mpi
    cat >typed <<END
set -e
couette "$FIXTURES/bed.h5" --dry-run >plan
couette "$FIXTURES/bed.h5" --steps 40 --sample-every 20 -o run.h5 2>alone
mpirun -n 2 couette "$FIXTURES/bed.h5" --dry-run >plan.mpirun
srun --overlap -n 2 --mpi pmix couette "$FIXTURES/bed.h5" --dry-run >plan.srun
END
    for mpi in none pmi2 pmix; do
        rm -f plan* run.h5
        # An input that stays open, as a user's does.
        mkfifo keys.$mpi
        exec 5<>keys.$mpi
        echo 'bash typed; exit' >&5
        timeout 60 script -qec "srun -n 2 --mpi $mpi --pty bash --norc" /dev/null <&5
        [ "$(value ranks <plan) $(value ranks <plan.mpirun) $(value ranks <plan.srun)" = "1 2 2" ]
        grep -q 'on 1 rank;' alone
        is_straight
    done
}
