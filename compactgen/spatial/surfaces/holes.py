"""The open edges of a mesh, and triangles that cover its holes."""

from __future__ import annotations

import numpy as np

from compactgen.spatial.surfaces.triangles import Floats, Ints, lengths


def edge_codes(triangles: Ints) -> tuple[Ints, Ints]:
    """A code for each of the triangles' edges, whichever way it is run, and 1 or -1 for the way."""
    start, end = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    return np.minimum(start, end) << 32 | np.maximum(start, end), np.where(start < end, 1, -1)


def open_edges(triangles: Ints) -> Ints:
    """The edges (start, end) that no triangle runs backwards."""
    code, way = edge_codes(triangles)
    code, place = np.unique(code, return_inverse=True)
    net = np.bincount(place, way).astype(np.int64)
    ends = np.stack([code >> 32, code & 0xFFFFFFFF], axis=1)
    return np.repeat(np.where(net[:, None] > 0, ends, ends[:, ::-1]), np.abs(net), axis=0)


def cover_holes(points: Floats, triangles: Ints) -> tuple[Floats, Ints]:
    """Covers each hole by a fan of triangles about the middle of its rim."""
    loops = _loops(open_edges(triangles), points)
    fans = [(end, start, len(points) + hole) for hole, loop in enumerate(loops) for start, end in _sides(loop)]
    middles = [points[loop].mean(axis=0) for loop in loops]
    return np.vstack([points, middles]), np.vstack([triangles, fans])


def _loops(rim: Ints, points: Floats) -> list[list[int]]:
    """The rim as loops that pass no point twice, so that holes which meet at a corner are covered apart."""
    onward: dict[int, list[int]] = {}
    for start, end in rim.tolist():
        onward.setdefault(start, []).append(end)
    loops = []
    for start in onward:
        path, place = [start], {start: 0}
        while onward[path[-1]]:
            point = onward[path[-1]].pop(_straightest(points, path, onward[path[-1]]))
            if point in place:
                loops.append(path[place[point] :])
                for passed in loops[-1]:
                    path.pop()
                    del place[passed]
            place[point] = len(path)
            path.append(point)
    return loops


def _straightest(points: Floats, path: list[int], choices: list[int]) -> int:
    """The choice that stays on the path's line, so that each straight crack makes a loop without area."""
    if len(choices) == 1 or len(path) == 1:
        return 0
    steps = points[choices] - points[path[-1]]
    return int(np.argmax(np.abs(steps @ (points[path[-1]] - points[path[-2]])) / lengths(steps)))


def _sides(loop: list[int]) -> zip[tuple[int, int]]:
    return zip(loop, loop[1:] + loop[:1], strict=True)
