"""The report: one HTML page that needs no network and runs no script."""

from hashlib import sha256
from pathlib import Path

import numpy as np

from compactgen.batch.summary import Summary
from compactgen.compact import CompactModel, CompactPart
from compactgen.output.storage import dumps
from compactgen.support.margins import hottest, model_margins
from compactgen_report.charts import heat_map
from compactgen_report.pages import render
from compactgen_report.pictures import model_pictures
from compactgen_report.powered import PoweredRow, in_order, warnings_about
from compactgen_report.sinks import describe_sink


def write(model: CompactModel, folder: Path) -> list[str]:
    """Writes `report.html`."""
    parts = sorted(model.parts, key=lambda part: (-part.temperature, part.name))
    boards = {board.name: board for board in model.boards}
    about = {
        part.name: list(dict.fromkeys([*part.warnings, *warnings_about(part.name, model.warnings)]))
        for part in parts
    }
    margins = model_margins(model)
    rows = [_row(part, len(about[part.name])) for part in parts]
    render(
        "report.html",
        folder,
        model=model,
        parts=parts,
        about=about,
        margins=margins,
        hottest=max(rows, key=lambda row: row.temperature, default=None),
        powered=in_order([*rows, *_board_rows(model)]),
        power=sum(part.power for part in parts) + sum(board.power for board in model.boards),
        sinks=[describe_sink(part, model) for part in parts if part.fins],
        pictures=model_pictures(model),
        maps=[
            heat_map(field, boards[field.board], parts) for field in model.maps if np.ptp(field.temperature) > 0.01
        ],
        digest=sha256(dumps(model)).hexdigest(),
    )
    return []


def _row(part: CompactPart, warnings: int) -> PoweredRow:
    return PoweredRow(
        name=part.name,
        power=part.power,
        temperature=hottest(part),
        temperature_of="junction" if hottest(part) > part.temperature else "base" if part.fins else "surface",
        limit=part.max_temperature,
        warnings=warnings,
    )


def _board_rows(model: CompactModel) -> list[PoweredRow]:
    peaks = {field.board: field.hottest for field in model.maps}
    return [
        PoweredRow(
            name=board.name,
            power=board.power,
            temperature=peaks[board.name],
            temperature_of="hottest spot",
            limit=board.max_temperature,
            warnings=len(warnings_about(board.name, model.warnings)),
        )
        for board in model.boards
        if board.name in peaks
    ]


def write_summary(summary: Summary, folder: Path) -> None:
    """Writes a batch's `summary.html`, which links to each model's report."""
    render("summary.html", folder, summary=summary)
