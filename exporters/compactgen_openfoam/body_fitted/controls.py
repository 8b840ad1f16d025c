"""The dictionaries of a body-fitted case: those of any case, adapted to one region in rhoSimpleFoam."""

from __future__ import annotations

from typing import Any

import numpy as np

from compactgen.physics.air import air
from compactgen_openfoam import dictionary
from compactgen_openfoam.body_fitted.one_region import (
    AIR_SIDE,
    FACE_FIELDS,
    SOLID_SIDE,
    STIFFNESS,
)
from compactgen_openfoam.case import numerics
from compactgen_openfoam.case.air_region import air_properties, air_sources
from compactgen_openfoam.case.layout import ALL_AIR, Case
from compactgen_openfoam.case.monitor import function_objects
from compactgen_openfoam.case.regions import PARTS
from compactgen_openfoam.drag import DRAG_NOTE, cell_selection
from compactgen_openfoam.entries import CMU, semi_implicit, steady_controls
from compactgen_openfoam.scripts import stop_functions

ALL_SOLIDS = "_solids"  # a cell zone
NUMERICS_FILES = ["system/fvSchemes", "system/fvSolution", "constant/fvOptions"]

INERTIA = 3.0  # over the predicted conductance to the air; it holds the solids back until the air is moving

_CORRECTED = "limited corrected 0.5"


def write_controls(case: Case, iterations: int) -> None:
    constant = case.folder / "constant"
    dictionary.write(constant / "thermophysicalProperties", air_properties(case))
    frozen = {"RASModel": "kEpsilon", "turbulence": "off", "kEpsilonCoeffs": {"Cmu": CMU, "Prt": STIFFNESS}}
    dictionary.write(constant / "turbulenceProperties", {"simulationType": "RAS", "RAS": frozen})
    gravity = {"dimensions": "[0 1 -2 0 0 0 0]", "value": case.scene.model.conditions.gravity}
    dictionary.write(constant / "g", gravity, kind="uniformDimensionedVectorField")
    reader = {"type": "readFields", "libs": ['"libfieldFunctionObjects.so"'], "fields": [*FACE_FIELDS, "gh"]}
    functions = {"walls": reader | {"log": False}}
    for name, entry in function_objects(case).items():
        functions[name] = {key: item for key, item in entry.items() if key != "region"}
        if "fields" in entry:
            functions[name]["fields"] = ["p" if field == "p_rgh" else field for field in entry["fields"]]
    functions |= stop_functions(["h", "p"], 1e-5)
    controls = steady_controls(case.solver, iterations, "ascii") | {"functions": functions}
    dictionary.write(case.folder / "system" / "controlDict", controls)


def write_numerics(case: Case, first_order: bool = False) -> None:
    schemes, solution, options = (case.folder / name for name in NUMERICS_FILES)
    note = "The harmonic, weighted and localBlended schemes make the walls between the air and the solids."
    dictionary.write(schemes, _schemes(first_order), note=note)
    dictionary.write(solution, _solution(case, first_order))
    sources = air_sources(case) | numerics.damping(case, first_order) | _buoyancy(case) | _solids(case)
    dictionary.write(options, sources, note=f"{DRAG_NOTE}\n{numerics.DAMPING_NOTE}")


def _schemes(first_order: bool) -> dict[str, Any]:
    usual = numerics.schemes(first_order)
    gradient = f"Gauss weighted {SOLID_SIDE}"
    return usual | {
        "gradSchemes": {
            "default": gradient,
            "limited": f"cellLimited {gradient} 1",
            "grad(p)": f"Gauss localBlended linear weighted {AIR_SIDE}",
        },
        "divSchemes": usual["divSchemes"] | {"div(((rho*nuEff)*dev2(T(grad(U)))))": f"Gauss weighted {AIR_SIDE}"},
        "laplacianSchemes": {"default": f"Gauss harmonic {_CORRECTED}"},
        "interpolationSchemes": {
            "default": "linear",
            "interpolate((rho*(1|A(U))))": "harmonic",
            "flux(HbyA)": f"localBlended linear weighted {SOLID_SIDE}",
        },
        "snGradSchemes": {"default": _CORRECTED},
    }


def _solution(case: Case, first_order: bool) -> dict[str, Any]:
    smooth = {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-20, "relTol": 0.1}
    multigrid = {"solver": "GAMG", "tolerance": 1e-12, "relTol": 0.05, "maxIter": 50}
    energy = smooth | {"relTol": 0.01} if first_order else multigrid | {"smoother": "DILU"}
    return {
        "solvers": {"p": multigrid | {"smoother": "DIC"}, "h": energy, "U": smooth},
        "SIMPLE": {"nNonOrthogonalCorrectors": 0},
        "relaxationFactors": {
            "fields": {"p": 0.3 if first_order else 0.4, "rho": 1},
            "equations": {"U": 0.5 if first_order else 0.7, "h": _energy_relaxation(case)},
        },
    }


def _buoyancy(case: Case) -> dict[str, Any]:
    """The air's weight, less that of the ambient air, which `p` leaves out."""
    conditions = case.scene.model.conditions
    lift = -air(case.scene.regime.start, conditions.pressure).density * np.array(conditions.gravity)
    return {
        "weight": {"type": "buoyancyForce", "fields": ["U"]},
        "ambientWeight": semi_implicit(ALL_AIR, "specific", "U", lift, 0),
        "potentialEnergy": {"type": "buoyancyEnergy", "fields": ["h"]},
    }


def _solids(case: Case) -> dict[str, Any]:
    still = {"type": "vectorFixedValueConstraint", "fieldValues": {"U": (0, 0, 0)}}
    heat = {
        f"{name}_heat": semi_implicit(name, "absolute", "h", source.watts, 0)
        for name, source in case.source_zones.items()
        if source.watts
    }
    return {"solidsAtRest": still | cell_selection(ALL_SOLIDS, "com-v1912"), **heat}


def _energy_relaxation(case: Case) -> float:
    """So near 1 that it only adds `INERTIA` to the solids. Still air alone would not bound their temperature."""
    scene, solid = case.scene, case.regions[PARTS].cells
    to_air = sum(abs(source.watts) for source in case.sources) / scene.regime.rise
    spans = sum(2 * scene.grid.areas(axis) / scene.grid.widths(axis) for axis in range(3))
    within = float((case.filling.conductivity[..., 0] * spans)[solid].sum())
    return 1 / (1 + INERTIA * to_air / within)
