#!/usr/bin/env bats
# Users' files give the right values, or a message that names the cause. Those in inputs/ are made up.
load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$ROOT"/tests/inputs/* .
}

# quantiles FILE [OPTION...]: d10, d50 and d90 as the reader states them.
quantiles() {
    rheofit --predict --law boyer --sieve "$@" 2>&1 >/dev/null | tee said |
        sed -n 's/.*d10 = \(.*\), d50 = \(.*\), d90 = \(.*\) mm/\1 \2 \3/p'
}

# 10, 70 and 20 % on sieves of 0.25, 0.5 and 1 mm: d50 is 0.5 mm times 2^(4/7), and d90 is sqrt(2) mm.
is_sand() {
    local table=$1
    shift
    printf '%b' "$table" >sand
    [ "$(quantiles sand "$@")" = "0.5 0.743 1.414" ] && return
    cat sand said >&2
    return 1
}

is_sand_without_warning() {
    is_sand "$@" && ! grep 'warning: sand' said
}

# stops STATUS PATTERN COMMAND...: like refuses, but notes and warnings may come first.
stops() {
    run "-$1" "${@:3}"
    [[ ${lines[-1]} =~ $2 ]] || ! echo "$output" >&2
}

places() {
    bedgen -q --no-settle --from "$@" | bedcat --table grains | awk 'NR > 1 { printf "%g %g %g %g;", $3, $4, $5, $6 }'
}

@test "any separator, ordinary heading and unit gives the values that were written" { "$BUILD/unit/readers"; }

@test "sieve curves give the close packing that was worked out for them" {
    local file phi_m
    while read -r file phi_m; do
        rheofit --predict --law boyer --sieve "$file" 2>said >/dev/null
        near "$(sed -n "s/.*Farr's formula gives phi_m = //p" said)" "$phi_m" 1e-4
    done <<'END'
sieve-tabs-swapped.tsv 0.6733
sieve-tabs-refused.tsv 0.6733
sieve-tabs-and-blanks.txt 0.6733
sieve-hash-rows.csv 0.7193
sieve-phi.csv 0.6745
sieve-grams-cumulative.csv 0.6735
sieve-last-edge.txt 0.6735
sieve-thousands.csv 0.6735
sieve-sample-per-row.tsv 0.6934
END
}

@test "a sieve curve may be kept in any of the field's ways" {
    is_sand_without_warning 'Sieve size Mass retained\n2 mm 0\n1 mm 20\n500 um 70\n250 um 10\n'
    is_sand_without_warning 'Sieve No.,Retained (g)\n#10,0\n#18,20\n#35,70\n#60,10\nPan,0\nTotal,100\n'
    is_sand_without_warning 'Sieve\tPercent Passing\nNo. 10\t100\nNo. 18\t80\nNo. 35\t10\nNo. 60\t0\n'
    is_sand_without_warning 'Size (mm),Cumulative retained (g)\n2,0\n1,16\n0.5,72\nTotal,80\n'
    is_sand_without_warning 'Mesh,Weight\n10,0\n18,20\n35,70\n60,10\n'
    is_sand_without_warning 'Size (phi)\tCumulative %\n-1\t0\n0\t20\n1\t90\n2\t100\n'
    is_sand_without_warning 'Size (mm),Cumulative mass passing (g)\n2,50\n1,40\n0.5,5\n0.25,0\n'
    is_sand_without_warning 'Class (um);Volume (%)\n<250;0\n250-500;10\n500-1000;70\n1000-2000;20\n>2000;0\n'
    is_sand_without_warning 'Size (mm),Retained (g)\n>2,0\n1,20\n0.5,70\n<0.5,10\n'
    is_sand_without_warning 'From (mm),To (mm),wt%\n0.25,0.5,10\n0.5,1,70\n1,2,20\n'
    is_sand_without_warning 'Upper size (mm),Volume (%)\n0.25,\n0.5,10\n1,70\n2,20\n'
    is_sand_without_warning 'Diameter (um),q3 (%),Q3 (%)\n250,0,0\n500,10,10\n1000,70,80\n2000,20,100\n'
    is_sand_without_warning 'Size,Retained\nmm,g\n2,0\n1,20\n0.5,70\n0.25,10\n,100\n'
    is_sand_without_warning '| Size (mm) | Mass (g) |\n|---|---|\n| 2 | 0 |\n| 1 | 20 |\n| 0.5 | 70 |\n| 0.25 | 10 |\n'
    is_sand_without_warning 'Dry mass,100,g\n\nSieve No,Opening (mm),Sieve + soil mass (g),Mass retained (g),% finer\n10,2,400,0,100\n18,1,400,20,80\n35,0.5,370,70,10\nPan,,300,10,0\n'
}

@test "a sample is chosen from rows, from columns and from a long table" {
    local layouts=('Site,2 mm,1 mm,0.5 mm,0.25 mm,D50\nA,0,1,1,8,0.3\nB,0,20,70,10,0.7\n'
        'Size (mm),A,B\n2,0,0\n1,1,20\n0.5,1,70\n0.25,8,10\n'
        'site,phi,wt\nA,-1,0\nA,0,1\nA,1,1\nA,2,8\nB,-1,0\nB,0,20\nB,1,70\nB,2,10\n')
    for layout in "${layouts[@]}"; do
        is_sand_without_warning "$layout" --sieve-sample B --sieve-values retained
        warns 'taking .*choose with --sieve-' rheofit --predict --law boyer --sieve sand --sieve-values retained
        stops 2 "has no (sample|column) 'C'" rheofit --predict --sieve sand --sieve-sample C
    done
}

@test "a guess about a sieve curve is a warning that names the option, and the option settles it" {
    local bare='2 0\n1 20\n0.5 70\n0.25 10\n' laser='Size (um),Vol %\n250,0\n500,10\n1000,70\n2000,20\n'
    is_sand "$bare"
    [ "$(grep 'warning: sand' said | grep -o -- '--sieve-[a-z]*' | xargs)" = "--sieve-sizes --sieve-unit --sieve-values" ]
    is_sand_without_warning "$bare" --sieve-sizes 1 --sieve-unit mm --sieve-values retained
    is_sand_without_warning "$laser" --sieve-edge upper
    warns 'fine end.*--sieve-edge' rheofit --predict --law boyer --sieve sand
    is_sand_without_warning 'Sieve,Weight\n10,0\n18,20\n35,70\n60,10\n' --sieve-unit astm
    refuses 1 'ASTM sieve numbers: give --sieve-unit' rheofit --predict --sieve sand
    is_sand_without_warning 'Size (um);Mass (g)\n2.000;0\n1.000;20\n500;70\n250;10\n' --decimal-mark comma
    stops 1 'out of order.*--decimal-mark' rheofit --predict --sieve sand
    is_sand_without_warning 'Size (thou),Mass\n2,0\n1,20\n0.5,70\n0.25,10\n' --sieve-unit mm
    refuses 1 "'thou'.*--sieve-unit" rheofit --predict --sieve sand
}

@test "a sieve curve is checked for sense, and no row of it is left out in silence" {
    is_sand 'Size (mm),Mass\n2,0\n#1.4,3\n1,20\n0.5,70\n0.25,10\nD50,0.7\nTotal,103\n'
    grep -q 'warning: sand: line 3 is left out: a row behind a comment sign' said
    grep -q 'warning: sand: line 7 is left out' said
    grep -q 'warning: .*add up to 100, but line 8 gives a total of 103' said
    is_sand 'Size (mm),Mass\n2,0\n0.5,70\n1,20\n0.25,10\n'
    grep -q 'warning: sand: line 4: .*out of order' said
    printf 'Size (mm),%% retained\n2,0\n1,20\n0.5,90\n0.25,100\n' >misnamed
    refuses 1 'looks like a cumulative curve' rheofit --predict --sieve misnamed
    printf 'Size (mm),Area (%%)\n2,0\n1,20\n0.5,70\n0.25,10\n' >areas
    warns 'leaves in doubt; --sieve-by' rheofit --predict --law boyer --sieve areas
    printf 'Size (mm),Mass\n,0\n1,20\n0.5,70\n0.25,10\n' >gap
    refuses 1 "line 2: '' is not a size" rheofit --predict --sieve gap
    printf 'Size (mm),Mass\n2000,0\n1000,20\n500,70\n250,10\n' >boulders
    warns 'median of 743 mm' rheofit --predict --law boyer --sieve boulders
}

@test "shares by number, and the middles of classes, give their sizes" {
    bedgen -q --scale 15 --lx 6d --ly 6d --count 60 --sieve sieve-by-number.csv -o bed.h5 2>/dev/null
    # A class that is even in ln d has the mean (b - a)/ln(b/a).
    near "$(bedcat bed.h5 | value d_mean)" "$(awk -F , 'NR > 2 { s += $2 * (b - $1) / log(b / $1); n += $2 } { b = $1 } END { print 15 * s / n }' sieve-by-number.csv)" 0.02
    is_sand 'Midpoint (phi),Weight (g)\n-0.5,20\n0.5,70\n1.5,10\n'
}

@test "the columns of a packing are named, or their guess is a warning" {
    local box=(--lx 40 --ly 40) three='10 10 5 10;30 10 5 10;20 30 5 10;'
    [ "$(places packing-unknown-header.csv "${box[@]}" 2>&1)" = "$three" ]
    refuses 1 "no column x.*'p_x'.*--columns" bedgen --from packing-velocity-fourth.txt -o bed.h5
    [ "$(places packing-velocity-fourth.txt --columns x=p_x,y=p_y,z=3 "${box[@]}" 2>&1)" = "$three" ]
    printf 'a,b,c,e,f\n1,10,10,5,10\n' >unknown
    refuses 1 'no known name.*--columns' bedgen --from unknown -o bed.h5
    printf 'x (mm),y (mm),z (mm),d (px)\n10,10,5,10\n' >pixels
    refuses 1 "'px', which cannot be converted" bedgen --from pixels -o bed.h5
    warns 'no header.*--columns' bedgen --no-settle --from packing-radii-no-box.txt -o bed.h5
    grep -q 'warning: .*would just touch if they were radii' warned.err
    grep -q "18 grains of mean diameter 5, in an extent of 25 x 25 and a height of 15 .*fraction $(calc 'int(1000 * 18 * pi / 6 * 125 / 9375 + 0.5) / 1000')" warned.err
}

@test "lines of a box and periodic images are no grains" {
    warns 'line 1 and 2 more are left out' bedgen --from packing-box-lines-and-images.txt \
        --size-column radius --lx 40 --ly 40 --no-settle -o bed.h5
    grep -q 'warning: .*left out 3 of its grains as copies or periodic images' warned.err
    [ "$(bedcat --table grains bed.h5 | column x | xargs)" = "2 2 2 20 20 20" ]
}

@test "a dump stands up as its walls say" {
    warns 'walls in y and not in z.*--vertical' bedgen --no-settle --from packing-y-up.dump -o bed.h5
    [ "$(places packing-y-up.dump --vertical y 2>&1)" = '20 35 5 8;30 5 5 10;10 15 5 10;' ]
    [ "$(places packing-y-up.dump --vertical z 2>&1)" = '20 5 35 8;30 5 5 10;10 5 15 10;' ]
    warns 'periodic in z' bedgen --no-settle --from lammps-general-box.dump -o bed.h5
    sed 's/ pp ff pp//' packing-y-up.dump >unsaid
    warns 'does not say where its walls are' bedgen --no-settle --from unsaid -o bed.h5
    sed 's/pp ff pp/pp pp ss/; 8s/.*/5 35/' packing-y-up.dump >wrapped
    [ "$(places wrapped 2>&1)" = '20 5 35 8;30 5 5 10;10 5 15 10;' ]
}

@test "a LAMMPS file may have any title, remark and upright box" {
    local three='10 10 5 10;30 10 5 8;20 30 5 10;' edit
    for edit in '' '1s/.*/Atoms of run 2/' '1s/.*/ITEM: 7 atoms/' '1s/.*/1 2 xlo xhi/' '1s/.*//' 's/^Atoms.*/Atoms/' \
        's|^Atoms.*|Atoms # sphere/kk|' 's/^0 60 zlo zhi/&\n0 0 0 xy xz yz/' \
        's/.*xlo.*/40 0 0 avec/; s/.*ylo.*/0 40 0 bvec/; s/.*zlo.*/0 0 60 cvec\n0 0 0 abc origin/' \
        's|^Atoms.*|Atoms # bpm/sphere|; s/^\([123]\) 1 /\1 7 1 /'; do
        sed "$edit" lammps-remark.data >edited
        [ "$(places edited 2>&1)" = "$three" ]
    done
    sed 's/^Atoms.*/Atoms # full/' lammps-remark.data >full
    refuses 1 'style is full.*--columns' bedgen --from full -o bed.h5
    [ "$(places full --columns x=5,y=6,z=7,d=3 2>&1)" = "$three" ]
    [ "$(places lammps-general-box.dump --vertical z 2>&1)" = '20 30 35 8;30 10 5 10;10 20 15 10;' ]
    sed '7s/^0/3/' lammps-general-box.dump >tilted
    refuses 1 'line 7: the box is tilted' bedgen --from tilted -o bed.h5
}

# All these tables are Boyer's law, whose mu_1 is 0.32, to five digits.
has_mu_1() {
    near "$(rheofit -q --format json "$@" 2>said | jq .mu_1)" 0.32 1e-4
}

@test "a column of measurements that is not understood is named, with the option that settles it" {
    warns "no column mu.*'mu_eff'.*--columns" rheofit mu-eff.csv
    has_mu_1 mu-eff.csv --columns mu=mu_eff
    has_mu_1 mu-is-viscosity.csv --phi-m 0.585
    grep -q "warning: .*'mu (Pa s)' is taken as a viscosity" said
    has_mu_1 third-column-is-error.txt --phi-m 0.585
    grep -q 'warning: .*no header.*column 3 is left out' said
    awk -F , 'NR == 1 { print "J,friction (deg),phi" } NR > 1 { printf "%s,%.8g,%s\n", $1, 45 * atan2($2, 1) / atan2(1, 1), $3 }' mu-eff.csv >angles
    has_mu_1 angles
    sed '1s/mu_eff/mu (kPa)/' mu-eff.csv >stress
    refuses 1 "in 'kPa', but mu is a pure number.*--columns" rheofit stress
    sed '1s/mu_eff/mu/' mu-eff.csv | awk -v OFS=, '{ print NR == 1 ? "run" : "a", $0 } END { print "Mean,0.02,0.6,0.5" }' >summed
    has_mu_1 summed
    grep -q 'warning: summed: line 12 is left out' said
    awk -F , 'NR == 1 { print "Viscous number J;Friction coefficient, mu" } NR > 1 { print $1 ";" $2; a += $1; b += $2 } END { print a ";" b }' mu-eff.csv >sums
    has_mu_1 sums --phi-m 0.585
    grep -q 'warning: sums: line 12 .*sum of the rows' said
    rheofit summed 2>&1 | grep -q '10 points, with J from 0.0001 to 0.1, mu from 0.342 to 1.24'
}

@test "measurements are checked for sense" {
    refuses 1 "J equals mu in every row.*'Viscosity \[Pa.s\]'.*--viscosity" rheofit rheometer-viscosity.csv
    has_mu_1 rheometer-viscosity.csv --viscosity 3.1
    warns 'mu is below J' rheofit mu-eff.csv --columns J=2,mu=1
    sed '1s/.*/J,mu,phi/' mu-eff.csv >clean
    run -0 rheofit -q clean
    [[ $output != *"warning: clean: "*--columns* ]]
    awk -F , -v OFS=, 'NR > 1 { $3 /= 100 } 1' clean >dilute
    warns 'phi in column 3.* is at most 0.00579' rheofit dilute
    awk -F , -v OFS=, 'NR > 1 { $3 = 1 - $3 } 1' clean >porosity
    warns 'as a porosity would' rheofit porosity
    awk -F , -v OFS=, 'NR > 1 { $2 /= $1 } 1' clean >viscosity
    warns 'no friction coefficient' rheofit viscosity
}
