"""Forced flow between plate fins."""

import math

from compactgen.physics.flat_plate import laminar_plate_nusselt

CHANNEL_REYNOLDS_RANGE = (0.1, 175.0)  # Re* of Teertstra et al. (1999)
LAMINAR_LIMIT = 2300.0  # Reynolds number on the hydraulic diameter
DEVELOPED_FRICTION = 24.0  # Fanning's f Re between parallel plates
DEVELOPED_NUSSELT = 7.541 / 2  # isothermal parallel plates, on the gap and the bulk temperature


def developing_nusselt(reynolds: float, prandtl: float) -> float:
    """Teertstra, Yovanovich and Culham (1999), Eq. 11: Nu = 0.664 Re*^(1/2) Pr^(1/3) (1 + 3.65 / Re*^(1/2))^(1/2).

    Nu is on the gap b and the inlet temperature; Re* = U b^2 / (nu L), with U the velocity in the channel.
    """
    return laminar_plate_nusselt(reynolds + 3.65 * math.sqrt(reynolds), prandtl)


def channel_nusselt(reynolds: float, prandtl: float) -> float:
    """Teertstra, Yovanovich and Culham (1999), Eq. 19: Nu = ((Re* Pr / 2)^-3 + Nu_developing^-3)^(-1/3).

    Nu is on the gap and the inlet temperature. It holds for isothermal plates and Re* from 0.1 to 175.

    >>> round(channel_nusselt(10.0, 0.71), 2)
    2.42
    """
    return smooth_minimum(reynolds * prandtl / 2, developing_nusselt(reynolds, prandtl), 3)


def turbulent_nusselt(reynolds: float, prandtl: float, slenderness: float) -> float:
    """The mean Nusselt number of turbulent flow in a smooth duct, on the bulk temperature (Gnielinski 1976).

        Nu = (f / 2) (Re - 1000) Pr (1 + (Dh / L)^(2/3)) / (1 + 12.7 (f / 2)^(1/2) (Pr^(2/3) - 1))

    Nu and Re are on the hydraulic diameter, and f is Fanning's; `slenderness` is L / Dh. It holds for Re above
    2,300.

    >>> round(turbulent_nusselt(1e4, 0.71, math.inf), 1)
    30.0
    """
    eighth = smooth_friction(reynolds) / 2
    developed = eighth * (reynolds - 1000) * prandtl / (1 + 12.7 * math.sqrt(eighth) * (prandtl ** (2 / 3) - 1))
    return developed * (1 + slenderness ** (-2 / 3))


def smooth_friction(reynolds: float) -> float:
    """Fanning's f = (0.790 ln Re - 1.64)^-2 / 4 in a smooth duct (Petukhov 1970), for Re from 3,000 to 5e6.

    >>> round(smooth_friction(1e4), 5)
    0.00787
    """
    return 0.25 / (0.790 * math.log(reynolds) - 1.64) ** 2


def turbulent_share(reynolds: float) -> float:
    """Weight of the turbulent value across the transition from 2,300 to 10,000 (Gnielinski 2013)."""
    return min(max((reynolds - LAMINAR_LIMIT) / (1e4 - LAMINAR_LIMIT), 0.0), 1.0)


def apparent_friction(reynolds: float, slenderness: float) -> float:
    """Fanning's f Re over a duct's length, entry included; `slenderness` is L / Dh, and Re is on Dh.

    Laminar: f Re = sqrt(3.44^2 Re Dh / L + 24^2), between parallel plates (Muzychka and Yovanovich 2009). From Re
    2,300 to 10,000 it passes into Petukhov's, times 1 + (Dh / L)^(2/3) for the entry.

    >>> round(apparent_friction(1000.0, 10.0), 1)
    41.9
    """
    laminar = math.hypot(3.44 * math.sqrt(reynolds / slenderness), DEVELOPED_FRICTION)
    share = turbulent_share(reynolds)
    if not share:
        return laminar
    turbulent = smooth_friction(reynolds) * reynolds * (1 + slenderness ** (-2 / 3))
    return laminar + share * max(turbulent - laminar, 0.0)


def end_losses(open_share: float, run: float = math.inf) -> float:
    """Contraction plus expansion loss, in dynamic pressures of the channel flow (Kays and London 1984).

    K = 0.42 (1 - sigma^2) + (1 - sigma)^2 - sigma M, with sigma the open share of the face. M is the momentum that
    the laminar profile holds beyond a flat one's, and gives back as it flattens: 0.4 once it is parabolic. Near the
    entry it is the pressure drop less the walls' friction, 4 (3.44 - 1.328) x^(1/2), with `run` x = L / (Dh Re).

    >>> round(end_losses(0.9), 2), round(end_losses(0.9, 1e-4), 2)
    (-0.27, 0.01)
    """
    momentum = smooth_minimum(0.4, 4 * (3.44 - 1.328) * math.sqrt(run), 4)
    return 0.42 * (1 - open_share**2) + (1 - open_share) ** 2 - open_share * momentum


def smooth_minimum(first: float, second: float, exponent: float) -> float:
    """The smaller of two limits, rounded off as Churchill and Usagi (1972) do.

    >>> smooth_minimum(3.0, 4.0, 2)
    2.4
    """
    low, high = sorted((first, second))
    return low / (1 + (low / high) ** exponent) ** (1 / exponent) if low > 0 else 0.0
