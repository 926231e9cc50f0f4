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
    local table=$1 found
    shift
    printf '%b' "$table" >sand
    found=$(quantiles sand "$@") && [ "$found" = "0.5 0.743 1.414" ] && return
    cat sand said >&2
    return 1
}

is_sand_without_warning() {
    is_sand "$@" && ! grep 'warning: sand' said
}

# stops STATUS PATTERN COMMAND...: like refuses, but notes and warnings may come first.
stops() {
    run "-$1" "${@:3}" || return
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
    rheofit summed 2>&1 | grep '10 points, with J from 0.0001 to 0.1, mu from 0.342 to 1.24'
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

@test "the options that a message advises give a sieve file its right value" {
    local file phi_m advice more
    while IFS='|' read -r file phi_m advice more; do
        [ -z "$advice" ] || stops 1 "$advice" rheofit --predict --sieve "$file"
        # shellcheck disable=SC2086 # several options
        rheofit --predict --law boyer --sieve "$file" $advice $more 2>said >/dev/null
        near "$(sed -n "s/.*Farr's formula gives phi_m = //p" said)" "$phi_m" 1e-4
    done <<'END'
sieve-tare-taken.csv|0.6629|--sieve-column 3 --sieve-tare 2
sieve-tare-refused.csv|0.6629|--sieve-column 3 --sieve-tare 2
sieve-gross-before-net.csv|0.6629
sieve-last-byte-zero.csv|0.6629
sieve-laser-two-headers.csv|0.6690
sieve-laser-triplets.csv|0.6690|--table-repeat 2|--sieve-sample run1
sieve-one-grain-a-row.csv|0.6550|--sieve-values grains
sieve-percentiles-a-row.csv|0.6587|--sieve-values percentiles|--sieve-sample S1
sieve-passing-beyond-100.csv|0.6702|--sieve-total 100
sieve-density.csv|0.6702|--sieve-values density
sieve-limits-first.csv|0.6702
sieve-ags4.ags|0.6702
END
    # The laser states its own median, 400 um.
    near "$(quantiles sieve-laser-two-headers.csv | cut -d ' ' -f 2)" 0.4 5e-4
    sed '2s/,302,/,lost,/' sieve-laser-two-headers.csv >spoilt
    stops 1 "'lost' is not a size" rheofit --predict --sieve spoilt
}

# becomes_sand TABLE OPTIONS [OPTION...]: it is refused with this advice, and then read right.
becomes_sand() {
    printf '%b' "$1" >sand
    # shellcheck disable=SC2086 # several options
    stops 1 "$2" rheofit --predict --sieve sand "${@:3}" && is_sand "$1" $2 "${@:3}"
}

@test "a tare is seen in any language and order, and is never taken for sand" {
    local rows='2,400,400\n1,380,400\n0.5,350,420\n0.25,330,340\n' header
    for header in 'Maschenweite (mm),Sieb leer (g),Sieb voll (g)\n' 'Size (mm),Before,After\n' 'd_mm,W1 [g],W2 [g]\n' ''; do
        becomes_sand "$header$rows" '--sieve-column 3 --sieve-tare 2'
    done
    becomes_sand 'Tamis (mm);Masse totale;Masse tamis\n2;400,5;400,5\n1;400;380\n0,5;420;350\n0,25;340;330\n' '--sieve-column 2 --sieve-tare 3'
    becomes_sand 'Size (mm),Boat (g),Weight (g)\n2,2.1,2.1\n1,2.2,22.2\n0.5,2,72\n0.25,2.1,12.1\n' '--sieve-column 3 --sieve-tare 2'
    becomes_sand 'Size (mm),Pan (g),Cumulative mass + pan (g)\n2,50,50\n1,50,70\n0.5,50,140\n0.25,50,150\n' '--sieve-column 3 --sieve-tare 2'
    is_sand_without_warning 'Weite (mm);Brutto (g);Leer (g);Sand (g)\n2;400;400;0\n1;400;380;20\n0,5;420;350;70\n0,25;340;330;10\n'
    is_sand_without_warning 'Size (mm),Mass incl. dish (g)\n2,5\n1,25\n0.5,75\n0.25,15\n' --sieve-tare 5g
    stops 1 'line 2: 5 is less than its tare' rheofit --predict --sieve sand --sieve-tare 6g
    stops 1 'the tare is in kg' rheofit --predict --sieve sand --sieve-tare 0.005kg
    is_sand 'what,2 mm,1 mm,0.5 mm,0.25 mm\nempty,400,380,350,330\nfull,400,400,420,340\n' --sieve-tare empty --sieve-sample full
    is_sand_without_warning 'Size (mm),Sieve (g),Retained (g)\n2,400,\n1,380,1000\n0.5,350,3500\n0.25,330,500\n' --sieve-tare none
    stops 1 'seems to include the tare' rheofit --predict --sieve sieve-tare-refused.csv --sieve-column 3
    printf '%b' "Size (mm),W1 (g),W2 (g)\n$rows" >unnamed
    warns 'seems to include the tare' rheofit --predict --law boyer --sieve unnamed --sieve-column 3
    for header in 'Full (g)' 'Sieve + sand (g)' 'Gross (g)'; do
        is_sand "Size (mm),$header\n2,400\n1,420\n0.5,470\n0.25,410\n" --sieve-tare 400g
        stops 1 'is under 400.*--sieve-tare' rheofit --predict --sieve sand --sieve-column 2
    done
    is_sand 'Size (mm),Cumulative mass + pan (g)\n2,200\n1,220\n0.5,290\n0.25,300\n' --sieve-tare 200g
    stops 1 'is under 200.*--sieve-tare' rheofit --predict --sieve sand --sieve-column 2
    cut -d , -f 1,3 sieve-tare-taken.csv | sed '1s/Full //' >gross
    warns 'is under 338.2.*--sieve-tare' rheofit --predict --law boyer --sieve gross
}

@test "a sieve curve with two meanings is not read in silence" {
    printf 'Size (mm),Retained (%%)\n2,0\n1,2%%\n0.5,88\n0.25,10\n' >odd
    stops 1 "line 4: '88' has no per cent sign" rheofit --predict --sieve odd
    is_sand_without_warning 'Size (mm),Retained\n2,0\n1,20%\n0.5,70%\n0.25,10%\n'
    is_sand_without_warning 'Size (10^-3 mm),Retained (g)\n2000,0\n1000,20\n500,70\n250,10\n' --sieve-unit um
    stops 1 'not a known length' rheofit --predict --sieve sand
    is_sand_without_warning 'Size A (mm),A (g),Size B (mm),B (g)\n4,0,2,0\n2,5,1,20\n1,9,0.5,70\n0.5,1,0.25,10\n' --sieve-sizes 3 --sieve-column 4
    warns "not those in column 3 'Size B" rheofit --predict --law boyer --sieve sand --sieve-column 4
    warns 'sieve-sample has no effect' rheofit --predict --law boyer --sieve sand --sieve-column 2 --sieve-sample B
    warns 'sieve-column has no effect' rheofit --predict --law boyer --sieve sieve-sample-per-row.tsv --sieve-column 1 --sieve-sample 1
}

@test "a packing is not turned in its box, nor joined with its next snapshot, in silence" {
    local ending
    for ending in '' u s su; do
        printf '%s\n' 'ITEM: NUMBER OF ATOMS' 1 'ITEM: BOX BOUNDS pp pp ff' '0 40' '0 50' '0 60' \
            "ITEM: ATOMS id x$ending y$ending z$ending radius" '1 0.2 0.4 0.6 5' >dump
        stops 2 'give --vertical' bedgen --from dump --no-settle --columns "y=z$ending,z=y$ending" -o no.h5
    done
    printf '%s\n' id,x,y,z,d 1,10,10,5,9 2,25,10,5,9 1,10,20,5,9 2,25,20,5,9 >twice
    warns 'line 4: the first id recurs' bedgen --from twice --no-settle --lx 40 --ly 40 -o twice.h5
}

@test "densities, percentiles and curves beyond 100 % are read only on request" {
    local unit
    for unit in '(1/mm)' '[%/mm]' '(mm^-1)' 'per mm' '(g/mm)'; do
        becomes_sand "Size (mm),q3 $unit\n0.25,0.4\n0.5,1.4\n1,0.2\n2,0\n" '--sieve-values density'
    done
    is_sand 'Size (mm),dV/dlogD\n0.25,10\n0.5,70\n0.6,70\n1,20\n2,0\n' --sieve-values log-density
    stops 1 'log-density' rheofit --predict --sieve sand
    becomes_sand 'Percentile,Size (mm)\nD10,0.5\nD50,0.743\nD90,1.414\n' '--sieve-values percentiles'
    becomes_sand 'Name\td (0.9)\td (0.5)\td (0.1)\tD [4, 3]\nA\t1414\t743\t500\t800\n' '--sieve-values percentiles' --sieve-unit um
    becomes_sand 'Site,phi10,phi50,phi90\nA,1,2,3\nB,-0.5,0.4286,1\n' '--sieve-values percentiles' --sieve-sample B
    becomes_sand 'Size (mm),Passing\n0.25,0%\n0.5,10%\n1,80%\n2,1000%\n' '--sieve-total 100'
    becomes_sand 'Size (mm),Cum. retained (%)\n0.25,110\n0.5,90\n1,20\n2,0\n' '--sieve-total 100'
    is_sand_without_warning 'Size (mm),Passing\n0.25,0\n0.5,5\n1,40\n2,50\n' --sieve-total 50
}

@test "a list of grains is weighed by the cubes of their sizes, or as a pebble count" {
    # 64 grains of 1 mm weigh as much as 8 of 2 mm, or one of 4 mm.
    { echo 'site,d (mm)' && printf 'A,1\n%.0s' {1..64} && printf 'A,2\n%.0s' {1..8} && printf 'A,4\nB,9\nB,9\n'; } >list
    stops 1 '--sieve-values grains' rheofit --predict --sieve list
    [ "$(quantiles list --sieve-values grains)" = '1 2 4' ]
    grep -q "warning: list: taking 'A'" said
    [ "$(quantiles list --sieve-values grains --sieve-sample A --sieve-by mass)" = '1 1 2' ]
    awk -F , 'NR == 1 { print "Size (mm),Mass (g)" } NR > 1 && NR < 60 { print $3 + NR / 1e5 "," $2 }' sieve-one-grain-a-row.csv | sort -n >sorted
    stops 1 'closer than sieves do.*--sieve-values grains' rheofit --predict --sieve sorted
}

@test "options choose the lines of a table, and unfold its columns" {
    becomes_sand 'Size (um),Retained (g),Size (um),Retained (g)\n125,0,1000,20\n250,10,2000,0\n500,70\n' '--table-repeat 1'
    becomes_sand 'Name,Retained (g),Size (mm)\na,0,2,20,1,70,0.5,10,0.25\n' '--table-repeat 2'
    is_sand_without_warning 'Size (mm),Retained (g)\n2,0\n1,9\n0.5,1\n\n2,0\n1,20\n0.5,70\n0.25,10\nlost,3\n' --table-lines 1,6-9
    stops 1 '--table-lines' rheofit --predict --sieve sand
    stops 2 'has 10 lines, but --table-lines asks for line 11' rheofit --predict --sieve sand --table-lines 11-
    stops 2 'expected lines from 1' rheofit --predict --sieve sand --table-lines 3-2
    { sed '1s/mu_eff/mu/' mu-eff.csv && echo 1,spilt,0.3; } >spoilt
    has_mu_1 spoilt --table-lines 1-11
    cat packing-y-up.dump lammps-general-box.dump >two
    [ "$(places two --vertical y --table-lines "1-$(wc -l <packing-y-up.dump)")" = '20 35 5 8;30 5 5 10;10 15 5 10;' ]
    { cat sieve-last-byte-zero.csv && printf '\0\0'; } >padded
    stops 1 'line 8 has a zero byte' rheofit --predict --sieve padded
}

@test "an AGS file gives the specimen that is chosen, whatever other groups it has" {
    {
        printf '"GROUP","PROJ"\n"HEADING","PROJ_ID","PROJ_X"\n"DATA","1","2"\n\n' && cat sieve-ags4.ags
        printf '"DATA","P7","2.50","3","B","","1","1.20","%s","%s","WS"\n' 0.25 0 0.5 10 1 80 2 100
        printf '\n"GROUP","LLPL"\n"HEADING","LOCA_ID","LLPL_LL"\n"DATA","P7","40"\n'
    } >site.ags
    [ "$(quantiles site.ags --sieve-sample P7/2.50/3/B/1/1.20)" = '0.5 0.743 1.414' ]
    warns "taking 'P7/1.20/3/B/1/1.20'" rheofit --predict --law boyer --sieve site.ags
    head -4 site.ags >none.ags
    refuses 1 'AGS file without sieve curves' rheofit --predict --sieve none.ags
}

@test "extended XYZ and YADE's periodic packings bring their radii and their box" {
    local four='5 5 5 10;20 6 4 8;8 22 6 12;25 25 4.5 9;'
    [ "$(places packing-extended.xyz 2>&1)" = "$four" ]
    bedgen --no-settle --from packing-extended.xyz -o bed.h5 2>&1 | grep 'a box of 40 x 36'
    # An earlier snapshot, an origin, and the atomic number Z before the positions.
    awk 'NR == 2 { sub(/species:S:1/, "Z:I:1:velo:R:3"); $0 = $0 " Origin=\"-7 0 0\"" } NR > 2 { $1 = "14 0 0 0"; $2 -= 7 } 1' \
        packing-extended.xyz | cat <(sed 's/ 5\.0/ 1.0/' packing-extended.xyz) - >frames
    [ "$(places frames 2>&1)" = "$four" ]
    head -5 packing-extended.xyz >short
    refuses 1 'has 3 grains .* announces 4' bedgen --from short -o bed.h5
    sed '2s/40.0 0.0/40.0 3.0/' packing-extended.xyz >tilted
    refuses 1 'line 2: the Lattice is tilted' bedgen --from tilted -o bed.h5
    warns 'periodic in z' bedgen --no-settle --from packing-yade-periodic.txt -o bed.h5
    grep -q 'a box of 48 x 48' warned.err
    near "$(bedcat bed.h5 | value d_mean)" 11.353 1e-3
    sed '2,3s/-1$/0/' packing-yade-periodic.txt >clumps
    warns '2 spheres belong to clumps' bedgen --no-settle --from clumps -o bed.h5
}

@test "the friction of a contact is not fitted as the bed's" {
    stops 1 "0.5 in every row.*'mu_eff', give --columns mu=3" rheofit mu-is-contact-friction.csv
    near "$(rheofit -q --format json mu-is-contact-friction.csv --columns mu=3 | jq .mu_1)" 0.34 1e-3
    awk -F , -v OFS=, '{ print NR == 1 ? "friction,J,tau,p,phi" : 0.4 OFS $1 OFS 50 * $2 OFS 50 OFS $3 }' mu-eff.csv >stresses
    stops 1 '--columns mu=none' rheofit stresses
    has_mu_1 stresses --columns mu=none
    has_mu_1 stresses --columns tau=3
    sed '2~2s/^0.4/0.6/' stresses >sweep
    warns 'only 2 different values.*--columns mu=none' rheofit sweep
    awk -F , -v OFS=, 'NR > 1 { $1 = NR / 10 } 1' stresses >steps
    warns 'is not the stress over the pressure' rheofit steps
}

@test "errors weight the fit, and one that is not understood is named" {
    near "$(rheofit -q --format json --phi-m 0.585 mu-with-errors.csv | jq .mu_1)" 0.321 0.005
    sed '1s/mu_error/CI 95%/' mu-with-errors.csv >interval
    warns "'CI 95%' is not used.*--columns mu_error=3" rheofit --phi-m 0.585 interval
    sed '3s/,0.15/,-0.15/' mu-with-errors.csv >negative
    refuses 1 'line 3: an error cannot be negative' rheofit negative
}
