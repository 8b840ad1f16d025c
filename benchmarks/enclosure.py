"""Fits the refined enclosure composite, and scores all three composites on geometries that the fit has not seen.

python benchmarks/enclosure.py          uses the OpenFOAM results in enclosure.csv
python benchmarks/enclosure.py --run    computes them first (about 15 minutes on one core)
"""

import csv
import sys
import tempfile
from dataclasses import astuple
from pathlib import Path
from typing import get_args

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import qmc

from compactgen.physics.enclosure import Composite, Fit, nusselt, refined_nusselt
from compactgen.physics.shape_factor import PlateInBox
from compactgen_openfoam.verify import published
from compactgen_openfoam.verify.enclosure import convection
from compactgen_openfoam.verify.solvers import PRANDTL
from compactgen_openfoam.verify.study import solve, write_cases

TABLE = Path(__file__).with_suffix(".csv")
LENGTHS = ("Li", "Wi", "Lo", "Wo", "b")


def fitting_geometries():
    """24 quasi-random boxes: Lo/Li and Wo/Wi from 1.04 to 3, Li/Wi from 1/3 to 3, b/Lo from 0.04 to 1.2."""
    for a, b, c, d in qmc.Halton(4, scramble=False).random(25)[1:]:
        size, width, gap = 1 + 0.04 * 50**a, 0.1 / 3 ** (2 * c - 1), 0.04 * 30**b
        side = min(max(1 + (size - 1) * 3 ** (2 * d - 1), 1.04), 3)
        yield PlateInBox(*(round(float(x), 4) for x in (0.1, width, 0.1 * size, width * side, 0.1 * size * gap)))


def run():
    cases = [("fit", g, ra, (2, 3)) for g in fitting_geometries() for ra in published.RAYLEIGH[2:]]
    papers = [PlateInBox.from_ratios(*ratios) for ratios in published.NUSSELT_RMS]
    cases += [("paper", g, ra, (2, 3)) for g in papers for ra in published.RAYLEIGH]
    rows = [("set", *LENGTHS, "Ra", "Nu", "imbalance")]
    for name, geometry, rayleigh, levels in cases:
        with tempfile.TemporaryDirectory() as folder:
            problem = convection(geometry, rayleigh, levels)
            result = solve(problem, Path(folder), write_cases([problem], Path(folder)))
        rows.append((name, *(f"{x:.5g}" for x in (*astuple(geometry), rayleigh, result.value, result.imbalance))))
    with TABLE.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def load(name):
    with TABLE.open() as file:
        rows = [row for row in csv.DictReader(file) if row["set"] == name]
    return [(PlateInBox(*(float(row[key]) for key in LENGTHS)), float(row["Ra"]), float(row["Nu"])) for row in rows]


def errors(runs, composite):
    return np.array([100 * (nusselt(g, ra, PRANDTL, composite) / measured - 1) for g, ra, measured in runs])


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def report():
    fitted, judged = load("fit"), load("paper")
    fit = least_squares(
        lambda x: [refined_nusselt(g, ra, PRANDTL, Fit(*x)) / nu - 1 for g, ra, nu in fitted], (1, 1, 1)
    )
    print(f"{Fit(*fit.x.round(2).tolist())}: {100 * rms(fit.fun):.1f} % RMS on its own {len(fitted)} runs\n")
    print("RMS % on the paper's geometries: published / paper's S* / numerical S* / refined")
    for ratios, figure in published.NUSSELT_RMS.items():
        runs = [run for run in judged if np.allclose(run[0].ratios, ratios)]
        print(
            ratios, figure, *(f"{rms(errors(runs, composite)):.1f}" for composite in get_args(Composite)), sep=" / "
        )
    print(f"\npublished: {rms(list(published.NUSSELT_RMS.values())):.1f} % RMS")
    for composite in get_args(Composite):
        every, highest = errors(judged, composite), errors([run for run in judged if run[1] > 1e5], composite)
        print(
            f"{composite}: {rms(every):.1f} % RMS, from {every.min():+.1f} to {every.max():+.1f} %;"
            f" {rms(highest):.1f} % RMS above Ra = 1e5"
        )


if __name__ == "__main__":
    if "--run" in sys.argv:
        run()
    report()
