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

    console = Console(stderr=True)
    if console.is_terminal:
        with console.status("Starting OpenFOAM") as status:
            yield lambda progress: status.update(Text(describe(progress)))
        return
    case, due = None, 0.0

    def report(progress: Progress) -> None:
        nonlocal case, due
        if progress.iteration and (progress.case != case or time.monotonic() > due):
            # A run's first values mean nothing, and in a log they would be taken for its result.
            click.echo(describe(progress, values=progress.case == case), err=True)
            case, due = progress.case, time.monotonic() + LOG_INTERVAL

    yield report


def describe(progress: Progress, *, values: bool = True) -> str:
    words = [f"{progress.case.name}: {progress.step}"]
    if values and progress.imbalance is not None:
        words.append(f"iteration {progress.iteration}")
        words += [f"{name} {value:.4g}" for name, value in list(progress.values.items())[:2]]
        words.append(f"energy imbalance {abs(progress.imbalance):.2%}")
    return plain(", ".join(words))
