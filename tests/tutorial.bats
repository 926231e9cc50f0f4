#!/usr/bin/env bats
# The tutorial, as a newcomer would type it.
load helpers

@test "the tutorial's commands run, and print what it explains" {
    [ -z "${SHEARBED_SANITIZED:-}" ] || skip "its runs take too long under the sanitizer"
    awk '/^\.Bd/ { first = 1; next } /^\.Ed/ { typed = 0 } first { typed = /^\$ /; first = 0 }
         typed { sub(/^\$ /, ""); print }' "$ROOT/man/shearbed-tutorial.7" >commands
    [ "$(grep -c couette commands)" -eq 6 ]
    # Only make test-long gives the runs their full length. A --time of their own still wins.
    is_long || sed -i '1i couette() { command couette --time 30 "$@"; }' commands
    bash -e -o pipefail commands >output 2>&1
    for line in 'The intervals are those of this one packing' 'd10 = 0.8358, d50 = 1.225' 'by number is 1.035 mm' \
        'Errors are from the scatter between 3 packings' 'flux = prefactor (shields - threshold)^exponent'; do
        grep -qF "$line" "$ROOT/man/shearbed-tutorial.7"
        grep -qF "$line" output
    done
    near "$(value shields <output)" "0.06 * 0.45 / 0.004 / (1440 * 9.81 * 1.035e-3)" 0.001
    head -n 1 flume.tsv | grep -F 'u[m.s-1]'
}
