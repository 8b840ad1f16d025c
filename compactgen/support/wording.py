"""Short descriptions that warnings, the terminal and the report share."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from compactgen.geometry import Fins, Vector
from compactgen.model import ZERO_CELSIUS, Conditions

if TYPE_CHECKING:
    from compactgen.compact import CompactModel
    from compactgen.model import Layout, Model, Skipped

NOT_APPLIED = "not applied"  # after "W" or "power is", these words put a warning first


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


def lost_power(subject: str, watts: float, reason: str) -> str:
    """The warning for power that an input states and the model lacks.

    >>> lost_power("U9", 5.0, "no part has this name")
    'U9: 5 W not applied (no part has this name)'
    """
    return f"{subject}: {watts:.6g} W {NOT_APPLIED} ({reason})"


def lost_warnings(skipped: Iterable[Skipped]) -> list[str]:
    """One for each reason for which objects with power are left out, which names the most powerful."""
    lost = defaultdict(list)
    for item in sorted(skipped, key=lambda item: -abs(item.power)):
        if item.power:
            lost[item.reason].append(item)
    return [
        lost_power(listed([item.name for item in items]), sum(item.power for item in items), reason)
        for reason, items in lost.items()
    ]


def describe_power(model: Model | Layout | CompactModel) -> str:
    """The power that heats the model, and that which its inputs state for objects that are left out."""
    held = [part.name for part in model.parts if part.surface_temperature is not None]
    applied = sum(part.power for part in model.parts if part.surface_temperature is None)
    text = f"Power: {applied + sum(board.power for board in model.boards):.6g} W applied"
    if lost := sorted((item for item in model.skipped if item.power), key=lambda item: -abs(item.power)):
        names = listed([f"{item.name} {item.power:.4g} W" for item in lost], 4)
        text += f"; {sum(item.power for item in lost):.6g} W left out ({names})"
    return text + (f"; held at a temperature: {listed(held, 4)}" if held else "")
