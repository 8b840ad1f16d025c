"""The board's edge and cut-outs, from the loose lines on Edge.Cuts."""

from __future__ import annotations

import numpy as np

from compactgen.errors import InputError
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.kicad.expressions import Node
from compactgen.readers.kicad.shapes import GRAPHICS, Points, Pose, area_of, bounds, trace
from compactgen.spatial.boxes import inside_outline

_JOINED = 0.05  # mm between the ends of lines that meet
_REMEDY = "Draw a closed outline on Edge.Cuts; KiCad's design rule check finds its gaps"


def outline_of_board(root: Node, scene: ModelBuilder) -> tuple[Points, list[Points]]:
    """The largest loop, and the loops within it."""
    loops: list[Points] = []
    lines: list[Points] = []
    for owner, place in [(root, Pose()), *((part, Pose.of(part)) for part in root.all("footprint"))]:
        for node in owner.all(*GRAPHICS):
            if node.values("layer")[:1] == ["Edge.Cuts"]:
                points, closed = trace(node)
                (loops if closed else lines).append(place(points))
    joined, loose = _chained([line for line in lines if np.abs(line - line[0]).max() > 1e-4])
    loops = sorted((loop for loop in (*loops, *joined) if len(loop) > 2 and area_of(loop) > 1e-4), key=area_of)
    for line in sorted(loose, key=_reach, reverse=True):
        where = f"open at x = {line[-1].real:g}, y = {line[-1].imag:g} mm"
        if not loops or _reach(line) > _reach(loops[-1]):
            raise InputError(f"the board's outline is {where}", _REMEDY)
        scene.skip(f"a line {where}", "Edge.Cuts", "it closes no loop", matters=True)
    if not loops:
        raise InputError("the board has no outline", _REMEDY)
    edge, holes = loops.pop(), []
    for loop in loops:
        if inside_outline(_pairs(loop), _pairs(edge).tolist()).any():
            holes.append(loop)
        else:
            name = f"the outline about x = {bounds(loop)[0].real:g}, y = {bounds(loop)[0].imag:g} mm"
            scene.skip(name, "Edge.Cuts", "only the largest board of a file is read", matters=True)
    return edge, holes


def _chained(lines: list[Points]) -> tuple[list[Points], list[Points]]:
    """Lines joined end to end: those that close, and those that do not."""
    ends = np.array([(line[0], line[-1]) for line in lines]).reshape(-1, 2)
    _, distinct = np.unique(
        np.c_[np.sort(ends.round(3)), [line.mean().round(3) for line in lines]], axis=0, return_index=True
    )
    unused = np.isin(np.arange(len(lines)), distinct)
    closed, loose = [], []
    while unused.any():
        first = int(unused.argmax())
        chain, unused[first], turned = lines[first], False, False
        while True:
            gaps = np.where(unused[:, None], np.abs(ends - chain[-1]), np.inf)
            if len(chain) > 2 and abs(chain[0] - chain[-1]) <= min(_JOINED, gaps.min()):
                closed.append(chain[:-1])
                break
            if gaps.min() <= _JOINED:
                line, end = divmod(int(gaps.argmin()), 2)
                chain, unused[line] = np.append(chain, lines[line][:: 1 - 2 * end][1:]), False
            elif turned:
                loose.append(chain)
                break
            else:
                chain, turned = chain[::-1], True
    return closed, loose


def _pairs(points: Points) -> np.ndarray:
    return np.c_[points.real, points.imag]


def _reach(line: Points) -> float:
    size = bounds(line)[1]
    return size.real * size.imag
