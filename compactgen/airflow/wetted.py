"""Solid surfaces as the air's cells meet them, and the law of the wall between the two."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from compactgen.airflow.mesh import Mesh
from compactgen.airflow.space import Extents
from compactgen.spatial.boxes import Floats, Indices

ALL_FACES = tuple((axis, side) for axis in range(3) for side in (-1, 1))
_THINNEST = 0.5  # of a cell: the air that counts as left in it beside a solid
_WARMED = (0.25, 0.42)  # a of `wall_coefficient`, in forced and in buoyant flow


@dataclass(frozen=True, eq=False)
class Wetted:
    """One entry for each patch of surface and each cell that it gives heat to."""

    patch: Indices
    cell: Indices
    area: Floats
    depth: Floats  # of the cell's air, normal to the surface
    axis: Indices  # of that normal

    @classmethod
    def joined(cls, several: Sequence[Wetted]) -> Wetted:
        """All their entries as one."""
        return cls(*(np.concatenate([getattr(one, field.name) for one in several]) for field in fields(cls)))


def wetted_by(
    mesh: Mesh,
    air: Floats,
    boxes: Extents,
    patches: Indices,
    areas: Floats,
    faces: Sequence[tuple[int, int]] = ALL_FACES,
    weights: Floats | None = None,
) -> Wetted:
    """Shares each box's area in `areas` among the cells beside its `faces`, by the `air` that they hold.

    `weights` says for each box and axis how much its two faces count. What lies against a wall stays dry.
    """
    owners, cells, shares, axes = [], [], [], []
    for axis, side in faces:
        cover = mesh.beside(boxes, axis, side)
        owners.append(cover.owner)
        cells.append(cover.cell)
        shares.append(cover.size.prod(axis=0) * (1.0 if weights is None else weights[cover.owner, axis]))
        axes.append(np.full(len(cover.cell), axis))
    owner, cell, share, normal = (np.concatenate(values) for values in (owners, cells, shares, axes))
    share = share * air[cell]
    total = np.bincount(owner, share, len(areas))
    area = share * (np.minimum(areas, total / 0.1) / np.maximum(total, 1e-300))[owner]
    wet = area > 1e-9 * areas[owner]
    depth = mesh.width[normal, cell] * np.maximum(air[cell], _THINNEST)
    return Wetted(patches[owner[wet]], cell[wet], area[wet], depth[wet], normal[wet])


def wall_coefficient(
    free: Floats, depth: Floats, conductivity: float, forced_share: float, curvature: Floats | float
) -> Floats:
    """The coefficient in W/(m2 K) from a wall to the temperature of the cell beside it.

        h d / k = ((r + a r^0.3)^4 + (2 / (1 + c r^2))^4)^(1/4),  r = h_free d / k

    A cell whose `depth` d is many times the boundary layer's holds the outer air, so the layer's own coefficient
    `free` applies; a makes up for the wall's own heat in that cell. In a thin cell the heat is conducted to its
    centre; the `curvature` c makes up for coarse cells that carry the layer's heat away too well. The limits are
    joined as Churchill and Usagi (1972) do. a and the boards' c are set so that a lone plate loses what its laminar
    boundary layer does, for r from 0.3 to 10.

    >>> wall_coefficient(np.array([0.0, 5e3]), np.array([0.002, 0.01]), 0.026, 1.0, 0.4).round().tolist()
    [26.0, 5006.0]
    """
    ratio = free * depth / conductivity
    outer = (ratio + (_WARMED[1] + (_WARMED[0] - _WARMED[1]) * forced_share**2) * ratio**0.3) ** 2
    inner = (2 / (1 + curvature * ratio**2)) ** 2
    return np.sqrt(np.hypot(outer, inner)) * conductivity / depth
