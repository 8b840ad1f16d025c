"""The resistance from a footprint into an orthotropic board: in truth, and as a coarse grid gives it.

On a tensor grid the board's conduction separates into modes of its plane. A flux q in a mode of wavenumber w warms
the face by q Z(w). With y = w sqrt(k_xy k_z), d = w t sqrt(k_xy / k_z) and the coefficient h on both faces,

    1 / Z = h + y (h + y tanh d) / (y + h tanh d)

(Muzychka, Yovanovich and Culham's flux channel). Cells through the thickness give a ladder of resistances instead.
The mode that is even over the board is left out, as any grid has it right. SI units.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from compactgen.case.grid import Mask, Ruler
from compactgen.case.pieces import Floats

EDGE_CELL = 0.006  # of a footprint's side, on the grid that stands for the truth
FAR = 3.0  # lengths over which a board loses its heat; an edge beyond them does not show


@dataclass(frozen=True)
class Laminate:
    in_plane: float
    through_plane: float
    thickness: float
    coefficient: float  # to the air, on each face

    def exact(self, squares: Floats) -> Floats:
        """Z at these squared wavenumbers."""
        h, y = self.coefficient, np.sqrt(squares * self.in_plane * self.through_plane)
        depth = np.tanh(y * self.thickness / self.through_plane)
        return 1 / (h + y * (h + y * depth) / (y + h * depth))

    def sheet(self, squares: Floats) -> Floats:
        """Z of the mean over the thickness, where the heat arises evenly over it."""
        return 1 / (self.in_plane * self.thickness * squares + 2 * self.coefficient)

    def layered(self, squares: Floats, depths: Floats) -> Floats:
        """Z of cells of these depths, from the heated face down."""
        admittance = np.full(squares.shape, self.coefficient)
        for depth in depths[::-1]:
            half = depth / 2 / self.through_plane
            admittance = 1 / (half + 1 / admittance) + self.in_plane * depth * squares
            admittance = 1 / (half + 1 / admittance)
        return 1 / (self.coefficient + admittance)


def true_resistance(laminate: Laminate, board: Floats, footprint: Floats, contact: float = 0.0) -> float:
    """From an isothermal part through `contact` in K/W. Rectangles are their lowest and their highest corner.

    A square on a half-space has 0.4347 / (side sqrt(k_xy k_z)):

    >>> board, footprint = np.array([(-99.0, -99.0), (99.0, 99.0)]), np.array([(0.0, 0.0), (1.0, 1.0)])
    >>> round(true_resistance(Laminate(8.0, 0.5, 50.0, 1e-9), board, footprint) * 2 / 0.4347, 1)
    1.0
    """
    reach = FAR * np.sqrt(laminate.in_plane * laminate.thickness / (2 * laminate.coefficient))
    margins = np.sort(np.minimum(np.abs(board - footprint), reach), axis=0)
    spans = np.vstack([np.ptp(footprint, axis=0), margins]).T.round(7)
    # The even mode that is left out is that of the whole board, not of the stretch that is solved.
    even = float(laminate.exact(np.array(1e-12))) * (
        1 / spans.sum(axis=1).prod() - 1 / np.ptp(board, axis=0).prod()
    )
    return _on_fine_grid(laminate, tuple(sorted(map(tuple, spans.tolist()))), contact) + float(even)


@lru_cache(maxsize=512)
def _on_fine_grid(laminate: Laminate, spans: tuple[tuple[float, ...], ...], contact: float) -> float:
    """Each span is the footprint's side, and the board's reach before and behind it."""
    along, inside = [], []
    for side, before, behind in spans:
        ruler = Ruler(-before, side + behind, growth=0.4)
        for at in (0.0, side):
            ruler.line(at, 1e-3 * side)
            ruler.size(at, at, EDGE_CELL * side)
        nodes = ruler.nodes()
        along.append(modes(nodes))
        inside.append(np.abs(nodes[1:] + nodes[:-1] - side) < side)
    return ContactPatch(along, np.outer(*inside), laminate.exact).resistance(contact)


@dataclass(frozen=True, eq=False)
class Modes:
    """Of conduction along a row of cells with closed ends."""

    widths: Floats
    squares: Floats  # of the wavenumbers; the first is the even mode's
    shapes: Floats  # by cell and mode; orthonormal with the widths as weights


def modes(nodes: Floats) -> Modes:
    widths = np.diff(nodes)
    steps = np.diff(np.diag(widths**-0.5), axis=0)
    squares, shapes = np.linalg.eigh(steps.T @ (steps * 2 / (widths[1:] + widths[:-1])[:, None]))
    return Modes(widths, np.maximum(squares, 1e-12), shapes / np.sqrt(widths)[:, None])


class ContactPatch:
    """The cells of a board's face that a part covers, and how a watt into each warms the others."""

    def __init__(self, along: Sequence[Modes], cells: Mask, response: Callable[[Floats], Floats]) -> None:
        rows, columns = cells.any(axis=1), cells.any(axis=0)
        first, second = along[0].shapes[rows], along[1].shapes[columns]
        rises = response(along[0].squares[:, None] + along[1].squares)
        rises[0, 0] = 0.0
        whole = np.tensordot((first[:, None] * first) @ rises, second[:, None] * second, (2, 2))
        covered = cells[np.ix_(rows, columns)].ravel()
        self.influence = whole.transpose(0, 2, 1, 3).reshape(len(covered), -1)[np.ix_(covered, covered)]
        self.areas = np.outer(along[0].widths, along[1].widths)[cells]

    def resistance(self, contact: float) -> float:
        """From an isothermal part, through a contact of so many K/W that is spread evenly."""
        # A shift of all influences shifts the result alike, and keeps a part as large as the board solvable.
        shift = float(np.abs(self.influence).max()) + 1.0
        matrix = self.influence + shift + np.diag(contact * self.areas.sum() / self.areas)
        return float(1 / np.linalg.solve(matrix, np.ones(len(matrix))).sum()) - shift
