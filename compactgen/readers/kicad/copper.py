"""Everything that a KiCad board has on its copper layers, and its holes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from compactgen.readers.builder import ModelBuilder
from compactgen.readers.kicad.expressions import Node
from compactgen.readers.kicad.shapes import (
    GRAPHICS,
    Points,
    Pose,
    circle,
    inked,
    listed_points,
    point,
    rounded_rectangle,
)

_LEAD_HOLES = (0.5, 2.5)  # mm; smaller plated holes in a footprint are vias, and larger ones take screws


@dataclass(frozen=True)
class Drill:
    """A kind of plated hole."""

    diameter: float  # mm
    first: int  # the layers that it reaches
    last: int
    soldered: bool = False


@dataclass
class Drawing:
    """Collects the polygons of each layer, in the file's coordinates."""

    names: Sequence[str]  # of the layers, from the top down
    scene: ModelBuilder
    polygons: dict[int, list[Points]] = field(default_factory=lambda: defaultdict(list))
    plated: dict[Drill, list[complex]] = field(default_factory=lambda: defaultdict(list))
    holes: list[Points] = field(default_factory=list)  # that are not plated

    def layers_of(self, node: Node) -> list[int]:
        """The copper layers that an item is on."""
        own = {*node.values("layer")[:1], *node.values("layers")}
        own |= {"F.Cu", "B.Cu"} if "F&B.Cu" in own else set()
        return [number for number, name in enumerate(self.names) if name in own or "*.Cu" in own]

    def add(self, owner: Node, place: Pose) -> None:
        """The tracks, graphics, zones and vias of the board, or of a footprint. Zones are not placed."""
        for node in owner.all("segment", "arc", *GRAPHICS):
            for layer in self.layers_of(node):
                self.polygons[layer] += map(place, inked(node))
        for zone in owner.all("zone"):
            self._zone(zone)
        for via in owner.all("via"):
            centre, reach = point(via, "at"), self.layers_of(via) or [0, len(self.names) - 1]
            drill = Drill(via.numbers("drill", 1)[0], min(reach), max(reach))
            land = circle(centre, via.numbers("size", 1)[0] / 2)
            self._plate(via, centre, drill, [land], circle(centre, drill.diameter / 2))
        for text in filter(self.layers_of, owner.all("gr_text", "gr_text_box", "fp_text")):
            self.scene.skip(
                text.word(2 if text.name == "fp_text" else 1), "text", "lettering in copper is left out"
            )

    def add_pad(self, pad: Node, footprint: Pose, fitted: bool) -> list[Points]:
        """Draws a pad, and gives the polygons of it that a lead may be soldered to."""
        own = Pose.of(pad)
        place = Pose(footprint.at + footprint.turn * own.at, own.turn)  # a pad's angle is the board's
        shift = complex(*(pad.find("drill") or pad).numbers("offset", 2, (0.0, 0.0)))
        lands = [place(polygon + shift) for polygon in _pad_shape(pad)]
        length, width = pad.numbers("drill", 2, (0.0, 0.0))
        size = complex(length, width or length)
        hole = place(rounded_rectangle(size, min(size.real, size.imag) / 2))
        diameter = (size.real + size.imag) / 2
        if pad.word(2) == "thru_hole" and diameter > 0:
            lead = _LEAD_HOLES[0] <= diameter <= _LEAD_HOLES[1]
            self._plate(pad, place.at, Drill(diameter, 0, len(self.names) - 1, fitted and lead), lands, hole)
            return lands if diameter >= _LEAD_HOLES[0] else []
        if pad.word(2) == "np_thru_hole":
            self.holes += [hole] if diameter > 0 else []
            if max(pad.numbers("size", 2)) <= max(size.real, size.imag):
                return []
        for layer in self.layers_of(pad):
            self.polygons[layer] += lands
        return lands if self.layers_of(pad) and pad.word(2) != "np_thru_hole" else []

    def _plate(self, node: Node, centre: complex, drill: Drill, lands: list[Points], hole: Points) -> None:
        """Where unused lands are removed, the copper that does join the hole reaches it anyway."""
        if drill.diameter <= 0:
            raise node.error("a via has no hole")
        for layer in range(drill.first, drill.last + 1):
            inner = drill.first < layer < drill.last
            bare = (inner and node.says("remove_unused_layers")) or (
                node.name == "pad" and layer not in self.layers_of(node)
            )
            self.polygons[layer] += [hole] if bare else lands
        if drill.first < drill.last:
            self.plated[drill].append(centre)

    def _zone(self, zone: Node) -> None:
        fills = list(zone.all("filled_polygon"))
        for fill in fills:
            for layer in self.layers_of(fill if fill.find("layer") else zone):
                self.polygons[layer].append(listed_points(fill))
        if not fills and not zone.find("keepout") and (layers := self.layers_of(zone)):
            title = " ".join(zone.values("name") or zone.values("net_name")) or "without a net"
            name = f"the zone {title} on {', '.join(self.names[layer] for layer in layers)}"
            self.scene.skip(name, "zone", "it is not filled; fill the zones in KiCad (B) and save", matters=True)


def _pad_shape(pad: Node) -> list[Points]:
    """About its own centre."""
    size, shape = complex(*pad.numbers("size", 2)), pad.word(3)
    if shape == "custom":
        shape = "".join((pad.find("options") or pad).values("anchor")) or "circle"
    if shape == "circle":
        size = complex(size.real, size.real)
    ratio = {"circle": 0.5, "oval": 0.5, "roundrect": pad.numbers("roundrect_rratio", 1, (0.25,))[0]}.get(
        shape, 0.0
    )
    outline = rounded_rectangle(size, ratio * min(size.real, size.imag))
    if shape == "trapezoid":
        x, y = pad.numbers("rect_delta", 2, (0.0, 0.0))
        outline = outline + np.sign(outline.real * outline.imag) * complex(y, -x) / 2
    primitives = (pad.find("primitives") or pad).all(*GRAPHICS)
    return [outline, *(polygon for node in primitives for polygon in inked(node))]
