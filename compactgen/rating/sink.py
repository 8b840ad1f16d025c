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
from compactgen.rating.bypass import bypass_of
from compactgen.rating.cores import stack_efficiencies
from compactgen.rating.exchange import Exchange, blend, edge_area, envelope_area
from compactgen.rating.forced import forced_exchange
from compactgen.rating.natural import natural_exchange
from compactgen.rating.passages import block_volume, fin_area
from compactgen.rating.ranges import air_validity


@dataclass(frozen=True, kw_only=True)
class SinkRating:
    """A sink at one base temperature, in given air."""

    conductance: float  # W/K from the base to the air that reaches the sink, radiation included
    radiative: float  # its share that is radiation
    carried: float  # its share that the fins convect, and so their block must
    modelled: float  # the conductance by the fin model, which differs where the resistance is known
    efficiency: float  # of the fins
    air_flow: float  # m3/s through the fins, at the density of the air that reaches them
    exchange: Exchange  # of the same sink, were it isothermal
    air: Air  # at the film temperature
    conditions: Conditions
    temperature: float  # of the base
    validity: tuple[Validity, ...]
    warnings: tuple[str, ...]  # those that `validity` does not give

    @property
    def pressure_drop(self) -> float | None:
        """Over the fins in Pa, or None in still air."""
        return self.exchange.pressure_drop


def rate_sink(body: Body, conditions: Conditions, temperature: float, duct: Box | None = None) -> SinkRating:
    """Rates a finned body whose base is at `temperature`; its back loses nothing.

        G = eta (G_inner + G_outer + G_radiated by the fins) + G_edges + G_radiated by the edges

    in W/K, with eta the efficiency of the finned surface. `natural_exchange` and `forced_exchange` give the
    convected terms, and their ranges. `duct` is the duct around it in ducted flow, and None for a shroud tight on
    the fins.
    """
    try:
        return _rating(body, conditions, temperature, _convection(body, conditions, temperature, duct))
    except InputError as error:
        raise InputError(str(error), place=body.name) from None


def pure_ratings(body: Body, rating: SinkRating) -> list[tuple[float, SinkRating]]:
    """The sink in each of the flows that its rating blends, after that flow's share.

    A known resistance scales each of them as it does the whole.
    """
    scale = rating.conductance / rating.modelled
    return [
        (share, _rating(body, rating.conditions, rating.temperature, flow, scale))
        for share, flow in rating.exchange.flows
    ]


def _rating(
    body: Body, conditions: Conditions, temperature: float, exchange: Exchange, scale: float | None = None
) -> SinkRating:
    fins = body.fins
    assert fins
    film = air((temperature + conditions.ambient) / 2, conditions.pressure)
    fin_radiation, edge_radiation = _radiation(body, temperature, conditions.ambient)
    efficiency, overall = fin_efficiencies(fins, body.conductivity, exchange.inner + exchange.outer + fin_radiation)
    radiative = overall * fin_radiation + edge_radiation
    carried = overall * (exchange.inner + exchange.outer)
    modelled = carried + exchange.edges + radiative
    known = 1 / body.known_resistance if body.known_resistance else modelled
    conductance = known if scale is None else scale * modelled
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
        conditions=conditions,
        temperature=temperature,
        validity=ranges,
        warnings=warnings,
    )


def _convection(body: Body, conditions: Conditions, temperature: float, duct: Box | None) -> Exchange:
    """In moving air, G^n = G_forced^n + G_buoyant^n (Churchill 1977).

    n is 3 where the flow crosses the buoyant one. It falls to 2 where both drive the air the same way, as their
    pressures then add, and rises to 4 where they are opposed. It is greater by 1 where the fins block the flow,
    which then only disturbs the draught between them.
    """
    fins = body.fins
    assert fins
    film = air((temperature + conditions.ambient) / 2, conditions.pressure)
    rise = temperature - conditions.ambient

    def still() -> Exchange:
        """Cooler fins draw less air."""
        first = natural_exchange(fins, conditions.gravity, rise, film)
        lost = first.inner + first.outer + _radiation(body, temperature, conditions.ambient)[0]
        return natural_exchange(
            fins, conditions.gravity, rise * fin_efficiencies(fins, body.conductivity, lost)[1], film
        )

    if not conditions.velocity:
        return still()
    flow = conditions.flow or fins.box.axes[0]
    # The same mass flow, at the film's density; the square of a still lower speed would vanish.
    speed = max(conditions.velocity, 1e-9) * film.temperature / conditions.ambient
    bypass = bypass_of(fins, flow, conditions.ducted, duct)
    forced = forced_exchange(fins, speed, flow, film, bypass)
    if not bypass.area:
        return forced
    natural = still()
    buoyant = smooth_minimum(natural.conductance, film.heat_capacity * speed * bypass.area, 2)
    aiding = -dot(flow, conditions.gravity) / (math.hypot(*conditions.gravity) or 1.0) * math.copysign(1, rise)
    power = 3 - aiding + sum(share for share, one in forced.flows if one.passage is None)
    mixed = blend([(1.0, forced), ((buoyant / natural.conductance) ** power, natural)], power)
    strength = buoyant / forced.conductance
    notes = [*forced.warnings, *(() if mixed.forced else natural.warnings)]
    if aiding < -0.5 and strength > 0.5 and speed > 0.1 * natural.velocity:
        notes.append("buoyancy and the forced flow oppose each other, so it may run much hotter than rated")
    elif 0.7 < strength < 2:
        notes.append("buoyancy and the forced flow are of like strength, where the model is least sure")
    return replace(mixed, pressure_drop=forced.pressure_drop, warnings=tuple(notes))


def _radiation(body: Body, temperature: float, surroundings: float) -> tuple[float, float]:
    """W/K from isothermal fins, and from the base's edges."""
    assert body.fins
    black, emissivity = black_coefficient(temperature, surroundings), body.emissivity or 0.0
    return black * radiating_area(body.fins, emissivity), black * emissivity * edge_area(body.fins)


def fin_efficiencies(fins: Fins, conductivity: float, conductance: float) -> tuple[float, float]:
    """Of the fins, and of the whole finned surface, which has `conductance` when isothermal."""
    if fins.cores:
        return stack_efficiencies(fins, conductivity, conductance)
    area = fin_area(fins)
    slimness = (1 - fins.porosity) * block_volume(fins) / area  # a fin's section over its perimeter
    efficiency = fin_efficiency(conductance / fins.wetted_area, conductivity, slimness, fins.height + slimness)
    return efficiency, 1 - area / fins.wetted_area * (1 - efficiency)


def radiating_area(fins: Fins, emissivity: float) -> float:
    """The black area in m2 that radiates as the fins do.

    Their outer faces are grey, and the mouths of the spaces between them are grey cavities (`cavity_emissivity`).
    """
    envelope = min(envelope_area(fins), fins.wetted_area)
    outer = (1 - fins.porosity) * envelope
    if fins.type == "plate" and fins.count > 1:
        outer += fins.porosity * 2 * fins.box.size[0] * fins.height
    mouths = envelope - outer
    return emissivity * outer + cavity_emissivity(emissivity, mouths / (fins.wetted_area - outer)) * mouths
