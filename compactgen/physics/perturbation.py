"""The two-term solutions for k_e of Brucker, Ressler and Majdalani (2003), sections 4 and 5.

They are written in y = a2 k / (mu cp), which is a2 / Pr. With w = y^n, every row of Table 1 becomes

    target = y (a0 + b (w (1 + w))^(p/q))^q,    target = a2 UL / (mu cp),    b = a1 (a2 Gr)^(m/q).

Type I expands this for small w and type II for large w.
"""

import math

import numpy as np

from compactgen.physics.exact import cubic_root, quadratic_root
from compactgen.physics.nusselt import Correlation, N, Real

# Eq. 39, constant term first: Table 1 lists them in the reverse order.
_CUT_OFF = (1.0311, -0.0465, 0.0012, -2e-5, 2e-7)
_CUT_OFF_ALL_RA = (1.0304, -0.0463, 0.0012, -2e-5, 2e-7)
_CUT_OFF_OF_ROW = {
    "horizontal-cylinder-all-ra": (1.0298, -0.0465, 0.0042, -1e-5, 2e-6),
    "vertical-cone-all-ra": (1.0283, -0.0567, 0.0018, -4e-5, 4e-7),
    "sphere-all-ra": (1.0336, -0.0103, 6e-5, -3e-7, 4e-10),
    "spherelike-all-ra": _CUT_OFF,
    "inclined-disk-all-ra": (1.027, -0.0553, 0.0017, -3e-5, 3e-7),
}


def two_terms(row: Correlation, target: Real, b: Real) -> Real:
    """Eqs. 40 and 61: type I up to the cut-off and type II above it.

    Type I treats conduction as small, so it gives way where its correction takes half its leading term.
    Where type II has diverged to a value that is not positive, its leading term stands alone.
    """
    limit = cut_off(row, target)
    w = limit**N
    below = target <= limit * (row.a0 + b * (w * (1 + w)) ** (row.p / row.q)) ** row.q
    small, large = type_one(row, target, b), type_two(row, target, b)
    holds = small > _without_conduction(row, target, b) / 2
    return np.where(below & holds, small, np.where(large > 0, large, leading_term(row, target, b)))


def cut_off(row: Correlation, target: Real) -> Real:
    """Eqs. 36 to 39: the y that parts the two types.

    It is held to 1 at most. The paper lets type I run on past that, where its binomial series diverges.
    """
    lowest, highest = abs(row.p) ** (1 / N), abs(row.p) ** (-1 / N)
    coefficients = _CUT_OFF_OF_ROW.get(row.id, _CUT_OFF if row.q == 1 else _CUT_OFF_ALL_RA)
    x = np.clip(np.polynomial.polynomial.polyval(2 * target / (lowest + highest), coefficients), 0, 1)
    return np.minimum(x * lowest + (1 - x) * highest, 1.0)


def type_one(row: Correlation, target: Real, b: Real) -> Real:
    """k0 + k1: Eqs. 23 and 26 for the laminar form, Eqs. 47 and 50 for all Ra."""
    y = _without_conduction(row, target, b)
    w = y**N
    conduction = (y / target) ** (1 / row.q) * row.a0
    if row.q == 1:
        neglected = conduction + _series(row.p, w, 4)
    else:
        neglected = conduction**2 + 2 * conduction * (1 + _series(row.p / 2, w, 2)) + _series(row.p, w, 2)
    return y * (1 - neglected / (1 - row.m))


def leading_term(row: Correlation, target: Real, b: Real) -> Real:
    """K0, which balances conduction and the limit of small Pr: the root of Eq. 31 or of Eq. 55."""
    if row.q == 1:
        return quadratic_root(b / row.a0, target / row.a0) ** 2
    z = cubic_root(b / row.a0, target**0.5 / row.a0)
    return (z * z * z) ** 2


def type_two(row: Correlation, target: Real, b: Real) -> Real:
    """K0 + K1: Eq. 34 for the laminar form; Eq. 58, with its sign mended and the cross term kept, for all Ra."""
    y = leading_term(row, target, b)
    w = y**N
    convection = b * y ** (-2 * row.m / row.q)
    if row.q == 1:
        terms = [convection * _binomial(row.p, order) / w**order for order in range(4)]
        slope = row.a0 + sum((1 / 2 - order * N) * term for order, term in enumerate(terms))
        return y * (1 - sum(terms[1:]) / slope)
    return y * (1 - row.p * convection / (w * (row.a0 + convection / 3)))


def _without_conduction(row: Correlation, target: Real, b: Real) -> Real:
    """k0, the leading term of type I."""
    return (target / b**row.q) ** (1 / (1 - row.m))


def _series(power: float, w: Real, terms: int) -> Real:
    """The first terms of (1 + w)^power - 1."""
    return sum(_binomial(power, order) * w**order for order in range(1, terms + 1))


def _binomial(power: float, order: int) -> float:
    return math.prod((power - index) / (index + 1) for index in range(order))
