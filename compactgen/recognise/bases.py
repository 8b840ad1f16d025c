"""The plate on which each bank of a body stands."""

from __future__ import annotations

from itertools import permutations, product

import numpy as np
from numpy.typing import NDArray

from compactgen.recognise.banks import Bank
from compactgen.recognise.remainder import FULL
from compactgen.spatial.surfaces.triangles import Floats
from compactgen.spatial.surfaces.voxels import Voxels


def take_bases(banks: list[Bank], rest: Voxels, taken: NDArray[np.bool_]) -> list[Floats]:
    """The corners of each bank's base, whose cells are moved from `rest` to `taken`.

    Banks on both faces of a plate share it. A base spreads sideways as far as the plate is whole and bare.
    """
    bases = [_beneath(bank, rest) for bank in banks]
    deep = [base.copy() for base in bases]
    for one, other in permutations(range(len(banks)), 2):
        _give_way(bases[one], banks[one], deep[one], banks[other], deep[other])
    for base in bases:
        _take(base, rest, taken)
    growing = [
        (bank, base, axis, end)
        for axis, end, (bank, base) in product(range(3), (0, 1), zip(banks, bases, strict=True))
        if bank.root and axis != bank.root.axis
    ]
    while growing:
        growing = [entry for entry in growing if _grow(*entry, rest, taken)]
    return bases


def _beneath(bank: Bank, rest: Voxels) -> Floats:
    assert bank.root
    up, base = bank.root.axis, bank.field.copy()
    for axis, edges in enumerate(rest.edges):
        slack = 1e-4 * np.ptp(edges)
        first, last = np.searchsorted(edges, base[:, axis] + (slack, -slack))
        base[:, axis] = edges[max(first - 1, 0)], edges[min(last, len(edges) - 1)]
    base[:, up] = sorted([bank.root.level, bank.root.level - bank.root.inwards * bank.root.depth])
    return base


def _give_way(base: Floats, bank: Bank, own: Floats, other: Bank, others: Floats) -> None:
    """Thins a base that reaches into another: to its half of a shared plate, or to a skin of a shared block."""
    assert bank.root and other.root
    shared = np.maximum(np.minimum(own[1], others[1]) - np.maximum(own[0], others[0]), 0)
    root, size = bank.root, np.ptp(own, axis=0)
    if root.axis == other.root.axis and root.inwards != other.root.inwards and shared.all():
        depth = abs(root.level - other.root.level) / 2
    elif shared.prod() > 0.25 * size.prod():
        depth = 0.1 * np.delete(size, root.axis).min()
    else:
        return
    base[int(root.inwards < 0), root.axis] = root.level - root.inwards * min(depth, np.ptp(base[:, root.axis]))


def _take(corners: Floats, rest: Voxels, taken: NDArray[np.bool_]) -> None:
    window = rest.window(*corners)
    rest.fill[window], taken[window] = 0, True


def _grow(bank: Bank, base: Floats, axis: int, end: int, rest: Voxels, taken: NDArray[np.bool_]) -> bool:
    assert bank.root
    edges = rest.edges[axis]
    place = int(np.abs(edges - base[end, axis]).argmin()) + 2 * end - 1
    if not 0 <= place < len(edges):
        return False
    strip = base.copy()
    strip[:, axis] = sorted([base[end, axis], edges[place]])
    above = strip.copy()
    above[:, bank.root.axis] = bank.field[:, bank.root.axis]
    if rest.share(rest.window(*strip)) < FULL or rest.share(rest.window(*above)) > 0.05:
        return False
    if taken[rest.window(*above)].any():
        return False
    _take(strip, rest, taken)
    base[end, axis] = edges[place]
    return True
