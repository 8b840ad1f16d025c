"""The report: one HTML page that needs no network and runs no script."""

from hashlib import sha256
from pathlib import Path

import numpy as np

from compactgen.batch.summary import Summary
from compactgen.compact import CompactModel
from compactgen.output.storage import dumps
from compactgen_report.charts import heat_map
from compactgen_report.pages import render
from compactgen_report.pictures import model_pictures
from compactgen_report.sinks import describe_sink


def write(model: CompactModel, folder: Path) -> list[str]:
    """Writes `report.html`."""
    parts = sorted(model.parts, key=lambda part: (-part.temperature, part.name))
    boards = {board.name: board for board in model.boards}
    render(
        "report.html",
        folder,
        model=model,
        parts=parts,
        power=sum(part.power for part in parts) + sum(board.power for board in model.boards),
        sinks=[describe_sink(part, model) for part in parts if part.fins],
        pictures=model_pictures(model),
        maps=[
            heat_map(field, boards[field.board], parts) for field in model.maps if np.ptp(field.temperature) > 0.01
        ],
        digest=sha256(dumps(model)).hexdigest(),
    )
    return []


def write_summary(summary: Summary, folder: Path) -> None:
    """Writes a batch's `summary.html`, which links to each model's report."""
    render("summary.html", folder, summary=summary)
