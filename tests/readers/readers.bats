#!/usr/bin/env bats
# Other programs read what we write, and find the numbers that bedcat prints. On Debian:
#   sh share/setup python3-paraview python3-h5py python3-xarray python3-netcdf4 lammps openfoam
load ../helpers

PYTHON=${PYTHON:-/usr/bin/python3}

setup_file() {
    cd "$FIXTURES" || return
    small_bed -o bed.h5
    couette -q bed.h5 --steps 2000 --sample-every 100 --fields-every 1000 -o 'a & b.h5'
    couette -q bed.h5 --steps 2000 --sample-every 100 -o run.h5
    profile -q run.h5 -o profiles.h5
    boyer_table | rheofit -q -o fit.h5 >/dev/null
}

setup() {
    cd "$FIXTURES" || return
}

# last COLUMN: of the last grain in the last sample.
last() {
    bedcat --table grains --step last run.h5 | column "$1" | tail -1
}

# in_paraview READER FILE: prints what it finds at the last time.
in_paraview() {
    "$PYTHON" - "$@" <<'END'
import sys
from paraview import simple
reader = getattr(simple, sys.argv[1])(**{"FileNames" if sys.argv[1] == "XDMFReader" else "FileName": [sys.argv[2]]})
print("times", len(reader.TimestepValues))
reader.UpdatePipeline(reader.TimestepValues[-1])
def leaves(data):
    if data.IsA("vtkDataSet"):
        return [data]
    if data.IsA("vtkMultiPieceDataSet"):
        return [data.GetPiece(k) for k in range(data.GetNumberOfPieces())]
    return [leaf for k in range(data.GetNumberOfBlocks()) for leaf in leaves(data.GetBlock(k))]
for block in leaves(reader.GetClientSideObject().GetOutputDataObject(0)):
    if block.IsA("vtkImageData"):
        print("box", "x".join("%d" % side for side in block.GetBounds()[1::2]))
        velocity, grain = (block.GetCellData().GetArray(name) for name in ("velocity", "grain"))
        plane = [velocity.GetTuple(k)[0] for k in range(27 * 25 * 20, 27 * 25 * 21) if grain.GetValue(k) < 0]
        print("fluid", sum(plane) / len(plane))
        x, y, z = map(int, centre)
        print("covers", grain.GetValue((z * 25 + y) * 27 + x))
    else:
        k, values = block.GetNumberOfPoints() - 1, block.GetPointData()
        centre = block.GetPoint(k)
        print("grains", k + 1)
        print("z", centre[2])
        print("d", values.GetArray("diameter").GetValue(k))
        print("ux", values.GetArray("velocity").GetTuple(k)[0])
END
}

has_last_grain() {
    [ "$(value grains <found)" -eq 30 ] || return
    for name in z d ux; do
        near "$(value $name <found)" "$(last $name)" "1e-6 * $(last $name)" || return
    done
}

@test "ParaView reads the samples of a run" {
    bedcat --format xdmf run.h5 -o run.xmf
    in_paraview XDMFReader "$PWD/run.xmf" >found
    [ "$(value times <found)" -eq 21 ]
    has_last_grain
}

@test "ParaView reads fields with their grains, by both of its readers" {
    bedcat --format xdmf 'a & b.h5' -o fields.xmf
    for reader in XDMFReader Xdmf3ReaderS; do
        echo "with $reader:"
        in_paraview $reader "$PWD/fields.xmf" | tee found
        [ "$(value times <found) $(word box <found) $(value covers <found)" = "3 27x25x48 29" ]
        has_last_grain
        expected=$(bedcat --table fluid --step last run.h5 | column ux | sed -n 21p)
        near "$(value fluid <found)" "$expected" "1e-5 * $expected"
    done
}

@test "ParaView finds a file whose name does not start in ASCII" {
    cp run.h5 µ0.3.h5
    bedcat --format xdmf µ0.3.h5 -o named.xmf
    in_paraview XDMFReader "$PWD/named.xmf" >found
    has_last_grain
}

@test "ParaView reads the force chains, and makes tubes of them" {
    bedcat --format chains 'a & b.field-000002000.h5' -o chains.vtk
    "$PYTHON" >found <<'END'
from paraview import simple
reader = simple.LegacyVTKReader(FileNames=["chains.vtk"])
reader.UpdatePipeline()
chains = reader.GetClientSideObject().GetOutputDataObject(0)
print("lines", chains.GetNumberOfLines())
print("strongest", chains.GetCellData().GetArray("normal").GetRange()[1])
tubes = simple.Tube(Input=reader, Scalars=["POINTS", "normal"], VaryRadius="By Scalar")
tubes.UpdatePipeline()
print("thickest", tubes.PointData["normal"].GetRange()[1])
END
    bedcat --table contacts 'a & b.field-000002000.h5' | column normal | sort -g >forces
    [ "$(value lines <found)" -eq "$(wc -l <forces)" ]
    near "$(value strongest <found)" "$(tail -1 forces)" 1e-15
    near "$(value thickest <found)" "$(tail -1 forces)" 1e-15
}

@test "LAMMPS reads a dump, and bedgen reads what LAMMPS writes" {
    bedcat --format lammps run.h5 -o run.dump
    lmp -log none -screen none <<END
atom_style sphere
boundary p p f
region box block 0 1 0 1 0 1
create_box 2 box
read_dump run.dump 2000 x y z vx vy vz box yes add keep
variable grains equal atoms
print "grains \${grains}" file found
write_dump all custom back.dump id z vx modify sort id format float %.17g
set group all diameter 8.5
write_data back.data
END
    [ "$(value grains <found)" -eq 30 ]
    read -r _ z ux < <(tail -1 back.dump)
    near "$z" "$(last z)" 1e-12
    near "$ux" "$(last ux)" 1e-15
    bedgen -q --from back.data --no-settle | bedcat --table grains >back.tsv
    near "$(column z <back.tsv | tail -1)" "$(last z)" 1e-12
    near "$(column d <back.tsv | tail -1)" 8.5 0
}

@test "OpenFOAM reads the closure for sedFoam" {
    boyer_table >$'two\nlines \\.csv'
    rheofit -q $'two\nlines \\.csv' --format sedfoam -o granularRheologyProperties
    entry() {
        WM_PROJECT_DIR=${WM_PROJECT_DIR:-/usr/share/openfoam} foamDictionary granularRheologyProperties "$@"
    }
    [ "$(entry -keywords | xargs)" = "FoamFile granularRheology granularDilatancy FrictionModel PPressureModel FluidViscosityModel alphaMaxG mus mu2 I0 Bphi" ]
    [ "$(entry -entry FrictionModel -value | xargs)" = MuIv ]
    for pair in alphaMaxG:0.585 mus:0.32 mu2:0.7 I0:0.005 Bphi:1; do
        near "$(entry -entry "${pair%:*}" -value | awk '{ print $NF }')" "${pair#*:}" 1e-5
    done
}

@test "h5py reads a run as H5MD" {
    "$PYTHON" >found <<'END'
import h5py
run = h5py.File("run.h5")
grains = run["particles/grains"]
assert list(run["h5md"].attrs["version"]) == [1, 1]
assert list(grains["position/step"]) == list(range(0, 2001, 100))
assert list(grains["box/edges"]) == [27, 25, 48]
assert run["observables/fluid_velocity/value"].dims[1][0][20] == 20.5
assert abs(run.attrs["shields"] - 0.5) < 1e-9 and run.attrs["t_ref"] > 0
print("grains", len(grains["id"]))
print("z", grains["position/value"][-1, -1, 2])
print("d", grains["diameter"][-1])
print("ux", grains["velocity/value"][-1, -1, 0])
END
    has_last_grain
}

@test "xarray opens profiles and fits, with their axes and units" {
    "$PYTHON" >found <<'END'
import xarray
profiles, fit = xarray.open_dataset("profiles.h5"), xarray.open_dataset("fit.h5")
assert profiles.J_t.dims == ("time", "z") and profiles.u.units
assert not [axis for axis in [*profiles.dims, *fit.dims] if axis.startswith("phony")]
print("phi", float(profiles.phi.sel(z=10.5)))
print("mu_1", float(fit.value.sel(coefficient="mu_1")[0]))
END
    near "$(value phi <found)" "$(bedcat --table profile profiles.h5 | column phi | sed -n 11p)" 1e-15
    near "$(value mu_1 <found)" 0.32 1e-6
}

@test "files that h5py has edited stay valid" {
    cp run.h5 edited.h5
    cp profiles.h5 edited_profiles.h5
    "$PYTHON" <<'END'
import h5py
with h5py.File("edited.h5", "r+") as run:
    run["particles/grains/position/value"][-1, -1, 2] = 12.25
    run["particles/grains/diameter"][-1] = 8.125
    run["parameters"].attrs["friction"] = 0.25
with h5py.File("edited_profiles.h5", "r+") as profiles:
    profiles["phi"][0] = 0.375
    profiles["tau"][()] = 0.5
END
    bedcat --table grains edited.h5 >edited.tsv
    [ "$(column z <edited.tsv | tail -1) $(column d <edited.tsv | tail -1)" = "12.25 8.125" ]
    [ "$(bedcat edited.h5 | value friction)" = 0.25 ]
    [ "$(bedcat --table profile edited_profiles.h5 | column phi | sed -n 1p)" = 0.375 ]
    [ "$(bedcat edited_profiles.h5 | value tau)" = 0.5 ]
}
