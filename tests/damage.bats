#!/usr/bin/env bats
# One flipped bit gives an error, not another number. unit/damage.c tries every place.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    couette -q bed.h5 --steps 100 --sample-every 10 -o run.h5
    profile -q run.h5 -o profiles.h5 2>/dev/null
    boyer_table | rheofit -q -o fit.h5 >/dev/null 2>&1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    allow_leaks_in_hdf5
}

# damaged FILE NUMBER: makes bad.h5.
damaged() {
    cp "$FIXTURES/$1" bad.h5
    flip_number bad.h5 "$2"
}

# stored FILE OPTION NAME: the last number of a dataset (-d) or an attribute (-a).
stored() {
    h5dump -y -w 1 -m %.17g -A 0 "$2" "$3" "$FIXTURES/$1" | awk '$1 ~ /^-?[0-9]/ { last = sprintf("%.17g", $1) } END { print last }' | numbers
}

@test "in a bed's grains and its case" {
    local name
    for name in diameter position/value; do
        damaged bed.h5 "$(stored bed.h5 -d "/particles/grains/$name")"
        refuses 1 "$name' is .*damaged" couette bad.h5 --steps 1 -o new.h5
    done
    LC_ALL=C sed 's/collision-time = 20/collision-time = 30/' "$FIXTURES/bed.h5" >bad.h5
    refuses 1 "case' is .*damaged" couette bad.h5 --steps 1 -o new.h5
}

@test "in a run's samples and parameters" {
    local name
    for name in particles/grains/velocity observables/fluid_velocity observables/lid_force; do
        damaged run.h5 "$(stored run.h5 -d "/$name/value")"
        refuses 1 "$name/value' is damaged" bedcat --table grains bad.h5 -o out.txt
    done
    damaged run.h5 "$(h5dump -m %.17g -a /parameters/gravity "$FIXTURES/run.h5" | value '(0):')"
    refuses 1 damaged profile bad.h5 -o out.h5
}

@test "in the arrays and the single numbers of profiles and fits" {
    local name
    for name in u tau; do
        damaged profiles.h5 "$(stored profiles.h5 -d /$name)"
        refuses 1 damaged rheofit bad.h5
    done
    damaged fit.h5 "$(stored fit.h5 -d /mu)"
    refuses 1 "'mu' is .*damaged" bedcat bad.h5 -o out.txt
}

@test "all files have the earliest superblock" {
    local file
    for file in "$FIXTURES"/*.h5; do
        [ "$(h5dump -B -H "$file" | value SUPERBLOCK_VERSION)" -eq 0 ]
    done
}

@test "no flipped bit gives another number, and no mix of old and new pages stops a run" { "$BUILD/unit/damage"; }
