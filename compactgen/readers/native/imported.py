"""Parts that a board file takes from a mesh or STEP file."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box, Surface, vector
from compactgen.model import Model, Part
from compactgen.readers import read_shapes
from compactgen.readers.native.entry import Entry
from compactgen.readers.native.placement import place
from compactgen.readers.text import suggestion

_PLACING = ("corner", "centre", "on", "up", "along", "rotation", "side")


def mesh_parts(
    entry: Entry, path: Path, host: Box | None, pcb: Box | None, data: dict[str, Any]
) -> tuple[Box, Model]:
    """The bodies' joint box and the bodies. Without a position they keep the file's coordinates."""
    model = read_shapes(path, entry.choice("units", ("m", "cm", "mm", "in")) if "units" in entry else None)
    bodies = {part.name: part.geometry for part in model.parts if isinstance(part.geometry, Surface)}
    if "body" in entry:
        name = entry.text("body")
        if name not in bodies:
            raise InputError(f"{path.name} has no body {name!r}", suggestion(name, bodies))
        bodies = {name: bodies[name]}
    _check_single(entry, list(bodies))
    points = np.concatenate([surface.points for surface in bodies.values()])
    low, size = points.min(axis=0), vector(np.ptp(points, axis=0))
    box = place(entry, size, host, pcb) if any(name in entry for name in _PLACING) else Box(vector(low), size)
    parts = tuple(
        replace(
            Part(geometry=Surface(box.to_world(surface.points - low), surface.triangles), **data),
            name=_name(entry, body, len(bodies)),
        )
        for body, surface in bodies.items()
    )
    return box, replace(model, parts=parts, files=(str(path), *model.files))


def _name(entry: Entry, body: str, bodies: int) -> str:
    if "name" not in entry:
        return body
    return entry.name if bodies == 1 else f"{entry.name}/{body}"


def _check_single(entry: Entry, bodies: list[str]) -> None:
    for name in ("power", "resistance", "contact-resistance", "junction-to-case"):
        if name in entry and len(bodies) > 1:
            raise InputError(
                f"{name} is for one body, and the file holds {len(bodies)}",
                f'Write one <mesh> for each, with body="..." from {", ".join(bodies[:10])}',
            )
