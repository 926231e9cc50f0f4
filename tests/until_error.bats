#!/usr/bin/env bats
# Runs that end themselves. unit/stopping.c shows that their errors cover.
load helpers

# One grain rolls along the floor, and the grid makes its speed scatter.
setup_file() {
    cd "$FIXTURES" || return
    printf 'x y z d\n5 6 3.499 7\n' >grain.txt
    bedgen -q --from grain.txt --lx 16 --ly 16 --no-settle --lz 16 --fix-below 0 --collision-time 20 \
        --reynolds 1 -o bed.h5
    couette bed.h5 --pace 4 --steps 9000 --sample-every 7 --until-error 0.02 --resume -o run.h5 2>log
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/{bed.h5,run.h5,run.h5.checkpoint,log} .
    job=(couette bed.h5 --pace 4 --steps 9000 --sample-every 7 --until-error 0.02)
}

@test "a run ends once profile calls it steady and precise, and is then finished" {
    holds "$(bedcat --table samples run.h5 | column step | tail -n 1)" '<' 4000
    profile run.h5 2>said | bedcat >summary
    run -1 grep unfinished said
    [ "$(value steady <summary)" = 1 ]
    grep "error of $(printf %.2g "$(calc "$(value grain_flux_error <summary) / $(value grain_flux <summary)")")$" log
    [ "$(bedcat run.h5 bed.h5 | cells state | sed -n 1p)" = finished ]
    "${job[@]}" --resume -o run.h5 2>&1 | grep 'nothing to do'
    rm run.h5.checkpoint
    "${job[@]}" --resume -o run.h5 2>&1 | grep 'nothing to do'
    cmp run.h5 "$FIXTURES/run.h5"
}

@test "it ends alike through a resume on other ranks, and into a pipe" {
    warns 'reached its limit before --until-error' "${job[@]/9000/1500}" --resume -o parts.h5
    on_ranks 2 "${job[@]}" -q --resume -o parts.h5
    same "$(fingerprint parts.h5)" "$(fingerprint run.h5)"
    "${job[@]}" -q | cat >piped.h5
    same "$(fingerprint piped.h5)" "$(fingerprint run.h5)"
}

@test "a branch inherits the goal, and a run can go on without it" {
    couette run.h5.checkpoint --branch -o branch.h5 2>&1 | grep 'steady at step'
    couette -q run.h5.checkpoint --until-error none --steps $(($(bedcat run.h5.checkpoint | value step) + 14)) -o run.h5
    [ "$(bedcat run.h5 | value samples)" -eq $(($(bedcat "$FIXTURES/run.h5" | value samples) + 2)) ]
    refuses 2 'needs free grains under a steady drive' "${job[@]}" --period 200 -o waves.h5
    refuses 2 'must be at most 1' couette bed.h5 --until-error 5 -o new.h5
}

@test "a fit tells a run that is too noisy from one that drifts" {
    with_tests() {
        awk -F '\t' -v OFS='\t' -v sum="$1" 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
            NR > 1 { $at["steady"] = 0; $at["failed_tests"] = sum } 1' "$ROOT/examples/campaign/results/runs/mono-$2.tsv" >"$1.tsv"
    }
    with_tests 32 1
    with_tests 4 2
    warns 'not known to be steady.*too noisy to tell' rheofit 32.tsv
    warns 'is not steady.*flux drifts' rheofit 4.tsv
    rheofit -q --pool 4.tsv 32.tsv 2>/dev/null | grep 'not steady: the grain flux drifts; the window'
}
