"""A board with copper layers as a network: sheets of nodes, joined through the dielectric and by vias."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from compactgen.board.grid import BoardGrid
from compactgen.board.lattice import LayerGrid
from compactgen.board.links import Links, joined, to_mean
from compactgen.board.sheets import Labels, Sheet, between_sheets, pixels_under, sheet_of, summed, within_sheet
from compactgen.model import Board, CopperLayer, Vias
from compactgen.spatial.boxes import Floats, Indices
from compactgen.spatial.copper import Shares, barrel, laminate_at
from compactgen.spatial.raster import middles

_TRACE = 1e-6  # of its area, which a pixel beyond the outline keeps so that its node takes on the nearest heat
_SOLDER_MASK = 8e-5  # m2 K/W: 20 um at 0.25 W/(m K)


@dataclass(frozen=True, eq=False)
class LaminateNetwork:
    """The nodes inside a layered board."""

    board: Board
    lattice: LayerGrid
    sheets: tuple[Sheet, ...]  # from the top face to the bottom
    links: Links
    faces: dict[int, Labels]  # by side: the outer sheet's node at each pixel
    pixel_area: Shares

    @property
    def nodes(self) -> slice:
        """Its nodes in the network."""
        return slice(self.sheets[0].first, self.sheets[-1].nodes.stop)

    def outer(self, side: int) -> Sheet:
        """The sheet on the face towards `side` times the normal."""
        return self.sheets[0 if side > 0 else -1]

    def under(self, side: int, rectangles: Floats) -> tuple[Indices, Floats]:
        """The nodes of a face under some rectangles, each a centre and a size; and the area covered of each."""
        labels, areas = [], []
        for rectangle in rectangles:
            window, shares = pixels_under(self.lattice, rectangle[:2], rectangle[2:])
            labels.append(self.faces[side][window].ravel())
            areas.append((self.pixel_area[window] * shares).ravel())
        found = np.concatenate(labels)
        lowest = int(found.min())
        covered = np.bincount(found - lowest, np.concatenate(areas))
        nodes = np.flatnonzero(covered > 1e-7 * covered.max())
        return nodes + lowest + self.outer(side).first, covered[nodes].astype(float)

    def spans(self, side: int, nodes: Indices, rectangle: Floats) -> Floats:
        """Where the cells of some nodes of a face start and end along each axis, as shares of a rectangle."""
        sheet, (xs, ys) = self.outer(side), self.lattice.lines
        i, j = np.divmod(sheet.cell[nodes - sheet.first], len(ys) - 1)
        ends = np.stack([np.c_[xs[i], xs[i + 1]], np.c_[ys[j], ys[j + 1]]], axis=1)
        return np.clip((ends - rectangle[:2, None]) / rectangle[2:, None] + 0.5, (0.0, 1e-6), (1 - 1e-6, 1.0))

    def to_faces(self, grid: BoardGrid) -> Links:
        """Each cell of the air's grid has the mean temperature of the nodes under it, and draws on them evenly."""
        centres = self.board.box.to_local(grid.centres)[:, :2]
        size = np.sqrt((np.array(self.board.box.axes[:2]) @ grid.frame[:2].T) ** 2 @ grid.step**2)
        links = []
        for side in (1, -1):
            for node, centre in enumerate(centres, start=grid.face(side).start):
                nodes, areas = self.under(side, np.concatenate([centre, size])[None])
                links.append(to_mean(node, nodes, areas / areas.sum(), grid.cell_area / _SOLDER_MASK))
        return joined(links)


def laminate_of(board: Board, lattice: LayerGrid, first: int) -> LaminateNetwork:
    """The network of a layered board, with its nodes numbered from `first`."""
    xs, ys = lattice.pixels
    inside = laminate_at(board, middles(xs), middles(ys))
    area = (np.outer(np.diff(xs), np.diff(ys)) * np.where(inside, 1.0, _TRACE)).astype(np.float32)
    holes = _holes(board, lattice, area)
    sheets: list[Sheet] = []
    faces: dict[int, Labels] = {}
    links, landings = [], []
    for plane in lattice.planes:
        sheet, labels = sheet_of(board, lattice, plane, area, sheets[-1].nodes.stop if sheets else first)
        links.append(within_sheet(sheet, labels, lattice, area, board))
        if sheets:
            links.append(between_sheets(sheets[-1], faces[-1], sheet, labels, area, board.dielectric))
        if plane.layer:
            landings.append([labels.ravel()[pixels] + sheet.first for pixels, _ in holes])
        faces = {1: faces.get(1, labels), -1: labels}
        sheets.append(sheet)
    for number, (vias, (_, counts)) in enumerate(zip(board.vias, holes, strict=True)):
        joins = vias.layers or range(len(board.layers))
        for upper, lower in pairwise(joins):
            top, bottom = board.layers[upper], board.layers[lower]
            length = bottom.depth - top.depth + (bottom.thickness - top.thickness) / 2
            one, two, count, _ = summed(landings[upper][number], landings[lower][number], counts)
            ends = sum(_landing(vias, board.layers[end]) for end in {upper, lower} & {joins[0], joins[-1]})
            links.append(Links(one, two, count / (length / barrel(vias) + ends)))
    return LaminateNetwork(board, lattice, tuple(sheets), joined(links), faces, area)


def _landing(vias: Vias, layer: CopperLayer) -> float:
    """What each end of a via in a field adds, in K/W, as its heat crowds in the foil.

    A well that drains a disc of its share of the field has (ln(R / r) - 3/4) / (2 pi k t). One of the two ends
    commonly lies under a part, which levels its foil, so each is given half.
    """
    reach = math.sqrt(vias.size[0] * vias.size[1] / (math.pi * vias.count))
    squares = math.log(max(2 * reach / vias.diameter, math.exp(0.75))) - 0.75
    return squares / (4 * math.pi * layer.conductivity * layer.thickness)


def _holes(board: Board, lattice: LayerGrid, area: Shares) -> list[tuple[Indices, Floats]]:
    """For each kind of via: the pixels that hold some, and how many each holds."""
    found = []
    for vias in board.vias:
        pixels, counts = [], []
        for centre in vias.centres:
            window, shares = pixels_under(lattice, np.array(centre), np.maximum(vias.size, 1e-6))
            pixels.append(np.ravel_multi_index(tuple(np.mgrid[window]), area.shape).ravel())
            covered = (area[window] * shares).ravel()
            counts.append(vias.count * covered / covered.sum())
        found.append((np.concatenate(pixels), np.concatenate(counts)))
    return found
