"""The rows and columns that pins stand in."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.recognise.islands import Islands, clusters
from compactgen.spatial.surfaces.triangles import Floats


@dataclass(frozen=True)
class PinPattern:
    rows: int
    columns: int  # pins in a full row
    row_pitch: float
    pitch: float
    staggered: bool
    filled: float  # the share of its places that hold a pin
    evenness: float
    skew: float = 0.0  # radians by which its lines miss x


def find_lattice(centres: Floats, size: Floats) -> PinPattern | None:
    """The lattice with rows along y that pins of about this size stand on, if there is one."""
    row, line = (clusters(centres[:, axis], 0.3 * size[axis]) for axis in (0, 1))
    xs, ys = (np.bincount(own, centres[:, axis]) / np.bincount(own) for axis, own in enumerate((row, line)))
    if (np.abs(centres - np.stack([xs[row], ys[line]], axis=1)) > 0.35 * size).any() or len(ys) < 2:
        return None
    held = np.zeros((len(xs), len(ys)), dtype=bool)
    held[row, line] = True
    staggered = len(xs) > 1 and len(ys) > 2 and (held[1:] & held[:-1]).sum() < 0.1 * len(centres)
    filled = len(centres) / (held.size / 2 if staggered else held.size)
    if not 0.6 <= filled <= 1.15:
        return None
    along = centres[:, 0] - (np.bincount(line, centres[:, 0]) / np.bincount(line))[line]
    skew = along @ (centres[:, 1] - ys[line]) / (along @ along + size @ size)
    return PinPattern(
        rows=len(xs),
        columns=(len(ys) + 1) // 2 if staggered else len(ys),
        row_pitch=float(np.diff(xs).mean()) if len(xs) > 1 else float(size[0]),
        pitch=float(np.diff(ys).mean()) * (2 if staggered else 1),
        staggered=bool(staggered),
        filled=min(len(centres) / (held.size // 2 if staggered else held.size), 1.0),
        evenness=min(evenness(np.diff(xs)), evenness(np.diff(ys))),
        skew=float(skew) if abs(skew) > 0.002 else 0.0,
    )


def equivalent_lattice(count: int, span: Floats) -> PinPattern:
    """A staggered lattice with as many pins over the same span of centres, for pins in rings or at random."""
    rows = max(round(math.sqrt(count * span[0] / span[1])), 2)
    columns = max(math.ceil(count / rows), 2)
    return PinPattern(rows, columns, span[0] / (rows - 1), span[1] / (columns - 1), True, 1.0, 0.7)


def evenness(steps: Floats) -> float:
    """1 less the steps' mean relative deviation.

    >>> evenness(np.array([1.0, 3.0]))
    0.5
    """
    return float(1 - np.abs(steps / steps.mean() - 1).mean()) if len(steps) else 1.0


def pin_size(islands: Islands) -> Floats:
    return np.array([islands.typical(side) for side in islands.sizes.T])


def lattice_turn(islands: Islands, outline: Floats) -> float:
    """The angle about z that brings x along the channels.

    That is along the fins' longer side. Pins that have none are read with rows that are close together where they
    are staggered, and else along the longer side of the field, or of the outline.
    """
    size = pin_size(islands)
    if len(islands) < 4 or max(size) > 1.2 * min(size):
        return math.pi / 2 * bool(size[1] > size[0])
    ours, turned = (find_lattice(islands.centres[:, ::step], size[::step]) for step in (1, -1))
    if ours is None or turned is None:
        return _neighbour_direction(islands.centres, size)
    if ours.staggered and turned.staggered:
        preferences = [(ours.row_pitch / ours.pitch, turned.row_pitch / turned.pitch)]
    else:
        preferences = []
    field = islands.high.max(axis=0) - islands.low.min(axis=0)
    for along_x, along_y in [*preferences, field, (ours.pitch, turned.pitch), outline]:
        if abs(along_x / along_y - 1) > 0.005:
            return math.pi / 2 * bool(along_y > along_x) + ours.skew
    return ours.skew


def _neighbour_direction(centres: Floats, size: Floats) -> float:
    """The direction of a lattice that lies askew, as on a round base; 0 where there is none."""
    from scipy.spatial import KDTree

    central = centres[np.argmin(((centres - centres.mean(axis=0)) ** 2).sum(axis=1))]
    for neighbour in centres[KDTree(centres).query(central, k=min(9, len(centres)))[1][1:]]:
        along = (neighbour - central) / np.linalg.norm(neighbour - central)
        angle = math.atan2(along[1], along[0]) + math.pi / 2
        axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        if lattice := find_lattice(centres @ axes.T, size):
            return angle + lattice.skew
    return 0.0
