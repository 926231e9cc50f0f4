#!/usr/bin/env bats
# Fits and predictions against known laws and published numbers.
load helpers

fit() {
    rheofit -q --format json "$@" 2>/dev/null
}

is_boyer() {
    near "$(jq .mu_1 "$1")" 0.32 1e-6 && near "$(jq .mu_2 "$1")" 0.7 1e-6 && near "$(jq .J_f "$1")" 0.005 1e-8
}

@test "Boyer's law is recovered, and creep is not invented" {
    boyer_table >table
    for options in --phi-m=0.585 --linear --free=a_mu,b_mu --fix=J_f=0.005; do
        fit table $options >fit.json
        is_boyer fit.json
        near "$(jq .K_n fit.json)" 1 1e-6
        near "$(jq .r2_mu fit.json)" 1 1e-12
        [ "$(jq -c '[.mu_0, .J_c]' fit.json)" = '[null,null]' ]
    done
    near "$(jq .laws.boyer.r2_mu fit.json)" 1 1e-12
    warns 'mu_0, J_c not determined' rheofit table
}

@test "tables give the clean result however they are saved" {
    boyer_table >clean
    sed '1s/.*/Iv,\xb5,PHI/; s/$/\r/' clean >legacy
    sed '1s/mu/μ/' clean | iconv -f UTF-8 -t UTF-16 >wide
    { printf '\xef\xbb\xbfRun 3, 12 May 2021\n\n'; tr ',.' ';,' <clean; printf ';;\n'; } >semicolons
    sed '1s/.*/# I_v mu (-) phi [-]/; s/e-/D-/; s/,/\t/g' clean >fortran
    awk -F , '{ printf "\"%s\",\"%s\",\"%s\",\"%s\",\n", NR == 1 ? "" : "row " NR, $3, $2, $1 }' clean >quoted
    awk -F , 'NR == 1 { print "p [kPa]|shear rate (1/s)|tau (Pa)|phi (%)" } NR > 1 { printf "2|%.12g|%.12g|%.12g\n", $1 * 2000 / 0.05, $2 * 2000, 100 * $3 }' clean >raw
    tail -n +2 clean >bare
    for table in legacy wide semicolons fortran quoted raw bare; do
        fit $table --viscosity 50mPas >fit.json
        is_boyer fit.json
        [ "$(jq .flow_points fit.json)" -eq 25 ]
    done
    sed '1s/.*/a,b,c/' clean | awk -F , -v OFS=, '{ print $2, $1 }' | fit --columns J=a,mu=1 --phi-m 0.585 >fit.json
    is_boyer fit.json
}

@test "a bed is named after its file, decimal points included" {
    local files=(shields-0.3.csv shields-0.35.profiles.csv sand.2.csv sand.3.csv 1.5)
    boyer_table | tee "${files[@]}" >/dev/null
    rheofit -q --table fits "${files[@]}" 2>/dev/null >table
    [ "$(cells bed <table | paste -sd ' ')" = "shields-0.3 shields-0.35 sand sand.3.csv 1.5" ]
}

@test "no row is dropped silently" {
    boyer_table >clean
    sed '2s/,/x,/' clean >slip
    refuses 1 'line 2: .* is not a number' rheofit slip
    sed '7s/^[^,]*//' clean >gap
    warns 'the first in line 7' rheofit gap
    sed '7s/,/,-/' clean >negative
    refuses 1 'line 7: .*negative' rheofit negative
    tr . , <clean >commas
    refuses 1 'both separators and decimal marks' rheofit commas
    tr , ';' <clean | sed '9s/\./,/' >mixed
    refuses 1 'line 9: .*different decimal marks' rheofit mixed
    cut -d , -f 1,2 clean >no_phi
    refuses 2 'needs --phi-m' rheofit -q no_phi
}

@test "the paper's table 4 gives its regressions" {
    for bed in mono poly-10 poly-50 poly-100; do
        rheofit --predict --law paper-$bed --table fits
    done | awk 'NR == 1 || NR % 2 == 0' | fit >fit.json
    near "$(jq .trends.mu_1.slope fit.json)" -0.9994 5e-5
    near "$(jq .trends.mu_1.intercept fit.json)" 0.8844 5e-5
    near "$(jq .trends.mu_2.slope fit.json)" -6.2050 5e-5
    near "$(jq .trends.mu_2.intercept fit.json)" 4.5856 5e-5
    near "$(jq .trends.K_n.slope fit.json)" 61.064 5e-4
    near "$(jq .trends.K_n.intercept fit.json)" -37.386 5e-4
    near "$(jq .trends.mu_0.mean fit.json)" 0.08125 1e-12
}

@test "predictions follow the printed correlations and Farr's formula" {
    fit --predict --phi-m 0.65 >fit.json
    near "$(jq .mu_1 fit.json)" "0.872 - 0.98 * 0.65" 1e-12
    rheofit --predict --phi-m 0.65 --format tsv | awk '$1 == 1' >row
    near "$(cut -f 3 row)" "0.65 / (1 + sqrt(60.49 * 0.65 - 37.008))" 1e-12
    near "$(cut -f 4 row)" "0.235 + (0.55195 - 0.235) / 1.0027 + 2.5 * 0.65 + 1" 1e-6
    near "$(fit --predict --log-deviation 0.2 | jq .phi_m)" 0.6570 5e-5
    rheofit --predict --mean 17.5 --variance 100 --min-diameter 10 2>&1 | grep -E 'deviation of 0\.(39[5-9]|40)'
    warns 'outside 0.631 to 0.697' rheofit --predict --phi-m 0.62
    refuses 1 'no prediction' rheofit --predict --phi-m 0.6
    refuses 1 'no prediction' rheofit --predict --phi-m 0.72
}

@test "a prediction says that the paper's wide laws need a sorted bed, wherever it is written" {
    rheofit --predict --phi-m 0.68 -o wide.fit >/dev/null 2>&1
    for format in text json sedfoam; do
        for source in '--predict --phi-m 0.68' wide.fit; do
            # shellcheck disable=SC2086 # several words
            warns 'only for a bed that has sorted' rheofit $source --format $format
            tr '\n' ' ' <warned.out | grep 'only for a bed that has sorted'
        done
    done
    bedcat wide.fit | tr '\n' ' ' | grep 'only for a bed that has sorted'
    rheofit --predict --law boyer -o boyer.fit >/dev/null
    rheofit boyer.fit wide.fit -o both.fit >/dev/null 2>&1
    [ "$(rheofit both.fit --format json 2>/dev/null | jq -c '[.beds[] | has("caveat")]')" = '[false,true]' ]
    warns 'only for a bed that has sorted' rheofit --predict --law paper-poly-100 --format tsv
    rheofit --predict --law paper-mono >mono.txt 2>&1
    run -1 grep -q sorted mono.txt

    printf '%s\n' 'mu_1 = 0.3' 'mu_2 = 0.7' 'J_f = 0.005' 'phi_m = 0.6' 'K_n = 1' $'caveat = 100 %s "glass" \\' >own.ini
    [ "$(rheofit --predict --law ./own.ini --format json | jq -r .caveat)" = $'100 %s "glass" \\' ]
    rheofit --predict --law ./own.ini --format sedfoam | grep -Ex '// Caveat: 100 %s "glass" +'
}

@test "a law of the sizes needs no phi_m, keeps to its ranges, and serves others once it is predicted" {
    printf '%s\n' 'phi_m = 0.6' 'phi_m_width = 0.25' 'K_n = 0.5' 'K_n_width = 2' 'mu_1 = 0.3' 'mu_2 = 0.5' 'J_f = 0.01' \
        'a_mu = 2' 'a_mu_width = 1' 'J_min = 1e-3' 'J_max = 1' 's_max = 0.45' >sizes.ini
    rheofit -q --predict --law ./sizes.ini --log-deviation 0.4 --at 0.01,2 --format tsv >curve.tsv 2>/dev/null
    near "$(head -n 2 curve.tsv | column phi)" "0.64 / (1 + sqrt(0.82 * 0.01))" 1e-12
    near "$(head -n 2 curve.tsv | column mu)" "0.4 + 2.16 * 0.1 + 0.01" 1e-12
    [ "$(tail -n 1 curve.tsv | cut -f 1-3)" = $'2\tnan\tnan' ]
    near "$(fit --predict --law ./sizes.ini --mean 20 --variance 10 | jq .phi_m)" "0.6 + 0.25 * log(1 + 10 / 400)" 1e-5
    warns 's up to 0.45, so for 0.6' rheofit --predict --law ./sizes.ini --log-deviation 0.6 -o wide.fit
    warns 's up to 0.45, so for 0.6' rheofit wide.fit
    refuses 2 'follows from the sizes' rheofit --predict --law ./sizes.ini --phi-m 0.6
    boyer_table >boyer.csv
    refuses 2 'follows from a size distribution' rheofit --law ./sizes.ini boyer.csv
    rheofit --law wide.fit --table scores boyer.csv | grep wide
    echo 'mu_2_slope = 1' >>sizes.ini
    refuses 1 'both a _slope and a _width' rheofit --predict --law ./sizes.ini --log-deviation 0.4
}

@test "a fit reads back from its file" {
    boyer_table >one.csv
    awk -F , -v OFS=, 'NR > 1 { $2 *= 1 + 0.02 * sin(NR); $3 *= 1.1 } NR < 24' one.csv >two.csv
    rheofit -q one.csv two.csv -o fit.h5 >report 2>/dev/null
    bedcat fit.h5 | tail -n "$(wc -l <report)" | cmp - report
    for table in fits coefficients scores trends points curve laws; do
        rheofit -q one.csv two.csv --table $table 2>/dev/null | cmp - <(bedcat --table $table fit.h5)
    done
    [ "$(rheofit -q one.csv -o - 2>/dev/null | bedcat | word kind)" = fit ]
}

@test "points are weighted by their errors, unless they are to count alike" {
    # Boyer's law, but for two points that are far off and say so.
    boyer_table | awk -F , -v OFS=, 'NR == 1 { print $0, "mu_error", "phi_error" }
        NR > 1 { off = NR == 2 || NR == 20; print $1, $2 + 0.2 * off, $3 - 0.1 * off, off ? 100 : 0.001, off ? 100 : 0.001 }' >lab.csv
    fit lab.csv -o lab.fit >fit.json
    near "$(jq .mu_1 fit.json)" 0.32 1e-4
    near "$(jq .K_n fit.json)" 1 1e-4
    [ "$(jq .weighted fit.json) $(fit lab.fit | jq .weighted)" = "true true" ]
    same "$(fit lab.csv --weights equal | jq -c '[.mu_1, .K_n, .weighted]')" "$(cut -d , -f 1-3 lab.csv | fit | jq -c '[.mu_1, .K_n, false]')"
    sed '5s/0.001,/,/' lab.csv >gap.csv
    warns 'some points have no error' rheofit gap.csv
}

# two_laws K_N FACTOR: phi follows K_n = 1 up to J = 0.1, and that K_n above. mu is Boyer's, times that factor.
two_laws() {
    awk -v K_n="$1" -v factor="$2" 'BEGIN { print "J,mu,phi"; for (i = 0; i < 56; i++) { J = 10 ^ (-5 + i / 8)
        printf "%g,%g,%g\n", J, factor * (0.32 + 0.38 / (1 + 0.005 / J) + 1.6 * sqrt(J) + J), 0.64 / (1 + sqrt((i > 32 ? K_n : 1) * J)) } }'
}

@test "a law that does not fit says where, and what it would be without that range, alone and pooled" {
    two_laws 6 1 | tee bed.csv >bed-1.csv
    two_laws 6.1 1.001 >bed-2.csv
    rheofit -q --phi-m 0.64 bed.csv -o bed.fit >/dev/null 2>&1
    for inputs in "--phi-m 0.64 bed.csv" bed.fit "--phi-m 0.64 --pool bed-1.csv bed-2.csv"; do
        # shellcheck disable=SC2086 # several words
        warns 'bed: phi\(J\) does not fit from J = 0.133 to 75.*K_n is 1, not' rheofit $inputs --format json
        jq -e '.coefficients | .K_n.caveat == "misfit" and .mu_1.misfit_excess == null' warned.out
        near "$(jq .coefficients.K_n.without_misfit warned.out)" 1 1e-4
    done
    rheofit bed.fit --format sedfoam 2>/dev/null | grep '^// Caveat: phi(J) does not fit'
    # Without its creep term, the law misses a creeping bed everywhere.
    rheofit --predict --law paper-mono --format tsv >creep.tsv
    warns 'mu\(J\) does not fit' rheofit --j-min 0 creep.tsv
    two_laws 1 1 | rheofit >right 2>&1
    rheofit creep.tsv >>right 2>&1
    run -1 grep 'does not fit' right
}

@test "a pooled law obeys the rules of a single one" {
    # bed MU_0 MU_2
    bed() {
        awk -v mu_0="$1" -v mu_2="$2" 'BEGIN { print "J,mu"; for (i = 0; i < 80; i++) { J = 10 ^ (-8.5 + i / 8)
            print J "," mu_0 + (0.17 - mu_0) / (1 + 1e-6 / J) + (mu_2 - 0.17) / (1 + 4e-4 / J) + 1.6 * sqrt(J) + J } }'
    }
    bed 0.11 0.7 >creeps.csv
    bed 0.25 0.7 >rises.csv
    bed 0.11 0.4 >lower.csv
    warns 'pool: mu_0, J_c not determined: the points show no fall' rheofit --phi-m 0.64 --pool creeps.csv rises.csv --table curve
    column mu <warned.out | sort -cg
    warns 'pool: .*mu_2.* not determined: the runs are too few' rheofit --phi-m 0.64 --pool creeps.csv lower.csv
    # Where the points are, the curve is still the mean of the two.
    rheofit --phi-m 0.64 --pool creeps.csv lower.csv --table curve >mean.tsv
    near "$(awk '$1 == 0.01 { print $2 }' mean.tsv)" "0.17 + 0.38 / 1.04 + 0.16 + 0.01" 0.005
    [ "$(awk '$1 == 100 { print $2 }' mean.tsv)" = nan ]
    rheofit -q --phi-m 0.64 --fix J_f=1e-3 lower.csv -o held.fit >/dev/null 2>&1
    warns 'differ in more than their seed.*how J_f was held' rheofit --phi-m 0.64 --pool creeps.csv held.fit
}

@test "the same data count once in the trends, under any name and in any order" {
    boyer_table >a.csv
    awk -F , -v OFS=, 'NR > 1 { $3 *= 1.1 } 1' a.csv >b.csv
    { head -n 1 a.csv; tail -n +2 a.csv | tac; } >again.csv
    warns 'a and again are the same run' rheofit a.csv b.csv again.csv b.csv --table trends
    rheofit a.csv b.csv --table trends 2>/dev/null | cmp - warned.out
    rheofit a.csv b.csv --table fits >fits.tsv 2>/dev/null
    [ "$(fit fits.tsv fits.tsv | jq .trends.K_n.beds)" = 2 ]
}

@test "any name leaves JSON valid, a table inert, and the dictionary for sedFoam whole" {
    local name table names=($'gr\xf6b' '"a' '=1+1' '@x' $'two\nlines\ttab' "back\\")
    for name in "${names[@]}"; do
        boyer_table >"$name.csv"
        rheofit "$name.csv" --format sedfoam 2>/dev/null | iconv -f UTF-8 -t UTF-8 >closure
        [ "$(sed '/^FoamFile/,$d' closure | grep -c -e '^[^/]' -e '\\$')" = 0 ]
    done
    fit "${names[@]/%/.csv}" | iconv -f UTF-8 -t UTF-8 >fit.json
    [ "$(jq -c '[.beds[].bed]' fit.json)" = '["gröb","\"a","=1+1","@x","two\nlines\ttab","back\\"]' ]
    for table in fits coefficients scores points curve; do
        rheofit "${names[@]/%/.csv}" --table $table 2>/dev/null | iconv -f UTF-8 -t UTF-8 >rows
        [ "$(awk -F '\t' '{ print NF }' rows | sort -u | wc -l)" = 1 ]
        [ "$(cells bed <rows | uniq | paste -sd '|')" = "gröb|\"\"\"a\"|'=1+1|'@x|two lines tab|back\\" ]
    done
}

@test "a law that is unphysical at a bed's phi_m is left out, in a whole sentence" {
    boyer_table >lab.csv
    warns 'was made; there a friction coefficient is negative, so that law is left out' rheofit --phi-m 0.9 lab.csv
}
