"""Fits compactgen/physics/pin_constants.py to the strips marked "fit", and judges it on those marked "judge".

python benchmarks/pins/fit.py
"""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from compactgen.physics import pin_laminar
from compactgen.physics.pins import Lattice

CONSTANTS = Path(pin_laminar.__file__).with_name("pin_constants.py")
PRANDTL = 0.71
SETTLED = 0.01  # the largest drift of a strip that counts as steady
CREEPING = 10.0  # the Reynolds number below which laminar strips hold in turbulent air too
RIDGE = 0.03  # pulls every weight toward 1

# For each weight, whether it varies with the geometry.
DRAG_LAWS = {
    (False, False): (1, 1, 1, 1, 1, 1, 0),
    (False, True): (1, 1, 1, 0, 1, 0, 1, 0),
    (True, False): (1, 1, 1, 0, 1, 1, 0),
    (True, True): (1, 1, 1, 0, 1, 0, 0, 0),
}
HEAT_LAWS = dict.fromkeys(DRAG_LAWS, (1, 1, 1, 0, 0, 0, 0))
TURBULENT_HEAT_LAWS = dict.fromkeys(DRAG_LAWS, (1, 1, 1, 0, 1, 0, 0))


@dataclass(frozen=True)
class Strip:
    cell: pin_laminar.Cell
    reynolds: float
    euler: float
    nusselt: float

    def transfer_units(self, nusselt):
        return nusselt * self.cell.perimeter * self.cell.rows / (self.reynolds * PRANDTL * self.cell.pitch)


def strips(use, kind, turbulent=False):
    """The steady strips of a kind. Thin staggered plates, whose jets behave otherwise, are left out."""
    with Path(__file__).with_name("turbulent.csv" if turbulent else "strips.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row.pop("use") == use]
    for row in rows:
        is_round, staggered, *sizes, count, reynolds, _, euler, nusselt, drift = map(float, row.values())
        lattice = Lattice(bool(is_round), bool(staggered), *sizes, int(count))
        if (is_round, staggered) == kind and drift <= SETTLED and not (staggered and lattice.length < 0.3):
            yield Strip(lattice.cell(), reynolds, euler, nusselt)


def drag_error(strip, laws):
    weight = pin_laminar.weights(strip.cell, laws)
    creeping = 2 * pin_laminar.creeping_drop(strip.cell, weight) / strip.reynolds
    return math.log((creeping + pin_laminar.inertial_euler(strip.cell, weight, strip.reynolds)) / strip.euler)


def modelled_units(strip, laws):
    weight = pin_laminar.weights(strip.cell, laws)
    return strip.transfer_units(pin_laminar.nusselt(strip.cell, weight, strip.reynolds * PRANDTL))


def with_conduction(units, strip):
    """The transfer units that the outlet shows when the air also conducts along the flow (Danckwerts, 1953)."""
    cell = strip.cell
    peclet = strip.reynolds * PRANDTL * cell.rows * (cell.channel + cell.cavity) * cell.pitch / cell.gap
    root = math.sqrt(1 + 4 * units / peclet)
    reflected = ((1 + root) ** 2 - (1 - root) ** 2 * math.exp(-root * peclet)) / (4 * root)
    return peclet * (root - 1) / 2 + math.log(reflected)


def coefficient_error(strip, laws):
    """Where the air leaves saturated, conduction along the flow is taken out, so that h keeps a limit at rest."""
    units, measured = modelled_units(strip, laws), strip.transfer_units(strip.nusselt)
    if measured > 25:  # the outlet's temperature is lost in rounding
        return 0.0
    share = min(max((measured - 1) / 3, 0), 1)
    return math.log(((1 - share) * units + share * with_conduction(units, strip)) / measured) / (1 + 0.7 * share)


def heat_error(strip, laws):
    return math.log(math.expm1(-modelled_units(strip, laws)) / math.expm1(-strip.transfer_units(strip.nusselt)))


def fit(error, varying, kind, turbulent):
    data = list(strips("fit", kind, turbulent))
    data += [strip for strip in strips("fit", kind) if turbulent and strip.reynolds < CREEPING]
    sizes = [1 + varies * (3 if kind[0] else 4) for varies in varying]
    ridge = RIDGE * np.concatenate([[0.3] + [1] * (size - 1) for size in sizes])

    def laws(numbers):
        return tuple(tuple(part.tolist()) for part in np.split(numbers, np.cumsum(sizes)[:-1]))

    def residuals(numbers):
        trial = laws(numbers)
        return np.r_[[error(strip, trial) for strip in data], ridge * numbers]

    return laws(least_squares(residuals, np.zeros(len(ridge)), bounds=(-6, 6)).x.round(3))


def source(name, table):
    kinds = (
        f"    {kind}: (\n" + "".join(f"        {law},\n" for law in laws) + "    ),\n"
        for kind, laws in table.items()
    )
    return f"\n{name}: Laws = {{\n{''.join(kinds)}}}\n"


def print_errors(drag, heat, turbulent):
    flow = "turbulent" if turbulent else "laminar"
    print(f"{flow:12}rows       use    strips  pressure drop rms, worst   heat rms, worst")
    for kind in drag:
        for use in ("fit", "judge"):
            data = list(strips(use, kind, turbulent))
            errors = np.expm1([(drag_error(strip, drag[kind]), heat_error(strip, heat[kind])) for strip in data])
            figures = "".join(f"{np.sqrt(np.mean(e**2)):14.1%}{max(e, key=abs):+8.1%}" for e in errors.T)
            names = "round" if kind[0] else "rectangular", "staggered" if kind[1] else "in line", use
            print("{:12}{:11}{:7}".format(*names) + f"{len(data):6}{figures}")


def main():
    text = '"""The power laws of `pin_laminar` by (round, staggered), written by benchmarks/pins/fit.py."""\n\n'
    text += "Laws = dict[tuple[bool, bool], tuple[tuple[float, ...], ...]]\n"
    for turbulent, prefix, heat_laws in ((False, "", HEAT_LAWS), (True, "TURBULENT_", TURBULENT_HEAT_LAWS)):
        drag = {kind: fit(drag_error, varying, kind, turbulent) for kind, varying in DRAG_LAWS.items()}
        heat = {kind: fit(coefficient_error, varying, kind, turbulent) for kind, varying in heat_laws.items()}
        text += source(f"{prefix}DRAG", drag) + source(f"{prefix}HEAT", heat)
        print_errors(drag, heat, turbulent)
    CONSTANTS.write_text(text)


if __name__ == "__main__":
    main()
