"""The files of a polyMesh folder."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compactgen.errors import InputError
from compactgen.support.wording import listed
from compactgen_openfoam import dictionary
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.lists import Encoding, closing, header_of, numbers
from compactgen_openfoam.apply.mesh import Labels, MeshPatch, PolyMesh
from compactgen_openfoam.apply.settings import Settings, word
from compactgen_openfoam.apply.syntax import BLANK, Document

_PER_FACE = ("surfaceIndex", "faceRegionAddressing")


def read_mesh(files: CaseFiles, folder: str) -> PolyMesh:
    if not files.exists(f"{folder}/faces"):
        remedy = "Mesh the case first, with blockMesh or snappyHexMesh"
        raise InputError("there is no mesh", remedy, file=files.folder / folder)
    with files.reading(f"{folder}/faces"):
        offsets, corners = _read_faces(files.text(f"{folder}/faces"))
    with files.reading(f"{folder}/boundary"):
        patches = tuple(_patch(name, keys) for name, keys in files.settings(f"{folder}/boundary").items())
    owner, neighbour = (_read_list(files, f"{folder}/{name}") for name in ("owner", "neighbour"))
    points = _read_list(files, f"{folder}/points", "vector")
    mesh = PolyMesh(points, offsets, corners, owner, neighbour[neighbour >= 0], patches)
    with files.reading(folder), np.errstate(all="ignore"):
        ends = [len(mesh.neighbour), *(patch.start + patch.count for patch in patches)]
        if ends != [*(patch.start for patch in patches), len(owner)] or len(offsets) != len(owner) + 1:
            raise ValueError("its files do not agree on the number of faces")
        if mesh.cell_count > len(owner) or not (mesh.volumes > 0).all():
            raise ValueError("some cells have no volume")
    return mesh


def write_mesh(files: CaseFiles, folder: str, mesh: PolyMesh, patches: Mapping[str, Any], purpose: str) -> None:
    """A new mesh. `patches` holds further entries for some of its patches."""
    plain = Encoding()
    boundary = {
        patch.name: {"type": patch.kind, **patches.get(patch.name, {}), **face_range(patch)}
        for patch in mesh.patches
    }
    for name, kind, text in (
        ("points", "vectorField", plain.write(mesh.points, "vector")),
        ("faces", "faceList", _faces_text(mesh, plain, compact=False)),
        ("owner", "labelList", plain.write(mesh.owner, "label")),
        ("neighbour", "labelList", plain.write(mesh.neighbour, "label")),
        ("boundary", "polyBoundaryMesh", f"{len(boundary)}\n(\n{dictionary.entries(boundary, '    ')})"),
    ):
        files.write(f"{folder}/{name}", f"{dictionary.header(name, kind)}\n{text}\n", purpose)


def face_range(patch: MeshPatch) -> dict[str, int]:
    return {"nFaces": patch.count, "startFace": patch.start}


def add_zones(files: CaseFiles, folder: str, zones: Mapping[str, Labels]) -> None:
    name = f"{folder}/cellZones"
    document = files.document(name)
    if not document or not document.root.children:
        document = Document(f"{dictionary.header('cellZones', 'regIOobject')}\n0\n(\n)\n", name)
    refuse_taken(files, name, zones, {entry.key for entry in document.root.children or ()})
    labels = {zone: document.encoding.write(np.sort(cells), "label") for zone, cells in zones.items()}
    purpose = f"adds the zone{'s' * (len(zones) > 1)} {listed(list(zones), 4)}"
    document.put(
        (), {zone: {"type": "cellZone", "cellLabels": f"List<label> {labels[zone]}"} for zone in zones}, purpose
    )
    files.keep(document, [[zone] for zone in zones], purpose)


def refuse_taken(files: CaseFiles, name: str, ours: Any, theirs: Any) -> None:
    if taken := [key for key in ours if key in theirs]:
        raise InputError(
            f"it has a {taken[0]} already, which `compactgen apply` did not put there or cannot take out",
            "Remove what was added by hand or mesh afresh, or else rename the part",
            file=files.folder / name,
        )


def renumber_faces(files: CaseFiles, folder: str, mesh: PolyMesh, order: Labels, places: Labels) -> None:
    """Rewrites all that depends on the faces' order. New face i was `order[i]`; old face i is `places[i]`."""
    purpose = "moves faces to the new walls"
    sizes = f"nFaces:{len(order)}  nInternalFaces:{len(mesh.neighbour)}"

    def rewrite(name: str, body: Any) -> None:
        text = files.text(f"{folder}/{name}")
        header, end = header_of(text)
        with files.reading(f"{folder}/{name}"):
            top = re.sub(r"nFaces: ?\d+ +nInternalFaces: ?\d+", sizes, text[:end])
            files.write(f"{folder}/{name}", f"{top}\n\n{body(Encoding.of(text), header)}\n", purpose)

    rewrite("faces", lambda code, header: _faces_text(mesh, code, "Compact" in header.get("class", "")))
    rewrite("owner", lambda code, _: code.write(mesh.owner, "label"))
    if len(order) > len(places):
        rewrite("neighbour", lambda code, _: code.write(mesh.neighbour, "label"))
    for name in _PER_FACE:
        if files.exists(f"{folder}/{name}") and len(old := _read_list(files, f"{folder}/{name}")) == len(places):
            rewrite(name, lambda code, _, old=old: code.write(old[order], "label"))
    for name in files.listing(f"{folder}/sets"):
        text = files.text(path := f"{folder}/sets/{name}")
        if header_of(text)[0].get("class") in ("faceSet", "faceZoneSet"):
            with files.reading(path):
                old = Encoding().read(text, header_of(text)[1], "label")[0]
            if old.max(initial=0) < len(places) and (places[old] != old).any():
                rewrite(f"sets/{name}", lambda *_, old=old: Encoding().write(places[old], "label"))
    if zones := files.document(f"{folder}/faceZones"):
        for zone in [entry.key for entry in zones.root.children or ()]:
            if labels := zones.find((zone, "faceLabels")):
                with files.reading(zones.name):
                    old = zones.encoding.read(zones.value_of(labels).removeprefix("List<label>"), 0, "label")[0]
                    if (places[old] != old).any():
                        zones.put(
                            (zone,), {"faceLabels": f"List<label> {zones.encoding.write(places[old], 'label')}"}
                        )
                        files.keep(zones, [[zone, "faceLabels"]], purpose)


def _read_list(files: CaseFiles, name: str, kind: str = "label") -> NDArray:
    text = files.text(name)
    with files.reading(name):
        return Encoding.of(text).read(text, header_of(text)[1], kind)[0]


def _read_faces(text: str) -> tuple[Labels, Labels]:
    (header, end), encoding = header_of(text), Encoding.of(text)
    if "Compact" in header.get("class", ""):
        offsets, end = encoding.read(text, end, "label")
        return offsets, encoding.read(text, end, "label")[0]
    blank = BLANK.match(text, end)
    start = text.index("(", blank.end() if blank else end) + 1
    if encoding.binary:
        rows = []
        while not re.compile(r"\s*\)").match(text, start):
            row, start = encoding.read(text, start, "label")
            rows.append(row)
        return np.cumsum([0, *map(len, rows)]), np.concatenate(rows)
    values = numbers(text[start : closing(text, start, nested=True)].replace("(", " -1 "), np.int64)
    opened = np.flatnonzero(values < 0)
    return np.concatenate([[0], np.cumsum(values[opened - 1])]), np.delete(values, [*opened, *(opened - 1)])


def _faces_text(mesh: PolyMesh, encoding: Encoding, compact: bool) -> str:
    if compact:
        return f"{encoding.write(mesh.offsets, 'label')}\n\n{encoding.write(mesh.corners, 'label')}"
    if encoding.binary:
        rows = "\n".join(encoding.write(row, "label") for row in np.split(mesh.corners, mesh.offsets[1:-1]))
        return f"{len(mesh.owner)}\n(\n{rows}\n)"
    sizes = np.diff(mesh.offsets).tolist()
    forms = {size: f"{size}({' '.join(['%d'] * size)})\n" for size in set(sizes)}
    return f"{len(sizes)}\n(\n" + "".join(map(forms.__getitem__, sizes)) % tuple(mesh.corners.tolist()) + ")"


def _patch(name: str, keys: Settings) -> MeshPatch:
    if not isinstance(keys, dict):
        raise ValueError(f"{name} is no patch")
    kind = word(keys, "type")
    groups = (
        *word(keys, "inGroups").partition("(")[2].rstrip(")").split(),
        *["wall"] * kind.lower().endswith("wall"),
    )
    region, patch = (word(keys, f"sample{key}") or word(keys, f"neighbour{key}") for key in ("Region", "Patch"))
    return MeshPatch(
        name, kind, int(keys["startFace"]), int(keys["nFaces"]), groups, (region, patch) if region else None
    )
