"""The effective conductivity k_e: the one for which a bare shape's correlation gives a heat sink's U."""

import math
from contextlib import suppress
from types import ModuleType
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from compactgen.errors import InputError
from compactgen.physics.correlations import find_correlation
from compactgen.physics.exact import exact_conductivity
from compactgen.physics.nusselt import Correlation, N, Real
from compactgen.physics.perturbation import leading_term, two_terms

Method = Literal["refined", "paper"]

_CHUNK = 8192  # cases at a time, so that the intermediate arrays stay in the processor's cache


def effective_conductivity(
    correlation: str | Correlation,
    u: ArrayLike,
    length: ArrayLike,
    grashof: ArrayLike,
    mu_cp: ArrayLike,
    method: Method = "refined",
) -> Real:
    """The k, in W/(m K), for which U L / k = Nu(Gr, Pr = mu cp / k). Arrays broadcast; floats give a float.

    `u` is in W/(m2 K) on the correlation's area, `length` is the correlation's in m, and `mu_cp` the
    fluid's viscosity times its specific heat in W/(m K). An inclined row takes its tilt through
    `find_correlation(id).for_body(tilt=...)`.

    `paper` gives the two-term solutions of Brucker, Ressler and Majdalani (2003), which are within 2 % only
    well above their cut-off. `refined` carries their successive approximation on by four explicit steps,
    to within 1e-10 of the root. Correlations without a Prandtl function are solved exactly by both.

    >>> round(effective_conductivity("vertical-plate-laminar", 60.0, 0.1, 5e6, 0.0196), 4)
    1.1129
    """
    row = (find_correlation(correlation) if isinstance(correlation, str) else correlation).for_body()
    if method not in ("refined", "paper"):
        raise InputError(f"there is no method {method!r}", "Use refined or paper")
    given = (u, length, grashof, mu_cp)
    if method == "refined" and all(isinstance(value, int | float) for value in given):
        _check(row, *((value, value) for value in given))
        with suppress(ArithmeticError, ValueError):  # left to the path below, which explains it
            if 0 < (k := float(_solve(row, method, math, *given))) < math.inf:
                return k
    arrays = [np.asarray(value, dtype=float) for value in given]
    _check(row, *((array.min(initial=1.0), array.max(initial=1.0)) for array in arrays))
    with np.errstate(all="ignore"):
        roots = _in_chunks(row, method, arrays)
    if not (roots.min(initial=1.0) > 0 and roots.max(initial=1.0) < math.inf):
        raise InputError(
            f"the k_e of {row.id} is too large or too small to compute", "Check that all values are SI"
        )
    return roots if roots.ndim else float(roots)


def _check(row: Correlation, *extremes: tuple[Real, Real]) -> None:
    for name, (lowest, highest) in zip(("u", "length", "grashof", "mu_cp"), extremes, strict=True):
        conduction_alone = name == "grashof" and lowest == 0 and row.a0 > 0
        if not ((lowest > 0 or conduction_alone) and highest < math.inf):
            wrong = highest if lowest > 0 else lowest
            raise InputError(f"{row.id} gives no k_e for {name} = {wrong:g}", "Give a finite value above 0")


def _in_chunks(row: Correlation, method: Method, arrays: list[NDArray[np.float64]]) -> NDArray[np.float64]:
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    columns = [np.broadcast_to(array, shape).reshape(-1) for array in arrays]
    k = np.empty(math.prod(shape))
    for start in range(0, k.size, _CHUNK):
        chunk = slice(start, start + _CHUNK)
        k[chunk] = _solve(row, method, np, *(column[chunk] for column in columns))
    return k.reshape(shape)


def _solve(
    row: Correlation, method: Method, xp: ModuleType, u: Real, length: Real, grashof: Real, mu_cp: Real
) -> Real:
    if not row.a2:
        b = row.a1 * (grashof * mu_cp) ** row.m
        return exact_conductivity(row.a0, b * grashof**row.r if row.r else b, row.m, u * length)
    scale = mu_cp / row.a2
    target, b = u * length / scale, row.a1 * (row.a2 * grashof) ** (row.m / row.q)
    return scale * (two_terms(row, target, b) if method == "paper" else _refined(row, target, b, xp))


def _refined(row: Correlation, target: Real, b: Real, xp: ModuleType) -> Real:
    """K0 and four steps; `perturbation` defines y, `target` and `b`. `xp` is `math` for floats, else NumPy.

    Each step at least squares the error, so all but the last can take arrays in quick single precision.
    """
    rough_target, rough_b = (target, b) if xp is math else (target.astype(np.float32), b.astype(np.float32))
    log_target, log_y = xp.log(rough_target), xp.log(leading_term(row, rough_target, rough_b))
    for _ in range(3):
        log_y = _step(row, log_target, rough_b, log_y, xp)
    return xp.exp(_step(row, xp.log(target), b, log_y if xp is math else log_y.astype(float), xp))


def _step(row: Correlation, log_target: Real, b: Real, log_y: Real, xp: ModuleType) -> Real:
    """y <- y (target / f(y))^(1/s), with s = d ln f / d ln y.

    In logarithms f is nearly straight, with s between 1/3 and 1, so the step needs no cut-off.
    """
    w = xp.exp(N * log_y)
    convection = b * xp.exp(row.p / row.q * xp.log(w * (1 + w)))
    total = row.a0 + convection
    slope = 1 - row.m * convection / total * (2 - 1 / (1 + w))
    return log_y + (log_target - log_y - row.q * xp.log(total)) / slope
