"""Prints the blind set's tables for docs/validation.md and the README, and draws its plot.

The exit status is 1 if the two-temperature block misses a target.
"""

import sys
from pathlib import Path

import generator
import numpy as np
from run import BLOCKS, SEED, read_results

PICTURE = Path(__file__).parents[2] / "docs/images/blocks.png"
QUANTITIES = {"resistance": "resistance", "air_flow": "air flow", "pressure_drop": "pressure drop"}
TARGETS = {"resistance": (3, 8), "air_flow": (8, 15), "pressure_drop": (8, 15)}  # mean and worst, in per cent
GROUPS = {
    "still air": ("upright", "level", "hanging", "sideways", "tilted"),
    "mixed flow": ("mixed",),
    "tight duct": ("ducted",),
    "duct with bypass": ("bypass",),
    "open stream, yaw included": ("open", "yawed", "across"),
    "fan on the tips": ("tips",),
    "all plates": ("plate",),
    "all pins": ("square", "staggered", "round"),
    "all radial fins": ("radial",),
}
SINKS = [generator.draw(SEED, number) for number in range(len(generator.PLAN))]
RESULTS = read_results()


def value(sink, model, key):
    return float(RESULTS.get((sink.name, model), {}).get(key) or "nan")


def ratios(model, key, sinks=SINKS):
    return np.array([value(sink, model, key) / (value(sink, "resolved", key) or np.nan) for sink in sinks])


def errors(model, key, sinks=SINKS):
    return 100 * (ratios(model, key, sinks) - 1)


def mean_and_worst(found):
    found = found[np.isfinite(found)]
    return (np.abs(found).mean(), found[np.abs(found).argmax()]) if len(found) else None


def saving(model, key):
    return float(np.nanmedian(1 / ratios(model, key)))


def table(heading, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (heading, ["---"] * len(heading), *rows))


def scores(model, sinks=SINKS):
    pairs = [mean_and_worst(errors(model, key, sinks)) for key in QUANTITIES]
    return [f"{pair[0]:.1f} %, {pair[1]:+.0f} %" if pair else "-" for pair in pairs]


def headline():
    heading = ["block", "sinks", *(f"{name}: mean, worst" for name in QUANTITIES.values()), "solver time"]
    rows = [
        [
            f"`{model}`",
            str(np.isfinite(errors(model, "resistance")).sum()),
            *scores(model),
            f"{saving(model, 'seconds'):.1f} times less",
        ]
        for model in BLOCKS
    ]
    return table(heading, rows)


def by_setting():
    rows = []
    for group, settings in GROUPS.items():
        sinks = [sink for sink in SINKS if set(sink.name.split("-")) & set(settings)]
        rows.append([group, str(len(sinks)), *(cell for model in BLOCKS for cell in scores(model, sinks))])
    return table(
        ["group", "sinks", *(f"{model} {short}" for model in ("2T", "matched") for short in ("R", "flow", "dp"))],
        rows,
    )


def every_sink():
    def cell(number, form):
        return format(number, form) if np.isfinite(number) else "-"

    rows = []
    for sink in SINKS:
        row = [sink.name, sink.description, cell(value(sink, "resolved", "resistance"), ".3g")]
        for model in BLOCKS:
            row += [cell(errors(model, key, [sink])[0], "+.1f") for key in QUANTITIES]
            row += [cell(1 / ratios(model, key, [sink])[0], ".0f") for key in ("cells", "seconds")]
        notes = [
            (model, RESULTS.get((sink.name, model), {}).get("note", "not run")) for model in ("resolved", *BLOCKS)
        ]
        rows.append([*row, _remarks(notes)])
    columns = ("R", "flow", "dp", "cells", "time")
    heading = [
        "sink",
        "mm",
        "R, K/W",
        *(f"{model} {short}" for model in ("2T", "matched") for short in columns),
        "notes",
    ]
    return table(heading, rows)


def _remarks(notes):
    (_, shared), *blocks = notes
    own = [
        f"{model.replace('two-temperature', '2T')}: {', '.join(left)}"
        for model, note in blocks
        if (left := [part for part in note.split("; ") if part and part != "turbulent"])
    ]
    return "; ".join([shared, *own] if shared else own)


def draw():
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 8.5), layout="constrained")
    names = [sink.name for sink in SINKS]
    for axes, (key, title) in zip(figure.subplots(1, 3, sharey=True), QUANTITIES.items(), strict=True):
        axes.axvspan(-TARGETS[key][1], TARGETS[key][1], color="0.92")
        axes.axvline(0, color="black", linewidth=0.8)
        for model, marker, colour in zip(BLOCKS, "ox", ("#0072B2", "#D55E00"), strict=True):
            axes.plot(errors(model, key), names, marker, color=colour, label=model, markersize=5)
        axes.set_xscale("symlog", linthresh=20, linscale=2)
        ticks = [-100, -20, -10, 0, 10, 20, 100]
        axes.set_xticks(ticks, map(str, ticks))
        axes.tick_params(labelsize=8)
        axes.set(title=title, xlabel="error against resolved fins, %")
    axes.set_ylim(len(names), -1)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    figure.savefig(PICTURE, dpi=90)


if __name__ == "__main__":
    print(headline(), by_setting(), every_sink(), sep="\n")
    draw()
    met = [np.abs(mean_and_worst(errors(BLOCKS[0], key))) <= limits for key, limits in TARGETS.items()]
    sys.exit(0 if np.all(met) and saving(BLOCKS[0], "seconds") >= 10 else 1)
