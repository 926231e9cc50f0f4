#!/usr/bin/env bats
# What a file hands on is what the user gave.
load helpers

LAB=(--si-diameter 1mm --si-gap 1.6mm --si-lid-speed 0.08 --si-viscosity 0.07 --si-grain-density 1500 --si-fluid-density 1000)
FEW=(--lx 40 --ly 40 --count 12 --collision-time 40)

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES/bed.h5" .
}

grains() {
    bedcat --table grains --step last "$1"
}

sizes() {
    grains "$1" | column d | sort -g | awk '{ printf "%.6g\n", $1 }'
}

# pour_again BED [OPTION...]: from the bed's exported case, into again.h5.
pour_again() {
    bedcat --format case "$1" >again.ini
    bedgen -q --case again.ini "${@:2}" -o again.h5
}

# mark BED ID: sets that grain's flag.
mark() {
    h5repack -l particles/grains/fixed:CONTI "$1" marked.h5
    mv marked.h5 "$1"
    overwrite "$1" particles/grains/fixed '\01' $((4 * $2))
}

@test "every option of the catalogue reaches the next tool, in any spelling" { "$BUILD/unit/handing_on"; }

@test "an exported case pours the same bed again, from any source of sizes" {
    local source
    for source in '--mean 9 --variance 2 --max-diameter 1.2d' '--mixture 10:1,14:2' '--mixture 1:1,1.4:2 --mean 11' \
        '--case demo --mixture 9:1,12:1' '--sieve sand.csv --mean 9' '--sieve sand.csv --scale 12 --max-diameter 1.5d' \
        '--sieve sand.csv --mean 10 --min-diameter 600µm' "--sieve sand.csv --mean 9 --sieve-by number ${LAB[*]:2}"; do
        printf 'size (mm),retained\n1.4,0\n1,30\n0.71,50\n0.5,20\n' >sand.csv
        # shellcheck disable=SC2086 # several options
        bedgen -q $source "${FEW[@]}" -o first.h5
        rm sand.csv
        pour_again first.h5
        grains first.h5 >expected
        grains again.h5 | cmp - expected
        bedcat --format case again.h5 | sort | cmp - <(sort again.ini)
    done
    refuses 2 'separate classes' bedgen --sieve-curve 1-2:1,1.5-3:1 "${FEW[@]}" -o no.h5
}

@test "the case of a copy or an import pours the same sand" {
    local source
    for source in '--mean 10' '--mixture 9:1,12:1' '--sieve-curve 1-1.4:1 --mean 10'; do
        # shellcheck disable=SC2086 # several options
        bedgen -q $source "${FEW[@]}" -o first.h5
        bedgen -q --from first.h5 --scale 1.5 --no-settle -o finer.h5
        pour_again finer.h5
        sizes finer.h5 >expected
        sizes again.h5 | cmp - expected
    done
    bedcat --format lammps bed.h5 | bedgen -q --from - --case demo --no-settle -o imported.h5
    pour_again imported.h5
    sizes bed.h5 >expected
    sizes again.h5 | cmp - expected
}

@test "all copies of a packing name it, and another seed or packing is another" {
    origin() {
        bedgen -q --no-settle "$@" | bedcat --format case | sed -n 's/^origin = //p' | grep .
    }
    local own foreign other
    own=$(origin --from bed.h5)
    couette -q bed.h5 --case demo --lz 48 --steps 20 --sample-every 10 -o run.h5
    bedgen -q --from run.h5 --tile 2x1 --seed 7 --friction 0.3 --scale 1.2 -o copy.h5
    [ "$(origin --from copy.h5)" = "$own" ]
    [ "$(bedcat --format case copy.h5 | grep -E '^(seed|count) ')" = 'count = 60' ]
    [ "$(small_bed --seed 1 | origin --from -)" = "$own" ]
    other=$(small_bed --seed 2 | origin --from -)
    [ "$other" != "$own" ]

    echo '5 5 5 10' | placed_bed --lx 30 --ly 30 -o one.h5
    foreign=$(origin --from one.h5 --tile 2x2)
    [ "$(echo '5 5 5 10' | placed_bed --lx 60 --ly 60 --scale 2 | origin --from -)" = "$foreign" ]
    other=$(echo '5 6 5 10' | placed_bed --lx 30 --ly 30 | origin --from -)
    [ "$other" != "$foreign" ]
}

@test "a later tool's case file leaves what earlier tools did, and its own section wins" {
    printf '[bedgen]\nseed = 9\n[physics]\nfriction = 0.4\n[couette]\ngap = 2d\n' >later.ini
    couette -q bed.h5 --case later.ini --steps 20 --sample-every 10 -o run.h5
    printf '[physics]\nfriction = 0.9\n' >last.ini
    profile -q run.h5 --case last.ini | bedcat --format case >handed
    [ "$(grep -E '^(seed|friction|gap) ' handed | xargs)" = 'friction = 0.4 gap = 2d' ]
}

@test "nothing in a case is dropped in silence" {
    printf '[physics] friction = 0.3\npoisson = 0.1\npoisson = 0.2\n' >odd.ini
    warns "poisson is given twice: only '0.2'" couette bed.h5 --case odd.ini --dry-run
    [ "$(value friction <warned.out)" = 0.3 ]
    printf '[physics]\nsi-grain-density = 2,650 kg/m3\n' >odd.ini
    refuses 2 'decimals or thousands' couette bed.h5 --case odd.ini --dry-run
    printf '[bedgen]\nmixture = 10:1\nmean = 12\n[couette]\nfields-every = 5\n' >odd.ini
    warns 'mean has no effect beside its mixture' bedgen --case odd.ini "${FEW[@]}" -o odd.h5
    grep -q 'fields-every: give couette the --case' warned.err
    printf 'case = aussillous-a10\n[physics]\nshields = 0.2\n' >odd.ini
    refuses 2 'no lattice option in its place' couette bed.h5 --case odd.ini --gravity 1e-4 --dry-run
    echo 'si-pressure-gradient = 700' >>odd.ini
    warns 'shields has no effect' couette bed.h5 --case odd.ini --dry-run
    refuses 2 'takes one file' bedgen --from bed.h5 --from odd.h5 -o no.h5
}

@test "a branch at another pace keeps its durations in t_ref, hands them on, and resumes" {
    couette -q bed.h5 --period 1920 --steps 80 --sample-every 40 --resume -o run.h5
    couette -q run.h5.checkpoint --branch --pace 4 --resume -o fast.h5
    [ "$(bedcat fast.h5 | value period) $(bedcat fast.h5 | value period_start)" = '480 20' ]
    [ "$(bedcat --table samples fast.h5 | column step | xargs)" = '0 10 20' ]
    couette -q run.h5.checkpoint --branch --pace 4 --steps 30 --resume -o fast.h5
    couette -q fast.h5.checkpoint --steps 40 -o fast.h5
    [ "$(bedcat --table samples fast.h5 | column step | xargs)" = '0 10 20 30 40' ]
    [ "$(couette fast.h5.checkpoint --branch --pace 2 --dry-run | value period)" = 960 ]
    [ "$(couette run.h5.checkpoint --branch --pace 4 --period 1920 --dry-run | value period)" = 1920 ]
    warns 'period 960 would keep' couette run.h5.checkpoint --branch --wall-speed 0.06 --dry-run
}

@test "a branch keeps its lid over a bed of another height, and a refusal's advice works" {
    bedgen -q --from bed.h5 --no-settle "${LAB[@]}" -o lab.h5
    couette -q lab.h5 --bed-height 30 --steps 10 --sample-every 10 --resume -o lab_run.h5
    couette -q bed.h5 --gap 15 --bed-height 30 --steps 10 --sample-every 10 --resume -o run.h5
    local run advice
    for run in run.h5 lab_run.h5; do
        couette -q "$run.checkpoint" --branch --bed-height measured --resume -o "new_$run"
        couette -q "new_$run.checkpoint" --steps 20 -o "new_$run"
        [ "$(bedcat "new_$run" | value lz)" = "$(bedcat "$run" | value lz)" ]
        near "$(bedcat "new_$run" | value bed_height)" "$(bedcat "$run.checkpoint" | value height)" 1e-3
    done
    # The lid still moves at 0.08 m/s, but for the rounding of the gap to cells.
    bedcat new_lab_run.h5 >summary
    near "$(value wall_speed <summary) * $(value si_length <summary) / $(value si_time <summary)" 0.08 0.003

    refuses 2 'cannot move the lid' couette lab_run.h5.checkpoint --branch --si-diameter 2mm --dry-run
    advice=$(sed 's/.*give --si-gap \([^,]*\),.*/\1/' refused.err)
    couette lab_run.h5.checkpoint --branch --si-diameter 2mm --si-gap "$advice" --dry-run
}

@test "a grain that the bed marks stays fixed in a run, a branch and a copy" {
    local top file
    top=$(grains bed.h5 | column z id | sort -g | tail -1 | cut -f 2)
    couette -q bed.h5 --steps 20 --sample-every 20 --resume -o unmarked.h5
    mark bed.h5 "$top"
    refuses 1 'another bed' couette -q bed.h5 --steps 40 --sample-every 20 --resume -o unmarked.h5
    couette -q bed.h5 --steps 20 --sample-every 20 --resume -o run.h5
    couette -q run.h5.checkpoint --branch --fix-below 0 -o branch.h5
    bedgen -q --from run.h5 -o copy.h5
    place() {
        grains "$1" | awk -v id="$top" '$2 == id { print $3, $4, $5, $16 }'
    }
    for file in run.h5 branch.h5 copy.h5; do
        same "$(place $file)" "$(place bed.h5)"
    done
    [ "$(grains branch.h5 | column fixed | grep -c 1) $(grains copy.h5 | column fixed | grep -c 1)" = '1 1' ]
}

@test "bedgen says before it pours what couette would refuse" {
    local refusal='couette could not run this bed'
    refuses 1 "$refusal.*32000 along a side" bedgen --lx 100 --ly 100 --count 100000 -o no.h5
    refuses 1 "$refusal.*32000 along a side" bedgen --lx 40000 --ly 50 --count 0 -o no.h5
    refuses 1 "$refusal.*32000 along a side" bedgen --from bed.h5 --no-settle --lz 40000 -o no.h5
    refuses 1 "$refusal.*in a plane" bedgen --lx 8000 --ly 8000 --count 5 -o no.h5
    refuses 1 "$refusal.*limit is 1000" bedgen --from bed.h5 --no-settle --scale 120 -o no.h5
    printf '[couette]\npace = 50\n' >fast.ini
    warns 'couette will refuse.*allows a pace of 10$' bedgen --from bed.h5 --no-settle --case fast.ini -o fast.h5
    warns 'couette will refuse.*cuts grain' placed_bed --lx 30 --ly 30 --lz 20 -o low.h5 <<<'5 5 18 10'
    warns 'couette will refuse.*needs --si-gap' bedgen --from bed.h5 --no-settle --si-diameter 1mm -o part.h5
}

@test "a flow towards -x has the numbers and the warnings of its mirror image" {
    plan() {
        couette bed.h5 --wall-speed 0 --pressure-gradient "$1" --bed-height 15 "${@:2}" --dry-run 2>&1 | grep -Ev '^(pressure_gradient|time|core_hours) '
    }
    plan 1e-4 --shields 0.4 >forwards
    [ "$(value shields <forwards)" = 0.4 ]
    plan -1e-4 --shields 0.4 | diff - forwards
    plan -1e-4 --period 200 | diff - <(plan 1e-4 --period 200)
}
