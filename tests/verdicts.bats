#!/usr/bin/env bats
# No number with more confidence than the data hold.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    # short_run NAME SEED OPTIONS...
    short_run() {
        bedgen -q --case demo --lx 32 --ly 28 --height 6d --gap 2.4d --seed "$2" |
            couette -q --pace 4 --time 50 --sample-every 20 "${@:3}" -o "$1.run" &&
            profile -q "$1.run" -o "$1.h5" 2>/dev/null
    }
    for seed in 1 2 3; do
        short_run "sand-$seed" $seed
    done
    short_run rest 1 --shields 0.08 --collision-time auto
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/*.h5 .
}

# Nothing here depends on how finely the bootstrap is drawn, which takes most of the time.
rheofit() {
    command rheofit --resamples 50 "$@"
}

json() {
    rheofit -q --format json "$@" 2>/dev/null
}

# says PATTERN COMMAND...: its report has that, however the lines are broken.
says() {
    "${@:2}" 2>/dev/null | tr -s '\n ' ' ' >said
    grep -Eq -- "$1" said || { cat said; return 1; }
}

# yield_table NOISY: a bed with a sharp yield at mu = 0.25. Below it J is noise, of which that share is flagged.
yield_table() {
    awk -v flagged="$1" 'BEGIN {
        print "z\tJ\tmu\tnoisy"
        for (z = 40; z < 150; z++) {
            mu = 8.6 / (151 - z)
            for (J = 100; J > 1e-12 && 0.25 + 0.35 / (1 + 0.002 / J) + 1.5725 * sqrt(J) + J > mu; J /= 1.001);
            still = mu <= 0.251
            printf "%g\t%g\t%.9g\t%d\n", z, still ? 1e-7 * exp((z - 75) / 12 + sin(7 * z)) : J, mu, still && z % 10 < 10 * flagged
        }
    }'
}

@test "pooled intervals are Student's, from the scatter between the seeds" {
    json --pool sand-?.h5 >pooled
    [ "$(jq -r '"\(.bed) \(.runs) \(.packings) \(.moving)"' pooled)" = "sand 3 3 true" ]
    json sand-?.h5 | jq -r '.beds[] | "\(.phi_m) \(.K_n | log)"' | awk '
        { for (c = 1; c <= 2; c++) { sum[c] += $c; squares[c] += $c ^ 2 } }
        END { for (c = 1; c <= 2; c++) printf "%.12g %.12g\n", sum[c] / 3, 4.302653 * sqrt((squares[c] - sum[c] ^ 2 / 3) / 6) }' >expected
    { read -r phi phi_margin; read -r log_K log_margin; } <expected
    near "$(jq .phi_m pooled)" "$phi" 1e-9
    near "$(jq .coefficients.phi_m.high pooled)" "$phi + $phi_margin" 1e-6
    near "$(jq .coefficients.K_n.low pooled)" "exp($log_K - $log_margin)" 1e-6
    says 'scatter between 3 packings' rheofit --pool sand-?.h5
    says 'those of this one packing' rheofit sand-1.h5
}

@test "runs that agree by chance pool to the interval that their own errors give" {
    # scattered FACTOR: Boyer's mu, times that, and 3 % too high and too low by turns.
    scattered() {
        boyer_table | awk -F , -v OFS=, -v factor="$1" 'NR > 1 { $2 *= factor * (NR % 2 ? 1.03 : 0.97) } 1'
    }
    scattered 1 >one.csv
    scattered 1.00001 >close.csv
    json one.csv close.csv >apart
    json --pool one.csv close.csv >pooled
    local own
    own=$(jq '[.beds[].coefficients.mu_1.error | . * .] | add | sqrt / 2' apart)
    holds "$own" '>' 1e-3
    near "$(jq .coefficients.mu_1.error pooled)" "$own" 1e-9
    near "$(jq '.coefficients.mu_1 | .high - .value' pooled)" "1.959964 * $own" 1e-7
    own=$(jq '[.beds[].coefficients.K_n | .error / .value | . * .] | add | sqrt / 2' apart)
    near "$(jq '.coefficients.K_n | .high / .value | log' pooled)" "1.959964 * $own" 1e-7
}

@test "tables and fits pool as the profiles do, and pooled fits go on into trends and figures" {
    for seed in 1 2 3; do
        bedcat --table profile sand-$seed.h5 >table-$seed.tsv
        rheofit -q sand-$seed.h5 -o sand-$seed.fit >/dev/null 2>&1
    done
    for inputs in "table-?.tsv" "sand-?.fit"; do
        # shellcheck disable=SC2086 # a pattern
        same "$(json --pool $inputs | jq '.coefficients | .phi_m, .K_n | .value, .low')" \
            "$(json --pool sand-?.h5 | jq '.coefficients | .phi_m, .K_n | .value, .low')"
    done
    rheofit -q --pool sand-?.h5 -o ours.fit >/dev/null 2>&1
    boyer_table | rheofit -q -o boyer.fit >/dev/null 2>&1
    rheofit -q ours.fit boyer.fit -o both.fit >/dev/null 2>&1
    [ "$(bedcat --table fits both.fit | cells bed | xargs) $(bedcat --table fits both.fit | column runs | xargs)" = "ours boyer 3 1" ]
    json ours.fit boyer.fit | jq -e '.trends.K_n | .slope_low < .slope and .slope < .slope_high'
    bedplot both.fit --figure mu | grep 'ours, 3 runs'
    run -2 rheofit --pool ours.fit sand-1.fit
    [[ $output == *"pooled already"* ]]
    run -2 rheofit --pool sand-1.h5 table-1.tsv
    [[ $output == *"are the same run"* ]]
    refuses 2 'was fitted with .*--j-min 1e-05' rheofit ours.fit --j-min 1e-4
}

@test "a pool names what its runs differ in, from profiles and from fits, and knows a copy" {
    # brief NAME BED OPTIONS...
    brief() { couette -q "$2" --pace 4 --time 25 --sample-every 20 "${@:3}" | profile -q -o "$1.p" 2>/dev/null; }
    rheofit --pool sand-?.h5 >seeds 2>&1
    run -1 grep 'differ in' seeds
    bedgen -q --case demo --lx 32 --ly 28 --height 6d --gap 2.4d --seed 1 -o bed
    brief other bed --restitution 0.5 --reynolds 1.5
    rheofit other.p -o other.fit >/dev/null 2>&1
    for input in other.p other.fit; do
        warns 'differ in more than their seed.*reynolds .*restitution \(0.97 and 0.5\)' rheofit --pool sand-2.h5 $input
    done
    profile -q --rate grains "$FIXTURES/sand-1.run" -o grains.p 2>/dev/null
    warns "differ in more than their seed.*--rate" rheofit --pool sand-2.h5 grains.p
    bedgen -q --from bed --no-settle -o copy
    brief copy copy --shields 0.6
    [ "$(json --pool sand-1.h5 copy.p sand-2.h5 | jq -c '[.runs, .packings]')" = '[3,2]' ]
}

@test "beds that differ only in their seed get no trend" {
    json sand-?.h5 | jq -e '[.trends[] | .slope] | length > 3 and all(. == null)'
    says 'same bed, but for the seed.*--pool' rheofit sand-?.h5
}

@test "trends have the textbook's intervals, and the beds are scored about them" {
    printf 'bed,phi_m,K_n\na,0.60,1\nb,0.62,3\nc,0.64,2\nd,0.66,4\n' | json >fit.json
    # The slope is 40, with a standard error of sqrt(0.9/0.002), and t = 4.302653.
    near "$(jq .trends.K_n.slope_high fit.json)" "40 + 4.302653 * sqrt(0.9 / 0.002)" 1e-3
    # Two beds lie on their own straight lines.
    boyer_table >one.csv
    awk -F , -v OFS=, 'NR > 1 { $3 *= 1.1 } 1' one.csv >two.csv
    json one.csv two.csv --fix J_f=0.005 >fit.json
    near "$(jq .beds[1].laws.correlation.rms_flow fit.json)" "$(jq .beds[1].rms_flow fit.json)" 1e-9
    rheofit -q one.csv two.csv --table scores 2>/dev/null | cells law | grep -x correlation
}

@test "noise is not taken for creep, and mu_0 is an upper bound unless mu levels off" {
    yield_table 0.9 >bed.tsv
    json --phi-m 0.629 bed.tsv >fit.json
    [ "$(jq -c '[.creep_resolved, .mu_0_is_bound, .moving, .steady]' fit.json)" = '[false,true,null,null]' ]
    [ "$(jq .noisy_points fit.json)" -eq "$(column noisy <bed.tsv | grep -c 1)" ]
    near "$(jq .mu_cut fit.json)" "8.6 / 111" 1e-8
    says 'Creep is not resolved.*only an upper bound: mu is 0.0775' rheofit --phi-m 0.629 bed.tsv
    [ "$(json --phi-m 0.629 --drop-noisy bed.tsv | jq .creep_resolved)" = false ]
    [ "$(cut -f 1-3 bed.tsv | json --phi-m 0.629 | jq -c '[.creep_resolved, .noisy_points]')" = '[null,null]' ]

    rheofit --predict --law paper-mono --format tsv | awk 'NR == 1 { print $0 "\tnoisy" } NR > 1 { print $0 "\t0" }' >law.tsv
    [ "$(json law.tsv | jq -c '[.creep_resolved, .mu_0_is_bound]')" = '[true,false]' ]
}

@test "the rms error is that of ln mu, and an absurd score is short" {
    boyer_table | awk -F , -v OFS=, 'NR > 1 { $2 = sprintf("%.9g", $2 * exp(NR % 2 ? 0.1 : -0.1)) } 1' | json >fit.json
    near "$(jq .laws.boyer.rms_flow fit.json)" 0.1 1e-6
    awk 'BEGIN { print "J,mu"; for (i = 1; i < 9; i++) printf "%d,%.9f\n", i, 0.3 + 1e-7 * i }' >flat.csv
    says 'boyer +[0-9.]+ +< -9 ' rheofit --phi-m 0.6 flat.csv
}

@test "friction is never negative, and what is undetermined is not drawn" {
    awk 'BEGIN { print "J,mu"; for (e = -30; e < 0; e += 2) { J = 10 ^ (e / 10); print J "," 0.6 - 0.7 / (1 + J / 0.004) + 1.5 * sqrt(J) + J } }' >steep.csv
    rheofit -q --phi-m 0.6 steep.csv -o fit.h5 >/dev/null 2>&1
    h5dump -y -d curve fit.h5 | sed -n '/DATA {/,/}/p' >values
    grep -q '[0-9]' values
    run -1 grep -E '(^| )-[0-9]' values
    [ "$(json --phi-m 0.6 steep.csv | jq .mu_1)" = null ]
    bedplot fit.h5 --figure mu | grep 'no fit of mu'
}

@test "a bed at rest is told so, and gets no law" {
    warns 'does not move' profile "$FIXTURES/rest.run" -o again.h5
    run -1 grep longer warned.err
    json rest.h5 | jq -e '.moving == false and .phi_m > 0.5 and ([.mu_1, .mu_2, .J_f, .K_n, .mu_0, .r2_mu] | all(. == null))'
    bedcat --table profile rest.h5 | json | jq -e '.moving == false and .K_n == null'
    says 'does not move.* no friction law' rheofit rest.h5
    rheofit -q rest.h5 -o - 2>/dev/null | bedplot --figure mu | grep 'at rest'
    [ "$(json --pool rest.h5 sand-?.h5 | jq .runs)" -eq 3 ]
}

@test "a window has one verdict, which names its test and reaches every form of the fit" {
    for end in 2 5 10 25 50; do
        profile -q --to $end "$FIXTURES/sand-1.run" 2>/dev/null | bedcat >auto
        profile -q --to $end --from "$(value from <auto)" "$FIXTURES/sand-1.run" 2>/dev/null | bedcat >given
        same "$(grep -E '^(samples|steady|failed_tests) ' auto)" "$(grep -E '^(samples|steady|failed_tests) ' given)"
    done
    warns 'not steady: the window has too few samples' profile --from 49 "$FIXTURES/sand-1.run" -o short.h5
    json short.h5 | jq -e '.steady == false and (.failed_test_names | startswith("samples"))'
    rheofit -q short.h5 -o short.fit >/dev/null 2>&1
    says 'not steady: the window has too few samples' bedcat short.fit
    [ "$(bedcat --table fits short.fit | column steady)" = 0 ]
    bedcat --table coefficients short.fit | cells caveat | grep unsteady
    [ "$(bedcat --table fits short.fit | json | jq .steady)" = false ]
    bedplot short.fit --figure mu | grep 'not steady'
}

@test "u_drift carries what the grains' displacements carry, and can give the shear rate" {
    profile -q --from 0 --blocks 1 --rate grains "$FIXTURES/sand-1.run" 2>/dev/null | bedcat --table profile >table
    carried=$(bedcat --table grains "$FIXTURES/sand-1.run" | awk 'NR > 1 { if ($1 == 0) x[$2] = $3; moved[$2] = ($3 - x[$2]) * $6 ^ 3; steps = $1 }
        END { for (i in moved) sum += moved[i]; print sum * 3.14159265 / 6 / (32 * 28) / steps }')
    near "$(cells phi u_drift <table | awk '$1 > 0 && $2 != "nan" { sum += $1 * $2 } END { print sum }')" "$carried" "0.03 * $carried"
    same "$(cells J <table)" "$(cells J_grain <table | sed 's/^-//')"
}

@test "a stated height or Shields number that is far from the real one gets a warning" {
    bedgen -q --case demo --lx 32 --ly 28 --height 3d --lz 80 --bed-height 60 -o bed.h5
    warns 'parameters are for 60.*will be near .*not 0.5' couette bed.h5 --dry-run
    # The stress goes as one over the gap.
    near "$(sed -n 's/.*Shields number will be near \([0-9.]*\),.*/\1/p' warned.err)" \
        "0.5 * (80 - 60) / (80 - $(bedcat bed.h5 | value height))" 0.006
    silent couette -q bed.h5 --bed-height measured --dry-run
    couette -q bed.h5 --pace 4 --steps 3000 -o run.h5 2>/dev/null
    warns 'reached a Shields number of 0\.[12].*0.5 was asked' profile run.h5 -o profiles.h5
}

@test "a table of profiles gives the fit that their file gives" {
    bedcat --table profile sand-1.h5 >table.tsv
    local members='[.phi_m, .K_n, .r2_mu, .rms_flow, .moving, .steady, .creep_resolved, .mu_cut, .noisy_points]'
    same "$(json table.tsv | jq -c "$members")" "$(json sand-1.h5 | jq -c "$members")"
    # As version 1.0 wrote it.
    near "$(cut -f 1-22 table.tsv | json | jq .phi_m)" "$(json sand-1.h5 | jq .phi_m)" 0.001
}

@test "an output holds what its name says" {
    boyer_table >lab.csv
    rheofit -q lab.csv --format tsv -o fit.tsv 2>/dev/null
    near "$(column mu_1 <fit.tsv)" 0.32 1e-6
    rheofit -q lab.csv -o fit.json 2>/dev/null
    near "$(jq .mu_1 fit.json)" 0.32 1e-6
    refuses 2 'would not hold what its name says' rheofit lab.csv --format json -o other.tsv
    rheofit -q lab.csv --format json -o fit.h5 2>/dev/null | jq -e .mu_1
    [ "$(bedcat fit.h5 | word kind)" = fit ]
    says '^Predicted by Boyer et al. 2011 Boyer, .*2011' rheofit --predict --law boyer
}

@test "figures take ranges, and show the noisy rows of --points" {
    boyer_table | rheofit -q -o fit.h5 >/dev/null 2>&1
    bedplot fit.h5 --figure mu --j-range 1e-4:1e-2 --mu-range :0.9 >figure
    grep -q 1e-04 figure
    run -1 grep -q 1e-05 figure
    refuses 2 'not a range' bedplot fit.h5 --j-range 1:0.1
    printf 'J,mu,noisy\n1e-4,1,1\n1e-3,1,1\n1e-2,0.3,0\n' >points.csv
    marks() { bedplot fit.h5 --figure mu --mu-range 0.2:4 --format svg --points "$1" | grep -c '<use '; }
    sed 2d points.csv >fewer.csv
    [ "$(marks points.csv)" -gt "$(marks fewer.csv)" ]
}
