"""The air's properties and sources."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from compactgen.case.overlap import has_channels
from compactgen.model import Fan, FlowResistance
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.air_fields import reference_level
from compactgen_openfoam.case.fans import fan_sources
from compactgen_openfoam.case.frozen import EDDY_PRANDTL, frozen_prandtl, is_frozen
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.drag import drag_entry, has_drag, ring_drag_entry
from compactgen_openfoam.entries import MOLAR_MASS, frozen_turbulence, thermo_type
from compactgen_openfoam.entry_loss import entry_drag, tip_exchange, tip_table, without_entry_loss
from compactgen_openfoam.exchange_table import exchange_entry

_TIP_TABLE = f"constant/{AIR}/tipTransferTable"


def write_air_region(case: Case) -> None:
    constant, film = case.folder / "constant" / AIR, case.scene.regime.air
    note = f"An ideal gas, whose other properties are those at the film temperature of {film.temperature:.1f} K."
    dictionary.write(constant / "thermophysicalProperties", air_properties(case), note=note)
    dictionary.write(constant / "turbulenceProperties", _turbulence(case))
    if case.has_tips:
        (case.folder / _TIP_TABLE).write_text(tip_table(film.heat_capacity), encoding="utf-8")
    height = {"dimensions": "[0 1 0 0 0 0 0]", "value": reference_level(case)[0]}
    dictionary.write(constant / "hRef", height, kind="uniformDimensionedScalarField")


def air_properties(case: Case) -> dict[str, Any]:
    film = case.scene.regime.air
    return {
        "thermoType": thermo_type("heRhoThermo", "const", "incompressiblePerfectGas"),
        "mixture": {
            "specie": {"molWeight": MOLAR_MASS},
            "equationOfState": {"pRef": case.scene.model.conditions.pressure},
            "thermodynamics": {"Cp": film.specific_heat, "Hf": 0, "Tref": 0},
            "transport": {"mu": film.viscosity, "Pr": film.prandtl},
        },
    }


def _turbulence(case: Case) -> dict[str, Any]:
    if case.scene.turbulence:
        return {
            "simulationType": "RAS",
            "RAS": {"RASModel": "kOmegaSST", "turbulence": "on", "kOmegaSSTCoeffs": {"Prt": EDDY_PRANDTL}},
        }
    return frozen_turbulence(frozen_prandtl(case)) if is_frozen(case) else {"simulationType": "laminar"}


def air_sources(case: Case) -> dict[str, Any]:
    found = {}
    for name, zone in case.air_zones.items():
        owner = zone.piece.owner
        medium = owner if isinstance(owner, FlowResistance) else zone.block
        if zone.block and zone.block.entry_loss and not zone.rings:
            found[f"{name}_entry"] = entry_drag(zone.block, name)
            medium = without_entry_loss(zone.block)
        if medium and has_channels(zone):
            medium = replace(medium, darcy=(medium.darcy[0],) * 3, forchheimer=(medium.forchheimer[0],) * 3)
        if medium and has_drag(medium) and not zone.rings:
            found[f"{name}_drag"] = drag_entry(medium, name)
        if isinstance(owner, Fan):
            found |= fan_sources(case, name, zone, owner)
    for name, (ring, _) in case.ring_zones.items():
        found[f"{name}_drag"] = ring_drag_entry(without_entry_loss(ring), name)
        found |= {f"{name}_entry": entry_drag(ring, name)} if ring.entry_loss else {}
    if any(zone.overlaps for zone in case.filling.zones):
        found["exchange"] = exchange_entry(PARTS, None)
    if case.has_tips:
        found["tipExchange"] = tip_exchange(PARTS, _TIP_TABLE)
    return found
