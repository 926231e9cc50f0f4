#!/usr/bin/env bats
# What sets the rheometer's sands beside the beds, on made-up tables whose answers are known.
load helpers

TABLES=$ROOT/examples/campaign/tables

# rows PATTERN: the heading, and the rows that start so.
rows() {
    awk -v start="^$1" 'NR == 1 || $0 ~ start'
}

@test "a bed's values at a J are those of its power law, however its depths are spread" {
    # The depths crowd towards low J. Each carries the same flux, and 20 of the 100 lie above J = 1.
    awk -v OFS='\t' 'BEGIN {
        print "J", "mu", "phi", "phi_m", "shear_rate", "p", "above_cut"
        for (k = 1; k <= 100; k++) { J = 1e-3 * 1000 ^ ((k / 80.5) ^ 2); print J, 2 * J ^ 0.25, 0.4 - 0.02 * log(J), 0.6, J, 1 / J, 1 }
        print 0.01, 9, 0.9, 0.6, 1, 1, 0
        print "nan", "nan", 0.1, 0.6, 1, 1, 1
    }' | awk -v at='1e-6 0.01 1' -f "$TABLES/at-J.awk" >at.tsv
    [ "$(cells J <at.tsv | xargs)" = "0.01 1" ]
    near "$(rows 0.01 <at.tsv | column mu)" "2 * 0.01 ^ 0.25" 1e-4
    near "$(rows 0.01 <at.tsv | column phi)" "0.4 - 0.02 * log(0.01)" 1e-4
    near "$(rows 1 <at.tsv | column beyond)" 0.2 1e-4
}

@test "seeds give Student's interval, and a share Fieller's" {
    # Three seeds, 0.02 apart in ln mu. The wide bed halves mu, and large grains on top take it to 1/sqrt(2).
    awk -v OFS='\t' 'BEGIN {
        print "run", "bed", "J", "mu", "phi", "phi_at_rest", "beyond", "K_n"
        mu["even"] = mu["plain"] = 1; mu["wide"] = 0.5; mu["plain+big"] = sqrt(0.5)
        for (bed in mu) for (seed = -1; seed <= 1; seed++) print bed seed, bed, 0.1, mu[bed] * exp(seed / 50), 0.5 * exp(seed / 50), 0.6, 0.3, 1
    }' | awk -f "$TABLES/values.awk" kind=depths - >values.tsv
    local reach="4.303 * 0.02 / sqrt(3)" share
    near "$(rows 'bed\twide\tmu' <values.tsv | column high)" "0.5 * exp($reach)" 1e-4

    awk -v sands='even wide' -f "$TABLES/changes.awk" values.tsv >changes.tsv
    near "$(rows 'bed\twide\tmu' <changes.tsv | column low)" "0.5 * exp(-sqrt(2) * $reach)" 1e-4
    rows 'surface\tplain.big\tmu' <changes.tsv >surface.tsv
    near "$(column share <surface.tsv)" 0.5 1e-4
    # At each end r, the part less r times the whole is just within its own margin.
    for share in "$(column share_low <surface.tsv)" "$(column share_high <surface.tsv)"; do
        near "$(calc "(log(2) * ($share - 0.5)) ^ 2 / (1 + $share ^ 2)")" "2 * ($reach) ^ 2" 1e-5
    done
    # phi does not change from bed to bed, so nothing has a share in that.
    [ "$(rows 'surface\tplain.big\tphi' <changes.tsv | cells share)" = nan ]
}

@test "the correlation finds the law behind its points, and the error of a sand that leaves it" {
    # points FACTOR: that on mu in the second sand. Two distrusted points are wild, and one has only missed its J.
    points() {
        awk -v OFS='\t' -v factor="$1" 'BEGIN {
            print "name", "s", "J", "mu", "phi", "distrust"
            for (k = 0; k < 4; k++) for (J = 1e-4; J < 2; J *= 10) {
                w = (k / 10) ^ 2; mu = 0.3 + 0.2 * w + (3 - w) * sqrt(J) + 1.5 * J
                print "s" k, k / 10, J, mu * (k == 1 ? factor : 1), (0.6 + 0.25 * w) / (1 + sqrt((0.5 + 2 * w) * J)), k == 3 ? 64 : 0
            }
            print "s2", 0.2, 0.01, 9, 0.1, 32; print "s3", 0.3, 0.01, 9, 0.1, 64 + 256
        }' >points.tsv
        POINTS=points.tsv SANDS='s0 s1 s2 s3' gnuplot "$ROOT/examples/rheometer/correlation.gp"
    }
    points 1 >law
    for pair in phi_m:0.6 phi_m_width:0.25 K_n:0.5 K_n_width:2 mu_1:0.3 mu_1_width:0.2 a_mu:3 a_mu_width:-1 b_mu:1.5 \
        s_max:0.3 count:20 mu_worst:0 phi_worst:0; do
        near "$(value "${pair%:*}" <law)" "${pair#*:}" 1e-3
    done
    near "$(points 0.8 | value mu_worst)" "1 / 0.8 - 1" 1e-3
}

@test "the surface's campaign lays its grains on the plain bed of the same seed" {
    printf '%s\n' '[bedgen]' 'mean = 9' 'variance = 0' 'lx = 24' 'ly = 24' 'count = 24' '[physics]' 'lz = 72' \
        'collision-time = auto' '[couette]' 'pace = 8' 'time = 6' 'sample-every = 20' >plain-surface.ini
    env -u MAKEFLAGS -u MAKELEVEL make -C "$TABLES/.." SIZE=surface BIN="$BUILD/bin" CASES="$PWD" WORK="$PWD/work" \
        RESULTS="$PWD/results" BEDS=plain+1x11 MEASURING="--pace 4 --time 4" SETTLING_TIME=1 SORTING_WINDOW=6 plain+1x11-2
    bedgen -q --case ./plain-surface.ini --seed 2 | bedgen -q --onto - --count 1 --mixture 11:1 -o laid.h5
    same "$(bedcat --table grains laid.h5)" "$(bedcat --table grains work/plain+1x11-2/bed.h5)"
    [ "$(bedcat work/plain+1x11-2/run.h5 | value grains)" -eq 25 ]
    [ "$(cells stage <results/runs/plain+1x11-2.windows.tsv | xargs)" = "sorting measuring" ]
}
