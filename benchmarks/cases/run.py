"""Runs generated boards: `python benchmarks/cases/run.py FIRST_SEED COUNT [--twins released resolved fine]`.

Each board's compact case is solved, and then its twins: that of commit c840f7d, that with the fins resolved, and
that with twice the cells along each axis. Results are added to runs.csv and rises.csv, and what is there already
is not run again. `summary.py` reads them. With all twins, a board takes about 10 minutes of CPU.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict
from pathlib import Path

from generate import kind_of, write_board

from compactgen import Options, convert
from compactgen.errors import CompactgenError
from compactgen_openfoam.case import run_case, write_case
from compactgen_openfoam.runner import cpu_seconds

HERE = Path(__file__).parent
RELEASE = "c840f7d"
TWINS = {"released": [], "resolved": ["--detailed"], "fine": ["--refine", "2"]}
TARGETS = {"released": 5, "resolved": 10}  # times the compact case's solver time
RUNS = ("seed", "kind", "parts", "variant", "outcome", "cells", "iterations", "seconds", "beside", "imbalance")
RISES = ("seed", "variant", "part", "power", "rise", "swing", "heat", "air_flow")


def rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((HERE / name).read_text().splitlines())) if (HERE / name).exists() else []


def append(name: str, columns: tuple[str, ...], new: list[dict]) -> None:
    with (HERE / name).open("a", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore", lineterminator="\n")
        if not file.tell():
            writer.writeheader()
        for row in new:
            writer.writerow(
                {key: f"{value:.5g}" if isinstance(value, float) else value for key, value in row.items()}
            )


def run_compact(model, folder: Path) -> dict:
    try:
        result = asdict(run_case(write_case(model, folder)))
    except CompactgenError as error:
        print(error)
        return {"outcome": "failed"}
    first_order = any("first order" in warning for warning in result["warnings"])
    return result | {"outcome": ("settled" if result["steady"] else "mean") + ", first order" * first_order}


def run_twin(board: Path, twin: str, most_seconds: float) -> dict:
    """By the command line, as the release has to be. It is stopped once its solver takes `most_seconds`."""
    folder, environment = board.parent / twin, dict(os.environ)
    if twin == "released":
        code = board.parent / RELEASE
        code.mkdir()
        archive = subprocess.run(["git", "archive", RELEASE], cwd=HERE.parents[1], capture_output=True, check=True)
        subprocess.run(["tar", "x", "-C", code], input=archive.stdout, check=True)
        paths = [str(code), str(code / "exporters"), environment.get("PYTHONPATH", "")]
        environment["PYTHONPATH"] = os.pathsep.join(paths)
    command = [sys.executable, "-m", "compactgen", "case", board, "-o", folder, "--run", "--json", *TWINS[twin]]
    log, output = folder / "log.chtMultiRegionSimpleFoam", board.with_name(f"{twin}.json")
    with output.open("w") as stdout:
        process = subprocess.Popen(
            command, cwd=board.parent, env=environment, stdout=stdout, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            time.sleep(2)
            if log.exists() and (seconds := cpu_seconds(log)) > most_seconds:
                process.terminate()
                process.wait()
                cells = (folder / "README").read_text().partition(" cells")[0].split()[-1].replace(",", "")
                return {"outcome": "stopped", "seconds": seconds, "cells": cells}
    if process.returncode:
        return {"outcome": "failed"}
    result = json.loads(output.read_text())
    return result | {"outcome": "settled" if result.get("steady", True) else "mean"}


def record(seed: int, variant: str, model, result: dict, beside: float | None = None) -> None:
    """`beside` is the solver time of the compact case in the same run."""
    key, powers = {"seed": seed, "variant": variant}, {part.name: part.power for part in model.parts}
    rises = [
        part
        | key
        | {
            "part": part["name"],
            "power": powers[part["name"]],
            "rise": part["temperature"] - model.conditions.ambient,
        }
        for part in result.get("parts", ())
    ]
    append("rises.csv", RISES, rises)
    append("runs.csv", RUNS, [result | key | {"kind": kind_of(seed), "parts": len(powers), "beside": beside}])
    print(seed, kind_of(seed), variant, *(result.get(name) for name in RUNS[4:8]), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--twins", nargs="*", choices=TWINS, default=[])
    parser.add_argument("--stop", action="store_true", help="stop a twin once it has taken its target's time")
    arguments = parser.parse_args()
    for seed in range(arguments.first, arguments.first + arguments.count):
        done = {row["variant"] for row in rows("runs.csv") if int(row["seed"]) == seed}
        twins = [twin for twin in arguments.twins if twin not in done]
        if "compact" in done and not twins:
            continue
        with tempfile.TemporaryDirectory() as name:
            board = write_board(seed, Path(name))
            model = convert(board, Options(block="two-temperature"))
            timed = "compact" not in done or set(twins) & set(TARGETS)
            compact = run_compact(model, Path(name) / "compact") if timed else {}
            if "compact" not in done:
                record(seed, "compact", model, compact)
            for twin in twins:
                seconds = compact.get("seconds")
                most = seconds * TARGETS[twin] if arguments.stop and seconds and twin in TARGETS else float("inf")
                record(seed, twin, model, run_twin(board, twin, most), seconds)


if __name__ == "__main__":
    main()
