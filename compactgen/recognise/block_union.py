"""Blocks with parallel faces, and the solid that they make together."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from compactgen.errors import InputError
from compactgen.geometry import Surface
from compactgen.spatial.neighbours import contact_tolerance, touching_pairs

Floats = NDArray[np.float64]
MAX_CELLS = 50_000_000


@dataclass(frozen=True, eq=False)
class Pieces:
    low: Floats  # (n, 3)
    high: Floats
    round: NDArray[np.bool_]
    powered: NDArray[np.bool_]
    metal: NDArray[np.bool_]
    material: NDArray[np.int64]  # equal numbers mean equal materials

    @cached_property
    def size(self) -> Floats:
        return self.high - self.low

    @cached_property
    def tolerance(self) -> float:
        return contact_tolerance(self.low)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        lists: list[list[int]] = [[] for _ in self.low]
        for a, b in touching_pairs(self.low, self.high, self.tolerance).tolist():
            lists[a].append(b)
            lists[b].append(a)
        return lists

    def take(self, chosen: ArrayLike) -> Pieces:
        return Pieces(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def turned(self, turn: Floats, origin: Floats) -> Pieces:
        """In the frame whose axes are the rows of `turn`, which permutes and reverses the present ones."""
        low, high = np.sort([self.low @ turn.T - origin, self.high @ turn.T - origin], axis=0)
        return replace(self, low=low, high=high)

    def clusters(self, among: set[int]) -> list[list[int]]:
        """The groups of `among` that touch."""
        left, groups = set(among), []
        for seed in sorted(among):
            if seed in left:
                left.remove(seed)
                groups.append([seed])
                for index in groups[-1]:
                    reached = left.intersection(self.neighbours[index])
                    left -= reached
                    groups[-1] += sorted(reached)
        return groups


def levels(values: Floats, tolerance: float) -> tuple[Floats, NDArray[np.intp]]:
    """The values that differ by more than `tolerance`, in order, and which of them each value is."""
    ordered = np.sort(values, axis=None)
    distinct = ordered[np.diff(ordered, prepend=-np.inf) > tolerance]
    return distinct, np.searchsorted(distinct, values, side="right") - 1


def filled_cells(low: Floats, high: Floats, tolerance: float) -> tuple[list[Floats], NDArray[np.bool_]]:
    """The grid through every face, and which of its cells are solid."""
    lines, spans = zip(*(levels(np.array([low[:, i], high[:, i]]), tolerance) for i in range(3)), strict=True)
    shape = [len(line) - 1 for line in lines]
    if math.prod(shape) > MAX_CELLS:
        raise InputError(f"{len(low)} blocks of one heat sink are too irregular to join", "Give it as a mesh")
    solid = np.zeros(shape, dtype=bool)
    for x0, x1, y0, y1, z0, z1 in np.vstack(spans).T.tolist():
        solid[x0:x1, y0:y1, z0:z1] = True
    return list(lines), solid


def volume_and_area(low: Floats, high: Floats, tolerance: float) -> tuple[float, float]:
    lines, solid = filled_cells(low, high, tolerance)
    x, y, z = map(np.diff, lines)
    area = sum(
        np.einsum(subscripts, np.diff(solid, axis=axis, prepend=False, append=False), *widths)
        for axis, (subscripts, *widths) in enumerate(
            [("ijk,j,k->", y, z), ("ijk,i,k->", x, z), ("ijk,i,j->", x, y)]
        )
    )
    return float(np.einsum("ijk,i,j,k", solid, x, y, z)), float(area)


def union_surface(pieces: Pieces) -> Surface:
    """The closed, outward surface of the blocks. A cylinder counts as its box."""
    lines, solid = filled_cells(pieces.low, pieces.high, pieces.tolerance)
    padded = np.pad(solid, 1).astype(np.int8)
    quads = []
    for axis, sign in product(range(3), (1, -1)):
        normal, u, v = np.roll(np.eye(3, dtype=int), -axis, axis=0)
        corners = np.argwhere(np.diff(padded, axis=axis) == -sign) - 1 + normal
        quads.append(corners[:, None] + np.array([0 * u, u, u + v, v])[::sign])
    shape = [len(line) for line in lines]
    nodes, faces = np.unique(np.ravel_multi_index(tuple(np.concatenate(quads).T), shape).T, return_inverse=True)
    points = np.column_stack(
        [line[index] for line, index in zip(lines, np.unravel_index(nodes, shape), strict=True)]
    )
    return Surface(points, faces.reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3).astype(np.int64))
