"""Flow that develops between parallel plates, and creeping flow along pins."""

import math

from compactgen.physics.fin_channels import DEVELOPED_FRICTION, smooth_friction, turbulent_nusselt


def developing_channel_nusselt(
    reynolds: float, prandtl: float, slenderness: float, turbulent: bool = False
) -> float:
    """Mean Nusselt number between isothermal plates, on Dh = 2 s and the local bulk temperature.

    Nu = 7.55 + 0.024 Gz^1.14 / (1 + 0.0358 Pr^0.17 Gz^0.64), with Gz = Re Pr Dh / L (Stephan 1959), for laminar
    flow and Pr from 0.1 to 1000. `slenderness` is L / Dh. In air that is `turbulent` as it enters, Gnielinski's
    turbulent value, which vanishes at Re = 1,000, joins it as a sum of cubes (Churchill and Usagi 1972).

    >>> round(developing_channel_nusselt(1000.0, 0.7, 7.0), 2)
    10.34
    """
    graetz = reynolds * prandtl / slenderness
    laminar = 7.55 + 0.024 * graetz**1.14 / (1 + 0.0358 * prandtl**0.17 * graetz**0.64)
    if not turbulent or reynolds <= 1000:
        return laminar
    return math.cbrt(laminar**3 + turbulent_nusselt(reynolds, prandtl, slenderness) ** 3)


def channel_friction_loss(reynolds: float, slenderness: float, turbulent: bool = False) -> float:
    """The pressure drop between plates from a flat inflow, over rho V^2 / 2: 4 f L / Dh.

    f Re = 3.44 / x^0.5 + (24 + 0.674 / (4 x) - 3.44 / x^0.5) / (1 + 2.9e-5 / x^2), with x = L / (Dh Re)
    (Shah 1978), for laminar flow. In `turbulent` air it is at least Petukhov's, from Re = 1,000.

    >>> round(channel_friction_loss(100.0, 100.0), 2)
    96.67
    """
    x = slenderness / reynolds
    entry = 3.44 / math.sqrt(x)
    laminar = 4 * x * (entry + (DEVELOPED_FRICTION + 0.674 / (4 * x) - entry) / (1 + 2.9e-5 / x**2))
    if not turbulent or reynolds <= 1000:
        return laminar
    return max(laminar, 4 * smooth_friction(reynolds) * slenderness * (1 + slenderness ** (-2 / 3)))


def jet_mixing(reynolds: float, distance: float) -> float:
    """The share of their excess momentum that a row of laminar jets has lost: 1 - exp(-8 pi^2 x / (p Re)).

    Re is on the pitch p and the mean speed, and `distance` is x / p. The profile's fundamental wave decays by
    viscosity, and the excess momentum with its square.

    >>> round(jet_mixing(800.0, 10.0), 2)
    0.63
    """
    return -math.expm1(-8 * math.pi**2 * distance / reynolds)


def axial_pin_darcy(section: float, solid: float) -> float:
    """Darcy's coefficient in 1/m2 along pins of this `section` in m2, which fill the share `solid` of the space.

    d = 4 pi c / (section (-ln c - 3/2 + 2 c - c^2 / 2)): Happel's (1959) cell model, for c up to about 0.6.

    >>> round(axial_pin_darcy(math.pi, 0.2), 2)
    1.63
    """
    return 4 * math.pi * solid / (section * (-math.log(solid) - 1.5 + 2 * solid - solid**2 / 2))
