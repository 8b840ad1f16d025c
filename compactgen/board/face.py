"""One face of a board with the parts on it, which are extended surfaces as in Culham's Eq. 11."""

from __future__ import annotations

import math

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.channel import channel_of
from compactgen.board.grid import area_and_perimeter
from compactgen.board.layer import Cooling, Layer
from compactgen.board.obstruction import Obstruction
from compactgen.board.raised import raised_on
from compactgen.board.solver import Losses
from compactgen.board.stream import Stream
from compactgen.physics import cuboid
from compactgen.physics.air import Air
from compactgen.physics.boundary_layer import mean_coefficient
from compactgen.spatial.boxes import Floats

# (Nu of a level square on area / perimeter, over an upright one's)^4, where its plume rises and where not.
_LEVEL = {True: 0.195, False: 0.012}
# A stream separates at a part's front edges. These give the coefficients that remain, as shares of an attached
# layer's, and the length of the bubble in heights. They are set from steady laminar runs of blocks on a board.
_BLUNT_SIDES, _SEPARATED_TOP, _REATTACHMENT = 0.7, 0.5, 4.0


class Face:
    def __init__(self, assembly: Assembly, index: int, side: int, stream: Stream, slowing: Floats) -> None:
        """The face of board `index` towards `side` times its normal; `slowing` is per node."""
        self.grid = grid = assembly.grids[index]
        self.stream, self.side, self.nodes = stream, side, grid.face(side)
        channel = channel_of(assembly, grid, side, stream)
        self.layer = layer = Layer(
            grid, side, stream, channel, _diffusive_limit(assembly, index), slowing[grid.face(side)]
        )
        parts = np.flatnonzero((assembly.board == index) & (assembly.side == side))
        self.raised = raised = raised_on(assembly, grid, parts, stream)
        self.obstruction = Obstruction(layer, raised) if len(parts) else None

        # The board's edges are folded out into its faces, as in the paper.
        area, perimeter = area_and_perimeter(grid.board)
        self.open = layer.wet.ravel() * (raised.bare * area + perimeter * grid.thickness / 2) / layer.wet.sum()
        cover = raised.footprints.spread(raised.tops) / grid.cell_area
        self._top_cover, self._top_scale = np.minimum(cover, 1.0), 1 / (grid.cell_area * np.maximum(cover, 1.0))
        self._speed = stream.conditions.velocity * slowing[parts]
        if self.obstruction and layer.speed and stream.forced @ grid.frame[0] > 0.7 * layer.speed:
            among = self.obstruction.slowing(layer.cooling(np.full(grid.cells, stream.rise)))
            layer.forced *= among.reshape(grid.shape)
            self._speed *= self.obstruction.front.mean(among)

        # Air passes the sides along half their perimeter, but gains buoyancy only over the part's length.
        length, width, _ = raised.size.T
        outward, rises = abs(layer.outward_lift), layer.outward_lift > 0
        separated = np.minimum(_REATTACHMENT * raised.top / length, 1.0)
        self._attached = np.array([np.full(len(parts), _BLUNT_SIDES), 1 - (1 - _SEPARATED_TOP) * separated])
        self._runs = np.array([length + width, length])
        self._lifts = layer.gravity * length / self._runs**2
        self._lifts += outward * np.array([1 / raised.top, _LEVEL[rises] * 2 * (length + width) / (length * width)])

    def add_losses(self, rise: Floats, air: Floats, wake: Floats, losses: Losses) -> None:
        """`rise` and the sinks' `wake` are per node; `air` is per part, from the last iteration."""
        raised, obstruction, nodes, parts = self.raised, self.obstruction, self.nodes, self.raised.parts
        board, part = rise[nodes], rise[parts]
        if obstruction is None:
            cooling = self.layer.cooling(board)
            self._cool_board(cooling, cooling.flux - cooling.mean * wake[nodes], losses)
            return
        wall = board * (1 - self._top_cover) + raised.footprints.spread(raised.tops * part) * self._top_scale
        cooling, excess = self.layer.cooling(wall), part - air[parts]
        thickness = obstruction.thickness(cooling)
        immersion = obstruction.immersion(thickness)
        speed = self._speed + obstruction.front.mean(cooling.induced) / 2 * obstruction.behind_edge
        speed = np.array([speed * (1 - immersion), speed])
        h_side, h_top = self._coefficients(cooling.film, speed, excess)
        sides = raised.sides * raised.unsheltered * h_side
        warming = obstruction.warming(sides * excess, cooling)

        # A surface in a cell loses the cell's flux, and more by as much as it is warmer than the cell's mean.
        flux_at_ambient = cooling.flux - cooling.mean * (wake[nodes] + warming) - cooling.own * wall
        self._cool_board(cooling, flux_at_ambient + cooling.own * board, losses)

        # A low part's top lies in the board's layer. A tall one's has a layer of its own.
        own = raised.footprints.mean(cooling.own)
        low = raised.tops * np.exp(-raised.top / (2 * thickness))
        fresh, diffusive = (
            sides + (raised.tops - low) * h_top,
            (raised.sides + raised.tops - low) * cooling.diffusive,
        )
        in_layer = raised.footprints.mean(flux_at_ambient) + own * part
        losses.heat[parts] += low * in_layer + fresh * excess + diffusive * part
        losses.slope[parts] += 0.7 * low * own + 1.2 * fresh + diffusive
        outer = wake[parts] + obstruction.front.mean(warming)
        losses.air[parts] = immersion * obstruction.front.mean(board) + (1 - immersion) * outer

    def _cool_board(self, cooling: Cooling, flux: Floats, losses: Losses) -> None:
        """The cells hold the mean over the board's thickness, which is a little warmer than its faces."""
        across = self.grid.skin
        area = self.open / (1 + cooling.mean * across)
        losses.heat[self.nodes] += area * flux
        relief = 0.7 * area * np.maximum(cooling.own - cooling.mean, 0.0)
        losses.slope[self.nodes] += 1.3 * area * cooling.mean + relief
        losses.relief[self.nodes] += relief

    def _coefficients(self, film: Air, speed: Floats, excess: Floats) -> Floats:
        """Of the parts' sides and of their tops, where layers start afresh."""
        natural = cuboid.prandtl_function(film.prandtl) * film.conductivity * film.rayleigh(1.0, 1.0, 1.0) ** 0.25
        forced = self._attached * mean_coefficient(self._runs, speed, film)
        return np.cbrt(natural**3 * (np.abs(excess) * self._lifts) ** 0.75 + forced**3)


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
