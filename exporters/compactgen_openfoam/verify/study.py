"""Solves one problem on several grids, and extrapolates."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from compactgen.output.folders import claim
from compactgen_openfoam.convergence import Criteria
from compactgen_openfoam.runner import Monitor, Report, RunError, run_case


def folder_name(**numbers: float) -> str:
    """A name that OpenFOAM accepts in a path.

    >>> folder_name(Ra=1e5, gap=0.25)
    'Ra100000_gap0.25'
    """
    return "_".join(f"{name}{number:.8g}" for name, number in numbers.items()).replace("+", "")


@dataclass(frozen=True)
class Problem:
    name: str  # a folder's name
    solver: str
    levels: tuple[int, ...]  # of its grids, rising; cell size is inversely proportional to the level
    write: Callable[[Path, int], int]  # writes the case of a level, and gives its number of cells
    monitor: Monitor  # of one quantity
    criteria: Criteria = Criteria(imbalance=2e-3)  # noqa: RUF009 (frozen)
    under_relax: Callable[[Path, int], None] | None = None  # rewrites fvSolution with shorter steps

    def folder(self, level: int) -> str:
        return f"{self.name}_grid{level}"


@dataclass(frozen=True)
class GridRun:
    case: str
    cells: int
    value: float
    imbalance: float
    iterations: int
    seconds: float


@dataclass(frozen=True)
class GridStudy:
    value: float  # extrapolated to cells of no size
    grids: tuple[GridRun, ...]

    @property
    def imbalance(self) -> float:
        return max(abs(grid.imbalance) for grid in self.grids)

    def document(self) -> dict[str, Any]:
        return {"openfoam": self.value, "imbalance": self.imbalance, "grids": self.grids}


def write_cases(problems: Sequence[Problem], folder: Path) -> dict[str, int]:
    """Writes every grid's case, and gives the number of cells in each."""
    return {
        problem.folder(level): problem.write(folder / problem.folder(level), level)
        for problem in problems
        for level in problem.levels
    }


def solve(
    problem: Problem, folder: Path, cells: dict[str, int], cores: int = 1, progress: Report | None = None
) -> GridStudy:
    """Runs the cases that `write_cases` wrote for `problem`."""
    grids = []
    for level in problem.levels:
        name = problem.folder(level)
        attempt = functools.partial(
            run_case,
            folder / name,
            problem.solver,
            problem.monitor,
            problem.criteria,
            cores=cores,
            progress=progress,
        )
        try:
            run = attempt()
        except RunError:
            if not problem.under_relax:
                raise
            problem.under_relax(folder / name, level)
            claim(folder, f"{name}/system/fvSolution")
            run = attempt()
        if not run.mesh_ok:
            raise RunError("checkMesh finds faults in the mesh", folder / name / "log.checkMesh")
        (value,) = run.values.values()
        grids.append(GridRun(name, cells[name], value, run.imbalance, run.iterations, run.seconds))
    return GridStudy(extrapolate(problem.levels, [grid.value for grid in grids]), tuple(grids))


def extrapolate(levels: Sequence[int], values: Sequence[float]) -> float:
    """Richardson's extrapolation for a second-order scheme; a third grid also removes the third-order error.

    >>> round(extrapolate([2, 3, 4], [7 + 4 / n**2 - 1 / n**3 for n in (2, 3, 4)]), 9)
    7.0
    """
    orders = [0, *range(2, len(levels) + 1)]
    return float(np.linalg.solve(np.power.outer(1 / np.array(levels), orders), values)[0])
