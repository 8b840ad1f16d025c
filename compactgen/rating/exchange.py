"""How an isothermal sink gives its heat to the air: the result of the natural and the forced model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from compactgen.compact import Validity
from compactgen.geometry import Fins
from compactgen.rating.passages import Passage

FlowRegime = Literal["vertical", "up", "down", "blocked", "ducted", "bypass"]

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
    """Radial and irregular sinks borrow the constants of plates.

    As the share of a duct that is left open, `bypass`, closes, its constants pass into those of a shroud.
    """
    kind = "pin" if fins.pins else "plate"
    own = table.get(f"{kind} {regime}", {})
    weight = bypass / _ROOMY
    if regime != "bypass" or weight >= 1:
        return Constants(own)
    shroud = table.get(f"{kind} ducted", {})
    return Constants(
        {key: weight * own.get(key, 0.0) + (1 - weight) * shroud.get(key, 0.0) for key in {*own, *shroud}}
    )


def clip(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])


@dataclass(frozen=True, kw_only=True)
class Exchange:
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

    @property
    def forced(self) -> bool:
        return self.regime in ("ducted", "bypass")

    @property
    def conductance(self) -> float:
        return self.inner + self.outer + self.edges

    def scaled(self, conductance: float) -> "Exchange":
        """The same exchange with more air, so that it has that conductance."""
        gain = conductance / self.conductance
        names = ("inner", "outer", "edges", "velocity", "air_flow", "limit")
        return replace(self, **{name: gain * getattr(self, name) for name in names})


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
