"""What a triangle mesh is: a plain shape, a heat sink, or neither."""

from __future__ import annotations

import math

from compactgen.geometry import Surface
from compactgen.recognise.irregular import irregular_sink, is_finned
from compactgen.recognise.planar import planar_sink
from compactgen.recognise.primitives import Reading, read_box
from compactgen.recognise.radial import radial_sink
from compactgen.recognise.shapes import plain_shape
from compactgen.recognise.upstands import Upstands, find_upstands
from compactgen.spatial.surfaces.frame import hull_measures
from compactgen.spatial.surfaces.repair import repaired
from compactgen.spatial.surfaces.solid import MeshSolid

CONVEX = 0.93  # a body that fills this much of its hull has no fins
CERTAIN = 0.9  # an array that fits this well ends the search


def read_surface(surface: Surface) -> Reading:
    surface = repaired(surface)
    solid = MeshSolid.of(surface)
    (area, volume), box = solid.shell_totals, solid.box(*solid.bounds)
    if math.isclose(area, box.area, rel_tol=1e-4) and math.isclose(volume, box.volume, rel_tol=1e-4):
        return read_box(box)
    shape = plain_shape(solid, surface)
    hull_area, hull_volume = hull_measures(surface.points)
    if shape.volume < CONVEX * hull_volume or shape.area > 1.25 * hull_area:
        sink, comb = _regular_sink(solid)
        if sink:
            return sink
        if (comb and shape.area > 1.15 * hull_area) or (shape.shape == "irregular" and is_finned(solid, hull_area)):
            return irregular_sink(solid, comb)
    hidden = 1 - shape.area / area
    note = f"{hidden:.0%} of its triangles' area lies inside it and is ignored; export inner bodies on their own"
    return shape._replace(notes=(*shape.notes, note)) if hidden > 0.2 else shape


def _regular_sink(solid: MeshSolid) -> tuple[Reading | None, Upstands | None]:
    """The array that fits best, if any; and the upstands that show where the base of an irregular sink is."""
    sinks, arrays, comb = [], [], None
    for upstands in find_upstands(solid):
        if comb is None and upstands.is_comb:
            comb = upstands
        if (sink := planar_sink(upstands)) is None:
            continue
        if sink.fit > CERTAIN:
            return sink, comb
        sinks.append(sink)
        arrays += [upstands] * (len(upstands.islands) > 2)
    if len(arrays) > 1 and arrays[0].solid.axes[2] @ arrays[1].solid.axes[2] < -0.9:
        return None, arrays[0]  # fins on both faces
    if sink := radial_sink(solid):
        sinks.append(sink)
    return max(sinks, key=_merit, default=None), comb


def _merit(sink: Reading) -> float:
    """Any flange can be read as a lone fin, so an array that fits nearly as well is the better reading."""
    return sink.fit * (0.75 if sink.fins and sink.fins.count == 1 else 1.0)
