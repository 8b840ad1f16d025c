"""Where a layered board is divided: into cells that are finest at hot parts and pours, and planes through it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from compactgen.model import Board, CopperLayer
from compactgen.spatial.boxes import Flags, Floats, Indices
from compactgen.spatial.copper import SAME_PLACE, along_laminate, depth_to_copper, pixel_lines
from compactgen.spatial.graded import graded_lines

MOST_NODES = 24_000  # cells times planes, before `refinement`
_GROWTH = 0.45
_ACROSS_A_PART = 24  # its side over the size of the cells at its edges
_AT_A_POUR = 0.25e-3  # m; the size of the cells at its edges
_AT_A_LAYER = 0.8e-3  # m; the planes' spacing beside a layer, and half that under a face


@dataclass(frozen=True)
class Plane:
    """A level in the board that has nodes: the middle of a layer, or a level in the dielectric."""

    layer: CopperLayer | None
    above: float  # the thickness of dielectric up to the next plane; 0 on the top face
    below: float


@dataclass(frozen=True, eq=False)
class LayerGrid:
    """Cells lie between `lines`, and each holds whole pixels. Both run along the first two axes of the board."""

    lines: tuple[Floats, Floats]
    pixels: tuple[Floats, Floats]
    planes: tuple[Plane, ...]  # from the top face to the bottom

    def starts(self, axis: int) -> np.ndarray:
        """The first pixel of each cell, and then the number of pixels."""
        return np.searchsorted(self.pixels[axis], self.lines[axis] - 2 * SAME_PLACE)


def lattice_of(board: Board, rectangles: Floats, sides: Indices, loads: Floats, refinement: float) -> LayerGrid:
    """The lattice of a board under rectangles, each a centre and a size, that bring its `sides` about `loads` W."""
    hot, centres, sizes = loads > 0, rectangles[:, :2], rectangles[:, 2:]
    wanted = np.maximum(sizes[hot].min(axis=1) / _ACROSS_A_PART, 2e-5) * np.sqrt(
        loads.max(initial=0.0) / loads[hot]
    )
    marks = [(centres[hot] + sign * sizes[hot] / 2, wanted) for sign in (-1, 1)]
    for pour in (pour for layer in board.layers for pour in layer.pours):
        marks.append(
            (np.array([np.min(pour.outline, axis=0), np.max(pour.outline, axis=0)]), np.full(2, _AT_A_POUR))
        )
    for vias in (vias for vias in board.vias if min(vias.size) > 0):
        corners = np.concatenate([np.add(vias.centres, np.multiply(vias.size, half)) for half in (-0.5, 0.5)])
        marks.append((corners, np.full(len(corners), max(min(vias.size) / 6, vias.diameter))))
    places, wanted_sizes = (np.concatenate(column) for column in zip(*marks, strict=True))
    at_faces = np.array([_at_face(board, side, rectangles[hot], wanted, sides[hot] == side) for side in (1, -1)])

    scale = 1 / refinement
    while True:
        largest = scale * math.sqrt(board.box.size[0] * board.box.size[1]) / 30
        xs, ys = (_lines(board.box.size[axis], places[:, axis], scale * wanted_sizes, largest) for axis in range(2))
        planes = _planes(board, scale * at_faces, scale * _AT_A_LAYER)
        if (len(xs) - 1) * (len(ys) - 1) * len(planes) <= MOST_NODES * refinement**3:
            return LayerGrid((xs, ys), (pixel_lines(board, 0, xs), pixel_lines(board, 1, ys)), planes)
        scale *= 1.08


def _at_face(board: Board, side: int, rectangles: Floats, wanted: Floats, own: Flags) -> float:
    """The planes' spacing under a face. It is finest where a hot part stands on bare laminate."""
    bare = depth_to_copper(board, side, rectangles[own, :2], rectangles[own, 2:]) / board.box.size[2]
    spacing = wanted[own] * np.interp(bare, (0.0, 0.5), (2.0, 0.5))
    stretch = math.sqrt(board.dielectric / along_laminate(board))
    return max(stretch * spacing.min(initial=_AT_A_LAYER / 2), _AT_A_LAYER / 16)


def _lines(side: float, places: Floats, sizes: Floats, largest: float) -> Floats:
    within = (places > SAME_PLACE) & (places < side - SAME_PLACE)
    largest = min(largest, max(side / 4, largest / 4))
    marks, sizes = np.append(places[within], (0.0, side)), np.append(sizes[within], (largest, largest))
    return graded_lines(marks, sizes, largest, _GROWTH, slack=0.6)


def _planes(board: Board, at_faces: Floats, at_layers: float) -> tuple[Plane, ...]:
    """One in each layer and on each face, and more in thick dielectric."""
    thickness, first, last = board.box.size[2], board.layers[0], board.layers[-1]
    levels: list[tuple[float, float, CopperLayer | None]] = [
        *([(0.0, 0.0, None)] if first.depth > SAME_PLACE else []),
        *((layer.depth, layer.depth + layer.thickness, layer) for layer in board.layers),
        *([(thickness, thickness, None)] if last.depth + last.thickness < thickness - SAME_PLACE else []),
    ]
    layers, gaps = [levels[0][2]], [0.0]
    for number, ((_, start, _), (end, _, layer)) in enumerate(pairwise(levels)):
        sizes = np.where([number == 0, number == len(levels) - 2], at_faces, at_layers)
        steps = np.diff(graded_lines(np.array([start, max(end, start + SAME_PLACE)]), sizes, thickness, 0.8))
        layers += [*[None] * (len(steps) - 1), layer]
        gaps += steps.tolist()
    return tuple(Plane(*plane) for plane in zip(layers, gaps, [*gaps[1:], 0.0], strict=True))
