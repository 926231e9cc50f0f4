# shellcheck shell=bash
# Densities, slopes and static friction, which the tests run small and the validation large.
# Each leaves its run in run.h5, and needs numbers.bash.

# lone_sphere DIAMETER DENSITY SIDE Z OPTIONS...: runs it at that height, with a density of its own.
lone_sphere() {
    rm -f run.h5
    printf 'x y z d rho\n%s %s %s %s %s\n' "$(calc "$3 / 2 + 0.13")" "$(calc "$3 / 2 + 0.31")" "$4" "$1" "$2" |
        placed_bed --columns density=rho --lx "$3" --ly "$3" |
        couette -q --bed-height 0 --fix-below 0 "${@:5}" -o run.h5
}

# falling_sphere DIAMETER DENSITY SIDE STEPS OPTIONS...: prints u_x and u_z of one that creeps down the
# middle of a cube.
falling_sphere() {
    lone_sphere "$1" "$2" "$3" "$(calc "$3 / 2 + 0.21")" --lz "$3" --wall-speed 0 --viscosity 1 --gravity 1e-6 \
        --steps "$4" --sample-every "$4" "${@:5}"
    bedcat --table grains --step last run.h5 | column ux uz
}

# settling_speed DIAMETER DENSITY: downwards, once it is steady in a cube of 3 d.
settling_speed() {
    falling_sphere "$1" "$2" $((3 * $1)) $((10 * $1 * $1)) | awk '{ printf "%.9g\n", -$2 }'
}

# settling_angle DIAMETER DEGREES: of its path from the vertical, before it feels the walls of its cube.
settling_angle() {
    falling_sphere "$1" 2 $((6 * $1)) $((4 * $1)) --slope "$2" | awk '{ print atan2($1, -$2) * 45 / atan2(1, 1) }'
}

# sloping_layer DEGREES T_REF STATIC_FRICTION OPTIONS...: pours a bed by bedgen's options, and lets it
# flow under a free top. It is first stretched by a tenth, since a dense one takes thousands of t_ref to
# draw in the fluid that it needs. Leaves the profiles of the last two thirds in table and summary.
sloping_layer() {
    rm -f run.h5
    bedgen -q "${@:4}" | bedcat --format lammps | awk 'NR > 9 { $5 *= 1.1 } 1' |
        bedgen -q --from - --columns density=density --no-settle |
        couette -q --slope "$1" --static-friction "$3" --top free --gap 2d --reynolds 1 --collision-time auto \
            --pace 20 --time "$2" -o run.h5
    profile -q run.h5 --stress measured --from "$(calc "$2 / 3")" -o profiles.h5
    bedcat profiles.h5 >summary
    bedcat --table profile profiles.h5 >table
}

# in_layer COLUMN...: of that table, from the fixed grains up to one diameter under the surface.
in_layer() {
    cells z "$@" <table | awk -v from="$(value fixed_top <summary)" \
        -v to="$(calc "$(value bed_height <summary) - $(value diameter <summary)")" '$1 > from && $1 < to' |
        cut -f 2- | numbers "$*"
}

# Of numbers on standard input, the one that is farthest from $1.
farthest_from() {
    numbers | awk -v aim="$1" 'NR == 1 || ($1 - aim) ^ 2 > (worst - aim) ^ 2 { worst = $1 } END { print worst }'
}

# lightest_sphere DIAMETER VISCOSITY STEPS: shears one of the least density that couette allows. Prints
# that, and the sphere's largest speed across the flow over the lid's.
lightest_sphere() {
    local side=$((2 * $1 + 4)) density options
    options=("$side" "$(calc "$side / 2 + 0.21")" --lz "$side" --gravity 0 --viscosity "$2" --wall-speed 0.02
        --substeps 50 --steps "$3" --sample-every 50)
    if lone_sphere "$1" 0.001 "${options[@]}" 2>refusal; then return 1; fi
    density=$(sed -n 's/.*it needs a density ratio of \([0-9.]*\),.*/\1/p' refusal | numbers)
    lone_sphere "$1" "$density" "${options[@]}" || return
    echo "$density $(bedcat --table grains run.h5 | column uy uz | awk '{ print sqrt($1 ^ 2 + $2 ^ 2) / 0.02 }' | largest)"
}
