"""Plots of OpenFOAM's values over the models' curves."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

Points = tuple[Sequence[float], Sequence[float]]

_LINES = (("#D55E00", "--"), ("#009E73", "-."), ("#0072B2", "-"))


@dataclass(frozen=True)
class Panel:
    title: str
    measured: Points
    curves: Mapping[str, Points] = field(default_factory=dict)


def plot(path: Path, panels: Sequence[Panel], x_label: str, y_label: str, *, logarithmic: bool = True) -> None:
    """One chart for each panel, with a common legend."""
    columns = min(len(panels), 3 if len(panels) <= 9 else 5)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(max(3.4 * columns, 6), max(2.7 * rows + 0.6, 4)), layout="constrained")
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(rows, columns, index + 1)
        for (label, points), (colour, style) in zip(
            panel.curves.items(), _LINES[-len(panel.curves) :], strict=True
        ):
            axes.plot(*points, style, color=colour, label=label)
        axes.plot(*panel.measured, "o", color="black", markersize=4, label="OpenFOAM")
        if logarithmic:
            axes.set(xscale="log", yscale="log")
            low, high = axes.get_ylim()
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5, 7)) if high > 3 * low else MaxNLocator(5))
            axes.xaxis.set_minor_formatter(NullFormatter())
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_title(panel.title, fontsize=10)
        axes.grid(alpha=0.3)
        axes.set(
            xlabel=x_label if index >= len(panels) - columns else "", ylabel="" if index % columns else y_label
        )
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4 if columns > 1 else 2
    )
    figure.savefig(path, dpi=90)
