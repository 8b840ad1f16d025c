"""Laminar natural convection from a vertical plate to the sealed box in whose centre it stands.

The model is that of Teertstra, Yovanovich and Culham (2006), whose equation numbers are used here.
Both surfaces are isothermal. Nu and Ra are on the square root of the area of the plate's two faces.
"""

import math
from typing import Literal, NamedTuple

from compactgen.physics.cuboid import cuboid_gravity, prandtl_function
from compactgen.physics.fin_channels import smooth_minimum
from compactgen.physics.shape_factor import (
    PlateInBox,
    numerical_shape_factor,
    open_shape_factor,
    paper_shape_factor,
)

# The paper's composite with its own shape factor, the same with the numerical one, and `refined_nusselt`.
Composite = Literal["paper", "numerical", "refined"]


class Fit(NamedTuple):
    exponent: float
    transition: float  # multiplies Nu_tr
    wall: float  # multiplies the resistance of the walls' boundary layers


FIT = Fit(2.44, 3.32, 0.35)  # by benchmarks/enclosure.py, on other geometries than the paper's


def nusselt(geometry: PlateInBox, rayleigh: float, prandtl: float, composite: Composite = "paper") -> float:
    """Eq. 31: Nu = S* + 1 / (1 / Nu_bl + 1 / Nu_tr).

    >>> round(nusselt(PlateInBox(0.1, 0.1, 0.12, 0.12, 0.12), 1e6, 0.71), 1)
    19.6
    """
    if composite == "refined":
        return refined_nusselt(geometry, rayleigh, prandtl)
    conduction = paper_shape_factor(geometry) if composite == "paper" else numerical_shape_factor(geometry)
    layers, transition = boundary_layer_nusselt(geometry, rayleigh, prandtl), transition_nusselt(geometry, rayleigh)
    return conduction + smooth_minimum(layers, transition, 1)


def refined_nusselt(geometry: PlateInBox, rayleigh: float, prandtl: float, fit: Fit = FIT) -> float:
    """The paper's terms, joined so that conduction fades as convection takes over, instead of adding to it.

    Nu^p = S*^p + (S_open + Nu_c)^p - S_open^p, with S_open the plate's shape factor in open air and Nu_c the
    paper's blend of its two convective terms. So Nu is S* without flow, and the open-air plate's in a vast box.

    >>> round(refined_nusselt(PlateInBox(0.1, 0.1, 0.12, 0.12, 0.12), 1e6, 0.71), 1)
    18.9
    """
    layers = boundary_layer_nusselt(geometry, rayleigh, prandtl, fit.wall)
    convection = smooth_minimum(layers, fit.transition * transition_nusselt(geometry, rayleigh), 1)
    p, in_open_air = fit.exponent, open_shape_factor(geometry)
    return (numerical_shape_factor(geometry) ** p + (in_open_air + convection) ** p - in_open_air**p) ** (1 / p)


def boundary_layer_nusselt(geometry: PlateInBox, rayleigh: float, prandtl: float, wall: float = 1.0) -> float:
    """Eq. 17: the plate's and the walls' boundary layers in series, with a still core between them."""
    open_air = prandtl_function(prandtl) * plate_gravity(geometry) * rayleigh**0.25
    share = core_share(geometry)
    return open_air / (1 + wall * share / (1 - share)) ** 1.25


def core_share(geometry: PlateInBox) -> float:
    """(T_core - T_wall) / (T_plate - T_wall), at which the two boundary layers of Eq. 17 carry the same heat."""
    ratio = (geometry.plate_area / geometry.box_area) ** 0.7 * (
        plate_gravity(geometry) / box_gravity(geometry)
    ) ** 0.8
    return ratio / (1 + ratio)


def plate_gravity(geometry: PlateInBox) -> float:
    """Eq. 19: the plate's body-gravity function."""
    return (2 * geometry.plate_width / geometry.plate_height) ** 0.125


def box_gravity(geometry: PlateInBox) -> float:
    """Eq. 20: the box's body-gravity function. Eqs. 21 and 22, which recast it, are misprinted.

    >>> round(box_gravity(PlateInBox(0.1, 0.1, 0.12, 0.12, 0.12)), 2)
    1.01
    """
    return cuboid_gravity((2 * geometry.gap, geometry.box_width, geometry.box_height))


def transition_nusselt(geometry: PlateInBox, rayleigh: float) -> float:
    """Eq. 27: the heat that slow circulation adds to conduction, once the boundary layers have merged."""
    size = geometry.box_height / geometry.plate_height
    path = math.sqrt((1 + size) * (1 + size + 2 * geometry.gap / geometry.plate_height))
    return (
        math.sqrt(2 * geometry.plate_width / geometry.plate_height)
        / 360
        * effective_gap(geometry) ** 3
        / path
        * rayleigh
    )


def effective_gap(geometry: PlateInBox) -> float:
    """Eq. 26: the gap, over the plate's length, between spheres of the plate's area and the air's volume.

    >>> round(effective_gap(PlateInBox(0.1, 0.1, 0.12, 0.12, 0.12)), 3)
    0.398
    """
    volume = 2 * geometry.gap * geometry.box_height * geometry.box_width
    return (math.cbrt(6 * math.sqrt(math.pi) * volume / geometry.length**3 + 1) - 1) / (2 * math.sqrt(math.pi))
