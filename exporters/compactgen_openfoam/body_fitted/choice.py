"""Chooses the mesh on which a model's fins are resolved."""

from __future__ import annotations

import math
from os import PathLike

from compactgen.case.pieces import choose_frame, is_aligned
from compactgen.compact import CompactModel, CompactPart
from compactgen.geometry import Axes
from compactgen.model import Model
from compactgen.spatial.fin_arrays import single_fins
from compactgen_openfoam.body_fitted.originals import find_originals
from compactgen_openfoam.body_fitted.writing import write_body_fitted_case
from compactgen_openfoam.case import Case, write_case
from compactgen_openfoam.case.writing import ITERATIONS

EXACT = 2e-3  # a mesh is its regular fins if its fit, its volume and its area are all within this


def write_resolved_case(
    model: CompactModel,
    folder: str | PathLike[str],
    source: Model | None = None,
    *,
    refine: float = 1.0,
    iterations: int = ITERATIONS,
) -> Case:
    """Writes the detailed case of `model`: on the plain grid where that holds its sinks exactly, else body-fitted.

    `source` is the input as `readers.read` gave it, with the triangles of a mesh or a STEP file.
    """
    if needs_body_fitted_mesh(model, source):
        return write_body_fitted_case(model, folder, source, refine=refine, iterations=iterations)
    return write_case(model, folder, detailed=True, refine=refine, iterations=iterations)


def needs_body_fitted_mesh(model: CompactModel, source: Model | None = None) -> bool:
    """Whether any sink, or any body of a mesh, is more than even plates or square pins that follow the grid."""
    if not model.parts:
        return False
    frame = choose_frame(model)
    return any(part.fins and not _follows_grid(part, frame) for part in model.parts) or any(
        len(original.parts) > 1 or not _is_exactly_boxes(original.parts[0], frame)
        for original in find_originals(model, source)
    )


def _follows_grid(part: CompactPart, frame: Axes) -> bool:
    if not (fins := part.fins):
        return is_aligned(part.box, frame)
    square = fins.type == "plate" or (fins.pins is not None and fins.pins.section == "square")
    return square and fins.type != "irregular" and not fins.cores and is_aligned(fins.box, frame)


def _is_exactly_boxes(part: CompactPart, frame: Axes) -> bool:
    base, fins = (part.fins.base, single_fins(part.fins)) if part.fins else (part.box, [])
    volume = base.volume + sum(fin.volume for fin in fins)
    area = base.area + sum(fin.area - 2 * fin.size[0] * fin.size[1] for fin in fins)
    pairs = (part.fit, 1.0), (part.volume, volume), (part.area, area)
    return _follows_grid(part, frame) and all(math.isclose(*pair, rel_tol=EXACT) for pair in pairs)
