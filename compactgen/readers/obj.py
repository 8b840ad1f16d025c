"""Wavefront OBJ. meshio's reader drops the objects' names and refuses normals given per face."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from compactgen.errors import InputError
from compactgen.readers.soup import EXPORT_AGAIN, Soup, soup, triangulate
from compactgen.readers.text import decode


def read_obj(path: Path | bytes) -> Soup:
    """Reads a file, or its contents. Faces take their object's name, or their group's if there is one object."""
    data = path if isinstance(path, bytes) else path.read_bytes()
    points: list[tuple[float, float, float]] = []
    faces: dict[tuple[str, str, int], list[list[int]]] = defaultdict(list)
    names = {"o": "", "g": ""}
    for number, line in enumerate(decode(data)[0].replace("\\\n", " ").split("\n"), start=1):
        key, *words = line.split() or [""]
        try:
            if key == "v":
                x, y, z = (float(word.replace(",", ".")) for word in words[:3])
                points.append((x, y, z))
            elif key == "f":
                polygon = _polygon(line.partition("#")[0].split()[1:], len(points))
                faces[names["o"], names["g"], len(polygon)].append(polygon)
            elif key in names:
                names[key] = " ".join(words)
        except ValueError:
            cause = f"{line.strip()[:60]!r} is incomplete or holds no numbers"
            raise InputError(cause, EXPORT_AGAIN, place=f"line {number}") from None
    by_object = len({name for name, _, _ in faces}) > 1
    table = np.reshape(points, (-1, 3))
    groups = [(o if by_object else g or o, np.array(polygons)) for (o, g, _), polygons in faces.items()]
    return soup(table, [(name, triangulate(table, polygons)) for name, polygons in groups])


def _polygon(words: list[str], points: int) -> list[int]:
    """Indices count from 1, or back from the latest point."""
    indices = [int(word.partition("/")[0]) for word in words]
    if len(indices) < 3 or max(map(abs, indices)) > 2**40:
        raise ValueError
    return [index + points if index < 0 else index - 1 for index in indices]
