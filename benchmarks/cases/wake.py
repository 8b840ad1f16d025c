"""Which steady model gives the heat transfer in a part's wake: `python benchmarks/cases/wake.py FOLDER [M/S]`.

A block like a connector stands on a warm floor in a stream. One mesh is solved four ways: in time and without a
turbulence model, which is the reference; and steady with k-omega SST, laminar, and with the mixing that whole cases
add. It takes about 3 minutes of CPU.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np

from compactgen.case.grid import Grid, Ruler, beyond
from compactgen.case.wakes import Stirrer, eddy_viscosity, wall_distance
from compactgen.geometry import WORLD
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.air_fields import INTENSITY, VISCOSITY_RATIO
from compactgen_openfoam.case.polymesh import Faces, Patch, Region, read_field, scalars, write_field, write_mesh
from compactgen_openfoam.entries import CMU, SCHEMES, steady_controls
from compactgen_openfoam.installation import require_openfoam

LOW, HIGH = np.array([0, -12e-3, 0]), np.array([12e-3, 12e-3, 15e-3])  # the block
VISCOSITY, CONDUCTIVITY, PRANDTL = 1.6e-5, 0.0265, 0.71
STEP = 0.8e-3  # m that the stream moves in a time step
STEPS = 800  # the mean is that of the last 60 %
FROZEN = {"RASModel": "kEpsilon", "turbulence": "off"}
STRIPS = ((0, 2), (2, 4), (4, 6))  # of floor behind the block, in its heights


def mesh() -> tuple[Grid, Region]:
    rulers = [Ruler(-0.04, 0.13), Ruler(-0.05, 0.05), Ruler(0.0, 0.06)]
    fine = ((-0.008, 0.1, 2.4e-3), (-0.02, 0.02, 1.7e-3), (0.0, 0.023, 1.5e-3))
    for ruler, demand, *faces in zip(rulers, fine, LOW, HIGH, strict=True):
        ruler.size(*demand)
        for at in faces:
            ruler.line(at, 1e-6)
            ruler.size(at, at, 0.7e-3)
    rulers[2].size(0, 0, 0.3e-3)
    grid = Grid(tuple(ruler.nodes() for ruler in rulers))
    air = np.ones(grid.shape, dtype=bool)
    air[grid.window(LOW, HIGH)] = False
    joined = {side: air & beyond(air, side // 2, 2 * (side % 2) - 1, False) for side in range(6)}
    edge = {side: air & ~beyond(air | True, side // 2, 2 * (side % 2) - 1, False) for side in range(6)}
    groups = {"inlet": [0], "outlet": [1], "sides": [2, 3, 5], "floor": [4]}
    faces = {name: Faces.of({side: edge[side] for side in sides}) for name, sides in groups.items()}
    faces["block"] = Faces.of({side: air & ~joined[side] & ~edge[side] for side in range(6)})
    patches = {
        name: Patch(name, found, {"type": "wall" if name in ("floor", "block") else "patch"})
        for name, found in faces.items()
    }
    inner = Faces.of({side: joined[side] for side in (1, 3, 5)})
    return grid, Region("", air, inner[np.lexsort((-inner.sides, inner.cells))], patches)


def write_fields(folder: Path, region: Region, speed: float) -> None:
    def write(name: str, units: str, level: str, wall: str, on_wall: str = "", inlet: str = "fixedValue") -> None:
        value = {"value": f"uniform {level}"}
        patches = {
            "inlet": {"type": inlet, **value},
            "outlet": {"type": "fixedValue" if name == "p" else "zeroGradient", **value},
            "sides": {"type": "slip"},
            '"(floor|block)"': {"type": wall, "value": f"uniform {on_wall or level}"},
        }
        kind = "volVectorField" if name == "U" else "volScalarField"
        write_field(folder, region, name, units, f"uniform {level}", patches, kind=kind)

    k = 1.5 * (INTENSITY * speed) ** 2
    write("U", "0 1 -1 0 0", f"({speed} {0.02 * speed} 0)", "noSlip")  # a slight yaw lets the wake shed
    write("p", "0 2 -2 0 0", "0", "zeroGradient", inlet="zeroGradient")
    write("T", "0 0 0 1 0", "0", "fixedValue", "1")
    write("k", "0 2 -2 0 0", str(k), "kqRWallFunction")
    write("omega", "0 0 -1 0 0", str(k / VISCOSITY_RATIO / VISCOSITY), "omegaWallFunction")
    write("nut", "0 2 -1 0 0", "0", "nutUSpaldingWallFunction")


def write_wake(folder: Path, grid: Grid, region: Region, speed: float) -> None:
    """The eddy viscosity of whole cases, frozen into k."""
    clearance = wall_distance(grid, region.cells, [4])
    eddies = eddy_viscosity(grid, clearance, [Stirrer(LOW, HIGH, 0, 1, speed)], VISCOSITY)[region.cells]
    none = {'".*"': {"type": "calculated", "value": scalars(1e-15)}}
    write_field(folder, region, "k", "0 2 -2 0 0", scalars(np.sqrt(eddies / CMU) + 1e-15), none)
    write_field(folder, region, "epsilon", "0 2 -3 0 0", scalars(1.0), {'".*"': {"type": "zeroGradient"}})
    write_field(folder, region, "nut", "0 2 -1 0 0", scalars(0.0), none)


def write_controls(folder: Path, model: str, speed: float) -> str:
    in_time = model == "in time"
    solver, step = ("pisoFoam", STEP / speed) if in_time else ("simpleFoam", 1)
    steps = STEPS if in_time else 120 if model == "mixing" else 200
    scalar = {"type": "scalarTransport", "libs": ['"libsolverFunctionObjects.so"'], "field": "T"}
    mean = {"type": "fieldAverage", "libs": ['"libfieldFunctionObjects.so"'], "writeControl": "writeTime"}
    functions = {
        "T": scalar | {"alphaD": 1 / PRANDTL, "alphaDt": 1 / 0.85, "writeControl": "writeTime"},
        "mean": mean
        | {
            "timeStart": step * steps * (0.4 if in_time else 0.8),
            "fields": "(T {mean on; prime2Mean off; base iteration;})",
        },
    }
    controls = steady_controls(solver, steps, "ascii") | {"deltaT": step, "endTime": step * steps}
    dictionary.write(folder / "system/controlDict", controls | {"functions": functions})
    bounded = "Gauss" if in_time else "bounded Gauss"
    convection = {
        "div(phi,U)": f"{bounded} {'LUST' if in_time else 'linearUpwind'} grad(U)",
        "div(phi,T)": f"{bounded} linearUpwind grad(T)",
        '"div\\(phi,(k|omega)\\)"': "bounded Gauss upwind",
        "default": "Gauss linear",
    }
    schemes = {
        "ddtSchemes": {"default": "backward" if in_time else "steadyState"},
        "divSchemes": convection,
        "laplacianSchemes": {"default": "Gauss linear uncorrected"},
        "wallDist": {"method": "meshWave"},
    }
    dictionary.write(folder / "system/fvSchemes", SCHEMES | schemes)
    solvers = {
        '"p.*"': {"solver": "GAMG", "smoother": "DIC", "tolerance": 1e-7, "relTol": 0.1},
        '"(U|T|k|omega).*"': {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-8, "relTol": 0.03},
    }
    relaxed = {} if in_time else {"fields": {"p": 0.3}, "equations": {'"(U|k|omega)"': 0.7, "T": 0.98}}
    solution = {"solvers": solvers, "PISO": {"nCorrectors": 2}, "SIMPLE": {}, "relaxationFactors": relaxed}
    dictionary.write(folder / "system/fvSolution", solution)
    closure = {"RASModel": "kOmegaSST", "turbulence": "on"} if model == "SST" else FROZEN
    turbulence = {"simulationType": "RAS" if model in ("SST", "mixing") else "laminar", "RAS": closure}
    dictionary.write(folder / "constant/turbulenceProperties", turbulence)
    dictionary.write(folder / "constant/transportProperties", {"transportModel": "Newtonian", "nu": VISCOSITY})
    return solver


def coefficients(folder: Path, grid: Grid, region: Region) -> list[float]:
    """The mean h of the block, of each strip behind it, and of the whole floor."""
    warmth = read_field(next(folder.glob("*/TMean")), region).ravel()

    def mean(faces: Faces) -> float:
        areas = faces.areas(grid)
        depths = grid.volumes.ravel()[faces.cells] / areas / 2
        return float(np.average(CONDUCTIVITY * (1 - warmth[faces.cells]) / depths, weights=areas))

    floor = region.patches["floor"].faces
    x, y, _ = floor.centres(grid).T
    behind = (x - HIGH[0]) / HIGH[2]
    strips = [floor[(first < behind) & (behind < last) & (np.abs(y) < HIGH[1])] for first, last in STRIPS]
    return [mean(faces) for faces in (region.patches["block"].faces, *strips, floor)]


def main(root: Path, speed: float) -> None:
    grid, region = mesh()
    print(
        f"{region.cells.sum()} cells; h in W/(m2 K) of the block, the floor at {STRIPS} heights, and all the floor"
    )
    for model in ("SST", "laminar", "mixing", "in time"):
        folder = root / f"{model.replace(' ', '-')}-{speed:g}"
        if not list(folder.glob("*/TMean")):
            write_mesh(folder, region, grid, WORLD, {})
            write_fields(folder, region, speed)
            if model == "mixing":
                write_wake(folder, grid, region, speed)
            solver = write_controls(folder, model, speed)
            environment = require_openfoam(folder).environment()
            with (folder / "log").open("w") as log:
                subprocess.run([solver], cwd=folder, env=environment, stdout=log, stderr=log, check=True)
        print(f"{model:8}", *(f"{h:6.1f}" for h in coefficients(folder, grid, region)), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), float(sys.argv[2]) if sys.argv[2:] else 2.0)
