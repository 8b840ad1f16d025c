"""What the checks of the published models share: options, running, and the verdict."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from compactgen.cli.shared import POSITIVE, cores_option, force_option, json_option
from compactgen.cli.terminal import plain, print_json, print_table, print_warnings

if TYPE_CHECKING:
    from compactgen.physics.shape_factor import PlateInBox
    from compactgen_openfoam.verify.plots import Panel
    from compactgen_openfoam.verify.study import GridStudy, Problem

PLOT = "comparison.png"
RESULTS = "results.json"
RESOLVED = 0.05  # a grid that is further from the extrapolated value earns a warning

Command = Callable[..., None]


@dataclass(frozen=True)
class Verification:
    output: Path
    cores: int
    coarse: bool
    tolerance: float  # per cent
    force: bool
    as_json: bool

    def solve(self, problems: Sequence[Problem]) -> list[GridStudy]:
        """Writes all the cases, so that they are there even without OpenFOAM, and then runs them."""
        from compactgen.cli.progress import run_progress
        from compactgen.output.folders import output_folder
        from compactgen_openfoam.verify.study import solve, write_cases

        with output_folder(self.output, self.force) as staging:
            cells = write_cases(problems, staging)
        with run_progress() as progress:
            solutions = [solve(problem, self.output, cells, self.cores, progress) for problem in problems]
        print_warnings(
            f"{problem.name}: extrapolation moves the finest grid's value by {step:.0%}, so the result is uncertain"
            for problem, solution in zip(problems, solutions, strict=True)
            if (step := abs(solution.value / solution.grids[-1].value - 1)) > RESOLVED
        )
        return solutions

    def plot(self, panels: Sequence[Panel], x_label: str, y_label: str, *, logarithmic: bool = True) -> None:
        from compactgen.output.folders import claim
        from compactgen_openfoam.verify.plots import plot

        plot(self.output / PLOT, panels, x_label, y_label, logarithmic=logarithmic)
        claim(self.output, PLOT)

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[object]], title: str) -> None:
        if not self.as_json:
            print_table(columns, rows, title)

    def conclude(self, measure: str, difference: float, document: dict[str, Any]) -> None:
        """Stores and prints the results, and exits with status 1 if `difference` is beyond the tolerance."""
        from compactgen.output.folders import claim
        from compactgen.output.storage import dumps

        passed = abs(difference) <= self.tolerance / 100
        verdict = {"difference": difference, "tolerance": self.tolerance / 100, "passed": passed}
        document = document | verdict | {"plot": str(self.output / PLOT)}
        (self.output / RESULTS).write_bytes(dumps(document))
        claim(self.output, RESULTS)
        if self.as_json:
            print_json(document)
        else:
            word = "Passed" if passed else "FAILED"
            click.echo(f"{word}: {measure} is {100 * abs(difference):.2f} %; the limit is {self.tolerance:g} %.")
            click.echo(plain(f"The cases, {RESULTS} and {PLOT} are in {self.output}"))
        if not passed:
            raise click.exceptions.Exit(1)


def verification_options(name: str, tolerance: float) -> Callable[[Command], Command]:
    """Adds the options of every check, and passes them to the command as `check`."""
    options = (
        click.option(
            "-o",
            "--output",
            type=click.Path(path_type=Path),
            default=f"verify-{name}",
            metavar="DIR",
            show_default=True,
            help="Folder for the cases, the results and the plot.",
        ),
        click.option("--coarse", is_flag=True, help="Use coarser grids: quicker, and less exact."),
        click.option("--tolerance", type=POSITIVE, default=tolerance, metavar="%", help=f"Limit ({tolerance:g})."),
        cores_option,
        force_option,
        json_option,
    )

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**values: Any) -> None:
            check = Verification(**{name: values.pop(name) for name in Verification.__dataclass_fields__})
            command(check=check, **values)

        return functools.reduce(lambda inner, option: option(inner), reversed(options), wrapper)

    return decorate


def own_geometry(
    plate: Sequence[float] | None, box: Sequence[float] | None, gap: float | None
) -> PlateInBox | None:
    """The geometry that the user gave, if any."""
    from compactgen.physics.shape_factor import PlateInBox

    if plate and box and gap:
        return PlateInBox(plate[0], plate[1], box[0], box[1], gap)
    if plate or box or gap:
        raise click.UsageError("Give --plate, --box and --gap together.")
    return None


def rms(differences: Iterable[float]) -> float:
    squares = [difference**2 for difference in differences]
    return math.sqrt(sum(squares) / len(squares))


def percent(fraction: float, sign: str = "+") -> str:
    return f"{100 * fraction:{sign}.2f}"
