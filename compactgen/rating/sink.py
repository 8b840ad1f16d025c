"""A heat sink's conductance at a given base temperature."""

import math
from dataclasses import dataclass

from compactgen.compact import Validity
from compactgen.geometry import Box, Fins
from compactgen.model import Body, Conditions
from compactgen.physics.air import PRESSURE_RANGE, TEMPERATURE_RANGE, Air, air
from compactgen.physics.surfaces import black_coefficient, cavity_emissivity, fin_efficiency
from compactgen.rating.exchange import Exchange, edge_area, envelope_area
from compactgen.rating.forced import forced_exchange
from compactgen.rating.natural import natural_exchange
from compactgen.rating.passages import block_volume
from compactgen.rating.ranges import validity


@dataclass(frozen=True, kw_only=True)
class SinkRating:
    conductance: float  # W/K from the base to the air that reaches the sink, radiation included
    radiative: float  # its share that is radiation
    efficiency: float  # of the fins
    exchange: Exchange  # of the same sink, were it isothermal
    air: Air  # at the film temperature
    validity: tuple[Validity, ...]
    warnings: tuple[str, ...]  # those that `validity` does not give

    @property
    def air_flow(self) -> float:
        return self.exchange.air_flow

    @property
    def pressure_drop(self) -> float | None:
        return self.exchange.pressure_drop


def rate_sink(body: Body, conditions: Conditions, temperature: float, duct: Box | None = None) -> SinkRating:
    """Rates a finned body whose base is at `temperature`; its back loses nothing.

    `duct` is the duct around it in ducted flow, and None for a shroud tight on the fins.
    """
    fins = body.fins
    assert fins
    film = air((temperature + conditions.ambient) / 2, conditions.pressure)
    rise = temperature - conditions.ambient
    black = black_coefficient(temperature, conditions.ambient)
    emissivity = body.emissivity or 0.0
    fin_radiation, edge_radiation = black * _radiating_area(fins, emissivity), black * emissivity * edge_area(fins)

    def efficiencies(exchange: Exchange) -> tuple[float, float]:
        return _efficiencies(fins, body.conductivity, exchange.inner + exchange.outer + fin_radiation)

    exchange = _convection(fins, conditions, rise, film, duct)
    efficiency, overall = efficiencies(exchange)
    if exchange.pressure_drop is None and overall < 0.999:  # cooler fins draw less air
        exchange = _convection(fins, conditions, rise * overall, film, duct)
        efficiency, overall = efficiencies(exchange)
    radiative = overall * fin_radiation + edge_radiation
    conductance = overall * (exchange.inner + exchange.outer) + exchange.edges + radiative
    ranges: tuple[Validity, ...] = (
        validity("the air properties", "film temperature in K", film.temperature, *TEMPERATURE_RANGE),
        validity("the air properties", "pressure in Pa", conditions.pressure, *PRESSURE_RANGE),
    )
    warnings: tuple[str, ...] = ()
    if body.known_resistance:
        radiative /= conductance * body.known_resistance
        conductance = 1 / body.known_resistance
    else:
        ranges += exchange.validity
        warnings = tuple(f"{body.name}: {warning}" for warning in exchange.warnings)
    return SinkRating(
        conductance=conductance,
        radiative=radiative,
        efficiency=efficiency,
        exchange=exchange,
        air=film,
        validity=ranges,
        warnings=warnings,
    )


def _convection(fins: Fins, conditions: Conditions, rise: float, film: Air, duct: Box | None) -> Exchange:
    if not conditions.velocity:
        return natural_exchange(fins, conditions.gravity, rise, film)
    flow = conditions.flow or fins.box.axes[0]
    return forced_exchange(fins, conditions.velocity, flow, film, conditions.ducted, duct)


def _efficiencies(fins: Fins, conductivity: float, conductance: float) -> tuple[float, float]:
    """Of the fins, and of the whole finned surface, which has `conductance` when isothermal."""
    solid = (1 - fins.porosity) * block_volume(fins)
    root = (
        math.pi * fins.base.size[1] * fins.base.size[0]
        if fins.type == "radial"
        else fins.box.size[0] * fins.box.size[1]
    )
    fin_area = max(fins.wetted_area - max(root - solid / fins.height, 0.0), 0.05 * fins.wetted_area)
    section_per_perimeter = solid / fin_area
    efficiency = fin_efficiency(
        conductance / fins.wetted_area, conductivity, section_per_perimeter, fins.height + section_per_perimeter
    )
    return efficiency, 1 - fin_area / fins.wetted_area * (1 - efficiency)


def _radiating_area(fins: Fins, emissivity: float) -> float:
    """The black area that radiates as the fins do: their outer faces, and the mouths of the spaces between."""
    envelope = min(envelope_area(fins), fins.wetted_area)
    outer = (1 - fins.porosity) * envelope
    if fins.type == "plate" and fins.count > 1:
        outer += fins.porosity * 2 * fins.box.size[0] * fins.height
    mouths = envelope - outer
    return emissivity * outer + cavity_emissivity(emissivity, mouths / (fins.wetted_area - outer)) * mouths
