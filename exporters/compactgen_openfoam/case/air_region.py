"""The air's properties, sources and numerics."""

from __future__ import annotations

from typing import Any

import numpy as np

from compactgen.geometry import Box
from compactgen.model import Fan, FlowResistance
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.air_fields import conducts, reference_level
from compactgen_openfoam.case.cells import Zone
from compactgen_openfoam.case.layout import ALL_AIR, Case
from compactgen_openfoam.case.pieces import extent
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.drag import DRAG_NOTE, drag_entry, has_drag
from compactgen_openfoam.entries import FROZEN_TURBULENCE, MOLAR_MASS, SCHEMES, exchange, semi_implicit, thermo_type

FAN_STIFFNESS = 2e4  # the pressure, over rho U^2, that would stop a fan of fixed flow
DAMPING = 2.5  # over the time that a plume takes to pass the solids


def write_air_region(case: Case) -> None:
    constant, system = case.folder / "constant" / AIR, case.folder / "system" / AIR
    film = case.scene.regime.air
    note = (
        f"An ideal gas. Its other properties are those at the predicted film temperature, {film.temperature:.1f} K."
    )
    dictionary.write(constant / "thermophysicalProperties", _properties(case), note=note)
    dictionary.write(constant / "turbulenceProperties", _turbulence(case))
    dictionary.write(constant / "fvOptions", _sources(case), note=DRAG_NOTE)
    height = {"dimensions": "[0 1 0 0 0 0 0]", "value": reference_level(case)[0]}
    dictionary.write(constant / "hRef", height, kind="uniformDimensionedScalarField")
    dictionary.write(system / "fvSchemes", _schemes(case))
    dictionary.write(system / "fvSolution", _solution(case))


def _properties(case: Case) -> dict[str, Any]:
    film = case.scene.regime.air
    return {
        "thermoType": thermo_type("heRhoThermo", "const", "incompressiblePerfectGas"),
        "mixture": {
            "specie": {"molWeight": MOLAR_MASS},
            "equationOfState": {"pRef": case.scene.model.conditions.pressure},
            "thermodynamics": {"Cp": film.specific_heat, "Hf": 0},
            "transport": {"mu": film.viscosity, "Pr": film.prandtl},
        },
    }


def _turbulence(case: Case) -> dict[str, Any]:
    if case.scene.turbulence:
        return {"simulationType": "RAS", "RAS": {"RASModel": "kOmegaSST", "kOmegaSSTCoeffs": {"Prt": 0.85}}}
    return FROZEN_TURBULENCE if conducts(case) else {"simulationType": "laminar"}


def _sources(case: Case) -> dict[str, Any]:
    found = {}
    for name, zone in case.air_zones.items():
        owner = zone.piece.owner
        medium = owner if isinstance(owner, FlowResistance) else zone.block
        if medium and has_drag(medium):
            found[f"{name}_drag"] = drag_entry(medium, name)
        if isinstance(owner, Fan) and owner.flow_rate is not None:
            found |= _fixed_flow(case, name, zone, owner.flow_rate)
    if any(zone.overlaps for zone in case.filling.zones):
        found["exchange"] = exchange(PARTS, master=False)
    return found | _damping(case)


def _damping(case: Case) -> dict[str, Any]:
    """A drag and an equal push. They cancel, but the drag is implicit, which bounds the steps of nearly still air."""
    regime, (low, high) = case.scene.regime, extent(case.scene.pieces)
    length = float((high - low).max())
    if not regime.gravity:
        return {}
    rate = DAMPING * regime.air.density * regime.draught(length) / length
    darcy = rate / regime.air.viscosity
    drag = drag_entry(FlowResistance(name="", box=Box((0, 0, 0), (1, 1, 1)), darcy=(darcy, darcy, darcy)), ALL_AIR)
    return {"dampingDrag": drag, "dampingPush": semi_implicit(ALL_AIR, "specific", "U", (0, 0, 0), rate)}


def _fixed_flow(case: Case, name: str, zone: Zone, flow: float) -> dict[str, Any]:
    """A strong push and a drag that balance at the fan's velocity."""
    scene, box = case.scene, zone.piece.box
    axis = zone.piece.axis(2)
    section = scene.grid.areas(axis).take(0, axis)[zone.cells.any(axis=axis)].sum() / scene.domain.share
    speed = flow / (section if zone.piece.aligned else box.size[0] * box.size[1])
    tie = FAN_STIFFNESS * scene.regime.air.density * abs(speed) / box.size[2]
    drag = FlowResistance(name="", box=box, darcy=(0, 0, tie / scene.regime.air.viscosity))
    push = semi_implicit(name, "specific", "U", tie * speed * np.array(box.axes[2]), 0)
    return {f"{name}_drag": drag_entry(drag, name), f"{name}_push": push}


def _schemes(case: Case) -> dict[str, Any]:
    convection = {
        "default": "none",
        "div(phi,U)": "bounded Gauss localBlended linearUpwind limited upwind",
        "div(phi,h)": "bounded Gauss linearUpwind limited",
        '"div\\(phi,(K|k|omega)\\)"': "bounded Gauss upwind",
        "div(((rho*nuEff)*dev2(T(grad(U)))))": "Gauss linear",
    }
    return SCHEMES | {
        "gradSchemes": {"default": "Gauss linear", "limited": "cellLimited Gauss linear 1"},
        "divSchemes": convection,
        "laplacianSchemes": {
            "default": "Gauss linear uncorrected",
            "laplacian(alphaEff,h)": "Gauss harmonic uncorrected",
        },
        "wallDist": {"method": "meshWave"},
    }


def _solution(case: Case) -> dict[str, Any]:
    # Buoyant flow settles best if the pressure answers each change of density at once.
    low, high = extent(case.scene.pieces)
    blown = case.scene.regime.speed > 0.5 * case.scene.regime.draught(float((high - low).max()))
    smooth = {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-12}
    return {
        "solvers": {
            "p_rgh": {"solver": "GAMG", "smoother": "DIC", "tolerance": 1e-12, "relTol": 0.05, "maxIter": 50},
            "h": {**smooth, "relTol": 0.05},
            '"(U|k|omega)"': {**smooth, "relTol": 0.1},
        },
        "SIMPLE": {"momentumPredictor": blown, "nNonOrthogonalCorrectors": 0, "pRefCell": 0, "pRefValue": 0},
        "relaxationFactors": {
            "fields": {"p_rgh": 0.4 if blown else 0.9, "rho": 1},
            "equations": {"U": 0.7, "h": 1, '"(k|omega)"': 0.7},
        },
    }
