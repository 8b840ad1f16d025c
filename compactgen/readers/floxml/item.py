"""An object of a FloXML file in its frame, and the attributes that it names."""

import math
from functools import cached_property
from pathlib import Path

from compactgen.errors import InputError
from compactgen.geometry import WORLD, Axes, Box, Vector, dot
from compactgen.model import Fan, Material
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.solids import WORKING_TEMPERATURE, exported_material, linear_conductivity
from compactgen.readers.text import keyword, located, suggestion
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import ZERO, cross, moved, scaled


class Attributes:
    """The file's named attributes, and what its objects share."""

    def __init__(self, root: Record, path: Path, scene: ModelBuilder) -> None:
        self.path, self.scene = path, scene
        self.radiates = True
        self.inlets: list[tuple[Fan, float | None]] = []  # fixed inflows, with the temperature of their air
        self._groups = {group.kind: {entry.name: entry for entry in group} for group in root.under("attributes")}
        self._materials: dict[str, Material] = {}

    def named(self, group: str, name: str) -> Record:
        entries, name = self._groups.get(group, {}), " ".join(name.split())
        if name in entries:
            return entries[name]
        for key, entry in entries.items():
            if key.casefold() == name.casefold():
                return entry
        remedy = suggestion(name, entries) if entries else "Define it under <attributes>"
        raise InputError(f"{name!r} is unknown among the file's {group}", remedy)

    def material(self, name: str) -> Material:
        if name not in self._materials:
            record = self.named("materials", name)
            with located(self.path, record.place):
                self._materials[name] = exported_material(record, self._conductivity(record))
        return self._materials[name]

    def _conductivity(self, record: Record) -> Vector:
        if "x_conductivity" in record:
            x, y, z = (record.number(f"{axis}_conductivity") for axis in "xyz")
            return (x, y, z)
        if "in_plane_conductivity" in record:
            in_plane = record.number("in_plane_conductivity")
            return (in_plane, in_plane, record.number("normal_conductivity"))
        if "coeff" in record:
            self.scene.note(record.name, f"its conductivity varies, and is taken at {WORKING_TEMPERATURE:g} K")
            return (linear_conductivity(record),) * 3
        return (record.number("conductivity"),) * 3


class FloObject:
    def __init__(self, record: Record, attributes: Attributes, parent: "FloObject | None" = None) -> None:
        self.record, self.attributes, self.scene, self.name = record, attributes, attributes.scene, record.name
        self._within: tuple[Vector, Axes] = parent.frame if parent else (ZERO, WORLD)
        self.material_name: str = record.text("material", "") or (parent.material_name if parent else "")
        self.assembly: str = parent.name if parent else ""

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

    def collapsed(self) -> tuple[Box, int | None]:
        """Its box, flat along the axis that it is collapsed in, and that axis."""
        size = list(self.record.size(flat=True))
        corner, axis = [0.0, 0.0, 0.0], None
        if (
            "collapse" in self.record
            and (direction := self.record["collapse"].word("direction", "none")[:1]) in "xyz"
        ):
            axis = "xyz".index(direction)
            face = self.record["collapse"].word("type", "lowface")
            corner[axis], size[axis] = size[axis] * {"highface": 1.0, "midface": 0.5}.get(face, 0.0), 0.0
        return self.box((size[0], size[1], size[2]), (corner[0], corner[1], corner[2])), axis

    def attribute(self, field: str, group: str) -> Record | None:
        name = self.record.text(field, "")
        return self.attributes.named(group, name) if name else None

    def material(self, field: str = "material") -> Material | None:
        name = self.record.text(field, "") or self.material_name
        return self.attributes.material(name) if name else None

    def emissivity(self) -> float | None:
        """The mean of the surfaces attached to it, or else that of its material's surface."""
        names = [child.element.text or "" for child in self.record if keyword(child.tag).endswith("surface")]
        if not any(names) and self.material_name:
            names = [self.attributes.named("materials", self.material_name).text("surface", "")]
        values = [self.attributes.named("surfaces", name).amount("emissivity", 0.0, 1.0) for name in names if name]
        if values and not self.attributes.radiates:
            self.scene.note("radiation", "it is switched off in the file, so the file's emissivities are not used")
            return None
        return sum(values) / len(values) if values else None


def _orientation(record: Record) -> Axes:
    x, y, z = (_unit(record, f"local_{name}") for name in "xyz")
    x, y, z = x or (y and z and cross(y, z)), y or (z and x and cross(z, x)), z or (x and y and cross(x, y))
    if not (x and y and z) or max(abs(dot(x, y)), abs(dot(y, z)), abs(dot(z, x))) > 1e-3 or dot(y, y) < 0.99:
        raise InputError("the axes of its <orientation> are not at right angles", "Give two or three that are")
    return (x, y, z)


def _unit(record: Record, name: str) -> Vector | None:
    if name not in record:
        return None
    axis = record.vector(name, "ijk" if "i" in record[name] else "xyz")
    if math.hypot(*axis) < 1e-9:
        raise InputError(f"<{name}> has no length", "Give a direction")
    return scaled(axis, 1 / math.hypot(*axis))
