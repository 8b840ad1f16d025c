"""Sheets that are stacked on pipes or about a core, and the foot from which those come."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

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
    """What crosses the gap in the middle of a region, in the coordinates `region.sideways`."""
    rays, (ray, cells), axis = solid.rays(region.axis), solid.rays_within(region.axis, region.corners), region.axis
    gaps = rays.start[1:] - rays.end[:-1]
    usual = (np.diff(ray) == 0) & (cells[1:] > 0) & (np.abs(gaps - region.gap) < 0.5 * region.gap)
    middles = (rays.end[:-1] + 0.47 * gaps)[usual]
    level = middles[np.argmin(np.abs(middles - region.corners[:, axis].mean()))]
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
    """Schmidt's (1949) straight fin for a circular one: (R - r) (1 + 0.35 ln(R / r)).

    R is that of the disc whose points lie as far from its middle, in the mean square, as the sheets' from a core.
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


def stub_foot(region: Repeats, rods: Islands, ends: Floats) -> Floats:
    """For rods that come from no foot: the corners of a plate over those ends of theirs that stand out further."""
    foot, span = region.corners.copy(), region.corners[:, region.axis]
    foot[:, region.sideways] = rods.low.min(axis=0), rods.high.max(axis=0)
    end = int(ends[1] - span[1] > span[0] - ends[0])
    outwards, depth = 2 * end - 1, math.sqrt(rods.areas.mean()) / 2
    inner = span[end] + outwards * max(abs(ends[end] - span[end]) - depth, 0.0)
    foot[:, region.axis] = sorted([inner, inner + outwards * depth])
    return foot


def on_foot(solid: MeshSolid, bank: Bank, region: Repeats, rods: Islands, foot: Floats, ends: Floats) -> Fins:
    """The stack with that foot as its base, and with bars that lead from it through the sheets to `ends`."""
    axis, span = region.axis, region.corners[:, region.axis]
    apart = np.maximum(bank.field[0] - foot[1], foot[0] - bank.field[1])
    beyond = apart[axis] > -solid.tolerance
    near = int(foot[0, axis] > span.mean() if beyond else ends[1] - span[1] > span[0] - ends[0])
    bars, leads = [], []
    for centre, area in zip(rods.centres, rods.areas, strict=True):
        half = math.sqrt(area) / 2
        point = np.roll([span[near], *centre], axis)
        leads.append(np.linalg.norm(point - np.clip(point, *foot)))
        margin = np.minimum(half, np.ptp(foot, axis=0) / 2)
        target = np.clip(point, foot[0] + margin, foot[1] - margin)
        point[axis] = ends[1 - near] + (2 * near - 1) * half
        turning = target[axis] if beyond else span[near] + (2 * near - 1) * (half + region.gap)
        path = [point]
        for k, level in ((axis, turning), *((k, target[k]) for k in (*region.sideways, axis))):
            if abs(level - path[-1][k]) > half or len(path) == 1:
                path.append(np.where(np.arange(3) == k, level, path[-1]))
        bars += [
            solid.box(*np.clip([np.minimum(a, b) - half, np.maximum(a, b) + half], *solid.bounds))
            for a, b in pairwise(path)
        ]
    up = int(np.argmax(apart))
    turn = np.roll(np.eye(3), 2 - up, axis=0)
    turn[1:] *= np.sign(bank.field[:, up].mean() - foot[:, up].mean()) or 1.0
    assert bank.fins.cores
    cores = replace(bank.fins.cores, lead=float(np.mean(leads)), bars=tuple(bars))
    return replace(bank.fins, base=solid.turned_box(foot, turn), cores=cores)
