"""Cell zones, as topoSet, setFields and the zone generators of openfoam.org 13 select them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from compactgen.geometry import Box, Vector
from compactgen_openfoam.dialects import Dialect, is_org, org_from
from compactgen_openfoam.dictionary import entries, value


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

    def generator(self, kind: str = "cell") -> dict[str, Any]:
        """There is none for a turned box, which is therefore cut from three wide discs."""
        source, keys = self.source()
        if source == "boxToCell":
            found = {"type": "box", "zoneType": kind, **keys}
        elif source == "rotatedBoxToCell":
            discs = {f"along{axis + 1}": self._disc(axis, kind) for axis in range(3)}
            found = {"type": "intersection", "zoneType": kind, **discs}
        else:
            keys = {key.replace("p", "point"): item for key, item in keys.items()}
            found = {"type": "annulus" if self.bore else "cylinder", "zoneType": kind, **keys}
        if not self.never_empty:
            return found
        return {"type": "union", "shape": found, "centre": {"type": "containsPoints", "points": [self.box.centre]}}

    def _disc(self, axis: int, kind: str) -> dict[str, Any]:
        ends = {
            f"point{end + 1}": point(self.box, *(end if i == axis else 0.5 for i in range(3))) for end in (0, 1)
        }
        return {"type": "cylinder", "zoneType": kind, **ends, "radius": max(self.box.size)}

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


def set_fields(
    defaults: dict[str, float], regions: list[tuple[ZoneShape, dict[str, Any]]], dialect: Dialect = "com-v1912"
) -> str:
    """The entries of a setFieldsDict; later regions overwrite earlier ones.

    openfoam.org 14 silently ignores the older form, so the files for 11 and 12 hold the newer one too.
    """

    def values(fields: dict[str, Any]) -> list[str]:
        kinds = {name: "Vector" if isinstance(amount, tuple) else "Scalar" for name, amount in fields.items()}
        return [f"vol{kinds[name]}FieldValue {name} {value(amount)}" for name, amount in fields.items()]

    def region(zone: ZoneShape, fields: dict[str, Any]) -> str:
        source, keys = zone.source()
        return f"{source} {{ {_line({**keys, 'fieldValues': values(fields)})}}}"

    older = _listed("defaultFieldValues", values(defaults)) + _listed(
        "regions", (region(*item) for item in regions)
    )
    zones = {zone.name: {"type": "lookup", "zoneType": "cell", "values": fields} for zone, fields in regions}
    newer = entries({"defaultValues": defaults, "zones": zones})
    return older * (not org_from(13, dialect)) + newer * is_org(dialect)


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
