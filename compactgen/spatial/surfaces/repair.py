"""From triangles as files hold them to closed shells whose normals point outwards."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.errors import InputError
from compactgen.geometry import Surface
from compactgen.spatial.surfaces.holes import cover_holes, edge_codes, open_edges
from compactgen.spatial.surfaces.sides import one_sided
from compactgen.spatial.surfaces.triangles import Floats, Ints, area_vectors, bounds, components, lengths, members

MAX_SHELLS = 20_000
WELD = 2e-5  # of the model's size: loose corners nearer than this are one point


@dataclass(frozen=True, eq=False)
class Shell:
    """One closed surface."""

    surface: Surface
    label: int  # that of its triangles, or -1 where they have several
    area: float
    volume: float
    patched: float  # the area that was added to close holes
    inward: bool = False  # whether the file had its triangles facing inwards


def shells(points: Floats, triangles: Ints, labels: Ints) -> list[Shell]:
    """Welds, cleans, orients and closes the triangles, and splits them into shells.

    Labelled sets that are closed stay apart where they touch; open ones are patches of a common surface.
    """
    one_side = one_sided(points, triangles, labels)
    points, triangles = _weld(points, triangles[one_side])
    labels = labels[one_side]
    points, triangles = _unshare(points, triangles, np.where(_closed(triangles, labels)[labels], labels + 1, 0))
    triangles, labels = _without_repeats(triangles, labels)
    if len(triangles) and not is_closed(triangles):
        triangles, labels = _without_repeats(_stitch(points, triangles), labels)
    if not len(triangles):
        return []
    triangles, patch = _orient(points, triangles)
    pieces = members(_join_open(triangles, patch))
    if len(pieces) > MAX_SHELLS:
        raise InputError(
            f"the mesh falls into {len(pieces):,} pieces, over the limit of {MAX_SHELLS:,}", "Unite or split it"
        )
    return [_shell(points, triangles[own], labels[own]) for own in pieces]


def repaired(surface: Surface) -> Surface:
    """The surface itself where it is closed and faces outwards, as a reader's does."""
    points, triangles = surface.points, surface.triangles
    corners = (points - points[0])[triangles]
    if is_closed(triangles) and np.einsum("ij,ij", corners[:, 0], area_vectors(corners)) > 0:
        return surface
    found = shells(points, triangles, np.zeros(len(triangles), dtype=np.int64))
    if not any(shell.volume > 1e-6 * shell.area**1.5 for shell in found):
        raise InputError("a part's surface is flat and has no volume", "Give a closed solid")
    return join([shell.surface for shell in found])


def join(surfaces: list[Surface]) -> Surface:
    offsets = np.cumsum([0] + [len(surface.points) for surface in surfaces])
    triangles = [surface.triangles + offset for surface, offset in zip(surfaces, offsets, strict=False)]
    return Surface(np.concatenate([surface.points for surface in surfaces]), np.concatenate(triangles))


def is_closed(triangles: Ints) -> bool:
    """Whether every edge is run as often one way as the other."""
    return bool(_closed(triangles, np.zeros(len(triangles), dtype=np.int64))[0])


def _closed(triangles: Ints, labels: Ints) -> NDArray[np.bool_]:
    """`is_closed` for each label, without sorting: an edge's random code cancels only that of its reverse."""
    p, q = np.random.default_rng(0).integers(2**64, size=(2, triangles.max() + 1), dtype=np.uint64)
    total = np.zeros(labels.max() + 1, dtype=np.uint64)
    for a, b in zip(triangles.T, triangles.T[[1, 2, 0]], strict=True):
        np.add.at(total, labels, p[a] * q[b] - p[b] * q[a])
    return total == 0


def distinct_rows(rows: NDArray[np.int64]) -> tuple[Ints, Ints]:
    """One index of each distinct row, and each row's place among those; quicker than `np.unique(axis=0)`."""
    code = np.zeros(len(rows), dtype=np.uint64)
    for column in rows.view(np.uint64).T:
        code ^= column
        for factor in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):  # the mixing steps of SplitMix64
            code = (code ^ (code >> np.uint64(31))) * np.uint64(factor)
    order = np.argsort(code)
    new = np.append(True, np.diff(code[order]) != 0)
    first = np.minimum.reduceat(order, np.flatnonzero(new))
    is_first = np.zeros(len(rows), dtype=bool)
    is_first[first] = True
    place = np.empty(len(rows), dtype=np.int64)
    place[order] = (np.cumsum(is_first) - 1)[first][np.cumsum(new) - 1]
    return np.flatnonzero(is_first), place


def _weld(points: Floats, triangles: Ints) -> tuple[Floats, Ints]:
    first, place = distinct_rows(np.ascontiguousarray(points + 0.0).view(np.int64))  # + 0.0 turns -0.0 into 0.0
    return points[first], place[triangles]


def _unshare(points: Floats, triangles: Ints, owner: Ints) -> tuple[Floats, Ints]:
    """Gives each owner its own copy of the points that it uses."""
    if owner.min() == owner.max():
        return points, triangles
    used, index = np.unique(triangles + len(points) * owner[:, None], return_inverse=True)
    return points[used % len(points)], index.reshape(-1, 3)


def _without_repeats(triangles: Ints, labels: Ints) -> tuple[Ints, Ints]:
    """Drops collapsed triangles and copies. Two that face each other lie between touching solids, and both go."""
    a, b, c = triangles.T
    proper = (a != b) & (b != c) & (c != a)
    triangles, labels = triangles[proper], labels[proper]
    if not len(triangles):
        return triangles, labels
    ordered = np.sort(triangles, axis=1)
    first, place = distinct_rows(ordered)
    sense = np.sign(np.bincount(place, np.where(((a < b) ^ (b < c) ^ (c < a))[proper], -1, 1)))
    kept = first[sense != 0]
    return np.where(sense[sense != 0, None] > 0, ordered[kept], ordered[kept, ::-1]), labels[kept]


def _stitch(points: Floats, triangles: Ints) -> Ints:
    """Joins corners along open edges that differ by rounding."""
    from scipy.spatial import KDTree

    loose = np.unique(open_edges(triangles))
    low, high = bounds(points)
    radius = WELD * np.linalg.norm(high - low)
    _, near = KDTree(points[loose]).query(points[loose], k=8, distance_upper_bound=radius)
    own, rank = np.nonzero(near < len(loose))
    group = components(len(points), loose[own], loose[near[own, rank]])
    return np.unique(group, return_index=True)[1][group][triangles]


def _orient(points: Floats, triangles: Ints) -> tuple[Ints, Ints]:
    """Turns triangles to agree with most of their patch, which is what hangs together by two-faced edges."""
    code, way = edge_codes(triangles)
    order = np.argsort(code)
    same = np.concatenate([[False], np.diff(code[order]) == 0, [False, False]])
    pair = np.flatnonzero(same[1:-1] & ~same[:-2] & ~same[2:])
    one, other = order[pair], order[pair + 1]
    count, clash = len(triangles), way[one] == way[other]
    if not clash.any():
        return triangles, components(count, one // 3, other // 3)
    # Node i is triangle i as it is, and node i + count is its reverse.
    first, second = one // 3, other // 3 + count * clash
    side = components(2 * count, np.append(first, first + count), np.append(second, (second + count) % (2 * count)))
    kept, reverse = side[:count], side[count:]
    support = np.bincount(kept, lengths(area_vectors(points[triangles])), minlength=side.max() + 1)
    turn = (support[reverse] > support[kept]) | ((support[reverse] == support[kept]) & (reverse < kept))
    return np.where(turn[:, None], triangles[:, ::-1], triangles), np.minimum(kept, reverse)


def _join_open(triangles: Ints, patch: Ints) -> Ints:
    """A shell for each closed patch, and one for each set of open patches that share points."""
    loose = ~_closed(triangles, patch)[patch]
    if not loose.any():
        return patch
    count = patch.max() + 1
    return components(count + triangles.max() + 1, np.repeat(patch[loose], 3), count + triangles[loose].ravel())[
        patch
    ]


def _shell(points: Floats, triangles: Ints, labels: Ints) -> Shell:
    used, index = np.unique(triangles, return_inverse=True)
    points, triangles = points[used], index.reshape(-1, 3)
    given = len(triangles)
    if not is_closed(triangles):
        points, triangles = cover_holes(points, triangles)
    corners = (points - points[0])[triangles]
    vectors = area_vectors(corners)
    volume = float(np.einsum("ij,ij", corners[:, 0], vectors)) / 3
    areas = lengths(vectors)
    surface = Surface(points, triangles if volume >= 0 else triangles[:, ::-1])
    label = int(labels[0]) if (labels == labels[0]).all() else -1
    return Shell(surface, label, float(areas.sum()), abs(volume), float(areas[given:].sum()), volume < 0)
