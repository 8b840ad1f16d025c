"""The materials of an ECXML file."""

from pathlib import Path

from compactgen.errors import InputError
from compactgen.geometry import Vector
from compactgen.model import Material
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.solids import WORKING_TEMPERATURE, exported_material, interpolated, linear_conductivity
from compactgen.readers.text import located
from compactgen.readers.xmltree import Record
from compactgen.support.materials import material


class EcxmlMaterials:
    def __init__(self, root: Record, path: Path, scene: ModelBuilder) -> None:
        self.path, self.scene = path, scene
        self.materials = {record.name: record for record in root.under("materials")}
        self._surfaces: dict[str, tuple[Material | None, float | None]] = {"": (None, None)}

    def unused(self) -> list[Record]:
        used = {name.casefold() for name in self._surfaces}
        return [record for name, record in self.materials.items() if name.casefold() not in used]

    def of(self, record: Record) -> tuple[Material | None, float | None]:
        """The material that an object names, and its emissivity."""
        name = " ".join(record.text("material", "").split())
        if name not in self._surfaces:
            found = self.materials.get(name) or next(
                (entry for key, entry in self.materials.items() if key.casefold() == name.casefold()), None
            )
            self._surfaces[name] = (material(name), None) if found is None else self._material(found)
        return self._surfaces[name]

    def _material(self, record: Record) -> tuple[Material, float | None]:
        with located(self.path, record.place):
            emissivity = record.amount("surfaceEmissivity", 0.0, high=1.0)
            if emissivity == 1:
                self.scene.note(
                    record.name, "an emissivity of exactly 1 is taken as not given, so without radiation"
                )
            return exported_material(record, self._conductivity(record)), emissivity % 1 or None

    def _conductivity(self, record: Record) -> Vector:
        law = record["thermalConductivity"]
        if "orthotropic" in law:
            return law.vector("orthotropic")
        if "isotropic" in law:
            return (law["isotropic"].number("conductivity"),) * 3
        self.scene.note(record.name, f"its conductivity varies, and is taken at {WORKING_TEMPERATURE:g} K")
        if "linearTemperatureDependant" in law:
            return (linear_conductivity(law["linearTemperatureDependant"]),) * 3
        law.dismiss()
        points = [point for point in map(Record, law.element.iter()) if "temperature" in point]
        if not points:
            raise InputError("its <thermalConductivity> is of an unknown kind", "Export an isotropic one")
        return (interpolated(points, "conductivity"),) * 3
