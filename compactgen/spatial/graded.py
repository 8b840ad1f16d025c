"""Grid lines that crowd towards some marks."""

from __future__ import annotations

import numpy as np

from compactgen.spatial.boxes import Floats

_STEPS = (1 - np.cos(np.linspace(0, np.pi, 65))) / 2


def graded_lines(marks: Floats, sizes: Floats, largest: float, growth: float, slack: float = 1e-6) -> Floats:
    """Lines from the lowest mark to the highest, with cells of `sizes` at the marks and at most `largest`.

    Cells widen by `growth` times their distance from a mark. Each mark gets a line, unless it lies within `slack`
    times its size of an end or of a mark with a smaller size.

    >>> graded_lines(np.array([0.0, 7.0]), np.array([0.7, 9.0]), 9.0, 0.7).round(1).tolist()
    [0.0, 1.0, 3.0, 7.0]
    """
    order = np.argsort(marks, kind="stable")
    marks, sizes = marks[order], np.minimum(sizes[order], largest)
    rising = np.minimum.accumulate(sizes - growth * marks) + growth * marks
    sizes = np.minimum(rising, np.minimum.accumulate((sizes + growth * marks)[::-1])[::-1] - growth * marks)
    kept = [0, len(marks) - 1]
    for index in np.argsort(sizes, kind="stable").tolist():
        if np.abs(marks[kept] - marks[index]).min() > slack * sizes[index]:
            kept.append(index)
    kept.sort()

    gaps = np.diff(marks)[:, None]
    middle = gaps * (_STEPS[1:] + _STEPS[:-1]) / 2
    local = np.minimum(sizes[:-1, None] + growth * middle, sizes[1:, None] + growth * (gaps - middle))
    count = np.concatenate([[0.0], np.cumsum(gaps * np.diff(_STEPS) / np.minimum(local, largest))])
    places = np.concatenate([marks[:1], (marks[:-1, None] + gaps * _STEPS[1:]).ravel()])
    at_marks = count[np.array(kept) * (len(_STEPS) - 1)]
    ends = np.concatenate([[0], np.cumsum(np.maximum(np.floor(np.diff(at_marks) + 0.6), 1))]).astype(int)
    lines = np.interp(np.interp(np.arange(ends[-1] + 1), ends, at_marks), count, places)
    lines[ends] = marks[kept]
    return lines
