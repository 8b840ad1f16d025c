"""Parts as the blocks that conduct: a sink's base, or another part's box."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from compactgen.model import Board, Body
from compactgen.spatial.boxes import Boxes, Floats, Indices


def blocks_of(parts: Sequence[Body]) -> Boxes:
    """Each part's block."""
    return Boxes.of([part.fins.base if part.fins else part.box for part in parts])


def conductivities(parts: Sequence[Body]) -> Floats:
    """Along the axes of each part's box."""
    values = [
        (part.material and not part.heat_pipe and part.material.orthotropic) or (part.conductivity,) * 3
        for part in parts
    ]
    return np.array(values, dtype=float).reshape(-1, 3)


def footprints_on(board: Board, parts: Sequence[Body]) -> tuple[Floats, Indices]:
    """Each block's centre and size along the board's first two axes, and the side of the board that it is on."""
    blocks = blocks_of(parts)
    centre, size = board.box.to_local(blocks.centre), blocks.equivalent_size(np.array(board.box.axes))
    return np.hstack([centre[:, :2], size[:, :2]]), np.where(centre[:, 2] < board.box.size[2] / 2, -1, 1)
