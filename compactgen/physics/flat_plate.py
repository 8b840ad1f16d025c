"""Forced flow along a flat plate."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Number = TypeVar("Number", float, NDArray[np.float64])


def laminar_plate_nusselt(reynolds: Number, prandtl: float) -> Number:
    """Mean Nusselt number of an isothermal plate: Nu = 0.664 Re^(1/2) Pr^(1/3) (Pohlhausen 1921).

    Nu and Re are on the plate's length. It holds for Pr above 0.6 and Re up to 5e5.

    >>> round(laminar_plate_nusselt(1e4, 1.0), 1)
    66.4
    """
    return 0.664 * reynolds**0.5 * prandtl ** (1 / 3)


def plate_nusselt(reynolds: float, prandtl: float) -> float:
    """The same with a turbulent rear past Re = 5e5: Nu = (0.037 Re^0.8 - 871) Pr^(1/3), up to Re = 1e8."""
    return max(laminar_plate_nusselt(reynolds, prandtl), (0.037 * reynolds**0.8 - 871) * prandtl ** (1 / 3))
