"""The plate on which each bank of a body stands."""

from __future__ import annotations

from dataclasses import replace
from itertools import permutations, product

import numpy as np
from numpy.typing import NDArray

from compactgen.recognise.banks import Bank
from compactgen.recognise.remainder import FULL
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats
from compactgen.spatial.surfaces.voxels import Voxels


def take_bases(banks: list[Bank], rest: Voxels, taken: NDArray[np.bool_]) -> list[Floats]:
    """The corners of each bank's base, whose cells are moved from `rest` to `taken`.

    Banks on both faces of a plate share it. A base spreads sideways as far as the plate is whole and bare.
    """
    bases = [_beneath(bank, rest) for bank in banks]
    for one, other in permutations(range(len(banks)), 2):
        _keep_out(bases[one], banks[one], banks[other].field)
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


def on_base(view: MeshSolid, bank: Bank, corners: Floats) -> Bank:
    base = view.turned_box(corners, np.array(bank.fins.box.axes) @ view.axes.T)
    return replace(bank, fins=replace(bank.fins, base=base))


def take_askew(solid: MeshSolid, view: MeshSolid, bank: Bank, rest: Voxels, taken: NDArray[np.bool_]) -> Bank:
    """A bank that was measured in other axes than the cells', on a base of its own size."""
    assert bank.root
    base = bank.field.copy()
    base[:, bank.root.axis] = sorted([bank.root.level, bank.root.level - bank.root.inwards * bank.root.depth])
    for corners, shut in ((bank.claim, False), (base, False), (bank.field, True)):
        window = rest.window(*solid.local_corners(view.box(*corners)))
        local = rest.middles(window) @ solid.axes @ view.axes.T
        inside = ((local > corners[0]) & (local < corners[1])).all(axis=-1)
        rest.fill[window][inside] = 0
        taken[window] |= inside & shut
    return on_base(view, bank, base)


def _beneath(bank: Bank, rest: Voxels) -> Floats:
    assert bank.root
    up, base = bank.root.axis, bank.field.copy()
    for axis, edges in enumerate(rest.edges):
        slack = 1e-4 * np.ptp(edges)
        first, last = np.searchsorted(edges, base[:, axis] + (slack, -slack))
        base[:, axis] = edges[max(first - 1, 0)], edges[min(last, len(edges) - 1)]
    base[:, up] = sorted([bank.root.level, bank.root.level - bank.root.inwards * bank.root.depth])
    return base


def _keep_out(base: Floats, bank: Bank, field: Floats) -> None:
    """Cuts a base back from the fins of another bank, where that takes least from it."""
    assert bank.root
    size = np.ptp(base, axis=0)
    losses = np.array([field[1] - base[0], base[1] - field[0]]) / size
    if losses.min() > 1e-3:
        losses[int(bank.root.inwards > 0), bank.root.axis] = np.inf  # its fins stand on that face
        end, axis = np.unravel_index(losses.argmin(), losses.shape)
        base[end, axis] = field[1 - end, axis] if losses.min() < 0.9 else base[end, axis]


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
    if taken[rest.window(*above)].any() or taken[rest.window(*strip)].any():
        return False
    _take(strip, rest, taken)
    base[end, axis] = edges[place]
    return True
