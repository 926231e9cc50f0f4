#!/usr/bin/env bats
# Figures of several files and of tables, and the frames of a movie.
load helpers

RUNS=$ROOT/examples/campaign/results/runs

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    for friction in 0.4 0.1; do
        couette -q bed.h5 --friction $friction --steps 40 --sample-every 5 --fields-every 20 -o $friction.h5
        profile -q $friction.h5 -o $friction.profiles
        rheofit -q $friction.profiles -o $friction.fit >/dev/null
    done 2>/dev/null
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/*.{h5,profiles,fit} .
}

# handed ARGUMENT...: what bedplot hands to gnuplot, for all its figures.
handed() {
    mkdir -p bin
    printf '#!/bin/sh\ncat >>handed\n' >bin/gnuplot
    chmod +x bin/gnuplot
    rm -f handed
    PATH=$PWD/bin:$PATH bedplot -q "$@" >/dev/null
}

block() { sed -n "/^\$$1 <</,/^END/{//!p}" handed; }

@test "every figure that several files offer is drawn, with all their names" {
    boyer_table >lab\`x\`.csv
    draws() {
        local figure
        same "$(bedplot -q --list "${@:2}" | cut -d ' ' -f 1 | xargs)" "$1"
        for figure in $1; do
            bedplot -q "${@:2}" --figure "$figure" -o figure.svg
            [ "$figure" = study ] || grep -cF "<text>${2%.*}" figure.svg
        done
        [ "$(bedplot -q "${@:2}" | wc -l)" -gt 15 ]
    }
    draws 'profiles rheology packing height mu phi' 0.1.h5 0.4.profiles
    draws 'rheology mu phi coefficients study' 0.1.fit 0.4.fit
    draws 'rheology mu phi' lab\`x\`.csv 0.1.fit "$RUNS/mono-1.tsv"
    draws packing bed.h5 0.1.profiles
    bedplot "$RUNS/mono-1.grains.tsv" --labels 'from grains' | grep 'from grains'
    bedplot 0.1.fit --laws none --figure mu | grep -F J
    refuses 2 'share no figure' bedplot bed.h5 0.1.fit
    refuses 2 'one for each file' bedplot 0.1.fit 0.4.fit --labels a
}

@test "profiles on different grids, from tables or not, come to one scale" {
    # These are one bed with d = 10 and d = 20 cells, 15 d deep.
    handed "$RUNS"/mono{,-fine}-2.tsv
    near "$(block depth_1 | sed -n 101p | cut -f 1)" 10.05 0.01
    near "$(block depth_2 | sed -n 201p | cut -f 1)" 10.025 0.01
    bedcat --table profile 0.1.profiles >0.1.tsv
    handed 0.1.profiles 0.1.tsv
    for field in 1 2 4 8 10; do
        near "$(block depth_2 | sed -n 12p | cut -f $field) / $(block depth_1 | sed -n 12p | cut -f $field)" 1 0.01
    done
}

@test "a study has the fits' coefficients and intervals, in the order of its parameter" {
    for bed in poly-10 mono; do rheofit -q --pool "$RUNS/$bed"-?.tsv -o $bed.fit >/dev/null 2>&1; done
    handed poly-10.fit mono.fit --against shields
    same "$(block study_2 | cut -f 1-4 | xargs printf '%.6g\n' | xargs)" \
        "$(bedcat poly-10.fit mono.fit | column shields mu_1 mu_1_low mu_1_high | sort -g | xargs)"
    bedplot 0.4.fit 0.1.fit --figure study | grep -A 1 'friction 0.1' | grep 'friction 0.4'
    warns 'also differ in friction' bedplot 0.4.fit 0.1.fit --against precision
    refuses 1 'mono: does not tell its friction' bedplot 0.1.fit mono.fit --against friction
    refuses 2 'did you mean friction' bedplot 0.1.fit 0.4.fit --against frction
}

@test "a movie has each sample's grains, on scales that stay" {
    handed 0.1.h5 --frames frames --every 4
    same "$(echo frames/*)" 'frames/00000.png frames/00001.png frames/00002.png'
    same "$(grep -E '^(u_low|u_high|fastest|smallest|largest|lz) =' handed | sort | uniq -c | awk '{ print $1 }' | xargs)" '3 3 3 3 3 3'
    same "$(block discs | cut -f 2,4 | sort -u | tr '\t' ' ')" \
        "$(for step in 0 20 40; do bedcat --table grains --step $step 0.1.h5 | column z d; done | tr '\t' ' ' | sort -u)"
    bedplot -q 0.1.h5 --frames frames --every 4 --colour diameter
    run -1 cmp frames/0000{0,2}.png
    refuses 1 '00002.png: is of a longer movie' bedplot 0.1.h5 --frames frames --every 8
    bedplot -q 0.1.field-*.h5 --frames slices --format svg
    grep -F 't = 0.00 t_ref' slices/00000.svg
    refuses 1 'has friction 0.4' bedplot 0.?.field-*.h5 --frames mixed
    refuses 2 'one run' bedplot 0.1.h5 0.4.h5 --frames mixed
}
