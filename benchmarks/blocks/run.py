"""Runs the sinks of `benchmark.csv`, and a board, with their fins resolved and with each block model.

    python benchmarks/blocks/run.py              every pair; writes results.csv
    python benchmarks/blocks/run.py --mesh       the detailed cases again on finer grids; writes mesh.csv
    python benchmarks/blocks/run.py --report     the tables and the plot of docs/validation.md, from those files

No constant of the models is fitted on these cases. The exit status is 1 if the matched block misses a target.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import report
import sinks

from compactgen import Options
from compactgen.errors import CompactgenError
from compactgen.pipeline import convert, inspect

FINER = 1.4  # times the cells along each axis


def layouts():
    found = {name: sinks.layout(row) for name, row in sinks.rows("benchmark.csv").items()}
    return found | {"board": inspect(sinks.HERE / "wake.xml")}


def measure(layout, kind, refine=1.0):
    """One row of results for each sink of a model."""
    model = convert(layout, Options(block="matched" if kind == "detailed" else kind))
    try:
        result = sinks.solve(model, detailed=kind == "detailed", refine=refine)
    except CompactgenError as error:
        print(layout.name, kind, error, file=sys.stderr)
        return {}
    shared = {"pressure_drop": result.pressure_drop, "cells": result.cells, "seconds": result.seconds}
    rows = {}
    for part in (part for part in model.parts if part.block):
        found = result.part(part.name)
        label = layout.name + (f"-{part.name}" if len(model.parts) > 1 else "")
        rows[f"{label}/{kind}"] = {"resistance": found.resistance, "air_flow": found.air_flow, **shared}
        if kind == "matched" and len(model.parts) == 1:
            rows[f"{label}/predicted"] = {"resistance": part.resistance, "air_flow": part.air_flow}
    print(layout.name, kind, f"{result.cells} cells, {result.seconds:.1f} s", *result.warnings, flush=True)
    return rows


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", help="only these cases")
    parser.add_argument("--mesh", action="store_true")
    parser.add_argument("--report", action="store_true")
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    if not arguments.report:
        table = "mesh.csv" if arguments.mesh else "results.csv"
        job = partial(measure, refine=FINER if arguments.mesh else 1.0)
        kinds = ("detailed",) if arguments.mesh else ("detailed", *report.MODELS)
        chosen = [layout for name, layout in layouts().items() if name in (arguments.names or [name])]
        found = sinks.results(table) if arguments.names else {}
        with ProcessPoolExecutor(arguments.jobs) as pool:
            for future in [pool.submit(job, layout, kind) for layout in chosen for kind in kinds]:
                found |= future.result()
                sinks.save(table, found)
    if results := sinks.results("results.csv"):
        sys.exit(0 if report.report(results, sinks.results("mesh.csv")) else 1)


if __name__ == "__main__":
    main()
