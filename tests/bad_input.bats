#!/usr/bin/env bats
# Each mistake gets one clear line and status 1 or 2, and harms no file.
load helpers

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    couette -q bed.h5 --steps 100 --sample-every 10 --checkpoint checkpoint.h5 -o run.h5
    profile -q run.h5 -o profiles.h5 2>/dev/null
    boyer_table | rheofit -q -o fit.h5 >/dev/null 2>&1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/*.h5 .
    echo precious >out.txt
}

teardown() {
    [ "$(cat out.txt)" = precious ] && [ -z "$(find . -name '*.part')" ]
}

READERS=("couette --steps 1" profile rheofit bedcat bedplot)
NAN='\0\0\0\0\0\0\0370\0177'

# all_refuse PATTERN FILE
all_refuse() {
    local reader
    for reader in "${READERS[@]}"; do
        # shellcheck disable=SC2086 # a tool with its options
        refuses 1 "$1" $reader "$2" -o out.txt || return
    done
}

@test "missing, empty, truncated and foreign files" {
    all_refuse 'nothing.h5: No such file' nothing.h5
    touch empty
    all_refuse 'empty: is empty' empty
    all_refuse 'standard input: is empty' - </dev/null
    head -c 5000 run.h5 >cut.h5
    all_refuse 'cut.h5: is truncated' cut.h5
    head -c 3000 "$BUILD/bin/bedcat" >program
    all_refuse 'program: is not' program
    h5copy -i bed.h5 -o foreign.h5 -s /particles -d /particles
    all_refuse 'HDF5, but not a shearbed file' foreign.h5
    all_refuse 'directory' .
    for option in --from --sieve --case; do
        refuses 1 'No such file' bedgen $option ./nothing -o out.txt
        refuses 1 'is empty' bedgen $option ./empty -o out.txt
        refuses 1 'not text' bedgen $option ./program -o out.txt
    done
}

@test "a file of the wrong kind names the tool that reads it" {
    refuses 1 'is a run, which is read by profile' couette run.h5 -o out.txt
    refuses 1 'is a run, which is read by profile' rheofit run.h5
    refuses 1 'is a bed, which is read by couette' rheofit bed.h5
    refuses 1 'profiles, which is read by rheofit' profile profiles.h5 -o out.txt
    refuses 1 'is a fit, which is read by bedplot' profile fit.h5 -o out.txt
    refuses 1 'is a checkpoint, which is read by couette' profile checkpoint.h5 -o out.txt
    refuses 1 'not a checkpoint' couette -q bed.h5 --steps 0 --resume --checkpoint fit.h5 -o new.h5
    refuses 1 'will not replace' couette -q bed.h5 --steps 0 --checkpoint out.txt -o new.h5
    profile -q bed.h5 -o packing.h5
    refuses 1 'no depth with a positive J' rheofit packing.h5
}

# These two alter files of format 2, which have no checksums to notice it first.
@test "a newer format" {
    cat "$ROOT/tests/format-2/bed.h5" >bed.h5
    # The attribute's value follows its name, type and space, which take 40 bytes.
    offset=$(grep -abo shearbed_format bed.h5 | cut -d : -f 1)
    printf '\143' | dd of=bed.h5 bs=1 seek=$((offset + 40)) conv=notrunc status=none
    all_refuse 'has format 99.*newer version' bed.h5
}

@test "datasets of the wrong shape, or with NaN" {
    cat "$ROOT/tests/format-2/bed.h5" >bed.h5
    cat "$ROOT/tests/format-2/profiles.h5" >profiles.h5
    LC_ALL=C sed 's/diameter\x00/diametex\x00/g' bed.h5 >shape.h5
    refuses 1 "diameter' is missing" couette shape.h5 --steps 1 -o out.txt
    h5copy -i bed.h5 -o shape.h5 -s /particles/grains/box/edges -d /particles/grains/diameter
    refuses 1 "diameter' has the wrong shape" couette shape.h5 --steps 1 -o out.txt
    overwrite bed.h5 /particles/grains/diameter "$NAN" 16
    refuses 1 'grain 2 has a diameter of nan' couette bed.h5 --steps 1 -o out.txt
    overwrite profiles.h5 /phi "$NAN" 80
    refuses 1 'not finite' rheofit profiles.h5
    x=$(bedcat --table grains --step 50 run.h5 | column x | tail -1)
    offset=$(for skip in {0..7}; do od -A d -j "$skip" -t f8 -w8 run.h5; done |
        awk -v x="$x" '$2 ~ /^[0-9]/ && $2 + 0 == x + 0 && !found++ { print $1 + 0 }' | numbers)
    printf '%b' "$NAN" | dd of=run.h5 bs=1 seek="$offset" conv=notrunc status=none
    refuses 1 'not finite in sample' profile run.h5 -o out.txt
    refuses 1 'not finite in sample' bedcat --table grains run.h5 -o out.txt
}

@test "bedcat checks a checkpoint's sums" {
    bedcat checkpoint.h5 >/dev/null
    overwrite checkpoint.h5 /state/populations 'x' 1003
    refuses 1 "populations_checksum' does not match" bedcat checkpoint.h5 -o out.txt
    cat "$ROOT/tests/format-2/checkpoint.h5" >old.h5
    overwrite old.h5 /state/grains 'x' 103
    refuses 1 "state/checksum' does not match" bedcat old.h5 -o out.txt
}

@test "numbers that are negative, not finite, overflowing or followed by junk" {
    for bad in -1 nan inf 1e999 99999999999999999999 5x 0x10 '' ' 5' 1,5; do
        refuses 2 '--steps' couette bed.h5 --steps "$bad" -o out.txt
        refuses 2 '--lx' bedgen --case demo --lx "$bad" -o out.txt
        refuses 2 '--to' profile run.h5 --to "$bad" -o out.txt
        refuses 2 '--phi-m' rheofit profiles.h5 --phi-m "$bad"
        refuses 2 '--step' bedcat run.h5 --step "$bad"
        refuses 2 '--step' bedplot run.h5 --step "$bad"
    done
    refuses 2 'not a whole number' couette bed.h5 --steps 1.5 -o out.txt
    refuses 2 'not a whole number' couette bed.h5 --steps 1 --lz 50.5 -o out.txt
    refuses 2 'needs a value' couette bed.h5 --steps
}

@test "unknown options and keys suggest the nearest" {
    refuses 2 'did you mean --shields' couette --sheilds 1
    printf '[couette]\nsample-evry = 3\n' >typo.ini
    refuses 2 "typo.ini: line 2: .*did you mean 'sample-every'" bedgen --case typo.ini -o out.txt
    printf '[bedgen]\nsteps = 3\n' >typo.ini
    refuses 2 'belongs in \[couette\]' bedgen --case typo.ini -o out.txt
    printf '[phisics]\nlz = 3\n' >typo.ini
    refuses 2 'did you mean \[physics\]' bedgen --case typo.ini -o out.txt
    echo 'case = ./loop.ini' >loop.ini
    refuses 2 'circle' bedgen --case loop.ini -o out.txt
    refuses 2 "did you mean 'poly-10'" bedgen --case poly10 -o out.txt
}

@test "contradictory options" {
    refuses 2 contradict couette bed.h5 --steps 1 --time 1 -o out.txt
    refuses 2 contradict couette bed.h5 --viscosity 0.1 --reynolds 1 -o out.txt
    refuses 2 contradict couette bed.h5 --gravity 0 --shields 1 -o out.txt
    refuses 2 contradict bedgen --case demo --height 50 --count 5 -o out.txt
    refuses 2 contradict bedgen --from out.txt --sieve out.txt -o new.h5
    refuses 2 'is after' profile run.h5 --from 2 --to 1 -o out.txt
    refuses 1 'no sample lies' profile run.h5 --from 200 -o out.txt
    refuses 2 'not below' rheofit profiles.h5 --j-min 1 --j-max 0.1
    refuses 2 'give --viscosity' couette bed.h5 --wall-speed 0 --steps 1 -o out.txt
    refuses 2 'needs the run in a file' couette bed.h5 --steps 1 --resume
    refuses 1 'no sample of step 15' bedcat run.h5 --table grains --step 15
}

@test "an output that is the input, or cannot be written" {
    ln -s bed.h5 link.h5
    refuses 2 'also an input' couette bed.h5 --steps 1 -o link.h5
    refuses 2 'also an input' bedgen --from out.txt -o ./out.txt
    # shellcheck disable=SC2094 # that is the mistake
    refuses 2 'also an input' profile -o run.h5 <run.h5
    refuses 2 'would replace' couette bed.h5 --steps 1 --checkpoint bed.h5 -o new.h5
    refuses 2 'also an input' couette bed.h5 --steps 1 --checkpoint new.h5 -o new.h5
    cmp bed.h5 "$FIXTURES/bed.h5"
    refuses 1 'no/run.h5: cannot write' couette bed.h5 --steps 100000000 -o no/run.h5
    refuses 1 'no/ck.h5: cannot write' couette -q bed.h5 --steps 100000000 --checkpoint no/ck.h5 -o out.txt
    refuses 1 '/dev/full: cannot write' profile -q bed.h5 -o /dev/full
    run -1 bash -c 'bedcat --table grains run.h5 >/dev/full'
    [[ $output == *"standard output: cannot write"* ]]
}

@test "impossible beds and boxes" {
    refuses 2 'next to no grains' bedgen --case demo --min-diameter 50 -o out.txt
    refuses 2 'next to no grains' bedgen --case demo --min-diameter 11 --max-diameter 9 -o out.txt
    refuses 1 'too wide' bedgen --case demo --ly 20 -o out.txt
    refuses 1 'fit in memory' bedgen --case demo --lx 900000 --ly 900000 -o out.txt
    refuses 2 'at most 0.3' couette bed.h5 --wall-speed 0.31 --steps 1 -o out.txt
    refuses 1 'cuts grain' couette bed.h5 --lz 20 --bed-height 5 --steps 1 -o out.txt
    echo "5 5 30 10" | placed_bed --lx 7000 --ly 7000 -o vast.h5
    refuses 1 'needs .* TB of memory' couette vast.h5 --lz 30000 --steps 1 -o out.txt
    refuses 1 'limit is 32000' couette vast.h5 --lz 40000 --steps 1 -o out.txt
}

@test "doubtful physics gets one warning each" {
    local dry=(couette -q bed.h5 --dry-run)
    silent "${dry[@]}"
    warns 'Mach.*--wall-speed' "${dry[@]}" --wall-speed 0.2
    warns 'limit of stability' "${dry[@]}" --viscosity 0.001
    warns 'Stokes.*--reynolds' "${dry[@]}" --reynolds 3
    warns 'substeps are too few' "${dry[@]}" --substeps 2 --collision-time 5
    silent "${dry[@]}" --viscosity 0.154 --pace 8
    warns 'Mach.*lower --pace to 8' "${dry[@]}" --pace 9
    warns 'overlap.*--collision-time' "${dry[@]}" --collision-time 900
    printf '9 9 9 6\n9 9 13 6\n' | placed_bed --lx 20 --ly 20 -o fine.h5 2>/dev/null
    warns 'under 8 cells' couette fine.h5 --lz 40 --dry-run
    warns 'overlap by 33 %' couette fine.h5 --lz 40 --dry-run
}
