#!/usr/bin/env bats
# A laboratory case in its own units, from the options to the tables and figures.
load helpers

LABORATORY=(--si-diameter 2mm --si-gap 6mm --si-lid-speed 0.5 --si-viscosity 0.2 --si-grain-density 2500
    --si-fluid-density 1200 --collision-time auto)

setup_file() {
    cd "$FIXTURES" || return
    bedgen -q --mean 10 --variance 0.5 --lx 6mm --ly 0.56cm --height 8mm "${LABORATORY[@]}" -o bed.h5
    couette -q bed.h5 --pace 4 --time 0.04s --fields-every 800 -o run.h5
}

@test "lengths and times may carry units" {
    bedcat "$FIXTURES/run.h5" >summary
    [ "$(value lx <summary) $(value ly <summary)" = "30 28" ]
    near "$(value end_step <summary) * $(value si_time <summary)" 0.04 "$(value si_time <summary)"
    profile -q "$FIXTURES/run.h5" --si --cut 3mm --from 20ms 2>/dev/null | bedcat >summary
    near "$(value cut <summary)" 0.003 1e-9
    near "$(value from <summary) * $(value t_ref <summary)" 0.02 "$(value t_ref <summary)"
}

@test "a sieve curve gives a laboratory case its diameter" {
    printf 'size (mm),retained (g)\n2,0\n1,50\n0.5,50\n' >sand.csv
    options=(--sieve sand.csv --min-diameter 1mm --mean 10 --lx 6mm --ly 6mm --count 20 "${LABORATORY[@]:2}")
    bedgen -q "${options[@]}" -o bed.h5 2>/dev/null
    # With the mass even in ln d from 1 to 2 mm, the mean by number is (3/8)/(7/24) mm.
    near "$(bedcat --si --table grains bed.h5 | column 'd[m]' | mean)" "9 / 7 * 1e-3" 1e-9
    near "$(bedcat bed.h5 | value lx)" "6 * 7 / 9 * 10" 0.5
    warns 'not the sieve curve' bedgen -q "${options[@]}" --si-diameter 1.5mm -o other.h5
}

@test "under --si a plain length is taken as it can be meant, with a warning" {
    warns 'taken in metres' profile "$FIXTURES/run.h5" --si --cut 0.003 -o metres.h5
    near "$(bedcat metres.h5 | value cut)" 0.003 1e-9
    warns 'taken in cells' profile "$FIXTURES/run.h5" --si --cut 15 -o cells.h5
    near "$(bedcat cells.h5 | value cut)" 0.003 1e-4
}

@test "tables in SI name their units, and hold the experiment's numbers" {
    bedcat --si --table grains "$FIXTURES/bed.h5" >bed
    near "$(column 'd[m]' <bed | mean)" 0.002 1e-12
    bedcat --si --table fluid --step 0 "$FIXTURES/run.h5" >planes
    # The flow starts with the shear rate of lid speed over gap.
    near "$(column 'z[m]' 'ux[m.s-1]' <planes | tail -n 2 | xargs | awk '{ print ($4 - $2) / ($3 - $1) }')" "0.5 / 0.006" 0.01
    drag=$(calc "0.2 * 0.5 / 0.006 * 0.006 * 0.0056")
    near "$(bedcat --si --table samples --step last "$FIXTURES/run.h5" | column 'lid_fx[N]')" "-$drag" "0.15 * $drag"
    near "$(bedcat --si --table grains --step last "$FIXTURES/run.h5" | column 't[s]' | tail -n 1)" 0.04 0.005

    profile -q "$FIXTURES/run.h5" -o lattice.h5 2>/dev/null
    profile -q "$FIXTURES/run.h5" --si -o si.h5 2>/dev/null
    bedcat --si --table profile lattice.h5 >converted
    bedcat --si --table profile si.h5 | cmp - converted
    near "$(column 'tau_total[Pa]' <converted | tail -n 1)" "0.2 * 0.5 / 0.006" "0.15 * 0.2 * 0.5 / 0.006"
    [ "$(bedcat -q --table profile si.h5 | column si_units | sort -u)" = 1 ]
    same "$(rheofit -q converted --format json 2>/dev/null | jq .flow_points)" "$(rheofit -q si.h5 --format json 2>/dev/null | jq .flow_points)"
}

@test "every figure of a laboratory case can be had in SI" {
    for file in "$FIXTURES"/{bed,run,run.field-000000800}.h5; do
        figures=$(bedplot --list "$file" | cut -d ' ' -f 1 | grep .)
        for figure in $figures; do
            bedplot "$file" --si --figure "$figure" -o figure.svg 2>/dev/null
            grep -q 'in mm' figure.svg
        done
    done
}

# in_si FILE NAME POWER_OF_LENGTH POWER_OF_TIME: a number of that summary, per unit of density.
in_si() {
    calc "$(value "$2" <"$1") * $(value si_length <"$1") ^ $3 * $(value si_time <"$1") ^ $4"
}

@test "--shields sets a laboratory's lid, at any pace and in a branch" {
    stress="0.3 * 1300 * 9.81 * 0.002"
    couette -q "$FIXTURES/bed.h5" --shields 0.3 --pace 2 --steps 4 --sample-every 2 --resume -o run.h5
    couette -q "$FIXTURES/bed.h5" --si-lid-speed "$(calc "$stress * 0.006 / 0.2")" --pace 2 --steps 4 --sample-every 2 -o lid.h5
    same "$(fingerprint run.h5)" "$(fingerprint lid.h5)"

    # Under a higher bed, the lid is slower.
    couette -q run.h5.checkpoint --branch --pace 4 --bed-height 5.5d --dry-run >plan 2>/dev/null
    near "0.2 * $(in_si plan wall_speed 1 -1) / ($(in_si plan lz 1 0) - 0.011)" "$stress" 1e-3
    [ "$(couette -q run.h5.checkpoint --branch --shields 0.4 --dry-run | value shields)" = 0.4 ]
    near "$(couette -q run.h5.checkpoint --branch --si-lid-speed 0.5 --dry-run | value shields)" \
        "0.2 * 0.5 / 0.006 / (1300 * 9.81 * 0.002)" 1e-5
}

@test "--shields sets a laboratory's gradient, wherever in the pipeline it is given" {
    channel=(--lx 28 --ly 28 --count 10)
    printf 'case = aussillous-a10\n[couette]\nshields = 0.2\n' >weaker.ini
    bedgen -q --case aussillous-a10 "${channel[@]}" | couette -q --shields 0.2 --dry-run >late
    bedgen -q --case aussillous-a10 "${channel[@]}" --shields 0.2 | couette -q --dry-run >early
    bedgen -q --case weaker.ini "${channel[@]}" | couette -q --dry-run >section
    for plan in late early section; do
        [ "$(value wall_speed <$plan)" = 0 ]
        gap="($(in_si $plan lz 1 0) - $(in_si $plan bed_height 1 0))"
        near "1060 * $(in_si $plan pressure_gradient 1 -2) * $gap / 2" "0.2 * 1170 * 9.81 * 1.1e-3" 1e-3
    done

    both=("$FIXTURES/bed.h5" --case both.ini --dry-run)
    printf '[physics]\nsi-lid-speed = 0.1\nsi-pressure-gradient = 500\n' >both.ini
    warns 'the lid drives alone' couette "${both[@]}" --shields 0.3
    [ "$(value shields <warned.out) $(value pressure_gradient <warned.out)" = "0.3 0" ]
    silent couette -q "${both[@]}" --shields 0.3 --drive pressure
    [ "$(value shields <silent.out) $(value wall_speed <silent.out)" = "0.3 0" ]
    refuses 2 'or else --shields' couette "$FIXTURES/bed.h5" --shields 0.3 --si-pressure-gradient 500 --dry-run
}

@test "units need a laboratory case, and its errors name its own options" {
    small_bed -o bed.h5
    refuses 2 'cut 3mm needs a laboratory case' profile bed.h5 --cut 3mm -o p.h5
    refuses 2 'height 10mm needs a laboratory case' bedgen --case demo --height 10mm -o b.h5
    refuses 2 'time 10s needs a laboratory case' couette bed.h5 --time 10s -o r.h5
    refuses 2 'laboratory case' bedcat bed.h5 --si --table grains
    refuses 2 'laboratory case' bedplot bed.h5 --si
    refuses 2 'collision-time' couette bed.h5 --collision-time 3mm -o r.h5
    refuses 2 'si-gap 6mm .*--si-diameter 1.5' couette "$FIXTURES/bed.h5" --si-diameter 1.5 --dry-run
    refuses 2 '--si-viscosity 720 ' couette "$FIXTURES/bed.h5" --si-viscosity 720 --dry-run
    refuses 2 '--si-grain-density' couette "$FIXTURES/bed.h5" --si-grain-density 2.5 --dry-run
}

@test "a run tells other readers its heights, its Shields number and t_ref" {
    number() { h5dump -m %.12g "$@" "$FIXTURES/run.h5" | sed -n 's/^ *([0-9]*): \([^,]*\).*/\1/p'; }
    near "$(number -a shields)" "0.2 * 0.5 / 0.006 / (1300 * 9.81 * 0.002)" 1e-9
    near "$(number -a t_ref)" "$(bedcat "$FIXTURES/run.h5" | value mean_diameter) / 0.12" 1e-3
    [ "$(number -d z | sed -n 1,2p | xargs)" = "0.5 1.5" ]
}
