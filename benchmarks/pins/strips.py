"""Runs steady 2-D strips of pins in OpenFOAM, and adds those not yet there to strips.csv or turbulent.csv.

    python benchmarks/pins/strips.py               laminar
    python benchmarks/pins/strips.py --turbulent   with k-omega SST, set up as in a whole case

Width and superficial velocity are 1. `euler` is the pressure drop over rho u^2 / 2, from the force on the pins, so
it includes all recovery behind the array. `nusselt` is on the width and the log-mean difference.
"""

import argparse
import itertools
import math
import subprocess
import tempfile
from dataclasses import astuple, fields
from pathlib import Path

import numpy as np
from scipy.stats import qmc
from strip_mesh import circular, rectangular

from compactgen.physics.pins import Lattice
from compactgen_openfoam.case.air_fields import INTENSITY, VISCOSITY_RATIO
from compactgen_openfoam.case.frozen import EDDY_PRANDTL
from compactgen_openfoam.dictionary import write
from compactgen_openfoam.installation import require_openfoam

PRANDTL = 0.71
ITERATIONS = 900
REFINEMENT = 1.3
TURBULENT_REFINEMENT = 0.8

SCHEMES = {
    "ddtSchemes": {"default": "steadyState"},
    "gradSchemes": {"default": "Gauss linear"},
    "divSchemes": {
        "default": "Gauss linear",
        "div(phi,U)": "bounded Gauss linearUpwind grad(U)",
        "div(phi,T)": "bounded Gauss linearUpwind grad(T)",
        '"div\\(phi,(k|omega)\\)"': "bounded Gauss upwind",
    },
    "wallDist": {"method": "meshWave"},
    "laplacianSchemes": {"default": "Gauss linear corrected"},
    "interpolationSchemes": {"default": "linear"},
    "snGradSchemes": {"default": "corrected"},
}
SOLUTION = {
    "solvers": {
        "p": {"solver": "GAMG", "smoother": "DICGaussSeidel", "tolerance": 1e-10, "relTol": 0.2, "maxIter": 20},
        '"U|T|k|omega"': {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-14, "relTol": 0.1},
    },
    "SIMPLE": {"consistent": True, "residualControl": {"p": 1e-4, "U": 2e-5}},
}
FORCE = {
    "type": "forces",
    "libs": ['"libforces.so"'],
    "patches": ["pins"],
    "rho": "rhoInf",
    "rhoInf": 1,
    "CofR": (0, 0, 0),
    "log": False,
}
HEAT = {
    "type": "scalarTransport",
    "libs": ['"libsolverFunctionObjects.so"'],
    "field": "T",
    "alphaD": 1 / PRANDTL,
    "alphaDt": 1 / EDDY_PRANDTL,
}
OUTFLOW = {
    "type": "surfaceFieldValue",
    "libs": ['"libfieldFunctionObjects.so"'],
    "regionType": "patch",
    "name": "outlet",
    "operation": "weightedAverage",
    "weightField": "phi",
    "fields": ["T"],
    "writeFields": False,
}


def run(case, *programs):
    environment = require_openfoam(case).environment()
    for program in programs:
        with (case / f"log.{program}").open("w") as log:
            subprocess.run([program], cwd=case, env=environment, stdout=log, check=True)


def write_field(path, dimensions, start, wall=None, **fixed):
    patches = {name: {"type": "zeroGradient"} for name in ("inlet", "outlet", "pins")}
    patches |= {name: {"type": "fixedValue", "value": f"uniform {value}"} for name, value in fixed.items()}
    patches |= {"pins": {"type": wall, "value": f"uniform {start}"}} if wall else {}
    patches |= {"planes": {"type": "symmetry"}, "defaultFaces": {"type": "empty"}}
    data = {"dimensions": dimensions, "internalField": f"uniform {start}", "boundaryField": patches}
    write(path, data, kind="volVectorField" if path.name == "U" else "volScalarField")


def write_control(case, end, **functions):
    times = {"startFrom": "latestTime", "stopAt": "endTime", "endTime": end, "deltaT": 1}
    output = {"writeControl": "timeStep", "writeInterval": end, "writePrecision": 10}
    write(case / "system/controlDict", times | output | {"functions": functions})


def history(case, pattern):
    """The second column of a function object's file."""
    lines = next(case.glob(f"postProcessing/{pattern}")).read_text().replace("(", " ").splitlines()
    return [float(line.split()[1]) for line in lines if not line.startswith("#")]


def write_turbulence(case, reynolds):
    model = {"RASModel": "kOmegaSST", "turbulence": "on"}
    write(case / "constant/turbulenceProperties", {"simulationType": "RAS", "RAS": model})
    k = 1.5 * INTENSITY**2
    omega = k * reynolds / VISCOSITY_RATIO
    write_field(case / "0/k", "[0 2 -2 0 0 0 0]", k, "kqRWallFunction", inlet=k)
    write_field(case / "0/omega", "[0 0 -1 0 0 0 0]", omega, "omegaWallFunction", inlet=omega)
    write_field(case / "0/nut", "[0 2 -1 0 0 0 0]", 0, "nutUSpaldingWallFunction")


def solve(lattice: Lattice, reynolds: float, refinement: float, case: Path, turbulent=False) -> dict[str, float]:
    """`drift` is the force's relative range over the last fifth of the iterations."""
    write(case / "system/blockMeshDict", (circular if lattice.round else rectangular)(lattice, refinement))
    write(case / "system/fvSchemes", SCHEMES)
    relaxation = {"equations": {'"U|k|omega"': 0.95 if reynolds < 120 and not turbulent else 0.8}}
    write(case / "system/fvSolution", SOLUTION | {"relaxationFactors": relaxation})
    write(case / "constant/turbulenceProperties", {"simulationType": "laminar"})
    if turbulent:
        write_turbulence(case, reynolds)
    fluid = {"transportModel": "Newtonian", "nu": 1 / reynolds, "DT": 1 / (reynolds * PRANDTL)}
    write(case / "constant/transportProperties", fluid)
    write_field(case / "0/U", "[0 1 -1 0 0 0 0]", "(1 0 0)", inlet="(1 0 0)", pins="(0 0 0)")
    write_field(case / "0/p", "[0 2 -2 0 0 0 0]", 0, outlet=0)
    write_control(case, ITERATIONS, force=FORCE)
    run(case, "blockMesh", "simpleFoam")
    force = history(case, "force/*/force.dat")
    write_field(case / f"{len(force)}/T", "[0 0 0 1 0 0 0]", 0, inlet=1, pins=0)
    if turbulent:  # scalarTransportFoam knows no eddies
        write(
            case / "system/fvSolution", SOLUTION | {"relaxationFactors": relaxation, "SIMPLE": {"consistent": True}}
        )
    write_control(case, len(force) + 30, **({"heat": HEAT} if turbulent else {}), outflow=OUTFLOW)
    run(case, "simpleFoam" if turbulent else "scalarTransportFoam")
    units = -math.log(max(history(case, "outflow/*/*.dat")[-1], 1e-12))
    perimeter = math.pi if lattice.round else 2 + 2 * lattice.length
    return {
        "euler": 4 * force[-1] / lattice.pitch,
        "nusselt": units * reynolds * PRANDTL * lattice.pitch / (perimeter * lattice.rows),
        "drift": np.ptp(force[-len(force) // 5 :]) / force[-1],
    }


def between(low, high, share):
    return low * (high / low) ** share


def sample(is_round, staggered, count, seed, reynolds=(0.3, 700)):
    """Quasi-random strips. Half of the rectangular pins are square."""
    for pitch, gap, aspect, rows, speed, kind in qmc.Halton(6, rng=seed).random(count):
        length = 1.0 if is_round or kind < 0.5 else round(between(0.17, 6.5, aspect**0.7), 2)
        across = between(0.3, 4.3, pitch**0.9) * min(1.0, length) ** 0.5
        along = min(max(across * between(0.3, 2.5, gap), 0.2), 5.0)
        sizes = 1.0, length, round(1 + across, 2), round(length + along, 2)
        lattice = Lattice(is_round, staggered, *sizes, round(between(2, 15, rows**0.8)))
        yield lattice, float(f"{between(*reynolds, speed**0.7):.3g}")


def plan():
    """Each strip's use, lattice, Reynolds number and refinement."""
    for family in ((False, False, 110), (False, True, 60), (True, False, 36), (True, True, 36)):
        for strip in sample(*family, seed=1):
            yield "fit", *strip, REFINEMENT
    for family in ((False, False, 24), (False, True, 12), (True, False, 10), (True, True, 10)):
        for strip in sample(*family, seed=2):
            yield "judge", *strip, REFINEMENT
    for refinement in (0.75, REFINEMENT, 1.5, 3.0):
        yield "mesh", Lattice(False, False, 1.0, 1.0, 2.5, 2.5, 6), 100.0, refinement


def turbulent_plan():
    for use, seed, counts in (("fit", 3, (80, 70, 36, 30)), ("judge", 4, (16, 16, 10, 10))):
        for kind, count in zip(itertools.product((False, True), repeat=2), counts, strict=True):
            for strip in sample(*kind, count, seed, (30, 4000)):
                yield use, *strip, TURBULENT_REFINEMENT
    for refinement in (TURBULENT_REFINEMENT, 1.6):
        yield "mesh", Lattice(False, True, 1.0, 1.0, 2.5, 2.5, 6), 1000.0, refinement


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--turbulent", action="store_true")
    turbulent = parser.parse_args().turbulent
    results = Path(__file__).with_name("turbulent.csv" if turbulent else "strips.csv")
    done = results.read_text().splitlines() if results.exists() else []
    with results.open("a", buffering=1) as table:
        if not done:
            names = ",".join(field.name for field in fields(Lattice))
            print(f"use,{names},reynolds,refinement,euler,nusselt,drift", file=table)
        for use, lattice, reynolds, refinement in turbulent_plan() if turbulent else plan():
            key = ",".join([use, *(f"{item:g}" for item in (*astuple(lattice), reynolds, refinement)), ""])
            if not any(line.startswith(key) for line in done):
                with tempfile.TemporaryDirectory() as case:
                    result = solve(lattice, reynolds, refinement, Path(case), turbulent)
                print(key + "{euler:.5g},{nusselt:.5g},{drift:.0e}".format(**result), file=table)


if __name__ == "__main__":
    main()
