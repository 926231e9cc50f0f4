#!/usr/bin/env bats
# From a friction law to transport, and to sedFoam's closure.
load helpers

# march SHIELDS GRADIENT: Boyer's law, down from the surface in small steps of depth, with J found by
# bisection. Prints the flux and the depth.
march() {
    awk -v shields="$1" -v G="$2" '
        function mu(J) { return 0.32 + 0.38 / (1 + 0.005 / J) + 2.5 * 0.585 * sqrt(J) + J }
        function slopes(s, p,    low, high, k, J) {
            low = -50; high = 50
            for (k = 0; k < 45; k++) { J = exp((low + high) / 2); if (mu(J) * p > shields + G * s) high = log(J); else low = log(J) }
            phi = 0.585 / (1 + sqrt(J)); rate = J * p * p }
        BEGIN { s = 0; p = 1e-14
                while (0.32 * p < shields + G * s) {
                    slopes(s, p); ds = 0.02 * p / phi; if (ds > 0.001) ds = 0.001
                    slopes(s + ds / 2, p + phi * ds / 2); q += rate * ds; s += ds; p += phi * ds }
                print q, s }'
}

# run_table SHIELDS FLUX [GRADIENT [RELATIVE_ERROR]]: the table of profiles of a run that followed Boyer's law.
run_table() {
    boyer_table | awk -v more=",1,$1,$2,$(calc "$2 * ${4:-0.001}"),$(is "$2" '>' 0 && echo 1 || echo 0),${3:-0}" '
        { print $0 (NR == 1 ? ",above_cut,shields,flux_viscous,flux_viscous_error,moving,relative_gradient" : more) }'
}

@test "the continuum's flux and depth are those of a march through the bed" {
    read -r flux depth < <(march 0.4 0)
    rheofit -q --predict --law boyer --shields 0.4 --format json >lid.json
    near "$(jq .flux_viscous lid.json)" "$flux" "0.001 * $flux"
    near "$(jq .mobile_depth lid.json)" "$depth" "0.001 * $depth"
    near "$(boyer_table | rheofit -q --shields 0.4 --format json 2>/dev/null | jq .continuum_flux)" "$flux" "0.001 * $flux"

    read -r flux depth < <(march 0.4 0.06)
    run_table 0.4 0.01 0.06 | rheofit -q --format json >channel.json 2>/dev/null
    near "$(jq .continuum_flux channel.json)" "$flux" "0.001 * $flux"
    near "$(jq .continuum_depth channel.json)" "$depth" "0.001 * $depth"
    [ "$(jq .flux_viscous channel.json)" = 0.01 ]
    # So strong a gradient would move the bed at any depth.
    [ "$(run_table 0.4 0.01 0.2 | rheofit -q --format json 2>/dev/null | jq .continuum_flux)" = null ]
    refuses 1 'needs a law with phi' rheofit -q --predict --law houssais --shields 0.4
}

@test "runs at several Shields numbers give the exponent and the threshold, also through fit files" {
    for shields in 0.2 0.3 0.45 0.6 0.8; do
        run_table $shields "$(calc "0.3 * ($shields - 0.12) ^ 2.5")" >at-$shields.csv
    done
    run_table 0.1 0 >at-0.1.csv
    rheofit -q at-0.[1-3].csv -o low.fit >report 2>/dev/null
    grep -q 'no law of transport' report
    rheofit -q low.fit at-0.[4-8]*.csv -o all.fit >report 2>/dev/null
    rheofit -q all.fit --format json >all.json 2>/dev/null
    near "$(jq .transport.exponent.value all.json)" 2.5 0.002
    near "$(jq .transport.threshold.value all.json)" 0.12 0.0002
    near "$(jq .transport.prefactor.value all.json)" 0.3 0.001
    [ "$(jq '.transport | .exponent.low < 2.5 and .exponent.high > 2.5 and .resting_shields == 0.1' all.json)" = true ]
    [ "$(bedcat --table transport all.fit | column moving | xargs)" = "0 1 1 1 1 1" ]
    bedplot all.fit --figure transport | grep 'exponent 2.50'
    bedplot all.fit --figure transport -o transport.png
}

@test "the closure for sedFoam has the error that it states, far less than a copy of the coefficients" {
    rheofit -q --predict --law paper-poly-100 --format sedfoam -o closure
    rheofit -q --predict --law paper-poly-100 --format json >law.json
    stated=$(sed -n 's/.*Error of mu there: at most \([0-9.]*\) %.*/\1/p' closure)
    grep -q 'Range of J: 1e-05 to 1$' closure
    found=$(awk -v mu_1="$(jq .mu_1 law.json)" -v mu_2="$(jq .mu_2 law.json)" -v J_f="$(jq .J_f law.json)" -v a="$(jq .a_mu law.json)" '
        $3 == "[0" { c[$1] = $NF + 0 }
        END { for (J = 1e-5; J < 1.001; J *= 10 ^ 0.02) {
                  sedfoam = c["mus"] + (c["mu2"] - c["mus"]) / (1 + c["I0"] / J) + 2.5 * c["alphaMaxG"] * sqrt(J) / c["Bphi"] + J
                  error = (sedfoam / (mu_1 + (mu_2 - mu_1) / (1 + J_f / J) + a * sqrt(J) + J) - 1) ^ 2
                  print 100 * sqrt(error) } }' closure | largest)
    near "$found" "$stated" 0.02
    holds "$found" '<' "32 / 1.5"
    near "$(awk '$1 == "Bphi" { print $NF ^ 2 }' closure)" "$(jq .K_n law.json)" 1e-6
    boyer_table | tee a.csv >b.csv
    run -2 rheofit -q a.csv b.csv --format sedfoam
    [[ $output == *"for one bed"* ]]
}

@test "the closure for sedFoam says what the rest of the case needs" {
    rheofit -q --predict --law paper-mono --format sedfoam -o closure
    grep -Eqx 'granularCohesion +off;' closure
    near "$(sed -n 's/.*that is at J under \(.*\)\.$/\1/p' closure)" "(0.631 / 0.57 - 1) ^ 2 / 1.165" 1e-4
    near "$(sed -n 's/.*alphaMinFriction \([0-9.]*\) keeps.*/\1/p' closure)" "0.631 / (1 + sqrt(1.165e-5))" 1e-4
    grep -q 'make nu of phasea' closure
}

@test "a run that is given twice counts once in the law of transport, and a poor run counts little" {
    local shields
    for shields in 0.2 0.3 0.45 0.7; do
        run_table $shields "$(calc "2 * ($shields - 0.1) ^ 3")" >$shields.csv
    done
    warns '0.45 and 0.45.csv are the same run, given twice' rheofit 0.{2,3,45}.csv 0.{2,3,45}.csv --table transport-law
    [ "$(cells value <warned.out | sort -u)" = nan ]
    run_table 1 3 | sed 's/,0.003[0]*,1,0$/,3,1,0/' >poor.csv
    rheofit 0.*.csv poor.csv --format json >law.json 2>/dev/null
    near "$(jq .transport.exponent.value law.json)" 3 0.01
}

# misfit prefactor|exponent VALUE: the least chi^2 of ln q with that held, for "shields flux error" on standard input.
misfit() {
    numbers | awk -v held="$1" -v at="$2" '
        { shields[NR] = $1; y[NR] = log($2); w[NR] = ($2 / $3) ^ 2 }
        END { for (threshold = 0; threshold < shields[1]; threshold += 1e-4) {
                  rr = rf = ff = 0
                  for (i = 1; i <= NR; i++) { # the rest r is fitted by a multiple of f
                      x = log(shields[i] - threshold)
                      if (held == "exponent") { r = y[i] - at * x; f = 1 } else { r = y[i] - log(at); f = x }
                      rr += w[i] * r * r; rf += w[i] * r * f; ff += w[i] * f * f }
                  print rr - rf * rf / ff } }' | numbers | sort -g | sed -n 1p
}

@test "the law of transport has the least chi^2, and its intervals end where that has grown by t^2" {
    local shields factor error flux term end least
    while read -r shields factor error; do
        flux=$(calc "0.3 * ($shields - 0.12) ^ 2.5 * $factor")
        echo "$shields $flux $(calc "$error * $flux")" >>runs
        run_table "$shields" "$flux" 0 "$error" >"at-$shields.csv"
    done < <(printf '%s\n' '0.2 1.02 0.04' '0.25 0.995 0.01' '0.3 1.01 0.02' '0.45 1 0.01' '0.6 0.97 0.05' '0.8 1.01 0.02')
    rheofit -q at-*.csv --format json >law.json 2>/dev/null
    least=$(misfit exponent "$(jq .transport.exponent.value law.json)" <runs)
    near "$(misfit prefactor "$(jq .transport.prefactor.value law.json)" <runs)" "$least" 0.01
    for term in exponent prefactor; do
        for end in low high; do
            near "$(misfit $term "$(jq ".transport.$term.$end" law.json)" <runs)" "$least + 3.182446 ^ 2" 0.05
        done
    done
}

@test "a law without mu_1 gives the flux of the J that were measured, and no depth" {
    local points=("$ROOT"/examples/rheometer/results/points/poly-50_J-{3e-4,2e-3,1e-2,0.1}_seed-1.tsv
        "$ROOT"/examples/rheometer/results/points/poly-50_J-{1e-2,0.1}_seed-2.tsv)
    # The best curve through these points falls almost to 0 below them. Holding J_f keeps it up.
    rheofit -q --pool "${points[@]}" --free a_mu --shields 0.5 --fix J_f=0.0027 --format json >held.json 2>held.log
    rheofit -q --pool "${points[@]}" --free a_mu --shields 0.5 -o free.fit >report 2>free.log
    rheofit -q free.fit --format json >free.json 2>/dev/null
    near "$(jq .continuum_flux free.json)" "$(jq .continuum_flux held.json)" "0.03 * $(jq .continuum_flux held.json)"
    [ "$(jq .continuum_depth free.json)" = null ]
    near "$(grep -oP '[0-9]+(?= % of the flux)' free.log)" "$(grep -oP '[0-9]+(?= % of the flux)' held.log)" 2
    grep -q 'mu_1 is undetermined' report
    run ! grep -qw nan report
}
