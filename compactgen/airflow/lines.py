"""Where the faces of the air's cells lie.

Boards, large plates, fans and grilles get lines of their own, and so do the largest fins and solids where there is
room. Between those the lines move smoothly with the layout, and other solids fill the cells in part.
"""

from __future__ import annotations

import numpy as np

from compactgen.airflow.space import Extents, Space
from compactgen.spatial.boxes import Flags, Floats

CELLS = 3600
_CROWDED_CELLS = 1300
CROWDED = 45  # solids; beyond so many, most are smaller than any cell that can be afforded
_GROWTH = 0.9  # of a cell's size, over its distance from the solids
_AT_FINS = 0.7  # the size of a cell among fins, over that among other solids
_FLATTEST = 6.0  # a layout's length over the least thickness that its cells are sized for
_MOST_PLATES = 24  # across one axis
_LEAST_GAP = 2e-4  # m, between plates
_ROUNDED_UP = 0.7123  # added before rounding down, which favours the short stretches between solids
_NARROWEST = 0.4  # of the usual cell: the least distance of a solid's line from another
_NOTABLE = 1.5  # cells: the least face of a solid that gets a line
_MOST_FACES = 24  # of solids, that may get a line across one axis
_SAMPLES = 400
_SAME_LINE = 1e-3  # of the layout's length


def plates_of(space: Space, boards: int) -> Flags:
    """For each solid and axis, whether it is a board or another thin wall across much of the layout."""
    size, everything = space.solids.size, space.solids + space.fins
    span = everything.high.max(axis=0) - everything.low.min(axis=0)
    face = size.prod(axis=1, keepdims=True) / size
    thin = size == size.min(axis=1, keepdims=True)
    plates = thin & (size < 0.1 * np.sqrt(face)) & (face > 0.3 * span.prod() / span)
    plates[space.sinks] = False
    plates[len(size) - boards :] = thin[len(size) - boards :]
    for axis in range(3):  # of plates that lie on each other or nearly in one plane, the largest counts
        kept: list[int] = []
        low, high = space.solids.low[:, axis], space.solids.high[:, axis]
        for index in sorted(np.flatnonzero(plates[:, axis]).tolist(), key=lambda i: -face[i, axis]):
            clear = np.all(np.maximum(low[kept] - high[index], low[index] - high[kept]) > _LEAST_GAP)
            plates[index, axis] = clear and len(kept) < _MOST_PLATES
            kept += [index] * bool(plates[index, axis])
    return plates


def lines_of(space: Space, plates: Flags, refinement: float) -> list[Floats]:
    """The lines along each axis, for `CELLS` cells or, among many parts, fewer; `refinement` divides their size."""
    things = space.solids + space.fins + space.fans
    span = np.minimum(things.high.max(axis=0), space.bounds[1]) - np.maximum(
        things.low.min(axis=0), space.bounds[0]
    )
    span = np.maximum(span, span.max() / _FLATTEST)
    fineness = np.ones(len(things.low))
    fineness[len(space.solids.low) :] = _AT_FINS
    axes = [_Axis(space, things, fineness, plates, axis, _SAME_LINE * span.max()) for axis in range(3)]
    size = np.sqrt(span * span.max()) / 16
    solids = len(plates)
    wanted = min(max(CELLS * (CROWDED / solids) ** 1.5, _CROWDED_CELLS, 3 * solids), CELLS)
    for _ in range(5):
        cells = np.prod([axis.counts(one).sum() for axis, one in zip(axes, size, strict=True)])
        size = np.minimum(size * (cells / wanted) ** 0.4, span / 2)
    size /= refinement
    bulky = space.solids + space.fins
    weights = bulky.size.prod(axis=1, keepdims=True) / bulky.size / (size.prod() / size)
    weights[len(plates) :] *= 10
    weights[: len(plates)][plates.any(axis=1)] += 2 * _NOTABLE
    notable = (bulky.size >= _NARROWEST * size).all(axis=1) | np.r_[
        plates.any(axis=1), np.zeros(len(space.sinks), bool)
    ]
    for index, axis in enumerate(axes):
        faces = np.r_[bulky.low[:, index], bulky.high[:, index]]
        axis.add_lines(faces, np.tile(notable * weights[:, index], 2), _NARROWEST * size[index])
    return [axis.lines(one) for axis, one in zip(axes, size, strict=True)]


class _Axis:
    """The stretches between the fixed lines along one axis, each of which is divided by a smooth cell size."""

    def __init__(
        self, space: Space, things: Extents, fineness: Floats, plates: Flags, axis: int, tolerance: float
    ) -> None:
        low, high = space.bounds[:, axis]
        walls, fans, grilles = space.solids[plates[:, axis]], space.fans, space.resistances
        flat = np.arange(3) == fans.size.argmin(axis=1)[:, None]
        edges = [np.where(flat, (fans.low + fans.high) / 2, side)[:, axis] for side in (fans.low, fans.high)]
        edges.append(grilles.low[grilles.size[:, axis] < tolerance, axis])
        fixed = [low, high]
        for places, apart in ((np.r_[walls.low[:, axis], walls.high[:, axis]], 1e-7), *((e, None) for e in edges)):
            for place in np.sort(places)[: 2 * _MOST_PLATES].tolist():
                if low < place < high and np.abs(np.subtract(fixed, place)).min() > (apart or 10 * tolerance):
                    fixed.append(place)
        self.fixed = np.sort(fixed)
        self._walls, self._walled = (walls.low[:, axis], walls.high[:, axis]), space.walled[:, axis]
        self.places = np.linspace(low, high, _SAMPLES)
        self.fineness = np.unique(fineness)
        self.distances = np.array([_distance(self.places, things[fineness == one], axis) for one in self.fineness])
        self.longest = (high - low) / 4 if space.walled[:, axis].all() else np.inf

    def add_lines(self, faces: Floats, weights: Floats, apart: float) -> None:
        """Gives lines to the faces of most weight, in cells. Those that lie close together share one."""
        off_centre = np.abs(faces - (self.fixed[0] + self.fixed[-1]) / 2)
        order = np.lexsort((off_centre.round(9), -weights.round(6)))[:_MOST_FACES]
        faces, weights = faces[order], weights[order]
        for face in faces[weights > _NOTABLE].tolist():
            pull = weights**4 * (np.abs(faces - face) < apart)
            place = float(pull @ faces / pull.sum())
            if self.fixed[0] < place < self.fixed[-1] and np.abs(self.fixed - place).min() > apart:
                self.fixed = np.sort(np.r_[self.fixed, place])

    def _passed(self, size: float) -> Floats:
        """The number of cells from the low side to each of `places`."""
        local = np.min(size * self.fineness[:, None] + _GROWTH * self.distances, axis=0)
        density = 1 / np.minimum(local, max(self.longest, size))
        return np.r_[0.0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(self.places))]

    def counts(self, size: float) -> Floats:
        counts = np.diff(np.interp(self.fixed, self.places, self._passed(size)))
        middle = (self.fixed[1:] + self.fixed[:-1])[:, None] / 2
        solid = ((self._walls[0] < middle) & (middle < self._walls[1])).any(axis=1)
        beside = np.concatenate([self._walled[:1], solid, self._walled[1:]])
        return np.where(solid, 1.0, np.maximum(counts, 1 + (beside[:-2] & beside[2:])))

    def lines(self, size: float) -> Floats:
        passed = self._passed(size)
        ends = np.interp(self.fixed, self.places, passed)
        counts = np.floor(self.counts(size) + _ROUNDED_UP).astype(int)
        steps = [np.linspace(ends[i], ends[i + 1], count, endpoint=False) for i, count in enumerate(counts)]
        return np.interp(np.concatenate([*steps, ends[-1:]]), passed, self.places)


def _distance(places: Floats, boxes: Extents, axis: int) -> Floats:
    """From each place to the nearest of the boxes' intervals."""
    order = np.argsort(boxes.low[:, axis])
    starts, ends = boxes.low[order, axis], np.maximum.accumulate(boxes.high[order, axis])
    begun = np.searchsorted(starts, places)
    return np.maximum(np.minimum(places - np.r_[-np.inf, ends][begun], np.r_[starts, np.inf][begun] - places), 0.0)
