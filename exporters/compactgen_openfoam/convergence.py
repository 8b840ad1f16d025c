"""Reads a run's history, and judges from it alone whether the run has settled."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Series = NDArray[np.float64]

MEANS_AGREE = 0.007  # relative
MEAN_IMBALANCE = 0.01
USUAL_ITERATIONS = 80


@dataclass(frozen=True)
class History:
    """One value for each iteration from the first; series may differ in length while the solver writes."""

    quantities: Mapping[str, Series]  # judged relative to their own size: give a rise, not a temperature
    imbalance: Series  # (heat in - heat out) / heat in

    def __len__(self) -> int:
        return min(len(self.imbalance), *(len(series) for series in self.quantities.values()))


@dataclass(frozen=True, kw_only=True)
class Criteria:
    tolerance: float = 2e-3  # on the change that each quantity has still to make, relative
    imbalance: float = 5e-3
    window: int = 10  # the fewest iterations over which a trend is judged
    ripple: float = 0.0  # the relative swing about a steady mean that still counts as settled
    slowest: float = 0.999  # the ratio from one window's change to the next, where a trend hardly decays
    slack: Mapping[str, float] = field(default_factory=dict)  # what multiplies the tolerance of a named quantity
    averaging_from: float = math.inf  # the iteration from which the mean of any swing may stand for it


def read_columns(folder: Path, *functions: str) -> list[Series]:
    """Each function object's table, as (iterations, columns) without the time; all cut to the same length.

    A name may start with a region, as in `air/outletHeat`. Vectors take three columns. A table is empty, with one
    column, until the solver has written a whole line.
    """
    tables = [_read_table(folder / "postProcessing" / function / "0") for function in functions]
    length = min(map(len, tables))
    return [table[:length] for table in tables]


def _read_table(folder: Path) -> Series:
    text = next((path.read_text(errors="replace") for path in sorted(folder.glob("*.dat"))), "")
    lines = text.replace("(", " ").replace(")", " ").split("\n")[:-1]
    rows = {words[0]: words[1:] for line in lines if (words := line.split()) and words[0][0] != "#"}
    return np.array(list(rows.values()), dtype=float) if rows else np.empty((0, 1))


def change_to_come(series: Series, criteria: Criteria) -> float:
    """An estimate of how far `series` is from its limit, relative to its size.

    A small change per iteration proves nothing, as a slow drift adds up. So the trend is summed to its end as a
    geometric series, over long windows and again over short ones, where a fast transient can no longer hide it.
    The sum is doubled, since slower modes are usually still to surface.
    """
    window = max(criteria.window, len(series) // 8)
    if len(series) < 3 * window:
        return math.inf
    recent = series[-2 * window :]
    size = float(np.abs(recent).max())
    if size == 0:
        return 0.0
    swing = float(np.ptp(recent)) / size
    if swing <= criteria.ripple and _oscillates(recent):
        return 2 * abs(float(recent[window:].mean() - recent[:window].mean())) / size
    return max(swing, *(2 * _tail(series, span, criteria.slowest) / size for span in (window, max(window // 3, 1))))


def _tail(series: Series, window: int, slowest: float) -> float:
    """The sum of all further steps between windows."""
    before, last = np.diff(series[-3 * window :].reshape(3, window).mean(axis=1))
    ratio = min(last / before, slowest) if before * last > 0 else 0.5
    return float(abs(last) * ratio / (1 - ratio))


def _oscillates(series: Series) -> bool:
    return bool(np.count_nonzero(np.diff(series > series.mean())) >= 4)


def settled_values(history: History, iteration: int, criteria: Criteria) -> tuple[dict[str, float], float] | None:
    """The quantities and the imbalance, if the first `iteration` iterations show that they have settled."""

    def level(series: Series) -> float:
        recent = series[iteration - 2 * max(criteria.window, iteration // 8) : iteration]
        return float(recent.mean() if criteria.ripple and _oscillates(recent) else recent[-1])

    if iteration < 3 * criteria.window or not abs(level(history.imbalance)) <= criteria.imbalance:
        return None
    if unrest(history, iteration, criteria) <= 1:
        return {name: level(series) for name, series in history.quantities.items()}, level(history.imbalance)
    return None


def unrest(history: History, iteration: int, criteria: Criteria) -> float:
    """The largest change to come, over its tolerance."""
    changes = (
        change_to_come(series[:iteration], criteria) / criteria.tolerance / criteria.slack.get(name, 1.0)
        for name, series in history.quantities.items()
    )
    return float(np.max([0.0, *changes]))


def mean_values(history: History, iteration: int, criteria: Criteria) -> tuple[dict[str, float], float] | None:
    """The means over the last half of a run that keeps swinging, if its last two quarters have the same means.

    The longer the run has lasted, the more they may differ.
    """
    if iteration < criteria.averaging_from:
        return None
    first = iteration - iteration // 4 * 2
    allowed = MEANS_AGREE * min(iteration / criteria.averaging_from, 3)
    imbalance = history.imbalance[first:iteration]
    if not abs(imbalance.mean()) <= min(allowed, MEAN_IMBALANCE):
        return None
    halves = {name: series[first:iteration] for name, series in history.quantities.items()}
    for name, half in halves.items():
        if not np.ptp(half.reshape(2, -1).mean(axis=1)) <= allowed * criteria.slack.get(name, 1) * abs(half.mean()):
            return None
    if not any(map(_oscillates, (imbalance, *halves.values()))):
        return None
    return {name: float(half.mean()) for name, half in halves.items()}, float(imbalance.mean())


def iterations_left(history: History, criteria: Criteria) -> int:
    """A forecast, from how fast the run has been nearing its criteria."""
    now = len(history)
    earlier = max(3 * criteria.window, 2 * now // 3)
    if now < earlier + criteria.window:
        return max(USUAL_ITERATIONS - now, now // 2)
    before, last = (
        max(
            unrest(history, end, criteria),
            np.abs(history.imbalance[:end][-5:]).max() / criteria.imbalance,
            1e-9,
        )
        for end in (earlier, now)
    )
    left = math.log(max(last, 1)) * (now - earlier) / math.log(before / last) if before > last else now
    return int(np.clip(left, 5, min(2 * now, max(criteria.averaging_from - now, now / 3))))
