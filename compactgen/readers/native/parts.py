"""The solids of a board file."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from compactgen.errors import InputError
from compactgen.geometry import Box, Fins, Geometry, Round, Vector
from compactgen.model import Board, Material, Part, Skipped
from compactgen.readers.native.entry import Entry
from compactgen.readers.native.placement import place
from compactgen.readers.sinks import assumed_fins, assumption
from compactgen.readers.text import suggestion, whole
from compactgen.spatial.fin_arrays import pin_fins, plate_fins
from compactgen.spatial.frames import envelope, outer_box
from compactgen.support.materials import material

MAX_STACK = 50  # parts on top of each other

Placer = Callable[[Vector], Box]


def _box(entry: Entry, put: Placer) -> Geometry:
    return put(entry.size())


def _round(kind: Literal["cylinder", "cone", "spheroid"], height: str) -> Callable[[Entry, Placer], Geometry]:
    def build(entry: Entry, put: Placer) -> Geometry:
        diameter = entry.length("diameter")
        return Round(kind, put((diameter, diameter, entry.length(height))))

    return build


def _base(entry: Entry, put: Placer) -> Box:
    length, width, thickness = entry.size("base")
    return envelope(put((length, width, thickness + entry.length("height"))), thickness)


def _plate_fins(entry: Entry, put: Placer) -> Geometry:
    return plate_fins(_base(entry, put), entry.count("fins"), entry.length("thickness"), entry.length("height"))


def _pin_fins(entry: Entry, put: Placer) -> Geometry:
    rows, columns = entry.count("rows"), entry.count("columns")
    whole(rows * columns, "the number of pins")
    width = entry.one_of("thickness", "diameter") or "thickness"
    entry.one_of("diameter", "length")
    return pin_fins(
        _base(entry, put),
        rows,
        columns,
        entry.length(width),
        entry.length("height"),
        section="round" if width == "diameter" else "square",
        length=entry.length("length") if "length" in entry else None,
        staggered=entry.flag("staggered"),
    )


def _rated_sink(entry: Entry, put: Placer) -> Geometry:
    entry.positive("resistance")
    return assumed_fins(put(entry.size()))


SOLIDS: dict[str, Callable[[Entry, Placer], Geometry]] = {
    "component": _box,
    "box": _box,
    "cylinder": _round("cylinder", "height"),
    "cone": _round("cone", "height"),
    "sphere": _round("spheroid", "diameter"),
    "spheroid": _round("spheroid", "height"),
    "plate-fin-sink": _plate_fins,
    "pin-fin-sink": _pin_fins,
    "sink": _rated_sink,
}


def stated(entry: Entry, materials: Mapping[str, Material]) -> dict[str, Any]:
    """The fields of `PartData`."""
    entry.one_of("power", "surface-temperature")
    below = entry.one_of("junction-to-board", "junction-to-tab")
    if below != "junction-to-tab" and ("junction-to-case" in entry) != bool(below):
        raise InputError(
            "a two-resistor part needs junction-to-case and junction-to-board", "Give both, or junction-to-tab"
        )
    entry.one_of("heat-pipe", "conductivity")
    source = entry.one_of("material", "conductivity")
    solid = material(entry.text("material"), materials) if source == "material" else None
    if source == "conductivity":
        solid = Material("custom", entry.positive("conductivity"))
    usual = "copper" if "heat-pipe" in entry else "package" if entry.tag == "component" else None
    return {
        "name": entry.name,
        "material": solid or (material(usual) if usual else None),
        "power": entry.optional("power") or 0.0,
        "surface_temperature": entry.kelvin("surface-temperature"),
        "known_resistance": entry.optional_positive("resistance"),
        "emissivity": entry.optional("emissivity", 0.0, 1.0),
        "contact_resistance": entry.optional("contact-resistance") or 0.0,
        "junction_to_case": entry.optional_positive("junction-to-case"),
        "junction_to_board": entry.optional_positive("junction-to-board"),
        "junction_to_tab": entry.optional_positive("junction-to-tab"),
        "heat_pipe": entry.optional_positive("heat-pipe"),
        "max_temperature": entry.kelvin("max-temperature"),
        "package": entry.text("package", ""),
    }


class Builder:
    """Builds each part once, and before it the part that it stands on."""

    def __init__(
        self,
        entries: Sequence[Entry],
        boards: Sequence[Board],
        materials: Mapping[str, Material],
        warnings: list[str],
    ) -> None:
        self.entries = [entry for entry in entries if entry.tag in SOLIDS or entry.tag == "mesh"]
        self.materials, self.warnings = materials, warnings
        self.files: list[str] = []
        self.skipped: list[Skipped] = []
        self._pcb = boards[0].box if len(boards) == 1 else None
        self._named: dict[str, list[Entry | Board]] = {}
        hosts: list[Entry | Board] = [*boards, *self.entries]
        for item in hosts:
            self._named.setdefault(item.name, []).append(item)
        self._built: dict[Entry, tuple[Box, list[Part]]] = {}

    def parts(self) -> tuple[Part, ...]:
        return tuple(part for entry in self.entries for part in self._build(entry, 0)[1])

    def _build(self, entry: Entry, depth: int) -> tuple[Box, list[Part]]:
        if entry not in self._built:
            with entry.located():
                self._built[entry] = self._solids(entry, self._host(entry, depth))
        return self._built[entry]

    def _solids(self, entry: Entry, host: Box | None) -> tuple[Box, list[Part]]:
        data = stated(entry, self.materials)
        if entry.tag == "mesh":
            return self._mesh(entry, host, data)
        kind = "sink" if entry.tag == "box" and "resistance" in entry else entry.tag
        geometry = SOLIDS[kind](entry, lambda size: place(entry, size, host, self._pcb))
        if kind == "sink" and isinstance(geometry, Fins):
            self.warnings.append(assumption(entry.name, geometry))
        return outer_box(geometry), [Part(geometry=geometry, **data)]

    def _mesh(self, entry: Entry, host: Box | None, data: dict[str, Any]) -> tuple[Box, list[Part]]:
        from compactgen.readers.native.imported import mesh_parts

        written = entry.text("file").replace("\\", "/")
        if re.match(r"//|\w\w+://", written):
            raise InputError(
                f"{written} is on a network, which is never opened", "Copy the file beside the board's"
            )
        box, model = mesh_parts(entry, entry.path.parent / written, host, self._pcb, data)
        self.files += model.files
        self.skipped += model.skipped
        self.warnings += model.warnings
        return box, list(model.parts)

    def _host(self, entry: Entry, depth: int) -> Box | None:
        if "on" not in entry:
            return None
        name = entry.text("on")
        found = self._named.get(name) or [
            item for key, items in self._named.items() if key.casefold() == name.casefold() for item in items
        ]
        if not found:
            raise InputError(f"on names {name!r}, which is no part", suggestion(name, self._named))
        if len(found) > 1:
            raise InputError(f"on names {name!r}, which {len(found)} parts are called", "Give each its own name")
        if depth >= MAX_STACK:
            raise InputError(f"parts stand on each other in a circle, or over {MAX_STACK} high", "Check each on")
        return found[0].box if isinstance(found[0], Board) else self._build(found[0], depth + 1)[0]
