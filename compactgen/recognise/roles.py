"""Gives bodies the roles that a user states, and frees those that a reader joined to others."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from compactgen.geometry import Surface
from compactgen.model import Model, Part, Role


def with_roles(model: Model, roles: Mapping[str, Role]) -> Model:
    """`roles` are by the name of a part, or of a body that is joined to one."""
    freed = {part.name: _freed(part, roles) for part in model.parts}
    parts = {
        own.name: replace(own, role=roles.get(own.name, own.role)) for group in freed.values() for own in group
    }
    outdated = tuple(f"{name}: joined with" for name, group in freed.items() if len(group) > 1)
    return replace(
        model,
        parts=tuple(parts.values()),
        skipped=tuple(item for item in model.skipped if item.kind != "joined" or item.name not in parts),
        warnings=tuple(text for text in model.warnings if not text.startswith(outdated)),
    )


def _freed(part: Part, roles: Mapping[str, Role]) -> list[Part]:
    """A part without the joined bodies that are no sink, and those. Where its base is none, all are freed."""
    surface = part.geometry
    if not isinstance(surface, Surface):
        return [part]
    names = list(dict.fromkeys(name for name, _ in surface.joined))
    free = [name for name in names if {roles.get(name), roles.get(names[0])} - {None, "sink"}]
    if not free:
        return [part]
    owner = np.repeat([name for name, _ in surface.joined], [count for _, count in surface.joined])
    groups = [(part.name, ~np.isin(owner, free)), *((name or part.name, owner == name) for name in free)]
    parts: list[Part] = []
    for name, own in (group for group in groups if group[1].any()):
        used, triangles = np.unique(surface.triangles[own], return_inverse=True)
        geometry = Surface(surface.points[used], triangles.reshape(-1, 3))
        parts.append(replace(part, name=name, geometry=geometry, power=0.0 if parts else part.power))
    return parts
