"""Sealed cavities: shells that face inwards, inside one that faces outwards."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compactgen.geometry import Surface
from compactgen.spatial.surfaces.rays import cast
from compactgen.spatial.surfaces.repair import Shell, join
from compactgen.spatial.surfaces.triangles import area_vectors, bounds, components, contact_tolerance

_PROBES = 8  # corners of a cavity that are tried


def with_voids(shells: list[Shell]) -> list[Shell]:
    """The shells, with each cavity made a part of the smallest shell around it."""
    if len({shell.inward for shell in shells}) < 2:
        return shells
    inside_out = max(shells, key=lambda shell: shell.volume).inward
    hosts = sorted((shell for shell in shells if shell.inward == inside_out), key=lambda shell: shell.volume)
    boxes = np.array([bounds(host.surface.points) for host in hosts])
    result = dict(zip(shells, shells, strict=True))
    for void in (shell for shell in shells if shell.inward != inside_out):
        low, high = bounds(void.surface.points)
        around = (hosts[k] for k in np.flatnonzero(((boxes[:, 0] < low) & (boxes[:, 1] > high)).all(axis=1)))
        if host := next((one for one in around if one.label == void.label and _holds(one, void)), None):
            whole, cavity = result[host], replace(void.surface, triangles=void.surface.triangles[:, ::-1])
            area, volume = whole.area + void.area, whole.volume - void.volume
            result[host] = replace(whole, surface=join([whole.surface, cavity]), area=area, volume=volume)
            del result[void]
    return list(result.values())


def without_voids(surface: Surface) -> Surface:
    """The surface with its cavities filled; itself, where it has none."""
    a, b, c = surface.triangles.T
    shell = components(len(surface.points), np.append(a, b), np.append(b, c))[a]
    corners = (surface.points - surface.points[0])[surface.triangles]
    outer = np.bincount(shell, np.einsum("ij,ij->i", corners[:, 0], area_vectors(corners)))[shell] > 0
    return surface if outer.all() else Surface(surface.points, surface.triangles[outer])


def _holds(host: Shell, void: Shell) -> bool:
    points, tolerance = void.surface.points, contact_tolerance(host.surface.points)
    corners = host.surface.points[host.surface.triangles]
    for x, y, z in points[:: len(points) // _PROBES + 1]:
        rays = cast(corners, 2, np.array([x]), np.array([y]), tolerance)
        if not ((rays.start < z - tolerance) & (rays.end > z + tolerance)).any():
            return False
    return True
