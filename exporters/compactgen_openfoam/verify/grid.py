"""Graded boxes of hexahedra, as a blockMeshDict."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compactgen_openfoam.dictionary import value, write
from compactgen_openfoam.verify.solvers import PatchConditions

Index = tuple[int, ...]
_HEX = ((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1))
_FACES = {
    "-x": (0, 4, 7, 3),
    "+x": (1, 2, 6, 5),
    "-y": (0, 1, 5, 4),
    "+y": (3, 7, 6, 2),
    "-z": (0, 3, 2, 1),
    "+z": (4, 5, 6, 7),
}


@dataclass(frozen=True)
class Pull:
    """Draws cells to one end of a span: `weight * (d / scale) ** (1 / power)` of them lie within d of it."""

    weight: float
    scale: float
    power: float

    def cells(self, distance: Any) -> Any:
        return self.weight * (distance / self.scale) ** (1 / self.power)


NO_PULL = Pull(0.0, 1.0, 1.0)


@dataclass(frozen=True)
class Span:
    """A block's extent along one axis."""

    length: float
    start: Pull = NO_PULL
    end: Pull = NO_PULL

    def widths(self, level: int) -> NDArray[np.float64]:
        """Of the cells. Their number is proportional to `level`, so grids of all levels are similar."""
        if self.start == self.end == NO_PULL:
            return np.array([self.length])
        x = self.length * np.sin(np.linspace(0, np.pi / 2, 4001)) ** 4
        count = self.start.cells(x) + self.end.cells(self.length) - self.end.cells(self.length - x)
        cells = level * max(round(count[-1]), 1)
        return np.diff(np.interp(np.linspace(0, count[-1], cells + 1), count, x))


@dataclass(frozen=True)
class BlockMesh:
    axes: tuple[Sequence[Span], Sequence[Span], Sequence[Span]]
    level: int

    @property
    def widths(self) -> list[list[NDArray[np.float64]]]:
        return [[span.widths(self.level) for span in axis] for axis in self.axes]

    @property
    def cells(self) -> int:
        return math.prod(sum(map(len, axis)) for axis in self.widths)

    @property
    def aspect_ratio(self) -> float:
        """A bound on that of the cells."""
        widths = np.concatenate([span for axis in self.widths for span in axis])
        return float(widths.max() / widths.min())


def write_mesh(
    folder: Path,
    grid: BlockMesh,
    patches: Mapping[str, PatchConditions],
    patch: Callable[[str, Index], str],
    note: str,
) -> None:
    """`patch` names the patch of an outer face from its side, such as "-x", and its block's index."""
    widths = grid.widths
    shape = [len(axis) for axis in grid.axes]
    planes = [np.cumsum([0, *(span.length for span in axis)]) for axis in grid.axes]
    blocks: list[str] = []
    faces: dict[str, list[Any]] = {name: [] for name in patches}
    for block in product(*map(range, shape)):
        corners = np.ravel_multi_index(tuple(np.add(_HEX, block).T), np.add(shape, 1).tolist())
        counts = [len(axis[i]) for axis, i in zip(widths, block, strict=True)]
        grading = [f"${name}{i}" for name, i in zip("xyz", block, strict=True)]
        blocks.append(f"hex {value(corners)} {value(counts)} simpleGrading ({' '.join(grading)} )")
        for side, face in _FACES.items():
            axis = "xyz".index(side[1])
            if block[axis] == (0 if side[0] == "-" else shape[axis] - 1):
                faces[patch(side, block)].append(corners[list(face)])
    gradings = {
        f"{name}{i}": [(float(f"{width / span.sum():.6g}"), 1, 1) for width in span]
        for name, axis in zip("xyz", widths, strict=True)
        for i, span in enumerate(axis)
    }
    boundary = [f"{name} {value({'type': patches[name].kind, 'faces': faces[name]})}" for name in patches]
    write(
        folder / "system" / "blockMeshDict",
        {**gradings, "vertices": list(product(*planes)), "blocks": blocks, "boundary": boundary},
        note=f"{note}\nx0, y0, ... grade the blocks cell by cell, as (share of the length, 1 cell, ratio 1).",
    )
