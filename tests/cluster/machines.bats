#!/usr/bin/env bats
# Another MPI and an older processor. Start it with make test-cluster.
load ../helpers

JOB=(bed.h5 --sample-every 20 --fields-every 40 --resume)

@test "each MPI's build refuses the other's launcher" {
    small_bed -o bed.h5
    run ! timeout 60 mpirun.mpich -n 2 couette "${JOB[@]}" --steps 40 -o run.h5
    [[ $output == *"launcher started 2 tasks"* ]]
    run -1 on_ranks 2 "$BUILD/mpich/bin/couette" "${JOB[@]}" --steps 40 -o run.h5
    [[ $output == *"launcher started 2 tasks"* && ! -e run.h5 ]]
}

@test "MPICH goes on from Open MPI's checkpoint to the same bits, in a folder with a colon" {
    mkdir 12:30
    cd 12:30
    small_bed -o bed.h5
    on_ranks 2 couette -q "${JOB[@]}" --steps 30 -o run.h5
    timeout 200 mpirun.mpich -n 2 "$BUILD/mpich/bin/couette" "${JOB[@]}" --steps 40 -o run.h5 2>log
    grep -q 'resuming from step 30' log
    couette -q "${JOB[@]}" --steps 40 -o once.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint once.h5)" ]
    h5diff run.field-000000040.h5 once.field-000000040.h5 /fields
}

@test "a build for a newer processor says so on an older one" {
    [ "$(uname -m)" = x86_64 ] || skip "the list of extensions is for x86"
    unset MAKEFLAGS MAKELEVEL
    make -s -j 2 -C "$ROOT" BUILD="$PWD/new" ARCH=haswell CFLAGS=-O0 >/dev/null
    local tool
    for tool in new/bin/*; do
        refuses 1 "^${tool##*/}: was built for a processor with AVX2" qemu-x86_64 -cpu Nehalem "$tool" --version
    done
    refuses 1 'with LZCNT' qemu-x86_64 -cpu max,-abm new/bin/bedcat --version
    qemu-x86_64 -cpu max new/bin/bedcat --version
}
