"""The union of closed shells, measured in its own axes."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from compactgen.geometry import Box, Surface, vector
from compactgen.spatial.surfaces.facets import Facets
from compactgen.spatial.surfaces.frame import natural_axes
from compactgen.spatial.surfaces.rays import Crossings, cast, cell_edges, scattered
from compactgen.spatial.surfaces.triangles import (
    Floats,
    Ints,
    area_vectors,
    bounds,
    clip,
    contact_tolerance,
    lengths,
    reach,
)

CELLS = 61.37  # across the body at least; no whole number, so that round dimensions lie on no threshold
MAX_PLANES = 600


@dataclass(frozen=True, eq=False)
class MeshSolid:
    """Triangles in local coordinates: world = origin + local @ axes.

    Areas and volumes are exact integrals over the triangles, less what rays find buried inside the union.
    The rays' grid has a line on every flat face, so that this too is exact for bodies made of blocks. Where
    shells overlap so much that the difference would magnify the rays' error, the rays alone measure the surface.
    """

    corners: Floats
    origin: Floats
    axes: Floats
    tolerance: float
    cells: float = CELLS
    known_samples: tuple[Facets, bool] | None = None
    _rays: dict[int, Crossings] = field(default_factory=dict)

    @classmethod
    def of(cls, surface: Surface) -> MeshSolid:
        origin = surface.points.mean(axis=0)
        points = surface.points - origin
        axes = natural_axes(points, points[surface.triangles])
        if np.abs(axes - axes.round()).max() < 1e-6:
            axes = np.eye(3)
        return cls((points @ axes.T)[surface.triangles], origin, axes, contact_tolerance(surface.points))

    def turned(self, rotation: Floats) -> MeshSolid:
        """The same solid in the axes that are the rows of `rotation`."""
        facets, alone = self.sampled
        turned = Facets(facets.centres @ rotation.T, facets.normals @ rotation.T, facets.areas)
        corners = (self.corners.reshape(-1, 3) @ rotation.T).reshape(-1, 3, 3)
        view = MeshSolid(corners, self.origin, rotation @ self.axes, self.tolerance, self.cells, (turned, alone))
        if (np.abs(rotation).max(axis=1) == 1).all():  # the axes are only reordered, so these need no new search
            order = [(int(np.abs(row).argmax()), int(row.sum())) for row in rotation]
            vars(view)["planes"] = [sign * self.planes[k][::sign] for k, sign in order]
            vars(view)["reaches"] = [sign * self.reaches[k][::sign] for k, sign in order]
        return view

    def upright(self, axis: int, sign: int = 1) -> MeshSolid:
        """The same solid with `sign` times this axis as its third."""
        return self.turned(np.roll(np.eye(3), 2 - axis, axis=0) * np.array([[1], [sign], [sign]]))

    def box(self, low: ArrayLike, high: ArrayLike) -> Box:
        """The box between two local corners, in the world."""
        return self.turned_box(np.array([low, high]), np.eye(3))

    def turned_box(self, corners: Floats, turn: Floats) -> Box:
        """That box with other axes: the rows of `turn` reorder and reverse the solid's."""
        turn = turn.round()
        first, last = np.sort(corners @ turn.T, axis=0)
        x, y, z = map(vector, turn @ self.axes + 0.0)
        return Box(vector(self.origin + first @ turn @ self.axes), vector(last - first), (x, y, z))

    def local_corners(self, box: Box) -> Floats:
        """The lowest and the highest local corner of a box in the world."""
        return np.array(bounds((box.corners() - self.origin) @ self.axes.T))

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        return np.array([low.min() for low, _ in self.reaches]), np.array([high.max() for _, high in self.reaches])

    @cached_property
    def reaches(self) -> list[Floats]:
        """Along each axis, the least and the greatest coordinate of every triangle."""
        return [np.array(reach(self.corners[:, :, axis])) for axis in range(3)]

    def near(self, low: Floats, high: Floats, about: int = 0) -> Floats:
        """The corners of the triangles whose bounds meet a box; or of `about` as many, and all the tall ones."""
        met = [(most >= a) & (least <= b) for (least, most), a, b in zip(self.reaches, low, high, strict=True)]
        chosen = np.flatnonzero(met[0] & met[1] & met[2])
        if about and len(chosen) > 2 * about:
            tall = np.diff(self.reaches[2][:, chosen], axis=0)[0] > 0.03 * self.size[2]
            tall[:: len(chosen) // about | 1] = True
            chosen = chosen[tall]
        return self.corners[chosen]

    @property
    def size(self) -> Floats:
        return self.bounds[1] - self.bounds[0]

    @cached_property
    def planes(self) -> list[Floats]:
        """Along each axis, the levels of the faces that are square to it."""
        return [self._planes(axis) for axis in range(3)]

    @cached_property
    def edges(self) -> list[Floats]:
        """Along each axis, the edges of the cells that hold one ray each."""
        return [cell_edges(*limits, self.cells) for limits in zip(self.planes, *self.bounds, strict=True)]

    @cached_property
    def samples(self) -> list[Floats]:
        return [scattered(edges) for edges in self.edges]

    def rays(self, axis: int) -> Crossings:
        if axis not in self._rays:
            us, vs = self.samples[(axis + 1) % 3], self.samples[(axis + 2) % 3]
            self._rays[axis] = cast(self.corners, axis, us, vs, self.tolerance)
        return self._rays[axis]

    def rays_within(self, axis: int, corners: Floats) -> tuple[Ints, Floats]:
        """For each stretch in the solid: its ray's number, and the area of that ray's cell that crosses a box."""
        rays, u, v = self.rays(axis), (axis + 1) % 3, (axis + 2) % 3
        i, j = rays.i[rays.entries], rays.j[rays.entries]
        us, vs = (
            np.diff(self.edges[k]) * ((self.samples[k] > corners[0, k]) & (self.samples[k] < corners[1, k]))
            for k in (u, v)
        )
        return i * len(vs) + j, us[i] * vs[j]

    @cached_property
    def sampled(self) -> tuple[Facets, bool]:
        """What rays add to the triangles' integrals, and whether that replaces them."""
        if self.known_samples:
            return self.known_samples
        x, y, z = (self._facets(axis, self.rays(axis).buried, -1) for axis in range(3))
        buried, whole = x + y + z, self.shell_totals[0]
        few = sum(len(self.rays(axis).depth) for axis in range(3)) < 250_000
        slanted = -buried[np.abs(buried.normals).max(axis=1) < 0.9999].area
        if self.cells == CELLS and few and slanted > 0.01 * whole:
            return MeshSolid(self.corners, self.origin, self.axes, self.tolerance, 3 * CELLS).sampled
        if -buried.area < 0.3 * whole:
            return buried, False
        x, y, z = (self._facets(k, np.append(self.rays(k).entries, self.rays(k).exits), 1) for k in range(3))
        return x + y + z, True

    @cached_property
    def totals(self) -> tuple[float, float]:
        """Area and volume."""
        sampled, alone = self.sampled
        area, volume = (0.0, 0.0) if alone else self.shell_totals
        return area + sampled.area, volume + sampled.volume()

    @cached_property
    def shell_totals(self) -> tuple[float, float]:
        """Area and volume of all the shells, as if none overlapped."""
        vectors = area_vectors(self.corners)
        return float(lengths(vectors).sum()), float(np.einsum("ij,ij", self.corners[:, 0], vectors)) / 3

    def within(self, low: Floats, high: Floats) -> Facets:
        """The surface inside a box, without what lies on its bottom."""
        sampled, alone = self.sampled
        corners = self.corners[:0] if alone else self.near(low, high)
        for axis in (2, 1, 0):
            corners = clip(clip(corners, axis, low[axis], 1), axis, high[axis], -1)
        facets = Facets.of(corners) + sampled[((sampled.centres > low) & (sampled.centres < high)).all(axis=1)]
        on_bottom = (facets.centres[:, 2] < low[2] + self.tolerance) & (np.abs(facets.normals[:, 2]) > 0.999)
        return facets[~on_bottom]

    def profile(self, axis: int, low: Floats | None = None, high: Floats | None = None) -> Floats:
        """The solid area of the section at each of an axis's samples; only inside a box, if one is given."""
        low, high = self.bounds if low is None or high is None else (low, high)
        along, across = (axis + 1) % 3, (axis + 2) % 3
        rays = self.rays(along)
        inside = np.clip(rays.end, low[along], high[along]) - np.clip(rays.start, low[along], high[along])
        widths = np.diff(np.clip(self.edges[across], low[across], high[across]))
        areas = inside * widths[rays.i[rays.entries]]
        return np.bincount(rays.j[rays.entries], areas, len(self.samples[axis])).astype(float)

    def perimeters(self, axis: int) -> Floats:
        """The perimeter of the section at each of an axis's samples, with slanted walls counted as steps."""
        first, second = (axis + 1) % 3, (axis + 2) % 3
        a, b, count = self.rays(first), self.rays(second), len(self.samples[axis])
        return 2 * (
            np.bincount(a.j[a.entries], np.diff(self.edges[second])[a.i[a.entries]], count)
            + np.bincount(b.i[b.entries], np.diff(self.edges[first])[b.j[b.entries]], count)
        )

    def _planes(self, axis: int) -> Floats:
        low, high = self.reaches[axis]
        flat = np.flatnonzero(high - low < self.tolerance / 2)
        vectors = area_vectors(self.corners[flat])
        areas = np.abs(vectors[:, axis])
        square = np.flatnonzero(areas > 0.99999 * lengths(vectors))
        levels, areas = (low + high)[flat[square]] / 2, areas[square]
        order = np.argsort(levels)
        plane = np.cumsum(np.diff(levels[order], prepend=-np.inf) > self.tolerance) - 1
        total = np.bincount(plane, areas[order])
        means = np.bincount(plane, (levels * areas)[order]) / total
        return np.sort(means[np.argsort(-total)[:MAX_PLANES]])

    def _facets(self, axis: int, crossings: Ints, sign: int) -> Facets:
        """As the squares of a normal's components sum to 1, each axis's rays stand for that share of a face."""
        rays, u, v = self.rays(axis), (axis + 1) % 3, (axis + 2) % 3
        i, j = rays.i[crossings], rays.j[crossings]
        centres = np.roll(
            np.stack([rays.depth[crossings], self.samples[u][i], self.samples[v][j]], axis=1), axis, 1
        )
        normals = Facets.of(self.corners[rays.triangle[crossings]]).normals
        cells = np.diff(self.edges[u])[i] * np.diff(self.edges[v])[j]
        return Facets(centres, normals, sign * cells * np.abs(normals[:, axis]))
