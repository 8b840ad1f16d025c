"""Runs steady laminar 2-D strips of pins in OpenFOAM, and adds those not yet there to strips.csv.

    python benchmarks/pins/strips.py

Width and superficial velocity are 1. `euler` is the pressure drop over rho u^2 / 2, from the force on the pins, so
it includes all recovery behind the array. `nusselt` is on the width and the log-mean difference.
"""

import math
import subprocess
import tempfile
from dataclasses import astuple, fields
from pathlib import Path

import numpy as np
from scipy.stats import qmc
from strip_mesh import circular, rectangular

from compactgen.physics.pins import Lattice
from compactgen_openfoam.dictionary import write
from compactgen_openfoam.installation import require_openfoam

RESULTS = Path(__file__).with_suffix(".csv")
PRANDTL = 0.71
ITERATIONS = 900
REFINEMENT = 1.3

SCHEMES = {
    "ddtSchemes": {"default": "steadyState"},
    "gradSchemes": {"default": "Gauss linear"},
    "divSchemes": {
        "default": "Gauss linear",
        "div(phi,U)": "bounded Gauss linearUpwind grad(U)",
        "div(phi,T)": "bounded Gauss linearUpwind grad(T)",
    },
    "laplacianSchemes": {"default": "Gauss linear corrected"},
    "interpolationSchemes": {"default": "linear"},
    "snGradSchemes": {"default": "corrected"},
}
SOLUTION = {
    "solvers": {
        "p": {"solver": "GAMG", "smoother": "DICGaussSeidel", "tolerance": 1e-10, "relTol": 0.2, "maxIter": 20},
        '"U|T"': {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-14, "relTol": 0.1},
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


def write_field(path, dimensions, start, **fixed):
    patches = {name: {"type": "zeroGradient"} for name in ("inlet", "outlet", "pins")}
    patches |= {name: {"type": "fixedValue", "value": f"uniform {value}"} for name, value in fixed.items()}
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


def solve(lattice: Lattice, reynolds: float, refinement: float, case: Path) -> dict[str, float]:
    """`drift` is the force's relative range over the last fifth of the iterations."""
    write(case / "system/blockMeshDict", (circular if lattice.round else rectangular)(lattice, refinement))
    write(case / "system/fvSchemes", SCHEMES)
    relaxation = {"equations": {"U": 0.95 if reynolds < 120 else 0.8}}
    write(case / "system/fvSolution", SOLUTION | {"relaxationFactors": relaxation})
    write(case / "constant/turbulenceProperties", {"simulationType": "laminar"})
    fluid = {"transportModel": "Newtonian", "nu": 1 / reynolds, "DT": 1 / (reynolds * PRANDTL)}
    write(case / "constant/transportProperties", fluid)
    write_field(case / "0/U", "[0 1 -1 0 0 0 0]", "(1 0 0)", inlet="(1 0 0)", pins="(0 0 0)")
    write_field(case / "0/p", "[0 2 -2 0 0 0 0]", 0, outlet=0)
    write_control(case, ITERATIONS, force=FORCE)
    run(case, "blockMesh", "simpleFoam")
    force = history(case, "force/*/force.dat")
    write_field(case / f"{len(force)}/T", "[0 0 0 1 0 0 0]", 0, inlet=1, pins=0)
    write_control(case, len(force) + 30, outflow=OUTFLOW)
    run(case, "scalarTransportFoam")
    units = -math.log(max(history(case, "outflow/*/*.dat")[-1], 1e-12))
    perimeter = math.pi if lattice.round else 2 + 2 * lattice.length
    return {
        "euler": 4 * force[-1] / lattice.pitch,
        "nusselt": units * reynolds * PRANDTL * lattice.pitch / (perimeter * lattice.rows),
        "drift": np.ptp(force[-len(force) // 5 :]) / force[-1],
    }


def between(low, high, share):
    return low * (high / low) ** share


def sample(is_round, staggered, count, seed):
    """Quasi-random strips. Half of the rectangular pins are square."""
    for pitch, gap, aspect, rows, speed, kind in qmc.Halton(6, rng=seed).random(count):
        length = 1.0 if is_round or kind < 0.5 else round(between(0.17, 6.5, aspect**0.7), 2)
        across = between(0.3, 4.3, pitch**0.9) * min(1.0, length) ** 0.5
        along = min(max(across * between(0.3, 2.5, gap), 0.2), 5.0)
        sizes = 1.0, length, round(1 + across, 2), round(length + along, 2)
        lattice = Lattice(is_round, staggered, *sizes, round(between(2, 15, rows**0.8)))
        yield lattice, float(f"{between(0.3, 700, speed**0.7):.3g}")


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


def main():
    done = RESULTS.read_text().splitlines() if RESULTS.exists() else []
    with RESULTS.open("a", buffering=1) as table:
        if not done:
            names = ",".join(field.name for field in fields(Lattice))
            print(f"use,{names},reynolds,refinement,euler,nusselt,drift", file=table)
        for use, lattice, reynolds, refinement in plan():
            key = ",".join([use, *(f"{item:g}" for item in (*astuple(lattice), reynolds, refinement)), ""])
            if not any(line.startswith(key) for line in done):
                with tempfile.TemporaryDirectory() as case:
                    result = solve(lattice, reynolds, refinement, Path(case))
                print(key + "{euler:.5g},{nusselt:.5g},{drift:.0e}".format(**result), file=table)


if __name__ == "__main__":
    main()
