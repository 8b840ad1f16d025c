"""Which of many axis-aligned boxes touch, without comparing all with all."""

import numpy as np
from numpy.typing import NDArray

from compactgen.errors import InputError

MAX_CANDIDATES = 50_000_000
_CHUNK = 500_000

Coordinates = NDArray[np.float64]


def contact_tolerance(coordinates: Coordinates) -> float:
    """Exporters round to 0.01 mm, or store single precision."""
    return 1e-5 + 3e-7 * float(np.median(np.abs(coordinates)))


def touching_pairs(low: Coordinates, high: Coordinates, tolerance: float) -> NDArray[np.intp]:
    """The (n, 2) indices of boxes that overlap or lie within `tolerance`, by a sweep along the sparsest axis.

    >>> low = np.array([[0.0, 0, 0], [5, 0, 0], [1, 0, 0]])
    >>> touching_pairs(low, low + 1, 1e-9).tolist()
    [[0, 2]]
    """
    order, counts = min((_sweep(low[:, i], high[:, i] + tolerance) for i in range(3)), key=lambda s: s[1].sum())
    if counts.sum() > MAX_CANDIDATES:
        raise InputError(f"over {MAX_CANDIDATES} pairs of solids lie in each other's way", "Split the model")
    found = [np.empty((0, 2), dtype=np.intp)]
    for rows in np.array_split(np.arange(len(order)), counts.sum() // _CHUNK + 1):
        first = np.repeat(rows, counts[rows])
        ahead = np.arange(len(first)) - np.repeat(np.cumsum(counts[rows]) - counts[rows], counts[rows]) + 1
        a, b = order[first], order[first + ahead]
        for axis in range(3):
            near = (low[a, axis] <= high[b, axis] + tolerance) & (low[b, axis] <= high[a, axis] + tolerance)
            a, b = a[near], b[near]
        found.append(np.column_stack([a, b]))
    return np.concatenate(found)


def _sweep(low: Coordinates, high: Coordinates) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The intervals by their start, and how many of the following each reaches."""
    order = np.argsort(low, kind="stable")
    return order, np.searchsorted(low[order], high[order], side="right") - np.arange(1, len(low) + 1)
