"""What a <pcb> holds: its layers, pours, vias and cut-outs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Board, CopperLayer, Material, Pour, Vias
from compactgen.readers.native.entry import Entry
from compactgen.readers.native.placement import on_face
from compactgen.readers.text import positive, suggestion
from compactgen.spatial.boxes import Floats
from compactgen.spatial.copper import SAME_PLACE, USUAL_PLATING, evenly_spaced, on_laminate, with_layers
from compactgen.spatial.raster import signed_area
from compactgen.support.materials import material

Polygon = tuple[tuple[float, float], ...]

_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_CIRCLE = 64  # corners


def with_children(board: Board, pcb: Entry, defined: Mapping[str, Material], warnings: list[str]) -> Board:
    """The board with all that its element holds."""
    board = replace(board, cut_outs=pcb.each("cut-out", lambda entry: _polygon(entry, board.box)))
    entries = [entry for entry in pcb.children if entry.tag == "layer"]
    if not entries:
        if stray := [entry.tag for entry in pcb.children if entry.tag != "cut-out"]:
            raise InputError(f"it has <{stray[0]}> but no <layer>", "List its copper layers from the top down")
        return board
    if smeared := [name for name in ("in-plane", "through-plane", "copper") if name in pcb]:
        raise InputError(
            f"{smeared[0]} and <layer> exclude each other", "Remove it; a material gives the dielectric's"
        )
    names = [entry.values.get("name") or f"layer {number}" for number, entry in enumerate(entries, start=1)]
    pours = pcb.each("pour", lambda entry: (_layer_number(entry, "layer", names), _pour(entry, board.box)))
    layers: list[CopperLayer] = []
    for number, (entry, name) in enumerate(zip(entries, names, strict=True)):
        with entry.located():
            if name.casefold() in (layer.name.casefold() for layer in layers):
                raise InputError("two layers have this name", "Give each its own")
            own = tuple(pour for on, pour in pours if on == number)
            layers.append(_layer(entry, name, own, board, defined))
            if "coverage" not in entry and not own:
                warnings.append(f"{board.name}: the layer {name!r} is taken as a whole plane; give its coverage")
    vias = pcb.each("vias", lambda entry: _vias(entry, board, names, defined))
    spaced = evenly_spaced(layers, board.box.size[2], ["depth" in entry for entry in entries])
    if "material" not in pcb:
        return with_layers(board, spaced, vias)
    resin = material(pcb.text("material"), defined)
    x, y, z = resin.orthotropic or (resin.conductivity,) * 3
    return with_layers(board, spaced, vias, z, (x + y) / 2)


def _layer(
    entry: Entry, name: str, pours: tuple[Pour, ...], board: Board, defined: Mapping[str, Material]
) -> CopperLayer:
    """A depth that equals the board's thickness means its bottom face."""
    thickness, depth = entry.length("thickness"), (entry.optional("depth") or 0.0) * entry.scale
    coverage = entry.optional("coverage", 0.0, 1.0)
    return CopperLayer(
        name=name,
        thickness=thickness,
        depth=min(depth, board.box.size[2] - thickness) if depth <= board.box.size[2] + SAME_PLACE else depth,
        coverage=float(not pours) if coverage is None else coverage,
        conductivity=material(entry.text("material", "copper"), defined).conductivity,
        pours=pours,
    )


def _layer_number(entry: Entry, attribute: str, names: Sequence[str], default: str | None = None) -> int:
    name, known = entry.text(attribute, default), [name.casefold() for name in names]
    if name.casefold() not in known:
        raise InputError(f"{attribute} names {name!r}, which is no layer", suggestion(name, names))
    return known.index(name.casefold())


def _pour(entry: Entry, box: Box) -> Pour:
    return Pour(_polygon(entry, box), entry.number("coverage", 0.0, 1.0) if "coverage" in entry else 1.0)


def _vias(entry: Entry, board: Board, names: Sequence[str], defined: Mapping[str, Material]) -> Vias:
    count, diameter = entry.count("count") if "count" in entry else 1, entry.length("diameter")
    plating = entry.length("plating") if "plating" in entry else min(USUAL_PLATING, diameter / 2)
    size = _size(entry) if "size" in entry or count > 1 else np.full(2, diameter)
    centre = _placed(entry, board.box, _CORNERS * size).mean(axis=0)
    first, last = sorted(
        (_layer_number(entry, "from", names, names[0]), _layer_number(entry, "to", names, names[-1]))
    )
    if 2 * plating > diameter + SAME_PLACE:
        raise InputError("the plating is thicker than half the diameter", "Give both in the file's units")
    if count * math.pi / 4 * diameter**2 > size.prod():
        raise InputError(f"{count} vias of this diameter do not fit in the size", "Check the count and the size")
    if first == last:
        raise InputError("the vias join no two layers", "Give the board a second layer, or check from and to")
    if not on_laminate(board, centre):
        raise InputError("the vias' centre is not on the board", "Check their position and the file's units")
    return Vias(
        centres=((float(centre[0]), float(centre[1])),),
        diameter=diameter,
        plating=plating,
        count=count,
        size=(float(size[0]), float(size[1])),
        fill=material(entry.text("fill"), defined).conductivity if "fill" in entry else 0.0,
        layers=() if last - first == len(names) - 1 else tuple(range(first, last + 1)),
    )


def _size(entry: Entry) -> Floats:
    return np.array([positive(value, "size") for value in entry.numbers("size", 2)]) * entry.scale


def _polygon(entry: Entry, box: Box) -> Polygon:
    """Along the board's own axes."""
    form = entry.one_of("size", "diameter", "outline")
    if form == "outline":
        for other in ("centre", "corner", "rotation"):
            entry.one_of("outline", other)
        corners = box.to_local([on_face(box, point) for point in entry.points("outline")])[:, :2]
    elif form == "diameter":
        angles = np.arange(_CIRCLE) * 2 * np.pi / _CIRCLE
        corners = _placed(entry, box, entry.length("diameter") / 2 * np.c_[np.cos(angles), np.sin(angles)])
    else:
        angle = math.radians(entry.optional("rotation", -360.0, 360.0) or 0.0)
        turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        corners = _placed(entry, box, _CORNERS * _size(entry) @ turn)
    if abs(signed_area(corners)) < SAME_PLACE**2:
        raise InputError("its outline encloses nothing", "List the corners in order, round the edge")
    if (corners.max(axis=0) <= 0).any() or (corners.min(axis=0) >= box.size[:2]).any():
        raise InputError("it lies wholly off the board", "Check its position and the file's units")
    return tuple(map(tuple, corners.round(12).tolist()))


def _placed(entry: Entry, box: Box, shape: Floats) -> Floats:
    """A shape about the origin, moved to where a part with the same position would stand."""
    anchor = entry.one_of("corner", "centre") or "centre"
    point = [value * entry.scale for value in entry.numbers(anchor, 2)]
    reach = (shape @ np.array(box.axes[:2])).max(axis=0) * (anchor == "corner")
    return shape + box.to_local(on_face(box, point, reach.tolist()))[:2]
