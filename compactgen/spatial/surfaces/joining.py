"""Which of the shells that touch belong to one part, and why."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compactgen.spatial.surfaces.repair import Shell
from compactgen.spatial.surfaces.triangles import Floats, Ints, area_vectors, components, members
from compactgen.support.body_names import is_named, kinds

Link = tuple[int, int, str]  # a shell, the one that it joins, and why


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Shells near each other, with their corners and their boxes in axes that they share."""

    shells: list[Shell]
    names: list[str]
    corners: list[Floats]
    boxes: Floats
    tolerance: float

    @cached_property
    def sizes(self) -> Floats:
        return self.boxes[:, 1] - self.boxes[:, 0]

    @cached_property
    def faces(self) -> Floats:
        """The largest face of each box."""
        return np.sort(self.sizes, axis=1)[:, 1:].prod(axis=1)

    def links(self, pairs: Ints) -> list[Link]:
        """Of the pairs that touch: those of one name, those in one place, and fins with what they stand on."""
        found: list[Link] = []
        others = []
        for a, b in self._without_carrier(pairs).tolist():
            if self.names[a] == self.names[b]:
                found.append((a, b, ""))
            elif self._coincide(a, b):
                found += [(a, b, "both fill nearly the same place"), (b, a, "both fill nearly the same place")]
            else:
                others += [(a, b), (b, a)]
        return found + self._fins([pair for pair in others if self._may_be_fin(*pair)])

    def _coincide(self, a: int, b: int) -> bool:
        """As where a CAD pattern has copied the base with each fin. A lid around a sink has another volume."""
        low, high = self.boxes[[a, b], 0], self.boxes[[a, b], 1]
        common = np.maximum(high.min(axis=0) - low.max(axis=0), 0).prod()
        alike = 0.8 < self.shells[a].volume / self.shells[b].volume < 1.25
        return bool(alike and common > 0.8 * (high.max(axis=0) - low.min(axis=0)).prod())

    def _without_carrier(self, pairs: Ints) -> Ints:
        """Frees a board from what stands on it.

        That is a thin slab which carries a far smaller finned part, or several things that are no field of fins.
        """
        slab = int(np.argmax(self.faces))
        thickness, width, _ = np.sort(self.sizes[slab])
        if thickness > 0.05 * width:
            return pairs
        on_slab = (pairs == slab).any(axis=1)
        others, riders = pairs[~on_slab], np.setdiff1d(pairs[on_slab], slab).tolist()
        for group in members(components(len(self.shells), *others.T)):
            size = self.boxes[group, 1].max(axis=0) - self.boxes[group, 0].min(axis=0)
            finned = sum(self.shells[index].area for index in group) > 1.4 * _box_area(size)
            if finned and size.prod() / size[np.argmin(self.sizes[slab])] < 0.5 * self.faces[slab]:
                return others
        slender = sum(self.shells[rider].area for rider in riders if self._stands_out(rider, slab))
        small = len(riders) > 1 and self.faces[riders].max() < 0.5 * self.faces[slab]
        if small and slender < 0.5 * self.faces[slab] and "sink" not in kinds(self.names[slab]):
            return pairs[~on_slab | np.array([self.names[a] != self.names[b] for a, b in pairs])]
        return pairs

    def _may_be_fin(self, fin: int, base: int) -> bool:
        apart = ("pcb", "fan", "coil", "component")
        return not any(is_named(self.names[base], kind) for kind in apart) and (
            "fin" in kinds(self.names[fin]) or not any(is_named(self.names[fin], kind) for kind in apart)
        )

    def _fins(self, pairs: list[tuple[int, int]]) -> list[Link]:
        """A fin is named so, or is one of three or more alike that stand out from a base and add to its area."""
        alike = defaultdict(list)
        for fin, base in pairs:
            if self._stands_out(fin, base):
                alike[base, round(np.log(self.shells[fin].area / self.shells[base].area) * 2)].append(fin)
        areas = defaultdict[int, float](float)
        for (base, _), fins in alike.items():
            areas[base] += sum(self.shells[fin].area for fin in fins)
        found = [
            (fin, base, f"it is one of {len(fins)} alike that stand out from it as fins do")
            for (base, _), fins in alike.items()
            if len(fins) >= 3 and areas[base] > 0.5 * self.faces[base]
            for fin in fins
        ]
        named = [pair for pair in pairs if "fin" in kinds(self.names[pair[0]]) and not self._has_base(*pair)]
        return found + [(fin, base, "it is named as a fin, and touches it") for fin, base in named]

    def _is_plain(self, index: int) -> bool:
        return self.shells[index].area < 1.2 * _box_area(self.sizes[index])

    def _stands_out(self, fin: int, base: int) -> bool:
        thickness = 2 * self.shells[fin].volume / self.shells[fin].area
        beyond = np.maximum(self.boxes[fin, 1] - self.boxes[base, 1], self.boxes[base, 0] - self.boxes[fin, 0])
        return self._is_plain(fin) and bool(beyond.max() > 4 * thickness)

    def _has_base(self, fins: int, other: int) -> bool:
        """Whether fins turn a closed face to another shell, and so are a whole sink that is mounted on it."""
        low, high = self.boxes[fins]
        end, axis = divmod(int(np.argmax([low - self.boxes[other, 1], self.boxes[other, 0] - high])), 3)
        back = (np.abs(self.corners[fins][:, :, axis] - self.boxes[fins, end, axis]) < self.tolerance).all(axis=1)
        closed = np.abs(area_vectors(self.corners[fins][back])[:, axis]).sum()
        return not self._is_plain(fins) and bool(closed > 0.72 * np.delete(high - low, axis).prod())


def _box_area(size: Floats) -> float:
    return float(2 * size @ np.roll(size, 1))
