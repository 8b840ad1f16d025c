"""The conductivity between a solid's outer cells and their faces, which holds the corrections under parts."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compactgen.case.cells import Cells
from compactgen.case.pieces import Floats
from compactgen.case.scene import Scene
from compactgen.case.subgrid import LEAST_WALL, contact_corrections, is_corrected
from compactgen_openfoam.case.polymesh import Faces


@dataclass(frozen=True)
class SolidWalls:
    scene: Scene
    cells: Cells

    @cached_property
    def _corrections(self) -> Floats:
        """By a solid's number; the last is for none."""
        return np.append(
            contact_corrections(self.scene, self.cells)
            if self.scene.subgrid
            else np.zeros(self.cells.owner.max() + 1),
            0.0,
        )

    def factors(self, faces: Faces) -> Floats:
        """What multiplies the conductivity of the half cells behind these faces; 1 but on a board, under a part."""
        grid, owner = self.scene.grid, self.cells.owner.ravel()
        on_board = np.zeros(len(faces), dtype=bool)
        for solid in self.cells.solids:
            if is_corrected(self.scene, solid):
                on_board |= (owner[faces.cells] == solid.number) & (faces.sides // 2 == solid.piece.axis(2))
        beside = np.where(on_board & ~faces.on_edge(grid), owner.take(faces.neighbours(grid), mode="clip"), -1)
        return 1 / np.maximum(1 + self._corrections[beside] * self._plain(faces) / faces.depths(grid), LEAST_WALL)

    def conductivity(self, faces: Faces) -> Floats:
        """Across the faces, with the factors."""
        return self._plain(faces) * self.factors(faces)

    def _plain(self, faces: Faces) -> Floats:
        return self.cells.conductivity.reshape(-1, 3)[faces.cells, faces.sides // 2]
