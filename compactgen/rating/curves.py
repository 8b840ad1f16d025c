"""A sink's performance over the range around its operating point."""

from dataclasses import dataclass, replace
from typing import Literal

from compactgen.compact import CompactModel, CompactPart
from compactgen.rating.sink import rate_sink


@dataclass(frozen=True, kw_only=True)
class Curves:
    """Against the approach velocity in m/s, or in still air against the base's temperature rise in K."""

    variable: Literal["velocity", "rise"]
    values: tuple[float, ...]
    operating: float
    resistance: tuple[float, ...]
    air_flow: tuple[float, ...]
    pressure_drop: tuple[float, ...]  # empty in still air
    within_range: tuple[bool, ...]


def sink_curves(part: CompactPart, model: CompactModel, points: int = 12) -> Curves:
    """From a fifth to twice the operating value. A known resistance stays as it was given."""
    conditions = replace(model.conditions, ambient=part.air_temperature, velocity=part.air_velocity)
    duct = model.duct
    rise = part.rated_rise
    operating = conditions.velocity or rise
    values = tuple(operating * (0.2 + 1.8 * index / (points - 1)) for index in range(points))
    ratings = [
        rate_sink(part, replace(conditions, velocity=value), conditions.ambient + rise, duct)
        if conditions.velocity
        else rate_sink(part, conditions, max(conditions.ambient + value, 1.0), duct)
        for value in values
    ]
    return Curves(
        variable="velocity" if conditions.velocity else "rise",
        values=values,
        operating=operating,
        resistance=tuple(1 / rating.conductance for rating in ratings),
        air_flow=tuple(rating.air_flow for rating in ratings),
        pressure_drop=tuple(rating.pressure_drop for rating in ratings if rating.pressure_drop is not None),
        within_range=tuple(all(check.holds for check in rating.validity) for rating in ratings),
    )
