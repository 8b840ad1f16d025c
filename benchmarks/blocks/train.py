"""Runs the sinks of `training.csv` in OpenFOAM, for `fit.py`.

    python benchmarks/blocks/train.py detailed    with their fins resolved
    python benchmarks/blocks/train.py blocks      with today's matched blocks, and their response to k_e and drag

Alternate `train.py blocks` and `fit.py` until the constants stop changing.
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import sinks

from compactgen.errors import CompactgenError
from compactgen.pipeline import convert

STEP = 1.4


def measures(result):
    return {key: getattr(result, key) for key in ("resistance", "air_flow", "pressure_drop")}


def detailed(row, _known):
    return measures(sinks.solve(convert(sinks.layout(row)), detailed=True))


def blocks(row, known, keep_slopes):
    model = convert(sinks.layout(row))
    (part,) = model.parts

    def run(k=1.0, drag=1.0):
        block = replace(
            part.block,
            k_e=k * part.block.k_e,
            darcy=tuple(drag * value for value in part.block.darcy),
            forchheimer=tuple(drag * value for value in part.block.forchheimer),
        )
        return measures(sinks.solve(replace(model, parts=(replace(part, block=block),))))

    base = run()
    found = {"k_e": part.block.k_e, "darcy": part.block.darcy[0], "forchheimer": part.block.forchheimer[0], **base}
    if keep_slopes and known:
        return known | found
    for name, changed in (("k", run(k=STEP)), ("drag", run(drag=1 / STEP))):
        step = math.log(STEP) * (1 if name == "k" else -1)
        found |= {f"{key}/{name}": math.log(changed[key] / value) / step for key, value in base.items() if value}
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("stage", choices=["detailed", "blocks"])
    parser.add_argument("names", nargs="*", help="only these sinks")
    parser.add_argument(
        "--keep-slopes", action="store_true", help="run each block once, and keep its known response"
    )
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    table = f"training-{arguments.stage}.csv"
    found = sinks.results(table)
    job = detailed if arguments.stage == "detailed" else partial(blocks, keep_slopes=arguments.keep_slopes)
    chosen = {name: row for name, row in sinks.rows("training.csv").items() if name in (arguments.names or [name])}
    with ProcessPoolExecutor(arguments.jobs) as pool:
        running = {name: pool.submit(job, row, found.get(name)) for name, row in chosen.items()}
        for name, future in running.items():
            try:
                found[name] = future.result()
            except CompactgenError as error:
                print(name, error, flush=True)
            sinks.save(table, found)


if __name__ == "__main__":
    main()
