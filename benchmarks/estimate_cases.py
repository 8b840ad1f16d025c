"""The estimate against `compactgen case --run` on the generated boards whose runs are in cases/rises.csv.

    python benchmarks/estimate_cases.py [--all]

It prints the errors of the powered parts' rises for each kind of board, which `compactgen.board.bands` holds.
"""

import csv
import runpy
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

from compactgen import pipeline
from compactgen.board import estimate_board
from compactgen.cli.terminal import print_table

CASES = Path(__file__).with_name("cases")
GENERATOR = runpy.run_path(str(CASES / "generate.py"))
FIRST_SEED = 8000  # earlier boards were in view while the model was built, so they judge nothing
MEAN, WORST = 0.10, 0.25


def recorded(table=CASES / "rises.csv"):
    """Each powered part's rise in CFD, by seed and name."""
    found = defaultdict(dict)
    with table.open(newline="") as file:
        for row in csv.DictReader(file):
            if row["variant"] == "compact" and int(row["seed"]) >= FIRST_SEED and float(row["power"] or 0):
                found[int(row["seed"])][row["part"]] = float(row["rise"])
    return dict(found)


def errors(seed, rises):
    """The estimate's rise over CFD's, less 1, by part."""
    with tempfile.TemporaryDirectory() as folder:
        estimate = estimate_board(pipeline.inspect(GENERATOR["write_board"](seed, Path(folder))))
    found = {part.name: part.hottest - estimate.ambient for part in estimate.parts}
    return {name: found[name] / rise - 1 for name, rise in rises.items()}


def summary(name, boards):
    every = np.array([error for board in boards for error in board.values()])
    figures = (f"{value:+.1%}" for value in (every.mean(), every.min(), every.max()))
    return (
        name,
        len(boards),
        len(every),
        f"{np.abs(every).mean():.1%}",
        *figures,
        int(np.sum(np.abs(every) > WORST)),
    )


def main(arguments):
    boards = {seed: errors(seed, rises) for seed, rises in sorted(recorded().items())}
    kinds = defaultdict(list)
    for seed, board in boards.items():
        kinds[GENERATOR["kind_of"](seed)].append(board)
    rows = [summary(GENERATOR["board_name"](seed), [board]) for seed, board in boards.items()] * (
        "--all" in arguments
    )
    rows += [summary(kind, some) for kind, some in kinds.items()] + [summary("all", [*boards.values()])]
    print_table(("kind", "boards", "parts", "mean size", "mean", "lowest", "highest", f"beyond {WORST:.0%}"), rows)
    sizes = np.abs([error for board in boards.values() for error in board.values()])
    return 0 if sizes.mean() <= MEAN and sizes.max() <= WORST else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
