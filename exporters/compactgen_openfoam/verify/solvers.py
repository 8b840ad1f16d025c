"""The set-up of the two solvers, and the function objects that measure heat flows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compactgen.model import STANDARD_GRAVITY
from compactgen_openfoam.convergence import History, read_columns
from compactgen_openfoam.dictionary import value, write
from compactgen_openfoam.entries import steady_controls
from compactgen_openfoam.runner import Monitor
from compactgen_openfoam.scripts import stop_functions, write_scripts

CONDUCTION_SOLVER = "laplacianFoam"
FLOW_SOLVER = "buoyantBoussinesqSimpleFoam"
ITERATION_LIMIT = 2000
PRANDTL = 0.71
COLD = 293.15
RISE = 20.0
BUOYANCY = STANDARD_GRAVITY * RISE / (COLD + RISE / 2)  # g beta dT

_LIBRARY = {"libs": ['"libfieldFunctionObjects.so"']}


@dataclass(frozen=True)
class PatchConditions:
    """A patch's type, and its conditions where they are not just that type."""

    kind: str
    temperature: float | None = None  # None: no conduction through it
    velocity: float | None = None  # along x, for an inlet; an open patch without one is an outlet

    def condition(self, field: str) -> dict[str, Any]:
        if self.kind not in ("wall", "patch"):
            return {"type": self.kind}
        wall, outlet = self.kind == "wall", self.kind == "patch" and self.velocity is None
        if field == "p_rgh" and wall:
            return {"type": "fixedFluxPressure", "value": "uniform 0"}
        fixed = {
            "T": self.temperature,
            "U": None if outlet else (self.velocity or 0, 0, 0),
            "p_rgh": 0 if outlet else None,
            "alphat": 0,
        }[field]
        return (
            {"type": "zeroGradient"}
            if fixed is None
            else {"type": "fixedValue", "value": f"uniform {value(fixed)}"}
        )


@dataclass(frozen=True)
class Relaxation:
    velocity: float
    temperature: float


HOT_WALL = PatchConditions("wall", COLD + RISE)
COLD_WALL = PatchConditions("wall", COLD)
MIRROR = PatchConditions("symmetryPlane")


def viscosity_for(rayleigh: float, length: float) -> float:
    """The kinematic viscosity that gives this Rayleigh number, as a change of the air's density would."""
    return math.sqrt(BUOYANCY * length**3 * PRANDTL / rayleigh)


def buoyant_relaxation(rayleigh: float, level: float) -> Relaxation:
    """Stratified air rings unless an iteration's step in pseudo-time is short of the period of buoyancy."""
    wanted = 300 * level / math.sqrt(rayleigh)
    step = min(max(wanted, 0.25), 9)  # a shorter step in velocity diverges, so the temperature's is cut instead
    return Relaxation(step / (1 + step), max(1 - 0.1 / level * max(step / wanted, 1) ** 1.5, 0.5))


def wall_monitor(name: str, scale: float, hot: str, cold: str) -> Monitor:
    """Follows `scale` times Q / (k dT) of the wall `hot`, all of whose heat should reach the wall `cold`."""

    def monitor(folder: Path) -> History:
        given, taken = (table[:, 0] for table in read_columns(folder, hot, cold))
        return History({name: scale * given / RISE}, 1 + taken / given)

    return monitor


def write_conduction(folder: Path, patches: Mapping[str, PatchConditions], note: str) -> None:
    """Steady conduction. The equation is linear, so the first iteration solves it and the others confirm it."""
    _write_control(folder, CONDUCTION_SOLVER, 10, _conduction_functions(patches), ["T"], note)
    _write_field(folder, "T", "[0 0 0 1 0 0 0]", COLD, patches)
    write(folder / "constant/transportProperties", {"DT": 1})
    solver = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-11, "relTol": 0, "maxIter": 5000}
    write(folder / "system/fvSolution", {"solvers": {"T": solver}, "SIMPLE": {"nNonOrthogonalCorrectors": 0}})
    _write_schemes(folder, {})


def write_flow(
    folder: Path,
    patches: Mapping[str, PatchConditions],
    note: str,
    *,
    viscosity: float,
    start: float,
    relaxation: Relaxation,
) -> None:
    """Steady laminar flow from rest at the temperature `start`: forced if there is an inlet, else buoyant."""
    speed = max(patch.velocity or 0 for patch in patches.values())
    functions = _conduction_functions(patches)
    for name, patch in patches.items():
        if patch.kind == "patch":
            functions[f"{name}Flow"] = _on_patch(name, "sum", "phi")
            functions[f"{name}Advection"] = _on_patch(name, "weightedSum", "T") | {"weightField": "phi"}
    _write_control(folder, FLOW_SOLVER, ITERATION_LIMIT, functions, ["T", "p_rgh"], note)
    _write_field(folder, "T", "[0 0 0 1 0 0 0]", start, patches)
    _write_field(folder, "U", "[0 1 -1 0 0 0 0]", (speed, 0, 0), patches)
    _write_field(folder, "p_rgh", "[0 2 -2 0 0 0 0]", 0, patches)
    _write_field(folder, "alphat", "[0 2 -1 0 0 0 0]", 0, patches)
    fluid = {"nu": viscosity, "beta": 1 / (COLD + RISE / 2), "TRef": start, "Pr": PRANDTL, "Prt": 1}
    write(folder / "constant/transportProperties", {"transportModel": "Newtonian", **fluid})
    write(folder / "constant/turbulenceProperties", {"simulationType": "laminar"})
    gravity = {"dimensions": "[0 1 -2 0 0 0 0]", "value": (0, 0 if speed else -STANDARD_GRAVITY, 0)}
    write(folder / "constant/g", gravity, kind="uniformDimensionedVectorField")
    write_flow_solution(folder, relaxation)
    _write_schemes(
        folder,
        {
            "div(phi,U)": "bounded Gauss linearUpwind grad(U)",
            "div(phi,T)": "bounded Gauss linearUpwind grad(T)",
            "div((nuEff*dev2(T(grad(U)))))": "Gauss linear",
        },
    )


def write_flow_solution(folder: Path, relaxation: Relaxation) -> None:
    transport = {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-12, "relTol": 0.1}
    pressure = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-12, "relTol": 0.1}
    velocity, temperature = round(relaxation.velocity, 3), round(relaxation.temperature, 4)
    prompt = min(1.5 * (1 - velocity), 0.85)  # above the usual 1 - velocity, or pressure lags behind buoyancy
    solution = {
        "solvers": {"p_rgh": pressure, "U": transport, "T": transport},
        "SIMPLE": {"nNonOrthogonalCorrectors": 0, "pRefCell": 0, "pRefValue": 0},
        "relaxationFactors": {"fields": {"p_rgh": prompt}, "equations": {"U": velocity, "T": temperature}},
    }
    write(folder / "system/fvSolution", solution)


def _write_schemes(folder: Path, divergence: Mapping[str, str]) -> None:
    schemes = {
        "ddtSchemes": {"default": "steadyState"},
        "gradSchemes": {"default": "Gauss linear"},
        "divSchemes": {"default": "none", **divergence},
        "laplacianSchemes": {"default": "Gauss linear orthogonal"},
        "interpolationSchemes": {"default": "linear"},
        "snGradSchemes": {"default": "orthogonal"},
    }
    write(folder / "system/fvSchemes", schemes)


def _write_control(
    folder: Path, solver: str, iterations: int, functions: Mapping[str, Any], fields: Sequence[str], note: str
) -> None:
    control = {
        **steady_controls(solver, iterations, "binary"),
        "functions": {**functions, **stop_functions(fields, 1e-5)},
    }
    write(folder / "system/controlDict", control, note=note)
    write_scripts(folder, solver)


def _write_field(
    folder: Path, name: str, dimensions: str, start: Any, patches: Mapping[str, PatchConditions]
) -> None:
    field = {
        "dimensions": dimensions,
        "internalField": f"uniform {value(start)}",
        "boundaryField": {key: patch.condition(name) for key, patch in patches.items()},
    }
    write(folder / "0" / name, field, kind="volVectorField" if name == "U" else "volScalarField")


def _conduction_functions(patches: Mapping[str, PatchConditions]) -> dict[str, Any]:
    """For each patch of fixed temperature, the heat that is conducted in through it, over the conductivity."""
    gradient = {"type": "grad", **_LIBRARY, "field": "T", "result": "gradientT", "writeControl": "writeTime"}
    fixed = [name for name, patch in patches.items() if patch.temperature is not None]
    return {"gradient": gradient} | {name: _on_patch(name, "areaNormalIntegrate", "gradientT") for name in fixed}


def _on_patch(name: str, operation: str, field: str) -> dict[str, Any]:
    selection = {"regionType": "patch", "name": name, "operation": operation, "fields": [field]}
    return {"type": "surfaceFieldValue", **_LIBRARY, **selection, "writeFields": False, "log": False}
