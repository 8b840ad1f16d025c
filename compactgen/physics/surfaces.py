"""Conduction along a fin, and radiation from a finned body."""

import math

STEFAN_BOLTZMANN = 5.670374419e-8


def fin_efficiency(h: float, conductivity: float, section_per_perimeter: float, height: float) -> float:
    """tanh(m H) / (m H), with m^2 = h P / (k A); `height` should include an allowance for the tip.

    >>> round(fin_efficiency(50.0, 200.0, 0.0005, 0.04), 3)
    0.798
    """
    reach = height * math.sqrt(h / (conductivity * section_per_perimeter))
    return math.tanh(reach) / reach if reach > 1e-8 else 1.0


def black_coefficient(surface: float, surroundings: float) -> float:
    """Radiative heat transfer coefficient of a black surface, W/(m2 K)."""
    return STEFAN_BOLTZMANN * (surface**2 + surroundings**2) * (surface + surroundings)


def cavity_emissivity(emissivity: float, opening_share: float) -> float:
    """Apparent emissivity of a grey cavity whose opening has `opening_share` of its walls' area.

    >>> round(cavity_emissivity(0.1, 0.1), 3), cavity_emissivity(0.3, 1.0)
    (0.526, 0.3)
    """
    return emissivity / (emissivity + (1 - emissivity) * min(opening_share, 1.0)) if emissivity else 0.0
