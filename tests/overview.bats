#!/usr/bin/env bats
# Many files at a glance: bedcat's overview.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    small_bed --seed 7 -o bed.h5
    for friction in 0.1 0.4; do
        couette -q bed.h5 --friction $friction --steps 40 --sample-every 5 -o $friction.h5
        profile -q $friction.h5 -o $friction.profiles
        rheofit -q $friction.profiles -o $friction.fit >/dev/null
    done 2>/dev/null
}

@test "the overview has each file's physics and results, as its summary or its tables have them" {
    cp "$FIXTURES"/{bed.h5,0.?.{h5,profiles,fit}} .
    bedcat bed.h5 0.?.h5 0.?.profiles 0.?.fit >table
    same "$(cells kind state seed friction <table | xargs)" "bed finished 7 nan $(
        printf '%s finished 7 0.1 %s finished 7 0.4\n' run run profiles profiles fit fit | xargs)"
    for file in 0.4.h5 0.4.profiles; do
        bedcat $file | grep -Ev '^(command|tables) ' >summary
        mapfile -t names < <(cut -d ' ' -f 1 summary)
        same "$(sed -n "1p; /^$file/p" table | cells "${names[@]}" | xargs)" "$(cut -c 21- summary | xargs)"
    done
    same "$(bedcat 0.4.profiles --columns 'parameter_sh*,friction')" $'parameter_shields\tfriction\n0.5\t0.4'
    boyer_table | awk -F , -v OFS=, 'NR > 1 { $2 *= 1 + 0.01 * sin(NR) } 1' >boyer.csv
    rheofit -q boyer.csv 0.1.fit -o two.fit >/dev/null 2>&1
    bedcat --table overview two.fit >table
    same "$(cells friction <table | xargs)" 'nan 0.1'
    same "$(sed 2q table | cells mu_2 mu_2_error mu_2_low mu_2_high | xargs)" \
        "$(bedcat --table coefficients two.fit | sed -n '1p; /^boyer\tmu_2/p' | column value error low high | xargs printf '%.6g\n' | xargs)"
    bedcat --varying 0.?.h5 | sed -n 1p >names
    grep -w friction names
    run -1 grep -w restitution names
    same "$(bedcat --table profile --columns 'mu,z,J_e*' 0.4.profiles)" \
        "$(printf 'mu\tz\tJ_error\n' && bedcat --table profile 0.4.profiles | cells mu z J_error | tr ' ' '\t')"
    refuses 2 'did you mean phi' bedcat --table profile --columns z,pho 0.4.profiles
    refuses 2 'did you mean friction' bedcat 0.?.h5 --columns file,fricton
    refuses 2 'takes one file' bedcat 0.?.h5 --table grains
}

@test "the overview tells a run that runs from one that has stopped, and so does its checkpoint" {
    couette -q "$FIXTURES/bed.h5" --steps 1000000 --sample-every 5 -o run.h5 2>/dev/null &
    wait_for bedcat --step 5 run.h5
    bedcat --columns state run.h5 >while_running
    kill -TERM $!
    wait $! || [ $? -eq 75 ]
    same "$(xargs <while_running)" 'state running'
    couette -q "$FIXTURES/bed.h5" --steps 5 --sample-every 5 --fields-every 5 -o done.h5 2>/dev/null
    bedcat run.h5* done.h5 done.field-000000005.h5 >table
    same "$(cells kind state <table | xargs)" 'run stopped checkpoint stopped run finished field finished'
    near "$(sed 2q table | column progress)" "$(bedcat run.h5 | value step) / 1e6" 1e-9
}

@test "a damaged file does not hide the others, of any format, and names stay text" {
    allow_leaks_in_hdf5
    head -c 3000 "$FIXTURES/0.1.h5" >cut.h5
    cp "$FIXTURES/bed.h5" $'=a\tb.h5'
    run -1 bedcat cut.h5 "$ROOT"/tests/format-[1-4]/*.h5 absent.h5 $'=a\tb.h5' -o table
    [[ $output == *'cut.h5: is truncated'*'absent.h5: '*'2 of 27 files could not be read' ]]
    same "$(cells state <table | sort | uniq -c | xargs)" '17 finished 8 stopped 2 unreadable'
    same "$(tail -n 1 table | cut -f 1,2)" $'\'=a b.h5\tbed'
    [ "$(awk -F '\t' '{ print NF }' table | uniq | wc -l)" -eq 1 ]
}
