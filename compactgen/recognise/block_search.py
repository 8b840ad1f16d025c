"""Which blocks are a base, and which the fins on it.

Fins are unpowered upright blocks of the base's material, or metal on metal, that stand closer together than a
few times their height. Components on a PCB fail on their power, their flatness or the laminate beneath them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from compactgen.recognise.block_union import Floats, Pieces

UPRIGHT = 1.2  # a fin is at least this many times as high as it is thick
WIDEST_GAP = 3.0  # in fin heights; half of it for a mere two fins, which could as well be a tray's walls
LEAST_COVER = 0.25  # of the base, by the fins' envelope


@dataclass(frozen=True, eq=False)
class Found:
    bases: list[int]
    base: tuple[Floats, Floats]  # its bounds
    fins: list[int]  # with the strips that join folded ones
    axis: int  # with `sign`, the direction from the base to the tips
    sign: int
    covered: bool = False
    two_sided: bool = False

    @property
    def members(self) -> list[int]:
        return list(dict.fromkeys([*self.bases, *self.fins]))


def find_sinks(pieces: Pieces) -> list[Found]:
    free = set(range(len(pieces.low)))
    sinks = [found for group in _metal_groups(pieces, free) if (found := _on_tiles(pieces, group))]
    free = free.difference(*(found.members for found in sinks))
    candidates = [index for index, near in enumerate(pieces.neighbours) if len(near) >= 2]
    volumes = pieces.size.prod(axis=1).round(13)
    for base in sorted(candidates, key=lambda index: (-len(pieces.neighbours[index]), -volumes[index])):
        if base in free and (found := _on_block(pieces, base, free)):
            sinks.append(found)
            free -= set(found.members)
    return sinks


def unexplained_plates(pieces: Pieces, sinks: list[Found]) -> Iterator[list[int]]:
    """Groups of five or more parallel plates that touch through others, and are in no sink."""
    free = set(range(len(pieces.low))).difference(*(found.members for found in sinks))
    for group in _metal_groups(pieces, free):
        sides = np.sort(pieces.size[group], axis=1)
        normals = np.where(sides[:, 1] > 5 * sides[:, 0], pieces.size[group].argmin(axis=1), -1)
        for axis in range(3):
            plates = [index for index, normal in zip(group, normals, strict=True) if normal == axis]
            if len(np.unique(pieces.low[plates, axis].round(5))) >= 5:
                yield plates
                break


def _metal_groups(pieces: Pieces, free: set[int]) -> Iterator[list[int]]:
    kinds: dict[int, set[int]] = {}
    for index in free:
        if pieces.metal[index] and pieces.neighbours[index]:
            kinds.setdefault(int(pieces.material[index]), set()).add(index)
    return (group for kind in kinds.values() for group in pieces.clusters(kind) if len(group) >= 3)


def _on_block(pieces: Pieces, base: int, free: set[int]) -> Found | None:
    low, high = pieces.low[base], pieces.high[base]
    near = [index for index in pieces.neighbours[base] if index in free]
    beyond = {1: pieces.high[near] > high + pieces.tolerance, -1: pieces.low[near] < low - pieces.tolerance}
    sides = [
        found
        for axis, sign in product(range(3), (1, -1))
        if beyond[sign][:, axis].sum() >= 2
        and (found := _grow(pieces, Found([base], (low, high), [], axis, sign), near, free))
    ]
    if len(sides) > 1:
        return replace(sides[0], fins=[index for side in sides for index in side.fins], two_sided=True)
    return sides[0] if sides else None


def _on_tiles(pieces: Pieces, group: list[int]) -> Found | None:
    """A whole group as a sink whose base is no single block, but several side by side."""
    indices = np.array(group)
    for axis, sign in product(range(3), (1, -1)):
        bounds = np.array([pieces.low[group].min(axis=0), pieces.high[group].max(axis=0)])
        back, front = (pieces.low, pieces.high)[::sign]
        floor = indices[np.abs(back[group, axis] - bounds[int(sign < 0), axis]) <= pieces.tolerance]
        footprint = np.delete(bounds[1] - bounds[0], axis).prod()
        if abs(np.delete(pieces.size[floor], axis, axis=1).prod(axis=1).sum() / footprint - 1) > 0.02:
            continue
        bounds[int(sign > 0), axis] = face = sign * (sign * front[floor, axis]).min()
        tiles = floor[np.abs(front[floor, axis] - face) <= pieces.tolerance].tolist()
        start = Found(tiles, (bounds[0], bounds[1]), [], axis, sign)
        if (
            len(tiles) > 1
            and (found := _grow(pieces, start, group, set(group)))
            and len(found.members) == len(group)
        ):
            return found
    return None


def _grow(pieces: Pieces, start: Found, seeds: list[int], free: set[int]) -> Found | None:
    """`start` with the fins that rise from it, directly or over strips, if they are fins."""
    seen, waiting, uprights, strips = set(start.bases), seeds, [], []
    while waiting := sorted(free.intersection(waiting) - seen):
        seen.update(waiting)
        upright, strip = _roles(pieces, start, waiting)
        uprights += upright
        strips += strip
        waiting = [near for index in strip for near in pieces.neighbours[index]]
        waiting += [
            near for index in upright for near in pieces.neighbours[index] if _continues(pieces, start, index, near)
        ]
    if not _are_fins(pieces, start, uprights):
        return None
    standing = set(uprights)
    thickness = np.median(np.delete(pieces.size[uprights], start.axis, axis=1).min(axis=1))
    joining = [
        index
        for index in strips
        if pieces.size[index, start.axis] <= 3 * thickness and standing.intersection(pieces.neighbours[index])
    ]
    lids = seen.difference(uprights, strips, start.bases)
    covered = any(len(standing.intersection(pieces.neighbours[index])) > len(standing) / 2 for index in lids)
    return replace(start, fins=uprights + joining, covered=covered)


def _continues(pieces: Pieces, start: Found, fin: int, other: int) -> bool:
    """Whether `other` ends at or beyond a fin's tip, as a cap or a further step does and a stray block does not."""
    tips = pieces.high if start.sign > 0 else pieces.low
    return bool(start.sign * (tips[other, start.axis] - tips[fin, start.axis]) >= -pieces.tolerance)


def _roles(pieces: Pieces, start: Found, indices: list[int]) -> tuple[list[int], list[int]]:
    """Which of some blocks could be fins, and which strips between fins."""
    (low, high), axis, base = start.base, start.axis, start.bases[0]
    lateral = [index for index in range(3) if index != axis]
    starts, ends, size = pieces.low[indices], pieces.high[indices], pieces.size[indices][:, lateral]
    rise = ends[:, axis] - high[axis] if start.sign > 0 else low[axis] - starts[:, axis]
    centre = (starts + ends)[:, lateral] / 2
    reach = size.min(axis=1, keepdims=True) / 2 + pieces.tolerance  # an outer fin may be fixed to the base's edge
    grooves = (high[axis] - low[axis]) * pieces.metal[base]  # only into metal can a fin be sunk
    fits = (
        (rise > pieces.tolerance)
        & (pieces.size[indices, axis] <= rise + grooves + pieces.tolerance)
        & (size <= 2.5 * (high - low)[lateral]).all(axis=1)
        & ((centre >= low[lateral] - reach) & (centre <= high[lateral] + reach)).all(axis=1)
        & ((pieces.material[indices] == pieces.material[base]) | (pieces.metal[indices] & pieces.metal[base]))
        & (~pieces.powered[indices] | pieces.powered[start.bases].any())
        & (size < 0.5 * (high - low)[lateral]).any(axis=1)
    )
    upright = np.minimum(rise, pieces.size[indices, axis]) >= UPRIGHT * size.min(axis=1)
    few = np.array([len(pieces.neighbours[index]) <= 8 for index in indices])
    chosen = np.array(indices)
    return chosen[fits & upright].tolist(), chosen[fits & ~upright & few].tolist()


def _are_fins(pieces: Pieces, start: Found, uprights: list[int]) -> bool:
    count = len(pieces.clusters(set(uprights)))
    if count < 2:
        return False
    (low, high), axis = start.base, start.axis
    lateral = [index for index in range(3) if index != axis]
    starts, ends, size = pieces.low[uprights], pieces.high[uprights], pieces.size[uprights][:, lateral]
    span = np.array([starts.min(axis=0), ends.max(axis=0)])[:, lateral]
    if count == 2 and (np.diff(span, axis=0) > (high - low)[lateral] + 2 * pieces.tolerance).any():
        return False  # a spacer between two plates
    height = np.median(ends[:, axis] - high[axis] if start.sign > 0 else low[axis] - starts[:, axis])
    envelope = np.diff(span, axis=0).prod()
    weight = np.minimum(pieces.size[uprights, axis] / height, 1.0)  # a fin can be a stack of blocks
    gap = (envelope - weight @ size.prod(axis=1)) / (weight @ size.sum(axis=1)) * count / (count - 1)
    covers = envelope >= LEAST_COVER * (high - low)[lateral].prod() or (count >= 4 and pieces.metal[start.bases[0]])
    return bool(covers and 0 < gap <= WIDEST_GAP * height * (1.0 if count > 2 else 0.5))
