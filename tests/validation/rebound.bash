# shellcheck shell=bash
# A sphere of 20 cells falls on the floor. Joseph et al. (J. Fluid Mech. 433, 2001) saw no rebound
# below St = 10, and nearly the dry one above 500. The approach is the fastest above d/10, and
# the rebound is taken when that speed would have carried the sphere d/10 from the contact.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

SPEED=0.04 DROP=80
: >results.txt
while read -r ratio viscosity; do
    # A weight that overcomes the drag, and brings the sphere to about that speed.
    drag=$(calc "18 * $viscosity * $SPEED / (20 ^ 2 * $ratio) * (1 + 0.15 * (20 * $SPEED / $viscosity) ^ 0.687)")
    one_sphere 20 $((DROP + 10)) 64 --lz 112 --wall-speed 0 --density-ratio "$ratio" --viscosity "$viscosity" \
        --gravity "$(calc "($drag + $SPEED ^ 2 / (2 * $DROP)) / (1 - 1 / $ratio)")" --steps 4400 --sample-every 10
    fall | awk -v ratio="$ratio" -v nu="$viscosity" '
        $2 < 2 { near = 1 }
        !near && -$3 > approach { approach = -$3 }
        $2 < 0 { touched = $1 }
        touched && $1 > touched + 2 / approach && !taken++ { rebound = $3 > 0 ? $3 : 0 }
        END { print ratio * 20 * approach / (9 * nu), rebound / approach; exit !near }' >>results.txt
done <<END
2.5 0.05
2.5 0.025
4 0.02
7.8 0.02
7.8 0.01
16 0.01
64 0.01
160 0.01
END

# In between, it must lie above the fit of Legendre et al. (2006) to experiments, and below what is
# left if the film alone takes a fixed St = 10 of the speed.
while read -r stokes restitution; do
    name=$(printf 'restitution, St = %.0f' "$stokes")
    if is "$stokes" '<' 10; then
        bounded "$name" "$restitution" '<=' 0
    elif is "$stokes" '<' 500; then
        bounded "$name" "$restitution" '>' "$(printf %.3g "$(calc "0.97 * exp(-35 / $stokes)")")"
        bounded "$name" "$restitution" '<' "$(printf %.3g "$(calc "0.97 * (1 - 10 / $stokes)")")"
    else
        within "$name" "$restitution" 0.97 10
    fi
done <results.txt
