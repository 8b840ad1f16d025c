"""The parts that an IDF board places."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from compactgen.geometry import WORLD, Axes, Box, Geometry, Round, Vector
from compactgen.model import Material, Part
from compactgen.readers.builder import THIN_SHEET, ModelBuilder
from compactgen.readers.idf.library import Library, Package, package_of
from compactgen.readers.idf.sections import IdfLine, Section, read_loops
from compactgen.spatial.frames import all_bounds, moved, outer_box, turned

_FLIPPED: Axes = ((-1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, -1.0))  # half a turn about y
_PLACEHOLDER = 1e-3  # the side of a part without an outline
_SOLDERED = 1e-3  # the largest mounting offset that is a solder joint or a lead's stand-off
_RESTING = 1e-4  # the gap within which a part rests on another


@dataclass(frozen=True)
class Placement:
    name: str
    geometry: str  # with `number`, the key into the library
    number: str
    x: float
    y: float
    offset: float  # from the board's face
    angle: float
    bottom: bool
    placed: bool


def read_placements(sections: Sequence[Section], scale: float) -> list[Placement]:
    placements = []
    for rows in (section.rows(0) for section in sections if section.name == "PLACEMENT"):
        if len(rows) % 2:
            raise rows[-1].error("a placement has two lines, and one is missing in this section")
        placements += [_placement(*pair, scale) for pair in zip(rows[::2], rows[1::2], strict=True)]
    return placements


def _placement(names: IdfLine, position: IdfLine, scale: float) -> Placement:
    geometry, reference = names.text(0, "the package"), names.text(2, "the reference")
    has_offset = len(position.fields) < 4 or position.fields[3].upper() not in ("TOP", "BOTTOM")  # IDF 2.0 has none
    return Placement(
        name=geometry if reference.upper() in ("NOREFDES", "") else reference,
        geometry=geometry,
        number=names.fields[1],
        x=position.number(0, "x") * scale,
        y=position.number(1, "y") * scale,
        offset=position.number(2, "the mounting offset") * scale if has_offset else 0.0,
        angle=position.number(2 + has_offset, "the rotation"),
        bottom=position.on_bottom(3 + has_offset),
        placed=position.fields[-1].upper() != "UNPLACED",
    )


def place(placements: Sequence[Placement], library: Library, thickness: float, scene: ModelBuilder) -> None:
    """A bottom part is flipped about its y axis, and then turned about its own z axis."""
    lifted = {}
    for spot in placements:
        package = library.get(spot.geometry, spot.number)
        if not spot.placed:
            scene.skip(spot.name, "part", "not placed", power=package.power if package else 0.0)
        elif package is None:
            scene.skip(spot.name, "part", "its package is not in the library", matters=True)
        else:
            if package.electrical and 0 < spot.offset <= _SOLDERED * (1 + 1e-9):
                lifted[len(scene.parts)] = spot.offset
            origin = (spot.x, spot.y, -spot.offset if spot.bottom else thickness + spot.offset)
            solid = _solid(
                spot.name, package, origin, turned(_FLIPPED if spot.bottom else WORLD, spot.angle), scene
            )
            scene.parts.append(_part(spot, package, solid, scene))
    _solder(lifted, scene)


def _part(spot: Placement, package: Package, solid: Geometry, scene: ModelBuilder) -> Part:
    stated = package.properties
    if package.power:
        scene.note(spot.name, "its power is the library's POWER_OPR, read as milliwatts")
    elif "POWER_OPR" not in stated and (most := stated.get("POWER_MAX")):
        scene.note(
            spot.name, f"its POWER_MAX of {most / 1000:g} W is a rating and not used, and may bear on its heat"
        )
    conductivity = stated.get("THERM_COND")
    return Part(
        name=spot.name,
        geometry=solid,
        package=spot.geometry,
        power=package.power,
        material=Material(f"{conductivity:g} W/(m K)", conductivity) if conductivity else None,
        junction_to_case=stated.get("THETA_JC") or None,
        junction_to_board=stated.get("THETA_JB") or None,
    )


def _solder(lifted: dict[int, float], scene: ModelBuilder) -> None:
    """Lets each part with a small offset reach down to the board, unless it rests on another. Its top stays."""
    if not lifted:
        return
    low, high = all_bounds([outer_box(part.geometry) for part in scene.parts])
    flat = np.flatnonzero((high[:, 2] - low[:, 2] > 1.01 * THIN_SHEET) & (high[:, 2] - low[:, 2] < 2 * _SOLDERED))
    centres = (low[flat, :2] + high[flat, :2]) / 2
    for index, offset in lifted.items():
        part = scene.parts[index]
        box = outer_box(part.geometry)
        tops = high[flat, 2] if box.axes[2][2] > 0 else low[flat, 2]
        beneath = centres[np.abs(tops - box.origin[2]) <= _RESTING]
        if not ((beneath > low[index, :2]) & (beneath < high[index, :2])).all(axis=1).any():
            x, y, z = box.size
            box = Box(moved(box.origin, box.axes, (0.0, 0.0, -offset)), (x, y, z + offset), box.axes)
            scene.parts[index] = replace(
                part, geometry=Round("cylinder", box) if isinstance(part.geometry, Round) else box
            )
            scene.note(part.name, "its mounting offset is taken as a solder joint, which conducts")


def _solid(name: str, package: Package, origin: Vector, axes: Axes, scene: ModelBuilder) -> Geometry:
    (x, y, length, width), height = package.bounds, package.height
    if not length * width:
        scene.note(
            name, f"no outline; kept as a marker of {_PLACEHOLDER * 1e3:g} mm, which a parts table can resize"
        )
        length, width, height = _PLACEHOLDER, _PLACEHOLDER, THIN_SHEET
        x, y = x - length / 2, y - width / 2
    elif package.fill < 0.6:
        scene.note(name, "its outline fills under 60 % of the box that stands for it")
    box = scene.thickened(name, Box(moved(origin, axes, (x, y, 0.0)), (length, width, height), axes))
    return Round("cylinder", box) if package.circle else box


def other_outline(section: Section, scale: float, thickness: float, scene: ModelBuilder) -> None:
    head, *rows = section.rows(3)
    name, height = head.fields[0], head.number(1, "the thickness") * scale
    bottom = head.on_bottom(2) if len(head.fields) > 2 else height < 0
    package = package_of(read_loops(rows, scale), abs(height), {})
    origin = (0.0, 0.0, 0.0 if bottom else thickness)
    if bottom:  # the outline is in the board's own coordinates, so the flip must leave it in place
        origin = (2 * package.bounds[0] + package.bounds[2], 0.0, 0.0)
    solid = _solid(name, package, origin, _FLIPPED if bottom else WORLD, scene)
    scene.parts.append(Part(name=name, geometry=solid))
