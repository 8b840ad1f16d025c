"""What a triangle mesh is: a plain shape, a heat sink, or neither."""

from __future__ import annotations

import math
from itertools import permutations

from compactgen.geometry import Fins, Surface
from compactgen.model import Role
from compactgen.recognise.division import Division
from compactgen.recognise.irregular import irregular_sink, is_finned, is_hollow
from compactgen.recognise.planar import NOTABLE, explained_share, planar_sink
from compactgen.recognise.primitives import Reading, read_box, read_fins
from compactgen.recognise.radial import radial_sink
from compactgen.recognise.shapes import plain_shape
from compactgen.recognise.upstands import Upstands, find_upstands
from compactgen.spatial.surfaces.frame import hull_measures
from compactgen.spatial.surfaces.repair import repaired
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.voids import without_voids

CONVEX = 0.93  # a body that fills this much of its hull has no fins
CERTAIN = 0.9  # an array that fits this well ends the search
EXACT = 0.97  # and one that fits this well is all that there is to the body
TRIM = 0.115  # of a sink's envelope: so much bare surface may be left out, as it cools better than close fins do


def read_surface(
    surface: Surface, *, role: Role | None = None, occupied: bool = False, whole: bool = False
) -> tuple[Reading, ...]:
    """The body as one piece; or, unless it must stay `whole`, as its banks of fins and then its plain solids.

    `occupied` says that other parts lie within its envelope, which therefore cannot stand for it.
    """
    surface = repaired(surface)
    solid = MeshSolid.of(surface)
    (area, volume), box = solid.shell_totals, solid.box(*solid.bounds)
    if math.isclose(area, box.area, rel_tol=1e-4) and math.isclose(volume, box.volume, rel_tol=1e-4):
        return (read_box(box),)
    bare = role in ("solid", "pcb")
    if occupied:
        return Division(solid, fewest=None if bare else 3).pieces()
    shape = plain_shape(solid, surface)
    hull_area, hull_volume = hull_measures(surface.points)
    if not bare and (shape.volume < CONVEX * hull_volume or shape.area > 1.25 * hull_area):
        division = Division(solid, fewest=None if whole else 4)
        if sink := _as_sink(division, shape, hull_area, role == "sink"):
            return sink
    if shape.fit < 0.9 and (filled := without_voids(surface)) is not surface:
        return read_surface(filled, role=role, whole=whole)
    hidden = 1 - shape.area / area
    note = f"{hidden:.0%} of its triangles' area lies inside it and is ignored; export inner bodies on their own"
    shape = shape._replace(area=min(shape.area, box.area)) if bare else shape
    return (shape._replace(notes=(*shape.notes, note)) if hidden > 0.2 else shape,)


def _as_sink(division: Division, shape: Reading, hull_area: float, stated: bool) -> tuple[Reading, ...]:
    solid = division.solid
    sink, comb = _regular_sink(solid)
    if sink and (sink.fit > EXACT or _stands(sink, division.fins)):
        return (sink,)
    if division.fins and not _is_branched(division):
        return division.pieces()
    finned = (comb and shape.area > 1.15 * hull_area) or (
        shape.shape == "irregular" and is_finned(solid, hull_area)
    )
    if stated or (finned and not is_hollow(division.voxels)):
        return (irregular_sink(solid, comb),)
    return division.pieces() if division.fins else ()


def _is_branched(division: Division) -> bool:
    """Whether the banks are only a few ribs on the arms of an open profile, whose air is all one passage."""
    roots = [one.bank.root for one in division.found]
    if len(roots) < 2 or max(fins.count for fins in division.fins) > 4 or is_hollow(division.voxels):
        return False
    return any(
        a and b and a.axis == b.axis and a.inwards > b.inwards and a.level - b.level > 1.5 * (a.depth + b.depth)
        for a, b in permutations(roots, 2)
    )


def _stands(sink: Reading, banks: list[Fins]) -> bool:
    """Whether one array on one base describes the body as well as the banks that were found in it."""
    fins = sink.fins
    assert fins
    if sum(bank.wetted_area for bank in banks) < 0.5 * fins.wetted_area:
        return True
    if fins.type == "radial":
        return sink.fit > 0.6
    left_out = 1 - explained_share(fins, sink.area)
    if left_out > 1 - NOTABLE or left_out * sink.area > TRIM * read_fins(fins).box.area:
        return False
    if sum(bank.count for bank in banks) < fins.count - 2:
        return True  # more is left over than two rails
    if len(banks) > 1:
        return False
    alike = abs(banks[0].gap / fins.gap - 1) < 0.03 and abs(banks[0].thickness / fins.thickness - 1) < 0.08
    return fins.type == "pin" or banks[0].count == fins.count or alike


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
