#!/usr/bin/env bats
# One law from a rheometer's points, a fit as a law, and a bed's law in windows of time.
load helpers

# true_mu J [J_F]: Boyer's form.
true_mu() {
    calc "0.3 + 0.5 * $1 / ($1 + ${2:-0.01}) + 2.5 * 0.6 * sqrt($1) + $1"
}

# points [J_F]: six J and two seeds, which lie 1 % above and below that law, and 0.001 in phi.
points() {
    awk -v OFS='\t' -v J_f="${1:-0.01}" 'BEGIN {
        print "J", "J_error", "mu", "mu_error", "phi", "phi_error", "distrust", "correlation", "seed", "sand", "friction"
        split("3e-4 1e-3 3e-3 1e-2 3e-2 0.1", aimed, " ")
        for (k = 0; k < 12; k++) {
            J = aimed[int(k / 2) + 1] * (k % 2 ? 1.1 : 0.9); side = k % 2 ? 1 : -1
            mu = (0.3 + 0.5 * J / (J + J_f) + 1.5 * sqrt(J) + J) * (1 + 0.01 * side)
            print J, 0.03 * J, mu, 0.015 * mu, 0.6 / (1 + sqrt(0.7 * J)) + 0.001 * side, 0.001, 0, 0.5, k % 2, 123, 0.15
        }
    }'
}

# changed LINE COLUMN VALUE...: the table on standard input, with those cells of one line changed.
changed() {
    awk -v OFS='\t' -v changes="$*" 'BEGIN { n = split(changes, c, " ") }
        NR == c[1] { for (k = 2; k < n; k += 2) $c[k] = c[k + 1] } 1'
}

@test "a rheometer's intervals cover, also if seeds scatter or the form misses" { "$BUILD/unit/rheometer_law"; }

@test "points give their law, at any J in their range and at none outside" {
    points >sand.tsv
    silent rheofit sand.tsv -o sand.fit
    rheofit sand.fit --format tsv >fits
    near "$(column phi_m <fits)" 0.6 0.001
    near "$(column K_n <fits)" 0.7 0.02
    warns 'J = 1 lies outside' rheofit sand.fit --at 0.005,1 --format tsv
    read -r mu low high phi < <(sed 2q warned.out | column mu mu_low mu_high phi)
    near "$mu" "$(true_mu 0.005)" 0.003
    near "$phi" '0.6 / (1 + sqrt(0.7 * 0.005))' 0.0005
    holds "$low" '<' "$mu - 0.003"
    near "$high" "1.02 * $mu" "0.01 * $mu"
    same "$(cells mu phi mu_low <warned.out | sed -n 2p | xargs)" 'nan nan nan'
    same "$(rheofit sand.tsv --at 0.005 --format json | jq '.curve[0].mu_low')" "$(jq -n "$low")"
    rheofit sand.fit --at 1 2>/dev/null | grep 'outside the range'
    refuses 2 'no positive J' rheofit sand.fit --at 1e-3,0
}

@test "mu(J) is given where mu_2 is not, and serves as a law" {
    points 0.5 >sand.tsv
    warns 'mu_2.* not determined' rheofit sand.tsv -o sand.fit
    same "$(bedcat --table fits sand.fit | cells mu_2)" nan
    mu=$(rheofit sand.fit --at 0.05 --format tsv | column mu)
    near "$mu" "$(true_mu 0.05 0.5)" 0.005
    warns 'holds only for J.*but not mu_2' rheofit --predict --law sand.fit --at 0.05 --format tsv
    same "$(column mu <warned.out)" "$mu"
    same "$(rheofit --predict --law sand.fit --at 5 --format tsv | cells mu)" nan
    warns '% of the flux comes from J above 0.1[67]' rheofit sand.fit --shields 0.5
    rheofit sand.fit --format sedfoam | grep 'Range of J: 0.00027 to 0.11'
    bedplot sand.fit --laws boyer,sand.fit -o sand.svg
    grep -c '95 % interval' sand.svg
    grep -c 'sand.fit' sand.svg
}

@test "tables make one law, joined or not, and a point counts once" {
    points >all.tsv
    for line in {2..13}; do sed -n "1p;${line}p" all.tsv >"point-$line.tsv"; done
    law=$(rheofit all.tsv --table curve)
    same "$(rheofit --pool point-*.tsv --table curve)" "$law"
    same "$(cat point-*.tsv | rheofit --table curve)" "$law"
    rheofit all.tsv -o all.fit
    warns '1 point was given twice' rheofit --pool all.fit point-5.tsv --table curve
    same "$(cat warned.out)" "$law"
    refuses 2 'give --pool' rheofit point-*.tsv
}

@test "a distrusted point is named and left out, unless it only missed its J" {
    points | changed 6 3 0.9 7 1 >slips.tsv
    warns 'line 6.*slip at a wall.*left out' rheofit slips.tsv --table curve
    same "$(cat warned.out)" "$(points | sed 6d | rheofit --table curve)"
    warns 'slip at a wall.*but fitted' rheofit slips.tsv --keep-distrusted --table coefficients
    same "$(cells caveat <warned.out | sed -n 1p)" distrusted
    same "$(points | changed 6 7 64 | rheofit --table curve)" "$(points | rheofit --table curve)"
}

@test "other sands, frictions and beds are not pooled" {
    points >sand.tsv
    points | changed 3 10 124 >mixed.tsv
    points | changed 3 11 0.4 | sed -n '1p;3p' >rough.tsv
    boyer_table >bed.csv
    refuses 1 'lines 2 and 3 differ in their grains' rheofit mixed.tsv
    refuses 2 'differ in their friction' rheofit --pool sand.tsv rough.tsv
    run -2 rheofit --pool bed.csv sand.tsv
    [[ $output == *'sand is of a rheometer and bed is not'* ]]
}

@test "points at one J get their mean, and no law" {
    points | sed -n 1,3p >two.tsv
    warns 'at 1 value of J make no law' rheofit two.tsv
    near "$(awk '$1 == "mu" { print $2 }' warned.out)" "$(column mu <two.tsv | mean)" 1e-4
    # Six seeds differ in J only by chance.
    points | awk -v OFS='\t' 'NR > 1 { $1 = 1e-3 * (1 + NR / 20) } NR <= 7' | rheofit --format tsv >fits
    same "$(cells phi_m mu_1 <fits | xargs)" 'nan nan'
}

@test "too few points are told how many their unknowns need, and so many suffice" {
    points | sed -n '1p;2~2p' >six.tsv
    head -n 6 six.tsv >five.tsv
    head -n 5 six.tsv >four.tsv
    warns 'needs 5 at 3 or more' rheofit four.tsv
    warns 'needs 6 at 4 or more' rheofit five.tsv --free a_mu
    for enough in five.tsv 'six.tsv --free=a_mu'; do
        # shellcheck disable=SC2086 # a file and an option
        near "$(rheofit $enough --at 3e-3 --format tsv | column mu)" "$(true_mu 3e-3)" 0.01
    done
}

@test "a bed's fit is a law to compare with and to predict by" {
    boyer_table >bed.csv
    rheofit bed.csv -o bed.fit
    rheofit bed.csv --law bed.fit --format json >scores
    holds "$(jq '.laws["bed.fit"].rms_flow' scores)" '<' 1e-6
    near "$(rheofit --predict --law <(cat bed.fit) --at 0.005 --format tsv | column mu)" \
        '0.32 + 0.19 + 2.5 * 0.585 * sqrt(0.005) + 0.005' 1e-6
    points | rheofit bed.fit - -o two.fit
    refuses 1 'holds 2 fits' rheofit --predict --law two.fit
}

@test "each window has the law that profile and rheofit give for its times" {
    small_bed | couette -q --shields 1 --wall-speed 0.1 --time 13 -o run.h5
    rheofit --window 5 --from 2 --stress measured run.h5 -o windows.tsv
    same "$(column from to <windows.tsv | xargs)" '2 7 7 12'
    profile -q --from 7 --to 12 --stress measured run.h5 -o late.profiles
    same "$(column shields phi_m K_n <windows.tsv | sed -n 2p)" \
        "$(rheofit late.profiles --format tsv | column shields phi_m K_n)"
    near "$(calc "$(column depth <windows.tsv | sed -n 2p) * $(bedcat late.profiles | value diameter)")" \
        "$(bedcat late.profiles | value bed_height)" 1e-3
    refuses 2 'no whole window' rheofit --window 30 run.h5
    refuses 2 'too short' rheofit --window 0.01 run.h5
    refuses 2 '--from is for --window' rheofit --from 2 late.profiles
}

@test "the example goes from a sieve curve to a figure, and follows a change" {
    cp "$ROOT"/examples/rheometer/{Makefile,sand.csv} .
    tiny() {
        MAKEFLAGS='' make -j2 J='0.01 0.03' SEEDS=3 FIT_OPTIONS=--keep-distrusted RUN_OPTIONS='--strain 0.5' \
            CELL_OPTIONS='--mean 6 --lx 24 --ly 22 --height 42 --wall-speed 0.1 --preshear 1' "$@"
    }
    tiny
    [ -s law.png ]
    for point in *.profiles; do bedcat --table rheometer "$point"; done >points.tsv
    fields=(J mu phi J_error mu_error phi_error correlation seed distrust)
    same "$(bedcat --table points law.fit | column "${fields[@]}")" "$(sed 3d points.tsv | column "${fields[@]}")"
    warns '2 points were given twice' rheofit --pool ./*.profiles points.tsv
    tiny >again
    run -1 grep -E 'bedgen|couette|rheofit' again
    sed -i s/0.355,52/0.355,60/ sand.csv
    tiny J-0.03_seed-3.profiles
    run -2 rheofit --pool ./*.profiles
    [[ $output == *'differ in their grains'* ]]
}
