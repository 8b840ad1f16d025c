"""The named attributes of a FloXML file, and what else its objects share."""

from pathlib import Path

from compactgen.errors import InputError
from compactgen.geometry import Vector
from compactgen.model import Fan, Material
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.solids import WORKING_TEMPERATURE, exported_material, interpolated, linear_conductivity
from compactgen.readers.text import keyword, located, suggestion
from compactgen.readers.xmltree import Record

_DISPENSABLE = ("radiations", "surface_exchanges", "surfaces", "occupancies", "controls", "fluids")
_VARIES = f"its conductivity varies, and is taken at {WORKING_TEMPERATURE:g} K"


class Attributes:
    def __init__(self, root: Record, path: Path, scene: ModelBuilder) -> None:
        self.path, self.scene = path, scene
        self.radiates = True
        self.default_ambient: float | None = None  # of the domain's sides that name none
        self.beyond_enclosure: float | None = None  # the temperature to which an enclosure loses its heat
        self.fixed_flows: list[tuple[Fan, bool, float | None]] = []  # whether each blows in, and how warm
        self._all = [(group.kind, entry) for group in root.under("attributes") for entry in group]
        self._groups: dict[str, dict[str, Record]] = {}
        for group, entry in self._all:
            self._groups.setdefault(group, {})[entry.name] = entry
        self._used: set[Record] = set()
        self._materials: dict[str, Material] = {}

    def named(self, group: str, name: str) -> Record:
        entries, name = self._groups.get(keyword(group), {}), " ".join(name.split())
        found = entries.get(name) or next(
            (e for key, e in entries.items() if key.casefold() == name.casefold()), None
        )
        if found is None:
            remedy = suggestion(name, entries) if entries else "Define it under <attributes>"
            raise InputError(f"{name!r} is unknown among the file's {group}", remedy)
        self._used.add(found)
        return found

    def of(self, record: Record, group: str, *tags: str) -> Record | None:
        """The attribute that the first filled one of `tags` names."""
        names = [record.text(tag, "") for tag in tags]
        name = next(filter(None, names), "")
        try:
            return self.named(group, name) if name else None
        except InputError:
            if group not in _DISPENSABLE:
                raise
        self.scene.note(
            record.name, f"{name!r} is not among the file's {group}, so it is not used, and may bear on it"
        )
        return None

    def dismiss_unused(self) -> None:
        for _, entry in self._all:
            if entry not in self._used:
                entry.dismiss()

    def material(self, name: str) -> Material:
        if name not in self._materials:
            record = self.named("materials", name)
            record.dismiss("surface")  # each solid looks it up for its own faces
            with located(self.path, record.place):
                self._materials[name] = exported_material(record, self._conductivity(record))
        return self._materials[name]

    def _conductivity(self, record: Record) -> Vector:
        if record.kind == "temperaturedependantmaterialatt":
            self.scene.note(record.name, _VARIES)
            return (linear_conductivity(record),) * 3
        prefixes = {
            "orthotropicmaterialatt": ("x_", "y_", "z_"),
            "biaxialmaterialatt": ("in_plane_", "in_plane_", "normal_"),
        }
        x, y, z = (self._along(record, prefix) for prefix in prefixes.get(record.kind, ("", "", "")))
        return (x, y, z)

    def _along(self, record: Record, prefix: str) -> float:
        value, curve = f"{prefix}conductivity", f"{prefix}conductivity_curve"
        record.dismiss(value, curve)
        usual = "table" if curve in record and value not in record else "single_value"
        if record.word(f"{prefix}input_method", usual) != "table":
            return record.number(value)
        self.scene.note(record.name, _VARIES)
        return interpolated(record[curve], "conductivity")
