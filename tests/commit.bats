#!/usr/bin/env bats
# The commit that built the tools.
load helpers

@test "the commit is that of git or of the tarball, and says if the sources have changed" {
    unset MAKEFLAGS MAKELEVEL
    built() {
        make -s -C "$1" BUILD=build CFLAGS=-O0 build/obj/lib/base/{version,scales}.o >made
        strings "$1/build/obj/lib/base/version.o" | grep -E '^(unknown|[0-9a-f]{12}(-modified)?)$'
    }
    commit() {
        git -C source add -A
        git -C source -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false commit -qm test
        hash=$(git -C source rev-parse --short=12 HEAD)
    }
    command -v git >/dev/null || skip "git is not installed"
    mkdir -p source/{tests,examples,man}
    cp -r "$ROOT"/{Makefile,README.md,.ci,.clang-format,.clang-tidy,cmd,lib,share} source
    cp "$ROOT/tests/checks.mk" source/tests
    echo /build/ >source/.gitignore
    same "$(built source)" unknown
    git init -q source && commit
    same "$(built source)" "$hash"
    same "$(xargs <made)" 'CC lib/base/version.c'
    built source && [ ! -s made ]
    echo >>source/share/laws/boyer.ini
    same "$(built source)" "$hash-modified"
    commit
    make -s -C source BUILD=build dist
    tar -xf source/build/shearbed-*.tar.gz -C source/build
    same "$(built source/build/shearbed-*/)" "$hash"
    echo >>"$(echo source/build/shearbed-*/)lib/grains/laws.h"
    same "$(built source/build/shearbed-*/)" "$hash-modified"
}

@test "every file records the commit that --version shows, and a run that of a later build too" {
    commit=$(bedgen --version | sed -n 's/.*, commit //p')
    small_bed -o bed.h5
    couette -q bed.h5 --steps 10 --sample-every 5 --fields-every 10 -o run.h5
    profile -q run.h5 -o profiles.h5 2>/dev/null
    rheofit -q --predict --phi-m 0.65 -o fit.h5 >/dev/null
    for file in *.h5*; do
        h5dump -a /shearbed_commit "$file" | grep -F "\"$commit\""
    done
    same "$(bedcat --columns commit ./*.h5* "$ROOT/tests/format-4/run.h5" | uniq | xargs)" "commit $commit unknown"
    couette -q bed.h5 --steps 15 --sample-every 5 -o run.h5
    run -1 grep '#' <(bedcat --format history run.h5)
    cp "$ROOT/tests/format-4/run.h5" old.h5
    cp "$ROOT/tests/format-4/checkpoint.h5" old.h5.checkpoint
    for steps in 50 60; do couette -q old.h5.checkpoint --steps $steps -o old.h5 2>/dev/null; done
    same "$(bedcat --format history old.h5 | tail -n 3 | cut -d ' ' -f 1-7 | grep -v ^couette)" \
        "# resumed by $(bedgen --version | sed 's/.*(shearbed)/shearbed/')"
}
