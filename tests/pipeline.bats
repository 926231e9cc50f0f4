#!/usr/bin/env bats
# The tools together, their figures, and the files of earlier versions.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    bedgen -q --case demo --lx 32 --ly 28 --height 6d --gap 2.4d | tee bed.h5 |
        couette -q --pace 4 --time 54 --fields-every 4000 -o run.h5
    profile -q run.h5 -o profiles.h5 2>/dev/null
    rheofit -q profiles.h5 -o fit.h5 >report 2>warnings
}

# mu_at J: from a table of profiles, interpolated in logarithms at the highest plane that passes that J.
mu_at() {
    cells J mu above_cut | awk -v at="$1" '
        $3 == 1 && $1 $2 !~ /n/ && $1 > 0 {
            if (J && J < at && at <= $1) found = mu * ($2 / mu) ^ (log(at / J) / log($1 / J))
            J = $1; mu = $2
        }
        END { print found }'
}

@test "a short run follows the friction law, and says that it is too short" {
    rheofit -q --format json "$FIXTURES/profiles.h5" >fit.json 2>/dev/null
    bedcat --table profile "$FIXTURES/profiles.h5" >table
    # The paper's mono, within a factor of 1.5: seeds of so few grains differ by a third.
    # R^2 is near 1 for almost any law.
    for J in 0.01 0.1 1; do
        paper=$(calc "0.253 + (0.704 - 0.253) / (1 + 0.0059 / $J) + 2.5 * 0.631 * sqrt($J) + $J")
        near "log($(mu_at $J <table) / $paper)" 0 'log(1.5)'
    done
    near "log($(jq .mu_2 fit.json) / 0.704)" 0 'log(1.5)'
    holds "$(jq .rms_flow fit.json)" '<' 0.15
    near "$(jq .phi_m fit.json)" 0.631 0.03
    grep -q 'too short for science' "$FIXTURES/warnings"
    [ "$(bedcat --format history "$FIXTURES/fit.h5" | cut -d ' ' -f 1 | xargs)" = "bedgen couette profile rheofit" ]
    # Its table gives the same points as the file.
    rheofit -q table --format json --phi-m "$(jq .phi_m fit.json)" >table.json 2>/dev/null
    same "$(jq .r2_mu table.json)" "$(jq .r2_mu fit.json)"
}

@test "every figure is drawn in every format" {
    local drawn=0
    for file in "$FIXTURES"/{bed,run.field-000004000,profiles,fit}.h5; do
        for figure in $(bedplot --list "$file" | cut -d ' ' -f 1); do
            for format in png svg pdf; do
                bedplot "$file" --figure "$figure" -o figure.$format
            done
            head -c 4 figure.png | grep -a PNG
            head -c 4 figure.pdf | grep -a PDF
            tail -n 3 figure.svg | grep '</svg>'
            [ "$(bedplot --figure "$figure" <"$file" | wc -l)" -gt 15 ]
            drawn=$((drawn + 1))
        done
    done
    [ "$drawn" -eq 18 ]
}

@test "names and labels stay text" {
    # shellcheck disable=SC2016,SC1003 # it must not be expanded
    local odd='a"; `touch hit` '\''$(touch hit) @x_{1} \'
    boyer_table >"$odd.csv"
    rheofit -q "$odd.csv" -o "<$odd.h5" >/dev/null 2>&1
    bedplot "<$odd.h5" --title "$odd" --points "$odd.csv" --figure mu -o "|$odd.txt"
    [ "$(grep -cF -- "$odd" "|$odd.txt")" -eq 3 ]
    [ ! -e hit ]
    # The history holds the command as a shell would need it.
    eval "set -- $(bedcat --format history "<$odd.h5")"
    [ "$3" = "$odd.csv" ]
    [ ! -e hit ]
}

@test "--dry-run predicts the memory within 15 %" {
    [ -z "${SHEARBED_SANITIZED:-}" ] || skip "the sanitizer adds memory of its own"
    for precision in single double; do
        options=("$FIXTURES/bed.h5" --lz 1500 --precision "$precision" --steps 4 --sample-every 4)
        couette -q "${options[@]}" --timing -o run.h5 2>timing
        used=$(sed -n 's/.*(\(.*\) MB on.*/\1/p' timing)
        near "$(couette -q "${options[@]}" --dry-run | value memory)" "$used" "0.15 * $used"
    done
}

# opens_whole FOLDER OPTIONS...: with the options that its run was made with.
opens_whole() {
    local old=$ROOT/tests/$1 file table
    while read -r file table expected; do
        [ "$(bedcat --table "$table" "$old/$file.h5" | cut -f "1-${expected%%:*}" | cksum | cut -d ' ' -f 1)" = "${expected#*:}" ]
    done <"$old/tables"
    couette -q "$old/bed.h5" --steps 2 --sample-every 1 -o new.h5 2>/dev/null
    cp "$old/run.h5" "$old/checkpoint.h5" .
    chmod u+w run.h5 checkpoint.h5
    couette "$old/bed.h5" --checkpoint checkpoint.h5 --resume --steps 60 --sample-every 10 "${@:2}" -o run.h5 2>log
    grep -q 'resuming from step 40' log
    [ "$(bedcat run.h5 | value samples)" -eq 7 ]
    profile -q "$old/run.h5" -o profiles.h5 2>/dev/null
    rheofit -q "$old/profiles.h5" >/dev/null 2>&1
    rheofit -q "$old/fit.h5" >/dev/null 2>&1
    for file in field profiles fit; do
        bedplot "$old/$file.h5" >/dev/null
    done
}

@test "files of format 1 open, whole" { opens_whole format-1; }
@test "files of format 2 open, whole" { opens_whole format-2 --pace 4; }
@test "files of format 3 open, whole" { opens_whole format-3 --pace 4 --pressure-gradient 1e-6; }
@test "files of format 4 open, whole" { opens_whole format-4 --pace 4 --pressure-gradient 1e-6; }
@test "files of format 5 open, whole" { opens_whole format-5 --pace 4 --pressure-gradient 1e-6; }

@test "a profile table of version 1.0, which lacks phi_m, gives what that version fitted to its run" {
    rheofit -q --format tsv "$ROOT/tests/format-1/profile.tsv" >fit.tsv
    near "$(column phi_m <fit.tsv)" 0.62892 1e-4
    near "$(column mu_2 <fit.tsv)" 0.56963 2e-3
    near "$(column K_n <fit.tsv)" 0.98898 2e-3
}
