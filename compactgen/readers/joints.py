"""Interface resistances that a file attaches to faces, as the contact resistances of the parts that meet there."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from compactgen.geometry import Box, Fins
from compactgen.model import Board, Body, Conditions, Layout, Part
from compactgen.spatial.frames import outer_box
from compactgen.spatial.walls import FLUSH, Solids

if TYPE_CHECKING:
    from compactgen.readers.builder import ModelBuilder

Film = tuple[Box, float]  # a face, with its outward normal as the third axis, and its resistance in m2 K/W


def join_sheets(scene: ModelBuilder) -> None:
    """A sheet that takes no room, gives no heat and lies between two solids is the interface between them."""
    if not scene.sheets:
        return
    others = [outer_box(part.geometry) for index, part in enumerate(scene.parts) if index not in scene.sheets]
    solids, joined = Solids(others + [board.box for board in scene.boards]), set()
    for index, plane in scene.sheets.items():
        part, met = scene.parts[index], solids.meet(plane)
        between = met.behind.any() and (met.ahead & (met.low[:, 2] >= -FLUSH)).any()
        if between and part.material and not part.power and part.surface_temperature is None:
            box, along = outer_box(part.geometry), part.material.orthotropic or (part.material.conductivity,) * 3
            axis = int(np.abs(np.array(box.axes) @ plane.axes[2]).argmax())
            scene.films.append((plane, box.size[axis] / along[axis]))
            scene.skip(part.name, "joined", "it is the contact resistance between the solids on its two sides")
            joined.add(index)
    scene.parts, scene.sheets = [part for index, part in enumerate(scene.parts) if index not in joined], {}


def with_films(
    parts: Sequence[Part], boards: Sequence[Board], films: Sequence[Film], conditions: Conditions
) -> list[Part]:
    """A part with several supports gets the mean of their films over its contacts' area."""
    from compactgen.spatial.contacts import find_contacts

    bodies = tuple(map(_outline, parts))
    contacts = find_contacts(Layout(name="", conditions=conditions, boards=tuple(boards), parts=bodies))
    solids = Solids([*(body.box for body in bodies), *(board.box for board in boards)])
    upper, lower, specific = contacts.upper, contacts.lower, np.zeros(len(contacts.area))
    for face, resistance in films:
        met = solids.meet(face)
        behind, ahead = met.behind, met.ahead
        specific += resistance * ((behind[upper] & ahead[lower]) | (ahead[upper] & behind[lower]))
    weighted, area = (np.bincount(upper, each, len(parts)) for each in (specific * contacts.area, contacts.area))
    return [
        replace(part, contact_resistance=part.contact_resistance + float(film / total**2)) if film else part
        for part, film, total in zip(parts, weighted, area, strict=True)
    ]


def _outline(part: Part) -> Body:
    box, fins = outer_box(part.geometry), part.geometry if isinstance(part.geometry, Fins) else None
    return Body(name=part.name, shape="cuboid", box=box, area=box.area, volume=box.volume, fins=fins)
