"""What a triangle mesh is: a plain shape, a heat sink, or neither."""

from __future__ import annotations

from compactgen.geometry import Surface
from compactgen.recognise.irregular import irregular_sink, is_finned
from compactgen.recognise.planar import planar_sink
from compactgen.recognise.primitives import Reading
from compactgen.recognise.radial import radial_sink
from compactgen.recognise.shapes import plain_shape
from compactgen.recognise.upstands import find_upstands
from compactgen.surfaces.repair import repaired
from compactgen.surfaces.solid import Solid

CERTAIN = 0.9  # a reading that fits this well ends the search


def read_surface(surface: Surface) -> Reading:
    surface = repaired(surface)
    solid = Solid.of(surface)
    shape = plain_shape(solid, surface)
    if shape.fit > 0.97:
        return shape
    sinks, combed = [], None
    for upstands in find_upstands(solid):
        if sink := planar_sink(upstands):
            if sink.fit > CERTAIN:
                return sink
            sinks.append(sink)
        if combed is None and upstands.is_comb:
            combed = upstands
    if sink := radial_sink(solid):
        sinks.append(sink)
    if sinks:
        return max(sinks, key=lambda sink: sink.fit)
    if shape.shape == "irregular" and is_finned(solid, surface.points):
        return irregular_sink(solid, combed)
    return shape
