"""Conduction in blocks by plain finite volumes on a fine grid. It shares no code with compactgen. Lengths in mm."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_matrix


@dataclass(frozen=True)
class Solid:
    """A later solid replaces an earlier one. `h` cools the free faces at its sides, its bottom and its top."""

    name: str
    centre: tuple  # x and y
    size: tuple
    z: float
    k: float | tuple
    power: float = 0.0
    h: tuple = (0.0, 0.0, 0.0)

    @property
    def low(self):
        return np.array([self.centre[0] - self.size[0] / 2, self.centre[1] - self.size[1] / 2, self.z])

    @property
    def high(self):
        return self.low + self.size


def lines(faces, first, start):
    """Cells that grow by 1.4 from `first` at each face, from `start` on."""
    faces = np.unique(np.round(np.maximum(faces, start), 9))
    found = [faces[:1]]
    for a, b in pairwise(faces):
        count = max(int(np.ceil(np.log1p(0.4 * (b - a) / 2 / first) / np.log(1.4))), 1)
        steps = 1.4 ** np.arange(count)
        steps = np.concatenate([steps, steps[::-1]])
        found.append(a + (b - a) * np.cumsum(steps) / steps.sum())
    return np.concatenate(found)


def solve(solids, first, mirrored):
    """Each solid's mean rise, over its volume and over its cooled faces, and the number of cells.

    `first` is the size of the cells at faces, along each axis. `mirrored` says whether x = 0 and y = 0 are mirrors.
    """
    import pyamg

    starts = [0.0 if mirror else -np.inf for mirror in (*mirrored, False)]
    edges = [lines([f[i] for s in solids for f in (s.low, s.high)], first[i], starts[i]) for i in range(3)]
    centres = np.stack(np.meshgrid(*((e[1:] + e[:-1]) / 2 for e in edges), indexing="ij"), axis=-1)
    widths = 1e-3 * np.stack(np.meshgrid(*map(np.diff, edges), indexing="ij"), axis=-1)
    owner = np.full(centres.shape[:3], -1)
    for number, solid in enumerate(solids):
        owner[((centres > solid.low) & (centres < solid.high)).all(axis=-1)] = number
    volume, solid_cells = widths.prod(axis=-1), owner >= 0
    k = np.array([np.broadcast_to(solid.k, 3) for solid in solids])[owner]
    index, count = np.cumsum(solid_cells).reshape(owner.shape) - 1, solid_cells.sum()
    rows, columns, values, cooled = [], [], [], np.zeros((2, *owner.shape))
    for axis in range(3):
        area, half = volume / widths[..., axis], widths[..., axis] / (2 * k[..., axis])
        for way in (1, -1):
            beyond = np.roll(solid_cells, -way, axis)
            np.moveaxis(beyond, axis, 0)[-1 if way > 0 else 0] = False
            joined, free = solid_cells & beyond, solid_cells & ~beyond
            g = (area / (half + np.roll(half, -way, axis)))[joined]
            rows += [index[joined]] * 2
            columns += [index[joined], np.roll(index, -way, axis)[joined]]
            values += [g, -g]
            if way < 0 and starts[axis] == 0:
                np.moveaxis(free, axis, 0)[0] = False
            h = np.array([solid.h[0 if axis < 2 else 1 + (way > 0)] for solid in solids])[owner] * free
            cooled += [h * area / (1 + h * half), h * area]
    every = np.arange(count)
    places = np.concatenate([*rows, every]), np.concatenate([*columns, every])
    matrix = coo_matrix((np.concatenate([*values, cooled[0][solid_cells]]), places)).tocsr()
    volumes = np.bincount(owner[solid_cells], volume[solid_cells], len(solids))
    density = np.array([solid.power for solid in solids]) / 2 ** sum(mirrored) / np.maximum(volumes, 1e-300)
    solver = pyamg.ruge_stuben_solver(matrix)
    rise, unsettled = solver.solve((density[owner] * volume)[solid_cells], tol=1e-7, accel="cg", return_info=True)
    assert not unsettled

    def total(weights):
        return np.bincount(owner[solid_cells], weights, len(solids))

    means = total(rise * volume[solid_cells]) / np.maximum(volumes, 1e-300)
    faces = total(rise * cooled[0][solid_cells]) / np.maximum(total(cooled[1][solid_cells]), 1e-300)
    return {solid.name: (mean, face) for solid, mean, face in zip(solids, means, faces, strict=True)}, count
