"""The rating and the matched block against the resolved runs of `checks.csv`, which `fit.py` never sees.

    python benchmarks/blocks/check.py [NAME ...]    about a minute of CPU for all

The way in which flows are blended was chosen with these cases in view, so they are no blind test.
"""

import sys

import sinks

from compactgen.pipeline import convert

QUANTITIES = ("resistance", "air_flow", "pressure_drop")


def main():
    print("| case | rating R | block R | block flow | block drop |\n|---|---|---|---|---|")
    for name, truth in sinks.results("checks.csv").items():
        if name in (sys.argv[1:] or [name]):
            model = convert(sinks.layout({"name": name}))
            run = sinks.solve(model)
            pairs = [(model.parts[0], "resistance"), *((run, key) for key in QUANTITIES)]
            errors = [
                f"{getattr(found, key) / truth[key] - 1:+.0%}" if key in truth else "-" for found, key in pairs
            ]
            print(f"| {' | '.join([name, *errors])} |", flush=True)


if __name__ == "__main__":
    main()
