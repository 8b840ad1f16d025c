"""KiCad 6 to 9 boards (.kicad_pcb). The lower left corner of the board's top face is the origin."""

import math
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np

from compactgen.geometry import Box
from compactgen.model import Board, CopperLayer, Model, Vias
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.kicad.copper import Drawing, Drill
from compactgen.readers.kicad.expressions import Node, parse
from compactgen.readers.kicad.fields import fields_of, is_fitted
from compactgen.readers.kicad.footprints import BoardFrame, add_part
from compactgen.readers.kicad.outline import outline_of_board
from compactgen.readers.kicad.shapes import Points, Pose, area_of, bounds
from compactgen.readers.kicad.stackup import MM, stack_of
from compactgen.readers.text import check_count, read_text
from compactgen.spatial.copper import USUAL_PLATING, on_laminate, with_layers
from compactgen.spatial.raster import filled, packed

_VERSION_6, _VERSION_9 = 20210101, 20241229  # KiCad dates its formats
_PIXEL = 47e-6  # m; finer than the gaps of ordinary boards, and in step with no design grid
_MOST_PIXELS = 4e6  # of one layer
_SOLDER = 50.0  # W/(m K), of a hole with a lead soldered in it


def read_kicad(path: Path) -> Model:
    scene = ModelBuilder()
    root = parse(read_text(path, scene.warnings))
    _check_version(root, scene)
    layers, thickness = stack_of(root, scene)
    edge, holes = outline_of_board(root, scene)
    centre, size = bounds(edge)
    frame = BoardFrame(centre - size.conjugate() / 2)
    box = Box((0.0, 0.0, -thickness), (size.real * MM, size.imag * MM, thickness))
    whole = area_of(edge) > size.real * size.imag * (1 - 1e-6)
    board = Board(
        name="PCB", box=box, in_plane=0.0, through_plane=0.0, outline=() if whole else _corners(frame, edge)
    )

    drawing = Drawing([layer.name for layer in layers], scene)
    drawing.add(root, Pose())
    footprints = list(root.all("footprint"))
    check_count(len(footprints))
    for footprint in footprints:
        place, fields = Pose.of(footprint), fields_of(footprint)
        fitted, side = is_fitted(footprint, fields), set(drawing.layers_of(footprint))
        drawing.add(footprint, place)
        lands = [(pad, drawing.add_pad(pad, place, fitted)) for pad in footprint.all("pad")]
        pads = [max(own, key=area_of) for pad, own in lands if own and side & {*drawing.layers_of(pad)}]
        add_part(footprint, fields, pads, board, frame, scene)

    board = replace(board, cut_outs=tuple(_corners(frame, hole) for hole in (*holes, *drawing.holes)))
    vias = [_vias(drill, _corners(frame, centres), board, len(layers)) for drill, centres in drawing.plated.items()]
    board = with_layers(board, _drawn(layers, drawing, box, frame), [kind for kind in vias if kind.centres])
    return Model(
        name=path.stem,
        boards=(board,),
        parts=tuple(scene.parts),
        skipped=tuple(scene.skipped),
        warnings=scene.all_warnings(),
    )


def _check_version(root: Node, scene: ModelBuilder) -> None:
    version = "".join(root.values("version")[:1])
    if not (version.isascii() and version.isdigit() and len(version) == 8) or int(version) < _VERSION_6:
        raise root.error("this board is from KiCad 5 or earlier", "Open it in KiCad 6 or later, and save it")
    if int(version) > _VERSION_9:
        scene.note(
            "PCB", f"its format {version} is newer than KiCad 9's; check the parts and the copper in the report"
        )


def _corners(frame: BoardFrame, points: Points | list[complex]) -> tuple[tuple[float, float], ...]:
    return tuple(map(tuple, frame(points).tolist()))


def _drawn(layers: tuple[CopperLayer, ...], drawing: Drawing, box: Box, frame: BoardFrame) -> list[CopperLayer]:
    pixel = max(_PIXEL, math.sqrt(box.size[0] * box.size[1] / _MOST_PIXELS))
    if pixel > 2.2 * _PIXEL:
        drawing.scene.note("PCB", f"it is so large that gaps in its copper under {pixel / MM:.2f} mm may be closed")
    counts = [math.ceil(side / pixel) for side in box.size[:2]]
    xs, ys = ((np.arange(count) + 0.5) * side / count for count, side in zip(counts, box.size, strict=False))
    return [
        replace(layer, artwork=packed(filled(map(frame, drawing.polygons[number]), xs, ys)))
        for number, layer in enumerate(layers)
    ]


def _vias(drill: Drill, centres: tuple[tuple[float, float], ...], board: Board, layers: int) -> Vias:
    """Those of one kind that are on the board."""
    return Vias(
        centres=tuple(compress(centres, on_laminate(board, np.array(centres)))),
        diameter=drill.diameter * MM,
        plating=min(USUAL_PLATING, drill.diameter * MM / 2),
        fill=_SOLDER * drill.soldered,
        layers=() if drill.last - drill.first == layers - 1 else tuple(range(drill.first, drill.last + 1)),
    )
