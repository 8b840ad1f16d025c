"""Which of a file's enclosures bounds the model's air, and whether it is sealed."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from compactgen.geometry import Box
from compactgen.model import Enclosure
from compactgen.spatial.frames import all_bounds

if TYPE_CHECKING:
    from compactgen.readers.builder import ModelBuilder


def sealed_enclosure(scene: ModelBuilder) -> Enclosure | None:
    """The smallest enclosure around all solids is sealed, unless air enters it: then it bounds the flow."""
    ranked = sorted(scene.enclosures, key=lambda entry: entry[0].box.volume)
    chosen = next((entry for entry in ranked if not scene.outside(entry[0].box)), None)
    for enclosure, _ in (entry for entry in ranked if entry is not chosen):
        scene.skip(enclosure.name, "enclosure", "only the innermost around all solids is used", matters=True)
    if chosen is None:
        return None
    enclosure, has_openings = chosen
    if not has_openings and not _pierced(scene, enclosure.box):
        scene.note(enclosure.name, "taken as sealed, with walls at one temperature")
        scene.conditions, scene.domain = replace(scene.conditions, ducted=False), None
        return enclosure
    scene.note(enclosure.name, "it has openings, so it is taken as a duct with adiabatic walls and open ends")
    if enclosure.wall_temperature or enclosure.outside_coefficient:
        scene.note(enclosure.name, "its walls' temperature or coefficient is not used, and may bear on the air")
    scene.conditions, scene.domain = replace(scene.conditions, ducted=True), enclosure.box
    return None


def _pierced(scene: ModelBuilder, inside: Box) -> bool:
    """Whether a fan or a grille lies in a wall."""
    start, end = inside.bounds()
    margin = 0.05 * min(inside.size)
    low, high = all_bounds([item.box for item in scene.fans] + [item.box for item in scene.resistances])
    reaches = ((low <= end + margin) & (high >= start - margin)).all(axis=1)
    thinnest = (high - low) <= (high - low).min(axis=1, keepdims=True)
    in_wall = (thinnest & ((low <= start + margin) | (high >= end - margin))).any(axis=1)
    return bool((reaches & in_wall).any())
