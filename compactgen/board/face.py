"""One face of a board with the parts on it, which are extended surfaces as in Culham's Eq. 11."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.boxes import Boxes, Floats, overlap
from compactgen.board.grid import Grid, area_and_perimeter
from compactgen.board.layer import Channel, Cooling, Layer, downstream
from compactgen.board.stream import Stream
from compactgen.board.wakes import wake_spread
from compactgen.physics import cuboid
from compactgen.physics.boundary_layer import mean_coefficient


@dataclass(frozen=True, eq=False)
class Losses:
    """What the nodes give to the air, filled in by each face and rated part in turn."""

    convected: Floats  # W, for each node
    slope: Floats  # roughly its derivative, W/K
    air: Floats  # for each part, the rise of the air that reaches it


class Face:
    def __init__(self, assembly: Assembly, index: int, side: int, stream: Stream, slowing: Floats) -> None:
        """The face of board `index` towards `side` times its normal; `slowing` is per node."""
        self.grid = grid = assembly.grids[index]
        self.stream, self.side = stream, side
        mounted = np.flatnonzero(assembly.board == index)
        centre, size = grid.place(assembly.boxes[mounted])
        area, perimeter = area_and_perimeter(grid.board)
        diffusive = _diffusive_limit(grid, size, (assembly.exposed - assembly.resting)[mounted].sum())
        own = assembly.side[mounted] == side
        self.parts, centre, size = mounted[own], centre[own], size[own]
        self.channel, self.view = _channel(assembly, index, side, stream)
        self.layer = Layer(grid, side, stream, self.channel, diffusive, slowing[grid.nodes])
        self.footprints = grid.footprints(centre, size)
        self.length, self.width = size[:, 0], size[:, 1]
        self.top = np.maximum(np.abs(centre[:, 2]) + (size[:, 2] - grid.thickness) / 2, 1e-6)
        self.bottom = np.maximum(self.top - size[:, 2], 0.0)
        self.slowing = slowing[self.parts]
        self._share_surfaces(assembly, area, perimeter)
        self._lay_out_air(centre, size)

    def _share_surfaces(self, assembly: Assembly, area: float, perimeter: float) -> None:
        """Divides the parts' surfaces into tops and sides, and finds what they leave open of the board."""
        grid, parts, contacts = self.grid, self.parts, assembly.contacts
        raised, resting = ~assembly.sink[parts], assembly.resting[parts]
        direct = np.isin(parts, contacts.upper[contacts.on_board])
        plan = np.where(direct & raised, np.minimum(resting, self.length * self.width), self.length * self.width)
        shade = np.where(direct, 1.0, np.exp(-((self.bottom / (2 * self.stream.layer)) ** 2)))
        exposed = assembly.exposed[parts]
        self.tops = raised * np.clip(plan - assembly.carrying[parts], 0.0, exposed)
        self.sides = raised * np.maximum(exposed - self.tops - shade * np.maximum(plan - resting, 0.0), 0.0)

        def cover(areas: Floats) -> Floats:
            return self.footprints.spread(areas) / grid.cell_area

        bare = np.maximum(1 - cover(plan * direct), 0.0) * np.maximum(1 - cover(plan * shade * ~direct), 0.0)
        edges = perimeter * grid.thickness / 2
        wet = self.layer.wet.ravel()
        self.open = wet * (bare * area + edges) / wet.sum()
        self._top_scale = 1 / (grid.cell_area * np.maximum(cover(self.tops), 1.0))
        self._top_cover = np.minimum(cover(self.tops), 1.0)

        # A side sees the board in up to half its view, and hides as much of the board's own view.
        margin = np.maximum(math.sqrt(area) - np.sqrt(plan), 0.0) / 2
        hidden = self.sides * 0.5 * margin / (margin + self.top)
        crowding = hidden.sum() / area + 1e-12
        side_view = (self.sides - hidden) * -math.expm1(-crowding) / crowding
        self.part_view = self.view * (self.tops + side_view)
        self.board_view = self.view * self.open * math.exp(-crowding)

    def _lay_out_air(self, centre: Floats, size: Floats) -> None:
        """Where each part meets the air, and how the heat of its sides is carried downstream."""
        grid, layer = self.grid, self.layer
        reach = np.outer(self.length / 2, (1.0, 0.0, 0.0))
        line = size * (0.0, 1.0, 0.0)
        front, back = centre - reach - (grid.step[0] / 2, 0.0, 0.0), centre + reach
        self._front = grid.footprints(front, line) if layer.directed else self.footprints
        self._back = grid.footprints(back, line)
        dry = self._front.mean((np.cumsum(1 - layer.wet, axis=0) * grid.step[0]).ravel())
        self._run = np.maximum(centre[:, 0] - self.length / 2 - dry, 0.0) if layer.directed else layer.length
        self._run = np.where(self._run > 1e-6, self._run, 1e-30)

        thickness = self.stream.layer
        height = float(self.top @ self.sides / self.sides.sum()) if self.sides.any() else 0.0
        speed = self.stream.drift(grid.frame[2])[1]
        distance = np.arange(grid.shape[0]) * grid.step[0]
        depth = np.hypot(height + 2 * thickness, 1.25 * wake_spread(distance, speed, self.stream.film))
        depth = np.minimum(depth, max(2 * self.channel.gap / (1 + self.channel.shared), 1e-4))
        self._carry = downstream((distance > 0) / (depth * grid.step[1])) * layer.directed
        across = np.arange(grid.shape[1]) * grid.step[1]
        mixing = np.exp(-0.5 * (np.subtract.outer(across, across) / (1.3 * thickness)) ** 2)
        self._mix = mixing / mixing.sum(axis=1, keepdims=True)

    def add_losses(self, rise: Floats, air: Floats, wake: Floats, losses: Losses) -> None:
        """`rise` and the sinks' `wake` are per node; `air` is per part, from the last iteration."""
        nodes, parts, footprints = self.grid.nodes, self.parts, self.footprints
        board, outer = rise[nodes], wake[nodes]
        if not len(parts):
            cooling = self.layer.cooling(board)
            self._cool_board(cooling, cooling.flux - cooling.mean * outer, losses)
            return
        part = rise[parts]
        wall = board * (1 - self._top_cover) + footprints.spread(self.tops * part) * self._top_scale
        cooling = self.layer.cooling(wall)
        excess = part - air[parts]
        side, top = self._coefficients(cooling, excess)
        from_sides = self.sides * (side * excess + cooling.diffusive * part)
        carried = self._carried(self.sides * side * excess, cooling)
        flux = cooling.flux - cooling.mean * (outer + carried) - cooling.own * wall
        self._cool_board(cooling, flux + cooling.own * board, losses)

        # A low part's top lies in the board's layer. A tall one's has a layer of its own.
        h_front = 0.8 * self._front.mean(cooling.moving) / np.cbrt(self._run) + cooling.uniform
        thickness = cooling.film.conductivity / h_front
        flush, own = np.exp(-self.top / (2 * thickness)), footprints.mean(cooling.own)
        in_layer, above = footprints.mean(flux) + own * part, top * excess + cooling.diffusive * part
        losses.convected[parts] += from_sides + self.tops * (flush * in_layer + (1 - flush) * above)
        top_slope = flush * own * 0.7 + (1 - flush) * (top + cooling.diffusive)
        losses.slope[parts] += 1.2 * self.sides * (side + cooling.diffusive) + self.tops * top_slope

        # The wall's rise decays over the height; the share is its mean over the part, weighted by the flow.
        depth = np.maximum(thickness / 2, 1e-30)
        height = np.maximum(self.top - self.bottom, 1e-6)
        share = np.exp(-self.bottom / depth) * -np.expm1(-height / depth) * depth / height
        losses.air[parts] += share * (self._front.mean(board) - wake[parts]) + (1 - share) * self._front.mean(
            carried
        )

    def _cool_board(self, cooling: Cooling, flux: Floats, losses: Losses) -> None:
        """The cells hold the mean over the board's thickness, which is a little warmer than its faces."""
        across = self.grid.thickness / (6 * self.grid.board.through_plane)
        area = self.open / (1 + cooling.mean * across)
        losses.convected[self.grid.nodes] += area * flux
        losses.slope[self.grid.nodes] += area * np.sqrt(cooling.mean * cooling.own)

    def _coefficients(self, cooling: Cooling, excess: Floats) -> tuple[Floats, Floats]:
        """Of the parts' sides, which the air passes along half the perimeter, and of their tops."""
        film, layer = cooling.film, self.layer
        around = self.length + self.width
        speed = self.stream.conditions.velocity * self.slowing + self._front.mean(cooling.induced) / 2 * (
            self._run > 1e-6
        )
        natural = cuboid.prandtl_function(film.prandtl) * film.conductivity * film.rayleigh(1.0, 1.0, 1.0) ** 0.25
        outward = abs(layer.outward_lift)
        level = outward * (0.49 if layer.outward_lift > 0 else 0.06) * 2 * around / (self.length * self.width)
        side_lift = layer.gravity * self.length / around**2 + outward / self.top
        side, top = (
            np.cbrt(natural**3 * (np.abs(excess) * lift) ** 0.75 + mean_coefficient(run, speed, film) ** 3)
            for lift, run in ((side_lift, around), (layer.gravity / self.length + level, self.length))
        )
        return side, top

    def _carried(self, heat: Floats, cooling: Cooling) -> Floats:
        """The rise of the air among the parts, warmed by their sides; it moves at half the effective speed."""
        speed = max(self.layer.speed, float(cooling.induced.mean()), 1e-3) / 2
        shed = self._back.spread(heat).reshape(self.grid.shape) / (cooling.film.heat_capacity * speed)
        return (self._carry @ shed @ self._mix).ravel()


def _diffusive_limit(grid: Grid, size: Floats, added_area: float) -> float:
    """h / k of Culham's Eq. 2, for a cuboid that holds the board and its parts."""
    length, width, thickness = grid.board.box.size
    area, perimeter = area_and_perimeter(grid.board)
    nusselt = cuboid.diffusive_limit((length, width, thickness + float(size.prod(axis=1).sum()) / area))
    return nusselt / math.sqrt(2 * area + perimeter * thickness + max(added_area, 0.0))


def _channel(assembly: Assembly, index: int, side: int, stream: Stream) -> tuple[Channel, float]:
    """What the face looks at, and the share of its view that is left for the surroundings."""
    grid, boards = assembly.grids[index], assembly.boxes[assembly.count :]
    channel, view = Channel(), 1.0
    if stream.duct and abs(stream.forced @ grid.frame[2]) < 0.5 * stream.conditions.velocity:
        centre, size = grid.place(Boxes.of([stream.duct]))
        channel = Channel(max(side * centre[0, 2] + (size[0, 2] - grid.thickness) / 2, 0.0))
    if len(assembly.grids) > 1:
        centre, size = grid.place(boards)
        span = grid.step * grid.shape
        facing = overlap(centre[:, :2] - span / 2, size[:, :2], span).prod(axis=1) / span.prod()
        facing *= (np.abs(boards.axes[:, 2] @ grid.frame[2]) > 0.99) & (side * centre[:, 2] > grid.thickness / 2)
        gaps = np.maximum(side * centre[:, 2] - (size[:, 2] + grid.thickness) / 2, 0.0)
        slenderness = gaps / np.sqrt(np.maximum(facing, 1e-12) * span.prod())
        view = 1 - float(np.max(facing * (np.hypot(1, slenderness) - slenderness) ** 2))
        gap = float(np.min(gaps, where=facing > 0.5 + 1e-6, initial=math.inf))
        channel = Channel(gap, shared=True) if gap < channel.gap else channel
    return channel, view
