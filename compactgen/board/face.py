"""One face of a board: its boundary layer, the parts that lie in it, and the air's cells beside it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from compactgen.airflow.cells import AirCells
from compactgen.airflow.space import Extents
from compactgen.airflow.wetted import ALL_FACES, Wetted, wall_coefficient, wetted_by
from compactgen.board.assembly import Assembly
from compactgen.board.grid import area_and_perimeter
from compactgen.board.layer import Layer
from compactgen.board.raised import raised_on
from compactgen.board.stream import Stream
from compactgen.physics import cuboid
from compactgen.physics.air import Air
from compactgen.spatial.boxes import Floats

_CURVATURE = 0.45  # c of `wall_coefficient`; eddies take it away
_TRACE = 1e-3  # of a cell
_DUCTED = 0.25  # the share of it in a duct, which draws in no air from afar
_LEVEL_CURVATURE = 1.0  # and what a level board in still, open air adds to it


class Face:
    """The face of board `index` towards `side` times its normal. Each of its cells is a patch of `wetted`."""

    def __init__(self, assembly: Assembly, index: int, side: int, stream: Stream, cells: AirCells) -> None:
        self.grid = grid = assembly.grids[index]
        self.side, self.nodes = side, grid.face(side)
        self.layer = layer = Layer(grid, side, stream, _diffusive_limit(assembly, index))
        level = (layer.outward_lift / (math.hypot(*stream.lift) or 1.0)) ** 2 * (1 - stream.forced_share**2)
        self.curvature = (_CURVATURE + _LEVEL_CURVATURE * level * (not stream.inside)) * (1 - cells.unsteady)
        self.curvature *= _DUCTED if stream.duct else 1.0
        parts = np.flatnonzero((assembly.board == index) & (assembly.side == side))
        self.raised = raised = raised_on(assembly, grid, parts, stream)

        # Each face has half of the board's edges, which its outermost cells cool.
        area, perimeter = area_and_perimeter(grid.board)
        bare, wet = layer.wet.ravel() * raised.bare * area / layer.wet.sum(), np.pad(layer.wet, 1)
        rim = layer.wet * (
            (2 - wet[2:, 1:-1] - wet[:-2, 1:-1]) * grid.step[1]
            + (2 - wet[1:-1, 2:] - wet[1:-1, :-2]) * grid.step[0]
        )
        edges = rim.ravel() * perimeter * grid.thickness / (2 * rim.sum())
        self.open = bare + edges
        cover = raised.footprints.spread(raised.tops) / grid.cell_area
        self._top_cover, self._top_scale = np.minimum(cover, 1.0), 1 / (grid.cell_area * np.maximum(cover, 1.0))

        space = cells.mesh.space
        slab, normal = space.solids[assembly.count + index], space.frame @ (side * grid.frame[2])
        axis = int(np.abs(normal).argmax())
        centre, size = grid.centres @ space.frame.T, np.sqrt(grid.step**2 @ (grid.frame[:2] @ space.frame.T) ** 2)
        low, high = centre - size / 2, centre + size / 2
        low[:, axis], high[:, axis] = slab.low[axis], slab.high[axis]
        whole, faces = np.full(grid.cells, grid.cell_area), [(axis, int(np.sign(normal[axis])))]
        beside = wetted_by(cells.mesh, cells.blockage.air, Extents(low, high), np.arange(grid.cells), whole, faces)
        self._beside, self._weight = beside, beside.area / grid.cell_area
        self._reached = self._mean(np.ones(len(beside.cell)))
        outermost, sides = np.flatnonzero(edges), [face for face in ALL_FACES if face[0] != axis]
        around = wetted_by(
            cells.mesh, cells.blockage.air, Extents(low, high)[outermost], outermost, edges[outermost], sides
        )
        self.wetted = Wetted.joined([replace(beside, area=self._weight * bare[beside.patch]), around])
        # The share of a typical layer's resistance that lies between the wall and the cell beside it.
        typical = np.full(len(beside.cell), stream.film.conductivity / stream.layer)
        conductivity = stream.film.conductivity
        self._within = typical / wall_coefficient(
            typical, beside.depth, conductivity, stream.forced_share, _CURVATURE
        )
        self._unresolved = self._mean(self._within**2)

    def _mean(self, values: Floats) -> Floats:
        return np.bincount(self._beside.patch, self._weight * values, self.grid.cells).astype(float, copy=False)

    def cooling(self, rise: Floats, air: Floats, speed: Floats, film: Air) -> tuple[Floats, Floats, Floats]:
        """The fields of `Layer.cooling`, from the nodes' `rise` and the rise and the speed of the air's cells.

        The layer's history fades as far as those cells resolve it, since they then carry it themselves.
        """
        raised, beside, wall = self.raised, self._beside, rise[self.nodes]
        if len(raised.parts):
            tops = raised.footprints.spread(raised.tops * rise[raised.parts])
            wall = wall * (1 - self._top_cover) + tops * self._top_scale
        excess, speed = (
            self._mean((wall[beside.patch] - air[beside.cell]) / self._within),
            self._mean(speed[beside.cell]),
        )
        # Cells that solids hide take the mean of the others; if all are hidden, the undisturbed air's.
        hidden = np.maximum(1 - self._reached, 0.0) / (self._reached.sum() + _TRACE)
        excess = excess + hidden * (excess.sum() + _TRACE * wall.mean())
        speed = speed + hidden * (speed.sum() + _TRACE * self.layer.stream.speed)
        mean, history, own = self.layer.cooling(excess, speed, film)
        return mean, history * self._unresolved, own * self._unresolved


def _diffusive_limit(assembly: Assembly, index: int) -> float:
    """h / k of Culham's Eq. 2, for a cuboid that holds a board and its parts."""
    board, parts = (
        assembly.grids[index].board,
        np.flatnonzero((assembly.board == index) & (assembly.sink | ~assembly.rated)),
    )
    length, width, thickness = board.box.size
    area, perimeter = area_and_perimeter(board)
    height = float(assembly.boxes.size[parts].prod(axis=1).sum()) / area
    added = max(float((assembly.exposed - assembly.resting)[parts].sum()), 0.0)
    return cuboid.diffusive_limit((length, width, thickness + height)) / math.sqrt(
        2 * area + perimeter * thickness + added
    )
