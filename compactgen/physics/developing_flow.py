"""Flow that develops between parallel plates, and creeping flow along pins."""

import math

from compactgen.physics.fin_channels import (
    DEVELOPED_FRICTION,
    LAMINAR_LIMIT,
    smooth_friction,
    turbulent_nusselt,
    turbulent_share,
)


def developing_channel_nusselt(reynolds: float, prandtl: float, slenderness: float) -> float:
    """Mean Nusselt number between isothermal plates, on Dh = 2 s and the local bulk temperature.

    Nu = 7.55 + 0.024 Gz^1.14 / (1 + 0.0358 Pr^0.17 Gz^0.64), with Gz = Re Pr Dh / L (Stephan 1959), for laminar
    flow and Pr from 0.1 to 1000. `slenderness` is L / Dh. From Re = 2,300 to 10,000 it runs straight to the
    turbulent value, as Gnielinski (2013) has it.

    >>> round(developing_channel_nusselt(1000.0, 0.7, 7.0), 2)
    10.34
    """

    def laminar(number: float) -> float:
        graetz = number * prandtl / slenderness
        return 7.55 + 0.024 * graetz**1.14 / (1 + 0.0358 * prandtl**0.17 * graetz**0.64)

    share = turbulent_share(reynolds)
    turbulent = turbulent_nusselt(max(reynolds, 1e4), prandtl, slenderness)
    return max(laminar(reynolds), (1 - share) * laminar(min(reynolds, LAMINAR_LIMIT)) + share * turbulent)


def channel_friction_loss(reynolds: float, slenderness: float) -> float:
    """The pressure drop between plates from a flat inflow, over rho V^2 / 2: 4 f L / Dh.

    f Re = 3.44 / x^0.5 + (24 + 0.674 / (4 x) - 3.44 / x^0.5) / (1 + 2.9e-5 / x^2), with x = L / (Dh Re)
    (Shah 1978), for laminar flow. From Re = 2,300 to 10,000 it passes into Petukhov's.

    >>> round(channel_friction_loss(100.0, 100.0), 2)
    96.67
    """
    x = slenderness / reynolds
    entry = 3.44 / math.sqrt(x)
    loss = 4 * x * (entry + (DEVELOPED_FRICTION + 0.674 / (4 * x) - entry) / (1 + 2.9e-5 / x**2))
    if share := turbulent_share(reynolds):
        loss += share * max(4 * smooth_friction(reynolds) * slenderness * (1 + slenderness ** (-2 / 3)) - loss, 0.0)
    return loss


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
