"""Conduction along a fin, and radiation from a finned body."""

import math

STEFAN_BOLTZMANN = 5.670374419e-8


def fin_efficiency(h: float, conductivity: float, section_per_perimeter: float, height: float) -> float:
    """tanh(m H) / (m H) of a straight fin of even section, with m^2 = h P / (k A), in SI units.

    It is exact for an even h and an adiabatic tip while h A / (k P) is far below 1. `height` should include an
    allowance of A / P for the tip.

    >>> round(fin_efficiency(50.0, 200.0, 0.0005, 0.04), 3)
    0.798
    """
    reach = height * math.sqrt(h / (conductivity * section_per_perimeter))
    return math.tanh(reach) / reach if reach > 1e-8 else 1.0


def black_coefficient(surface: float, surroundings: float) -> float:
    """h = sigma (T^2 + T0^2) (T + T0) in W/(m2 K), of a black surface in surroundings at T0; both are in K.

    This is the Stefan-Boltzmann law, and is exact.

    >>> round(black_coefficient(350.0, 300.0), 2)
    7.83
    """
    return STEFAN_BOLTZMANN * (surface**2 + surroundings**2) * (surface + surroundings)


def cavity_emissivity(emissivity: float, opening_share: float) -> float:
    """Apparent emissivity of a grey cavity: e / (e + (1 - e) F), with F its opening's area over that of its walls.

    It follows from the balance of radiosity, where the walls are isothermal, diffuse and evenly irradiated.

    >>> round(cavity_emissivity(0.1, 0.1), 3), cavity_emissivity(0.3, 1.0)
    (0.526, 0.3)
    """
    return emissivity / (emissivity + (1 - emissivity) * min(opening_share, 1.0)) if emissivity else 0.0
