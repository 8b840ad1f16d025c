"""Two-sided exports, which hold every face once for each side, and not always cut into the same triangles."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from compactgen.spatial.surfaces.triangles import Floats, Ints, area_vectors, lengths

_ASKEW = np.array([0.4857, 0.6213, 0.6149])  # no face is drawn parallel to it


def one_sided(points: Floats, triangles: Ints, labels: Ints) -> NDArray[np.bool_]:
    """Which triangles to keep: of a labelled set that is two-sided, those that face one way.

    Such a set encloses nothing, so the flux of any field through it is 0. One of second degree tells it from two
    like bodies of which one is inside out.
    """
    offsets = points - points.mean(axis=0)
    vectors, heights = area_vectors(offsets[triangles]), (offsets @ _ASKEW)[triangles]
    facing, area = vectors @ _ASKEW, np.bincount(labels, lengths(vectors))
    first = heights.mean(axis=1)
    second = (9 * first**2 + (heights**2).sum(axis=1)) / 12
    empty = np.ones(len(area), dtype=bool)
    for moment in (np.ones(len(first)), first, second):
        empty &= np.abs(np.bincount(labels, facing * moment)) < 2e-5 * np.bincount(labels, np.abs(facing * moment))
    return ~empty[labels] | (facing > 0)
