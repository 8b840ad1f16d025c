"""Tables and a plot of the block benchmark."""

import numpy as np
from matplotlib.figure import Figure
from sinks import HERE, rows

SINKS = rows("benchmark.csv")
MODELS = ("matched", "two-temperature", "paper")
COLOURS = {"matched": "#0072B2", "two-temperature": "#009E73", "paper": "#D55E00"}
PICTURE = HERE.parents[1] / "docs" / "images" / "blocks.png"


def error(results, case, kind, quantity, against=None):
    """In per cent of the detailed value; NaN where a run failed."""
    found, truth = results.get(f"{case}/{kind}", {}), (against or results).get(f"{case}/detailed", {})
    return 100 * (found.get(quantity, np.nan) / truth.get(quantity, np.nan) - 1)


def flow_error(results, case, kind):
    """Of the pressure drop along a duct, and else of the air flow through the fins."""
    ducted = case not in SINKS or SINKS[case]["setting"] in ("ducted", "bypass")
    return error(results, case, kind, "pressure_drop" if ducted else "air_flow")


def line(*cells):
    texts = (
        ("-" if np.isnan(cell) else f"{cell:+.1f}") if isinstance(cell, float) else str(cell) for cell in cells
    )
    print("|", " | ".join(texts), "|")


def report(results, finer):
    """Prints the tables and draws the plot; true if the matched block meets every target."""
    cases = [key.split("/")[0] for key in results if key.endswith("/detailed")]
    heat = {
        kind: np.array([error(results, case, kind, "resistance") for case in cases])
        for kind in (*MODELS, "predicted")
    }
    flow = {kind: np.array([flow_error(results, case, kind) for case in cases]) for kind in MODELS}
    cells, time = (
        100 / (100 + np.array([error(results, case, "matched", key) for case in cases]))
        for key in ("cells", "seconds")
    )
    columns = [errors[kind] for kind in MODELS for errors in (heat, flow)] + [heat["predicted"]]
    line(
        "Case",
        "R, K/W",
        *(f"{kind} {what}" for kind in MODELS for what in ("R", "flow")),
        "no CFD R",
        "cells",
        "time",
    )
    line(*["---"] * (len(columns) + 4))
    for row, case in enumerate(cases):
        resistance = f"{results[f'{case}/detailed']['resistance']:.3g}"
        line(case, resistance, *(column[row] for column in columns), f"{cells[row]:.0f}", f"{time[row]:.0f}")
    medians = f"{np.nanmedian(cells):.0f}", f"{np.nanmedian(time):.0f}"
    line("Mean size; median", "", *(f"{np.nanmean(np.abs(column)):.1f}" for column in columns), *medians)
    line("Worst", "", *(column[np.nanargmax(np.abs(column))] for column in columns), "", "")
    print()
    line("Case", "cells", "finer", "R", "flow")
    line(*["---"] * 5)
    for case in (case for case in cases if f"{case}/detailed" in finer):
        both = {f"{case}/finer": finer[f"{case}/detailed"], f"{case}/detailed": results[f"{case}/detailed"]}
        counts = (f"{run[f'{case}/detailed']['cells']:,.0f}" for run in (results, finer))
        line(case, *counts, error(both, case, "finer", "resistance"), flow_error(both, case, "finer"))
    draw(cases, heat, flow)
    worst = max(np.abs(heat["matched"]).max(), np.abs(flow["matched"]).max())
    return np.abs(heat["matched"]).mean() <= 5 and worst <= 10 and min(np.median(cells), np.median(time)) >= 10


def draw(cases, heat, flow):
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    titles = ("Resistance", "Pressure drop or air flow")
    for axes, errors, title in zip(figure.subplots(1, 2, sharey=True), (heat, flow), titles, strict=True):
        axes.axvspan(-10, 10, color="0.92")
        axes.axvline(0, color="black", linewidth=0.8)
        for kind, marker in zip(MODELS, "os^", strict=True):
            axes.plot(errors[kind], cases, marker, color=COLOURS[kind], label=kind, markersize=5)
        axes.set_xscale("symlog", linthresh=20, linscale=1.5)
        ticks = [-100, -20, -10, 0, 10, 20, 100]
        axes.set_xticks(ticks, map(str, ticks))
        axes.set(title=title, xlabel="error against resolved fins, %")
    axes.invert_yaxis()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(PICTURE, dpi=90)
