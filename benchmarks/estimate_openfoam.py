"""The estimate against `compactgen case --detailed --run` on the boards in estimate_boards/.

    python benchmarks/estimate_openfoam.py                  compares with the recorded runs
    python benchmarks/estimate_openfoam.py --run [NAME...]  runs OpenFOAM and records it first

The boards in estimate_boards/tuning/ set the constants for separation and wakes, and judge nothing.
"""

import csv
import sys
import tempfile
from pathlib import Path

from compactgen import pipeline
from compactgen.board import estimate_board
from compactgen.cli.terminal import print_table
from compactgen_openfoam.case import run_case, write_case

BOARDS = Path(__file__).with_name("estimate_boards")
RECORD = BOARDS / "openfoam.csv"
NAMES = sorted(path.stem for path in BOARDS.glob("*.xml"))
TOLERANCE = 0.15


def recorded():
    with RECORD.open(newline="") as file:
        return list(csv.DictReader(file))


def record(name):
    """Replaces a board's rows by those of a new run: each part's mean rise, or its junction's."""
    model = pipeline.convert(BOARDS / f"{name}.xml")
    with tempfile.TemporaryDirectory() as folder:
        result = run_case(write_case(model, folder, detailed=True))
    rows = [row for row in recorded() if row["board"] != name]
    for part in result.parts:
        rise = round(part.temperature - model.conditions.ambient, 2)
        rows.append(
            {"board": name, "part": part.name, "rise": rise, "cells": result.cells, "seconds": result.seconds}
        )
    with RECORD.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(rows, key=lambda row: row["board"]))


def compare(name):
    """The rise in OpenFOAM and in the estimate, for each powered part by name."""
    estimate = estimate_board(pipeline.inspect(BOARDS / f"{name}.xml"))
    measured = {row["part"]: float(row["rise"]) for row in recorded() if row["board"] == name}
    return {
        part.name: (measured[part.name], part.hottest - estimate.ambient) for part in estimate.parts if part.power
    }


def main(arguments):
    names = [word for word in arguments if word != "--run"] or NAMES
    for name in names if "--run" in arguments else ():
        record(name)
    rows = [(name, part, *rises) for name in names for part, rises in compare(name).items()]
    errors = [estimated / measured - 1 for *_, measured, estimated in rows]
    print_table(
        ("board", "part", "OpenFOAM K", "estimate K", "error"),
        [(*row, f"{error:+.1%}") for row, error in zip(rows, errors, strict=True)],
    )
    print(f"mean {sum(map(abs, errors)) / len(errors):.1%}, worst {max(errors, key=abs):+.1%}")
    return 0 if max(map(abs, errors)) <= TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
