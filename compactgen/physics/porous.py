"""Heat taken up by a porous block from its isothermal base."""

import math

import numpy as np

from compactgen.physics.roots import rising_root

_MODES = (np.arange(60) + 0.5) * math.pi


def slab_effectiveness(fourier: float, aspect: float = 0.0) -> float:
    """Mean outlet temperature rise over the base's, for slug flow through a slab heated on one face.

    `fourier` is k L / (rho cp u H^2), and `aspect` H / L. Each mode across the slab decays along it with
    axial conduction and closed ends (Danckwerts 1953); an `aspect` of 0 leaves axial conduction out.

    >>> round(slab_effectiveness(0.2), 4), round(slab_effectiveness(0.2, 0.5), 4)
    (0.5041, 0.4976)
    """
    if fourier < 1e-3:
        return 2 * math.sqrt(fourier / math.pi)
    decay = _MODES**2 * fourier
    dispersion = max(fourier * aspect**2, 1e-12)  # 1 / Peclet
    root = np.sqrt(1 + 4 * decay * dispersion)
    left = (
        4
        * root
        * np.exp(-2 * decay / (1 + root))
        / ((1 + root) ** 2 - (1 - root) ** 2 * np.exp(-root / dispersion))
    )
    return 1 - float(np.sum(2 * left / _MODES**2))


def slab_fourier(effectiveness: float, aspect: float = 0.0) -> float:
    """Inverts `slab_effectiveness`, on the logarithm of the number of transfer units."""

    if effectiveness < 0.03:
        return math.pi / 4 * effectiveness**2

    def units(reached: float) -> float:
        return math.log(-math.log(max(1 - reached, 1e-300)))

    wanted = units(effectiveness)
    guess = math.log(max(math.pi / 4 * effectiveness**2, -math.log((1 - effectiveness) * 1.2337) / 2.467))
    return math.exp(rising_root(lambda x: units(slab_effectiveness(math.exp(x), aspect)) - wanted, guess, 0.6, 2.0))


def darcy_wall_conductivity(u: float, length: float, heat_capacity: float, velocity: float) -> float:
    """The k for which a vertical wall in a porous medium gives the coefficient `u` (Cheng and Minkowycz 1977).

    U L / k = 0.888 (rho cp u_D L / k)^(1/2), with `velocity` the Darcy velocity u_D of air as hot as the wall.
    """
    return (u / 0.888) ** 2 * length / (heat_capacity * velocity)
