#!/usr/bin/env bats
# Profiles against exact answers and conservation laws.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    # Fixed grains under a viscous fluid reach a steady state within the run.
    small_bed | couette -q --viscosity 1 --fix-below 99 --steps 3000 --sample-every 30 -o steady.h5
}

@test "a cubic lattice has phi = pi/6, and its segments sum to the spheres" {
    for z in 5 15 25 35 45 55; do printf '%s '$z' 10\n' "5 "{5,15,25} "15 "{5,15,25} "25 "{5,15,25}; done |
        placed_bed --lx 30 --ly 30 | profile -q >profiles.h5
    near "$(bedcat profiles.h5 | value phi_m)" 'pi / 6' 0.002
    near "$(bedcat --table profile profiles.h5 | column phi | sum)" '10 * pi' 1e-11
    [ "$(bedcat --table profile profiles.h5 | cells mu | sort -u)" = nan ]
}

@test "in steady shear, tau is the drag on the lid and on the bed, and p the weight above" {
    silent profile -q "$FIXTURES/steady.h5" -o profiles.h5
    bedcat profiles.h5 >summary
    bedcat "$FIXTURES/steady.h5" >run
    tau=$(value tau <summary)
    near "$tau" "-($(value lid_fx <run)) / (27 * 25)" "0.002 * $tau"
    near "$tau" "$(value floor_fx <run) / (27 * 25)" "0.002 * $tau"
    weight=$(bedcat --table grains --step 0 "$FIXTURES/steady.h5" | column d |
        awk -v g="$(value gravity <run)" '{ w += 0.5 * g * 3.14159265 / 6 * $1 ^ 3 / (27 * 25) } END { print w }')
    near "$(value total_weight <summary)" "$weight" "0.001 * $weight"
    bedcat --table profile profiles.h5 | cells mu J p shear_rate | sed -n 21p >row
    read -r mu J p rate <row
    near "$mu * $p / $tau" 1 1e-5
    near "$J * $p / $rate" 1 1e-9
}

@test "in a cubic lattice, p is the weight of the spheres above the middle of a plane" {
    for z in 5 15 25; do printf '%s '$z' 10\n' "5 "{5,15,25} "15 "{5,15,25} "25 "{5,15,25}; done | placed_bed --lx 30 --ly 30 |
        couette -q --lz 48 --viscosity 0.1 --gravity 2e-4 --fix-below 99 --steps 10 --sample-every 5 -o run.h5
    profile -q run.h5 2>/dev/null | bedcat --table profile | column p >weights
    # The two planes around a centre, or around a contact, are mirror images, however they are smoothed.
    for z in 10 15 20; do
        near "$(sed -n "$z,+1p" weights | mean) / (0.5 * 2e-4 * pi / 6)" "30 - $z" 1e-6
    done
}

@test "the transient is cut off, and a run that is all transient gets a warning" {
    profile -q "$FIXTURES/steady.h5" | bedcat >summary
    near "$(value from <summary)" 3 2.5
    warns 'not steady' profile --to 1.2 "$FIXTURES/steady.h5" -o early.h5
    profile -q --from 2 --to 4 "$FIXTURES/steady.h5" 2>/dev/null | bedcat >summary
    near "$(value from <summary)" 2.05 0.06
    near "$(value to <summary)" 3.95 0.06
}

@test "errors, J_rms and the top layer agree with the samples" {
    small_bed | couette -q --steps 1170 --sample-every 30 -o run.h5
    profile -q --from 0 --blocks 40 --top-layer 20 run.h5 -o profiles.h5 2>/dev/null
    bedcat --table profile profiles.h5 >table
    at() { awk 'NR == 1 || $1 == 25.5' table | column "$1"; }
    near "$(bedcat --table J profiles.h5 | awk '$3 == 25.5 { print $4 }' | numbers |
        awk -v mean="$(at J)" '{ s += ($1 - mean) ^ 2 } END { printf "%.12g", sqrt(s / NR) }')" "$(at J_rms)" "1e-9 * $(at J_rms)"
    # With a block for each sample, the jackknife is the textbook error of the mean.
    near "$(bedcat --table time profiles.h5 | column height_t | awk '{ v[NR] = $1; m += $1 / 40 } END { for (i in v) s += (v[i] - m) ^ 2; print sqrt(s / 39 / 40) }')" \
        "$(bedcat profiles.h5 | value bed_height_error)" 1e-6
    [ "$(bedcat --table top --step 1170 profiles.h5 | column grains | sum)" -eq \
        "$(bedcat --table grains --step 1170 run.h5 | awk 'NR > 1 && $5 > 20' | wc -l)" ]
    near "$(bedcat --table time --step 1170 profiles.h5 | column flux_t)" \
        "$(bedcat --table grains --step 1170 run.h5 | awk 'NR > 1 { q += 3.14159265 / 6 * $6 ^ 3 * $7 / (27 * 25) } END { print q }')" 1e-6
}

@test "a laboratory case gives the same mu(J) in any units, and reports in SI" {
    lab() {
        bedgen -q --mean 9 --variance 1 --min-diameter 8 --lx 27 --ly 25 --count 30 --collision-time 20 "$@" |
            couette -q --steps 200 --sample-every 50
    }
    lab --si-diameter 0.0015 --si-gap 0.003 --si-lid-speed 0.06 --si-viscosity 0.072 \
        --si-grain-density 1190 --si-fluid-density 1050 >si.h5
    lab --si-diameter 1.5mm --si-gap 0.3cm --si-lid-speed 6cm/s --si-viscosity 72cP \
        --si-grain-density 1.19g/cm3 --si-fluid-density 1.05g/cm3 --si-gravity 981cm/s2 >cgs.h5
    [ "$(fingerprint si.h5)" = "$(fingerprint cgs.h5)" ]
    near "$(bedcat si.h5 | value shields)" '0.072 * 20 / (9.81 * 140 * 0.0015)' 1e-5
    profile -q si.h5 -o lattice.h5 2>/dev/null
    profile -q --si si.h5 -o profiles.h5 2>/dev/null
    bedcat profiles.h5 >summary
    near "$(value diameter <summary)" 0.0015 1e-9
    near "$(value viscosity <summary)" 0.072 1e-7
    near "$(value weight <summary)" "140 * 9.81" 0.01
    near "$(value wall_speed <summary)" 0.06 0.002
    same "$(bedcat --table profile profiles.h5 | cut -f 6,7)" "$(bedcat --table profile lattice.h5 | cut -f 6,7)"
}

@test "what alternates from step to step does not pass for a mean flow" {
    # A sphere that starts to sink excites the lattice's staggered momentum, and then lies still.
    echo "8.2 8.4 4 8" | placed_bed --lx 16 --ly 16 -o bed.h5
    couette -q bed.h5 --lz 12 --bed-height 0 --wall-speed 0 --viscosity 0.1 --gravity 1e-3 --collision-time 20 \
        --fix-below 0 --precision double --steps 3003 --sample-every 1001 -o run.h5
    # jump COLUMN: from an even step to an odd one, in the plane of the sphere's centre.
    jump() {
        bedcat --table fluid run.h5 | awk 'NR == 1 || $2 == 4.5' | column "$1" | tail -2 | paste -sd ' ' |
            awk '{ print ($2 - $1) ^ 2 }'
    }
    holds "$(jump ux)" '>' '1e-9 ^ 2'
    holds "$(jump ux_two_steps)" '<' "0.1 ^ 2 * $(jump ux)"
}

@test "samples two steps apart give the mean over all steps" {
    bedgen -q --count 0 --lx 4 --ly 4 -o bed.h5
    for every in 1 2; do
        couette -q bed.h5 --lz 12 --bed-height 11 --viscosity 0.1 --steps 20 --sample-every $every -o $every.h5
    done
    expected=$(bedcat --table fluid 1.h5 | column z ux | awk '$1 == 8.5 { sum += $2 } END { printf "%.15g", sum / 22 }')
    near "$(profile -q --from 0 2.h5 | bedcat --table profile | column u | sed -n 9p)" "$expected" "1e-12 * $expected"
}

@test "planes among fixed grains are not for fitting, unless a cut asks for them" {
    small_bed --count 45 --lz 64 | couette -q --fix-below 3d --steps 400 --sample-every 20 -o run.h5
    top=$(bedcat --table grains --step 0 run.h5 | awk 'NR > 1 && $16 == 1 { print $5 + $6 / 2 }' | sort -g | tail -n 1)
    profile -q run.h5 -o profiles.h5 2>/dev/null
    bedcat --table profile profiles.h5 >table
    near "$(column z above_cut <table | awk '$2 == 1 && !found++ { print $1 }')" "$top + 0.5" 0.5
    warns 'among the fixed grains' profile -q run.h5 --cut 2d -o low.h5
}

@test "a mirrored bed under the opposite gradient gives the same law, from its file and its table" {
    small_bed | bedcat --table grains >poured
    for sign in 1 -1; do
        awk -v sign=$sign 'NR > 1 { printf "%.17g %s %s %s\n", 13.5 + sign * ($3 - 13.5), $4, $5, $6 }' poured |
            placed_bed --lx 27 --ly 25 --lz 48 --collision-time 20 |
            couette -q --wall-speed 0 --pressure-gradient ${sign}e-4 --shields 0.8 --viscosity 0.3 \
                --steps 800 --sample-every 20 -o "run$sign.h5"
        profile -q --from 0.5 "run$sign.h5" -o "profiles$sign.h5" 2>/dev/null
        rheofit -q --format json "profiles$sign.h5" >"file$sign.json" 2>/dev/null
        bedcat --table profile "profiles$sign.h5" | rheofit -q --format json >"table$sign.json" 2>/dev/null
    done
    flux=$(bedcat profiles1.h5 | value grain_flux)
    near "$(bedcat profiles-1.h5 | value grain_flux)" "-($flux)" "0.01 * $flux"
    for name in r2_mu shields flux_viscous mobile_depth; do
        expected=$(jq ".$name" file1.json)
        near "$(jq ".$name" file-1.json)" "$expected" "0.01 * $expected"
        near "$(jq ".$name" table-1.json)" "$expected" "0.01 * $expected"
    done
}

@test "a gradient that opposes the lid reverses the stress in the bed, with a warning" {
    small_bed | couette -q --viscosity 1 --gravity 1e-3 --pressure-gradient -1e-4 --steps 600 \
        --sample-every 30 -o run.h5 2>/dev/null
    warns 'reverses the stress' profile -q run.h5 -o profiles.h5
    turn=$(calc "$(grep -o 'below [0-9.]*' warned.err | cut -d ' ' -f 2) * $(bedcat profiles.h5 | value diameter)")
    bedcat --table profile profiles.h5 >table
    near "$(column z tau_total <table | awk '$2 < 0 { z = $1 } END { print z }')" "$turn" 2
}
