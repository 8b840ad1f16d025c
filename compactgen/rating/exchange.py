"""How an isothermal sink gives its heat to the air: the result of the natural and the forced model."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from compactgen.compact import Validity
from compactgen.geometry import Box, Fins, Vector, dot
from compactgen.rating.passages import Passage

FlowRegime = Literal["vertical", "up", "down", "blocked", "ducted", "bypass", "tips", "across"]

_EXTENSIVE = ("inner", "outer", "edges", "velocity", "air_flow", "limit")
_ROOMY = 0.25  # the least open share of a duct that the constants of bypass are fitted to


@dataclass(frozen=True)
class Constants:
    """One family's fitted constants, which are all 0 for the plain theory."""

    values: Mapping[str, float]

    def factor(self, name: str, **groups: float) -> float:
        """exp(c) times each dimensionless group raised to its own fitted power."""
        terms = (self.values.get(f"{name}.{group}", 0.0) * math.log(value) for group, value in groups.items())
        return math.exp(self.values.get(name, 0.0) + sum(terms))


def constants(
    table: Mapping[str, Mapping[str, float]], fins: Fins, regime: FlowRegime, bypass: float = 1.0
) -> Constants:
    """Radial and irregular sinks borrow the constants of plates, and so do pins where no air passes them.

    As the share of a duct that is left open, `bypass`, closes, its constants pass into those of a shroud.
    """
    kind = "pin" if fins.pins and regime != "across" else "plate"
    own = table.get(f"{kind} {regime}", {})
    weight = bypass / _ROOMY
    if regime != "bypass" or weight >= 1:
        return Constants(own)
    shroud = table.get(f"{kind} ducted", {})
    return Constants(
        {key: weight * own.get(key, 0.0) + (1 - weight) * shroud.get(key, 0.0) for key in {*own, *shroud}}
    )


def clip(value: float, limits: tuple[float, float]) -> float:
    """The value, held between a lower and an upper limit."""
    return min(max(value, limits[0]), limits[1])


@dataclass(frozen=True, kw_only=True)
class Exchange:
    """What one flow along one axis of the fins' box takes from the sink, or a blend of several.

    A blend has the names, passage, ranges and warnings of the flow that has the greatest share in it.
    """

    regime: FlowRegime
    model: str
    passage: Passage | None = None  # None where no air gets through
    groups: Mapping[str, float] = field(default_factory=dict)  # the proportions that the fitted constants go with
    buoyancy: float = 0.0  # m/s2, of air at the base's temperature
    bypass: float = 1.0  # the share of the duct that the sink leaves open
    axis: int  # of the fins' box, along which the air or gravity runs
    inner: float = 0.0  # W/K to the air that passes through the fins
    outer: float  # W/K from the envelope of the fins to the air outside
    edges: float  # W/K from the base's own faces, which stay solid in a compact model
    velocity: float = 0.0  # superficial, in the fins
    air_flow: float = 0.0
    limit: float = math.inf  # W/K if all that air left at the base's temperature; in still air, with the envelope
    pressure_drop: float | None = None
    turbulent: bool = False
    validity: tuple[Validity, ...] = ()
    warnings: tuple[str, ...] = ()  # without the part's name
    blended: tuple[tuple[float, Exchange], ...] = ()  # the pure flows of a blend, after their shares

    @property
    def forced(self) -> bool:
        """Whether the approaching air drives it, and not buoyancy."""
        return self.regime in ("ducted", "bypass", "tips", "across")

    @property
    def flows(self) -> tuple[tuple[float, Exchange], ...]:
        """The pure flows that it is made of, each after its share. The shares add up to 1."""
        return self.blended or ((1.0, self),)

    @property
    def conductance(self) -> float:
        """W/K from the whole isothermal sink to the air that reaches it."""
        return self.inner + self.outer + self.edges


def blend(weighted: Sequence[tuple[float, Exchange]], power: float = 4.0) -> Exchange:
    """Joins flows so that G^n = sum of weight G_i^n for n = `power` (Churchill and Usagi 1972).

    Each flow's share is its term of that sum. It brings its air and its split of the heat in that proportion, so
    that all of them change smoothly as one flow takes over from another.
    """
    if len(weighted) == 1:
        return weighted[0][1]
    terms = [(weight * one.conductance**power, one) for weight, one in weighted]
    total = sum(term for term, _ in terms)
    shares = [(term / total, one) for term, one in terms if term]
    gains = [(share * total ** (1 / power) / one.conductance, one) for share, one in shares]
    sums: dict[str, Any] = {name: sum(gain * getattr(one, name) for gain, one in gains) for name in _EXTENSIVE}
    flows = tuple((share * own, pure) for share, one in shares for own, pure in one.flows)
    return replace(max(shares, key=lambda entry: entry[0])[1], **sums, blended=flows)


def direction_weights(box: Box, direction: Vector) -> list[tuple[float, int, float]]:
    """For each axis of a box that a direction has a part along: the squared cosine, the axis, and the sign."""
    cosines = [dot(direction, axis) / math.hypot(*direction) for axis in box.axes]
    return [
        (cosine**2, axis, math.copysign(1, cosine)) for axis, cosine in enumerate(cosines) if abs(cosine) > 1e-5
    ]


def angle_off(weight: float) -> float:
    """The angle in degrees whose squared cosine is `weight`."""
    return math.degrees(math.acos(math.sqrt(min(weight, 1.0))))


def envelope_area(fins: Fins) -> float:
    """The faces of the fins' envelope that air can reach."""
    length, width, height = fins.box.size
    if fins.type == "radial":
        return math.pi * width * length + math.pi / 2 * (width**2 - fins.base.size[1] ** 2)
    return length * width + 2 * height * (length + width)


def edge_area(fins: Fins) -> float:
    """The base's edges, and its face beside the fins. A radial core has one free end."""
    length, width, thickness = fins.base.size
    if fins.type == "radial":
        return math.pi / 4 * width**2
    return 2 * thickness * (length + width) + max(length * width - fins.box.size[0] * fins.box.size[1], 0.0)
