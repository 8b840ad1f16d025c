"""Two-sided exports, which hold every face once for each side, and not always cut into the same triangles."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from compactgen.spatial.surfaces.frame import axes_about
from compactgen.spatial.surfaces.triangles import Floats, Ints

_ASKEW = axes_about(np.array([0.4857, 0.6213, 0.6149]))  # no face is drawn parallel to the third of these axes


def one_sided(points: Floats, triangles: Ints, labels: Ints) -> NDArray[np.bool_]:
    """Which triangles to keep: of a labelled set that is two-sided, those that face one way.

    Such a set encloses nothing, so the flux of any field through it is 0. One of second degree tells it from two
    like bodies of which one is inside out.
    """
    offsets = points - points.mean(axis=0)
    (x0, x1, x2), (y0, y1, y2), (z0, z1, z2) = (values[triangles.T] for values in _ASKEW @ offsets.T)
    facing = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)
    empty = np.ones(labels.max() + 1, dtype=bool)
    for moment in (1.0, z0 + z1 + z2, (z0 + z1 + z2) ** 2 + z0**2 + z1**2 + z2**2):
        empty &= np.abs(np.bincount(labels, facing * moment)) < 2e-5 * np.bincount(labels, np.abs(facing * moment))
    return ~empty[labels] | (facing > 0)
