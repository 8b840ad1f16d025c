"""The grid lines and cell sizes that a body's triangles need. Cells stay long where its walls run straight."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from compactgen.case.grid import Ruler
from compactgen.case.pieces import Floats, Piece
from compactgen.case.scales import FlowScales
from compactgen.case.sink_sizing import wall_size
from compactgen.compact import CompactPart
from compactgen.geometry import Fins
from compactgen.spatial.surfaces.solid import Facets, MeshSolid
from compactgen.spatial.surfaces.triangles import reach

FLAT = 0.99999  # the component of a normal along an axis, from which a face lies on a grid plane
THINNEST_WALL = 0.65  # a cell's size over a slanted fin's thickness; its cells then join face to face
MINOR = 0.1  # of the surface in a slice of the body; a smaller share of slanted faces gets no finer cells


def ask_for_cells(
    rulers: list[Ruler], solid: MeshSolid, envelopes: list[Piece], regime: FlowScales, refine: float
) -> None:
    """`solid` lies along the grid's frame, and `envelopes` are those of its banks of fins."""
    facets = Facets.of(solid.corners)
    slanted = facets.areas[np.abs(facets.normals).max(axis=1) < 0.98].sum() > 0.3 * facets.area
    banks = {
        piece: piece.owner.fins for piece in envelopes if isinstance(piece.owner, CompactPart) and piece.owner.fins
    }
    sizes = [_fin_sizes(fins, regime, slanted) for fins in banks.values()] or [_bare_sizes(solid, regime)]
    wall, step, thickness = np.min(sizes, axis=0)
    if slanted:  # a coarser case must not cut its fins into pieces
        step = min(step, THINNEST_WALL * thickness * refine)
    plates = bool(banks) and not slanted and all(fins.type == "plate" for fins in banks.values())
    for axis, ruler in enumerate(rulers):
        ruler.size(solid.bounds[0][axis], solid.bounds[1][axis], solid.size[axis] / 7)
        _planes(ruler, solid, facets, axis, wall, thickness, plates)
        _slopes(ruler, solid, facets, axis, step)
    for piece, fins in banks.items():
        _bank(rulers, piece, fins, wall)
        if fins.pins and fins.pins.section == "round" and regime.speed:
            _between_pins(rulers, piece, step)


def _fin_sizes(fins: Fins, regime: FlowScales, slanted: bool) -> tuple[float, float, float]:
    """The size of cells at a flat wall and at a slanted one, and the thickness that must not be lost."""
    wall = wall_size(fins, regime, fins.gap)
    if fins.pins:
        reynolds = regime.reynolds(fins.thickness) * (1 + fins.thickness / fins.gap)
        across = float(np.clip(0.42 * np.sqrt(reynolds), 5, 12))  # cells; they thin with the boundary layer
        return wall, min(wall, fins.thickness / across), fins.thickness
    if slanted:  # these cells fill the whole sink, so they are as few as for pins
        wall = float(np.clip(0.5 * regime.layer(fins.box.size[0]), fins.gap / 10, fins.gap / 5))
    return wall, min(wall, THINNEST_WALL * fins.thickness), fins.thickness


def _bare_sizes(solid: MeshSolid, regime: FlowScales) -> tuple[float, float, float]:
    area, volume = solid.totals
    wall, thickness = min(0.3 * regime.layer(solid.size.max()), solid.size.max() / 14), 2 * volume / area
    return wall, min(wall, THINNEST_WALL * thickness), thickness


def _planes(
    ruler: Ruler, solid: MeshSolid, facets: Facets, axis: int, wall: float, thickness: float, plates: bool
) -> None:
    """A line on each flat face, the largest first. The fins' sides get finer cells than their ends and tips."""
    levels = solid.planes[axis]
    if not len(levels):
        return
    flat = facets[np.abs(facets.normals[:, axis]) > FLAT]
    nearest = np.searchsorted((levels[1:] + levels[:-1]) / 2, flat.centres[:, axis])
    areas = np.bincount(nearest, flat.areas, len(levels))
    outward = np.bincount(nearest, flat.areas * flat.normals[:, axis], len(levels))
    sides = np.count_nonzero(areas > 0.1 * areas.max()) > 3 and areas.sum() > 0.2 * facets.area
    size = wall if sides else min(2 * wall, max(wall, solid.size[axis] / 12))
    kept = np.flatnonzero(areas > 5e-4 * facets.area)
    for plane in kept[np.argsort(-areas[kept])]:
        major = areas[plane] > 0.1 * areas.max() or areas[plane] > 0.01 * facets.area
        ruler.line(levels[plane], 0.3 * min(wall, thickness) if major else min(wall, 0.6 * thickness))
        if major:
            ruler.size(levels[plane], levels[plane], size)
    for low, high in pairwise(kept) if plates and sides else ():
        if min(-outward[low], outward[high]) > 0.5 * areas.max() and levels[high] - levels[low] < 1.5 * thickness:
            ruler.limit(levels[low], levels[high], 2)


def _slopes(ruler: Ruler, solid: MeshSolid, facets: Facets, axis: int, step: float) -> None:
    """Cells of size `step` across slanted and curved walls, and longer ones along an axis that those follow."""
    sloping = np.abs(facets.normals).max(axis=1) <= FLAT
    if not sloping.any():
        return
    low, high = reach(solid.corners[sloping, :, axis])
    count = int(np.clip(3 * solid.size[axis] / step, 1, 3000))
    edges = np.linspace(solid.bounds[0][axis], solid.bounds[1][axis], count + 1)
    first, last = (np.clip(np.searchsorted(edges, at) - 1, 0, count - 1) for at in (low, high))

    def sliced(values: Floats) -> Floats:
        each = values / (last - first + 1)
        return np.cumsum(np.bincount(first, each, count + 1) - np.bincount(last + 1, each, count + 1))[:-1]

    areas = sliced(facets.areas[sloping])
    facing = sliced(facets.areas[sloping] * facets.normals[sloping, axis] ** 2)
    shares = areas * count / facets.area
    matters = (shares > MINOR) & (facing > 1e-4 * areas)
    sizes = np.zeros(count)
    sizes[matters] = step * np.sqrt(np.maximum(areas[matters] / facing[matters] / 4, 1))
    sizes[matters] /= np.minimum(2 * shares[matters], 1)  # fillets and holes need less than fins
    for start, end in np.flatnonzero(np.diff(matters, prepend=False, append=False)).reshape(-1, 2):
        for ends, at in ((low, edges[start]), (high, edges[end])):
            ruler.line(ends[np.abs(ends - at).argmin()], 0.6 * step)
        for part in np.array_split(np.arange(start, end), min(end - start, 8)):
            ruler.size(edges[part[0]], edges[part[-1] + 1], float(np.median(sizes[part])))


def _bank(rulers: list[Ruler], piece: Piece, fins: Fins, wall: float) -> None:
    """Lines on the fins' box, through which the air flow is measured, and enough cells along the passages."""
    for axis, ruler in enumerate(rulers):
        for at in (piece.low[axis], piece.high[axis]):
            ruler.line(at, 0.5 * wall)
    sizes = {0: fins.box.size[0] / 12}
    if fins.type != "radial":
        sizes |= {1: fins.gap / (5 if fins.pins else 9), 2: fins.height / 7} if piece.aligned else {}
    if fins.pins and fins.pins.rows > 1:
        sizes[0] = max(fins.pins.row_pitch - fins.pins.length, fins.pins.length) / 4
    if fins.type == "irregular" and piece.aligned:
        sizes[1] = fins.gap / 4
    for own, size in sizes.items():
        axis = piece.axis(own)
        rulers[axis].size(piece.low[axis], piece.high[axis], size)


def _between_pins(rulers: list[Ruler], piece: Piece, step: float) -> None:
    """In a stream, much of the pressure is lost in the pins' wakes and at their ends."""
    for own in (0, 1):
        axis = piece.axis(own)
        rulers[axis].size(piece.low[axis], piece.high[axis], (2.0, 1.4)[own] * step)
    axis = piece.axis(2)
    for at in (piece.low[axis], piece.high[axis]):
        rulers[axis].size(at, at, step)
