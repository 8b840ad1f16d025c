"""How far solids and fins close the cells and their faces."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.airflow.mesh import Mesh
from compactgen.airflow.space import Extents
from compactgen.spatial.boxes import Floats

SHUT = 1e-4  # the open share of a face below which no air passes


@dataclass(frozen=True, eq=False)
class Blockage:
    """`air` is a field of the cells, the others of the faces."""

    air: Floats  # the share that no solid fills
    open: Floats  # the share that no solid closes
    fronts: Floats  # the solids' frontal area, shared out along their length


def blockage_of(mesh: Mesh, solids: Extents, fullness: Floats) -> Blockage:
    """`fullness` is the share of its box that each solid fills.

    A solid as wide as a face closes it however thin it is. Smaller ones close it by their volume.
    """
    cover = mesh.cover(solids)
    filled = mesh.total(cover.cell, cover.size.prod(axis=0) * fullness[cover.owner])
    air = np.clip(1 - filled / np.maximum(mesh.volume, 1e-300), 0.0, 1.0) * mesh.inside
    closed, fronts = np.zeros((2, 3, mesh.cells))
    for axis in range(3):
        closed[axis], fronts[axis] = closing(mesh, solids, fullness ** (2 / 3), axis)
    closed[(mesh.rim & mesh.space.walled[..., None]).any(axis=0)] = 1.0
    return Blockage(air * (air > SHUT), (1 - closed) * (1 - closed > SHUT) * (mesh.area > 0), fronts)


def closing(mesh: Mesh, boxes: Extents, fullness: Floats, axis: int) -> tuple[Floats, Floats]:
    """The share of each face across `axis` that the boxes close, and their frontal area that falls to it."""
    cover = mesh.cover(boxes, axis)
    area, span, length = mesh.area[axis, cover.cell], mesh.span[axis, cover.cell], cover.size[axis]
    size = boxes.size[cover.owner]
    front = cover.size.prod(axis=0) / length * fullness[cover.owner]
    wide = np.minimum(size.prod(axis=1) / size[:, axis] / area, 1.0)
    present = length / span + wide * (np.minimum(2 * length / np.minimum(size[:, axis], span), 1.0) - length / span)
    return mesh.total(cover.cell, front / area * present), mesh.total(cover.cell, front * length / size[:, axis])
