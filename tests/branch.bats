#!/usr/bin/env bats
# Runs and beds that build on earlier runs.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    wide_bed -o bed.h5
    couette -q bed.h5 --pace 4 --steps 930 --sample-every 310 --checkpoint ck.h5 -o run.h5 2>/dev/null
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/{bed,run,ck}.h5 .
}

last_grains() {
    bedcat --table grains --step last "$1" | cut -f 2-
}

@test "a branch with nothing changed goes on as the old run would, and leaves it alone" {
    couette -q ck.h5 --branch --steps 310 -o branch.h5
    cmp run.h5 "$FIXTURES/run.h5"
    cmp ck.h5 "$FIXTURES/ck.h5"
    [ "$(bedcat --table samples branch.h5 | column step | xargs)" = "0 310" ]

    # With a drift limit that bites, and a branch between two of its checks.
    local strict=(--pace 4 --sample-every 310 --drift-limit 1e-5)
    couette -q bed.h5 "${strict[@]}" --steps 310 --checkpoint early.h5 -o start.h5
    couette -q bed.h5 "${strict[@]}" --steps 620 -o straight.h5
    couette -q early.h5 --branch --steps 310 -o same.h5
    holds "$(bedcat same.h5 | value removed_density)" != 0
    same "$(last_grains same.h5)" "$(last_grains straight.h5)"

    couette -q bed.h5 "${strict[@]}" --steps 620 --checkpoint leaking.h5 -o start.h5
    couette -q leaking.h5 --branch --drift-limit 0 --steps 310 -o free.h5
    [ "$(bedcat free.h5 | value removed_density)" = 0 ]
}

@test "a change of pace or precision gives lid and floor no jolt" {
    # forces RUN PACE: those on the lid and the floor in the first steps, as they would be at pace 1.
    forces() {
        bedcat --table samples "$1" | column lid_fx floor_fx | awk -v pace="$2" 'NR > 1 { print $1 / pace ^ 2, $2 / pace ^ 2 }'
    }
    couette -q ck.h5 --branch --steps 20 --sample-every 1 -o same.h5
    read -r lid floor < <(forces same.h5 4)
    for change in "1 single" "4 double" "8 single"; do
        read -r pace precision <<<"$change"
        couette -q ck.h5 --branch --pace "$pace" --precision "$precision" --steps $((80 / pace)) --sample-every 1 -o new.h5
        while read -r new_lid new_floor; do
            near "$new_lid" "$lid" "0.002 * $lid"
            near "$new_floor" "$floor" "0.05 * $floor"
        done < <(forces new.h5 "$pace")
        [ "$(forces new.h5 "$pace" | wc -l)" -eq $((80 / pace)) ]
    done
}

@test "a branch takes other physics, on any ranks, and resumes" {
    local branch=(couette -q ck.h5 --branch --pace 2 --shields 0.3 --reynolds 1 --friction 0.3 --sample-every 20)
    "${branch[@]}" --steps 80 -o straight.h5
    bedcat straight.h5 >summary
    [ "$(value shields <summary) $(value reynolds <summary) $(value friction <summary) $(value pace <summary)" = "0.3 1 0.3 2" ]
    on_ranks 3 "${branch[@]}" --steps 30 --resume -o parts.h5
    "${branch[@]}" --steps 50 --resume -o parts.h5
    couette -q parts.h5.checkpoint --steps 80 -o parts.h5
    [ "$(fingerprint parts.h5)" = "$(fingerprint straight.h5)" ]
}

@test "a branch can measure the bed's height anew" {
    couette -q ck.h5 --branch --bed-height measured --dry-run >plan 2>/dev/null
    near "$(value bed_height <plan)" "$(bedcat ck.h5 | value height)" 1e-3
    [ "$(value bed_height <plan)" != "$(bedcat ck.h5 | value bed_height)" ]
}

@test "a branch at the developed height has the stress that it asks for, and resumes without its parent" {
    local drive run branch=(couette -q old.h5.checkpoint --branch --bed-height developed --sample-every 100)
    # Over fixed grains the flow is linear, so one correction must do.
    small_bed -o small.h5
    for drive in "--drive lid" "--drive pressure" "--pressure-gradient 1e-5"; do
        # shellcheck disable=SC2086
        couette -q small.h5 $drive --fix-below 48 --reynolds 0.6 --pace 4 --bed-height 26 --steps 500 --sample-every 50 \
            --checkpoint old.h5.checkpoint -o old.h5 2>/dev/null
        "${branch[@]}" --steps 400 -o new.h5 2>/dev/null
        for run in old new; do
            profile -q $run.h5 --from 2 2>/dev/null | bedcat | value shields >$run.reached
            bedcat $run.h5 | value shields >$run.asked
        done
        holds "($(<old.reached) / $(<old.asked) - 1) ^ 2" ">" 0.01
        near "$(<new.reached)" "$(<new.asked)" "0.01 * $(<new.asked)"
    done
    "${branch[@]}" --steps 100 --resume -o parts.h5
    "${branch[@]}" --steps 200 --resume -o parts.h5
    rm old.h5
    "${branch[@]}" --steps 400 --resume -o parts.h5
    same "$(fingerprint parts.h5)" "$(fingerprint new.h5)"
    refuses 1 'needs the run that old.h5.checkpoint is of' "${branch[@]}" --resume -o run.h5
    refuses 2 'is for a --branch' couette bed.h5 --bed-height developed --steps 1 -o new.h5
}

@test "what cannot branch is refused, and a refused resume points to --branch" {
    refuses 2 'needs a checkpoint' couette bed.h5 --branch --steps 1 -o new.h5
    refuses 2 'cannot move the lid' couette ck.h5 --branch --lz 70 -o new.h5
    refuses 2 'run.h5 belongs to the run' couette ck.h5 --branch -o run.h5
    refuses 2 'would replace the input' couette ck.h5 --branch --checkpoint ck.h5 -o new.h5
    refuses 1 'has pace 4, not 2.*--branch' couette ck.h5 --pace 2 -o new.h5
    run -1 couette bed.h5 --pace 4 --shields 0.3 --sample-every 310 --steps 2000 --checkpoint ck.h5 --resume -o run.h5
    [[ $output == *"cannot resume"*"shields 0.5"*--branch* ]]
    cmp run.h5 "$FIXTURES/run.h5"
    cmp ck.h5 "$FIXTURES/ck.h5"
}

@test "bedgen takes the grains of a bed, a run or a checkpoint, with their box and case" {
    # places FILE STEP: x, y, z and d, in the box.
    places() {
        bedcat --table grains --step "$2" "$1" | awk 'NR > 1 { printf "%.9f %.9f %s %s\n", ($3 + 3600) % 36, ($4 + 3600) % 36, $5, $6 }'
    }
    copy() {
        bedgen -q --no-settle "$@" -o copy.h5 && places copy.h5 last
    }
    same "$(copy --from bed.h5)" "$(places bed.h5 last)"
    same "$(copy --from - <ck.h5)" "$(places run.h5 930)"
    same "$(copy --from run.h5 --step 310)" "$(places run.h5 310)"
    same "$(copy --from run.h5)" "$(places run.h5 930)"
    couette -q copy.h5 --dry-run >plan 2>/dev/null
    [ "$(value lx <plan) $(value lz <plan) $(value pace <plan) $(value collision_time <plan)" = "36 64 4 4" ]
    bedgen -q --from run.h5 -o settled.h5
    same "$(bedcat --table grains settled.h5 | column id d)" "$(bedcat --table grains bed.h5 | column id d)"
    refuses 1 'no sample of step 7' bedgen --from run.h5 --step 7 -o no.h5
    refuses 2 "'2' is not two counts" bedgen --from run.h5 --tile 2 -o no.h5
    refuses 2 'is for a packing' bedgen --case demo --tile 2x1 -o no.h5
}

@test "a finer grid has the same physics" {
    couette -q bed.h5 --viscosity 0.2 --gravity 1e-4 --fix-below 7 --steps 10 --sample-every 5 -o coarse.h5
    bedgen -q --from coarse.h5 --step 0 --scale 1.5 --no-settle -o fine.h5
    bedcat coarse.h5 >before
    couette -q fine.h5 --dry-run >after 2>/dev/null
    for name in lx lz mean_diameter collision_time fix_below; do
        near "$(value $name <after) / $(value $name <before)" 1.5 1e-5
    done
    [ "$(value steps <after)" -eq 15 ]
    for name in shields reynolds; do
        near "$(value $name <after) / $(value $name <before)" 1 0.01
    done
}

@test "tiles repeat the packing but for a nudge, so that they part ways when sheared" {
    # The rms distance of the upper grains from their copies, less the length of a tile.
    apart() {
        bedcat --table grains --step "$1" tiled_run.h5 | awk '
            NR > 1 && $2 < 63 { x[$2] = $3; y[$2] = $4; z[$2] = $5 }
            NR > 1 && $2 >= 63 && $5 > 30 { i = $2 - 63; n++; sum += ($3 - 36 - x[i]) ^ 2 + ($4 - y[i]) ^ 2 + ($5 - z[i]) ^ 2 }
            END { print sqrt(sum / n) }'
    }
    bedgen -q --from run.h5 --tile 2x1 --no-settle -o tiled.h5
    [ "$(bedcat tiled.h5 | value grains) $(bedcat tiled.h5 | value lx) $(bedcat tiled.h5 | value ly)" = "126 72 36" ]
    couette -q tiled.h5 --pace 8 --steps 0 -o tiled_run.h5
    near "$(apart 0)" 0.008 0.007
    is_long || return 0
    couette -q tiled.h5 --pace 8 --steps 8000 --sample-every 8000 -o tiled_run.h5
    holds "$(apart 8000)" '>' "10 * $(apart 0)"
}

@test "a branch has the identity that version 1.1 gave it, and so resumes what that began" {
    couette -q "$ROOT/tests/format-2/checkpoint.h5" --branch --pace 2 --steps 0 -o branch.h5 2>/dev/null
    h5dump -m %.0f -a parameters/bed_checksum branch.h5 | grep ': 216891144813199$'
}
