"""FloXML's walls: enclosures, and the sides of the domain or of a cutout where solids reach them."""

from dataclasses import dataclass, replace

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Enclosure, StatedWall
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.floxml.attributes import Attributes
from compactgen.readers.floxml.heat import HELD, thermal
from compactgen.readers.floxml.item import FACES, FloObject
from compactgen.readers.floxml.surfaces import read_surfaces, stated_exchange
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import extent, moved, outer_box, scaled
from compactgen.spatial.walls import FLUSH, Solids, facing

_STILL_AIR = 5.0  # W/(m2 K), on the sides of an enclosure that reach no stated coefficient


@dataclass(frozen=True)
class BoundarySide:
    """A side of the domain or of a cutout. The third axis of `box` points out of the model."""

    name: str
    box: Box
    shut: bool  # a symmetry face, which no air crosses
    ambient: Record | None

    @property
    def coefficient(self) -> float:
        return self.ambient.amount("heat_transfer_coeff", 0.0) if self.ambient else 0.0


def sides_of(record: Record, attributes: Attributes, faces: list[Box], prefix: str = "") -> list[BoundarySide]:
    return [
        BoundarySide(
            prefix + name,
            face,
            record.word(f"{name}_boundary", "open") == "symmetry",
            attributes.of(record, "ambients", f"{name}_ambient", "all_ambient"),
        )
        for name, face in zip(FACES, faces, strict=True)
    ]


def cutout(item: FloObject) -> None:
    box = item.box(item.record.size())
    inwards = [facing(face, scaled(face.axes[2], -1)) for face in (item.face(box, name) for name in FACES)]
    for side in sides_of(item.record, item.attributes, inwards, f"{item.name} "):
        if side.ambient and side.coefficient:
            side.ambient.dismiss("radiant_temperature", "pressure", "velocity")
            temperature = side.ambient.kelvin("temperature")
            wall = StatedWall(name=item.name, box=side.box, coefficient=side.coefficient, temperature=temperature)
            item.scene.walls.append(wall)
        elif side.ambient:
            side.ambient.dismiss()
    item.skip("the air is taken to fill a cutout; only its sides' coefficients are used", matters=True)


def enclosure(item: FloObject) -> None:
    record, scene = item.record, item.scene
    present = [record.flag(f"{name}_wall", True) for name in FACES]
    thickness = [record.amount(f"{name}_wall_thickness", record.amount("wall_thickness", 0.0)) for name in FACES]
    levels = [record.word(f"{name}_wall_modeling", "enclosureset") for name in FACES]
    levels = [record.word("modeling_level", "thick") if level == "enclosureset" else level for level in levels]
    room = np.multiply(thickness, [level != "thin" and there for level, there in zip(levels, present, strict=True)])
    inset = room.reshape(3, 2) * (record.word("size_type", "external") != "internal")
    (x, y, z), (a, b, c) = (record.size() - inset.sum(axis=1)).tolist(), inset[:, 0].tolist()
    inside = item.box((x, y, z), (a, b, c))
    if min(inside.size) <= 0:
        raise InputError("its walls leave no room inside", "Give thinner walls or a larger size")
    heat, solid = thermal(item, inside), item.material()
    if heat.power:
        scene.skip(item.name, "power", "an enclosure's own walls are not heated", power=heat.power)
    areas = [item.face(inside, name).area for name in FACES]
    conductivity = min(solid.orthotropic or (solid.conductivity,)) if solid else np.inf
    walls = Enclosure(
        name=item.name,
        box=inside,
        wall_temperature=heat.temperature,
        emissivity=read_surfaces(item, inside, item.material_name),
        wall_thickness=float(np.average(room, weights=areas)),
        wall_resistance=float(1 / np.average(1 / np.maximum(thickness, 1e-9), weights=areas) / conductivity),
    )
    if stated := stated_exchange(item, "all_surface_exchange"):
        walls = _cooled(item.attributes, walls, *stated)
    if heat.temperature:
        scene.walls += [  # for the solids that are mounted on it
            StatedWall(name=item.name, box=item.face(inside, name), coefficient=HELD, temperature=heat.temperature)
            for name, there in zip(FACES, present, strict=True)
            if there
        ]
    scene.enclosures.append((walls, _has_holes(item) or not all(present)))


def _has_holes(item: FloObject) -> bool:
    tags = [f"{name}_holes" for name in FACES]
    item.record.dismiss(*tags)
    found = False
    for hole in (hole for tag in tags for hole in item.record.under(tag)):
        plugged = "replace_with" in hole and hole["replace_with"].word("type", "open") == "material"
        is_open = hole.flag("active", True) and not plugged
        reason = "an opening in an enclosure's wall" if is_open else "inactive, or filled with a solid"
        item.scene.skip(hole.name, "hole", reason, matters=is_open)
        found |= is_open
    return found


def _cooled(attributes: Attributes, walls: Enclosure, coefficient: float, temperature: float | None) -> Enclosure:
    """With a stated coefficient on its outside. What lies beyond it is the ambient."""
    if temperature:
        attributes.beyond_enclosure = temperature
    return replace(walls, outside_coefficient=max(coefficient, 1e-3))


def cool_enclosures(attributes: Attributes, sides: list[BoundarySide]) -> None:
    """An enclosure that reaches sides with a coefficient loses its heat by their mean."""
    scene = attributes.scene
    for index, (walls, has_openings) in enumerate(scene.enclosures):
        if walls.outside_coefficient or walls.wall_temperature:
            continue
        margin = 2 * walls.wall_thickness + FLUSH
        reached = [side.box.to_local(walls.box.corners())[:, 2].max() > -margin for side in sides]
        if not any(side.coefficient and there for side, there in zip(sides, reached, strict=True)):
            continue
        if not all(reached):
            scene.note(walls.name, f"its sides within the domain are taken to lose {_STILL_AIR:g} W/(m2 K)")
        stated = [side.coefficient if there else _STILL_AIR for side, there in zip(sides, reached, strict=True)]
        areas = [walls.box.volume / extent(walls.box.size, walls.box.axes, side.box.axes[2]) for side in sides]
        beyond = [s.ambient.kelvin("temperature") if s.ambient else scene.conditions.ambient for s in sides]
        temperature = float(np.average(beyond, weights=np.multiply(stated, areas)))
        cooled = _cooled(attributes, walls, float(np.average(stated, weights=areas)), temperature)
        scene.enclosures[index] = (cooled, has_openings)


def add_walls(scene: ModelBuilder, sides: list[BoundarySide], domain: Box) -> list[BoundarySide]:
    """Adds a wall where solids reach a side, and gives the sides that take heat from solids.

    A side without a coefficient insulates, which a duct and a model without air do anyway.
    """
    boxes = [board.box for board in scene.boards] + [outer_box(part.geometry) for part in scene.parts]
    solids = Solids(boxes)
    reached = [(side, faces) for side in sides if (faces := _faces(side, solids))]
    cooling = [side for side, _ in reached if side.coefficient]
    insulates = not scene.conditions.ducted and not scene.conditions.conduction_only
    is_cooled = cooling or scene.walls or any(part.surface_temperature for part in scene.parts)
    if insulates and not is_cooled and len(reached) == 6 and sum(box.volume for box in boxes) > 0.9 * domain.volume:
        scene.note("solution domain", "it holds no air and nothing cools it, so air is taken to surround it")
        return []
    for side, faces in reached:
        if side.coefficient or insulates:
            temperature = side.ambient.kelvin("temperature") if side.ambient and side.coefficient else None
            wall = StatedWall(name=side.name, box=side.box, coefficient=side.coefficient, temperature=temperature)
            scene.walls += [replace(wall, box=face) for face in faces]
    return cooling


def _faces(side: BoundarySide, solids: Solids) -> list[Box]:
    """The side, if solids end in it. A solid that passes through a cooled side is cooled on its face beyond."""
    met = solids.meet(side.box)
    faces = [side.box] * bool(met.behind.any())
    passing = met.ahead & met.square & (met.low[:, 2] < -FLUSH) & bool(side.coefficient)
    for (x, y, _), (far_x, far_y, z) in zip(met.low[passing].tolist(), met.high[passing].tolist(), strict=True):
        faces.append(
            Box(moved(side.box.origin, side.box.axes, (x, y, z)), (far_x - x, far_y - y, 0.0), side.box.axes)
        )
    return faces
