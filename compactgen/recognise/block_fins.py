"""Regular plates or pins, measured from sections through the blocks that stand on a base."""

import math
from dataclasses import replace

import numpy as np

from compactgen.geometry import Box, Fins, Pins, vector
from compactgen.recognise.block_union import Floats, Pieces, levels, volume_and_area

ALIKE = 0.25  # the spread of gaps, lengths and heights that still counts as one regular array
_EXACT = 0.03
_SECTIONS = (np.arange(12) + 0.5) / 12


def measure(base: Box, blocks: Pieces) -> tuple[Fins, list[str]] | None:
    """The array along the base's first axis, with notes; None if there is no such array.

    `blocks` are in the base's own coordinates.
    """
    face = base.size[2]
    blocks = replace(blocks, low=np.maximum(blocks.low, [-np.inf, -np.inf, face]))
    height = float(blocks.high[:, 2].max() - face)
    sections = [_section(blocks, face + share * height) for share in (0.501, *_SECTIONS)]
    low, high = sections[0]
    if len(low) < 2:
        return None
    alike = [(top - bottom).mean(axis=0) for bottom, top in sections[1:] if len(bottom) == len(low)]
    lattice = _lattice(low, high)
    if lattice is None or len(alike) < (1 - ALIKE) * len(_SECTIONS):
        return None
    (length, thickness), (rows, columns, pitch, row_pitch, staggered, spread) = (
        np.mean(alike, axis=0).tolist(),
        lattice,
    )
    roundness = math.pi / 4 if blocks.round.all() else 1.0
    plates = rows == 1 and roundness == 1 and length > 2 * thickness
    if pitch <= thickness or (blocks.round.any() and roundness == 1) or (not plates and rows == 1):
        return None
    centres = (low + high) / 2
    corner = centres.min(axis=0) - np.array([length, thickness]) / 2
    span = np.ptp(centres, axis=0) + np.array([length, thickness])
    box = Box(vector(base.to_world((*corner, face))), vector((*span, height)), base.axes)
    count = len(low)
    pins = Pins(
        section="square" if roundness == 1 else "round",
        rows=rows,
        columns=columns,
        length=length,
        row_pitch=row_pitch,
        staggered=staggered,
    )
    fins = Fins(
        type="plate" if plates else "pin",
        count=count,
        thickness=thickness,
        gap=pitch - thickness,
        height=height,
        box=box,
        base=base,
        porosity=float(1 - count * roundness * length * thickness / span.prod()),
        wetted_area=float(span.prod() + 2 * count * roundness * (length + thickness) * height),
        pins=None if plates else pins,
    )
    notes = [f"its fins differ by up to {spread:.0%} in size or spacing; their means are used"] * (spread > _EXACT)
    if len(blocks.low) > count or len(alike) < len(_SECTIONS):
        return _as_built(fins, blocks, corner, notes) if roundness == 1 else (fins, notes)
    return fins, notes


def _section(blocks: Pieces, level: float) -> tuple[Floats, Floats]:
    """The bounds of each island at that height."""
    cut = np.flatnonzero((blocks.low[:, 2] <= level) & (blocks.high[:, 2] > level))
    islands = blocks.clusters(set(cut.tolist()))
    if len(islands) == len(cut):
        return blocks.low[cut, :2], blocks.high[cut, :2]
    low = np.array([blocks.low[island, :2].min(axis=0) for island in islands])
    high = np.array([blocks.high[island, :2].max(axis=0) for island in islands])
    solid = np.array([blocks.size[island, :2].prod(axis=1).sum() for island in islands])
    rectangular = (solid >= 0.9 * (high - low).prod(axis=1)).all()
    return (low, high) if rectangular else (low[:0], high[:0])


def _lattice(low: Floats, high: Floats) -> tuple[int, int, float, float, bool, float] | None:
    """Rows, pins in a full row, the pitch in and between rows, whether staggered, and the largest spread."""
    centres, sizes = (low + high) / 2, high - low
    length, thickness = np.median(sizes, axis=0)
    along, row = levels(centres[:, 0], length / 4)
    across = [np.sort(centres[row == index, 1]) for index in range(len(along))]
    steps = np.concatenate([np.diff(line) for line in across])
    if not steps.size:
        return None
    columns = max(map(len, across))
    if len(along) > 1:  # a few pins may be missing, as around a screw
        steps = steps[steps < 1.75 * steps.min()]
    pitch, row_steps = float(steps.mean()), np.diff(along)
    if pitch <= thickness or (row_steps.size and row_steps.min() < 0.53 * length):
        return None
    spread = max(_spread(steps - thickness), _spread(row_steps), _spread(sizes[:, 0]), _spread(sizes[:, 1]) / 4)
    shifts = np.array([abs(((line[0] - across[0][0]) / pitch + 0.5) % 1 - 0.5) for line in across])
    staggered = bool(len(along) > 1 and shifts[1] > 0.25)
    expected = 0.5 * staggered * (np.arange(len(along)) % 2)
    full = len(along) * columns - staggered * ((len(along) + 1) // 2)
    if spread > ALIKE or np.abs(shifts - expected).max() > 0.15 or len(low) < 0.85 * full:
        return None
    return (
        len(along),
        columns,
        pitch,
        float(row_steps.mean()) if row_steps.size else float(length),
        staggered,
        spread,
    )


def _spread(values: Floats) -> float:
    return float(np.abs(values / values.mean() - 1).max()) if values.size else 0.0


def _as_built(fins: Fins, blocks: Pieces, corner: Floats, notes: list[str]) -> tuple[Fins, list[str]]:
    """With the porosity and area of the blocks themselves, for fins that are folded, stepped or uneven."""
    start = np.array([*corner, fins.base.size[2]])
    low, high = (np.clip(bounds, start, start + fins.box.size) for bounds in (blocks.low, blocks.high))
    floor = [start - [0.0, 0.0, fins.height]], [start + np.multiply(fins.box.size, [1, 1, 0])]
    volume, area = volume_and_area(np.vstack([low, *floor[0]]), np.vstack([high, *floor[1]]), blocks.tolerance)
    length, width, height = fins.box.size
    wetted = area - length * width - 2 * (length + width) * height
    caps = (
        (blocks.low[:, 2] > start[2] + height / 2)
        & (blocks.size[:, 1] > 0.9 * fins.gap)
        & (blocks.size[:, 1] > 1.5 * fins.thickness)
    )
    if caps.any():
        notes = [*notes, "its fins are folded, and are rated as plates; air cannot pass through their closed tips"]
    return replace(fins, porosity=2 - volume / fins.box.volume, wetted_area=wetted), notes
