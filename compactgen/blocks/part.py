"""Everything that a compact model says about one part at its operating point."""

from typing import Any

from compactgen.blocks.block import make_block
from compactgen.compact import BlockModel, CompactPart, Validity
from compactgen.geometry import Box
from compactgen.model import Body, shared_fields
from compactgen.rating.bare import paper_conductivity, rate_bare
from compactgen.rating.operating import OperatingPoint
from compactgen.rating.sink import rate_sink

NOMINAL_RISE = 40.0  # K, for rating a part that nothing heats
_LEAST_RISE = 0.01

_Rated = tuple[dict[str, Any], tuple[Validity, ...], tuple[str, ...]]


def compact_part(
    body: Body, point: OperatingPoint, model: BlockModel, duct: Box | None, *, free: bool
) -> CompactPart:
    """`free` says that the air meets the part on all sides, so that its shape's correlation applies."""
    conditions = point.conditions
    rise = point.temperature - conditions.ambient
    notes: tuple[str, ...] = ()
    if abs(rise) < _LEAST_RISE and (body.fins or free):
        rise = NOMINAL_RISE
        notes = (f"{body.name}: nothing heats it, so it is rated at {rise:g} K above the air; give it a power",)
    if body.fins:
        values, validity, warnings = _sink(body, point, rise, model, duct)
    elif free:
        values, validity, warnings = _bare(body, point, rise)
    else:
        values, validity, warnings = {}, (), ()
    outside = tuple(check.warning(body.name) for check in validity if not check.holds)
    return CompactPart(
        **shared_fields(body, Body, warnings=(*body.warnings, *notes, *warnings, *outside)),
        **values,
        temperature=point.temperature,
        air_temperature=conditions.ambient,
        air_velocity=conditions.velocity,
        rated_rise=rise,
        heat=point.heat,
        radiated=point.radiated,
        junction_temperature=point.junction_temperature,
        validity=validity,
    )


def _sink(body: Body, point: OperatingPoint, rise: float, model: BlockModel, duct: Box | None) -> _Rated:
    temperature = point.conditions.ambient + rise
    rating = rate_sink(body, point.conditions, temperature, duct)
    values, bare_validity = _inverted(body, point, rise, rating.conductance, rating.radiative)
    preheated = point.exhaust / (point.exhaust + rise) if min(point.exhaust, rise) > 0 else 0.0
    block, notes = make_block(body, rating, model, values["k_e_paper"], preheated)
    values |= {
        "fin_model": "known resistance" if body.known_resistance else rating.exchange.model,
        "fin_efficiency": rating.efficiency,
        "air_flow": rating.air_flow,
        "pressure_drop": rating.pressure_drop,
        "turbulent": rating.exchange.turbulent,
        "block": block,
    }
    return values, rating.validity + (bare_validity if model == "paper" else ()), rating.warnings + notes


def _bare(body: Body, point: OperatingPoint, rise: float) -> _Rated:
    rating = rate_bare(body, point.conditions, point.conditions.ambient + rise)
    if body.known_resistance:
        values, validity = _inverted(body, point, rise, 1 / body.known_resistance, 0.0)
        return values, validity, (f"{body.name}: it has a known resistance but no fins, so it gets no block",)
    values, _ = _inverted(body, point, rise, rating.conductance, rating.radiative)
    return values, rating.validity, rating.warnings


def _inverted(
    body: Body, point: OperatingPoint, rise: float, conductance: float, radiative: float
) -> tuple[dict[str, Any], tuple[Validity, ...]]:
    """The bare shape's U, and the conductivity for which its correlation gives the convected share."""
    conditions = point.conditions
    paper = paper_conductivity(body, conditions, conditions.ambient + rise, (conductance - radiative) * rise)
    values = {
        "correlation": paper.correlation,
        "length": paper.length,
        "reference_area": paper.area,
        "resistance": 1 / conductance,
        "u": conductance / paper.area,
        "k_e_paper": float(paper.k_e),
    }
    return values, paper.validity
