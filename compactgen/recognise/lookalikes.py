"""Bodies that have much surface and are no heat sinks: rotors, coils and connectors."""

from __future__ import annotations

import numpy as np

from compactgen.geometry import Surface
from compactgen.recognise.primitives import Reading
from compactgen.spatial.surfaces.facets import Facets
from compactgen.spatial.surfaces.frame import axes_about, largest_face
from compactgen.spatial.surfaces.triangles import inertia
from compactgen.support.body_names import is_named, kinds

BLADED = 0.07  # the twist of a rotor at least; blades at 30 degrees alone have 0.43
WOUND = 0.004  # and that of a coil
MOST_BLADES = 15


def why_fan(name: str, surface: Surface, readings: tuple[Reading, ...]) -> str:
    """Why a body is a fan or its rotor; empty where it is none."""
    fins = readings[0].fins
    if "sink" in kinds(name) or (fins and fins.type in ("plate", "pin") and fins.count > 3):
        return ""
    if is_named(name, "fan"):
        return "it is named as a fan"
    if readings[0].volume > 0.6 * readings[0].box.volume or (
        fins and fins.type == "radial" and fins.count > MOST_BLADES
    ):
        return ""
    twist, slenderness = _twist(surface)
    return "its blades are pitched as a fan's are" if twist > BLADED and slenderness < 0.7 else ""


def why_no_sink(name: str, surface: Surface, readings: tuple[Reading, ...], *, on_board: bool) -> str:
    """Why what looks like fins on a body is none; empty where they are fins.

    `on_board` says that it stands on a PCB of the same file, where most things are no sinks.
    """
    fins = readings[0].fins
    if fins is None or kinds(name) & {"sink", "metal"}:
        return ""
    if is_named(name, "coil"):
        return "it is named as a coil"
    if (
        on_board
        and is_named(name, "component")
        and not (fins.type == "plate" and fins.count > 4 and readings[0].fit > 0.9)
    ):
        return "it stands on a PCB and is named as a component"
    if on_board and (fins.type == "irregular" or (fins.pins and min(fins.pins.rows, fins.pins.columns) < 3)):
        return "it stands on a PCB and has no regular fins"
    regular = fins.type in ("plate", "pin") and (readings[0].fit > 0.9 or len(readings) == 1)
    return "it is wound as a coil is" if not regular and _is_wound(surface) else ""


def _twist(surface: Surface) -> tuple[float, float]:
    """How much the surface winds one way about a principal axis, and the body's length over its width there.

    The twist is the mean product of the normal's axial and circumferential parts. It counts only where it is
    alike all around the axis.
    """
    corners = (surface.points - surface.points.mean(axis=0))[surface.triangles]
    (centre, axes), facets = inertia(corners), Facets.of(corners)
    found = [(0.0, 1.0)]
    for axis in axes:
        around = np.cross(axis, facets.centres - centre)
        radii = np.linalg.norm(around, axis=1)
        each = facets.areas * (facets.normals @ axis) * np.einsum("ij,ij->i", facets.normals, around)
        each /= np.maximum(radii, 1e-6 * radii.max())
        x, y = (around @ axes_about(axis)[:2].T).T
        thirds = np.bincount((np.arctan2(y, x) * 1.5 / np.pi + 1.5).astype(int) % 3, each, 3) * np.sign(each.sum())
        if abs(each.sum()) > 0.7 * np.abs(each).sum() and thirds.min() > 0.4 * thirds.mean():
            found.append((abs(each.sum()) / facets.area, np.ptp(facets.centres @ axis) / (2 * radii.max())))
    return max(found)


def _is_wound(surface: Surface) -> bool:
    """A helix; or wire that faces every way, with no flat face to mount it by."""
    corners = surface.points[surface.triangles]
    facets = Facets.of(corners)
    spread = np.linalg.eigvalsh((facets.normals.T * facets.areas) @ facets.normals)[0] / facets.area
    normal = largest_face(corners)
    flat = facets.areas[np.abs(facets.normals @ normal) > 0.9999].sum()
    sideways = surface.points - np.outer(surface.points @ normal, normal)
    outline = np.pi * np.linalg.norm(sideways - sideways.mean(axis=0), axis=1).max() ** 2
    return bool((spread > 0.17 and flat < min(0.4 * outline, 0.15 * facets.area)) or _twist(surface)[0] > WOUND)
