"""Cell zones, as the sources that topoSet and setFields select them with."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from compactgen.geometry import Box, Vector
from compactgen_openfoam.dictionary import entries


@dataclass(frozen=True)
class ZoneShape:
    name: str
    box: Box
    bore: float | None = None  # makes it the ring that fills the box, about its first axis, outside this diameter
    never_empty: bool = False  # add the cell nearest its centre, so that a small part's heat is not lost

    @property
    def volume(self) -> float:
        if self.bore is None:
            return self.box.volume
        return math.pi / 4 * (self.box.size[1] ** 2 - self.bore**2) * self.box.size[0]

    def source(self) -> tuple[str, dict[str, Any]]:
        box = self.box
        if self.bore is not None:
            ends = {"p1": point(box, 0, 0.5, 0.5), "p2": point(box, 1, 0.5, 0.5)}
            if not self.bore:
                return "cylinderToCell", {**ends, "radius": box.size[1] / 2}
            return "cylinderAnnulusToCell", {**ends, "outerRadius": box.size[1] / 2, "innerRadius": self.bore / 2}
        if all(max(map(abs, axis)) > 1 - 1e-14 for axis in box.axes):
            low, high = zip(*map(sorted, zip(point(box, 0, 0, 0), point(box, 1, 1, 1), strict=True)), strict=True)
            return "boxToCell", {"box": f"{text(low)} {text(high)}"}
        edges = ([side * component for component in axis] for side, axis in zip(box.size, box.axes, strict=True))
        return "rotatedBoxToCell", {"origin": box.origin, **dict(zip("ijk", edges, strict=True))}

    def actions(self) -> list[str]:
        source, keys = self.source()
        steps = [action(self.name, "cellSet", "new", source, keys)]
        if self.never_empty:
            centre = f"({text(point(self.box, 0.5, 0.5, 0.5))})"
            steps.append(action(self.name, "cellSet", "add", "nearestToCell", {"points": centre}))
        return [*steps, action(self.name, "cellZoneSet", "new", "setToCellZone", {"set": self.name})]


def action(name: str, kind: str, verb: str, source: str, keys: dict[str, Any]) -> str:
    """One step of topoSet, on one line."""
    return f"{{ name {name}; type {kind}; action {verb}; source {source}; {_line(keys)}}}"


def topo_set(actions: Iterable[str]) -> str:
    return _listed("actions", actions)


def topo_set_of(zones: Iterable[ZoneShape]) -> str:
    return topo_set(step for zone in zones for step in zone.actions())


def set_fields(defaults: dict[str, float], regions: Iterable[tuple[ZoneShape, dict[str, float]]]) -> str:
    """The entries of a setFieldsDict; later regions overwrite earlier ones."""

    def values(fields: dict[str, float]) -> list[str]:
        return [f"volScalarFieldValue {name} {value:.9g}" for name, value in fields.items()]

    def region(zone: ZoneShape, fields: dict[str, float]) -> str:
        source, keys = zone.source()
        return f"{source} {{ {_line({**keys, 'fieldValues': values(fields)})}}}"

    return _listed("defaultFieldValues", values(defaults)) + _listed("regions", (region(*item) for item in regions))


def point(box: Box, *fractions: float) -> Vector:
    """The point at these fractions of the box's sides. Plain floats: a board has hundreds of zones."""
    a, b, c = fractions[0] * box.size[0], fractions[1] * box.size[1], fractions[2] * box.size[2]
    (x, y, z), (i, j, k) = box.origin, box.axes
    return (
        x + a * i[0] + b * j[0] + c * k[0],
        y + a * i[1] + b * j[1] + c * k[1],
        z + a * i[2] + b * j[2] + c * k[2],
    )


def grown(box: Box, margin: Vector) -> Box:
    size = (box.size[0] + 2 * margin[0], box.size[1] + 2 * margin[1], box.size[2] + 2 * margin[2])
    return Box(point(Box(box.origin, margin, box.axes), -1, -1, -1), size, box.axes)


def text(coordinates: Iterable[float]) -> str:
    """A point, without the noise that rounding leaves about zero."""
    return "({:.12g} {:.12g} {:.12g})".format(*(x if abs(x) > 1e-14 else 0 for x in coordinates))


def _line(keys: dict[str, Any]) -> str:
    return " ".join(entries(keys).split()) + " " * bool(keys)


def _listed(key: str, items: Iterable[str]) -> str:
    return f"{key}\n(\n" + "".join(f"    {item}\n" for item in items) + ");\n"
