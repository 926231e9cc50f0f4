#!/usr/bin/env bats
# Grains of several densities, slopes and static friction. unit/grains.c has the sphere on an incline.
load helpers
load sands

# 30 grains of two materials, on a slope and under a moving lid.
setup_file() {
    bedgen -q --mixture 8:1:2.65,9:1 --density-ratio 1.2 --lx 24 --ly 22 --count 30 --lz 48 --collision-time 20 \
        --slope 20 --static-friction 0.8 -o "$FIXTURES/bed.h5"
}

# volume_mean FILE FORMULA: over its grains, of a formula in awk of their density rho.
volume_mean() {
    bedcat --table grains --step 0 "$1" | column d density |
        awk "{ rho = \$2; sum += \$1 ^ 3 * ($2); all += \$1 ^ 3 } END { printf \"%.15g\\n\", sum / all }"
}

@test "spheres settle in the ratio of their submerged weights, and along the tilted gravity" {
    near "$(settling_speed 8 2.65) / $(settling_speed 8 0.75)" "1.65 / -0.25" 0.03
    near "$(settling_angle 8 30)" 30 0.15
}

@test "a layer flows down a slope with the friction of its tangent, under the weight of each grain" {
    sloping_layer 35 60 0.4 --mixture 8:1:2.65,8:1:1.2 --lx 26 --ly 20 --count 42 2>/dev/null
    near "$(in_layer mu | mean)" 0.7002 "0.03 * 0.7002"
    near "$(in_layer tau_total | sum) / $(in_layer tau_inferred | sum)" 1 0.03
    near "$(in_layer p_total | sum) / $(in_layer p | sum)" 1 0.03
    holds "$(in_layer J | mean)" '>' 1e-3
    [ "$(value moving <summary)" = 1 ]
    rheofit profiles.h5 >report 2>log
    grep -q 'one point of a law' log
}

@test "the inferred pressure is the weight of the grains above, across the slope" {
    printf 'x y z d rho\n10 10 6 8 1.5\n10 10 26 8 4\n' | placed_bed --columns density=rho --lx 20 --ly 20 |
        couette -q --lz 40 --gravity 1e-5 --slope -60 --wall-speed 0 --viscosity 0.1 --steps 0 | profile -q 2>/dev/null |
        bedcat --table profile >table
    local unit='1e-5 * pi / 6 * 8 ^ 3 / 400' p tau
    read -r p tau < <(cells z p tau_inferred <table | awk '$1 == 16.5 { print $2, $3 }')
    near "$p / ($unit)" "3 * 0.5" 1e-9
    near "$tau / ($unit)" "-3 * sqrt(0.75)" 1e-9
}

@test "a mixture's shares are masses, whatever its densities" {
    bedgen -q --mixture 8:1:1.1,8:1:2.65 --lx 24 --ly 24 --count 75 -o bed.h5
    near "$(volume_mean bed.h5 'rho * (rho > 2)') / $(volume_mean bed.h5 rho)" 0.5 0.01
}

@test "the Shields number takes the mean density, in the lattice and in a laboratory" {
    local mean
    mean=$(volume_mean "$FIXTURES/bed.h5" rho)
    warns 'density-ratio has no effect' couette "$FIXTURES/bed.h5" --density-ratio 3 --steps 0 -o run.h5
    bedcat run.h5 >summary
    near "$(value viscosity <summary) * 0.03 / (48 - $(value bed_height <summary))" \
        "0.5 * ($mean - 1) * $(value gravity <summary) * $(value mean_diameter <summary)" 1e-8
    couette -q "$FIXTURES/bed.h5" --si-diameter 1mm --si-gap 3mm --si-viscosity 0.1 --si-fluid-density 1000 \
        --si-grain-density 1200 --top free --dry-run >plan 2>/dev/null
    near "$(value t_ref <plan) * $(value si_time <plan) * ($mean - 1) * 1000 * 9.81 * 0.001" 0.1 1e-5
    near "$(value gravity <plan) * $(value si_length <plan) / $(value si_time <plan) ^ 2" 9.81 1e-3
}

@test "densities come back from every export, and a plain bed has that of its case" {
    local densities
    densities=$(bedcat --table grains "$FIXTURES/bed.h5" | column density)
    same "$(sort -u <<<"$densities")" $'1.2\n2.65'
    bedcat --format lammps "$FIXTURES/bed.h5" >dump
    bedgen -q --from dump --columns density=density --no-settle -o again.h5
    same "$(bedcat --table grains again.h5 | column density)" "$densities"
    bedcat --format case again.h5 | grep -E '^mixture = 9:[0-9.]+:1.2,8:[0-9.]+:2.65$'
    same "$(bedcat --format xdmf again.h5 | sed -n '/Name="density"/,/Attribute>/p' | grep '^[0-9]')" "$densities"
    bedgen -q --from dump --density-ratio 2 --no-settle -o plain.h5
    same "$(bedcat --table grains plain.h5 | column density | sort -u)" 2
    couette -q plain.h5 --lz 48 --density-ratio 3 --steps 0 -o run.h5 2>/dev/null
    same "$(bedcat --table grains run.h5 | column density | sort -u)" 3
}

@test "all three give the same bits on two ranks and through a resume, and static friction holds" {
    local options=(-q "$FIXTURES/bed.h5" --pace 4 --sample-every 50)
    couette "${options[@]}" --steps 300 -o whole.h5
    couette "${options[@]}" --steps 150 --resume -o parts.h5
    on_ranks 2 couette "${options[@]}" --steps 300 --resume -o parts.h5
    same "$(fingerprint parts.h5)" "$(fingerprint whole.h5)"
    couette "${options[@]}" --steps 300 --static-friction friction -o slippery.h5
    holds "$(bedcat --table fluid whole.h5 | column sliding | sum)" '<' "$(bedcat --table fluid slippery.h5 | column sliding | sum)"
    couette -q parts.h5.checkpoint --branch --slope 5 --pace 2 --steps 0 -o branch.h5
    same "$(bedcat branch.h5 | awk '$1 ~ /^(slope|static_friction)$/ { print $2 }')" $'5\n0.8'
    same "$(volume_mean branch.h5 rho)" "$(volume_mean whole.h5 rho)"
    refuses 1 'has slope 20, not 10' couette "${options[@]}" --steps 400 --slope 10 --resume -o parts.h5
}

@test "the lightest sphere that is allowed stays calm" {
    holds "$(lightest_sphere 5 0.3 600 2>/dev/null | cut -d ' ' -f 2)" '<' 0.05
    # The same density blows up at a viscosity of 0.3, but not at these.
    for viscosity in 0.017 1.2; do
        lone_sphere 5 0.5 14 7.2 --lz 14 --gravity 0 --viscosity $viscosity --steps 600 2>/dev/null
    done
}

@test "bad densities, frictions and slopes get one line" {
    local pour=(bedgen -q --lx 30 --ly 30 --count 9 -o bed.h5)
    refuses 2 'static-friction 0.1 is below' "${pour[@]}" --mean 8 --static-friction 0.1
    refuses 2 'static-friction 0.8 is below' couette -q "$FIXTURES/bed.h5" --friction 0.9 --steps 1 -o run.h5
    refuses 2 'too light.*needs a density ratio' couette -q <(echo 9 9 9 5 | placed_bed --lx 18 --ly 18) --lz 18 \
        --gravity 0 --viscosity 0.3 --density-ratio 0.5 --steps 1 -o run.h5
    refuses 2 'density ratio of 0.9 do not sink' "${pour[@]}" --mixture 8:1:0.9,8:1:2.65
    refuses 2 'mixture: expected' "${pour[@]}" --mixture 8:1:0
    refuses 2 'slope' "${pour[@]}" --slope 90
    refuses 2 'slope alone drives' couette -q "$FIXTURES/bed.h5" --wall-speed 0 --shields 0.3 --steps 1 -o run.h5
    printf 'x,y,z,d,rho [kg/m3]\n5,5,5,8,2650\n' >si.csv
    refuses 1 'must be a ratio' bedgen -q --from si.csv --columns density=5 -o bed.h5
    printf 'x y z d rho\n5 5 5 8 -1\n' >negative.txt
    refuses 1 'line 2: a density ratio' bedgen -q --from negative.txt --columns density=rho -o bed.h5
    [ ! -e bed.h5 ]
    [ ! -e run.h5 ]
}
