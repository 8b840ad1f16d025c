"""Where a board has laminate, copper and vias. Points are measured along the first two axes of its box."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from compactgen.errors import InputError
from compactgen.model import Board, CopperLayer, Vias
from compactgen.spatial.boxes import Flags, Floats, inside_outline
from compactgen.spatial.raster import filled, middles, unpacked
from compactgen.support.materials import MATERIALS

MOST_LAYERS = 64
SAME_PLACE = 1e-8  # m
USUAL_PLATING = 25e-6  # m
_SAMPLES = 500  # along each side of a board whose polygons have slanting edges

Shares = NDArray[np.float32]


def evenly_spaced(
    layers: Sequence[CopperLayer], thickness: float, stated: Sequence[bool] = ()
) -> tuple[CopperLayer, ...]:
    """The layers from the top face to the bottom, with equal dielectric between them.

    Those marked in `stated` keep their depth. A lone layer lies on the top face.

    >>> foil = CopperLayer(name="", thickness=0.1, depth=0.0)
    >>> [round(layer.depth, 2) for layer in evenly_spaced([foil] * 3, 1.5)]
    [0.0, 0.7, 1.4]
    """
    if not layers:
        return ()
    copper_above = np.cumsum([0.0, *(layer.thickness for layer in layers)])
    dielectric_above = {len(layers) - 1: thickness - copper_above[-1]} | {0: 0.0}
    for index in np.flatnonzero(stated).tolist():
        dielectric_above[index] = layers[index].depth - copper_above[index]
    known, amounts = zip(*sorted(dielectric_above.items()), strict=True)
    depths = np.interp(np.arange(len(layers)), known, amounts) + copper_above[:-1]
    return tuple(replace(layer, depth=depth) for layer, depth in zip(layers, depths.tolist(), strict=True))


def with_layers(
    board: Board,
    layers: Sequence[CopperLayer],
    vias: Sequence[Vias] = (),
    dielectric: float | None = None,
    dielectric_in_plane: float | None = None,
) -> Board:
    """The board with these layers, from the top down, and with their mean conductivities.

    Without a `dielectric` it is FR-4, which conducts three times as well along its glass cloth as through it
    (measured by Graebner and Azar, J. Heat Transfer 119, 1997, and by Sarvar, Poole and Witting, 1990).
    """
    if dielectric is None:
        dielectric, dielectric_in_plane = MATERIALS["fr4"].conductivity, 3 * MATERIALS["fr4"].conductivity
    thickness = board.box.size[2]
    _check_stack(layers, thickness)
    board = replace(
        board,
        layers=tuple(layers),
        vias=tuple(vias),
        dielectric=dielectric,
        dielectric_in_plane=dielectric_in_plane,
    )
    area = laminate_area(board)
    metal = [layer.thickness * copper_area(board, layer) / area for layer in layers]
    sheet = sum(depth * layer.conductivity for depth, layer in zip(metal, layers, strict=True))
    holes = sum(barrel(kind) * kind.count * len(kind.centres) for kind in vias if not kind.layers) / area
    resin = max(1 - sum(metal) / thickness, 1e-6)
    return replace(
        board, in_plane=sheet / thickness + resin * along_laminate(board), through_plane=dielectric / resin + holes
    )


def along_laminate(board: Board) -> float:
    """The conductivity of a layered board's dielectric in its plane."""
    return board.dielectric_in_plane or board.dielectric


def _check_stack(layers: Sequence[CopperLayer], thickness: float) -> None:
    remedy = "List the layers from the top down, and check their thicknesses and depths"
    if len(layers) > MOST_LAYERS:
        raise InputError(f"it has {len(layers)} copper layers", f"Give at most {MOST_LAYERS}")
    if sum(layer.thickness for layer in layers) >= thickness:
        raise InputError("its copper layers are as thick as the whole board, or thicker", remedy)
    for layer in layers:
        if layer.depth < -SAME_PLACE or layer.depth + layer.thickness > thickness + SAME_PLACE:
            raise InputError(f"the layer {layer.name!r} lies outside the board", remedy)
    for upper, lower in pairwise(layers):
        if upper.depth + upper.thickness > lower.depth + SAME_PLACE:
            raise InputError(f"the layer {lower.name!r} does not lie below {upper.name!r}", remedy)


def barrel(vias: Vias) -> float:
    """One via's conductivity times its section, in W m/K: the plating on the hole's wall, and its filling."""
    bore = math.pi / 4 * max(vias.diameter - 2 * vias.plating, 0.0) ** 2
    return MATERIALS["copper"].conductivity * (math.pi / 4 * vias.diameter**2 - bore) + vias.fill * bore


def outline_of(board: Board) -> tuple[tuple[float, float], ...]:
    """Its outline, which for a plain board is that of its box."""
    length, width, _ = board.box.size
    return board.outline or ((0.0, 0.0), (length, 0.0), (length, width), (0.0, width))


def on_laminate(board: Board, points: Floats) -> Flags:
    """Whether each point, given along the last axis, is within the outline and in no cut-out."""
    inside = inside_outline(points, outline_of(board))
    for hole in board.cut_outs:
        inside &= ~inside_outline(points, hole)
    return inside


def laminate_at(board: Board, xs: Floats, ys: Floats) -> Flags:
    """`on_laminate` for the lattice of points (xs[i], ys[j])."""
    return filled([outline_of(board)], xs, ys) & ~filled(board.cut_outs, xs, ys)


def copper_at(board: Board, layer: CopperLayer, xs: Floats, ys: Floats) -> Shares:
    """The share that is copper at each point (xs[i], ys[j])."""
    share = np.full((len(xs), len(ys)), layer.coverage, dtype=np.float32)
    if layer.artwork:
        rows, columns = (
            np.clip((along / side * count).astype(np.intp), 0, count - 1)
            for along, side, count in zip((xs, ys), board.box.size, layer.artwork.shape, strict=False)
        )
        share[unpacked(layer.artwork)[rows][:, columns]] = 1.0
    for pour in layer.pours:
        x, y = np.transpose(pour.outline)
        rows_in, columns_in = (
            slice(*np.searchsorted(along, (ends.min(), ends.max()))) for along, ends in ((xs, x), (ys, y))
        )
        share[rows_in, columns_in][filled([pour.outline], xs[rows_in], ys[columns_in])] = pour.coverage
    return share * laminate_at(board, xs, ys)


def pixel_lines(board: Board, axis: int, through: Floats | None = None) -> Floats:
    """Lines along one axis between which nothing on the board changes much. They include `through`."""
    side = board.box.size[axis]
    polygons = [outline_of(board), *board.cut_outs, *(p.outline for layer in board.layers for p in layer.pours)]
    edges = np.concatenate([np.roll(polygon, 1, axis=0) - polygon for polygon in polygons])
    count = max((layer.artwork.shape[axis] for layer in board.layers if layer.artwork), default=0)
    corners = np.unique(np.clip(np.concatenate(polygons)[:, axis], 0.0, side))
    if not count and (len(corners) > _SAMPLES or np.abs(edges).min(axis=1).max() > SAME_PLACE):
        count = _SAMPLES
    own = np.linspace(0.0, side, count + 1) if count else np.array([0.0, side, *corners])
    lines = np.sort(np.concatenate([own, [] if through is None else through]))
    return lines[np.diff(lines, prepend=-np.inf) > SAME_PLACE]


def laminate_area(board: Board) -> float:
    """Of one face, less the cut-outs."""
    return copper_area(board, CopperLayer(name="", thickness=0.0, depth=0.0, coverage=1.0)) or (
        board.box.size[0] * board.box.size[1]
    )


def copper_area(board: Board, layer: CopperLayer) -> float:
    """Of one layer, in m2."""
    xs, ys = pixel_lines(board, 0), pixel_lines(board, 1)
    share = copper_at(board, layer, middles(xs), middles(ys))
    return float(np.einsum("i,ij,j->", np.diff(xs), share, np.diff(ys)))


def depth_to_copper(board: Board, side: int, centres: Floats, sizes: Floats) -> Floats:
    """The mean thickness of dielectric between each rectangle on a face and the first copper beneath it."""
    ticks = np.linspace(-0.45, 0.45, 10)
    samples = [centres[:, axis, None] + sizes[:, axis, None] * ticks for axis in range(2)]
    xs, ys = (np.unique(along) for along in samples)
    rows, columns = np.searchsorted(xs, samples[0])[:, :, None], np.searchsorted(ys, samples[1])[:, None, :]
    depth, bare, reached = np.zeros(len(centres)), np.ones(len(centres)), 0.0
    for layer in board.layers[::side]:
        start = layer.depth if side > 0 else board.box.size[2] - layer.depth - layer.thickness
        depth += bare * (start - reached)
        bare *= 1 - copper_at(board, layer, xs, ys)[rows, columns].mean(axis=(1, 2))
        reached = start + layer.thickness
    return depth + bare * (board.box.size[2] - reached)
