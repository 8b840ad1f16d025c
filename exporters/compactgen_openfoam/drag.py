"""The Darcy-Forchheimer drag of a cell zone, as an entry of fvOptions or fvModels."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from compactgen.blocks.two_temperature import ACROSS
from compactgen.compact import Block
from compactgen.geometry import Box, vector
from compactgen.model import FlowResistance
from compactgen_openfoam.dialects import Dialect, org_from

DRAG_NOTE = (
    "Drag: dp/dx = -(mu d + rho f |U| / 2) U, with U the superficial velocity. Mind the 1/2.\n"
    "d [1/m2] and f [1/m] are given along e1, e2 and e1 x e2.\n"
    "In a heat sink, e1 runs along the channels and e2 across them."
)

Medium = TypeVar("Medium", Block, FlowResistance)


def stretched(medium: Medium, lengths: ArrayLike, volume: float) -> Medium:
    """The medium with the same flow and pressure drop, once its sides and volume grow by these factors.

    Along an axis, with the length s and the section a = volume / s, d grows by a / s and f by a^2 / s.
    """
    lengths = np.asarray(lengths, dtype=float)
    sections = volume / lengths
    darcy, forchheimer = sections / lengths * medium.darcy, sections**2 / lengths * medium.forchheimer
    return replace(medium, darcy=vector(darcy), forchheimer=vector(forchheimer))


def has_drag(medium: Block | FlowResistance) -> bool:
    return any(medium.darcy) or any(medium.forchheimer)


def drag_entry(medium: Block | FlowResistance, zone: str, dialect: Dialect = "com-v1912") -> dict[str, Any]:
    """The entry that applies `medium`'s drag to the cells of `zone`. A grille needs `with_thickness` first.

    A radial sink's ring resists alike in both directions across its axis, so Cartesian axes serve it too.
    """
    if min(medium.box.size) <= 0:
        raise ValueError(f"zone {zone} has no thickness to carry its drag")
    kind = "porosityForce" if org_from(12, dialect) else "explicitPorositySource"
    coefficients = {
        **cell_selection(zone, dialect),
        "type": "DarcyForchheimer",
        "d": medium.darcy,
        "f": medium.forchheimer,
        "coordinateSystem": coordinate_system(medium.box, dialect),
    }
    return {"type": kind, f"{kind}Coeffs": coefficients}


def ring_drag_entry(ring: Block, zone: str) -> dict[str, Any]:
    """The drag of one ring of radial fins, which let air pass outward and along the axis, but not around it."""
    entry = drag_entry(ring, zone)
    axes = {"type": "axes", "e3": ring.box.axes[0], "e1": ring.box.axes[1]}
    entry["explicitPorositySourceCoeffs"] |= {
        "d": (ring.darcy[1], ACROSS * ring.darcy[1], ring.darcy[0]),
        "f": (ring.forchheimer[1], ACROSS * ring.forchheimer[1], ring.forchheimer[0]),
        "coordinateSystem": {"type": "cylindrical", "origin": ring.box.centre, "rotation": axes},
    }
    return entry


def cell_selection(zone: str, dialect: Dialect) -> dict[str, str]:
    """The keys that confine a source to a cell zone."""
    if org_from(13, dialect):
        return {"cellZone": zone}
    return {"selectionMode" if dialect.startswith("com") else "select": "cellZone", "cellZone": zone}


def coordinate_system(box: Box, dialect: Dialect) -> dict[str, Any]:
    """The box's axes; the origin plays no part in a Cartesian system."""
    key, kind = ("rotation", "axes") if dialect.startswith("com") else ("coordinateRotation", "axesRotation")
    return {"type": "cartesian", "origin": (0, 0, 0), key: {"type": kind, "e1": box.axes[0], "e2": box.axes[1]}}
