#!/usr/bin/env bats
# One point of a rheometer, from real runs. tests/unit/point.c plants the faults.
load helpers

small_cell() {
    bedgen -q --mean 6 --lx 24 --ly 22 --height 42 "$@" 2>/dev/null
}

setup_file() {
    cd "$FIXTURES" || return
    small_cell --viscous-number 0.01 --preshear 1 | couette -q --wall-speed 0.1 --strain 3.5 -o run.h5 2>/dev/null
    profile -q run.h5 -o point.h5 2>/dev/null
}

# of NAME: from the table of the fixture's point.
of() {
    bedcat --table rheometer "$FIXTURES/point.h5" | column "$1"
}

@test "the core's stresses are the load and the drag on the walls" {
    near "$(of P) / $(of wall_load)" 1 0.02
    near "$(of tau) / $(of wall_drag)" 1 0.02
    near "$(of P)" "$(bedcat "$FIXTURES/run.h5" | value load)" "3 * $(of P_error)"
}

@test "hard spheres at random have Ladd's viscosity, and one instant has no errors or mu" {
    bedgen -q --phi 0.4 --preshear 0 --lx 48 --ly 40 --height 60 |
        couette -q --wall-speed 1e-4 --viscosity 1.2 --steps 300 --sample-every 50 -o run.h5
    warns 'do not trust this point: too little strain' profile run.h5 -o point.h5
    bedcat point.h5 >summary
    near "$(value eta_s <summary) / $(value phi <summary | ladd_viscosity)" 1 0.04
    [ "$(word eta_s_error <summary) $(word mu <summary) $(word J_aimed <summary)" = 'nan nan nan' ]
}

@test "a point is one row, the same in the summary and through a pipe, and has nothing of a bed" {
    profile -q <"$FIXTURES/run.h5" 2>/dev/null | bedcat --table rheometer >point.tsv
    [ "$(wc -l <point.tsv)" -eq 2 ]
    bedcat "$FIXTURES/point.h5" >summary
    for name in {J,mu,phi,eta_s,eta_n}{,_error} strain stokes; do
        near "$(column "$name" <point.tsv) / $(value "$name" <summary)" 1 1e-5
    done
    near "$(of J_aimed)" 0.01 0
    run ! grep -E '^(weight|shields|bed_height|phi_m|creep_length|grain_flux|mobile_depth|moving) ' summary
    refuses 2 "no table 'top', only rheometer" bedcat --table top "$FIXTURES/point.h5"
}

@test "a sound small cell raises no alarm of slip, bands, order or sorting" {
    [ $(($(of distrust) & 15)) -eq 0 ]
}

@test "--from sets the window, and a bed's options are refused" {
    profile -q --from 0 "$FIXTURES/run.h5" -o all.h5 2>/dev/null
    holds "$(bedcat all.h5 | value start_up)" '<' 0.1
    holds "$(of start_up)" '>=' 0.5
    refuses 2 'stress inferred is for a bed' profile --stress inferred "$FIXTURES/run.h5" -o none.h5
    refuses 2 'cut 2d is for a bed' profile --cut 2d "$FIXTURES/run.h5" -o none.h5
    refuses 2 'laboratory' profile --si "$FIXTURES/run.h5" -o none.h5
}

@test "a rheometer has its own figure, and none of a bed's" {
    [ "$(bedplot --list "$FIXTURES/point.h5" | cut -d ' ' -f 1 | xargs)" = 'rheometer composition classes' ]
    for figure in rheometer composition classes; do
        bedplot "$FIXTURES/point.h5" --figure $figure -o figure.svg
        tail -n 3 figure.svg | grep '</svg>'
    done
}
