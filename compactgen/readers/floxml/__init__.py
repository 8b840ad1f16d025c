"""Flotherm's FloXML: SI units and kelvin, in nested frames."""

from collections.abc import Callable
from pathlib import Path

from compactgen.model import Model
from compactgen.readers.builder import MONITOR, ModelBuilder
from compactgen.readers.floxml import air, sinks, solids
from compactgen.readers.floxml.item import Attributes, FloObject
from compactgen.readers.floxml.setting import read_setting, use_inlets
from compactgen.readers.text import check_count, located
from compactgen.readers.xmltree import Record, parse

_READERS: dict[str, Callable[[FloObject], None]] = {
    "cuboid": solids.cuboid,
    "cylinder": solids.cylinder,
    "die": solids.die,
    "source": solids.source,
    "pcb": solids.board,
    "networkassembly": solids.network,
    "enclosure": solids.enclosure,
    "heatsink": sinks.heat_sink,
    "resistance": air.resistance,
    "perforatedplate": air.perforated_plate,
    "fan": air.fan,
    "fixedflow": air.fixed_flow,
}
_HARMLESS = {"monitorpoint": MONITOR, "region": "a region of Flotherm's grid"}


def read_floxml(path: Path) -> Model:
    scene = ModelBuilder()
    root = Record(parse(path, scene.warnings))
    attributes = Attributes(root, path, scene)
    read_setting(root, attributes)
    waiting = [FloObject(record, attributes) for record in reversed(list(root["geometry"]))]
    objects = 0
    while waiting:
        item = waiting.pop()
        objects += 1
        with located(path, item.record.place):
            check_count(objects)
            waiting += reversed(_read(item))
    use_inlets(attributes)
    return scene.model(root.text("name", ""), path)


def _read(item: FloObject) -> list[FloObject]:
    """Adds an object to the scene, and gives the objects within it."""
    record, scene = item.record, item.scene
    if not record.flag("active", True) or record.flag("ignore", False):
        for name in record.names():
            scene.skip(name, record.tag, "inactive or ignored")
    elif record.kind == "assembly":
        return [item.child(child) for child in record.under("geometry")]
    elif record.kind in _READERS:
        _READERS[record.kind](item)
    elif record.kind in _HARMLESS:
        scene.skip(record.name, record.tag, _HARMLESS[record.kind])
    else:
        solids.unconverted(item)
    return []
