#!/usr/bin/env bats
# The C tests in unit/.
load helpers

@test "contacts, lubrication and neighbours match exact answers" { "$BUILD/unit/grains"; }
@test "the fluid matches exact solutions" { "$BUILD/unit/flow"; }
@test "narrow gaps that blow up under the paper's rule are stable" { "$BUILD/unit/gaps"; }
@test "planes, series and sizes match exact answers" { "$BUILD/unit/analysis"; }
@test "fits recover known laws, and their intervals cover" { "$BUILD/unit/rheology"; }
@test "numbers, tables, options and cases read back" { "$BUILD/unit/text"; }
@test "files read back, and a run is valid after every write" { "$BUILD/unit/store"; }
@test "the parsers survive what the fuzzer found" { "$BUILD/unit/fuzzed" "$ROOT"/tests/fuzz/inputs/*; }
@test "creep is measured from displacements, and vibration is none" { "$BUILD/unit/creep"; }
@test "pooled intervals cover, and curves collapse only if they are one" { "$BUILD/unit/pool"; }
@test "any name is one inert cell of a table" { "$BUILD/unit/print"; }
@test "a flow towards -x is the mirror image of one towards +x" { "$BUILD/unit/mirror"; }
@test "tangential springs swing and turn, and films let a pair turn as a whole" { "$BUILD/unit/pair_laws"; }
@test "a moving surface frees cells and takes forces as the flow around it demands" { "$BUILD/unit/moving_surface"; }
@test "links that follow any changes of the cells are those that the cells call for" { "$BUILD/unit/links"; }
@test "fits and pools have the textbook's errors" { "$BUILD/unit/standard_errors"; }
@test "an experiment's walls, drive and groups do what its data say" { "$BUILD/unit/experiment"; }
@test "a rheometer's errors cover, and each fault of a cell is found" { "$BUILD/unit/point"; }
@test "steady means a small drift, and runs that stop themselves have errors that cover" { "$BUILD/unit/stopping"; }

@test "no C test is left out" {
    local source
    for source in "$ROOT"/tests/unit/*.c; do
        grep "\$BUILD/unit/$(basename "$source" .c)\"" "$ROOT"/tests/*.bats
    done
}
