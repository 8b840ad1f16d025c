"""One plane of a layered board as nodes: in each cell, one for each separate piece of copper and one for the rest.

So a gap between two pours parts them however narrow it is, and a via joins only the copper that it touches.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.board.lattice import LayerGrid, Plane
from compactgen.board.links import Links, joined
from compactgen.model import Board
from compactgen.spatial.boxes import Floats, Indices, overlap
from compactgen.spatial.copper import Shares, along_laminate, copper_at
from compactgen.spatial.raster import middles

Labels = NDArray[np.int32]

# Squares. An electrode that ends on the side of a strip has 2 ln 2 / pi = 0.44, and the cells hold a third of it.
_AT_AN_EDGE = 0.3


@dataclass(frozen=True, eq=False)
class Sheet:
    """Its arrays have an entry for each node; the network's numbers of those start at `first`."""

    plane: Plane
    first: int
    cell: Indices  # i * columns + j
    area: Floats  # of laminate; a node beyond the outline keeps a trace
    copper: Floats  # the share of that area
    centre: Floats  # (n, 2)

    @property
    def nodes(self) -> slice:
        """Its nodes in the network."""
        return slice(self.first, self.first + len(self.cell))

    def conductivity(self, dielectric: float) -> Floats:
        """Within its layer's thickness."""
        layer = self.plane.layer
        return dielectric + self.copper * (layer.conductivity - dielectric if layer else 0.0)

    @property
    def volume(self) -> Floats:
        """Of board that each node stands for."""
        return self.area * (self.thickness + (self.plane.above + self.plane.below) / 2)

    @property
    def thickness(self) -> float:
        """Of its layer."""
        return self.plane.layer.thickness if self.plane.layer else 0.0


def sheet_of(board: Board, lattice: LayerGrid, plane: Plane, area: Shares, first: int) -> tuple[Sheet, Labels]:
    """The sheet, and its node at each pixel. `area` is each pixel's laminate."""
    from scipy.ndimage import label

    starts = lattice.starts(0), lattice.starts(1)
    row, column = (np.repeat(np.arange(len(own) - 1, dtype=np.int32), np.diff(own)) for own in starts)
    cell = labels = row[:, None] * np.int32(len(starts[1]) - 1) + column
    xs, ys = middles(lattice.pixels[0]), middles(lattice.pixels[1])
    copper = copper_at(board, plane.layer, xs, ys) if plane.layer else None
    if copper is not None:
        apart = np.ix_(np.arange(len(row)) + row, np.arange(len(column)) + column)  # a blank line between cells
        drawn = np.zeros((len(row) + row[-1], len(column) + column[-1]), dtype=bool)
        drawn[apart] = copper > 0
        labels = np.where(copper > 0, label(drawn)[0][apart] + cell[-1, -1], cell)
        labels = (np.cumsum(np.bincount(labels.ravel()) > 0, dtype=np.int32) - 1)[labels]
    flat = labels.ravel().astype(np.intp)
    total = np.bincount(flat, area.ravel()).astype(float)
    cells = np.zeros(len(total), dtype=np.intp)
    cells[flat] = cell.ravel()
    centre = np.column_stack([np.bincount(flat, (area * along).ravel()) / total for along in (xs[:, None], ys)])
    share = np.zeros(len(total)) if copper is None else np.bincount(flat, (area * copper).ravel()) / total
    return Sheet(plane, first, cells, total, share, centre), labels


def within_sheet(sheet: Sheet, labels: Labels, lattice: LayerGrid, area: Shares, board: Board) -> Links:
    """Between the nodes that share an edge: its length over each side's distance by sheet conductance."""
    plane, count, dielectric = sheet.plane, len(sheet.cell), along_laminate(board)
    square = sheet.conductivity(dielectric) * sheet.thickness + dielectric * (plane.above + plane.below) / 2
    # Heat that leaves a foil's edge crowds as it turns into the dielectric, on one side of the foil or on two.
    crowding, metal = (
        _AT_AN_EDGE / np.sqrt(dielectric * board.dielectric) / (1 + (min(plane.above, plane.below) > 0)),
        sheet.copper > 0,
    )
    links, inner, rim = [], [], np.full(count, 1e-300)
    for axis in range(2):
        own, solid = (labels, area) if axis == 0 else (labels.T, area.T)
        steps = np.diff(lattice.pixels[axis])
        i, j = np.nonzero(own[1:] != own[:-1])
        lengths = np.minimum(solid[i, j] / steps[i], solid[i + 1, j] / steps[i + 1])
        one, two, length, example = summed(own[i, j], own[i + 1, j], lengths)
        same = sheet.cell[one] == sheet.cell[two]
        inner.append((one[same], two[same], length[same]))
        rim += np.bincount(one[same], length[same], count) + np.bincount(two[same], length[same], count)

        one, two, length, edge = one[~same], two[~same], length[~same], lattice.pixels[axis][i[example[~same]] + 1]
        way = (edge - sheet.centre[one, axis]) / square[one] + (sheet.centre[two, axis] - edge) / square[two]
        way += crowding * (metal[one] != metal[two])
        apart = (sheet.centre[two] - sheet.centre[one]) ** 2
        links.append(Links(one, two, length / way * apart[:, axis] / apart.sum(axis=1)))

    # Within a cell, heat crosses half the mean width of each side: all of it for a gap, as that has two edges.
    way = np.minimum(sheet.area / rim, np.sqrt(np.bincount(sheet.cell, sheet.area))[sheet.cell] / 4) / square
    links += [Links(one, two, length / (way[one] + way[two] + crowding)) for one, two, length in inner]
    whole = joined(links)
    return Links(whole.first + sheet.first, whole.second + sheet.first, whole.conductance)


def between_sheets(
    upper: Sheet, above: Labels, lower: Sheet, below: Labels, area: Shares, dielectric: float
) -> Links:
    """Through the dielectric, over the area that two nodes share."""
    above, below = above.ravel(), below.ravel()
    runs = np.flatnonzero(np.concatenate([[True], (above[1:] != above[:-1]) | (below[1:] != below[:-1])]))
    one, two, shared, _ = summed(above[runs], below[runs], np.add.reduceat(area.ravel(), runs).astype(float))
    halves = [sheet.thickness / (2 * sheet.conductivity(dielectric)) for sheet in (upper, lower)]
    way = halves[0][one] + upper.plane.below / dielectric + halves[1][two]
    return Links(one + upper.first, two + lower.first, shared / way)


def summed(one: NDArray, two: NDArray, amounts: Floats) -> tuple[Indices, Indices, Floats, Indices]:
    """The distinct pairs, the sum of each one's amounts, and the index of an example of each."""
    keys = one.astype(np.int64) << 32 | two
    _, example, group = np.unique(keys, return_index=True, return_inverse=True)
    sums = np.bincount(group, amounts, len(example)).astype(float)
    return one[example].astype(np.intp), two[example].astype(np.intp), sums, example


def pixels_under(lattice: LayerGrid, centre: Floats, size: Floats) -> tuple[tuple[slice, slice], Floats]:
    """The window of pixels under a rectangle, and the share of each that it covers; the nearest if it is off."""
    window, shares = [], []
    for lines, middle, side in zip(lattice.pixels, centre.tolist(), size.tolist(), strict=True):
        first = min(max(int(lines.searchsorted(middle - side / 2, "right")) - 1, 0), len(lines) - 2)
        own = lines[first : max(int(lines.searchsorted(middle + side / 2)), first + 1) + 1]
        steps = own[1:] - own[:-1]
        window.append(slice(first, first + len(steps)))
        shares.append(overlap(middles(own) - middle, steps, side) / steps + 1e-9)
    return (window[0], window[1]), shares[0][:, None] * shares[1]
