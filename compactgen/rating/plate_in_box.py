"""The heat flow from an isothermal board to the walls of a sealed box, and the temperature at a given power."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from compactgen.compact import Validity
from compactgen.errors import InputError
from compactgen.model import STANDARD_GRAVITY
from compactgen.physics import enclosure
from compactgen.physics.air import TEMPERATURE_RANGE, air
from compactgen.physics.roots import power_law_root
from compactgen.physics.shape_factor import PlateInBox
from compactgen.physics.surfaces import black_coefficient
from compactgen.rating.ranges import validity

MODEL = "the enclosure model"
HOTTEST_RISE = 3000.0  # K


@dataclass(frozen=True, kw_only=True)
class EnclosureRating:
    """The state of a sealed box. Nu and Ra are on the root of the area of the board's two faces."""

    composite: enclosure.Composite
    rayleigh: float
    prandtl: float
    nusselt: float
    convective: float  # W/K, conduction through the air included
    radiative: float  # W/K
    heat_flow: float
    board_temperature: float
    air_temperature: float  # of the core
    wall_temperature: float
    validity: tuple[Validity, ...]


@dataclass(frozen=True)
class SealedBoard:
    """A thin, vertical, isothermal board in the centre of an isothermal box."""

    geometry: PlateInBox
    composite: enclosure.Composite = "refined"
    pressure: float = 101325.0
    gravity: float = STANDARD_GRAVITY
    emissivity: float = 0.0  # of the board
    wall_emissivity: float = 1.0

    @property
    def radiation_gain(self) -> float:
        """What the board radiates to these grey walls, over what it would to black ones.

        That is 1 / (1 + e (A / A_wall) (1 / e_wall - 1)), for one grey surface inside another.
        """
        if not self.wall_emissivity:
            return 0.0
        share = self.geometry.plate_area / self.geometry.box_area
        return 1 / (1 + self.emissivity * share * (1 / self.wall_emissivity - 1))

    def at_temperature(self, board: float, wall: float) -> EnclosureRating:
        """The heat flow in W between a board and walls at these temperatures in K.

        Q = (Nu k sqrt(A) + G_radiation) dT, with Nu from Teertstra, Yovanovich and Culham (2006). It holds for Ra
        up to 5e6, Lo/Li and Wo/Wi from 1.05 to 2, Li/Wi from 0.5 to 2, and b/Lo from 0.05 to 1.
        """
        geometry, film = self.geometry, air((board + wall) / 2, self.pressure)
        rayleigh = film.rayleigh(board - wall, geometry.length, self.gravity)
        nusselt = enclosure.nusselt(geometry, rayleigh, film.prandtl, self.composite)
        convective = nusselt * film.conductivity * geometry.length
        radiative = self.radiation_gain * self.emissivity * black_coefficient(board, wall) * geometry.plate_area
        return EnclosureRating(
            composite=self.composite,
            rayleigh=rayleigh,
            prandtl=film.prandtl,
            nusselt=nusselt,
            convective=convective,
            radiative=radiative,
            heat_flow=(convective + radiative) * (board - wall),
            board_temperature=board,
            air_temperature=wall + enclosure.core_share(geometry) * (board - wall),
            wall_temperature=wall,
            validity=(
                validity(MODEL, "Ra", rayleigh, 0.0, 5e6),
                *_proportions(geometry),
                validity(
                    "the properties of air", "the film temperature in K", film.temperature, *TEMPERATURE_RANGE
                ),
            ),
        )

    def at_power(self, power: float, wall: float, name: str = "") -> EnclosureRating:
        """The state in which the board gives `power` in W to walls at `wall` in K; an error names `name`."""
        rise = rise_for(lambda board: self.at_temperature(board, wall).heat_flow, power, wall, name)
        return self.at_temperature(wall + rise, wall)


def rise_for(heat: Callable[[float], float], power: float, start: float, name: str) -> float:
    """How far from `start` the temperature lies at which a surface gives off `power`, of either sign."""
    if abs(power) < 1e-12:
        return 0.0
    farthest = HOTTEST_RISE if power > 0 else -0.99 * start
    if power / heat(start + farthest) > 1:
        cause = f"{power:g} W would change its temperature by more than {abs(farthest):.0f} K"
        raise InputError(cause, "Check the power and the length unit", place=name)
    sign = math.copysign(1.0, power)
    return sign * power_law_root(
        lambda rise: sign * heat(start + sign * min(rise, abs(farthest))), abs(power), 20.0
    )


def _proportions(geometry: PlateInBox) -> list[Validity]:
    """The paper's ranges. Ratios are rounded so that a geometry typed at a range's end lies within it."""
    ratios = (
        ("Lo/Li", geometry.box_height / geometry.plate_height, 1.05, 2.0),
        ("Wo/Wi", geometry.box_width / geometry.plate_width, 1.05, 2.0),
        ("Li/Wi", geometry.plate_height / geometry.plate_width, 0.5, 2.0),
        ("b/Lo", geometry.gap / geometry.box_height, 0.05, 1.0),
    )
    return [validity(MODEL, name, round(ratio, 9), low, high) for name, ratio, low, high in ratios]
