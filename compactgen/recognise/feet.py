"""The foot from which a stack's cores come."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from compactgen.recognise.banks import Bank
from compactgen.recognise.islands import Islands
from compactgen.recognise.remainder import Chunk, with_adjoining
from compactgen.recognise.repeats import SLIGHT, Repeats
from compactgen.recognise.search import FoundFins
from compactgen.recognise.stacks import rod_ends
from compactgen.spatial.surfaces.triangles import Floats


def with_feet(stacks: list[FoundFins], chunks: list[Chunk], bases: list[Floats]) -> tuple[list[Bank], list[Chunk]]:
    """The stacks on the largest solid as their foot, and the other solids but the slender ones, which are cores."""
    solid, axis = stacks[0].view, stacks[0].region.axis
    rod = max(one.rods.sizes.prod(axis=1).max() for one in stacks if one.rods)
    stout = [one for one in chunks if one.fill > 0.6 and one.volume > 1.5 * rod * np.ptp(one.corners[:, axis])]
    foot = max(bases, key=lambda box: np.ptp(box, axis=0).prod(), default=None)
    if stout:
        foot, stout = with_adjoining(stout[0], stout[1:], solid.tolerance)
    towers = [_on_foot(one, own) for one, own in zip(stacks, _shares(foot, stacks), strict=True)]
    return towers, [chunk for chunk in stout if solid.box(*chunk.corners).area > SLIGHT * solid.totals[0]]


def _shares(foot: Floats | None, stacks: list[FoundFins]) -> list[Floats | None]:
    """Several stacks share one foot in equal slices."""
    if foot is None:
        return [None] * len(stacks)
    middles = np.array([one.bank.field.mean(axis=0) for one in stacks])
    axis = np.ptp(middles, axis=0).argmax()
    cuts = np.linspace(foot[0, axis], foot[1, axis], len(stacks) + 1)
    ranks = middles[:, axis].argsort().argsort()
    return [np.where(np.arange(3) == axis, cuts[rank : rank + 2, None], foot) for rank in ranks]


def _stub(region: Repeats, rods: Islands, ends: Floats) -> Floats:
    """For rods that come from no foot: the corners of a plate over those ends of theirs that stand out further."""
    foot, span = region.corners.copy(), region.corners[:, region.axis]
    foot[:, region.sideways] = rods.low.min(axis=0), rods.high.max(axis=0)
    end = int(ends[1] - span[1] > span[0] - ends[0])
    outwards, depth = 2 * end - 1, math.sqrt(rods.areas.mean()) / 2
    inner = span[end] + outwards * max(abs(ends[end] - span[end]) - depth, 0.0)
    foot[:, region.axis] = sorted([inner, inner + outwards * depth])
    return foot


def _on_foot(stack: FoundFins, foot: Floats | None) -> Bank:
    """The stack with that foot as its base, and with bars that lead from it through the sheets."""
    solid, bank, region, rods = stack.view, stack.bank, stack.region, stack.rods
    assert rods and bank.fins.cores
    axis, span, ends = region.axis, region.corners[:, region.axis], rod_ends(solid, region, rods)
    ends = np.array([ends.min(), ends.max()])
    notes = ("its cores come from no foot, so its heat is taken to enter at their ends",) * (foot is None)
    foot = _stub(region, rods, ends) if foot is None else foot
    apart = np.maximum(bank.field[0] - foot[1], foot[0] - bank.field[1])
    in_line = apart[axis] > -solid.tolerance  # or else the rods turn back to a foot beside the stack
    near = int(foot[0, axis] > span.mean() if in_line else ends[1] - span[1] > span[0] - ends[0])
    outwards, bars, leads = 2 * near - 1, [], []
    for centre, area in zip(rods.centres, rods.areas, strict=True):
        half, entry = math.sqrt(area) / 2, np.roll([span[near], *centre], axis)
        margin = np.minimum(half, np.ptp(foot, axis=0) / 2)
        target = np.clip(entry, foot[0] + margin, foot[1] - margin)
        bend = span[near] + outwards * max(abs(ends[near] - span[near]) - half, half + region.gap)
        path = [_moved(entry, axis, ends[1 - near] + outwards * half)]
        path.append(_moved(entry, axis, target[axis] if in_line else bend))
        for k in (*region.sideways, axis):
            path += [_moved(path[-1], k, target[k])] * bool(abs(target[k] - path[-1][k]) > half)
        for a, b in pairwise(path):
            bars.append(solid.box(*np.clip([np.minimum(a, b) - half, np.maximum(a, b) + half], *solid.bounds)))
        turning = entry if in_line else path[1]
        leads.append(np.linalg.norm(turning - entry) + np.linalg.norm(turning - np.clip(turning, *foot)))
    up = int(np.argmax(apart))
    turn = np.roll(np.eye(3), 2 - up, axis=0)
    turn[1:] *= np.sign(bank.field[:, up].mean() - foot[:, up].mean()) or 1.0
    cores = replace(bank.fins.cores, lead=float(np.mean(leads)), bars=tuple(bars))
    fins = replace(bank.fins, base=solid.turned_box(foot, turn), cores=cores)
    return replace(bank, fins=fins, notes=(*bank.notes, *notes))


def _moved(point: Floats, axis: int, level: float) -> Floats:
    return np.where(np.arange(3) == axis, level, point)
