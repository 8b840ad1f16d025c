"""What a file describes (`Model`) and what was recognised in it (`Layout`). SI units, kelvin."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from typing import Any, Literal

from compactgen.geometry import Box, Fins, Geometry, Vector

ZERO_CELSIUS = 273.15
STANDARD_GRAVITY = 9.80665

Shape = Literal[
    "plate",
    "disk",
    "cylinder",
    "cone",
    "sphere",
    "bisphere",
    "oblate-spheroid",
    "prolate-spheroid",
    "spherelike",
    "cube",
    "cuboid",
    "irregular",
]
Role = Literal["sink", "pcb", "fan", "solid", "ignore"]


@dataclass(frozen=True)
class Material:
    name: str
    conductivity: float
    density: float = 2700.0
    specific_heat: float = 900.0
    orthotropic: Vector | None = None  # conductivity along the axes of the owner's box, where they differ


@dataclass(frozen=True, kw_only=True)
class Conditions:
    ambient: float = ZERO_CELSIUS + 25
    pressure: float = 101325.0
    gravity: Vector = (0.0, 0.0, -STANDARD_GRAVITY)
    velocity: float = 0.0  # of the approaching air; 0 is still air
    flow: Vector | None = None  # its unit direction; a Layout with a velocity always has one
    ducted: bool = False  # walls bound the flow: the domain's, or else a shroud tight on the parts
    conduction_only: bool = False  # the air carries no heat: it leaves through stated walls and held parts


@dataclass(frozen=True)
class Pour:
    """A polygon of copper, along the first two axes of its board's box."""

    outline: tuple[tuple[float, float], ...]
    coverage: float = 1.0  # it replaces what lies there, so 0 clears the copper


@dataclass(frozen=True)
class Artwork:
    """A layer's copper in equal pixels over its board's box, `shape[i]` of them along axis i."""

    shape: tuple[int, int]
    bits: str  # one bit a pixel, the second axis varying fastest; compressed by zlib, in Base64


@dataclass(frozen=True, kw_only=True)
class CopperLayer:
    """Its copper is `coverage`, then the artwork, then each pour in turn."""

    name: str
    thickness: float
    depth: float  # of its upper face below the board's top, which is the face that the normal points out of
    coverage: float = 0.0  # the share that is copper, spread evenly
    conductivity: float = 390.0
    artwork: Artwork | None = None
    pours: tuple[Pour, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Vias:
    """Plated holes of one kind: `count` of them spread over `size` about each of the `centres`."""

    centres: tuple[tuple[float, float], ...]
    diameter: float  # of the drilled hole
    plating: float  # the thickness of the copper on its wall
    count: int = 1
    size: tuple[float, float] = (0.0, 0.0)
    fill: float = 0.0  # the conductivity of what fills the hole
    layers: tuple[int, ...] = ()  # those that they join, counted from 0 at the top; empty for all


@dataclass(frozen=True, kw_only=True)
class Board:
    """A printed circuit board. The third axis of `box` is its normal."""

    name: str
    box: Box
    in_plane: float  # conductivity
    through_plane: float
    power: float = 0.0
    emissivity: float | None = None
    outline: tuple[tuple[float, float], ...] = ()  # along the box's first two axes; empty for a rectangle
    cut_outs: tuple[tuple[tuple[float, float], ...], ...] = ()  # holes through the board, given as `outline` is
    max_temperature: float | None = None
    # From the top down. With layers, the two conductivities above are only their means over the board.
    layers: tuple[CopperLayer, ...] = ()
    vias: tuple[Vias, ...] = ()
    dielectric: float = 0.3  # the conductivity between the layers
    dielectric_in_plane: float | None = None  # along them, where it differs


@dataclass(frozen=True, kw_only=True)
class Enclosure:
    """A sealed box around the parts."""

    name: str
    box: Box  # the air inside
    wall_temperature: float | None = None  # None: the walls lose the heat to still ambient air
    emissivity: float | None = None
    wall_thickness: float = 0.0  # by which its outside is larger than `box`
    wall_resistance: float = 0.0  # m2 K/W, through the walls
    outside_coefficient: float | None = None  # W/(m2 K) to the ambient, in place of still air and radiation


@dataclass(frozen=True, kw_only=True)
class StatedWall:
    """A rectangle in which the faces of solids exchange heat by a stated coefficient, and not with the air.

    The third side of `box` is 0, and its third axis points away from the solids.
    """

    name: str
    box: Box
    coefficient: float  # W/(m2 K); 0 insulates
    temperature: float | None = None  # behind the wall; None: the ambient's


@dataclass(frozen=True, kw_only=True)
class FlowResistance:
    """A porous volume, or a grille where one side of `box` is 0. Values are along the box's axes."""

    name: str
    box: Box
    darcy: Vector = (0.0, 0.0, 0.0)  # 1/m2; for a grille 1/m, as it is summed over the thickness
    forchheimer: Vector = (0.0, 0.0, 0.0)  # 1/m; for a grille the loss coefficient on the approach velocity


@dataclass(frozen=True, kw_only=True)
class Fan:
    """A fan or fixed flow that blows along the third axis of `box`, whose third side may be 0."""

    name: str
    box: Box
    flow_rate: float | None = None  # m3/s
    curve: tuple[tuple[float, float], ...] = ()  # (m3/s, Pa), by rising flow


@dataclass(frozen=True)
class Skipped:
    """An object of the input that is not converted."""

    name: str
    kind: str
    reason: str
    power: float = 0.0  # W that the input states for it, and that are left out with it


@dataclass(frozen=True, kw_only=True)
class PartData:
    """What the user states about a part, apart from its geometry."""

    name: str  # unique within a model
    material: Material | None = None  # None where the input gives none; a Layout's parts always have one
    power: float = 0.0  # dissipated in this part itself
    surface_temperature: float | None = None  # held fixed, in place of a power
    known_resistance: float | None = None  # K/W from base to air, in place of a fin model
    emissivity: float | None = None  # None: no radiation
    contact_resistance: float = 0.0  # K/W between this part and what it is mounted on
    junction_to_case: float | None = None  # K/W; with the next, a two-resistor package
    junction_to_board: float | None = None
    junction_to_tab: float | None = None  # K/W to its exposed pad or tab, without the board's constriction
    package: str = ""
    # Where it is soldered: each pad's centre and size, along the first two axes of its board. Empty: all over.
    pads: tuple[tuple[float, float, float, float], ...] = ()
    max_temperature: float | None = None  # its limit: of the junction, where it has one
    heat_pipe: float | None = None  # K/W from end to end, where the part is one
    role: Role | None = None  # what the user says that it is, in place of what recognition would find
    piece_of: str = ""  # the body of the file, where that was divided into banks of fins and plain solids


@dataclass(frozen=True, kw_only=True)
class Part(PartData):
    geometry: Geometry


@dataclass(frozen=True, kw_only=True)
class Body(PartData):
    """A recognised part. A heat sink's `shape` is that of its bare base or core."""

    shape: Shape
    box: Box  # tight on the whole part; without fins, its third axis is the shape's own axis or normal
    area: float  # of the whole surface
    volume: float
    fit: float = 1.0  # 1 where the shape or the regular fins describe the geometry exactly, down to 0
    fins: Fins | None = None
    warnings: tuple[str, ...] = ()  # each starts with the part's name

    @property
    def conductivity(self) -> float:
        """Its material's; for a heat pipe, that which gives its resistance along its longest side."""
        if self.heat_pipe:
            length = max(self.box.size)
            section = self.box.volume / length * (math.pi / 4 if self.shape == "cylinder" else 1.0)
            return length / (self.heat_pipe * section)
        if self.material is None:
            raise ValueError(f"{self.name} has no material")
        if self.piece_of and not self.fins:  # a curved wall conducts less than the box around it
            return self.material.conductivity * min(self.volume / self.box.volume, 1.0)
        return self.material.conductivity


@dataclass(frozen=True, kw_only=True)
class Setting:
    """Everything in a model but its parts."""

    name: str
    conditions: Conditions = Conditions()
    boards: tuple[Board, ...] = ()
    domain: Box | None = None  # the air to simulate; the duct, where the flow is ducted
    enclosure: Enclosure | None = None
    flow_resistances: tuple[FlowResistance, ...] = ()
    fans: tuple[Fan, ...] = ()
    walls: tuple[StatedWall, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    warnings: tuple[str, ...] = ()  # from a Layout on, these include every part's own


@dataclass(frozen=True, kw_only=True)
class Model(Setting):
    parts: tuple[Part, ...]
    files: tuple[str, ...] = ()  # other files that the reader opened: a library, a mesh, a table


@dataclass(frozen=True, kw_only=True)
class Layout(Setting):
    parts: tuple[Body, ...]


def shared_fields(source: Any, kind: type, **changes: Any) -> dict[str, Any]:
    """The fields that `source` has as a `kind`, to hand on to the next step's type."""
    return {field.name: getattr(source, field.name) for field in fields(kind)} | changes
