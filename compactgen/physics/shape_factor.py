"""Conduction from a thin isothermal plate to the isothermal box in whose centre it stands.

Both shape factors are S* = Q / (k dT sqrt(A)), with A the area of the plate's two faces.
"""

import functools
import math
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.errors import InputError

LENGTH_RATIO_LIMIT = 1e6  # of the largest length to the smallest, clearances included


@dataclass(frozen=True)
class PlateInBox:
    """Teertstra's Li, Wi, Lo, Wo and b. Heights are along gravity; the box is two gaps deep."""

    plate_height: float
    plate_width: float
    box_height: float
    box_width: float
    gap: float

    def __post_init__(self) -> None:
        if not all(1e-9 <= length <= 1e6 for length in astuple(self)):
            raise InputError(
                "a length of the plate or the box is not between 1e-9 and 1e6", "Give lengths in metres"
            )
        if min(self.clearances) <= 0:
            raise InputError(
                f"a plate of {self.plate_height:g} x {self.plate_width:g} m does not fit clear of the walls of "
                f"a box of {self.box_height:g} x {self.box_width:g} m",
                "Make the box higher and wider than the plate",
            )
        if max(astuple(self)) > LENGTH_RATIO_LIMIT * self.finest:
            raise InputError(
                f"the largest length is over {LENGTH_RATIO_LIMIT:g} times the smallest side, gap or clearance",
                "Give all lengths in metres",
            )

    @classmethod
    def from_ratios(cls, size: float, aspect: float, gap: float) -> "PlateInBox":
        """The paper's geometry of Lo/Li, L/W and b/Lo, with its plate 0.1 m high."""
        return cls(0.1, 0.1 / aspect, 0.1 * size, 0.1 * size / aspect, 0.1 * size * gap)

    @property
    def ratios(self) -> tuple[float, float, float]:
        """Lo/Li, Li/Wi and b/Lo."""
        return self.box_height / self.plate_height, self.plate_height / self.plate_width, self.gap / self.box_height

    @property
    def plate_area(self) -> float:
        return 2 * self.plate_height * self.plate_width

    @property
    def length(self) -> float:
        """The length in S*, Nu and Ra."""
        return math.sqrt(self.plate_area)

    @property
    def box_area(self) -> float:
        return 2 * self.box_height * self.box_width + 4 * self.gap * (self.box_height + self.box_width)

    @property
    def clearances(self) -> tuple[float, float]:
        """From the plate's edges to the walls: above it, and beside it."""
        return (self.box_height - self.plate_height) / 2, (self.box_width - self.plate_width) / 2

    @property
    def finest(self) -> float:
        return min(self.gap, self.plate_height / 2, self.plate_width / 2, *self.clearances)


def open_shape_factor(geometry: PlateInBox) -> float:
    """The plate's S* without a box, as in Eq. 12 of Teertstra, Yovanovich and Culham (2006)."""
    root = math.sqrt(geometry.plate_height / geometry.plate_width)
    return 0.8 * (1 + root) ** 2 / root


def paper_shape_factor(geometry: PlateInBox) -> float:
    """Their Eq. 16: a narrow gap blended with a plate in a sphere.

    >>> round(paper_shape_factor(PlateInBox(0.1, 0.1, 0.12, 0.12, 0.12)), 3)
    8.303
    """
    narrow = geometry.length / geometry.gap  # Eq. 9
    sphere = math.pi * (geometry.box_height + geometry.box_width) / geometry.length  # Eq. 14
    wide = 1 / (1 / open_shape_factor(geometry) - 1 / sphere)  # Eq. 15
    return (narrow**1.5 + wide**1.5) ** (1 / 1.5)


@functools.lru_cache(maxsize=1024)
def numerical_shape_factor(geometry: PlateInBox) -> float:
    """Laplace's equation solved on two similar grids, and extrapolated to cells of no size.

    >>> round(numerical_shape_factor(PlateInBox(0.1, 0.1, 0.12, 0.12, 0.12)), 2)
    7.58
    """
    coarse, fine = _solve(geometry, 2), _solve(geometry, 3)
    return fine + (fine - coarse) / (1.5**2 - 1)


def _solve(geometry: PlateInBox, level: int) -> float:
    """Finite volumes in the plate's plane, over one eighth of the box.

    Each of that plane's eigenmodes decays exactly across the gap, so that heat entering in a mode of wave number k
    raises it by tanh(k b) / k. That leaves one small dense system, for the heat from each cell of the plate.
    """
    above, beside = geometry.clearances
    k_y, modes_y = _modes(geometry.plate_height / 2, above, geometry.finest, level)
    k_z, modes_z = _modes(geometry.plate_width / 2, beside, geometry.finest, level)
    k = np.hypot(k_y[:, None], k_z)
    pairs_y, pairs_z = (modes[:, None] * modes for modes in (modes_y, modes_z))
    rise = np.tensordot(pairs_y @ (np.tanh(k * geometry.gap) / k), pairs_z, axes=(2, 2))
    cells = len(modes_y) * len(modes_z)
    heat = np.linalg.solve(rise.transpose(0, 2, 1, 3).reshape(cells, cells), np.ones(cells))
    return 8 * float(heat.sum()) / geometry.length


def _modes(half: float, clearance: float, finest: float, level: int) -> tuple[NDArray[np.float64], ...]:
    """Wave numbers from the plate's centre line to the wall, and the orthonormal modes in the plate's cells."""
    on_plate = _widths(half, finest, level)[::-1]
    widths = np.concatenate([on_plate, _widths(clearance, finest, level)])
    spacings = (widths + np.append(widths[1:], 0)) / 2
    difference = np.eye(len(widths)) - np.eye(len(widths), k=1)
    # The gradient's singular values keep the digits that the Laplacian's eigenvalues lose on so graded a grid.
    _, wave_numbers, modes = np.linalg.svd(difference / np.sqrt(np.outer(spacings, widths)))
    return wave_numbers, (modes / np.sqrt(widths)).T[: len(on_plate)]


def _widths(length: float, finest: float, level: int) -> NDArray[np.float64]:
    """Cubic spacing at the plate's edge, where the flux is singular, and geometric spacing far from it."""
    reach = math.asinh((length / finest) ** (1 / 3))
    return np.diff(finest * np.sinh(np.linspace(0, reach, level * math.ceil(3 * reach + 2) + 1)) ** 3)
