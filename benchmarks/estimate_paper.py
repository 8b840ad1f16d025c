"""The estimate against the cases of Culham, Yovanovich and Lee (1995), and against uniform-flux plates.

    python benchmarks/estimate_paper.py

As in the paper, the air's pressure sets the Rayleigh number, and nothing radiates.
"""

import math
import sys
from dataclasses import dataclass

import numpy as np

from compactgen.board import estimate_board
from compactgen.cli.terminal import print_table
from compactgen.geometry import Box
from compactgen.model import STANDARD_GRAVITY, Board, Conditions, Layout, Material, Part
from compactgen.physics import cuboid
from compactgen.physics.air import air
from compactgen.recognise import recognise_part

AMBIENT = 293.15
UPRIGHT = (-STANDARD_GRAVITY, 0.0, 0.0)
ALUMINIUM = Material("aluminium", 200.0)


@dataclass(frozen=True)
class Case:
    """A plate with `fins` raised blocks. In mm; the height is along gravity."""

    name: str
    height: float
    width: float
    thickness: float
    rayleigh: tuple[float, float]
    fins: int = 0
    fin_length: float = 0.0
    fin_thickness: float = 0.0
    heated_width: float | None = None  # of a strip at one end; None heats the whole plate

    @property
    def area(self) -> float:
        section = self.width * self.thickness + self.fins * self.fin_length * self.fin_thickness
        return 2e-6 * (section + self.height * (self.width + self.thickness + self.fins * self.fin_length))


CASES = (
    Case("base plate", 150, 220, 9.5, (1e-6, 1e10)),
    Case("single fin", 150, 50, 9.5, (1e-6, 1e10), heated_width=15),
    Case("extended plate", 150, 479.3, 9.5, (1e-6, 1e10), heated_width=220),
    Case("raised fins, 50 mm", 150, 220, 9.5, (6e5, 5e9), fins=5, fin_length=50, fin_thickness=9.5),
    Case("raised fins, 15 mm", 150, 220, 9.5, (6e5, 5e9), fins=5, fin_length=15, fin_thickness=15),
    Case("cube", 43.36, 43.36, 0.2, (1e-5, 1e10), fins=1, fin_length=43.16, fin_thickness=43.36),
    Case("square bar", 50.43, 50.43, 0.2, (1e-5, 1e10), fins=1, fin_length=510.4, fin_thickness=50.43),
)

# The similarity solutions are for thin layers. Dense air keeps the diffusive limit, which they lack, small.
UNIFORM_FLUX = {"forced": {"velocity": 5.0}, "natural": {"velocity": 0.0, "pressure": 1e6}}


def _block(name, origin, size, power=0.0):
    box = Box(tuple(1e-3 * x for x in origin), tuple(1e-3 * x for x in size))
    return recognise_part(Part(name=name, geometry=box, material=ALUMINIUM, power=power))


def _correlation(case, rayleigh, prandtl):
    """Eqs. 1 to 5."""
    gravity = cuboid.sink_gravity(
        height=case.height,
        width=case.width,
        base_thickness=case.thickness,
        count=case.fins,
        fin_length=case.fin_length,
        fin_thickness=case.fin_thickness,
    )
    envelope = (case.height, case.width, case.thickness + case.fin_length)
    return cuboid.nusselt(cuboid.diffusive_limit(envelope), gravity, rayleigh, prandtl)


def paper_error(case, rayleigh):
    """The estimate's Nusselt number over that of Eqs. 1 to 5, less 1, and the energy imbalance."""
    root, nominal = math.sqrt(case.area), air(AMBIENT + 5)
    pressure = 101325 * math.sqrt(rayleigh / nominal.rayleigh(10, root, STANDARD_GRAVITY))
    power = 10 * _correlation(case, rayleigh, nominal.prandtl) * nominal.conductivity * root
    pitch = (case.width - case.fin_thickness) / max(case.fins - 1, 1)
    size = (case.height, case.fin_thickness, case.fin_length)
    fins = [_block(f"fin {i}", (0, i * pitch, case.thickness), size) for i in range(case.fins)]
    strip = case.heated_width and _block(
        "strip", (0, 0, case.thickness), (case.height, case.heated_width, 0.01), power
    )
    plate = Box((0, 0, 0), (case.height / 1e3, case.width / 1e3, case.thickness / 1e3))
    estimate = estimate_board(
        Layout(
            name=case.name,
            conditions=Conditions(ambient=AMBIENT, pressure=pressure, gravity=UPRIGHT),
            boards=(Board(name="plate", box=plate, in_plane=200, through_plane=200, power=0 if strip else power),),
            parts=(strip,) if strip else tuple(fins),
        )
    )
    fin_area = 2e-6 * case.fin_length * (case.height + case.fin_thickness) + 1e-6 * case.height * case.fin_thickness
    rises = [np.mean(estimate.maps[0].temperature), *(part.temperature for part in estimate.parts[: case.fins])]
    rise = np.average(rises, weights=[case.area - case.fins * fin_area, *[fin_area] * case.fins]) - AMBIENT
    film = air(AMBIENT + rise / 2, pressure)
    expected = _correlation(case, film.rayleigh(rise, root, STANDARD_GRAVITY), film.prandtl)
    return power / (rise * film.conductivity * root) / expected - 1, estimate.balance.imbalance


def uniform_flux_errors(velocity, pressure=101325.0, length=0.5, flux=20.0):
    """The rise of a thin, wide plate that does not conduct, over the similarity solution's, less 1, along it.

    For Pr = 0.7, Nu_x = 0.4059 Re_x^(1/2) in forced flow and 0.4834 Gr*_x^(1/5) in natural flow.
    """
    box = Box((0, 0, 0), (length, 2 * length, 1e-5))
    board = Board(name="plate", box=box, in_plane=1e-3, through_plane=1.0, power=2 * flux * 2 * length**2)
    gravity = (0.0, 0.0, 0.0) if velocity else UPRIGHT
    conditions = Conditions(ambient=AMBIENT, pressure=pressure, gravity=gravity, velocity=velocity, flow=(1, 0, 0))
    estimate = estimate_board(Layout(name="plate", conditions=conditions, boards=(board,), parts=()))
    rise = np.mean(estimate.maps[0].temperature, axis=1) - AMBIENT
    film = air(AMBIENT + rise.mean() / 2, pressure)
    edges = np.linspace(0, length, len(rise) + 1)
    if velocity:
        exponent, nusselt = 1 / 2, 0.4059 * math.sqrt(velocity / film.kinematic_viscosity)
    else:
        exponent, nusselt = 1 / 5, 0.4834 * film.grashof(flux / film.conductivity, 1.0, STANDARD_GRAVITY) ** 0.2
    mean_power = np.diff(edges ** (1 + exponent)) / ((1 + exponent) * np.diff(edges))
    return rise / (flux * mean_power / (nusselt * film.conductivity)) - 1, estimate.balance.imbalance


def main():
    rows, passed = [], True
    for case in CASES:
        errors, imbalances = np.transpose([paper_error(case, ra) for ra in np.geomspace(*case.rayleigh, 9)])
        passed &= np.abs(errors).max() <= 0.1 and np.abs(imbalances).max() <= 1e-3
        span = "{:.0e} to {:.0e}".format(*case.rayleigh)
        rows.append((case.name, span, f"{errors.min():+.1%}", f"{errors.max():+.1%}", np.abs(imbalances).max()))
    for name, arguments in UNIFORM_FLUX.items():
        errors, imbalance = uniform_flux_errors(**arguments)
        passed &= np.abs(errors).max() <= 0.02 and abs(imbalance) <= 1e-3
        rows.append((f"uniform flux, {name}", None, f"{errors.min():+.1%}", f"{errors.max():+.1%}", abs(imbalance)))
    print_table(("case", "Ra", "lowest error", "highest error", "imbalance"), rows)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
