"""ECXML (JEDEC JEP181): metres, watts and kelvin, with absolute minimum corners."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from compactgen.errors import InputError
from compactgen.geometry import WORLD, Box, Geometry, Round, Vector, dot
from compactgen.model import Board, Conditions, Enclosure, Fan, FlowResistance, Model, Part
from compactgen.readers.builder import MONITOR, ModelBuilder
from compactgen.readers.ecxml_materials import EcxmlMaterials
from compactgen.readers.flow import fan_curve
from compactgen.readers.solids import (
    board_of,
)
from compactgen.readers.sources import SourceBlock
from compactgen.readers.text import check_count, located, positive, within
from compactgen.readers.unread import Vocabulary, unread_warnings
from compactgen.readers.xmltree import Record, parse
from compactgen.spatial.frames import frame, hollowed, reframed, scaled
from compactgen.support.materials import material, typical_board

_NORMALS = {"yz": 0, "zy": 0, "xz": 1, "zx": 1, "xy": 2, "yx": 2}
_HEADER = ("name", "producer", "solutiondomain", "materials", "geometry")
VOCABULARY = Vocabulary(re.compile("name|producer"), {})


def read_ecxml(path: Path) -> Model:
    scene = ModelBuilder()
    root = Record(parse(path, scene.warnings))
    reader = _Reader(path, scene, EcxmlMaterials(root, path, scene))
    if "solutionDomain" in root:
        with located(path, root["solutionDomain"].place):
            _domain(root["solutionDomain"], scene)
    reader.walk(root["geometry"], "")
    for record in reader.materials.unused():
        record.dismiss()
    for record in root:
        if record.kind not in _HEADER:
            scene.skip(record.name, record.tag, "no element of the ECXML schema", matters=len(record.element) > 0)
            record.dismiss()
    scene.warnings += unread_warnings(root, VOCABULARY)
    scene.warnings.append("ECXML holds neither gravity nor an inlet flow; unless given, they are -z and none")
    return scene.model(root.text("name", ""), path)


def _domain(record: Record, scene: ModelBuilder) -> None:
    scene.domain = _box(record)
    if "ambientConditions" in record:
        air = record["ambientConditions"]
        pressure = air.number("pressure", 0.0)
        absolute = pressure if pressure > 5e3 else Conditions.pressure + pressure  # a small one is a gauge pressure
        scene.conditions = Conditions(
            ambient=air.kelvin("temperature"), pressure=within(absolute, "pressure", 1e3, 1e7)
        )
        if abs(air.number("radiantTemperature", scene.conditions.ambient) - scene.conditions.ambient) > 0.5:
            scene.warnings.append("the radiant temperature is not used: parts radiate to the ambient temperature")


def _box(record: Record, flat: bool = False) -> Box:
    return Box(record.vector("location"), record.size(flat=flat))


def _normal(record: Record) -> Vector:
    plane = record.text("plane").lower()
    if plane.lstrip("+-") not in _NORMALS:
        raise InputError(f"<plane> is {plane!r}", "Write +xy, -xy, +yz, -yz, +xz or -xz")
    return scaled(WORLD[_NORMALS[plane.lstrip("+-")]], -1.0 if plane[0] == "-" else 1.0)


def _facing(record: Record, flat: bool = False) -> Box:
    """The object's box, with the normal of its plane as the third axis."""
    box = reframed(_box(record, flat), frame(_normal(record)))
    positive(min(box.size[:2]), "a side within its <plane>")
    return box


def _sheet(record: Record) -> Box:
    """A flat object lies at its location, whatever depth its size states."""
    normal, box = _normal(record), _box(record, flat=True)
    x, y, z = (0.0 if along else side for side, along in zip(box.size, normal, strict=True))
    return replace(reframed(Box(box.origin, (x, y, z)), frame(normal)), size=(*_facing(record, True).size[:2], 0.0))


class _Reader:
    def __init__(self, path: Path, scene: ModelBuilder, materials: EcxmlMaterials) -> None:
        self.path, self.scene, self.materials = path, scene, materials
        self._objects = 0
        self._assembly = ""
        self._readers: dict[str, Callable[[Record], None]] = {
            "solid3dblock": lambda record: self._solid(record, _box(record)),
            "solid2dblock": self._plate,
            "solidcylinder": lambda record: self._solid(record, Round("cylinder", _facing(record))),
            "sourceblock": lambda record: self._source(record, _box(record)),
            "source2dblock": lambda record: self._source(record, _sheet(record)),
            "printedcircuitboard": self._board,
            "tworesistormodel": self._two_resistor,
            "grille": self._grille,
            "flowresistance": self._flow_resistance,
            "enclosure": self._enclosure,
            "rectangular2dfan": lambda record: self._fan(record, _sheet(record)),
            "axial3dfan": lambda record: self._fan(record, _facing(record)),
            "monitorpoint": lambda record: self._skip(record, MONITOR),
        }

    def walk(self, geometry: Record, assembly: str) -> None:
        for record in geometry:
            self._objects += 1
            with located(self.path, record.place):
                check_count(self._objects)
                if not record.flag("active", True):
                    self._inactive(record)
                elif record.kind in ("assembly", "heatsink"):
                    for group in (child for child in record if child.kind in ("geometry", "parts")):
                        self.walk(group, record.name)
                elif record.kind in self._readers:
                    self._assembly = assembly
                    self._readers[record.kind](record)
                else:
                    self._unknown(record)

    def _skip(self, record: Record, reason: str, **details: Any) -> None:
        self.scene.skip(record.name, record.tag, reason, **details)
        record.dismiss()

    def _inactive(self, record: Record) -> None:
        for inner in map(Record, record.element.iter()):
            if inner.element is record.element or "name" in inner:
                power = 0.0
                with suppress(InputError):
                    power = inner.number("powerDissipation", 0.0)
                self.scene.skip(inner.name, inner.tag, "inactive", power=power)
        record.dismiss()

    def _unknown(self, record: Record) -> None:
        reason = "an external CAD file" if record.kind == "externalmcadfile" else "no element of the ECXML schema"
        power = sum(inner.number("powerDissipation", 0.0) for inner in map(Record, record.element.iter()))
        if power > 0 and "size" in record and "location" in record:
            self.scene.sources.append(SourceBlock(record.name, _box(record, flat=True), power))
            reason, power = f"{reason}; its {power:g} W go to the solids in its place", 0.0
        self._skip(record, reason, matters=True, power=power)

    def _power(self, record: Record) -> float:
        return self.scene.heating(record.name, record.number("powerDissipation", 0.0))

    def _plate(self, record: Record) -> None:
        self.scene.sheets[len(self.scene.parts)] = _sheet(record)
        self._solid(record, self.scene.thickened(record.name, _box(record, flat=True)))

    def _solid(self, record: Record, geometry: Geometry) -> None:
        solid, emissivity = self.materials.of(record)
        if solid and solid.orthotropic and isinstance(geometry, Round):
            x, y, z = (abs(dot(axis, solid.orthotropic)) for axis in geometry.box.axes)
            solid = replace(solid, orthotropic=(x, y, z))
        self._part(record, geometry=geometry, material=solid, emissivity=emissivity)

    def _two_resistor(self, record: Record) -> None:
        case, board = (record.amount(name) or None for name in ("thetaJC", "thetaJB"))
        if not case or not board:
            self.scene.note(record.name, "a junction resistance of 0 is taken as not given")
        solid = material("package")
        self._part(record, geometry=_facing(record), material=solid, junction_to_case=case, junction_to_board=board)

    def _part(self, record: Record, **values: Any) -> None:
        self.scene.parts.append(Part(name=record.name, power=self._power(record), package=self._assembly, **values))

    def _source(self, record: Record, box: Box) -> None:
        if not record.number("powerDissipation"):
            self._skip(record, "a source without power")
        elif power := self._power(record):
            self.scene.sources.append(SourceBlock(record.name, box, power))

    def _board(self, record: Record) -> None:
        box, power = _facing(record), self._power(record)
        solid, emissivity = self.materials.of(record)
        if solid:
            self.scene.boards.append(board_of(record.name, box, solid, power, emissivity))
            return
        in_plane, through, note = typical_board(box.size[2])
        self.scene.note(record.name, note)
        self.scene.boards.append(
            Board(name=record.name, box=box, in_plane=in_plane, through_plane=through, power=power)
        )

    def _grille(self, record: Record) -> None:
        loss = self._loss(record, record.amount("lossCoefficient"), record.amount("freeAreaRatio", 1.0, high=1.0))
        self.scene.resistances.append(
            FlowResistance(name=record.name, box=_sheet(record), forchheimer=(0, 0, loss))
        )

    def _flow_resistance(self, record: Record) -> None:
        losses, ratios = record["lossCoefficient"], record["freeAreaRatio"]
        x, y, z = (self._loss(record, losses.amount(axis), ratios.amount(axis, high=1.0)) for axis in "xyz")
        self.scene.resistances.append(FlowResistance(name=record.name, box=_box(record), forchheimer=(x, y, z)))

    def _loss(self, record: Record, coefficient: float, free_area: float) -> float:
        """On the approach velocity. A closed face counts as 1 % open, which keeps its loss finite."""
        if free_area < 1:
            self.scene.note(record.name, "its loss coefficient is taken to refer to the velocity in the free area")
        return (coefficient if free_area else max(coefficient, 1.0)) / max(free_area, 0.01) ** 2

    def _enclosure(self, record: Record) -> None:
        wall, (solid, emissivity) = record.amount("wallThickness"), self.materials.of(record)
        enclosure = Enclosure(
            name=record.name,
            box=hollowed(_box(record), wall),
            emissivity=emissivity,
            wall_thickness=wall,
            wall_resistance=wall / min(solid.orthotropic or (solid.conductivity,)) if solid else 0.0,
        )
        self.scene.enclosures.append((enclosure, False))

    def _fan(self, record: Record, box: Box) -> None:
        flow = record["flowDefinition"]
        if "hubSize" in record:
            record.dismiss("hubSize")
            self.scene.note(record.name, "taken to blow evenly over its whole face, without its hub")
        if "fanCurve" in flow:
            points = ((point.amount("volumeFlow"), point.amount("pressure")) for point in flow["fanCurve"])
            self.scene.fans.append(Fan(name=record.name, box=box, curve=fan_curve(points)))
        elif rate := flow.number("fixedFlowRate"):
            box = box if rate > 0 else reframed(box, frame(scaled(box.axes[2], -1)))
            self.scene.fans.append(Fan(name=record.name, box=box, flow_rate=abs(rate)))
        else:
            self._skip(record, "a fan without flow")
