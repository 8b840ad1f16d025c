"""What the air carries and diffuses from cell to cell: its heat, and its own momentum."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from compactgen.spatial.boxes import Flags, Floats


class Transport:
    """First-order upwind finite volumes (Patankar 1980) on a flat field with these `strides`.

    What leaves one cell enters the next, so that the sum over the cells is what crosses the boundary.
    """

    def __init__(self, strides: tuple[int, int, int], size: int) -> None:
        from scipy.sparse import dia_array

        self._strides = strides
        offsets = [*(-stride for stride in strides), *strides]
        self._from_neighbours = dia_array((np.zeros((6, size)), offsets), shape=(size, size))
        self.received = np.zeros(size)  # the sum of the coefficients with which each cell takes from the others

    def set(self, carried: Floats, diffused: Floats) -> None:
        """Takes the signed flow and the conductance of each cell's high faces, in one unit."""
        data = self._from_neighbours.data
        np.add(np.maximum(carried, 0.0), diffused, out=data[:3])
        backward = data[:3] - carried
        self.received = backward.sum(axis=0)
        for axis, stride in enumerate(self._strides):
            data[3 + axis, stride:] = backward[axis, :-stride]
            self.received[stride:] += data[axis, :-stride]

    def gain(self, field: Floats) -> Floats:
        """What each cell gains from its neighbours, less what it passes on."""
        return self._from_neighbours @ field - self.received * field

    def factorised(self, diagonal: Floats, free: Flags) -> Callable[[Floats], Floats]:
        """What `relax` would reach after many sweeps, as a function of the surplus. Only `free` cells change."""
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import splu

        chosen = np.flatnonzero(free)
        matrix = (diags_array(diagonal) - self._from_neighbours).tocsr()[chosen][:, chosen].tocsc()
        factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        return lambda surplus: np.bincount(chosen, factors.solve(surplus[chosen]), len(surplus)).astype(float)

    def relax(self, surplus: Floats, inverse: Floats, sweeps: int) -> Floats:
        """The change that takes up a `surplus`, by Jacobi's sweeps; `inverse` is that of the diagonal, or 0."""
        change = surplus * inverse
        for _ in range(sweeps):
            change = self._from_neighbours @ change
            change += surplus
            change *= inverse
        return change
