# shellcheck shell=bash
# What all Bats files share. Each test runs in its own empty folder.
bats_require_minimum_version 1.5.0
# So a pipe must be read to its end: grep without -q, and sed -n in place of head.
set -o pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=${SHEARBED_BUILD:-$ROOT/build}
# shellcheck source=tests/numbers.bash
source "$ROOT/tests/numbers.bash"
export ROOT BUILD PATH=$BUILD/bin:$PATH LC_ALL=C.UTF-8
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
export OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
export OMPI_MCA_odls_base_sigkill_timeout=0
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1

# For the tests' own files, which setup_file() makes.
export FIXTURES=$BATS_FILE_TMPDIR

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# make test-long repeats more.
is_long() {
    [ "${SHEARBED_LONG:-0}" != 0 ]
}

# MPI keeps memory to the end, which the sanitizer would call a leak.
on_ranks() {
    local ranks=$1
    shift
    ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 timeout 200 mpirun -n "$ranks" "$@"
}

# 30 grains that are quickly poured and sheared; couette inherits the case.
small_bed() {
    bedgen -q --mean 9 --variance 1 --min-diameter 8 --lx 27 --ly 25 --count 30 --lz 48 \
        --collision-time 20 "$@"
}

# 63 grains of 5 to 17 cells, whose lubrication is stiff. couette warns of the small ones.
wide_bed() {
    bedgen -q --mean 8.75 --variance 25 --min-diameter 5 --max-diameter 17 --lx 36 --ly 36 --count 63 \
        --lz 64 --collision-time 16 "$@"
}

# same TEXT TEXT: two commands that fail alike print nothing, which does not count.
same() {
    [[ -n $1 && $1 != null && $1 == "$2" ]] && return
    echo "these are empty, or differ:" >&2
    diff <(echo "$1") <(echo "$2") | sed 20q >&2
    return 1
}

# silent COMMAND...: it succeeds, and writes nothing to standard error.
silent() {
    "$@" >silent.out 2>silent.err && [ ! -s silent.err ] && return
    echo "$* gave: $(cat silent.err)" >&2
    return 1
}

# All numbers of a run, to the last bit.
fingerprint() {
    local table
    for table in grains fluid samples; do
        bedcat --table "$table" "$1" || lost "$1 has no table of $table"
    done | cksum
}

# refuses STATUS PATTERN COMMAND...: it fails with that status and one line that matches.
refuses() {
    local expected=$1 pattern=$2 code=0
    shift 2
    timeout 60 "$@" >refused.out 2>refused.err || code=$?
    [ "$code" -eq "$expected" ] && [ "$(wc -l <refused.err)" -eq 1 ] &&
        grep -Eq -- "$pattern" refused.err && return
    echo "$* gave status $code and: $(cat refused.err)" >&2
    return 1
}

# warns PATTERN COMMAND...: it succeeds with exactly one warning that matches.
warns() {
    local pattern=$1
    shift
    "$@" >warned.out 2>warned.err && [ "$(grep -Ec -- "warning: .*$pattern" warned.err)" -eq 1 ] && return
    echo "$* gave: $(cat warned.err)" >&2
    return 1
}

# wait_for COMMAND...: until it succeeds, for at most a minute.
wait_for() {
    local tries
    for ((tries = 0; tries < 1200; tries++)); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.05
    done
    return 1
}

# overwrite FILE DATASET BYTES [SKIP]: puts printf's BYTES into a contiguous dataset.
overwrite() {
    local offset
    offset=$(h5dump -p -H -d "$2" "$1" | value OFFSET)
    printf '%b' "$3" | dd of="$1" bs=1 seek=$((offset + ${4:-0})) conv=notrunc status=none
}

# boyer_table: mu(J) and phi(J) as Boyer et al. (2011) fitted them, without noise.
boyer_table() {
    awk 'BEGIN {
        print "J,mu,phi"
        for (e = -48; e <= 0; e += 2) {
            J = 10 ^ (e / 10)
            printf "%.9g,%.9g,%.9g\n", J, 0.32 + 0.38 / (1 + 0.005 / J) + 2.5 * 0.585 * sqrt(J) + J, 0.585 / (1 + sqrt(J))
        }
    }'
}

# flip_number FILE NUMBER: flips the lowest bit of each double in the file that equals the number.
flip_number() {
    local bytes offset offsets
    bytes=$(awk -v x="$2" 'BEGIN {
        sign = x < 0; x = sign ? -x : x + 0
        for (exponent = 1023; x >= 2; exponent++) x /= 2
        for (; x < 1 && exponent > 0; exponent--) x *= 2
        rest = (x - 1) * 2 ^ 52
        for (i = 0; i < 8; i++) {
            if (i == 6) rest += 16 * (exponent + 2048 * sign)
            printf " %02x", rest % 256; rest = int(rest / 256) } }')
    offsets=$(od -v -A n -t x1 "$1" | tr -d '\n' | LC_ALL=C grep -Fbo "$bytes" | awk -F : '{ print $1 / 3 }')
    [ -n "$offsets" ] || return
    for offset in $offsets; do
        printf '%b' "\\0$(printf %o $(($(od -A n -j "$offset" -N 1 -t u1 "$1") ^ 1)))" |
            dd of="$1" bs=1 seek="$offset" conv=notrunc status=none
    done
}

# HDF5 1.10 does not free a header whose checksum fails. Our own leaks still count.
allow_leaks_in_hdf5() {
    echo leak:libhdf5 >"$BATS_TEST_TMPDIR/leaks"
    export LSAN_OPTIONS=suppressions=$BATS_TEST_TMPDIR/leaks:print_suppressions=0
}
