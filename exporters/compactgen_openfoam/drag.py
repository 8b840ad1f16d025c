"""The Darcy-Forchheimer drag of a cell zone, as an entry of fvOptions or fvModels."""

from dataclasses import replace
from typing import Any, Literal

from compactgen.compact import Block
from compactgen.geometry import Box, vector
from compactgen.model import FlowResistance

Dialect = Literal["com-v1912", "com-v2312", "org-11", "org-12"]

DRAG_NOTE = (
    "Drag: dp/dx = -(mu d + rho f |U| / 2) U, with U the superficial velocity. Mind the 1/2.\n"
    "d [1/m2] and f [1/m] are given along e1, e2 and e1 x e2.\n"
    "In a heat sink, e1 runs along the channels and e2 across them."
)


def has_drag(medium: Block | FlowResistance) -> bool:
    return any(medium.darcy) or any(medium.forchheimer)


def drag_entry(medium: Block | FlowResistance, zone: str, dialect: Dialect = "com-v1912") -> dict[str, Any]:
    """The entry that applies `medium`'s drag to the cells of `zone`. A grille needs `with_thickness` first.

    A radial sink's ring resists alike in both directions across its axis, so Cartesian axes serve it too.
    """
    if min(medium.box.size) <= 0:
        raise ValueError(f"zone {zone} has no thickness to carry its drag")
    kind = "porosityForce" if dialect == "org-12" else "explicitPorositySource"
    coefficients = {
        **cell_selection(zone, dialect),
        "type": "DarcyForchheimer",
        "d": medium.darcy,
        "f": medium.forchheimer,
        "coordinateSystem": coordinate_system(medium.box, dialect),
    }
    return {"type": kind, f"{kind}Coeffs": coefficients}


def with_thickness(grille: FlowResistance, thickness: float) -> FlowResistance:
    """A grille as a slab about its plane, with the same pressure drop. A volume is returned as it is.

    >>> with_thickness(FlowResistance(name="", box=Box((0, 0, 0), (1, 1, 0)), darcy=(0, 0, 3)), 0.5).darcy
    (0.0, 0.0, 6.0)
    """
    box = grille.box
    if min(box.size) > 0:
        return grille
    growth = [0.0 if side > 0 else thickness for side in box.size]
    origin = box.to_world([-extra / 2 for extra in growth])
    size = [side + extra for side, extra in zip(box.size, growth, strict=True)]
    return replace(
        grille,
        box=Box(vector(origin), vector(size), box.axes),
        darcy=vector([value / thickness for value in grille.darcy]),
        forchheimer=vector([value / thickness for value in grille.forchheimer]),
    )


def cell_selection(zone: str, dialect: Dialect) -> dict[str, str]:
    """The keys that confine a source to a cell zone."""
    return {"selectionMode" if dialect.startswith("com") else "select": "cellZone", "cellZone": zone}


def coordinate_system(box: Box, dialect: Dialect) -> dict[str, Any]:
    """The box's axes; the origin plays no part in a Cartesian system."""
    key, kind = ("rotation", "axes") if dialect.startswith("com") else ("coordinateRotation", "axesRotation")
    return {"type": "cartesian", "origin": (0, 0, 0), key: {"type": kind, "e1": box.axes[0], "e2": box.axes[1]}}
