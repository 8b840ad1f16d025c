"""The root finder of every model. SciPy's takes longer to import than a sink takes to rate."""

import math
from collections.abc import Callable

from compactgen.errors import ConvergenceError

_MOST_STEPS = 200
_TOLERANCE = 1e-11


def rising_root(function: Callable[[float], float], guess: float, slope: float = 1.0, stride: float = 3.0) -> float:
    """The x at which a rising function of order 1 passes through 0; where it jumps over 0, the place of the jump.

    Secant steps of at most `stride` start from `guess` with `slope`. Once the root is bracketed, a step that would
    leave the bracket or that gains too little is replaced by bisection. Raises `ConvergenceError` without a root.

    >>> round(rising_root(lambda x: x**3 - 2, 0.0), 9)
    1.25992105
    """
    low, high, width, x, miss = -math.inf, math.inf, math.inf, guess, function(guess)
    for count in range(_MOST_STEPS):
        if math.isnan(miss):
            break
        low, high = (x, high) if miss < 0 else (low, x)
        if abs(miss) < _TOLERANCE or high - low < 1e-14 * max(abs(x), 1.0):
            return x
        onward = x + min(max(-miss / slope, -stride), stride)
        stalled = count % 4 == 3 and high - low > width / 2
        if math.isfinite(high - low) and (stalled or not low < onward < high):
            onward = (low + high) / 2
        width = high - low if count % 4 == 3 else width
        before, miss = miss, function(onward)
        secant = (miss - before) / (onward - x) if onward != x else 0.0
        x, slope = onward, secant if 0 < secant < math.inf else slope / 4
    raise ConvergenceError("A model's equation has no solution for this input. Check the sizes, speeds and powers.")


def power_law_root(function: Callable[[float], float], target: float, guess: float) -> float:
    """The x > 0 at which a rising, positive function that is roughly a power of x reaches `target`.

    >>> round(power_law_root(lambda x: x**2 + x, 6.0, 100.0), 9)
    2.0
    """

    def miss(logarithm: float) -> float:
        reached = function(math.exp(logarithm)) / target
        return math.log(reached) if reached > 0 else -math.inf if reached == 0 else math.nan

    return math.exp(rising_root(miss, math.log(guess), 1.3))
