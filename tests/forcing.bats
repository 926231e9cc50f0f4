#!/usr/bin/env bats
# Pressure gradients, the free top and oscillation, against exact flows.
load helpers
load driven

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
}

plan() {
    couette -q "$FIXTURES/bed.h5" --dry-run "$@" >plan
}

@test "closed and open channels have Poiseuille's profile and a linear stress, in both precisions" {
    for precision in single double; do
        for top in wall:6 free:12; do
            near "$(channel_flow 12 "${top%:*}" --precision $precision | largest_miss)" 0 0.002
            gradient=$(bedcat run.h5 | value pressure_gradient)
            profile -q run.h5 2>/dev/null | bedcat --table profile >table
            for name in tau_total tau_inferred; do
                near "$(column $name <table | sed -n 3p)" "$gradient * (${top#*:} - 2.5)" "0.01 * $gradient"
            done
        done
    done
}

@test "an oscillating lid and an oscillating gradient have Stokes's layers" {
    near "$(stokes_layer 20 5 lid | largest_miss)" 0 0.01
    near "$(stokes_layer 20 5 gradient | largest_miss)" 0 0.01
}

@test "a free sphere follows an oscillating stream as Stokes found" {
    near "$(oscillating_sphere 8 4 36 48 | cut -d ' ' -f 5)" 0 0.03
}

@test "the drag in a cubic array is Zick and Homsy's" {
    near "$(cubic_array_drag 27 0.216 500)" 7.442 "0.02 * 7.442"
}

@test "profile averages an oscillation by phase, over whole periods" {
    # Samples 21 steps apart do not repeat their phases, and so share bins.
    for every in 25 21; do
        clear_fluid 40 --wall-speed 0 --viscosity 0.06 --pressure-gradient 1e-5 --period 500 --steps 60100 --sample-every $every
        profile -q run.h5 -o profiles.h5 2>/dev/null
        bedcat --table phase profiles.h5 | awk '$2 == 19.5' >middle
        [ "$(wc -l <middle)" -eq $((500 / every)) ]
        # Far from the walls u = -G/omega cos; the mean of two steps is half a step early.
        while read -r phase _ _ _ u _; do
            near "$u" "-1e-5 * 500 / (2 * pi) * cos(($phase - 180 / 500) * pi / 180)" "0.02 * 1e-5 * 500 / (2 * pi)"
        done <middle
        # The stress on a wall peaks at G delta/sqrt(2), and half a cell above it a little lower.
        delta=$(calc "sqrt(0.06 * 500 / pi)")
        near "$(bedcat profiles.h5 | value tau)" "1e-5 * $delta / sqrt(2) * exp(-0.5 / $delta)" "0.03 * 1e-5 * $delta"
    done
}

@test "an oscillating bed has figures by phase, and no rheology" {
    couette -q "$FIXTURES/bed.h5" --pace 4 --period 1200 --steps 3600 -o run.h5
    profile -q run.h5 -o profiles.h5 2>/dev/null
    [ "$(bedcat --table cycle profiles.h5 | column phase | xargs)" = "$(seq 0 15 345 | xargs)" ]
    [ "$(bedcat --table profile profiles.h5 | cut -f 4,6,7 | tail -n +2 | sort -u | xargs)" = "nan nan nan" ]
    near "$(bedcat profiles.h5 | value shields)" "$(bedcat run.h5 | value peak_shields)" 0.1
    refuses 1 'oscillates' rheofit -q profiles.h5
    [ "$(bedplot profiles.h5 | wc -l)" -gt 15 ]
    bedplot profiles.h5 --figure phases -o phases.png
    refuses 2 "no figure 'profiles'" bedplot profiles.h5 --figure profiles
    refuses 1 'less than a period' profile -q run.h5 --to 5 -o short.h5
    couette -q "$FIXTURES/bed.h5" --period 100 --steps 200 --sample-every 50 -o coarse.h5 2>/dev/null
    warns 'only 2 samples' profile coarse.h5 -o profiles.h5
}

@test "--drive pressure gives the lid's stress, viscosity and gravity; the pace scales it" {
    plan
    mv plan lid
    gap=$(calc "48 - $(value bed_height <lid)")
    stress=$(calc "$(value viscosity <lid) * 0.03 / $gap")
    for top in wall:2 free:1; do
        plan --drive pressure --top "${top%:*}"
        near "$(value pressure_gradient <plan)" "${top#*:} * $stress / $gap" "1e-4 * $stress / $gap"
        [ "$(value wall_speed <plan)" = 0 ]
        for name in viscosity gravity shields reynolds t_ref; do
            [ "$(value $name <plan)" = "$(value $name <lid)" ]
        done
    done
    plan --pressure-gradient 1e-6 --pace 2
    near "$(value pressure_gradient <plan)" 4e-6 1e-15
    near "$(value viscosity <plan)" "2 * $(value viscosity <lid)" 1e-5
    plan --pressure-gradient 1e-6 --wall-speed 0 --shields 0.3 --reynolds 0.5
    [ "$(value shields <plan) $(value reynolds <plan)" = "0.3 0.5" ]
}

@test "a gradient and a period in SI come back in SI" {
    plan --si-diameter 1mm --si-gap 3mm --si-viscosity 0.1 --si-grain-density 2500 --si-fluid-density 1000 \
        --si-pressure-gradient 2kPa/m --si-period 0.5 --pace 2
    near "$(value shields <plan)" "2000 * 0.003 / 2 / (1500 * 9.81 * 0.001)" 1e-5
    near "$(value period <plan)" "0.5 / $(value si_time <plan)" 1
    near "$(value pressure_gradient <plan)" "2000 / (1000 * $(value si_length <plan) / $(value si_time <plan) ^ 2)" \
        "0.02 * $(value pressure_gradient <plan)"
}

@test "under a gradient a bed's stress grows with depth, and seepage is not taken for shear" {
    bedgen -q --case open-channel --lx 32 --ly 28 --height 6d --gap 3d --shields 0.1 | couette -q --time 40 -o run.h5
    profile -q run.h5 --from 15 2>/dev/null | bedcat --table profile >table
    gradient=$(bedcat run.h5 | value pressure_gradient) top=$(bedcat run.h5 | value lz)
    for name in tau_inferred tau_total; do
        near "$(column $name <table | sed -n 21,30p | mean)" "$gradient * ($top - 25)" "0.02 * $gradient * ($top - 25)"
    done
    near "$(cells mu <table | sed -n 25p)" "$gradient * ($top - 24.5) / $(column p <table | sed -n 25p)" 1e-5
    fluids=$(profile -q run.h5 --from 15 --rate fluid 2>/dev/null | bedcat --table profile | cells J | sed -n 15,30p | mean)
    holds "$(cells J <table | sed -n 15,30p | mean)" '<' "$fluids / 10"
}

@test "driven runs have the same bits on any ranks, and through a stop at any step" {
    options=(--top free --drive pressure --period 40 --sample-every 5 --steps 60)
    couette -q "$FIXTURES/bed.h5" "${options[@]}" -o straight.h5 2>/dev/null
    for steps in 23 34 45; do
        couette -q "$FIXTURES/bed.h5" "${options[@]}" --steps $steps --resume -o stopped.h5 2>/dev/null
        on_ranks 2 couette -q "$FIXTURES/bed.h5" "${options[@]}" --steps $((steps + 6)) --resume -o stopped.h5 2>/dev/null
    done
    on_ranks 4 couette -q "$FIXTURES/bed.h5" "${options[@]}" --resume -o stopped.h5 2>/dev/null
    [ "$(fingerprint stopped.h5)" = "$(fingerprint straight.h5)" ]
}

@test "a branch keeps the phase, and a change of pace leaves a driven flow as it is" {
    options=("$FIXTURES/bed.h5" --pressure-gradient 1e-6 --period 400 --sample-every 10)
    couette -q "${options[@]}" --steps 200 -o straight.h5 2>/dev/null
    couette -q "${options[@]}" --steps 130 --checkpoint middle -o first.h5 2>/dev/null
    couette -q middle --branch --steps 70 -o branch.h5 2>/dev/null
    same "$(bedcat --table fluid --step last straight.h5 | cut -f 2-)" "$(bedcat --table fluid --step last branch.h5 | cut -f 2-)"

    channel_flow 12 free --precision double --checkpoint steady >/dev/null
    couette -q steady --branch --pace 3 --steps 6 --sample-every 6 -o paced.h5
    paste <(bedcat --table fluid --step last run.h5 | column ux) <(bedcat --table fluid --step last paced.h5 | column ux) >speeds
    while read -r before after; do near "$after" "3 * $before" 1e-6; done <speeds
}

@test "options that contradict each other get one line, before any work" {
    bed=$FIXTURES/bed.h5
    refuses 2 'no lid to move' couette "$bed" --top free --wall-speed 0.03 --steps 1 -o run.h5
    refuses 2 'no lid to move' bedgen --case demo --top free -o run.h5
    refuses 2 'period of 6 steps' couette "$bed" --period 6 --steps 1 -o run.h5
    refuses 2 'nothing to oscillate' couette "$bed" --period 600 --wall-speed 0 --viscosity 0.1 --gravity 0 --steps 1 -o run.h5
    refuses 2 'pressure-gradient 0.01 would drive' couette "$bed" --pressure-gradient 0.01 --steps 1 -o run.h5
    refuses 2 'pressure-gradient 0.01 would drive' bedgen --case demo --pressure-gradient 0.01 -o run.h5
    refuses 2 'allows a pace of 20' couette "$bed" --drive pressure --top free --pace 21 --shields 5 --steps 1 -o run.h5
    [ ! -e run.h5 ]
    warns 'will peak near' couette "$bed" --period 200 --viscosity 0.05 --dry-run
}
