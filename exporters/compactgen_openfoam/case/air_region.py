"""The air's properties and sources."""

from __future__ import annotations

from typing import Any

import numpy as np

from compactgen.model import Fan, FlowResistance
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.air_fields import conducts, reference_level
from compactgen_openfoam.case.cells import Zone
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.drag import drag_entry, has_drag
from compactgen_openfoam.entries import FROZEN_TURBULENCE, MOLAR_MASS, exchange, semi_implicit, thermo_type

FAN_STIFFNESS = 2e4  # the pressure, over rho U^2, that would stop a fan of fixed flow


def write_air_region(case: Case) -> None:
    constant, film = case.folder / "constant" / AIR, case.scene.regime.air
    note = f"An ideal gas, whose other properties are those at the film temperature of {film.temperature:.1f} K."
    dictionary.write(constant / "thermophysicalProperties", _properties(case), note=note)
    dictionary.write(constant / "turbulenceProperties", _turbulence(case))
    height = {"dimensions": "[0 1 0 0 0 0 0]", "value": reference_level(case)[0]}
    dictionary.write(constant / "hRef", height, kind="uniformDimensionedScalarField")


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
        return {
            "simulationType": "RAS",
            "RAS": {"RASModel": "kOmegaSST", "turbulence": "on", "kOmegaSSTCoeffs": {"Prt": 0.85}},
        }
    return FROZEN_TURBULENCE if conducts(case) else {"simulationType": "laminar"}


def air_sources(case: Case) -> dict[str, Any]:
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
    return found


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
