"""Laminar natural convection from isothermal cuboids and plate-fin sinks (Culham, Yovanovich and Lee 1995).

The Nusselt and Rayleigh numbers are on the square root of the wetted area. Lengths are in any one unit.
"""

from collections.abc import Sequence

RAYLEIGH_RANGE = (0.0, 1e11)


def nusselt(diffusive: float, gravity_function: float, rayleigh: float, prandtl: float) -> float:
    """Eq. 1: Nu = Nu_diffusive + F(Pr) G Ra^(1/4).

    >>> cube = (1.0, 1.0, 1.0)
    >>> round(nusselt(diffusive_limit(cube), cuboid_gravity(cube), 1e6, 0.71), 1)
    19.4
    """
    return diffusive + prandtl_function(prandtl) * gravity_function * rayleigh**0.25


def diffusive_limit(size: Sequence[float]) -> float:
    """Eq. 2: the Nusselt number of pure conduction, (3.192 + 1.868 r^0.76) / sqrt(1 + 1.189 r).

    The equation is for a prism of square section, with r its length over its side. Three unequal sides
    are given an r that equals this for square bars and square slabs and is continuous between them.

    >>> round(diffusive_limit((1, 1, 1)), 3), diffusive_limit((1, 0, 1))
    (3.42, 3.192)
    """
    aspect = aspect_ratio(size)
    return (3.192 + 1.868 * aspect**0.76) / (1 + 1.189 * aspect) ** 0.5


def aspect_ratio(size: Sequence[float]) -> float:
    """The r of `diffusive_limit`: 0 for a thin square, 1 for a cube, large for a bar or a strip."""
    short, middle, long = sorted(size)
    return short / middle + 2 * (long - middle) / (middle + short)


def prandtl_function(prandtl: float) -> float:
    """Eq. 3: F = 0.670 / (1 + (0.5 / Pr)^(9/16))^(4/9).

    >>> round(prandtl_function(0.71), 3)
    0.513
    """
    return 0.670 / (1 + (0.5 / prandtl) ** (9 / 16)) ** (4 / 9)


def cuboid_gravity(size: Sequence[float], up: Sequence[float] = (0.0, 0.0, 1.0)) -> float:
    """The body-gravity function G of a cuboid; `up` is the vertical's unit vector along its sides.

    Between the three upright attitudes, G^8 is weighted by the squared direction cosines. A tilted plate
    then follows the law g -> g cos(tilt) until the flow over its level faces takes over.

    >>> round(cuboid_gravity((1, 1, 1)), 3), round(cuboid_gravity((1, 1, 0), up=(1, 0, 0)), 4)
    (0.985, 1.0905)
    """
    x, y, z = size
    attitudes = zip(up, ((x, y, z), (y, z, x), (z, x, y)), strict=True)
    return sum(cosine**2 * _upright_gravity(*sides) ** 8 for cosine, sides in attitudes if cosine) ** 0.125


def sink_gravity(
    *, height: float, width: float, base_thickness: float, count: int, fin_length: float, fin_thickness: float
) -> float:
    """Eq. 5: G of a plate-fin sink, wetted all over, whose base and fins are `height` tall along gravity.

    The fins stand `fin_length` out from the base. The factor is 2^(1/8), which Eq. 4 gives for a thin
    plate; the paper prints 2^(1/4).

    >>> round(sink_gravity(height=150, width=220, base_thickness=9.5, count=5, fin_length=50, fin_thickness=9.5), 3)
    1.233
    """
    half_perimeter = fin_length * count + base_thickness + width
    half_area = fin_thickness * fin_length * count + base_thickness * width + height * half_perimeter
    return 2**0.125 * (height * half_perimeter**2 / half_area**1.5) ** 0.25


def _upright_gravity(height: float, side: float, other_side: float) -> float:
    """Eq. 4 over the four sides, with Yovanovich and Jafarpur's (1993) term for the top and the bottom."""
    length, width = max(side, other_side), min(side, other_side)
    faces = 0.625 * length ** (4 / 3) * width + height * (length + width) ** (4 / 3)
    half_area = height * (length + width) + length * width
    return 2**0.125 * (faces / half_area ** (7 / 6)) ** 0.75
