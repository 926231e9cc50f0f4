#!/usr/bin/env bats
# A node that crashes loses, in any order, the pages that were not yet on the disk.
load helpers

JOB=(couette -q "$FIXTURES/bed.h5" --sample-every 1 --checkpoint ck.h5 --resume -o run.h5)

# The index of each series splits between the checkpoint and the crash, at its 65th sample.
setup_file() {
    cd "$FIXTURES" || return
    small_bed --wall-speed 0.09 --shields 2 --reynolds 2 -o bed.h5
    couette -q bed.h5 --sample-every 1 --steps 68 -o straight.h5
    "${JOB[@]}" --steps 62
    cp run.h5 synced.h5
    cp ck.h5 synced.checkpoint
    "${JOB[@]}" --steps 66
    mv run.h5 unsynced.h5
}

# crash_with PAGE...: these pages are as they were at the checkpoint, or empty if they are new.
crash_with() {
    local page
    rm -f ck.h5*
    cp "$FIXTURES/synced.checkpoint" ck.h5
    cp "$FIXTURES/unsynced.h5" run.h5
    for page in "$@"; do
        dd if=before.h5 of=run.h5 bs=4096 skip="$page" seek="$page" count=1 conv=notrunc status=none
    done
}

resumes_straight() {
    "${JOB[@]}" --steps 68 && h5diff --exclude-path /provenance run.h5 "$FIXTURES/straight.h5"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES/synced.h5" before.h5
    truncate -r "$FIXTURES/unsynced.h5" before.h5
    mapfile -t PAGES < <(cmp -l before.h5 "$FIXTURES/unsynced.h5" | awk '{ print int(($1 - 1) / 4096) }' | uniq)
}

# Every third, and in make test-long each. unit/damage.c loses many at once.
@test "whichever page is lost, the run resumes to the same bits" {
    local k stride=3
    if is_long; then stride=1; fi
    [ "${#PAGES[@]}" -gt 42 ]
    for ((k = 0; k < ${#PAGES[@]}; k += stride)); do
        crash_with "${PAGES[k]}"
        resumes_straight || { echo "page ${PAGES[k]}"; return 1; }
    done
    [ "$(fingerprint run.h5)" = "$(fingerprint "$FIXTURES/straight.h5")" ]
}

@test "so it does if the file has lost its end, or all that was written" {
    crash_with
    truncate -r "$FIXTURES/synced.h5" run.h5
    resumes_straight
    crash_with "${PAGES[@]}"
    resumes_straight
}

@test "so it does from the previous checkpoint, and from one given as input" {
    crash_with "${PAGES[-1]}" "${PAGES[-2]}" "${PAGES[-3]}" 0
    mv ck.h5 ck.h5.previous
    resumes_straight
    crash_with "${PAGES[-1]}" "${PAGES[-2]}" "${PAGES[-3]}" 0
    couette -q ck.h5 --steps 68 -o run.h5
    [ "$(fingerprint run.h5)" = "$(fingerprint "$FIXTURES/straight.h5")" ]
}

@test "a run that has lost what was there at its checkpoint is refused, and left alone" {
    crash_with
    truncate -s 150000 run.h5
    cp run.h5 cut.h5
    refuses 1 'earlier samples: run.h5: is truncated' "${JOB[@]}" --steps 68
    cmp run.h5 cut.h5
}

@test "a run that another program has added to or rewritten resumes too" {
    crash_with
    h5copy -i "$FIXTURES/bed.h5" -o run.h5 -s /particles/grains/diameter -d /mine
    "${JOB[@]}" --steps 68
    [ "$(fingerprint run.h5)" = "$(fingerprint "$FIXTURES/straight.h5")" ]
    h5diff run.h5 "$FIXTURES/bed.h5" /mine /particles/grains/diameter
    crash_with
    h5repack "$FIXTURES/unsynced.h5" run.h5
    "${JOB[@]}" --steps 67
    resumes_straight
}

@test "a run of an older format is safe from its first new checkpoint on" {
    local old=$ROOT/tests/format-2 page
    local job=(couette -q "$old/bed.h5" --pace 4 --sample-every 10 --checkpoint ck.h5 --resume -o run.h5)
    cat "$old/run.h5" >run.h5
    cat "$old/checkpoint.h5" >ck.h5
    "${job[@]}" --steps 60 2>/dev/null
    cp run.h5 before.h5
    cp ck.h5 before.checkpoint
    "${job[@]}" --steps 90 2>/dev/null
    mv run.h5 after.h5
    truncate -r after.h5 before.h5
    for page in $(cmp -l before.h5 after.h5 | awk '{ print int(($1 - 1) / 4096) }' | uniq); do
        cp after.h5 run.h5
        cp before.checkpoint ck.h5
        dd if=before.h5 of=run.h5 bs=4096 skip="$page" seek="$page" count=1 conv=notrunc status=none
        "${job[@]}" --steps 90 2>/dev/null
        h5diff --exclude-path /provenance run.h5 after.h5
    done
    [ -n "$page" ]
}
