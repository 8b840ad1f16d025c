"""Tables 1 and 2 of Brucker, Ressler and Majdalani (2003), in the paper's order, with its misprints mended."""

from difflib import get_close_matches
from functools import partial
from typing import Any

from compactgen.errors import InputError
from compactgen.physics.nusselt import ASSUMED, Correlation

_laminar = partial(Correlation, a2=0.492, m=1 / 4, rayleigh=(1, 1e9), source="Churchill and Chu 1975")
_all_ra = partial(Correlation, a1=0.387, a2=0.492, m=1 / 3, q=2, source="Churchill 1983")
_body = partial(_laminar, length="sqrt(A)", area="whole surface", rayleigh=(1, 1e8), source="Yovanovich 1987")

_PLATE: dict[str, Any] = {"length": "height", "area": "heated face"}
_SLOPE: dict[str, Any] = {"length": "length along the slope", "area": "heated face"}
_LEVEL: dict[str, Any] = {"length": "area / perimeter", "area": "heated face", "source": "Lloyd and Moran 1974"}
_UPRIGHT: dict[str, Any] = {"length": "height", "area": "side", "note": "needs D / L >= 35 / Gr^(1/4)"}
_LYING: dict[str, Any] = {"length": "diameter", "area": "side"}
_MORGAN: dict[str, Any] = {**_LYING, "source": "Morgan 1975"}

# fmt: off
TABLE_1 = (
    _laminar(id="vertical-plate-laminar", a0=0.68, a1=0.670, **_PLATE),
    _all_ra(id="vertical-plate-all-ra", a0=0.825, rayleigh=(1, 1e13), source="Churchill and Chu 1975", **_PLATE),
    _all_ra(id="inclined-plate-all-ra", a0=0.825, parameters=("tilt",), note="heated face up", **_SLOPE),
    _laminar(id="vertical-cylinder-laminar", a0=0.68, a1=0.670, **_UPRIGHT),
    _body(id="vertical-cylinder-short", a0=3.44, a1=0.645, note="as long as wide"),
    _all_ra(id="vertical-cylinder-all-ra", a0=0.825, **_UPRIGHT),
    _laminar(id="horizontal-cylinder-laminar", a0=0.36, a1=0.518, a2=0.559, **_LYING),
    _body(id="horizontal-cylinder-short", a0=3.44, a1=0.683, rayleigh=(1, 1e9), note="as long as wide"),
    _all_ra(id="horizontal-cylinder-all-ra", a0=0.60, a2=0.559, rayleigh=(1e-6, 1e9),
            source="Churchill and Chu 1975", **_LYING),
    _body(id="inclined-cylinder-short", a0=3.44, a1=0.673, rayleigh=(1, 1e9), note="as long as wide, at 45 deg"),
    _all_ra(id="vertical-cone-all-ra", a0=0.735, length="4/5 height", area="whole surface",
            source="Yovanovich 1987"),
    _laminar(id="sphere-laminar", a0=2.0, a1=0.589, a2=0.469, length="diameter", area="whole surface",
             rayleigh=(0, 1e11), lowest_prandtl=0.5, source="Churchill 1983"),
    _body(id="sphere-root-area", a0=3.545, a1=0.685),
    _all_ra(id="sphere-all-ra", a0=1.77, length="pi/2 diameter", area="whole surface"),
    _body(id="bisphere", a0=3.475, a1=0.622, note="one sphere above the other"),
    _body(id="oblate-spheroid-0.5", a0=3.529, a1=0.651, note="axis vertical"),
    _body(id="oblate-spheroid-0.1", a0=3.342, a1=0.515, note="axis vertical"),
    # The paper repeats the row above. a0 is the exact conduction limit, a1 from the body-gravity integral.
    _body(id="prolate-spheroid-1.93", a0=3.563, a1=0.672, note="axis vertical"),
    # Illegible in the paper. This reading gives sphere-all-ra for a sphere.
    _all_ra(id="spherelike-all-ra", a0=ASSUMED["compactness"], length="3 pi V / A", area="whole surface",
            parameters=("compactness",), source="Yovanovich 1987", note="a0 = A^1.5 / (6 V)"),
    _all_ra(id="inclined-disk-all-ra", a0=0.748, length="9/11 diameter", area="heated face", parameters=("tilt",)),
    _body(id="cube-face-up", a0=3.388, a1=0.637),
    _body(id="cube-edge-up", a0=3.388, a1=0.663),
    _body(id="cube-corner-up", a0=3.388, a1=0.679),
)

_power = Correlation

TABLE_2 = (
    _power(id="vertical-plate-mcadams", a1=0.59, m=1 / 4, rayleigh=(1e4, 1e9), source="McAdams 1954", **_PLATE),
    _power(id="vertical-plate-warner", a1=0.1, m=1 / 3, rayleigh=(1e9, 1e13),
           source="Warner and Arpaci 1968", **_PLATE),
    _power(id="vertical-plate-eckert", a1=0.021, m=2 / 5, rayleigh=(1e9, 1e13),
           source="Eckert and Jackson 1951", **_PLATE),
    _power(id="horizontal-plate-up-laminar", a1=0.54, m=1 / 4, rayleigh=(1e4, 1e7), **_LEVEL),
    _power(id="horizontal-plate-down", a1=0.27, m=1 / 4, rayleigh=(1e5, 1e11), **_LEVEL),
    _power(id="horizontal-plate-up-turbulent", a1=0.15, m=1 / 3, rayleigh=(1e7, 1e10), **_LEVEL),
    # The paper prints cos(tilt) both in the constant and in Ra; it belongs there once.
    _power(id="inclined-plate-down", a1=0.56, m=1 / 4, rayleigh=(1e5, 1e11), parameters=("tilt",),
           film_weight=0.75, source="Fujii and Imura 1972", **_SLOPE),
    # The flux-based Ra* is Ra Nu, and so holds k itself. The constants and the range are solved for plain Ra.
    _power(id="inclined-plate-up-turbulent", a1=0.17 ** (4 / 3), m=1 / 3, parameters=("tilt",),
           rayleigh=(1e10**0.75 / 0.17, 1e15**0.75 / 0.17), source="Brucker, Ressler and Majdalani 2003",
           note="Nu = 0.17 (Ra Nu)^(1/4)", **_SLOPE),
    _power(id="vertical-cylinder-mcadams", a1=0.53, m=1 / 4, rayleigh=(1e4, 1e9),
           source="McAdams 1954", **_UPRIGHT),
    _power(id="vertical-cylinder-warner", a1=0.1, m=1 / 3, rayleigh=(1e9, 1e13),
           source="Warner and Arpaci 1968", **_UPRIGHT),
    _power(id="horizontal-cylinder-morgan-1", a1=0.675, m=0.058, rayleigh=(1e-10, 1e-2), **_MORGAN),
    _power(id="horizontal-cylinder-morgan-2", a1=1.02, m=0.148, rayleigh=(1e-2, 1e2), **_MORGAN),
    _power(id="horizontal-cylinder-morgan-3", a1=0.85, m=0.188, rayleigh=(1e2, 1e4), **_MORGAN),
    _power(id="horizontal-cylinder-morgan-4", a1=0.48, m=1 / 4, rayleigh=(1e4, 1e7), **_MORGAN),
    _power(id="horizontal-cylinder-morgan-5", a1=0.125, m=1 / 3, rayleigh=(1e7, 1e12), **_MORGAN),
    # The paper prints 0.47 - 0.11 sin^0.8; the plus sign comes nearer a horizontal cylinder at 90 degrees.
    _power(id="inclined-cylinder-turbulent", a1=0.47, m=1 / 3, r=-1 / 12, length="length", area="side",
           rayleigh=(2.6e9, 2.95e10), parameters=("tilt", "diameter_ratio"), source="Al-Arabi and Khamis 1982",
           note="Nu = (0.47 + 0.11 sin(tilt)^0.8) Gr_D^(-1/12) Ra^(1/3)"),
)
# fmt: on

CORRELATIONS: dict[str, Correlation] = {row.id: row for row in TABLE_1 + TABLE_2}


def find_correlation(name: str) -> Correlation:
    """The row with this id.

    >>> find_correlation("cube-face-up").length
    'sqrt(A)'
    """
    if row := CORRELATIONS.get(name.strip().lower()):
        return row
    nearest = get_close_matches(name.lower(), CORRELATIONS, n=1, cutoff=0.4)
    hint = f"Did you mean {nearest[0]}? " if nearest else ""
    raise InputError(f"there is no correlation {name!r}", f"{hint}`compactgen ke --list` shows them all")
