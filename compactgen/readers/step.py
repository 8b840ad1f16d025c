"""STEP, tessellated by OpenCASCADE through the optional package cascadio."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from compactgen.errors import InputError
from compactgen.model import Model
from compactgen.readers.bodies import split_bodies
from compactgen.readers.gltf import placed_meshes
from compactgen.readers.packed import inner_name
from compactgen.readers.soup import EXPORT_AGAIN, Soup, soup
from compactgen.readers.text import read_text

DEFLECTION = 0.02  # mm between a curved face and its triangles
ANGLE = 0.25  # radians between neighbouring triangles
_ENTITY = re.compile(
    r"#(\d+)\s*=\s*(\w*SOLID_BREP|CLOSED_SHELL|\w*SHAPE_REPRESENTATION)\s*\(\s*'((?:[^']|'')*+)'([^;]*);"
)
_NAMELESS = re.compile(r"=>.*|none|solid|compound|open cascade step translator.*|document|brep_\d+", re.IGNORECASE)
_QUIET = threading.Lock()


def read_step(path: Path) -> Model:
    """A part for each body, in the file's own units and with its names."""
    text = read_text(path, []).strip()
    try:
        if "END-ISO-10303-21" not in text.upper():
            raise InputError("the STEP file is truncated: it lacks END-ISO-10303-21", EXPORT_AGAIN)
        return split_bodies(_triangles(_tessellate(text), _bodies(text)), inner_name(path).stem)
    except InputError as error:
        raise InputError(str(error), file=path) from None


def _tessellate(text: str) -> bytes:
    """The model as binary glTF in metres, with a primitive for each face."""
    try:
        import cascadio
    except ImportError:
        raise InputError("STEP needs the step extra", "Run: pip install 'compactgen[step]'") from None
    with _QUIET, _silenced():
        try:
            scene = cascadio.load(
                text.encode(), tol_linear=DEFLECTION, tol_angular=ANGLE, merge_primitives=False, use_parallel=False
            )
        except RuntimeError:
            scene = b""
    if not scene:
        raise InputError("the STEP file is damaged, or holds no solid", EXPORT_AGAIN)
    return bytes(scene)


@contextmanager
def _silenced() -> Iterator[None]:
    """OpenCASCADE writes its complaints straight to the process's output, where they would spoil --json."""
    kept = {number: os.dup(number) for number in (1, 2)}
    try:
        with Path(os.devnull).open("wb") as nowhere:
            for number in kept:
                os.dup2(nowhere.fileno(), number)
        yield
    finally:
        for number, copy in kept.items():
            os.dup2(copy, number)
            os.close(copy)


def _triangles(scene: bytes, products: list[list[tuple[str, int]]]) -> Soup:
    """Names each face after its product, or after its body where the product has several."""
    named = []
    for product, faces in placed_meshes(scene):
        title = "" if _NAMELESS.fullmatch(product) else product
        matches = {tuple(bodies) for bodies in products if sum(count for _, count in bodies) == len(faces)}
        bodies = matches.pop() if len(matches) == 1 else (("", len(faces)),)
        names = [name for name, count in bodies for _ in range(count)]
        named += [
            ((name if len(bodies) > 1 else title) or title or name, face)
            for name, face in zip(names, faces, strict=True)
        ]
    if not named:
        raise InputError("the STEP file is damaged, or holds no solid", EXPORT_AGAIN)
    points = np.concatenate([face for _, face in named]).reshape(-1, 3)
    triangles = np.split(np.arange(len(points)).reshape(-1, 3), np.cumsum([len(face) for _, face in named])[:-1])
    return soup(points, [(name, own) for (name, _), own in zip(named, triangles, strict=True)])


def _bodies(text: str) -> list[list[tuple[str, int]]]:
    """For each product, the name and number of faces of each of its solids, in the order of tessellation."""
    entities = {
        number: (kind, name, re.findall(r"#(\d+)", rest))
        for number, kind, name, rest in _ENTITY.findall(text.replace("\n", ""))
    }
    faces = {number: len(refers) for number, (kind, _, refers) in entities.items() if kind == "CLOSED_SHELL"}
    solids = {
        number: ("" if _NAMELESS.fullmatch(name) else _unescaped(name), faces.get(refers[0], 0))
        for number, (kind, name, refers) in entities.items()
        if kind.endswith("SOLID_BREP") and refers
    }
    shapes = (refers for kind, _, refers in entities.values() if kind.endswith("REPRESENTATION"))
    return [bodies for refers in shapes if (bodies := [solids[item] for item in refers if item in solids])]


def _unescaped(name: str) -> str:
    r"""A STEP string as text.

    >>> _unescaped(r"K\X2\00FC\X0\hler''s \X\E4")
    "Kühler's ä"
    """
    name = re.sub(
        r"\\X2\\((?:[0-9A-F]{4})+)\\X0\\", lambda m: bytes.fromhex(m[1]).decode("utf-16-be", "replace"), name
    )
    return re.sub(r"\\X\\([0-9A-F]{2})", lambda m: chr(int(m[1], 16)), name).replace("''", "'")
