"""A heat sink's conductance at a given base temperature."""

import math
from dataclasses import dataclass, replace

from compactgen.compact import Validity
from compactgen.errors import InputError
from compactgen.geometry import Box, Fins, dot
from compactgen.model import Body, Conditions
from compactgen.physics.air import Air, air
from compactgen.physics.fin_channels import smooth_minimum
from compactgen.physics.surfaces import black_coefficient, cavity_emissivity, fin_efficiency
from compactgen.rating.exchange import Exchange, edge_area, envelope_area
from compactgen.rating.forced import bypass_of, forced_exchange
from compactgen.rating.natural import natural_exchange
from compactgen.rating.passages import block_volume, fin_area
from compactgen.rating.ranges import air_validity


@dataclass(frozen=True, kw_only=True)
class SinkRating:
    conductance: float  # W/K from the base to the air that reaches the sink, radiation included
    radiative: float  # its share that is radiation
    carried: float  # its share that the fins convect, and so their block must
    modelled: float  # the conductance by the fin model, which differs where the resistance is known
    efficiency: float  # of the fins
    air_flow: float  # m3/s through the fins, at the density of the air that reaches them
    exchange: Exchange  # of the same sink, were it isothermal
    air: Air  # at the film temperature
    validity: tuple[Validity, ...]
    warnings: tuple[str, ...]  # those that `validity` does not give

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

    try:
        exchange = _convection(fins, conditions, rise, film, duct)
    except InputError as error:
        raise InputError(str(error), place=body.name) from None
    efficiency, overall = efficiencies(exchange)
    if not conditions.velocity:  # cooler fins draw less air
        exchange = _convection(fins, conditions, rise * overall, film, duct)
        efficiency, overall = efficiencies(exchange)
    radiative = overall * fin_radiation + edge_radiation
    carried = overall * (exchange.inner + exchange.outer)
    modelled = carried + exchange.edges + radiative
    conductance = 1 / body.known_resistance if body.known_resistance else modelled
    ranges = air_validity(film.temperature, conditions.pressure)
    warnings: tuple[str, ...] = ()
    if not body.known_resistance:
        ranges += exchange.validity
        warnings = tuple(f"{body.name}: {warning}" for warning in exchange.warnings)
    return SinkRating(
        conductance=conductance,
        radiative=radiative * conductance / modelled,
        carried=carried * conductance / modelled,
        modelled=modelled,
        air_flow=exchange.air_flow * conditions.ambient / film.temperature,
        efficiency=efficiency,
        exchange=exchange,
        air=film,
        validity=ranges,
        warnings=warnings,
    )


def _convection(fins: Fins, conditions: Conditions, rise: float, film: Air, duct: Box | None) -> Exchange:
    """In moving air, the forced and the buoyant conductance add as fourth powers (Churchill 1977)."""
    if not conditions.velocity:
        return natural_exchange(fins, conditions.gravity, rise, film)
    flow = conditions.flow or fins.box.axes[0]
    speed = conditions.velocity * film.temperature / conditions.ambient  # the same mass flow, at the film's density
    bypass = bypass_of(fins, flow, conditions.ducted, duct)
    forced = forced_exchange(fins, speed, flow, film, bypass)
    if not bypass.area:
        return forced
    natural = natural_exchange(fins, conditions.gravity, rise, film)
    buoyant = smooth_minimum(natural.conductance, film.heat_capacity * speed * bypass.area, 2)
    total = (forced.conductance**4 + buoyant**4) ** 0.25
    leading = natural if buoyant > forced.conductance else forced
    mixed = replace(leading.scaled(total), pressure_drop=forced.pressure_drop)
    strength = buoyant / forced.conductance
    opposed = dot(flow, conditions.gravity) * rise > 0.5 * math.hypot(*conditions.gravity) * abs(rise)
    if opposed and strength > 0.5 and speed > 0.1 * natural.velocity:
        note = "buoyancy and the forced flow oppose each other, so it may run much hotter than rated"
    elif 0.7 < strength < 2:
        note = "buoyancy and the forced flow are of like strength, where the model is least sure"
    else:
        return mixed
    return replace(mixed, warnings=(*mixed.warnings, note))


def _efficiencies(fins: Fins, conductivity: float, conductance: float) -> tuple[float, float]:
    """Of the fins, and of the whole finned surface, which has `conductance` when isothermal."""
    area = fin_area(fins)
    slimness = (1 - fins.porosity) * block_volume(fins) / area  # a fin's section over its perimeter
    efficiency = fin_efficiency(conductance / fins.wetted_area, conductivity, slimness, fins.height + slimness)
    return efficiency, 1 - area / fins.wetted_area * (1 - efficiency)


def _radiating_area(fins: Fins, emissivity: float) -> float:
    """The black area that radiates as the fins do: their outer faces, and the mouths of the spaces between."""
    envelope = min(envelope_area(fins), fins.wetted_area)
    outer = (1 - fins.porosity) * envelope
    if fins.type == "plate" and fins.count > 1:
        outer += fins.porosity * 2 * fins.box.size[0] * fins.height
    mouths = envelope - outer
    return emissivity * outer + cavity_emissivity(emissivity, mouths / (fins.wetted_area - outer)) * mouths
