"""Makes new walls of some faces, and gives every field its entry for them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from compactgen.support.wording import listed
from compactgen_openfoam.apply.lists import header_of
from compactgen_openfoam.apply.mesh import Labels, MeshPatch, PolyMesh
from compactgen_openfoam.apply.mesh_files import face_range, refuse_taken, renumber_faces
from compactgen_openfoam.apply.region import CaseRegion, condition_of
from compactgen_openfoam.apply.settings import Settings, section, word
from compactgen_openfoam.apply.syntax import Document

_ZEROS = {"Scalar": "0", "Vector": "(0 0 0)", "SymmTensor": "(0 0 0 0 0 0)", "Tensor": "(0 0 0 0 0 0 0 0 0)"}
_STILL_WALL = {"U": "noSlip", "T": "zeroGradient", "p_rgh": "fixedFluxPressure", "p": "zeroGradient"}


@dataclass(frozen=True, eq=False)
class NewWall:
    """An internal face becomes a baffle, so it must be in two walls: once with each of its cells."""

    name: str
    faces: Labels
    cells: Labels
    temperature: Mapping[str, Any] = field(default_factory=dict)  # entries of T; adiabatic without any
    coupling: Mapping[str, Any] = field(
        default_factory=dict
    )  # of a mapped wall, which keeps its other entries of T


def add_walls(region: CaseRegion, walls: list[NewWall]) -> Labels:
    """Returns each old face's new number."""
    old, files, folder = region.mesh, region.files, region.path("constant", "polyMesh")
    if not walls:
        return np.arange(len(old.owner))
    refuse_taken(files, f"{folder}/boundary", [wall.name for wall in walls], [patch.name for patch in old.patches])
    kept = np.ones(len(old.owner), dtype=bool)
    kept[np.concatenate([wall.faces for wall in walls])] = False
    order = np.concatenate([np.flatnonzero(kept), *(wall.faces for wall in walls)])
    owner = np.concatenate([old.owner[kept], *(wall.cells for wall in walls)])
    flipped, neighbour = old.owner[order] != owner, old.neighbour[kept[: len(old.neighbour)]]
    patches = [replace(patch, count=int(kept[patch.faces].sum())) for patch in old.patches]
    for wall in walls:
        groups = (source.groups if (source := _source(old, wall)) and source.kind == "wall" else ()) or ("wall",)
        patches.append(MeshPatch(wall.name, "mappedWall" if wall.coupling else "wall", 0, len(wall.faces), groups))
    starts = np.cumsum([len(neighbour), *(patch.count for patch in patches)]).tolist()
    patches = [replace(patch, start=start) for patch, start in zip(patches, starts, strict=False)]
    region.mesh = PolyMesh(old.points, *old.corners_of(order, flipped), owner, neighbour, tuple(patches))
    places = np.empty(len(kept), dtype=np.int64)
    places[order[~flipped]] = np.flatnonzero(~flipped)
    renumber_faces(files, folder, region.mesh, order, places)

    purpose = f"adds the wall{'s' * (len(walls) > 1)} {listed([wall.name for wall in walls], 4)}"
    for before, after in zip(old.patches, patches, strict=False):
        if before != after:
            files.put(f"{folder}/boundary", (after.name,), face_range(after), purpose)
    added = {
        patch.name: {"type": patch.kind, "inGroups": list(dict.fromkeys(patch.groups)), **wall.coupling}
        | face_range(patch)
        for wall, patch in zip(walls, patches[len(old.patches) :], strict=True)
    }
    files.put(f"{folder}/boundary", (), added, purpose)
    for top in (*region.survey.times, "constant"):
        for name in files.listing(region.path(top)):
            path = region.path(top, name)
            kind = header_of(files.text(path))[0].get("class", "")
            if (
                kind.startswith(("vol", "surface", "point"))
                and kind.endswith("Field")
                and not name.endswith(".orig")
            ):
                with files.reading(path):
                    _amend_field(region, Document(files.text(path), path), kind, old, kept, walls, purpose)
    radiating = files.settings(path := region.path("constant", "boundaryRadiationProperties"))
    surfaces = {wall.name: condition_of({"boundaryField": radiating}, _like(old, wall)) for wall in walls}
    files.put(path, (), {name: entry for name, entry in surfaces.items() if entry}, purpose)
    return places


def _amend_field(
    region: CaseRegion,
    document: Document,
    kind: str,
    old: PolyMesh,
    kept: np.ndarray,
    walls: list[NewWall],
    purpose: str,
) -> None:
    settings, code = region.files.settings(document.name), document.encoding

    def cut(condition: Settings, chosen: Any) -> Settings:
        """Its lists of values, with only some of their faces."""
        lists = {key: code.read_field(item) for key, item in condition.items() if isinstance(item, str)}
        return {key: code.write_field(found[0][chosen], found[1]) for key, found in lists.items() if found}

    if kind.startswith("surface") and not (inner := kept[: len(old.neighbour)]).all():
        region.files.put(document.name, (), cut({"internalField": settings["internalField"]}, inner), purpose)
    for patch in old.patches if not kind.startswith("point") else ():
        condition = condition_of(settings, patch)
        if not kept[patch.faces].all() and (lists := cut(condition, kept[patch.faces])):
            own = {} if patch.name in section(settings, "boundaryField") else condition
            region.files.put(document.name, ("boundaryField", patch.name), own | lists, purpose)
    added, name = {}, document.name.rpartition("/")[2]
    for wall in walls:
        source, like = _source(old, wall), _like(old, wall)
        condition = condition_of(settings, like)
        if kind.startswith("point"):
            added[wall.name] = {"type": "calculated"}
        elif name == "T" and not wall.coupling:
            added[wall.name] = dict(wall.temperature) or {"type": "zeroGradient"}
        elif condition and (source is like or name not in _STILL_WALL) and like.kind.lower().endswith("wall"):
            within = (wall.faces >= like.start) & (wall.faces < like.start + like.count)
            added[wall.name] = condition | cut(condition, np.where(within, wall.faces - like.start, 0))
            added[wall.name] |= {key: item for key, item in wall.temperature.items() if name == "T"}
        else:
            added[wall.name] = _still_wall(name, kind, settings, word(condition, "type"))
    region.files.put(document.name, ("boundaryField",), added, purpose)


def _still_wall(name: str, kind: str, field: Settings, usual: str) -> dict[str, str]:
    zero = next((text for rank, text in reversed(_ZEROS.items()) if kind.endswith(f"l{rank}Field")), "0")
    inside = word(field, "internalField")
    value = inside if inside.startswith("uniform") else f"uniform {zero}"
    derived = kind.startswith("surface") or name in ("nut", "alphat")
    if name == "p" and usual == "calculated" and not inside.startswith("uniform"):
        return {"type": "zeroGradient"}
    if derived or usual == "calculated":
        return {"type": "calculated", "value": f"uniform {zero}" if kind.startswith("surface") else value}
    return {"type": _STILL_WALL.get(name, "zeroGradient"), "value": value}


def _source(mesh: PolyMesh, wall: NewWall) -> MeshPatch | None:
    """The patch that gives a wall most of its faces; None for a baffle."""
    outer = wall.faces[wall.faces >= len(mesh.neighbour)]
    return mesh.patches[np.bincount(mesh.patch_of(outer)).argmax()] if 2 * len(outer) > len(wall.faces) else None


def _like(mesh: PolyMesh, wall: NewWall) -> MeshPatch:
    """The user's wall whose conditions a new one takes: its source, or else the largest."""
    source = _source(mesh, wall)
    return max(mesh.patches, key=lambda patch: (patch.kind.lower().endswith("wall"), patch is source, patch.count))
