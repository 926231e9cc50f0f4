#!/usr/bin/env bats
# The tests' own tools: a lost value must never pass.
load helpers

# script COMMANDS: as a case of the validation, but without set -e.
script() {
    bash -c "source '$ROOT/tests/validation/common.bash'; $1; echo went on" </dev/null
}

@test "numbers pass, and are right" {
    [ "$(calc '2 ^ 3 - -1.5e1 / (2 + 1)') $(calc '-cos(pi) + .5')" = "13 1.5" ]
    [ "$(seq 4 | sum) $(seq 4 | mean) $(printf '%s\n' 9 1e1 -20 | largest)" = "10 2.5 1e1" ]
    [ "$(printf 'a 1 m\nb x\na 2\n' | value a) $(echo 'b x' | word b)" = "1 x" ]
    printf 'a\tb\tc\n1\tnan\t3\n' >table
    [ "$(column c a <table | xargs) $(cells b <table)" = "3 1 nan" ]
    near -1 '-3 / 2' 0.5
    run -1 near -1 '-3 / 2' 0.4
    holds 1 '<' 2
    run -1 holds 2 '<' 2
    run -0 script 'within a 1.1 1 11; within b 0.88 1 11; bounded c 1 "<" 2; bounded d 3 "<" 2'
    [ "$(cut -sf 2,7 <<<"$output" | xargs)" = "a ok b FAILED c ok d FAILED" ]
}

@test "what is no number ends the script, also from a pipe or a command substitution" {
    local bad use
    # shellcheck disable=SC2016 # the script expands it
    for use in 'calc "$x"' 'calc "$x + 1"' 'calc "1 - $x - 1"' 'near "$x" 0 1' 'near 0 "$x" 1' 'near 0 0 "$x"' \
        'holds "$x" "<=" 1' 'within a "$x" 1 500' 'bounded a "$x" "<" 1' 'reported a "$x" 1' \
        'printf "1\n%s\n" "$x" | mean' 'echo "a $x" | value a' 'printf "a\n1\n%s\n" "$x" | column a'; do
        for bad in nan -inf '' null 1x; do
            if script "x='$bad'; : \"\$($use | cat)\"" >said 2>&1 || grep 'went on' said; then
                echo "$use takes '$bad'"
                return 1
            fi
        done
    done
    for use in 'calc "1 2"' 'calc "1 / 0"' 'calc "sqrt(-1)"' 'calc 1e999' 'near "log(-1)" 0 1' 'is "log(-1)" "<=" 1' \
        'is 1 = 1' sum mean largest largest_miss 'harmonic 1' 'echo b 1 | word a' 'echo a | cells a' 'seq 2 | cells a'; do
        run -1 script ": \"\$($use)\""
        [[ $output != *"went on"* ]]
    done
}

@test "a test fails on a lost number, a failure within a pipe, and two outputs that are empty" {
    # shellcheck disable=SC2016 # the inner tests expand it
    printf '@test "%s" { %s; true; }\n' lost ': "$(calc nan)"' loop 'for x in $(column a </dev/null); do :; done' \
        pipe 'false | cat' empty 'same "$(false)" "$(false)"' status 'silent false' sound 'same 1 "$(calc 1)"' |
        cat <(echo "load '$ROOT/tests/helpers'") - >inner.bats
    run -1 "$BATS_ROOT/bin/bats" --tap inner.bats
    [ "$(grep -E '^(not )?ok' <<<"$output" | tr -d 0-9 | xargs)" = "not ok lost not ok loop not ok pipe not ok empty not ok status ok sound" ]
}
