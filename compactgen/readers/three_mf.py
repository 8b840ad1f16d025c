"""3MF: a zip of XML models, whose build places objects that are meshes or made of other objects."""

from __future__ import annotations

import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple
from xml.parsers import expat

import numpy as np

from compactgen.errors import InputError
from compactgen.model import Model
from compactgen.readers.bodies import split_bodies
from compactgen.readers.packed import ZIP, unpacking
from compactgen.readers.soup import EXPORT_AGAIN, MAX_BYTES, check_indices, check_size, soup
from compactgen.readers.text import read_head
from compactgen.spatial.surfaces.repair import MAX_SHELLS
from compactgen.spatial.surfaces.triangles import Floats, Ints

UNITS = {"micron": 1e-6, "millimeter": 1e-3, "centimeter": 1e-2, "inch": 0.0254, "foot": 0.3048, "meter": 1.0}
_DEEPEST = 32


class Use(NamedTuple):
    """An item of the build, or a component of an object."""

    file: str
    number: str
    matrix: Floats  # (4, 3): the rows of the linear part, and then the shift


@dataclass
class Thing:
    name: str = ""
    coordinates: list[str] = field(default_factory=list)
    indices: list[str] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)


def is_3mf(path: Path) -> bool:
    if read_head(path, 4) != ZIP or not zipfile.is_zipfile(path):
        return False
    with unpacking(path), zipfile.ZipFile(path) as archive:
        return bool(_models(archive))


def read_3mf(path: Path) -> Model:
    """A part for each body that the build places, in the file's own units and with its objects' names."""
    things: dict[tuple[str, str], Thing] = {}
    with unpacking(path), zipfile.ZipFile(path) as archive:
        if sum(archive.getinfo(name).file_size for name in _models(archive)) > MAX_BYTES:
            raise InputError(f"the model is over the limit of {MAX_BYTES >> 20} MB", "Export a coarser mesh")
        builds = [_parse(archive.open(name), name, things) for name in _models(archive)]
    unit, build = max(builds, key=lambda found: len(found[1].uses))
    if unit not in UNITS:
        raise InputError(f"the unit {unit!r} is none of 3MF's", f"Use one of {', '.join(UNITS)}")
    points, groups, sizes = [np.empty((0, 3))], [], Counter[str]()
    for name, own, triangles in _placed(build, "", things, sizes, 0):
        groups.append((name, triangles + sizes["points"]))
        points.append(own)
        sizes.update(points=len(own), triangles=len(triangles))
        check_size(sizes["triangles"])
    return split_bodies(soup(np.concatenate(points) * UNITS[unit], groups), path.stem)


def _models(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if name.lower().endswith(".model")]


def _parse(stream: IO[bytes], file: str, things: dict[tuple[str, str], Thing]) -> tuple[str, Thing]:
    """Adds a file's objects to `things`, and gives its unit and its build."""
    unit, build, current = ["millimeter"], Thing(), [Thing()]

    def start(tag: str, values: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "triangle":
            current[0].indices += values["v1"], values["v2"], values["v3"]
        elif tag == "vertex":
            current[0].coordinates += values["x"], values["y"], values["z"]
        elif tag == "object":
            current[0] = things[file, values["id"]] = Thing(values.get("name", "").strip())
        elif tag in ("item", "component"):
            other = next((value.lstrip("/") for key, value in values.items() if key.endswith(":path")), file)
            matrix = np.array(values.get("transform", "1 0 0 0 1 0 0 0 1 0 0 0").split(), dtype=float)
            (build if tag == "item" else current[0]).uses.append(
                Use(other, values["objectid"], matrix.reshape(4, 3))
            )
        elif tag == "model":
            unit[0] = values.get("unit", unit[0])

    def refuse(*_: object) -> None:
        raise InputError("the file declares an XML entity, and none is resolved", EXPORT_AGAIN, place=file)

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse
    try:
        with stream:
            parser.ParseFile(stream)
    except InputError:
        raise
    except (expat.ExpatError, KeyError, ValueError, LookupError):
        place = f"{file}, line {parser.CurrentLineNumber}"
        raise InputError("the 3MF model is not well formed", EXPORT_AGAIN, place=place) from None
    return unit[0], build


def _placed(
    thing: Thing, name: str, things: dict[tuple[str, str], Thing], sizes: Counter[str], depth: int
) -> Iterator[tuple[str, Floats, Ints]]:
    """The meshes of an object in its own coordinates, each with the nearest name above it."""
    sizes["objects"] += 1
    if depth > _DEEPEST or sizes["objects"] > MAX_SHELLS:
        raise InputError("the 3MF objects hold each other in a loop, or are too many", EXPORT_AGAIN)
    name = thing.name or name
    if thing.indices:
        try:
            points = np.array(thing.coordinates, dtype=float).reshape(-1, 3)
            triangles = np.array(thing.indices, dtype=np.int64).reshape(-1, 3)
        except (ValueError, OverflowError):
            raise InputError("a vertex or a triangle holds no number", EXPORT_AGAIN) from None
        check_indices(points, triangles)
        yield name, points, triangles
    for use in thing.uses:
        if (use.file, use.number) not in things:
            raise InputError(f"the object {use.number} is used, and the file lacks it", EXPORT_AGAIN)
        mirrored = np.linalg.det(use.matrix[:3]) < 0
        for own, points, triangles in _placed(things[use.file, use.number], name, things, sizes, depth + 1):
            yield own, points @ use.matrix[:3] + use.matrix[3], triangles[:, ::-1] if mirrored else triangles
