"""What the solver writes at every iteration, and the history that is read from it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from compactgen.physics.air import air
from compactgen_openfoam import entry_loss
from compactgen_openfoam.case.air_fields import potentials
from compactgen_openfoam.case.layout import ENTERED, OUTSIDE, Case
from compactgen_openfoam.case.numerics import BLENDING
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.case.solid_regions import WALL_CONDUCTIVITY
from compactgen_openfoam.case.stated_walls import heat_to_walls, stated_patches
from compactgen_openfoam.convergence import History, Series, read_columns
from compactgen_openfoam.exchange_table import ROW

PRESSURE_DROP = "pressure drop Pa"
RADIATED = "radiated W"

_CONDUCTANCE = "interRegionHeatTransferModel:htc"  # per volume, as the solver holds it in both regions
_TIP_DOUBT = 0.05  # of the heat at the tips, as the monitor knows only their mean temperature
_LIBRARY = {"libs": ['"libfieldFunctionObjects.so"'], "log": False}

Functions = dict[str, dict[str, Any]]


def function_objects(case: Case) -> Functions:
    functions = {"blending": {"type": "readFields", **_LIBRARY, "region": AIR, "fields": [BLENDING]}}
    if case.has_entry_losses:
        functions["blending"]["fields"] = [BLENDING, entry_loss.FIELD]
        functions["entering"] = entry_loss.entry_function(ENTERED, OUTSIDE, case.scene.regime.air.density) | {
            "region": AIR
        }
    if case.has_tips:
        functions["tips"] = entry_loss.tip_function() | {"region": AIR}
    if case.fin_zones:
        functions["rows"] = {
            "type": "readFields",
            **_LIBRARY,
            "region": PARTS,
            "fields": [ROW, entry_loss.TIP_UNITS],
        }
    for region in case.regions:
        if case.scene.subgrid and region not in (AIR, PARTS):
            fields = {"region": region, "fields": [WALL_CONDUCTIVITY]}
            functions[f"walls_{region}"] = {"type": "readFields", **_LIBRARY, **fields}
    functions |= {f"T_{zone}": _mean_temperature(region, zone) for zone, region in case.watched.items()}
    if _holds(case) or "enclosure" in case.air.patches:
        functions["wallHeatFlux"] = _derived("wallHeatFlux", qr="none")
    if "enclosure" in case.air.patches:
        functions["enclosureHeat"] = _on_patch("enclosure", "areaIntegrate", "wallHeatFlux")
    for key, (region, name, _) in stated_patches(case.regions).items():
        functions[key] = _on_patch(name, "areaAverage", "T") | {"region": region}
    for name, patch in case.air.patches.items():
        if patch.emissivity:
            functions[f"radiation_{name}"] = _on_patch(name, "areaIntegrate", "qr")
    if "open" in case.air.patches:
        functions["speedSquared"] = _derived("magSqr", field="U", result="speedSquared")
        functions["massOut"] = _on_patch("open", "sum", "phi")
        functions["energyOut"] = _on_patch("open", "weightedSum", "T", "speedSquared", "gh") | {
            "weightField": "phi"
        }
    if "inlet" in case.air.patches:
        functions["inletPressure"] = _on_patch("inlet", "areaAverage", "p_rgh")
    elif "open" in case.air.patches:
        functions["gradT"] = _derived("grad", field="T", result="gradT")
        functions["conduction"] = _on_patch("open", "areaNormalIntegrate", "gradT")
    if _holds(case):
        for name, patch in case.air.patches.items():
            if patch.kind == "coupled":
                functions[f"heat_{name}"] = _on_patch(name, "areaIntegrate", "wallHeatFlux")
        air_names = {zone: name for name, zone in case.air_zones.items()}
        for name, zone in case.fin_zones.items():
            for side, region, cells in (("fins", PARTS, name), ("air", AIR, air_names[zone])):
                weighted = {"operation": "weightedVolIntegrate", "weightField": _CONDUCTANCE}
                functions[f"{side}_{name}"] = _mean_temperature(region, cells) | weighted
        for name in case.tip_zones:
            functions[f"fins{name}"] = _mean_temperature(PARTS, name)
            entering = _mean_temperature(AIR, name) | {"operation": "volIntegrate", "fields": ["AoV"]}
            functions[f"flow{name}"] = entering
            functions[f"air{name}"] = entering | {
                "operation": "weightedVolIntegrate",
                "weightField": "AoV",
                "fields": ["T"],
            }
    return functions


def _holds(case: Case) -> bool:
    """Whether a part has a fixed temperature, so that the heat that goes in must be measured."""
    return any(source.held is not None for source in case.sources)


def _mean_temperature(region: str, zone: str) -> dict[str, Any]:
    where = {"region": region, "regionType": "cellZone", "name": zone, "writeFields": False}
    return {"type": "volFieldValue", **_LIBRARY, **where, "operation": "volAverage", "fields": ["T"]}


def _on_patch(patch: str, operation: str, *fields: str) -> dict[str, Any]:
    where = {"region": AIR, "regionType": "patch", "name": patch, "writeFields": False}
    return {"type": "surfaceFieldValue", **_LIBRARY, **where, "operation": operation, "fields": fields}


def _derived(kind: str, **entries: str) -> dict[str, Any]:
    return {"type": kind, **_LIBRARY, "region": AIR, **entries, "writeControl": "none"}


def rise_label(name: str | None) -> str:
    return f"{name} rise K"


def read_history(case: Case, folder: Path) -> History:
    written = {name: entry["region"] for name, entry in function_objects(case).items() if "operation" in entry}
    paths = [name if case.body_fitted else f"{region}/{name}" for name, region in written.items()]
    tables = dict(zip(written, read_columns(folder, *paths), strict=True))
    if not all(len(table) for table in tables.values()):
        return History({"": np.empty(0)}, np.empty(0))
    rises = {
        rise_label(case.source_zones[zone].name): tables[f"T_{zone}"][:, 0] - case.scene.regime.surroundings
        for zone in case.watched
    }
    # A part that hardly warms is not held to a tolerance relative to its own rise.
    hottest = max((abs(rise[-1]) for rise in rises.values()), default=0.0)
    quantities = {name: rise for name, rise in rises.items() if not abs(rise[-1]) < 0.05 * hottest}
    out, watts = _heat_out(case, tables), np.array([source.watts for source in case.sources])
    heat = _heat_to_air(case, tables) if _holds(case) else np.full(len(out), watts.sum())
    if case.scene.radiates:
        emitted, escaped, from_blocks = _radiation(case, tables)
        heat, out = heat + (emitted + from_blocks) * _holds(case), out + escaped + from_blocks
        quantities[RADIATED] = escaped + from_blocks
    if _holds(case):
        quantities["heat W"] = heat / case.scene.domain.share
    else:
        out = out + heat_to_walls(case.regions, case.scene, tables)
    if "inletPressure" in tables and (case.scene.domain.kind == "ducted" or case.scene.domain.nozzle):
        quantities[PRESSURE_DROP] = tables["inletPressure"][:, 0]
    doubt = _TIP_DOUBT * np.abs(_tip_heats(case, tables)).sum(axis=0)
    miss = np.sign(heat - out) * np.maximum(np.abs(heat - out) - doubt, 0)
    return History(quantities, miss / np.maximum(np.abs(heat), 0.2 * np.abs(watts).sum()))


def _radiation(case: Case, tables: dict[str, Series]) -> tuple[Series, Series, Series]:
    """What the solids' faces emit net, what walls and openings absorb, and what the blocks radiate."""
    emitted, escaped, from_blocks = np.zeros((3, min(map(len, tables.values()))))
    for name, patch in case.air.patches.items():
        if patch.emissivity and patch.kind == "coupled":
            emitted -= tables[f"radiation_{name}"][:, 0]
        elif patch.emissivity:
            escaped += tables[f"radiation_{name}"][:, 0]
    for name, source in case.source_zones.items():
        if source.conductance:
            temperature = tables[f"T_{name}"][:, 0] if source.held is None else source.held
            from_blocks += source.conductance * (temperature - case.scene.regime.surroundings)
    return emitted, escaped, from_blocks


def _heat_to_air(case: Case, tables: dict[str, Series]) -> Series:
    heats = [table[:, 0] for name, table in tables.items() if name.startswith("heat_")]
    heats += [(tables[f"fins_{name}"] - tables[f"air_{name}"])[:, 0] for name in case.fin_zones]
    heats += _tip_heats(case, tables)
    return np.sum(heats, axis=0) if heats else np.zeros(min(map(len, tables.values())))


def _tip_heats(case: Case, tables: dict[str, Series]) -> list[Series]:
    """What air takes up as it enters between the tips, on their mean temperature."""
    scale = case.scene.regime.air.heat_capacity * entry_loss.RATE
    return [
        scale
        * case.overlap.tips[cells].max()
        * (tables[f"fins{name}"] * tables[f"flow{name}"] - tables[f"air{name}"])[:, 0]
        for name, cells in case.tip_zones.items()
    ]


def _heat_out(case: Case, tables: dict[str, Series]) -> Series:
    """What the air carries out as enthalpy, kinetic and potential energy, and what is conducted out."""
    regime = case.scene.regime
    if "enclosureHeat" in tables:
        return -tables["enclosureHeat"][:, 0]
    warmth, kinetic, potential = tables["energyOut"].T
    out = (
        regime.air.specific_heat * (warmth - regime.surroundings * tables["massOut"][:, 0])
        + kinetic / 2
        - potential
    )
    if "conduction" in tables:
        return out - regime.air.conductivity * tables["conduction"][:, 0]
    return out - _carried_in(case)


def _carried_in(case: Case) -> float:
    scene = case.scene
    faces, conditions = case.air.patches["inlet"].faces, scene.model.conditions
    speeds = conditions.velocity * np.abs(scene.domain.flow)[faces.sides // 2]
    mass = air(conditions.ambient, conditions.pressure).density * speeds * faces.areas(scene.grid)
    return float(mass @ (conditions.velocity**2 / 2 - potentials(case, faces.centres(scene.grid))))
