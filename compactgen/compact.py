"""The result of a conversion, which `compact.json` stores and exporters write out. SI units, kelvin."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from compactgen.geometry import Box, Vector
from compactgen.model import Body, Setting

FORMAT_VERSION = 1
TABLE_TEMPERATURE = 313.15
TABLE_PRESSURE = 101325.0

BlockModel = Literal["paper", "matched", "two-temperature"]


@dataclass(frozen=True, kw_only=True)
class Block:
    """The porous volume that stands for a sink's fins.

    Along each axis of `box`, dp/dx = -(mu darcy + rho forchheimer |U| / 2) U, with U the superficial velocity.
    """

    model: BlockModel
    box: Box
    k_e: float  # the fluid's conductivity in the block; the air's own in a two-temperature block
    porosity: float
    darcy: Vector
    forchheimer: Vector
    # A radial sink's block is the ring about the first axis of `box`, outside a core of this diameter.
    core_diameter: float | None = None
    # For the two-temperature model: the overlapping solid's conductivity per block volume, and its exchange.
    solid_conductivity: float | None = None
    heat_transfer_coefficient: float | None = None
    area_per_volume: float | None = None
    # h at rising superficial speeds, in m/s and W/(m2 K), in air of `TABLE_TEMPERATURE` and `TABLE_PRESSURE`.
    # Where a solver can follow it, it replaces the constant above, which holds at the operating point.
    heat_transfer_table: tuple[tuple[float, float], ...] = ()
    solid_fins: tuple[Box, ...] = ()  # fins that stay solid beside `box`
    face_area: Vector = (0.0, 0.0, 0.0)  # further wetted area per area of the faces normal to each axis of `box`
    # The share of `forchheimer` that is lost where the air enters, in dynamic pressures of the superficial speed.
    entry_loss: float = 0.0
    # The further transfer units of air that enters between the tips, as its boundary layers start afresh there.
    tip_transfer_units: float = 0.0
    rings: tuple[Block, ...] = ()  # of a radial sink, from the core outward; the values above are their mean
    turbulent: Block | None = None  # the same block for a case that has a turbulence model
    resolved: bool = False  # its fins are so few or so far apart that a whole case resolves them instead
    calibrated: bool = False


@dataclass(frozen=True, kw_only=True)
class Validity:
    """Where a case lies in the range of a model."""

    model: str
    quantity: str
    value: float
    low: float
    high: float

    @property
    def holds(self) -> bool:
        """To the three digits that a warning shows."""
        return self.low - 5e-4 * abs(self.low) <= self.value <= self.high + 5e-4 * abs(self.high)

    def warning(self, part: str) -> str:
        return (
            f"{part}: {self.quantity} = {self.value:.3g} is outside the range "
            f"{self.low:.3g} to {self.high:.3g} of {self.model}"
        )


@dataclass(frozen=True, kw_only=True)
class CompactPart(Body):
    """A part at its operating point."""

    temperature: float  # of its surface; of the base, for a sink
    air_temperature: float  # of the air that reaches it
    air_velocity: float = 0.0  # of that air, in forced flow
    rated_rise: float = 0.0  # the temperature rise at which the values below hold; nominal for an unheated part
    heat: float  # what it gives to the air and radiates, wherever that heat arose
    radiated: float = 0.0  # the share of `heat`, in W, that leaves as radiation; no block carries it
    junction_temperature: float | None = None
    margin: float | None = None  # K below `max_temperature`
    correlation: str | None = None  # the bare shape's
    length: float | None = None  # that correlation's
    reference_area: float | None = None  # the bare area that `u` refers to
    resistance: float | None = None  # from its surface or base to that air
    u: float | None = None
    k_e_paper: float | None = None  # inverts `correlation`; the air's own for a bare shape in still air
    fin_model: str | None = None
    fin_efficiency: float | None = None
    air_flow: float | None = None  # m3/s through the fins
    pressure_drop: float | None = None  # over the fins, in forced flow
    turbulent: bool = False
    validity: tuple[Validity, ...] = ()
    block: Block | None = None


@dataclass(frozen=True, kw_only=True)
class LayerMap:
    """One copper layer's temperature, in the cells of its board's map."""

    name: str
    copper_area: float
    temperature: tuple[tuple[float, ...], ...]
    hottest: float  # of any point, which may lie within a cell


@dataclass(frozen=True, kw_only=True)
class BoardMap:
    """A board's temperature in equal cells: `temperature[i][j]` is cell i along its first axis, j its second."""

    board: str
    temperature: tuple[tuple[float, ...], ...]
    radiated: float = 0.0
    layers: tuple[LayerMap, ...] = ()  # from the top down, where the board has copper layers

    @property
    def hottest(self) -> float:
        """Its hottest spot, which on a layered board lies in a layer."""
        return max([*map(max, self.temperature), *(layer.hottest for layer in self.layers)])


@dataclass(frozen=True, kw_only=True)
class Check:
    """One quantity that an OpenFOAM run measured, beside its reference."""

    subject: str
    quantity: str
    unit: str
    measured: float
    reference: float
    reference_source: str
    tolerance: float  # relative

    @property
    def error(self) -> float:
        return self.measured / self.reference - 1

    @property
    def passed(self) -> bool:
        return abs(self.error) <= self.tolerance


@dataclass(frozen=True, kw_only=True)
class CompactModel(Setting):
    format_version: int = FORMAT_VERSION
    parts: tuple[CompactPart, ...]
    maps: tuple[BoardMap, ...] = ()
    duct: Box | None = None  # that the sinks were rated in; None in open air, or in a shroud tight on the fins
    inside_air: float | None = None  # in a sealed enclosure
    wall_temperature: float | None = None  # of that enclosure
    checks: tuple[Check, ...] = ()
