#!/usr/bin/env bats
# The manual, the completion and the installation.
load helpers

TOOLS=(bedgen couette profile rheofit bedcat bedplot)

@test "options, --help and the man pages are in step" {
    for tool in "${TOOLS[@]}"; do
        diff <("$tool" --help | sed -n 's/^  \(-., \)\?--\([a-z-]*\).*/\2/p' | sort) \
            <({
                cat "$ROOT/man/$tool.1" "$ROOT/man/shearbed.7"
                [ "$tool" != bedgen ] || sed -n '/^.Ss Physics/,/^.S[hs] [^P]/p' "$ROOT/man/couette.1"
                [[ $tool != bedgen && $tool != rheofit ]] || cat "$ROOT/man/shearbed-tables.5"
            } | grep '^\.It Fl ' | grep -o ' -[a-z][a-z-]*' | cut -c 3- | sort)
        "$tool" --version | grep -E "^$tool \(shearbed\) [0-9]"
    done
}

@test "the examples in the man pages run" {
    for page in "${TOOLS[@]/%/.1}" shearbed-tables.5; do
        sed -n '/^.Sh EXAMPLES/,/^.Sh /{/^\.Bd/,/^\.Ed/{/^\./!p}}' "$ROOT/man/$page" | sed 's/\\e/\\/g; s/\\(aq/'\''/g' >example
        [ -s example ]
        ASAN_OPTIONS=detect_leaks=0 bash -e -o pipefail example
    done
}

@test "every shipped case is understood" {
    echo "5 5 5 10" | placed_bed --lx 30 --ly 30 -o bed.h5
    for case in demo oscillating-lid mono-deep-night {mono,poly-10,poly-50,poly-100}{,-desk,-night}; do
        couette -q bed.h5 --case "$case" --dry-run >plan
        [ "$(value shields <plan) $(value reynolds <plan) $(value density_ratio <plan)" = "0.5 0.76 1.5" ]
    done
    for case in channel:0.25 open-channel:0.4 waves:0.4 aussillous-a10:0.35; do
        near "$(couette -q bed.h5 --case "${case%:*}" --dry-run | value shields)" "${case#*:}" 0.005
    done
}

@test "completion offers options, choices and cases" {
    offers() {
        # shellcheck disable=SC2016 # for the inner shell
        bash -c 'source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _shearbed; echo "${COMPREPLY[*]}"' \
            "$ROOT/share/completion.bash" "$@"
    }
    [ "$(offers couette --sam)" = --sample-every ]
    [ "$(offers couette --precision '')" = "single double" ]
    [ "$(offers bedgen --case mo | xargs -n 1 | sort | xargs)" = "mono mono-deep-night mono-desk mono-night" ]
}

@test "installed from the tarball, with the source removed, the pipeline runs" {
    [ -z "${SHEARBED_SANITIZED:-}" ] || skip "it builds without the sanitizer"
    unset MAKEFLAGS MAKELEVEL
    make -s -C "$ROOT" BUILD="$PWD/dist" dist
    tar -xf dist/shearbed-*.tar.gz
    make -s -j 2 -C shearbed-*/ BUILD=build CFLAGS=-O0 DESTDIR="$PWD/stage dir" PREFIX=/opt/sb install >/dev/null
    cp -r "stage dir/opt/sb" moved
    make -s -C shearbed-*/ DESTDIR="$PWD/stage dir" PREFIX=/opt/sb uninstall
    [ -z "$(find "stage dir" -type f)" ]
    rm -r shearbed-*/
    PATH=$PWD/moved/bin:$PATH
    bedgen -q --case demo --lx 28 --ly 28 --count 12 --collision-time 80 | couette -q --steps 10 --sample-every 5 |
        profile | rheofit -o - | bedplot --figure mu | grep Boyer
    [ -f moved/share/man/man1/couette.1 ]

    # The examples that the manual cites are there, and the campaign needs nothing beside its folder.
    grep -ohE 'examples/[a-z./]*[a-z]' moved/share/man/*/* | (cd moved/share/shearbed && xargs ls -d)
    [ -x moved/share/shearbed/examples/submit ]
    cp -r moved/share/shearbed/examples/campaign .
    make -s -C campaign SIZE=night results/scatter.table.tsv
    cmp {"$ROOT/examples/",}campaign/results/scatter.table.tsv
}

@test "every column of runs and profiles is in bedcat's help" {
    small_bed | couette -q --steps 4 --sample-every 2 -o run.h5
    profile -q run.h5 -o profiles.h5 2>/dev/null
    bedcat --help >help
    for table in fluid samples; do bedcat --table $table run.h5 | sed -n 1p | cut -f 3-; done >names
    for table in profile time sizes; do bedcat --table $table profiles.h5 | sed -n 1p; done >>names
    while read -r name; do
        grep -Eq "^  ([a-z_]+ ){0,2}$name " help
    done < <(xargs -n 1 <names)
}

@test "the check of the layers refuses an include from above or beside" {
    cp -r "$ROOT/lib" "$ROOT/man" .
    "$ROOT/tests/layers" .
    echo '#include "grains/dem.h"' >>lib/fluid/fluid.c
    echo '#include "store/file.h"' >>lib/analysis/reduce.c
    run -1 "$ROOT/tests/layers" .
    [[ $output == *"analysis may not include from store"*"fluid may not include from grains"* ]]
}

@test "the check of the layers refuses a circle inside a folder" {
    cp -r "$ROOT/lib" "$ROOT/man" .
    echo '#include "base/memory_limit.h"' >>lib/base/memory.c
    run -1 "$ROOT/tests/layers" .
    [[ $output == *loop*lib/base/memory_limit* ]]
}

@test "the figures declare every array with its size, as gnuplot 5.2 demands" {
    grep -hE '(^|[ ;{])array ' "$ROOT"/share/gnuplot/*.gp >declared
    [ -s declared ]
    run -1 grep -vE 'array [a-zA-Z_]+\[[0-9]+\]' declared
}
