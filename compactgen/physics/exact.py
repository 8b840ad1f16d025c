"""Closed forms of k_e for Nu = a0 + a1 Ra^m (Brucker, Ressler and Majdalani 2003, section 3).

All solve Eq. 8, a0 k + b k^(1 - m) = UL with b = a1 (Gr mu cp)^m; the paper's Eqs. 9 to 16 as printed do
not. The roots are arranged so that nothing subtracts nearly equal numbers.
"""

import math
from collections.abc import Callable

import numpy as np

from compactgen.errors import InputError
from compactgen.physics.nusselt import Real


def exact_conductivity(a0: float, b: Real, m: float, ul: Real) -> Real:
    """The positive root k of a0 k + b k^(1 - m) = UL.

    Without a0 this is Eq. 7, for any m below 1. With it, m is 0, 1/4, 1/3, 1/2, 2/3, 3/4 or 1.

    >>> round(exact_conductivity(2.0, 3.0, 1 / 4, 2 * 16 + 3 * 8), 12)
    16.0
    """
    if a0 == 0 and m < 1:
        return (ul / b) ** (1 / (1 - m))
    for exponent, root in _ROOTS.items():
        if a0 > 0 and math.isclose(m, exponent):
            return root(b / a0, ul / a0)
    raise InputError(
        f"Nu = {a0:g} + a1 Ra^{m:g} has no closed form for k_e",
        "Use an exponent of 0, 1/4, 1/3, 1/2, 2/3, 3/4 or 1, or a0 = 0 and an exponent below 1",
    )


def quadratic_root(p: Real, q: Real) -> Real:
    """The positive z of z^2 + p z = q, for p >= 0 and q > 0."""
    return 2 * q / (p + (p * p + 4 * q) ** 0.5)


def cubic_root(p: Real, q: Real) -> Real:
    """The real z of z^3 + p z = q, for p >= 0 and q >= 0, by Cardano's formula."""
    third = p / 3
    square = (q / 2 + (q * q / 4 + third * third * third) ** 0.5) ** (2 / 3)
    return q / (square + third + third * third / square)


def _ferrari(p: Real, q: Real) -> tuple[Real, Real]:
    """The a and c for which z^2 +- a z = c has the positive root of z^4 +- p z = q."""
    s = cubic_root(q, p * p / 8)
    return (2 * s) ** 0.5, q / (s + (s * s + q) ** 0.5)


def _quarter(p: Real, q: Real) -> Real:
    a, c = _ferrari(p / q, 1 / q)  # for k^(-1/4)
    return (quadratic_root(a, c) / c) ** 4


def _third(p: Real, q: Real) -> Real:
    """v = k^(-1/3) solves q v^3 - p v = 1: by Cardano's formula or, with three real roots, by Viete's."""
    third, half = p / (3 * q), 1 / (2 * q)
    discriminant = half * half - third**3
    root = np.sqrt(np.abs(discriminant))
    cardano = np.cbrt(half + root)
    viete = 2 * np.sqrt(third) * np.cos(np.arctan2(root, half) / 3)
    return np.where(discriminant >= 0, cardano + third / cardano, viete) ** -3


def _linear(p: Real, q: Real) -> Real:
    if np.any(q <= p):
        raise InputError("with m = 1, no conductivity gives a U L below a1 Gr mu cp", "Check U and the constants")
    return q - p


# Each gives the k of k + p k^(1 - m) = q.
_ROOTS: dict[float, Callable[[Real, Real], Real]] = {
    0: lambda p, q: q / (1 + p),
    1 / 4: _quarter,
    1 / 3: _third,
    1 / 2: lambda p, q: quadratic_root(p, q) ** 2,
    2 / 3: lambda p, q: cubic_root(p, q) ** 3,
    3 / 4: lambda p, q: quadratic_root(*_ferrari(p, q)) ** 4,
    1: _linear,
}
