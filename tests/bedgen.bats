#!/usr/bin/env bats
# Pouring and importing beds.
load helpers

grains() {
    bedcat --table grains "$@" | column x y z d
}

# Share of the mass in grains finer than $1, from a bed on standard input.
mass_finer() {
    grains | awk -v limit="$1" '{ all += $4 ^ 3; if ($4 < limit) finer += $4 ^ 3 } END { print finer / all }'
}

@test "a poured bed has its height, its sizes and a random close packing" {
    bedgen -q --case poly-10 --lx 8d --ly 6d --height 9d -o bed.h5
    bedcat bed.h5 >summary
    near "$(value height/d <summary)" 9 0.25
    near "$(value d_mean <summary)" 20 0.05
    near "$(grains bed.h5 | awk '{ s += ($4 - 20) ^ 2 } END { print s / NR }')" 10 0.3
    near "$(value phi <summary)" 0.635 0.02
    [ "$(value lx <summary)" -eq 160 ]
}

@test "the same commands give the same bytes, and another seed another bed" {
    small_bed >first.h5
    sleep 1
    small_bed | cmp - first.h5
    small_bed --seed 2 -o second.h5
    [ "$(grains second.h5)" != "$(grains first.h5)" ]
}

@test "a settled bed stays put in still fluid" {
    small_bed --gravity 5e-5 | couette -q --wall-speed 0 --viscosity 0.1 --fix-below 0 --steps 600 --sample-every 600 >run.h5
    near "$(paste <(grains run.h5 --step 0) <(grains run.h5 --step 600) | awk '{ s += ($3 - $7) ^ 2 } END { print sqrt(s / NR) }')" 0 0.02
    # The floor carries the submerged weight.
    near "$(bedcat --table samples --step 600 run.h5 | column floor_fz)" \
        "$(grains run.h5 --step 0 | awk '{ w -= 0.5 * 5e-5 * 3.14159265 / 6 * $4 ^ 3 } END { print w }')" 0.02
}

@test "later layers win, and replace the other of a pair" {
    printf '[physics]\nviscosity = 0.05\nfriction = 0.4\n[couette]\nsteps = 7\nquiet = true\n' >case.ini
    small_bed --case case.ini --friction 0.3 --friction 0.2 -o bed.h5
    couette bed.h5 --dry-run >plan
    [ "$(value viscosity <plan) $(value friction <plan) $(value steps <plan)" = "0.05 0.2 7" ]
    couette bed.h5 --dry-run --reynolds 0.5 --time 1 >plan
    [ "$(value reynolds <plan)" = 0.5 ]
    near "$(value steps <plan)" "$(value t_ref <plan)" 0.5
    couette bed.h5 --dry-run --case case.ini | value friction | grep -x 0.4
    couette bed.h5 --sample-every 7 -o run.h5 2>&1 | grep 'done in'
}

@test "a case file may be saved in any way" {
    printf '[physics]\nfriction = 0.25\nlz = 50\n' >clean.ini
    printf '# \xb5\r\n [Physics] ; shared\r\n\tFriction: "0,25"  # Coulomb\r\n  lz=50' >legacy.ini
    iconv -f UTF-8 -t UTF-16 clean.ini >wide.ini
    small_bed -o bed.h5
    for case in legacy wide; do
        couette bed.h5 --dry-run --case $case.ini >plan
        [ "$(value friction <plan) $(value lz <plan)" = "0.25 50" ]
        couette bed.h5 --dry-run --case clean.ini | cmp - plan
    done
    printf '[couette]\nsteps = 1,500\n' >grouped.ini
    refuses 2 'decimals or thousands' couette bed.h5 --dry-run --case grouped.ini
}

@test "all formats of one packing give the same bed" {
    printf '1 2 5 10\n15 20 6 8\n' >plain
    cat >dump <<'END'
ITEM: TIMESTEP
0
ITEM: NUMBER OF ATOMS
0
ITEM: BOX BOUNDS pp pp ff
-1.5 1.5
1 4
-2 9
ITEM: ATOMS id x y z radius
ITEM: TIMESTEP
5
ITEM: NUMBER OF ATOMS
2
ITEM: BOX BOUNDS pp pp ff
-1.5 1.5
1 4
-2 8
ITEM: ATOMS radius zs type y id x
0.4 0.06 1 3 17 0
0.5 0.05 1 1.2 4 -1.4
END
    cat >data <<'END'
LAMMPS data file

2 atoms
1 atom types
0 3 xlo xhi
0 3 ylo yhi
0 9 zlo zhi

Atoms # sphere

2 1 0.8 2500 1.5 2 0.6 0 0 0
1 1 1.0 2500 0.1 0.2 0.5 0 0 0

Velocities

1 0 0 0 0 0 0
2 0 0 0 0 0 0
END
    printf '#format x_y_z_r\n0.1\t0.2\t0.5\t0.5\n1.5\t2\t0.6\t0.4\n' >yade
    printf 'Packing 7\r\nName;Diameter (mm);Z (cm);Y (cm);X (cm)\r\na;10;0,5;0,2;0,1\r\nb;8;0,6;2;1,5\r\n' >csv
    for file in dump data yade csv; do
        box=(--lx 30 --ly 30)
        [[ $file != d* ]] || box=()
        bedgen -q --from $file --scale 10 --no-settle "${box[@]}" -o bed.h5
        [ "$(grains bed.h5 | awk '{ printf "%g %g %g %g\n", $1, $2, $3, $4 }')" = "$(cat plain)" ]
        [ "$(bedcat bed.h5 | value ly)" -eq 30 ]
    done
    head -n -1 dump >short
    refuses 1 'cut short' bedgen --from short -o bed.h5
    refuses 1 'give --scale' bedgen -q --from data -o bed.h5
}

@test "a bed survives a round trip through a dump and through its table" {
    small_bed -o bed.h5
    bedcat --format lammps bed.h5 | bedgen -q --from - --no-settle | grains | cmp - <(grains bed.h5)
    bedcat --table grains bed.h5 | placed_bed --lx 27 --ly 25 | grains | cmp - <(grains bed.h5)
}

@test "radii that are taken for diameters are noticed" {
    small_bed | grains | awk '{ print $1, $2, $3, $4 / 2 }' >radii
    warns 'would just touch if they were radii' bedgen --from radii --lx 27 --ly 25 --no-settle -o bed.h5
    small_bed | grains >diameters
    silent bedgen -q --from diameters --columns x=1,y=2,z=3,d=4 --lx 27 --ly 25 --no-settle -o bed.h5
    warns 'overlap' bedgen --from radii --size-column radius --lx 27 --ly 28 --scale 1.1 --no-settle -o bed.h5
}

@test "an imported sphere settles to Hooke's overlap" {
    echo "5 5 40 10" | bedgen -q --from - --lx 20 --ly 20 --gravity 3e-4 --collision-time 20 >bed.h5
    near "$(grains bed.h5 | cut -f 3)" '5 - 1e-4 * 400 / (pi ^ 2 + log(0.97) ^ 2)' 1e-4
}

@test "a bed has its sieve curve's distribution by mass, however the curve is written" {
    printf 'size (mm),A,B\n1.6,0,1\n1.25,20,1\n1,50,1\n0.8,30,2\npan,0,0\n' >retained
    printf 'Sieve [\xb5m];%% passing\n800;0\n1000;30\n1250;80\n1600;100\n' >passing
    printf '800 1\n1000 0.7\n1250 0.2\n1600 0\n' >coarser
    local box=(-q --scale 10 --lx 70 --ly 60 --count 200 --collision-time 60)
    bedgen "${box[@]}" --sieve retained --sieve-column A -o bed.h5
    near "$(mass_finer 10 <bed.h5)" 0.3 0.01
    near "$(mass_finer 12.5 <bed.h5)" 0.8 0.01
    for curve in passing "coarser --sieve-unit um"; do
        # shellcheck disable=SC2086 # a file with its options
        near "$(bedgen "${box[@]}" --sieve $curve | bedcat | value d_mean)" "$(bedcat bed.h5 | value d_mean)" 1e-5
    done
    near "$(bedgen -q --sieve passing --mean 12 --lx 60 --ly 60 --count 60 | bedcat | value d_mean)" 12 0.01
    printf 'd_mm x\n1 5\n2 6\n3 8\n' >unclear
    refuses 1 'give --sieve-values' bedgen "${box[@]}" --sieve unclear -o bed.h5
}

@test "a mixture has its sizes and masses" {
    bedgen -q --mixture 8:1,16:3 --lx 50 --ly 50 --count 110 -o bed.h5
    [ "$(grains bed.h5 | cut -f 4 | sort -nu | xargs)" = "8 16" ]
    near "$(mass_finer 10 <bed.h5)" 0.25 0.005
}

@test "every pour ends, with grains that lie on the floor or on each other" {
    local options
    for options in '--restitution 0.1' '--friction 0' '--friction 0 --restitution 1' '--count 1' '--count 3' \
        '--count 10 --lx 200 --ly 200'; do
        # shellcheck disable=SC2086 # several options
        small_bed --gravity 2e-4 --collision-time 100 $options -o bed.h5
        # Settling it again moves no grain.
        bedgen -q --from bed.h5 -o again.h5
        near "$(paste <(grains bed.h5) <(grains again.h5) | awk '{ s += ($3 - $7) ^ 2 } END { print sqrt(s / NR) }')" 0 0.05
    done
    # In the wide box each lies alone, sunk into the floor by Hooke's overlap.
    near "$(grains bed.h5 | awk '{ s += $4 / 2 - $3 } END { print s / NR }')" \
        "$(calc '2e-4 / 3 * 100 ^ 2 / (pi ^ 2 + log(0.97) ^ 2)')" 1e-3
}
