#!/usr/bin/env bats
# Figures and exports of odd runs, of many beds, and of files with odd names.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    printf '5 5 4 8\n14 6 4 8\n9.5 5.5 11 8\n' | placed_bed --lx 20 --ly 18 --lz 24 --collision-time 20 -o bed.h5
}

# odd_run OPTION...: three grains for a few steps, as run.h5.
odd_run() {
    rm -f run.h5
    couette -q "$FIXTURES/bed.h5" --steps 40 --sample-every 5 "$@" -o run.h5 2>/dev/null
}

# draws FILE FIGURES: it offers just these, and draws each.
draws() {
    local figure
    bedplot --list "$1" >offered
    [ "$(cut -d ' ' -f 1 offered | xargs)" = "$2" ]
    for figure in $2; do
        bedplot "$1" --figure "$figure" -o figure.svg
        tail -n 3 figure.svg | grep '</svg>'
    done
}

@test "grains without weight have figures, but none of J" {
    odd_run --gravity 0
    draws run.h5 'bed profiles packing height sorting composition classes stress'
    refuses 1 'do not weigh on the bed' bedplot run.h5 --figure fluctuations
    odd_run --gravity 0 --period 20
    draws run.h5 'bed phases packing height sorting composition classes'
}

@test "a flow towards -x has all figures, even with no plane above the cut and no top layer" {
    odd_run --wall-speed 0 --pressure-gradient -1e-4 --shields 0.4
    profile -q run.h5 --cut 99 --top-layer 99 -o profiles.h5 2>/dev/null
    draws profiles.h5 'profiles packing height creep fluctuations sorting composition classes stress'
}

@test "what cannot be drawn is not offered, and asking for it gives the reason" {
    odd_run --gravity 1e-4 --wall-speed 0 --viscosity 0.1
    draws run.h5 'bed packing composition'
    refuses 1 'no t_ref' bedplot run.h5 --figure height
    odd_run --period 200
    draws run.h5 bed
    refuses 1 'shorter than a period' bedplot run.h5 --figure phases
    bedgen -q --count 0 --lx 8 --ly 8 -o empty.h5
    draws empty.h5 ''
    refuses 1 'holds no grains' bedplot empty.h5
}

@test "all points of many beds are drawn, and the legend counts those that it does not name" {
    for bed in {1..20}; do boyer_table >"bed$bed.csv"; done
    marks() {
        rheofit -q "$@" -o fit.h5 >/dev/null 2>&1 && bedplot fit.h5 --figure phi -o figure.svg && grep -c '<use ' figure.svg
    }
    [ $(($(marks bed{1..19}.csv) + 25)) -eq "$(marks bed{1..20}.csv)" ]
    grep -q 'and 2 more' figure.svg
    # Morris and Boulay give phi, but no mu.
    grep -q Morris figure.svg
    bedplot fit.h5 --figure mu -o figure.svg
    run -1 grep Morris figure.svg
    refuses 2 'takes one file' bedplot fit.h5 --points bed1.csv --points bed2.csv
}

@test "XDMF points to a file in a way that XML and ParaView can read, or is refused" {
    cp "$FIXTURES/bed.h5" 'µ<0.3>.h5'
    bedcat --format xdmf 'µ<0.3>.h5' -o bed.xmf
    grep -qF '>./µ&#60;0.3&#62;.h5:/particles' bed.xmf
    mkdir a:b
    for name in $'gr\xf6b.h5' $'two\nlines.h5' a:b/bed.h5; do
        cp "$FIXTURES/bed.h5" "$name"
        ln -sf "$name" link.h5
        refuses 2 'XDMF cannot point to' bedcat --format xdmf link.h5 -o refused.xmf
        [ ! -e refused.xmf ]
    done
}
