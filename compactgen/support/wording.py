"""Short descriptions that warnings, the terminal and the report share."""

import math
from collections.abc import Sequence

from compactgen.geometry import Fins, Vector
from compactgen.model import ZERO_CELSIUS, Conditions


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "part"), counted(812, "part")
    ('1 part', '812 parts')
    """
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """
    >>> listed(["C1", "C2", "C3"], most=2)
    'C1, C2 and 1 more'
    """
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def millimetres(*lengths: float, between: str = " x ") -> str:
    """
    >>> millimetres(0.1247, 0.035)
    '124.7 x 35'
    """
    return between.join(f"{length * 1e3:.4g}" for length in lengths)


def describe_direction(direction: Vector) -> str:
    """As it would be typed after `--gravity`.

    >>> describe_direction((0, 0, -9.81)), describe_direction((3, 0, 4))
    ('-z', '0.6,0,0.8')
    """
    norm = math.hypot(*direction)
    if not norm:
        return "none"
    for name, component in zip("xyz", direction, strict=True):
        if abs(component) > norm * (1 - 1e-9):
            return ("+" if component > 0 else "-") + name
    return ",".join(f"{round(component / norm, 3) + 0.0:g}" for component in direction)


def describe_fins(fins: Fins) -> str:
    if fins.type == "irregular":
        return "irregular fins"
    return counted(fins.count, "pin" if fins.type == "pin" else f"{fins.type} fin")


def describe_flow(conditions: Conditions) -> str:
    if not conditions.velocity or conditions.flow is None:
        return "still"
    bounds = "ducted" if conditions.ducted else "open"
    return f"{conditions.velocity:.3g} m/s along {describe_direction(conditions.flow)}, {bounds}"


def describe_air(conditions: Conditions) -> str:
    state = f"{conditions.ambient - ZERO_CELSIUS:.4g} C, {conditions.pressure / 1e3:.4g} kPa"
    return f"Air: {state}, {describe_flow(conditions)}; gravity {describe_direction(conditions.gravity)}"
