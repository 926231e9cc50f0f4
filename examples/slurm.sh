#!/bin/bash
# Runs couette over as many queue slots as it takes:
#
#     sbatch slurm.sh BED RUN [options of couette]
#
# Five minutes before the slot ends Slurm sends SIGUSR1. couette then writes a checkpoint and exits
# with status 75, and the job goes back into the queue. It gives up after three slots without a sample.
# `couette BED --dry-run --ranks 128` prints the memory that each task needs.
#SBATCH --job-name=shearbed
#SBATCH --ntasks=128
#SBATCH --mem-per-cpu=1G
#SBATCH --time=24:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -u
bed=$1 run=$2
shift 2

# Checked as a slot starts, since Slurm also requeues a job of its own accord, as when a node fails.
step=$(bedcat --columns step -- "$run" 2>/dev/null | tail -n +2)
slot="job $SLURM_JOB_ID starts after the sample of step ${step:-nan}"
echo "$slot" >>"$run.slots" || exit
if (($(grep -cxF "$slot" "$run.slots") > 3)); then
    echo "slurm.sh: $run has gained no sample in three slots: give it a longer --time or --max-wall" >&2
    exit 1
fi

# In the background, since a shell runs a trap only while it waits.
mpirun -n "$SLURM_NTASKS" couette "$bed" --resume -o "$run" "$@" &
launcher=$!
warned=0
trap 'warned=1 interrupted=1; kill -USR1 "$launcher"' USR1

interrupted=1
while ((interrupted)); do
    interrupted=0
    wait "$launcher"
    status=$?
done

# MPICH's mpirun may exit with 0 once it has passed on a signal. If the run is in fact done, the
# next slot finds that out at once.
if ((status == 75 || (warned && status == 0))); then
    exec scontrol requeue "$SLURM_JOB_ID"
fi
echo "job $SLURM_JOB_ID ends with status $status" >>"$run.slots"
exit "$status"
