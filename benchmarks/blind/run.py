"""Runs the blind set: sinks drawn after the blocks were frozen, each with its fins resolved and with both blocks.

    python benchmarks/blind/run.py              the sinks that results.csv lacks; about an hour of CPU for all
    python benchmarks/blind/run.py --blocks     the blocks again, against the recorded resolved runs
    python benchmarks/blind/report.py           the tables and the plot of docs/validation.md

After a change that was made with these results in view, the set is no longer blind: take a new `SEED`.
"""

import argparse
import csv
from pathlib import Path
from tempfile import TemporaryDirectory

import generator

from compactgen import CompactgenError, Options, convert
from compactgen_openfoam.body_fitted import write_resolved_case
from compactgen_openfoam.case import run_case, write_case
from compactgen_openfoam.case.comparison import has_own_flow

SEED = 20261224
RESULTS = Path(__file__).with_name("results.csv")
BLOCKS = ("two-temperature", "matched")
COLUMNS = ("sink", "model", "resistance", "air_flow", "pressure_drop", "cells", "seconds", "note", "block")


def read_results():
    if not RESULTS.exists():
        return {}
    with RESULTS.open(newline="") as file:
        return {(row["sink"], row["model"]): row for row in csv.DictReader(file)}


def signature(block):
    """The values that decide how a block behaves, so that a test sees when the results are no longer the code's."""
    own = [block.k_e, *block.darcy, *block.forchheimer, *block.box.size]
    if block.model == "two-temperature":
        table = [h for _, h in block.heat_transfer_table]
        own += [block.solid_conductivity, block.area_per_volume, *block.face_area, sum(table), table[0]]
        own += [block.entry_loss, block.tip_transfer_units, block.resolved]
    return own + [value for other in (*block.rings[:1], block.turbulent) if other for value in signature(other)]


def measure(path, kind):
    model = convert(path, Options(block="matched" if kind == "resolved" else kind))
    (part,) = model.parts
    row = {"block": "" if kind == "resolved" else " ".join(f"{value:.4g}" for value in signature(part.block))}
    try:
        case = (write_resolved_case if kind == "resolved" else write_case)(model, path.with_name(kind))
        result = run_case(case)
    except CompactgenError as error:
        return row | {"note": "no result: " + str(error).split(". See")[0]}
    notes = {
        "turbulent": case.scene.turbulence,
        "body-fitted": case.body_fitted,
        "first order": any("first order" in warning for warning in result.warnings),
        "time mean": any("mean" in warning and "swing" in warning for warning in result.warnings),
        "as fins": kind == "two-temperature" and not case.fin_zones,
        "as two-temperature": kind == "matched" and case.fin_zones,
        "warns": kind == "matched" and any("two-temperature" in warning for warning in model.warnings),
    }
    scored = kind != "resolved" or has_own_flow(model, part, result)
    values = {
        "resistance": result.resistance,
        "air_flow": result.air_flow if scored else None,
        "pressure_drop": result.pressure_drop,
        "seconds": result.seconds,
    }
    row |= {key: f"{value:.5g}" for key, value in values.items() if value is not None}
    return row | {"cells": result.cells, "note": "; ".join(note for note, holds in notes.items() if holds)}


def record(key, row):
    """Reads the file anew, so that two processes can share the set."""
    results = read_results() | {key: {"sink": key[0], "model": key[1], **row}}
    with RESULTS.open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(row for _, row in sorted(results.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("numbers", nargs="*", type=int, help="only these sinks, counted from 1")
    parser.add_argument("--blocks", nargs="*", choices=BLOCKS)
    arguments = parser.parse_args()
    again = () if arguments.blocks is None else arguments.blocks or BLOCKS
    for number in arguments.numbers or range(1, len(generator.PLAN) + 1):
        sink = generator.draw(SEED, number - 1)
        with TemporaryDirectory() as folder:
            for kind in again or ("resolved", *BLOCKS):
                if again or (sink.name, kind) not in read_results():
                    record((sink.name, kind), row := measure(sink.write(Path(folder)), kind))
                    print(sink.name, kind, *(value for key, value in row.items() if key != "block"), flush=True)


if __name__ == "__main__":
    main()
