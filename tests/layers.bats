#!/usr/bin/env bats
# Graded and layered beds, and classes of grains.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    small_bed --lz 64 -o bed.h5
    bedgen -q --onto bed.h5 --mixture 11.5:1:2.5 --count 2 -o layered.h5
    couette -q layered.h5 --steps 404 --sample-every 2 -o run.h5
}

grains() {
    bedcat --table grains "$@" | column id x y z d
}

# two_sizes OPTIONS...: equal masses of 6 and 10 cells.
two_sizes() {
    bedgen -q --mixture 6:1,10:1 --lx 24 --ly 24 --count 68 --collision-time 16 "$@"
}

@test "sorting is found where the mean diameter hardly changes, and mixing is not" { "$BUILD/unit/sorting"; }

@test "a graded bed has the same grains, with one size in each half" {
    two_sizes -o mixed.h5
    two_sizes --grading mixed | grains | cmp - <(grains mixed.h5)
    for order in coarse-up:0.75 fine-up:0.25; do
        two_sizes --grading "${order%:*}" -o graded.h5
        same "$(grains graded.h5 | cut -f 5 | sort)" "$(grains mixed.h5 | cut -f 5 | sort)"
        near "$(grains graded.h5 | awk '$5 == 10 { print $4 }' | mean) / $(bedcat graded.h5 | value height)" "${order#*:}" 0.07
    done
}

@test "grains poured onto a bed come to rest on it, and leave it and its scales as they were" {
    same "$(grains "$FIXTURES/layered.h5" | sed 30q)" "$(grains "$FIXTURES/bed.h5")"
    same "$(bedcat --table grains "$FIXTURES/layered.h5" | column layer density | uniq -c | xargs)" "30 0 1.5 2 1 2.5"
    # Each is held up by lower grains, and hardly overlaps any.
    grains "$FIXTURES/layered.h5" | awk '{ x[$1] = $2; y[$1] = $3; z[$1] = $4; d[$1] = $5 }
        function apart(a, side) { a = a < 0 ? -a : a; return a > side / 2 ? side - a : a }
        END { for (i = 30; i < 32; i++) { under = 0
                  for (j = 0; j < 32; j++) {
                      gap = sqrt(apart(x[i] - x[j], 27) ^ 2 + apart(y[i] - y[j], 25) ^ 2 + (z[i] - z[j]) ^ 2) - (d[i] + d[j]) / 2
                      if (j != i && gap < -0.05) exit 1
                      under += j != i && gap < 0 && z[j] < z[i] }
                  if (under < 2) exit 1 } }'
    couette -q "$FIXTURES/bed.h5" --dry-run >plain
    couette -q "$FIXTURES/layered.h5" --dry-run >layered
    for name in mean_diameter t_ref shields reynolds density_ratio lz collision_time fix_below; do
        same "$(value $name <layered)" "$(value $name <plain)"
    done
    same "$(profile -q "$FIXTURES/run.h5" | bedcat | value diameter)" "$(value mean_diameter <plain)"
    near "$(bedgen -q --from "$FIXTURES/layered.h5" --scale 2 --no-settle | couette -q --dry-run | value mean_diameter)" \
        "2 * $(value mean_diameter <plain)" 1e-4
}

@test "the top layer reaches under a large grain that was laid on the bed" {
    bedgen -q --mean 6 --variance 0 --lx 36 --ly 36 --count 80 --collision-time 16 |
        bedgen -q --onto - --mixture 17:1 --count 1 | profile -q -o profiles.h5
    holds "$(bedcat --table top profiles.h5 | column grains | sum)" '>' 30
}

@test "a layer on a run's last sample has the height asked for, of the bed's own sand" {
    bedgen -q --onto "$FIXTURES/run.h5" --height 1.5d --gap 3d -o thick.h5
    same "$(grains thick.h5 | sed 32q | cut -f 1,4,5)" "$(grains "$FIXTURES/run.h5" --step last | cut -f 1,4,5)"
    near "$(bedcat thick.h5 | value height) - $(bedcat --table time --step last <(profile -q "$FIXTURES/run.h5") | column height_t)" \
        "1.5 * $(bedcat thick.h5 | value d_mean)" "$(bedcat thick.h5 | value d_mean) / 4"
    near "$(bedcat --table grains thick.h5 | column layer d | awk '$1 == 2 { print $2 }' | mean)" "$(bedcat thick.h5 | value d_mean)" 0.05
}

@test "in a laboratory case, a layer's sieve curve and limits keep their millimetres" {
    bedgen -q --mean 9 --variance 1 --min-diameter 8 --lx 27 --ly 25 --count 20 --collision-time 20 --si-diameter 1.5mm \
        --si-gap 4mm --si-lid-speed 0.06 --si-viscosity 0.072 --si-grain-density 1190 --si-fluid-density 1050 -o lab.h5
    silent bedgen -q --onto lab.h5 --sieve-curve 1.8-1.81:1 --count 1 --si-grain-density 2100 -o sieved.h5
    bedcat --table grains --si sieved.h5 | tail -n 1 >last
    near "$(cut -f 6 last)" 1.805e-3 5e-6
    near "$(bedcat --table grains sieved.h5 | column density | tail -n 1)" 2 1e-12
    same "$(couette -q sieved.h5 --dry-run | value shields)" "$(couette -q lab.h5 --dry-run | value shields)"
    near "$(bedgen -q --onto lab.h5 --mean 11 --variance 4 --min-diameter 1.7mm --max-diameter 1.71mm --count 1 |
        bedcat --table grains --si | tail -n 1 | cut -f 6)" 1.705e-3 5e-6
    same "$(profile -q --classes 1.79mm,2mm sieved.h5 | bedcat --table classes | column d_max | tail -n 1)" \
        "$(grains sieved.h5 | cut -f 5 | largest)"
}

@test "grains that do not fit under the lid, and other slips, get one line and no file" {
    refuses 1 'does not fit between the bed and the lid' bedgen --onto "$FIXTURES/bed.h5" --mixture 11.5:1 --count 1 --lz 33 -o no.h5
    refuses 1 'lid at 64 is not above the bed' bedgen --onto "$FIXTURES/bed.h5" --height 5d -o no.h5
    refuses 1 'cuts grain' bedgen --onto "$FIXTURES/bed.h5" --mixture 11.5:1 --count 1 --gap 1 -o no.h5
    refuses 2 'keeps the box' bedgen --onto "$FIXTURES/bed.h5" --count 1 --lx 40 -o no.h5
    refuses 2 'contradict' bedgen --onto "$FIXTURES/bed.h5" --from "$FIXTURES/bed.h5" -o no.h5
    refuses 2 'contradict' bedgen --from "$FIXTURES/bed.h5" --grading fine-up -o no.h5
    refuses 2 'height, or a --count' bedgen --onto "$FIXTURES/bed.h5" -o no.h5
    for classes in 0 101 12,9 9,,12 fine 1mm,2mm; do
        refuses 2 '--classes' profile --classes $classes "$FIXTURES/bed.h5" -o no.h5
    done
    [ ! -e no.h5 ]
}

@test "the classes add up to the bed's phi, and each to its grains' volume" {
    for classes in 5 0.95d,11 auto; do
        profile -q --from 0 --classes $classes "$FIXTURES/run.h5" -o profiles.h5 2>/dev/null
        bedcat --table composition profiles.h5 | column class z phi samples >rows
        # 203 samples make spans of three, and a last of two.
        same "$(cut -f 4 rows | uniq | xargs)" "3 2"
        near "$(bedcat --table profile profiles.h5 | column z phi |
            awk 'NR == FNR { sum[$2] += $3 * $4 / 203; next } { print (sum[$1] - $2) ^ 2 }' rows - | sum)" 0 1e-24
    done
    near "$(awk '$1 == 4 { printf "%.15g\n", $3 * $4 / 203 * 27 * 25 }' rows | sum)" \
        '2 * pi / 6 * 11.5 ^ 3' 1e-6
}

@test "classes have the centres, sizes and shares of the surface of a bed built by hand" {
    # Two sheets of four grains, and one large grain on top. d is 28/3.
    { for x in 5 15; do printf '%s\n' "$x 5 4 8" "$x 15 4 8" "$x 5 14 10" "$x 15 14 10"; done; echo 10 10 30 12; } |
        placed_bed --lx 26 --ly 26 -o stack.h5
    profile -q stack.h5 | bedcat --table classes >table
    same "$(column class d_min d_max grains density <table | xargs)" "1 8 8 4 1.5 2 10 10 4 1.5 3 12 12 1 1.5"
    near "$(column centre <table | paste -sd +) - 48" 0 1e-12
    near "$(column volume_share <table | sed -n 2p)" "4000 / 7776" 1e-12
    near "$(profile -q --top-layer 10 stack.h5 | bedcat --table classes | column surface_share | tail -n 1)" "1728 / 5728" 1e-12
    same "$(profile -q --classes 10, stack.h5 | bedcat --table classes | column grains | xargs)" "4 5"
    warns 'only 3 of the 9' profile -q --classes 9 stack.h5 -o profiles.h5
    # In a deep bed, the surface holds a volume of d per area.
    { for z in $(seq 4 8 100); do printf '%s\n' "5 5 $z 8" "15 15 $z 8"; done; echo 10 10 120 10; } | placed_bed --lx 20 --ly 20 -o deep.h5
    near "$(profile -q deep.h5 | bedcat --table classes | column surface_share | tail -n 1)" "pi / 6 * 1000 / (400 * 218 / 27)" 1e-12
}

@test "classes of equal volume are so to within a grain, and materials are classes by default" {
    bedgen -q --mean 8 --variance 2 --lx 30 --ly 30 --count 60 --collision-time 16 | profile -q --classes 4 |
        bedcat --table classes | column volume_share >shares
    [ "$(wc -l <shares)" -eq 4 ]
    while read -r share; do near "$share" 0.25 0.03; done <shares
    same "$(two_sizes --mixture 8:1:1.5,8:1:3 --count 30 2>/dev/null | profile -q | bedcat --table classes | column density grains | xargs)" "1.5 20 3 10"
}

@test "the figures of the classes name them" {
    for figure in classes composition; do
        bedplot --figure $figure "$FIXTURES/run.h5" | grep 'density 2.5, layer 1'
    done
}

@test "a layered run has the same bits on two ranks and through a resume" {
    couette -q "$FIXTURES/layered.h5" --steps 40 --sample-every 10 -o whole.h5
    couette -q "$FIXTURES/layered.h5" --steps 20 --sample-every 10 --resume -o parts.h5
    on_ranks 2 couette -q "$FIXTURES/layered.h5" --steps 40 --sample-every 10 --resume -o parts.h5
    same "$(fingerprint parts.h5)" "$(fingerprint whole.h5)"
}

@test "a pool tells layered and graded beds from plain ones, and their seeds from each other" {
    average() {
        couette -q --steps 300 --sample-every 30 --pace 4 2>/dev/null | profile -q --cut 1d -o "$1.h5" 2>/dev/null
    }
    average plain <"$FIXTURES/bed.h5"
    small_bed --lz 64 --grading coarse-up | average graded
    small_bed --lz 64 --seed 2 | bedgen -q --onto - --mixture 11:1 --count 1 --seed 1 | average other
    for seed in 1 2; do
        bedgen -q --onto "$FIXTURES/bed.h5" --mixture 11:1 --count 1 --seed $seed | average "layer$seed"
    done
    warns 'how they were poured' rheofit -q --pool plain.h5 graded.h5
    warns 'layers poured onto them' rheofit -q --pool plain.h5 layer1.h5
    warns 'share the bed under their layers' rheofit -q --pool --format json layer1.h5 layer2.h5 other.h5
    [ "$(jq .packings warned.out)" -eq 3 ]
    run -1 grep -E 'poured|same seed' warned.err
}
