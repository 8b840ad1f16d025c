"""The zones, drag and heat sources: one file of options for each way in which the heat can enter a case."""

import math
from collections.abc import Iterable
from typing import Any

from compactgen.compact import Block
from compactgen.model import FlowResistance
from compactgen_openfoam.dialects import org_from
from compactgen_openfoam.dictionary import comment, entries
from compactgen_openfoam.drag import DRAG_NOTE, cell_selection, drag_entry, has_drag, stretched
from compactgen_openfoam.exchange_table import exchange_entry
from compactgen_openfoam.properties.contents import Contents, Load
from compactgen_openfoam.properties.grilles import grille_actions, grille_drag
from compactgen_openfoam.properties.zones import ZoneShape

AIR_REGION, FIN_REGION = "air", "fins"

HEAT_NOTE = "Heat is in W for the whole zone, less what the part radiates: no block carries radiation."
_ONE_ONLY = "Include one of the air's option files only, or heat and drag count twice. See README.md."


def write_sources(contents: Contents) -> None:
    others = [load for load in contents.others if load.convected]
    zones = [load.in_air for load in others]
    zones += [ZoneShape(zone, item.box) for zone, item in contents.resistances if item.box.volume]
    # The blocks come last, as a cell in several zones takes the properties of the last.
    zones += [sink.load.in_air for sink in contents.sinks]
    contents.write_zones("", "The zones in the air, in metres.", zones, grille_actions(contents))

    drag, name = _drag(contents), contents.options
    in_blocks = _in_air(contents, [sink.load for sink in contents.conducting])
    elsewhere = _in_air(contents, others)
    note = f"For a fluid-only case: drag, and the heat that the air takes up.\n{HEAT_NOTE}\n{_ONE_ONLY}"
    contents.write(name, note, drag, in_blocks, elsewhere)
    if contents.conducting:
        note = f"Drag, and all heat but the sinks', which walls/T gives.\n{HEAT_NOTE}\n{_ONE_ONLY}"
        contents.write(f"walls/{name}", note, drag, elsewhere)
    contents.write(f"conjugate/{name}", f"For the air of a conjugate case: no heat arises here.\n{_ONE_ONLY}", drag)
    write_solid_heat(contents, "conjugate/solid/", [sink.load for sink in contents.conducting] + contents.others)


def write_solid_heat(contents: Contents, prefix: str, loads: list[Load], *more: str, system: str = "") -> None:
    """A solid region's zones and heat. With `system`, the prefix of that folder, it writes no zones."""
    held = [load for load in loads if load.held is not None]
    powered = [load for load in loads if load.held is None and load.dissipated]
    if not system:
        contents.write_zones(prefix, "The zones in the solid, in metres.", [load.in_solid for load in loads])
    heat = entries(
        {f"{load.word}_heat": heat_entry(contents, load.in_solid.name, load.dissipated, ["h"]) for load in powered}
    )
    fixed = entries({f"{load.word}_held": held_entry(contents, load) for load in held})
    if contents.org and fixed:
        contents.write(f"{system or prefix}fvConstraints", "Parts held at a temperature.", fixed)
    note = f"For the solid: the heat that arises in each part.\n{HEAT_NOTE}"
    contents.write(prefix + contents.options, note, heat, "" if contents.org else fixed, *more)


def exchange_with(contents: Contents, neighbour: str, fins: str | None = None) -> dict[str, Any]:
    """One region's side of the heat between two-temperature blocks and their air. The fins' side gives its name."""
    if not contents.org:
        return exchange_entry(neighbour, table_path(fins) if fins else None)
    entry: dict[str, Any] = {"type": "interRegionHeatTransfer"}
    if org_from(12, contents.dialect):
        entry["libs"] = ['"libinterRegionFvModels.so"']
    entry |= {"nbrRegion": neighbour, "master": bool(fins), "interpolationMethod": "intersection"}
    return entry | {"semiImplicit": True} | ({"heatTransferCoefficientModel": "constant"} if fins else {})


def table_path(fins: str) -> str:
    return f"constant/{fins}/heatTransferTable"


def heat_entry(contents: Contents, zone: str, watts: float, fields: Iterable[str]) -> dict[str, Any]:
    """A source for each of these energy variables; that of a Boussinesq solver is T."""
    selection = cell_selection(zone, contents.dialect)
    if contents.org:
        return {"type": "heatSource", **selection, "Q": watts}
    rates = {field: (watts / contents.start.heat_capacity if field == "T" else watts, 0) for field in fields}
    key = "injectionRateSuSp" if contents.dialect == "com-v1912" else "sources"
    return {"type": "scalarSemiImplicitSource", **selection, "volumeMode": "absolute", key: rates}


def held_entry(contents: Contents, load: Load) -> dict[str, Any]:
    kind = "fixedTemperatureConstraint"  # openfoam.org 12 has a shorter name, and still reads this one
    selection = cell_selection(load.in_solid.name, contents.dialect)
    return {"type": kind, **selection, "mode": "uniform", "temperature": load.held}


def _drag(contents: Contents) -> str:
    media: list[tuple[str, Block | FlowResistance]] = [
        (sink.load.in_air.name, stretched(sink.block, sink.widening, math.prod(sink.widening)))
        for sink in contents.sinks
    ]
    media += [(zone, item) for zone, item in contents.resistances if item.box.volume]
    found = {
        f"{zone}_drag": drag_entry(medium, zone, contents.dialect) for zone, medium in media if has_drag(medium)
    }
    drag = entries(found) + grille_drag(contents)
    coupling = entries({"exchange": exchange_with(contents, FIN_REGION)}) if contents.overlapping else ""
    return (comment(DRAG_NOTE) + drag if drag else "") + coupling


def _in_air(contents: Contents, loads: Iterable[Load]) -> str:
    """openfoam.com ignores a source whose field the solver lacks, so each energy variable is given."""
    heated = (load for load in loads if load.convected)
    return entries(
        {f"{load.word}_heat": heat_entry(contents, load.in_air.name, load.convected, "heT") for load in heated}
    )
