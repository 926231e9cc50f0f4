#!/usr/bin/env bats
# A rheometer's cell: how bedgen packs it, and how couette runs it.
load helpers

TINY=(--mean 6 --lx 24 --ly 20 --height 36 --preshear 1)

setup_file() {
    bedgen -q "${TINY[@]}" --viscous-number 0.01 -o "$FIXTURES/cell.h5"
}

# couette without its warning of small grains.
shear() {
    couette -q "$@" 2> >(grep -v 'cells wide' >&2)
}

@test "the upper wall carries the load that J asks for, and both walls stay rigid" {
    shear "$FIXTURES/cell.h5" --strain 2 --sample-every 2 -o run.h5
    bedcat run.h5 >summary
    local gap rate
    gap=$(calc "$(value cell_top <summary) - $(value cell_bottom <summary)")
    rate=$(calc "2 * $(value wall_speed <summary) / $gap")
    near "$(value step <summary)" "2 / $rate" 2
    bedcat --table samples run.h5 >series
    # So small a cell's wall wanders, and its damping then takes a few per cent of the load.
    near "$(column wall_load <series | sed 1,100d | mean) / (24 * 20 * $(value viscosity <summary) * $rate / 0.01)" 1 0.1
    # Unless the cell were drained, it would have lost this much.
    near "$(column mean_density <series | sed 1,100d | mean) / $(column removed_density <series | tail -n 1)" 0 0.01
    # Each grain of a wall has gone as far as the wall.
    paste <(bedcat --table grains --step 0 run.h5) <(bedcat --table grains --step last run.h5) |
        awk -v along="$(calc "$(value wall_speed <summary) * $(value step <summary)")" \
            -v lift="$(column wall_lift <series | tail -n 1)" '
            NR == 1 { half = NF / 2; for (k = 1; k <= half; k++) at[$k] = k; next }
            $at["fixed"] { upper = $at["fixed"] == 3; count[upper]++
                bad += ($(half + at["x"]) - $at["x"] - (upper ? along : -along)) ^ 2 > 1e-16
                bad += ($(half + at["z"]) - $at["z"] - upper * lift) ^ 2 > 1e-16 }
            END { exit bad || count[0] < 10 || count[1] < 10 || lift == 0 }'
}

@test "a rheometer has the same bits on any ranks, through a resume, and in a branch" {
    local every=(--sample-every 7)
    shear "$FIXTURES/cell.h5" "${every[@]}" --steps 140 -o whole.h5
    on_ranks 3 couette -q "$FIXTURES/cell.h5" "${every[@]}" --steps 48 --resume -o parts.h5 2>/dev/null
    shear "$FIXTURES/cell.h5" "${every[@]}" --steps 77 --resume -o parts.h5
    shear parts.h5.checkpoint --branch --steps 63 -o branch.h5
    on_ranks 2 couette -q "$FIXTURES/cell.h5" "${every[@]}" --steps 140 --resume -o parts.h5 2>/dev/null
    same "$(fingerprint whole.h5)" "$(fingerprint parts.h5)"
    same "$(bedcat --table grains --step last whole.h5 | cut -f 3-)" \
        "$(bedcat --table grains --step last branch.h5 | cut -f 3-)"
}

@test "a branch to a higher J lowers the load, and its wall rises" {
    shear "$FIXTURES/cell.h5" --steps 20 --resume -o run.h5
    shear run.h5.checkpoint --branch --viscous-number 0.05 --strain 1.5 -o looser.h5
    holds "$(bedcat --table samples looser.h5 | column wall_lift | tail -n 1)" '>' 0.5
    refuses 2 'would keep the J of 0.01' couette run.h5.checkpoint --branch --viscous-number 0.05 --hold volume -o x.h5
}

@test "every J gets a small Stokes number and equally hard grains, at any pace" {
    finest=$(bedcat "$FIXTURES/cell.h5" | value d_min)
    for J in 1e-4 1e-2 1; do
        for pace in 1 1.5; do
            shear "$FIXTURES/cell.h5" --viscous-number $J --pace $pace --dry-run >plan </dev/null
            holds "$(value stokes <plan)" '<' 0.51
            # A force of P D d, and more at a high J, on a spring of (pi/T_c)^2 times half a grain's mass.
            force="$(value load <plan) * (1 + 3 * sqrt($J) + $J) * $(value grain_size <plan)"
            near "$force / ((pi / $(value collision_time <plan)) ^ 2 * pi / 12 * $finest ^ 3)" 0.001 0.0001
        done
    done
}

@test "--phi fills the core to that fraction, and random spheres do not overlap" {
    bedgen -q --mean 6 --lx 40 --ly 40 --height 72 --phi 0.4 --preshear 0 -o random.h5
    shear random.h5 --steps 1 --sample-every 1 -o run.h5
    bedcat run.h5 >summary
    [ "$(value load <summary)" = 0 ]
    near "$(bedcat --table fluid --step 0 run.h5 | awk -v from="$(value cell_bottom <summary)" -v to="$(value cell_top <summary)" '
        NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k; next }
        $at["z"] > from + 9 && $at["z"] < to - 9 { print 1 - $at["cells"] / 1600 }' | mean)" 0.4 0.01
    holds "$(bedcat --table samples run.h5 | column largest_overlap | sed -n 1p)" '<' 1e-4
    refuses 2 'packed to a phi of 0.400' couette random.h5 --phi 0.3 -o x.h5
}

@test "a bed's case gives a rheometer its sand alone, on a coarser grid" {
    couette -q --case mono --viscous-number 1e-3 --dry-run >plan </dev/null
    near "$(value mean_diameter <plan)" 10 0.01
    [ "$(value lx <plan) $(value gravity <plan) $(value density_ratio <plan)" = "72 0 1" ]
    # One that only changes the sizes of another.
    near "$(couette -q --case poly-10 --viscous-number 1e-3 --dry-run </dev/null 2>/dev/null | value mean_diameter)" 10 0.1
}

@test "what contradicts a rheometer gets one line" {
    for option in "--gravity 1e-5" "--top free" "--shields 0.3" "--slope 10" "--period 100" "--lz 90" \
        "--density-ratio 2" "--si-viscosity 1" "--pressure-gradient 1e-6"; do
        # shellcheck disable=SC2086 # an option and its value
        refuses 2 "${option% *} is for a bed" bedgen --viscous-number 0.01 $option -o x.h5
        # shellcheck disable=SC2086
        refuses 2 "${option% *} is for a bed" couette "$FIXTURES/cell.h5" $option -o x.h5
    done
    refuses 2 'contradict' bedgen --viscous-number 0.01 --phi 0.3 -o x.h5
    refuses 2 'contradicts --hold' bedgen --phi 0.3 --hold pressure -o x.h5
    refuses 2 'cannot be packed' bedgen --phi 0.66 -o x.h5
    refuses 2 'hard spheres at random' bedgen --phi 0.55 --preshear 0 -o x.h5
    refuses 2 'without densities' bedgen --phi 0.3 --mixture 8:1:2,12:1 -o x.h5
    refuses 2 'is for a rheometer' bedgen --case demo --softness 0.001 -o x.h5
    refuses 2 'takes a bed' bedgen --from "$FIXTURES/cell.h5" -o x.h5
    refuses 2 'takes a bed' bedgen --onto "$FIXTURES/cell.h5" --count 2 -o x.h5
    small_bed -o bed.h5
    refuses 2 'these grains are a bed' couette -q bed.h5 --viscous-number 0.01 -o x.h5
    [ ! -e x.h5 ]
}

@test "grains that jam are refused as they are packed, or stop their run" {
    refuses 1 'jam at --phi 0.64' bedgen -q "${TINY[@]}" --preshear 0.3 --softness 0.01 --phi 0.64 --friction 1 -o x.h5
    # Packed without friction, they jam with it.
    bedgen -q "${TINY[@]}" --phi 0.62 --friction 0 --variance 1 -o slippery.h5
    run -1 couette -q slippery.h5 --friction 2 --strain 2 -o run.h5
    [[ $output == *"the cell has jammed at step"* ]]
}

@test "a sand that is too wide is told its cost, and a cut that fits" {
    printf 'size (mm),passing\n4,100\n2,97\n1,70\n0.5,30\n0.25,8\n0.063,1\n0.02,0\n' >wide.csv
    refuses 1 'would take about .* core-hours.*--min-diameter [0-9.]+mm' \
        bedgen -q --sieve wide.csv --viscous-number 1e-3 -o x.h5
    # With less to spend, it says what that cut costs.
    # shellcheck disable=SC2046 # options and their values
    run -1 bedgen -q --sieve wide.csv --viscous-number 1e-3 --max-cost 1e-6 \
        $(grep -Eo -- '--m(in|ax)-diameter [0-9.]+mm' refused.err) -o x.h5
    near "$(sed -n 's/.*would take about \([^ ]*\) .*/\1/p' <<<"$output")" "$(sed 's/.*costs //' refused.err)" 0.15
}
