"""Accuracy and speed of k_e against SciPy's bracketing root finder: python benchmarks/ke.py [CASES]"""

import sys
import time
import timeit

import numpy as np
from scipy.optimize.elementwise import find_root

from compactgen.physics.conductivity import effective_conductivity
from compactgen.physics.correlations import CORRELATIONS

MU_CP = 0.0186  # air
TIMED = ("vertical-plate-laminar", "vertical-plate-all-ra", "horizontal-plate-up-laminar")


def best_of(repeats, function, *args):
    return min(timeit.repeat(lambda: function(*args), timer=time.process_time, repeat=repeats, number=1))


def heat(row, k, grashof):
    """The U L that the conductivity k gives."""
    return k * row.for_body().nusselt(grashof, MU_CP / k)


def worst_error(row, k, grashof, method="refined"):
    return np.abs(effective_conductivity(row, heat(row, k, grashof), 1.0, grashof, MU_CP, method) / k - 1).max()


def with_scipy(row, ul, grashof):
    """Gives SciPy the logarithmic form, on which it is quickest, and asks only for the accuracy promised."""

    def residual(log_k, ul, grashof):
        return np.log(heat(row, np.exp(log_k), grashof) / ul)

    bracket = np.log([0.9e-4, 1.1e4])
    return np.exp(find_root(residual, bracket, args=(ul, grashof), tolerances={"xatol": 1e-10}).x)


def main(cases):
    random = np.random.default_rng(0)
    k, grashof = 10 ** random.uniform(-4, 4, cases), 10 ** random.uniform(-2, 13, cases)
    worst = max(worst_error(row, k, grashof) for row in CORRELATIONS.values())
    print(f"refined, worst error of {len(CORRELATIONS)} rows x {cases:,} cases: {worst:.1e} (target 1e-10)")
    ratios = []
    for row in map(CORRELATIONS.get, TIMED):
        ul = heat(row, k, grashof)
        ours = best_of(5, effective_conductivity, row, ul, 1.0, grashof, MU_CP)
        theirs = best_of(2, with_scipy, row, ul, grashof)
        ratios.append(theirs / ours)
        print(f"{row.id}: {ours:.3f} s, find_root {theirs:.2f} s, {theirs / ours:.0f} times faster (target 15)")
    single = best_of(1000, effective_conductivity, TIMED[0], 60.0, 0.1, 5e6, MU_CP)
    print(f"one case in floats: {single * 1e6:.0f} us")
    for row in map(CORRELATIONS.get, TIMED[:2]):
        errors = {k: worst_error(row, k, np.logspace(4, 8, 41), "paper") for k in (0.026, 0.1, 0.3, 1, 10)}
        print(f"paper, {row.id}, Gr 1e4 to 1e8:", ", ".join(f"{e:.2%} at k_e {k}" for k, e in errors.items()))
    return 0 if worst <= 1e-10 and min(ratios) >= 15 else 1


if __name__ == "__main__":
    sys.exit(main(int(float(sys.argv[1])) if len(sys.argv) > 1 else 1_000_000))
