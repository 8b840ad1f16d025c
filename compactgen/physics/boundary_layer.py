"""The laminar boundary layer of META (Culham, Yovanovich and Lee 1995, Eqs. 6-10).

Eq. 6 factors into a local part and a convolution along the flow:

    T(x) - T_air = wall_resistance(x) * sum over upstream steps of dq (x - xi)^(1/3)
"""

import numpy as np
from numpy.typing import NDArray

from compactgen.physics.air import Air
from compactgen.physics.flat_plate import laminar_plate_nusselt

Floats = NDArray[np.float64]

REYNOLDS_RANGE = (0.0, 5e5)
RAYLEIGH_RANGE = (0.0, 1e9)


def wall_resistance(distance: Floats | float, velocity: Floats | float, air: Air) -> Floats:
    """The factor of Eq. 6, x / (0.454 k Pr^(1/3) Re^(1/2)), over x^(1/3); `distance` is from the leading edge."""
    scale = air.kinematic_viscosity**0.5 / (0.454 * air.conductivity * air.prandtl ** (1 / 3))
    return scale * np.sqrt(np.cbrt(distance) / velocity)


def step_responses(count: int, length: float) -> Floats:
    """Eq. 7 times x^(1/3): the response to a unit flux on one cell, as a mean over it and each cell after it.

    >>> step_responses(3, 1.0).round(3).tolist()
    [0.75, 0.39, 0.215]
    """
    integral = 0.75 * np.maximum(np.arange(-1.0, count + 1), 0.0) ** (4 / 3)
    return length ** (1 / 3) * np.diff(integral, 2)


def buoyant_velocity(lift: Floats | float, prandtl: float) -> Floats:
    """The effective velocity of Eqs. 8-10, from the wall's rise: `lift` is g beta (T - T_air) x.

    Under a uniform flux Nu = f Ra*^(1/5), so that Ra*^(4/5) = f Pr lift x^2 / nu^2, which turns Eq. 8 into this.
    """
    f = (prandtl / (4 + 9 * prandtl**0.5 + 10 * prandtl)) ** 0.2
    return (2.2 * f) ** 2 / prandtl ** (2 / 3) * np.sqrt(f * prandtl * np.abs(lift))


def mixed_velocity(forced: Floats | float, buoyant: Floats | float, opposed: bool = False) -> Floats:
    """The velocity for which Nu^3 is the sum of the forced and the natural Nu^3.

    Where buoyancy opposes the flow, half the weaker term is taken away: the real flow separates and does
    not come to rest as the full difference would say.

    >>> float(mixed_velocity(2.0, 0.0).round(9))
    2.0
    """
    one, two = forced * np.sqrt(forced), buoyant * np.sqrt(buoyant)
    return np.cbrt(np.maximum(one, two) - np.minimum(one, two) / 2 if opposed else one + two) ** 2


def mean_coefficient(length: Floats | float, velocity: Floats | float, air: Air) -> Floats:
    """Pohlhausen's mean coefficient of an isothermal face on which a new layer starts."""
    reynolds = np.multiply(velocity, length) / air.kinematic_viscosity
    return laminar_plate_nusselt(reynolds, air.prandtl) * air.conductivity / length
