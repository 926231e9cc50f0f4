# shellcheck shell=bash
# The four spheres of ten Cate et al. (Phys. Fluids 14, 4012, 2002): 15 mm wide, of 1120 kg/m3, let go
# 120 mm above the floor of a box of 100 x 100 x 160 mm. A cell is 1 mm.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

# Re; the fluid's density and viscosity and the measured peak speed, in SI; our step in s.
while read -r reynolds density viscosity peak step; do
    one_sphere 15 127.5 100 --lz 160 --wall-speed 0 --density-ratio "$(calc "1120 / $density")" \
        --viscosity "$(calc "$viscosity / $density * $step / 1e-6")" --gravity "$(calc "9.81 * $step ^ 2 / 1e-3")" \
        --steps 5400 --sample-every 30
    # The speed is the mean over two samples' time, as a camera has it.
    fall | awk -v dt="$step" '{ gap[NR] = $2 }
        NR > 2 { print ($1 - 30) * dt, gap[NR - 1] / 15, (gap[NR - 2] - $2) * 1e-3 / (60 * dt) }' >"$reynolds.txt"
    within "peak speed (m/s), Re = $reynolds" "$(cut -d ' ' -f 3 "$reynolds.txt" | largest)" "$peak" 6
    echo "$peak" >"$reynolds.peak"
done <<END
1.5 970 0.373 0.0360 8e-4
4.1 965 0.212 0.0572 5e-4
11.6 962 0.113 0.0873 3.5e-4
31.9 960 0.058 0.1222 2.8e-4
END
