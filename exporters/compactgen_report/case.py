"""The report of a solved case."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING

from compactgen.case.fields import SolvedFields
from compactgen.case.pieces import Piece, extent, mounting
from compactgen.compact import CompactModel, CompactPart
from compactgen.model import Board
from compactgen_report.fields import history_plot, slice_plots, surface_plots
from compactgen_report.pages import render
from compactgen_report.powered import PoweredRow, in_order, warnings_about

if TYPE_CHECKING:
    from compactgen_openfoam.case import CaseResult

_MEASURED = {"body": "volume's mean", "board": "hottest cell", "host": "spot on the board"}


def write_case_report(
    folder: Path,
    model: CompactModel,
    result: CaseResult,
    fields: SolvedFields,
    *,
    description: str,
    warnings: Sequence[str],
    results_file: bytes,
) -> None:
    """Writes `report.html`. Its sign-off names `results_file` by its digest."""
    rows = [
        PoweredRow(
            name=found.name,
            power=solid.power,
            temperature=found.peak or found.temperature,
            temperature_of=_MEASURED.get(found.temperature_of, found.temperature_of),
            limit=solid.max_temperature,
            warnings=len(warnings_about(found.name, warnings)),
            predicted=None if found.peak else found.predicted,
            swing=found.swing,
        )
        for solid, found in zip(_solids(model), (*result.parts, *result.boards), strict=True)
    ]
    hottest = max(rows[: len(model.parts)] or rows, key=lambda row: row.temperature)
    scene = fields.scene
    owner = next(solid for solid in _solids(scene.model) if solid.name == hottest.name)
    piece = Piece(owner, "body", owner.box, scene.frame)
    normal = mounting(piece, scene.model.boards)[0]
    low, high = extent([piece])
    effort = (
        f"Settled in {result.iterations} iterations and {result.seconds:.3g} s of CPU, on {result.cells:,} cells."
    )
    sections = (
        ("Surfaces", "surfaces", surface_plots(fields)),
        ("The air at the hottest part", "air", slice_plots(fields, hottest.name, (low + high) / 2, normal)),
        ("Convergence", "convergence", [history_plot(fields, effort)]),
    )
    render(
        "case.html",
        folder,
        "report.html",
        model=model,
        result=result,
        description=description,
        warnings=warnings,
        margins=result.margins(model),
        hottest=hottest,
        power=sum(row.power or 0.0 for row in rows),
        powered=in_order(rows),
        sinks=[found for part, found in zip(model.parts, result.parts, strict=True) if part.fins],
        sections=sections,
        digest=sha256(results_file).hexdigest(),
    )


def _solids(model: CompactModel) -> list[CompactPart | Board]:
    return [*model.parts, *model.boards]
