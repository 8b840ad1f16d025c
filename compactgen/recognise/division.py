"""A body as its banks of fins and the plain solids that carry them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compactgen.geometry import Fins
from compactgen.recognise.banks import CLOSED, Bank, Side, sides_of, standing_bank
from compactgen.recognise.bases import take_bases
from compactgen.recognise.islands import Islands
from compactgen.recognise.primitives import Reading, read_box, read_fins
from compactgen.recognise.remainder import Chunk, attached, chunks_of, with_adjoining
from compactgen.recognise.repeats import SLIGHT, Repeats, find_repeats
from compactgen.recognise.stacks import clear_rods, crossing, on_foot, rod_ends, rods_among, stacked_bank, stub_foot
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats
from compactgen.spatial.surfaces.voxels import Voxels

ROOTED = 0.25  # the least share of its passages that a bank's base closes
WIDE_CORE = 0.3  # of the sheets' outline: walls around more than this are ribs on each face of a housing


@dataclass(frozen=True, eq=False)
class Found:
    bank: Bank
    region: Repeats
    rods: Islands | None = None


@dataclass(frozen=True, eq=False)
class Division:
    solid: MeshSolid
    fewest: int | None  # walls that make a bank; None where there are to be no banks

    @cached_property
    def voxels(self) -> Voxels:
        return Voxels.of(self.solid)

    @cached_property
    def found(self) -> list[Found]:
        """The banks, by falling area; none lies in another."""
        kept: list[Found] = []
        for region in find_repeats(self.solid, self.voxels, self.fewest) if self.fewest else ():
            if not any(_shared(region.corners, other.bank.claim) > 0.2 for other in kept):
                for one in self._banks(region):
                    kept += [one] * all(_shared(one.bank.field, other.bank.field) < 1e-3 for other in kept)
        return kept

    @property
    def fins(self) -> list[Fins]:
        return [one.bank.fins for one in self.found]

    def pieces(self) -> tuple[Reading, ...]:
        """The finned pieces, and then the plain ones."""
        solid, (area, volume) = self.solid, self.solid.totals
        rest, taken = replace(self.voxels, fill=self.voxels.fill.copy()), np.zeros(self.voxels.fill.shape, bool)
        for one in self.found:
            rest.fill[rest.window(*one.bank.claim)], taken[rest.window(*one.bank.field)] = 0, True
            if one.rods is not None:
                clear_rods(rest, one.region, one.rods)
        standing = [one.bank for one in self.found if one.rods is None]
        anchors = take_bases(standing, rest, taken)
        sinks = [
            _reading(
                bank, replace(bank.fins, base=solid.turned_box(base, np.array(bank.fins.box.axes) @ solid.axes.T))
            )
            for bank, base in zip(standing, anchors, strict=True)
        ]
        chunks = chunks_of(rest, taken, volume)
        if stacks := [one for one in self.found if one.rods is not None]:
            sinks, chunks, anchors = self._with_stacks(stacks, sinks, chunks, anchors)
        chunks = attached(chunks, anchors or [chunk.corners for chunk in chunks[:1]], volume, solid.tolerance)
        plain = [
            read_box(solid.box(*chunk.corners))._replace(volume=chunk.volume, fit=round(chunk.fill, 4))
            for chunk in chunks
        ]
        first, *others = (*sinks, *plain) or (read_box(solid.box(*solid.bounds)),)
        return first._replace(notes=(*first.notes, *_shortfalls(sinks, plain, area))), *others

    def _banks(self, region: Repeats) -> Iterator[Found]:
        solid, sides = self.solid, sides_of(self.solid, region)
        islands, root = crossing(solid, region), _root(sides)
        rods, size = rods_among(solid, region, islands), np.ptp(region.corners, axis=0)
        outline = size[region.sideways].prod()
        if len(islands) and islands.sizes.prod(axis=1).max() > WIDE_CORE * outline:
            widest = islands[[islands.sizes.prod(axis=1).argmax()]]
            if ribs := list(self._around(region, widest.low[0], widest.high[0])):
                yield from ribs
                return
        spine = root.depth * root.area / size[region.axis] if root.cover > ROOTED else 0.0
        if rods.areas.sum() > spine:
            closed = [side.axis for side in sides if side.cover > 0.5]
            if bank := stacked_bank(solid, region, rods, closed):
                yield Found(bank, region, rods)
        elif root.cover > ROOTED and (bank := standing_bank(solid, self.voxels, region, root, sides)):
            yield Found(bank, region)

    def _around(self, region: Repeats, low: Floats, high: Floats) -> Iterator[Found]:
        """Ribs that run around a housing are a bank on each of its faces. Those on two faces take the corners."""
        free = np.array([[-np.inf] * 3, [np.inf] * 3])
        for axis, ends in zip(region.sideways, zip(low, high, strict=True), strict=True):
            for end, inwards in ((0, -1), (1, 1)):
                strip = free.copy()
                strip[1 - end, axis] = ends[end]
                part = region.inside(*strip)
                if part.area > SLIGHT * region.area:
                    sides = sides_of(self.solid, part)
                    root = next(side for side in sides if (side.axis, side.inwards) == (axis, inwards))
                    if root.depth and (bank := standing_bank(self.solid, self.voxels, part, root, sides)):
                        yield Found(bank, part)
            free[:, axis] = ends

    def _with_stacks(
        self, stacks: list[Found], sinks: list[Reading], chunks: list[Chunk], anchors: list[Floats]
    ) -> tuple[list[Reading], list[Chunk], list[Floats]]:
        """Gives the stacks the largest solid as their foot. Their cores stand for all that is slender."""
        solid = self.solid
        rod = max(one.rods.sizes.prod(axis=1).max() for one in stacks if one.rods is not None)
        stout = [
            chunk
            for chunk in chunks
            if chunk.fill > 0.6 and chunk.volume > 1.5 * rod * np.ptp(chunk.corners[:, stacks[0].region.axis])
        ]
        foot = max(anchors, key=lambda box: np.ptp(box, axis=0).prod(), default=None)
        if stout:
            foot, stout = with_adjoining(stout[0], stout[1:], solid.tolerance)
        feet, towers = _shares(foot, stacks), []
        for one, own in zip(stacks, feet, strict=True):
            assert one.rods is not None
            ends = rod_ends(solid, one.region, one.rods)
            ends = np.array([ends.min(), ends.max()])
            notes = ("its cores come from no foot, so its heat is taken to enter at their ends",) * (own is None)
            own = stub_foot(one.region, one.rods, ends) if own is None else own
            fins = on_foot(solid, one.bank, one.region, one.rods, own, ends)
            assert fins.cores
            anchors = [*anchors, own, *map(solid.local_corners, fins.cores.bars)]
            towers.append(_reading(one.bank, fins, notes))
        stout = [chunk for chunk in stout if read_box(solid.box(*chunk.corners)).area > SLIGHT * solid.totals[0]]
        return [*towers, *sinks], stout, anchors


def _shares(foot: Floats | None, stacks: list[Found]) -> list[Floats | None]:
    """Several stacks share one foot in equal slices."""
    if foot is None:
        return [None] * len(stacks)
    middles = np.array([one.bank.field.mean(axis=0) for one in stacks])
    axis = np.ptp(middles, axis=0).argmax()
    cuts = np.linspace(foot[0, axis], foot[1, axis], len(stacks) + 1)
    ranks = middles[:, axis].argsort().argsort()
    return [np.where(np.arange(3) == axis, cuts[rank : rank + 2, None], foot) for rank in ranks]


def _root(sides: list[Side]) -> Side:
    """The side that closes the most; of a base and a lid, the thicker."""
    widest = max(side.cover * side.area for side in sides)
    return max(sides, key=lambda side: (side.cover * side.area >= CLOSED * widest, side.depth))


def _shared(one: Floats, other: Floats) -> float:
    """The share of the smaller of two boxes that lies in both."""
    common = np.maximum(np.minimum(one[1], other[1]) - np.maximum(one[0], other[0]), 0).prod()
    return float(common / min(np.ptp(one, axis=0).prod(), np.ptp(other, axis=0).prod()))


def _reading(bank: Bank, fins: Fins, notes: tuple[str, ...] = ()) -> Reading:
    return read_fins(fins)._replace(fit=bank.fit, notes=(*bank.notes, *notes))


def _shortfalls(sinks: list[Reading], plain: list[Reading], area: float) -> list[str]:
    notes = []
    if (missing := 1 - sum(piece.area for piece in (*sinks, *plain)) / area) > 0.08:
        notes.append(f"at least {missing:.0%} of the surface is neither fins nor a plain solid, and is left out")
    if plain and (fill := sum(piece.volume for piece in plain) / sum(piece.box.volume for piece in plain)) < 0.8:
        notes.append(f"its curved or slanted walls fill only {fill:.0%} of the boxes that stand for them")
    return notes
