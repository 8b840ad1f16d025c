"""Grilles and fans."""

import math
from collections.abc import Iterable

from compactgen.errors import InputError


def perforated_plate(open_fraction: float) -> float:
    """The loss coefficient of a thin, sharp-edged perforated plate on the approach velocity (Idelchik).

    >>> round(perforated_plate(0.5), 2)
    4.0
    """
    closed = 1 - open_fraction
    return (0.707 * math.sqrt(closed) + closed) ** 2 / open_fraction**2


def fan_curve(points: Iterable[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """(flow, pressure) points by rising flow."""
    curve = tuple(sorted(set(points)))
    if len(curve) < 2 or min(map(min, curve)) < 0:
        raise InputError("a fan's curve needs two or more points, none negative", "Give them, or a fixed flow")
    return curve
