#!/usr/bin/env bats
# Measured stresses, contacts and transport, against statics and the balance of momentum.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    bedgen -q --case demo --lx 32 --ly 28 --height 6d --gap 2.4d -o bed.h5
    couette -q bed.h5 --pace 4 --time 80 --sample-every 20 -o run.h5
    profile -q run.h5 --from 20 -o profiles.h5 2>/dev/null
    bedcat profiles.h5 >summary
    bedcat --table profile profiles.h5 >table
}

# columns NAME...: of the fixture's table.
columns() {
    column "$@" <"$FIXTURES/table"
}

@test "in clear shear the fluid carries eta U/L, and nothing else carries anything" {
    bedgen -q --count 0 --lx 9 --ly 5 |
        couette -q --lz 16 --viscosity 0.1 --gravity 0 --wall-speed 0.04 --steps 1000 --sample-every 1000 -o run.h5
    bedcat --table fluid --step last run.h5 >planes
    [ "$(wc -l <planes)" -eq 17 ]
    for stress in $(column shear_fluid <planes); do near "$stress" "0.1 * 0.04 / 16" 1e-8; done
    [ "$(for name in {shear,normal}_{contact,lubrication,kinetic} contacts; do column "$name" <planes; done | sort -u)" = 0 ]
}

@test "a stack of three grains at rest: each contact carries the weight above it" {
    printf '10 10 %s 10\n' 5 15 25 | placed_bed --lx 24 --ly 24 |
        couette -q --lz 36 --wall-speed 0 --viscosity 0.2 --gravity 1e-4 --collision-time 10 --fix-below 0 \
            --steps 6000 --sample-every 6000 --fields-every 6000 --checkpoint end.h5 -o run.h5
    weight=$(calc "0.5 * 1e-4 * pi / 6 * 1000")
    bedcat --table contacts end.h5 >pairs
    [ "$(cut -f 1,2 pairs | xargs)" = "first second -2 0 0 1 1 2" ]
    for row in 1 2 3; do
        near "$(column normal <pairs | sed -n ${row}p)" "(4 - $row) * $weight" "0.01 * $weight"
    done
    bedcat --table contacts run.field-000006000.h5 | cmp - pairs
    [ "$(bedcat --format bonds end.h5 | tail -n 2 | cut -d ' ' -f 1,2 | xargs)" = "1 2 2 3" ]
    bedcat --format chains end.h5 | grep -x 'LINES 3 9'

    bedcat --table fluid --step last run.h5 >planes
    for above in 1 2 3; do
        near "$(column normal_contact <planes | sed -n "$((31 - 10 * above))p")" "$above * $weight / 24 ^ 2" "0.01 * $weight / 24 ^ 2"
    done
    [ "$(column centres contacts <planes | awk '$1 > 0 { print $2 }' | xargs)" = "2 2 1" ]
    refuses 2 'give a checkpoint' bedcat --table contacts run.h5
}

@test "in a sheared bed the four shear stresses add up to the lid's, at every depth" {
    lid=$(bedcat --table time "$FIXTURES/profiles.h5" | column lid_stress | tail -n 200 | mean)
    columns tau_{fluid,contact,lubrication,kinetic,total} | tail -n +12 >stresses
    [ "$(wc -l <stresses)" -gt 60 ]
    while read -r fluid contact lubrication kinetic total; do
        near "$fluid + $contact + $lubrication + $kinetic" "$lid" "0.02 * $lid"
        near "$total" "$lid" "0.02 * $lid"
    done <stresses
    near "$(columns tau_contact | sed -n 15p)" "$lid" "0.05 * $lid"
    near "$(columns tau_fluid | tail -n 1)" "$lid" "0.01 * $lid"
}

@test "over a diameter, the normal stress is the weight above" {
    for from in 12 22 32; do
        weight=$(columns p | sed -n "$from,+9p" | mean)
        near "$(columns p_total | sed -n "$from,+9p" | mean)" "$weight" "0.03 * $weight"
    done
}

@test "--stress builds mu and J from what was measured, and the fit's bootstrap follows" {
    for choice in measured:p_total contact:p_contact; do
        profile -q "$FIXTURES/run.h5" --from 20 --stress "${choice%:*}" -o measured.h5 2>/dev/null
        bedcat --table profile measured.h5 >table
        read -r tau p rate < <(columns tau_total "${choice#*:}" shear_rate | sed -n 45p)
        near "$(cells mu <table | sed -n 45p)" "$tau / $p" 1e-12
        near "$(cells J <table | sed -n 45p)" "$(value viscosity <"$FIXTURES/summary") * $rate / $p" "1e-5 * $rate / $p"
        [ "$(cells mu <table | tail -n 1)" = nan ]
        rheofit -q --format json measured.h5 >fit.json 2>/dev/null
        holds "$(jq .r2_mu fit.json)" '>' 0.8

        # Its table gives the same law, also where a stress is negative, as among the fixed grains.
        awk -v OFS='\t' 'NR == 2 { $6 = -0.01; $7 = 1e-9 } { print }' table | rheofit -q --format json >again.json 2>/dev/null
        near "$(jq .r2_mu again.json)" "$(jq .r2_mu fit.json)" 1e-9
    done
}

@test "a run of an older format has no stresses, and says so" {
    profile -q "$ROOT/tests/format-2/run.h5" 2>/dev/null | bedcat --table profile >table
    [ "$(cells tau_total <table | sort -u)" = nan ]
    refuses 1 'no measured stresses' profile -q "$ROOT/tests/format-2/run.h5" --stress measured -o p.h5
    refuses 2 "no figure 'stress'" bedplot "$ROOT/tests/format-2/profiles.h5" --figure stress
}

@test "the flux is the volume that the grains carry, in all and by size" {
    bedcat --table grains "$FIXTURES/run.h5" | awk -v from="$(calc "20 * $(value t_ref <"$FIXTURES/summary")")" '
        NR > 1 && $1 >= from { if (!($2 in start)) { start[$2] = $3; first = $1 } end[$2] = $3; d[$2] = $6; last = $1 }
        END { for (id in d) carried += atan2(0, -1) / 6 * d[id] ^ 3 * (end[id] - start[id])
              print carried / (last - first) / (32 * 28) }' >carried
    cp "$FIXTURES/summary" .
    unit=$(calc "$(value weight <summary) * $(value diameter <summary) ^ 3 / $(value viscosity <summary)")
    near "$(value flux_viscous <summary)" "$(cat carried) / $unit" "0.02 * $(cat carried) / $unit"
    by_size=$(bedcat --table sizes "$FIXTURES/profiles.h5" | column size_flux | sum)
    near "$(value grain_flux <summary)" "$by_size" "1e-4 * $by_size"
}

@test "strongly damped contacts get enough substeps to lie still" {
    small_bed --restitution 0.1 -o bed.h5
    couette -q bed.h5 --wall-speed 0 --viscosity 0.1 --gravity 1e-4 --collision-time 2 --steps 1500 --sample-every 1500 -o run.h5
    near "$(bedcat --table grains --step last run.h5 | column uz | awk '{ print $1 ^ 2 }' | mean)" 0 "1e-5 ^ 2"
}

@test "a sphere that floats up to the lid presses on it with its buoyancy, through the fluid" {
    echo "12 12 52 10" | placed_bed --lx 24 --ly 24 |
        couette -q --lz 60 --bed-height 0 --wall-speed 0 --viscosity 0.2 --density-ratio 0.8 --gravity 2e-4 \
            --collision-time 20 --fix-below 0 --steps 2000 --sample-every 20 -o run.h5
    warns 'load on the lid' profile -q run.h5 -o profiles.h5
    bedcat --table profile profiles.h5 >table
    load=$(calc "0.2 * 2e-4 * pi / 6 * 1000 / 24 ^ 2")
    above=$(column p_total <table | tail -n 1) below=$(column p_total <table | sed -n 25p)
    near "$above" "$below + $load" "0.01 * $load"
    # The mean pore pressure holds the eighth of the fluid that lies above the sphere's centre.
    near "$above" "$load" "$load / 8"
    near "$(column lid_load <table | tail -n 1)" "$above" "0.01 * $load"
}

@test "under a lid that they reach, the grains' pressure is their weight and the lid's load" {
    for gravity in 1e-3 0; do
        small_bed | couette -q --lz 38 --bed-height 10 --viscosity 0.15 --gravity $gravity --steps 1000 \
            --sample-every 10 -o "$gravity.h5" 2>/dev/null
        warns 'reach the lid' profile -q "$gravity.h5" --stress measured -o "$gravity.profiles"
        bedcat --table profile "$gravity.profiles" >table
        middle() { cells "$1" <table | sed -n 17,26p | mean; }
        near "$(middle p_total)" "$(middle p) + $(middle lid_load)" "0.05 * $(middle p_total)"
        holds "$(middle mu)" '>' 0.1
        holds "$(middle J)" '>' 0
    done
    [ "$(bedcat "$FIXTURES/profiles.h5" | word lid_load)" = nan ]
}

@test "a sphere that sinks on its film presses on the floor with its weight, without a contact" {
    echo "12 12 5.05 10" | placed_bed --lx 24 --ly 24 |
        couette -q --lz 28 --bed-height 0 --wall-speed 0 --viscosity 0.3 --gravity 1e-5 --fix-below 0 \
            --steps 1000 --sample-every 20 -o run.h5
    profile -q run.h5 2>/dev/null | bedcat --table profile | sed -n 1,2p >floor
    load=$(calc "0.5 * 1e-5 * pi / 6 * 1000 / 24 ^ 2")
    near "$(column p_total <floor)" "$load" "0.02 * $load"
    [ "$(column p_contact <floor)" = 0 ]
}

@test "over time, the kinetic stress of a plane is the momentum that has fallen through it" {
    echo "8 8 18 8" | placed_bed --lx 16 --ly 16 |
        couette -q --lz 28 --bed-height 0 --viscosity 0.05 --density-ratio 8 --gravity 1e-4 --fix-below 0 \
            --pressure-gradient 2e-5 --steps 400 --sample-every 2 -o run.h5
    bedcat --table grains run.h5 | column z ux uz | awk '$1 < 15.5 && !found++' >crossing
    read -r _ ux uz <crossing
    bedcat --table fluid run.h5 | awk 'NR == 1 || $2 == 15.5' >plane
    per_area=$(calc "8 * pi / 6 * 8 ^ 3 / 16 ^ 2")
    near "2 * $(column shear_kinetic <plane | sum)" "$per_area * $ux" "0.05 * $per_area * $ux"
    near "2 * $(column normal_kinetic <plane | sum)" "-$per_area * $uz" "0.05 * $per_area * $uz"
}

# It sinks straight down, so at 45 degrees both springs of a contact are stretched alike.
@test "a rough grain in a groove is held by friction and pressure in Mindlin's ratio" {
    printf '%s 8 %s 8\n' 6 4 "$(calc '6 + 4 * sqrt(2)')" "$(calc '4 + 4 * sqrt(2)')" "$(calc '6 + 8 * sqrt(2)')" 4 |
        placed_bed --lx 24 --ly 18 -o bed.h5
    for pair in 0:1 0.25:6/7 0.45:22/31; do
        couette -q bed.h5 --lz 20 --bed-height 0 --wall-speed 0 --viscosity 0.2 --gravity 1e-5 --fix-below 5 --friction 2 \
            --collision-time 20 --poisson "${pair%:*}" --steps 400 --sample-every 400 --checkpoint "${pair%:*}.h5" -o run.h5
        bedcat --table contacts "${pair%:*}.h5" >pairs
        near "$(column tangential <pairs | mean) / $(column normal <pairs | mean)" "${pair#*:}" 0.002
    done
}
