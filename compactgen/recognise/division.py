"""A body as its banks of fins and the plain solids that carry them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compactgen.geometry import Fins
from compactgen.recognise.bases import on_base, take_askew, take_bases
from compactgen.recognise.feet import with_feet
from compactgen.recognise.primitives import Reading, read_box, read_fins
from compactgen.recognise.remainder import attached, chunks_of
from compactgen.recognise.search import FoundFins, find_banks
from compactgen.recognise.stacks import clear_rods
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.voxels import Voxels


@dataclass(frozen=True, eq=False)
class Division:
    solid: MeshSolid
    fewest: int | None  # walls that make a bank; None where there are to be no banks

    @cached_property
    def voxels(self) -> Voxels:
        return Voxels.of(self.solid)

    @cached_property
    def found(self) -> list[FoundFins]:
        return find_banks(self.solid, self.voxels, self.fewest) if self.fewest else []

    @property
    def fins(self) -> list[Fins]:
        return [one.bank.fins for one in self.found]

    def pieces(self) -> tuple[Reading, ...]:
        """The finned pieces, and then the plain ones."""
        solid, (area, volume) = self.solid, self.solid.totals
        rest, taken = replace(self.voxels, fill=self.voxels.fill.copy()), np.zeros(self.voxels.fill.shape, bool)
        banks = [take_askew(solid, one.view, one.bank, rest, taken) for one in self.found if one.view is not solid]
        square = [one for one in self.found if one.view is solid]
        for one in square:
            rest.fill[rest.window(*one.bank.claim)], taken[rest.window(*one.bank.field)] = 0, True
            if one.rods:
                clear_rods(rest, one.region, one.rods)
        standing = [one.bank for one in square if not one.rods]
        bases = take_bases(standing, rest, taken)
        banks = [*(on_base(solid, *pair) for pair in zip(standing, bases, strict=True)), *banks]
        chunks = chunks_of(rest, taken, volume)
        if stacks := [one for one in square if one.rods]:
            towers, chunks = with_feet(stacks, chunks, bases)
            banks = [*towers, *banks]
        carriers = [
            box for bank in banks for box in (bank.fins.base, *(bank.fins.cores.bars if bank.fins.cores else ()))
        ]
        anchors = [*map(solid.local_corners, carriers)] or [chunk.corners for chunk in chunks[:1]]
        sinks = [read_fins(bank.fins)._replace(fit=bank.fit, notes=bank.notes) for bank in banks]
        plain = [
            read_box(solid.box(*chunk.corners))._replace(volume=chunk.volume, fit=round(chunk.fill, 4))
            for chunk in attached(chunks, anchors, volume, solid.tolerance)
        ]
        first, *others = (*sinks, *plain) or (read_box(solid.box(*solid.bounds)),)
        return first._replace(notes=(*first.notes, *_shortfalls(sinks, plain, area))), *others


def _shortfalls(sinks: list[Reading], plain: list[Reading], area: float) -> list[str]:
    notes = []
    if (missing := 1 - sum(piece.area for piece in (*sinks, *plain)) / area) > 0.08:
        notes.append(f"at least {missing:.0%} of the surface is neither fins nor a plain solid, and is left out")
    if plain and (fill := sum(piece.volume for piece in plain) / sum(piece.box.volume for piece in plain)) < 0.8:
        notes.append(f"its curved or slanted walls fill only {fill:.0%} of the boxes that stand for them")
    return notes
