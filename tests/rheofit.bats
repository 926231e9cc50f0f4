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
    [ "$(column bed <table | paste -sd ' ')" = "shields-0.3 shields-0.35 sand sand.3.csv 1.5" ]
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
    rheofit --predict --mean 17.5 --variance 100 --min-diameter 10 2>&1 | grep -Eq 'deviation of 0\.(39[5-9]|40)'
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
            tr '\n' ' ' <warned.out | grep -q 'only for a bed that has sorted'
        done
    done
    bedcat wide.fit | tr '\n' ' ' | grep -q 'only for a bed that has sorted'
    rheofit --predict --law boyer -o boyer.fit >/dev/null
    rheofit boyer.fit wide.fit -o both.fit >/dev/null 2>&1
    [ "$(rheofit both.fit --format json 2>/dev/null | jq -c '[.beds[] | has("caveat")]')" = '[false,true]' ]
    warns 'only for a bed that has sorted' rheofit --predict --law paper-poly-100 --format tsv
    rheofit --predict --law paper-mono >mono.txt 2>&1
    run ! grep -q sorted mono.txt

    printf '%s\n' 'mu_1 = 0.3' 'mu_2 = 0.7' 'J_f = 0.005' 'phi_m = 0.6' 'K_n = 1' $'caveat = 100 %s "glass" \\' >own.ini
    [ "$(rheofit --predict --law ./own.ini --format json | jq -r .caveat)" = $'100 %s "glass" \\' ]
    rheofit --predict --law ./own.ini --format sedfoam | grep -Eqx '// Caveat: 100 %s "glass" +'
}

@test "a fit reads back from its file" {
    boyer_table >one.csv
    awk -F , -v OFS=, 'NR > 1 { $2 *= 1 + 0.02 * sin(NR); $3 *= 1.1 } NR < 24' one.csv >two.csv
    rheofit -q one.csv two.csv -o fit.h5 >report 2>/dev/null
    bedcat fit.h5 | tail -n "$(wc -l <report)" | cmp - report
    for table in fits coefficients scores trends points curve laws; do
        rheofit -q one.csv two.csv --table $table 2>/dev/null | cmp - <(bedcat --table $table fit.h5)
    done
    [ "$(rheofit -q one.csv -o - 2>/dev/null | bedcat | value kind)" = fit ]
}
