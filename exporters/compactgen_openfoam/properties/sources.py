"""The zones, drag and heat sources: one file of options for each way in which the heat can enter a case."""

from collections.abc import Iterable
from typing import Any

from compactgen.compact import Block
from compactgen.model import FlowResistance
from compactgen_openfoam.dictionary import comment, entries
from compactgen_openfoam.drag import DRAG_NOTE, cell_selection, drag_entry, has_drag
from compactgen_openfoam.entries import exchange
from compactgen_openfoam.properties.contents import Contents, Load
from compactgen_openfoam.properties.zones import ZoneShape, topo_set_of

AIR_REGION, FIN_REGION = "air", "fins"

HEAT_NOTE = "Heat is in W for the whole zone, less what the part radiates: no block carries radiation."
_ONE_ONLY = "Include one of the air's option files only, or heat and drag count twice. See README.md."


def write_sources(contents: Contents) -> None:
    others = [load for load in contents.others if load.convected]
    zones = [load.in_air for load in others] + [zone for zone, _ in contents.resistances]
    # The blocks come last, as a cell in several zones takes the properties of the last.
    zones += [sink.load.in_air for sink in contents.sinks]
    contents.write("topoSetDict", "The zones in the air, in metres.", topo_set_of(zones))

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
    """The zones and the heat of a solid region. `system` is the prefix of the files that belong there."""
    held = [load for load in loads if load.held is not None]
    powered = [load for load in loads if load.held is None and load.dissipated]
    zones = topo_set_of(load.in_solid for load in loads)
    contents.write(f"{system or prefix}topoSetDict", "The zones in the solid, in metres.", zones)
    heat = "".join(_heat(contents, load.word, load.in_solid, load.dissipated, in_air=False) for load in powered)
    fixed = entries({f"{load.word}_held": _held(contents, load) for load in held})
    if contents.org and fixed:
        contents.write(f"{system or prefix}fvConstraints", "Parts held at a temperature.", fixed)
    note = f"For the solid: the heat that arises in each part.\n{HEAT_NOTE}"
    contents.write(prefix + contents.options, note, heat, "" if contents.org else fixed, *more)


def exchange_entry(contents: Contents, *, in_fins: bool) -> str:
    """One region's side of the heat that passes between two-temperature blocks and their air."""
    neighbour = AIR_REGION if in_fins else FIN_REGION
    if not contents.org:
        return entries({"exchange": exchange(neighbour, master=in_fins)})
    entry: dict[str, Any] = {"type": "interRegionHeatTransfer"}
    if contents.dialect != "org-11":
        entry["libs"] = ['"libinterRegionFvModels.so"']
    entry |= {
        "nbrRegion": neighbour,
        "master": in_fins,
        "interpolationMethod": "intersection",
        "semiImplicit": True,
    }
    return entries({"exchange": entry | ({"heatTransferCoefficientModel": "constant"} if in_fins else {})})


def _drag(contents: Contents) -> str:
    media: list[tuple[ZoneShape, Block | FlowResistance]] = [
        (sink.load.in_air, sink.block) for sink in contents.sinks
    ]
    found = {
        f"{zone.name}_drag": drag_entry(medium, zone.name, contents.dialect)
        for zone, medium in [*media, *contents.resistances]
        if has_drag(medium)
    }
    drag = comment(DRAG_NOTE) + entries(found) if found else ""
    return drag + (exchange_entry(contents, in_fins=False) if contents.overlapping else "")


def _in_air(contents: Contents, loads: Iterable[Load]) -> str:
    heated = (load for load in loads if load.convected)
    return "".join(_heat(contents, load.word, load.in_air, load.convected, in_air=True) for load in heated)


def _heat(contents: Contents, word: str, zone: ZoneShape, watts: float, *, in_air: bool) -> str:
    """openfoam.com ignores a source whose field the solver lacks, so each energy variable is given."""
    selection = cell_selection(zone.name, contents.dialect)
    if contents.org:
        return entries({f"{word}_heat": {"type": "heatSource", **selection, "Q": watts}})
    rates = f"h ({watts:.9g} 0);"
    if in_air:
        rates += f" e ({watts:.9g} 0); T ({watts / contents.start.heat_capacity:.9g} 0);"
    key = "injectionRateSuSp" if contents.dialect == "com-v1912" else "sources"
    body = entries({"type": "scalarSemiImplicitSource", **selection, "volumeMode": "absolute"}, "    ")
    return f"{word}_heat\n{{\n{body}    {key} {{ {rates} }}\n}}\n"


def _held(contents: Contents, load: Load) -> dict[str, Any]:
    kind = "fixedTemperatureConstraint"  # openfoam.org 12 has a shorter name, and still reads this one
    selection = cell_selection(load.in_solid.name, contents.dialect)
    return {"type": kind, **selection, "mode": "uniform", "temperature": load.held}
