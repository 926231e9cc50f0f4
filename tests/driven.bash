# shellcheck shell=bash
# Driven flows with exact answers, which the tests run small and the validation large.
# Each leaves its run in run.h5, and needs numbers.bash.

# clear_fluid HEIGHT OPTIONS...: a box without grains, whose fluid starts at rest.
clear_fluid() {
    bedgen -q --count 0 --lx 4 --ly 4 |
        couette -q --lz "$1" --bed-height "$(calc "$1 - 0.1")" --gravity 0 "${@:2}" -o run.h5
}

# channel_flow HEIGHT wall|free OPTIONS...: prints z, u and the exact u, both over the largest.
channel_flow() {
    local width=$1 viscosity=0.2 gradient steps
    [ "$2" = wall ] || width=$((2 * $1))
    gradient=$(calc "0.02 * 8 * $viscosity / $width ^ 2") steps=$((8 * width * width))
    clear_fluid "$1" --top "$2" --wall-speed 0 --viscosity $viscosity --pressure-gradient "$gradient" \
        --steps $steps --sample-every $steps "${@:3}"
    bedcat --table fluid --step last run.h5 | column z ux | awk -v w="$width" '{ print $1, $2 / 0.02, 4 * $1 * (w - $1) / w ^ 2 }'
}

# stokes_layer HEIGHT THICKNESS lid|gradient: prints z, the parts of u that go as the sine and as the
# cosine, and the same of the exact solution, all over the speed of the lid or of the free stream.
stokes_layer() {
    local period=$((20 * $2 * $2)) viscosity forcing=(--wall-speed 0.01) periods=$((2 + $1 * $1 / ($2 * $2) / 4))
    viscosity=$(calc "pi / 20")
    [ "$3" = lid ] || forcing=(--wall-speed 0 --pressure-gradient "$(calc "0.01 * 2 * pi / $period")")
    clear_fluid "$1" "${forcing[@]}" --viscosity "$viscosity" --period $period --steps $((periods * period)) \
        --sample-every $((period / 20))
    bedcat --table fluid run.h5 | column step z ux | awk -v L="$1" -v delta="$2" -v kind="$3" -v period=$period \
        -v start=$(((periods - 1) * period)) '
        function sinh(x) { return (exp(x) - exp(-x)) / 2 }
        function cosh(x) { return (exp(x) + exp(-x)) / 2 }
        function divide(a, b, c, d) { re = (a * c + b * d) / (c * c + d * d); im = (b * c - a * d) / (c * c + d * d) }
        $1 > start { angle = 2 * atan2(0, -1) * $1 / period; s[$2] += $3 * sin(angle); c[$2] += $3 * cos(angle) }
        END { for (z = 0.5; z < L; z++) {
                  if (kind == "lid") { # sinh(kz)/sinh(kL), with k = (1 + i)/delta
                      a = z / delta; b = L / delta
                      divide(sinh(a) * cos(a), cosh(a) * sin(a), sinh(b) * cos(b), cosh(b) * sin(b))
                  } else { # (1 - cosh(k (z - L/2))/cosh(kL/2))/i
                      a = (z - L / 2) / delta; b = L / 2 / delta
                      divide(cosh(a) * cos(a), sinh(a) * sin(a), cosh(b) * cos(b), sinh(b) * sin(b))
                      divide(1 - re, -im, 0, 1)
                  }
                  print z, s[z] / 0.1, c[z] / 0.1, re, im } }'
}

# Of the lines that these two print, the largest distance from the exact solution.
largest_miss() {
    numbers | awk '{ print sqrt(NF == 3 ? ($2 - $3) ^ 2 : ($2 - $4) ^ 2 + ($3 - $5) ^ 2) }' | largest
}

# oscillating_sphere DIAMETER THICKNESS SIDE HEIGHT: a free sphere of density ratio 2.5 in an
# oscillating stream. Prints its speed over the stream's, as size and degrees; the same by Stokes's
# solution; and the distance between the two over the exact size.
oscillating_sphere() {
    local period=$((20 * $2 * $2)) speed=0.001
    echo "$(calc "$3 / 2 + 0.13") $(calc "$3 / 2 + 0.31") $(calc "$4 / 2") $1" | placed_bed --lx "$3" --ly "$3" |
        couette -q --lz "$4" --bed-height 0 --fix-below 0 --gravity 0 --density-ratio 2.5 --wall-speed 0 \
            --viscosity "$(calc "pi / 20")" --pressure-gradient "$(calc "$speed * 2 * pi / $period")" --period $period \
            --steps $((4 * period)) --sample-every $((period / 20)) -o run.h5
    bedcat --table grains run.h5 | column step ux | tail -n 20 | harmonic $period | awk -v U=$speed -v x="$(calc "$1 / 2 / $2")" '{
        re = -$2 / U; im = $1 / U # the stream goes as -cos
        a = 1 + x; b = x + 2 * x * x / 3; d = x + 2 * x * x * (1 + 2 * 2.5) / 9 # (a + ib)/(a + id), at lambda = (1 + i) x
        exact_re = (a * a + b * d) / (a * a + d * d); exact_im = a * (b - d) / (a * a + d * d)
        size = sqrt(exact_re ^ 2 + exact_im ^ 2); degrees = 45 / atan2(1, 1)
        print sqrt(re ^ 2 + im ^ 2), degrees * atan2(im, re), size, degrees * atan2(exact_im, exact_re),
              sqrt((re - exact_re) ^ 2 + (im - exact_im) ^ 2) / size }'
}

# cubic_array_drag SPACING PHI STEPS: K = G V/(3 pi eta d U) in the middle of five layers.
cubic_array_drag() {
    local d side=1 viscosity=0.5 gradient=1e-6
    d=$(calc "$1 * (6 * $2 / pi) ^ (1 / 3)")
    while is "$side * $1" '<' "2 * $d + 2"; do side=$((side + 1)); done
    awk -v a="$1" -v d="$d" -v n=$side 'BEGIN { for (k = 0; k < 5; k++) for (j = 0; j < n; j++) for (i = 0; i < n; i++)
        print (i + 0.5) * a + 0.13, (j + 0.5) * a + 0.31, (k + 0.5) * a + 0.21, d }' |
        placed_bed --lx $((side * $1)) --ly $((side * $1)) |
        couette -q --lz $((5 * $1)) --bed-height $((5 * $1 - 1)) --fix-below $((5 * $1)) --gravity 0 --wall-speed 0 \
            --viscosity $viscosity --pressure-gradient $gradient --steps "$3" --sample-every "$3" -o run.h5
    calc "$gradient * $1 ^ 3 / (3 * pi * $viscosity * $d * $(superficial_speed run.h5 $((2 * $1)) $((3 * $1))))"
}
