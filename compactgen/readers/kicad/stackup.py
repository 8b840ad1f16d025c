"""The copper layers of a KiCad board, and its thickness."""

from __future__ import annotations

import re

from compactgen.model import CopperLayer
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.kicad.expressions import Node
from compactgen.spatial.copper import evenly_spaced

MM = 1e-3
_COPPER = re.compile(r"(F|B|In(\d{1,2}))\.Cu")
_GLASS_EPOXY = re.compile(r"fr.?4|not specified|^$", re.IGNORECASE)
_USUAL_FOIL, _USUAL_BOARD = 0.035, 1.6  # mm


def stack_of(root: Node, scene: ModelBuilder) -> tuple[tuple[CopperLayer, ...], float]:
    """The bare layers from the top down, and the board's thickness without its solder mask."""
    declared = {layer.word(1) for layer in (root.find("layers") or root).children}
    names = sorted(filter(_COPPER.fullmatch, declared), key=_rank)
    if not names:
        raise root.error("the board has no copper layers")
    stackup = (root.find("setup") or root).find("stackup")
    layers, depth = [], 0.0
    for layer in stackup.all("layer") if stackup else ():
        thickness = MM * sum(entry.number(entry.word(1)) for entry in layer.all("thickness"))
        if layer.word(1) in names and thickness > 0:
            layers.append(CopperLayer(name=layer.word(1), thickness=thickness, depth=depth))
        elif not layer.word(1).startswith("dielectric"):
            continue
        elif not _GLASS_EPOXY.search(material := " ".join(layer.values("material"))):
            scene.note(
                "PCB", f"its dielectric {material!r} is taken as FR-4; a parts table can give its conductivity"
            )
        depth += thickness
    if [layer.name for layer in layers] == names and depth > sum(layer.thickness for layer in layers):
        return tuple(layers), depth
    (thickness,) = (root.find("general") or root).numbers("thickness", 1, (_USUAL_BOARD,))
    scene.note(
        "PCB",
        f"it has no whole stack-up, so its {len(names)} layers are taken as {1e3 * _USUAL_FOIL:g} um and evenly "
        "spaced; KiCad's Board Setup sets one",
    )
    foils = [CopperLayer(name=name, thickness=_USUAL_FOIL * MM, depth=0.0) for name in names]
    return evenly_spaced(foils, thickness * MM), thickness * MM


def _rank(name: str) -> int:
    """KiCad 9 numbers its layers otherwise than earlier versions, but keeps their names."""
    return {"F": 0, "B": 100}.get(name[0]) or int(name[2:-3] or 0)
