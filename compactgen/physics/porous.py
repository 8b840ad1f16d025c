"""Heat taken up by a porous block from its isothermal base."""

import math

import numpy as np

from compactgen.physics.roots import power_law_root, rising_root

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


def stagnation_effectiveness(peclet: float) -> float:
    """Mean outlet temperature rise over the base's, for flow that enters a slab evenly through its top.

    The speed toward the base falls linearly from w to 0, whichever sides the air leaves by, so the temperature
    depends on the height alone. With no conduction back through the top, and Pe = rho cp w H / k, exactly

        1 / effectiveness = (pi Pe / 2)^(1/2) erf((Pe / 2)^(1/2)) + exp(-Pe / 2)

    >>> round(stagnation_effectiveness(4.0), 4)
    0.3956
    """
    root = math.sqrt(peclet / 2)
    return 1 / (math.sqrt(math.pi) * root * math.erf(root) + math.exp(-peclet / 2))


def stagnation_peclet(effectiveness: float) -> float:
    """Inverts `stagnation_effectiveness`, for an effectiveness between 0 and 1."""
    wanted = 1 / effectiveness - 1
    return power_law_root(lambda peclet: 1 / stagnation_effectiveness(peclet) - 1, wanted, 2 * wanted)


def stub_effectiveness(conductivity: float, h: float, section: float, sides: float, height: float) -> float:
    """What a solid block gives off from its sides and its top, over what it would at the base's temperature.

    It is a straight fin with a convecting tip: Q / dT = k A m (tanh(m H) + B) / (1 + B tanh(m H)), with
    m^2 = h P / (k A) and B = h / (m k). `section` is A and `sides` is P H, in m2.

    >>> round(stub_effectiveness(1.0, 10.0, 1.0, 1e-9, 0.1), 4)
    0.5
    """
    m = math.sqrt(h * sides / (height * conductivity * section))
    tip, rest = h / (m * conductivity), math.tanh(m * height)
    return conductivity * section * m * (rest + tip) / (1 + tip * rest) / (h * (section + sides))


def darcy_wall_conductivity(u: float, length: float, heat_capacity: float, velocity: float) -> float:
    """The k in W/(m K) for which a vertical wall in a porous medium gives the coefficient `u` in W/(m2 K).

    U L / k = 0.888 (rho cp u_D L / k)^(1/2) (Cheng and Minkowycz 1977), with `velocity` the Darcy velocity u_D of
    air as hot as the wall. It holds where the heated layer is thin beside the wall's length and the medium's depth.
    """
    return (u / 0.888) ** 2 * length / (heat_capacity * velocity)
