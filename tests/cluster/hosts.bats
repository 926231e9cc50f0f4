#!/usr/bin/env bats
# Two hosts: network namespaces with names of their own, joined by a veth pair and by nothing else.
# They share the disk, as a cluster's nodes do. Start it with make test-cluster.
load ../helpers

# Addresses that are set aside for examples (RFC 5737).
NETWORK=192.0.2
export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=wire OMPI_MCA_oob_tcp_if_include=wire
export OMPI_MCA_plm_rsh_agent=$FIXTURES/login

JOB=(couette "$FIXTURES/bed.h5" --wall-speed 0.09 --shields 2 --sample-every 50)

setup_file() {
    [ -n "${SHEARBED_OWN_NETWORK:-}" ] || { echo "start this through tests/cluster/run"; return 1; }
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    # What ssh would do: login ADDRESS COMMAND...
    cat >login <<'END'
#!/bin/sh
host=$HOSTS-${1##*.}
shift
exec ip netns exec "$host" unshare --uts sh -c "hostname $host && $*"
END
    chmod +x login
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export HOSTS=shearbed-${BATS_RUN_TMPDIR##*-}
    ip netns add "$HOSTS-1"
    ip netns add "$HOSTS-2"
    ip -n "$HOSTS-1" link add name wire type veth peer name wire netns "$HOSTS-2"
    local host
    for host in 1 2; do
        ip -n "$HOSTS-$host" address add "$NETWORK.$host/30" dev wire
        ip -n "$HOSTS-$host" link set lo up
        ip -n "$HOSTS-$host" link set wire up
    done
}

teardown() {
    kill_job
    ip netns delete "$HOSTS-1"
    ip netns delete "$HOSTS-2"
}

processes() {
    ip netns pids "$HOSTS-1"
    ip netns pids "$HOSTS-2"
}

hosts_are_idle() {
    [ -z "$(processes)" ]
}

# As a scheduler does, on each of a job's nodes.
kill_job() {
    processes | xargs -r kill -KILL 2>/dev/null || true
    wait_for hosts_are_idle
}

# process_of HOST NAME
process_of() {
    ps -o pid=,comm= -p "$(ip netns pids "$HOSTS-$1" | xargs)" | awk -v name="$2" '$2 == name { print $1 }'
}

bytes_sent_by() {
    ip netns exec "$HOSTS-$1" cat /sys/class/net/wire/statistics/tx_bytes
}

on_two_hosts() {
    "$FIXTURES/login" "$NETWORK.1" exec timeout 200 mpirun --host "$NETWORK.1,$NETWORK.2" -n 2 "${@@Q}" </dev/null
}

# Returns once it has written two checkpoints. Its status will be in the file `status`.
start_long_job() {
    {
        local code=0
        on_two_hosts "${JOB[@]}" --resume --checkpoint-every 70 --steps 1000000 -o run.h5 2>log || code=$?
        echo $code >status
    } 3>&- &
    wait_for test -e run.h5.checkpoint.previous || { cat log; return 1; }
}

resumes_to_the_same_bits() {
    local step
    step=$(bedcat run.h5.checkpoint | value step)
    on_two_hosts "${JOB[@]}" --resume --steps $((step + 200)) -o run.h5 2>log
    grep -q "resuming from step $step" log
    "${JOB[@]}" -q --steps $((step + 200)) -o once.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint once.h5)" ]
}

@test "a run on two hosts goes through a checkpoint to the bits of one rank" {
    on_two_hosts "${JOB[@]}" --resume --steps 130 --timing -o run.h5 2>log
    grep -q 'on 2 ranks' log
    # All that the busier rank says it has sent went over the wire.
    local counted
    counted=$(sed -n 's/^messages.* with \([0-9]*\) bytes.*/\1/p' log)
    [ "$counted" -gt 1000 ]
    [ "$(bytes_sent_by 1)" -gt $((130 * counted)) ] || [ "$(bytes_sent_by 2)" -gt $((130 * counted)) ]
    resumes_to_the_same_bits
}

@test "losing either rank ends the job with an error, and the run resumes" {
    local host
    for host in 1 2; do
        rm -f run.h5* once.h5 status
        start_long_job
        kill -KILL "$(process_of $host couette)"
        wait_for test -s status
        [ "$(<status)" -ne 0 ]
        wait_for hosts_are_idle
        resumes_to_the_same_bits
    done
}

@test "without the link the job stands still until the scheduler ends it, and the run resumes" {
    start_long_job
    ip -n "$HOSTS-2" link set wire down
    sleep 2
    local step
    step=$(bedcat run.h5.checkpoint | value step)
    # The scheduler's warning, which cannot be obeyed now, and then its limit.
    process_of 1 mpirun | xargs -r kill -USR1
    sleep 2
    kill_job
    wait_for test -s status
    [ "$(<status)" -ne 0 ]
    [ "$(bedcat run.h5.checkpoint | value step)" -eq "$step" ]
    ip -n "$HOSTS-2" link set wire up
    resumes_to_the_same_bits
}
