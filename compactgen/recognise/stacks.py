"""Sheets that are stacked on pipes or about a core."""

from __future__ import annotations

import math

import numpy as np

from compactgen.geometry import Cores, Fins
from compactgen.recognise.banks import CLEARANCE, Bank, count_walls
from compactgen.recognise.islands import Islands, cut
from compactgen.recognise.repeats import Repeats
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats
from compactgen.spatial.surfaces.voxels import Voxels

FLATTEST = 6.0  # a core's width over its thickness; a wider one is a wall or a flange


def crossing(solid: MeshSolid, region: Repeats) -> Islands:
    """What crosses the emptiest gap near the middle of a region, in the coordinates `region.sideways`."""
    axis, levels = region.axis, solid.samples[region.axis]
    apart = np.abs(levels - region.corners[:, axis].mean())
    near = np.argsort(apart)[: max(np.count_nonzero(apart < 0.3 * np.ptp(region.corners[:, axis])), 1)]
    areas = solid.profile(axis, *region.corners)[near]
    level = levels[near[np.argmax(areas <= 1.05 * areas.min())]]
    limits = region.corners[:, region.sideways] + 2 * solid.tolerance * np.array([[1], [-1]])
    return cut(solid.upright(axis), float(level), limits, least=0.0)


def rods_among(solid: MeshSolid, region: Repeats, islands: Islands) -> Islands:
    """The compact ones but for specks. Beside rods that leave the stack, those that end with it are spacers."""
    compact = islands.sizes.max(axis=1) < FLATTEST * islands.sizes.min(axis=1)
    rods = islands[compact & (islands.areas > 0.1 * islands.areas[compact].max(initial=0.0))]
    beyond = ((rod_ends(solid, region, rods) - region.corners[:, region.axis]) * (-1, 1)).max(axis=1)
    return rods[beyond >= min(3 * region.gap, 0.5 * beyond.max(initial=0.0))]


def clear_rods(rest: Voxels, region: Repeats, rods: Islands) -> None:
    """Empties the layers beyond each end of a stack in which there are only its rods."""
    axis, window = region.axis, list(rest.window(*region.corners))
    span, window[axis] = window[axis], slice(None)
    areas = rest.layers(rest.fill, tuple(window), axis) / np.diff(rest.edges[axis])
    wide = np.flatnonzero(areas > 1.3 * rods.areas.sum())
    window[axis] = slice(
        wide[wide < span.start].max(initial=-1) + 1, wide[wide >= span.stop].min(initial=len(areas))
    )
    rest.fill[tuple(window)] = 0


def stacked_bank(solid: MeshSolid, region: Repeats, rods: Islands, closed: list[int]) -> Bank | None:
    """The sheets, with their channels along the shorter side that is not `closed`. Its cores have no bars yet."""
    axis, field = region.axis, region.corners
    claim = field + CLEARANCE * region.gap * np.array([[-1], [1]])
    walls, size = count_walls(solid, axis, claim), np.ptp(field, axis=0)
    if walls is None:
        return None
    along, wide = sorted(region.sideways, key=lambda k: (k in closed, round(size[k] / size.max(), 3)))
    turn = np.eye(3)[[along, axis, wide]]
    turn[2] *= np.linalg.det(turn).round()
    box = solid.turned_box(field, turn)
    girths = np.where(rods.areas < 0.9 * rods.sizes.prod(axis=1), math.pi / 4, 1.0) * rods.perimeters
    rims = 2 * (size[along] + size[wide]) * walls.thickness
    sheets = walls.count * (2 * walls.face + rims)
    cores = Cores(
        count=len(rods),
        section=float(rods.areas.sum()),
        lead=0.0,
        reach=_reach(region, rods.centres, float(girths.mean()) / (2 * math.pi)),
        bars=(),
    )
    porosity = 1 - walls.count * walls.thickness * walls.face / box.volume
    fins = Fins(
        type="plate",
        count=walls.count,
        thickness=walls.thickness,
        gap=walls.gap,
        height=box.size[2],
        box=box,
        base=box,
        porosity=porosity,
        wetted_area=float(sheets + girths.sum() * (walls.count - 1) * walls.gap),
        open_fraction=(porosity, 0.0, 0.0) if wide in closed else None,
        cores=cores,
    )
    fit = round(min((walls.face + cores.section) / float(size[along] * size[wide]), 1.0), 4)
    notes = (f"its sheets fill only {fit:.0%} of the rectangle around them",) if fit < 0.85 else ()
    return Bank(fins, fit, notes, field, claim, None)


def _reach(region: Repeats, centres: Floats, radius: float) -> float:
    """The straight fin that is as efficient as a circular one, by Schmidt's approximation.

    Its height is (R - r) (1 + 0.35 ln(R / r)) about a core of radius r. R is that of the disc whose points lie as
    far from its middle, in the mean square, as the sheets' do from a core. It holds for efficiencies above 0.5.
    """
    from scipy.spatial import KDTree

    points = (region.runs.low + region.runs.high)[:, region.sideways] / 2
    square = np.average(KDTree(centres).query(points)[0] ** 2, weights=region.runs.area)
    outer = math.sqrt(max(2 * square - radius**2, 1.1 * radius**2))
    return (outer - radius) * (1 + 0.35 * math.log(outer / radius))


def rod_ends(solid: MeshSolid, region: Repeats, rods: Islands) -> Floats:
    """How far each rod runs straight on: its lowest and its highest coordinate along the stack."""
    rays, span = solid.rays(region.axis), region.corners[:, region.axis]
    through = (rays.start < span.mean() - region.gap) & (rays.end > span.mean() + region.gap)
    ends = []
    for low, high in zip(rods.low, rods.high, strict=True):
        around = region.corners.copy()
        around[:, region.sideways] = low, high
        own = through & (solid.rays_within(region.axis, around)[1] > 0)
        ends.append((rays.start[own].min(initial=span[0]), rays.end[own].max(initial=span[1])))
    return np.reshape(ends, (-1, 2))
