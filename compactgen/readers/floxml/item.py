"""An object of a FloXML file in its frame."""

import math
from functools import cached_property

from compactgen.errors import InputError
from compactgen.geometry import WORLD, Axes, Box, Vector, dot
from compactgen.model import Material
from compactgen.readers.floxml.attributes import Attributes
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import ZERO, cross, moved, scaled
from compactgen.spatial.walls import side_of

FACES = [f"{axis}_{side}" for axis in "xyz" for side in ("low", "high")]


class FloObject:
    def __init__(self, record: Record, attributes: Attributes, parent: "FloObject | None" = None) -> None:
        self.record, self.attributes, self.scene, self.name = record, attributes, attributes.scene, record.name
        self._within: tuple[Vector, Axes] = parent.frame if parent else (ZERO, WORLD)
        self.material_name: str = record.text("material", "") or (parent.material_name if parent else "")
        self.assembly: str = parent.name if parent and parent.record.kind != "xmlcase" else ""
        if record.kind == "assembly":
            record.dismiss("position", "orientation")  # an empty one never needs them

    def skip(self, reason: str, *, matters: bool = False, power: float = 0.0) -> None:
        self.scene.skip(self.name, self.record.tag, reason, matters=matters, power=power)
        self.record.dismiss()

    def note(self, text: str) -> None:
        self.scene.note(self.name, text)

    def child(self, record: Record) -> "FloObject":
        return FloObject(record, self.attributes, self)

    @cached_property
    def frame(self) -> tuple[Vector, Axes]:
        """Its origin and axes in the world; they can be left-handed."""
        origin, axes = self._within
        if "position" in self.record:
            position = self.record["position"]
            origin = moved(origin, axes, (position.number("x"), position.number("y"), position.number("z", 0.0)))
        if "orientation" in self.record:
            x, y, z = (moved(ZERO, axes, axis) for axis in _orientation(self.record["orientation"]))
            axes = (x, y, z)
        return origin, axes

    def box(self, size: Vector, corner: Vector = ZERO) -> Box:
        """The right-handed box that reaches `size` from `corner` in its frame. Only the second axis may turn."""
        origin, (x, y, z) = self.frame
        if dot(cross(z, x), y) > 0:
            return Box(moved(origin, (x, y, z), corner), size, (x, y, z))
        far = (corner[0], corner[1] + size[1], corner[2])
        return Box(moved(origin, (x, y, z), far), size, (x, scaled(y, -1), z))

    def rectangle(self, height: float = 0.0) -> Box:
        """The box of an object whose size has two sides."""
        size = self.record["size"]
        return self.box((size.positive("x"), size.positive("y"), height))

    def face(self, box: Box, name: str) -> Box:
        """The face of one of its boxes that the file calls `x_low`, and so on."""
        axis = "xyz".index(name[0])
        return side_of(box, axis, name.endswith("high") == (dot(box.axes[axis], self.frame[1][axis]) > 0))

    def collapsed(self) -> tuple[Box, int | None]:
        """Its box, flat along the axis that it is collapsed in, and that axis."""
        size = list(self.record.size(flat=True))
        corner, axis = [0.0, 0.0, 0.0], None
        if "collapse" in self.record:
            collapse = self.record["collapse"]
            direction, face = collapse.word("direction", "")[:1], collapse.word("type", "lowface")
            if direction in ("x", "y", "z"):
                axis = "xyz".index(direction)
                corner[axis], size[axis] = size[axis] * {"highface": 1.0, "midface": 0.5}.get(face, 0.0), 0.0
        return self.box((size[0], size[1], size[2]), (corner[0], corner[1], corner[2])), axis

    def attribute(self, group: str, *tags: str) -> Record | None:
        return self.attributes.of(self.record, group, *tags)

    def material(self, name: str | None = None) -> Material | None:
        """The material of that name; by default its own, or else its assembly's."""
        name = self.material_name if name is None else name
        return self.attributes.material(name) if name else None


def _orientation(record: Record) -> Axes:
    x, y, z = (_unit(record, f"local_{name}") for name in "xyz")
    x, y, z = x or (y and z and cross(y, z)), y or (z and x and cross(z, x)), z or (x and y and cross(x, y))
    if not (x and y and z) or max(abs(dot(x, y)), abs(dot(y, z)), abs(dot(z, x))) > 1e-3 or dot(y, y) < 0.99:
        raise InputError("the axes of its <orientation> are not at right angles", "Give two or three that are")
    return (x, y, z)


def _unit(record: Record, name: str) -> Vector | None:
    if name not in record:
        return None
    axis = record.vector(name, "ijk")
    if math.hypot(*axis) < 1e-9:
        raise InputError(f"<{name}> has no length", "Give a direction")
    return scaled(axis, 1 / math.hypot(*axis))
