"""A part's temperature where nothing else heats or cools it."""

from dataclasses import dataclass

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Body, Conditions
from compactgen.physics.roots import power_law_root
from compactgen.rating.bare import rate_bare
from compactgen.rating.sink import rate_sink

HOTTEST_RISE = 3000.0  # K; no model here means anything beyond it


@dataclass(frozen=True, kw_only=True)
class OperatingPoint:
    """A part's temperature in K, the heat in W that it gives off there, and the air that reaches it."""

    temperature: float
    heat: float
    radiated: float
    conditions: Conditions  # with the air that reaches the part as the ambient
    junction_temperature: float | None = None
    exhaust: float = 0.0  # K by which blocks upstream have warmed that air


def conductances(body: Body, conditions: Conditions, temperature: float, duct: Box | None) -> tuple[float, float]:
    """The whole conductance to the air in W/K, and its share that is radiation."""
    if body.fins:
        sink = rate_sink(body, conditions, temperature, duct)
        return sink.conductance, sink.radiative
    bare = rate_bare(body, conditions, temperature)
    return bare.conductance, bare.radiative


def operate_alone(body: Body, conditions: Conditions, duct: Box | None = None) -> OperatingPoint:
    """Solves for the temperature at the part's power, or for the heat at its surface temperature."""

    def heat(rise: float) -> float:
        return conductances(body, conditions, conditions.ambient + rise, duct)[0] * rise

    if body.surface_temperature is not None:
        rise = body.surface_temperature - conditions.ambient
    elif body.power > heat(HOTTEST_RISE):
        raise InputError(
            f"{body.power:g} W would heat it by more than {HOTTEST_RISE:g} K",
            "Check the power and the length unit",
            place=body.name,
        )
    else:
        rise = power_law_root(heat, body.power, 40.0) if body.power else 0.0
    whole, radiative = conductances(body, conditions, conditions.ambient + rise, duct)
    temperature = conditions.ambient + rise
    return OperatingPoint(
        temperature=temperature,
        heat=whole * rise,
        radiated=radiative * rise,
        conditions=conditions,
        junction_temperature=temperature + whole * rise * body.junction_to_case if body.junction_to_case else None,
    )
