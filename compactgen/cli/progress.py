"""Shows an OpenFOAM run's progress on standard error."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from compactgen.cli.terminal import plain

if TYPE_CHECKING:
    from compactgen_openfoam.runner import Progress, Report

LOG_INTERVAL = 15.0  # s between lines, where standard error is no terminal


@contextlib.contextmanager
def run_progress() -> Iterator[Report]:
    """Gives the runner's `progress` callback: one live line on a terminal, and an occasional line elsewhere."""
    from rich.console import Console
    from rich.text import Text

    console, clock = Console(stderr=True), _Clock()
    if console.is_terminal:
        with console.status("Starting OpenFOAM") as status:
            yield lambda progress: status.update(Text(describe(progress, clock.seconds_left(progress))))
        return
    case, due = None, 0.0

    def report(progress: Progress) -> None:
        nonlocal case, due
        left = clock.seconds_left(progress)
        if progress.iteration and (progress.case != case or time.monotonic() > due):
            # A run's first values mean nothing, and in a log they would be taken for its result.
            click.echo(describe(progress, left, values=progress.case == case), err=True)
            case, due = progress.case, time.monotonic() + LOG_INTERVAL

    yield report


class _Clock:
    """Times the iterations of the current run."""

    def __init__(self) -> None:
        self._first: tuple[int, float] | None = None

    def seconds_left(self, progress: Progress) -> float | None:
        now = time.monotonic()
        if not progress.iteration:
            self._first = None
        elif self._first is None or progress.iteration < self._first[0]:
            self._first = progress.iteration, now
        elif progress.iterations_left and (done := progress.iteration - self._first[0]):
            return progress.iterations_left * (now - self._first[1]) / done
        return None


def describe(progress: Progress, seconds_left: float | None = None, *, values: bool = True) -> str:
    words = [f"{progress.case.name}: {progress.step}"]
    if values and progress.imbalance is not None:
        words.append(f"iteration {progress.iteration}")
        if seconds_left is not None:
            left = f"{seconds_left / 60:.0f} min" if seconds_left > 100 else f"{max(seconds_left, 1):.0f} s"
            words.append(f"about {left} left")
        words += [f"{name} {value:.4g}" for name, value in list(progress.values.items())[:2]]
        words.append(f"energy imbalance {abs(progress.imbalance):.2%}")
    return plain(", ".join(words))
