"""Where circles about a point run inside a plane section."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compactgen.spatial.surfaces.triangles import Floats


class Arcs(NamedTuple):
    """The stretches of one circle that lie in the solid."""

    angles: Floats  # of their middles
    lengths: Floats
    squareness: float  # the cosine of the angle between the fins and the radius
    solid: float  # their share of the circle


@dataclass(frozen=True, eq=False)
class Outline:
    """A section's segments, measured from its centre."""

    start: Floats
    end: Floats
    tolerance: float

    def arcs(self, radius: float) -> Arcs:
        step = self.end - self.start
        a, b = (step**2).sum(axis=1), (self.start * step).sum(axis=1)
        starts_out, ends_out = ((point**2).sum(axis=1) > radius**2 for point in (self.start, self.end))
        room = b**2 - a * ((self.start**2).sum(axis=1) - radius**2)
        chord = starts_out & ends_out & (room > 0) & (b < 0) & (-b < a)
        # The solid is on a segment's left, so the circle enters it anticlockwise where a segment runs outwards.
        outward, inward = (
            np.flatnonzero(~starts_out & ends_out | chord),
            np.flatnonzero(starts_out & ~ends_out | chord),
        )
        met, turn = np.append(outward, inward), np.repeat([1, -1], [len(outward), len(inward)])
        root = np.sqrt(np.maximum(room[met], 0))
        points = self.start[met] + step[met] * ((turn * root - b[met]) / a[met])[:, None]
        angles = np.arctan2(points[:, 1], points[:, 0])
        order = np.argsort(angles - turn * self.tolerance / (2 * radius))
        before = self._winding(-radius)
        inside = before + np.cumsum(turn[order])
        entries, exits = order[(inside == 1) & (turn[order] > 0)], order[(inside == 0) & (turn[order] < 0)]
        if not len(entries) or len(entries) != len(exits):
            return Arcs(np.empty(0), np.empty(0), 1.0, float(before > 0))
        widths = (angles[np.roll(exits, -1) if before > 0 else exits] - angles[entries]) % (2 * np.pi)
        cosines = (root / np.sqrt(a[met]) / radius)[np.append(entries, exits)]
        return Arcs(
            angles[entries] + widths / 2, widths * radius, float(cosines.mean()), widths.sum() / (2 * np.pi)
        )

    def _winding(self, x: float) -> int:
        """How many shells hold the point (x, 0)."""
        met = (self.start[:, 1] >= 0) != (self.end[:, 1] >= 0)
        (x0, y0), (x1, y1) = self.start[met].T, self.end[met].T
        return int(np.sign(y1 - y0)[x0 - y0 * (x1 - x0) / (y1 - y0) > x].sum())
