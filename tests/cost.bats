#!/usr/bin/env bats
# A dry run from a case alone.
load helpers

# Of the plans "expected" and "real".
agree() {
    near "$(value "$1" <expected)" "$(value "$1" <real)" "$2 * $(value "$1" <real)"
}

@test "a case alone gives the plan of its bed, or of its rheometer" {
    printf 'case = demo\n[bedgen]\nlx = 32\nly = 28\nheight = 6d\n' >bed.ini
    printf '[bedgen]\nmean = 6\nlx = 24\nly = 22\nheight = 42\n[physics]\nviscous-number = 0.01\n' >cell.ini
    for case in bed.ini cell.ini; do
        couette -q --case $case --dry-run --ranks 2 </dev/null >expected
        bedgen -q --case $case | couette -q --dry-run --ranks 2 >real
        for name in grains links cells steps memory disk; do
            agree $name 0.12
        done
        holds "$(value core_hours <expected)" '>' 0
    done
}

@test "the paper's bed is planned without pouring, with the paper's number of grains" {
    couette -q --case mono --dry-run --ranks 480 --steps 0 </dev/null >plan
    near "$(value grains <plan)" 26112 500
    [ "$(value cells <plan)" = $((1024 * 512 * 480)) ]
}

@test "a bed on standard input still counts, and other input stays there" {
    [ "$(small_bed | couette -q --case demo --dry-run --steps 0 | value grains)" = 30 ]
    [ "$(echo text | { couette -q --case demo --dry-run --steps 0 >plan; cat; })" = text ]
    printf '[bedgen]\nfrom = other.h5\n' >import.ini
    refuses 2 'give the dry run its bed' couette --case import.ini --dry-run </dev/null
}
