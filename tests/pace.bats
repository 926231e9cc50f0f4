#!/usr/bin/env bats
# Longer steps, and the grains' substeps within them.
load helpers

setup_file() {
    wide_bed -o "$FIXTURES/bed.h5"
}

# shear OUTPUT STEPS OPTIONS...: with a sample at each end.
shear() {
    couette -q "$FIXTURES/bed.h5" --steps "$2" --sample-every "$2" "${@:3}" -o "$1" 2>/dev/null
}

plan() {
    couette -q "$FIXTURES/bed.h5" --dry-run "$@" 2>/dev/null
}

@test "a pace is the same as scaling by hand" {
    shear paced.h5 60 --pace 4 --wall-speed 0.03125 --viscosity 0.125 --gravity 1e-4
    shear by_hand.h5 60 --wall-speed 0.125 --viscosity 0.5 --gravity 16e-4 --collision-time 4
    [ "$(fingerprint paced.h5)" = "$(fingerprint by_hand.h5)" ]
}

@test "a pace keeps the physics, the time and the substeps" {
    plan --time 10 >slow
    plan --time 10 --pace 8 >fast
    for name in shields reynolds stokes substeps; do
        near "$(value $name <fast)" "$(value $name <slow)" 1e-9
    done
    near "$(value steps <fast)" "$(value steps <slow) / 8" 1
    near "$(value sample_every <fast)" "$(value t_ref <fast)" 0.5
    refuses 2 'allows a pace of 10' couette -q "$FIXTURES/bed.h5" --pace 11 --steps 1 -o run.h5
}

@test "a laboratory case lasts as many seconds at any pace" {
    local lab=(--si-diameter 1mm --si-gap 3mm --si-lid-speed 0.1 --si-viscosity 0.07 --si-grain-density 1500
        --si-fluid-density 1000)
    near "$(plan "${lab[@]}" --pace 4 | value si_time)" "$(plan "${lab[@]}" | value si_time) * 4" 1e-9
}

@test "the automatic collision time is the paper's in its own case, and keeps the overlap" {
    echo "20 20 15 20" | placed_bed --lx 60 --ly 60 -o one.h5
    couette -q one.h5 --case mono --collision-time auto --dry-run >paper
    couette -q one.h5 --case mono --collision-time auto --shields 0.125 --dry-run >heavy
    near "$(value collision_time <paper)" 80 0.1
    near "$(value collision_time <heavy)" 40 0.05
    refuses 2 'auto needs grains that have weight' couette one.h5 --lz 60 --gravity 0 --collision-time auto --dry-run
}

@test "a bed's displacements converge to those with very many substeps" {
    for substeps in 10 40 640; do
        shear "$substeps.h5" 200 --pace 8 --substeps "$substeps"
    done
    coarse=$(displacement_error 10.h5 640.h5)
    near "$coarse" 0 0.02
    near "$(displacement_error 40.h5 640.h5)" 0 "$coarse / 4"
}

@test "small grains deep in the bed do not ring at a high pace" {
    deep_spin() {
        bedcat --table grains --step last "$1" | awk -v pace="$2" '
            NR > 1 && $5 < 30 { sum += ($10 ^ 2 + $11 ^ 2 + $12 ^ 2) * $6 ^ 2; n++ } END { print sqrt(sum / n) / pace }'
    }
    shear 1.h5 4000
    for pace in 4 8; do
        shear $pace.h5 $((4000 / pace)) --pace $pace
        near "$(deep_spin $pace.h5 $pace) / $(deep_spin 1.h5 1)" 1 0.3
    done
}

@test "stiff films give the same bits on any ranks, and through a checkpoint" {
    local job=(couette -q "$FIXTURES/bed.h5" --pace 8 --sample-every 100 --min-gap grain)
    "${job[@]}" --steps 400 -o straight.h5
    on_ranks 4 "${job[@]}" --steps 133 --resume -o run.h5
    h5ls run.h5.checkpoint/state/films | grep -E '\{[1-9][0-9]+\}'
    on_ranks 3 "${job[@]}" --steps 400 --resume -o run.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint straight.h5)" ]
}

@test "a run that began with other substeps keeps them" {
    local job=(couette -q "$FIXTURES/bed.h5" --sample-every 10)
    "${job[@]}" --substeps 32 --steps 40 -o straight.h5
    "${job[@]}" --substeps 32 --steps 20 --resume -o run.h5
    "${job[@]}" --steps 40 --resume -o run.h5
    rm run.h5.checkpoint*
    "${job[@]}" --steps 40 --resume -o run.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint straight.h5)" ]
}
