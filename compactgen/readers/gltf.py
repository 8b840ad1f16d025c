"""The meshes of the binary glTF that OpenCASCADE writes, face by face and placed in the world."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from compactgen.spatial.surfaces.triangles import Floats

_TYPES = {5121: "<u1", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_TRIANGLES = 4


def placed_meshes(scene: bytes) -> Iterator[tuple[str, list[Floats]]]:
    """For each instance of a mesh, its name and the triangles' corners of each of its primitives."""
    end = 20 + int.from_bytes(scene[12:16], "little")
    index, data = json.loads(scene[20:end].decode(errors="replace")), memoryview(scene)[end + 8 :]
    waiting = [(root, np.eye(4)) for root in index["scenes"][0]["nodes"][::-1]] if "scenes" in index else []
    while waiting:
        number, parent = waiting.pop()
        node = index["nodes"][number]
        matrix = parent @ _placement(node)
        waiting += [(child, matrix) for child in node.get("children", [])[::-1]]
        if "mesh" in node:
            mesh = index["meshes"][node["mesh"]]
            faces = [
                _array(index, data, face["attributes"]["POSITION"])[_array(index, data, face["indices"])]
                for face in mesh["primitives"]
                if face.get("mode", _TRIANGLES) == _TRIANGLES
            ]
            yield mesh.get("name", ""), [(f @ matrix[:3, :3].T + matrix[:3, 3]).reshape(-1, 3, 3) for f in faces]


def _placement(node: dict[str, Any]) -> Floats:
    if "matrix" in node:
        return np.reshape(node["matrix"], (4, 4)).T
    *axis, cosine = node.get("rotation", (0, 0, 0, 1))
    cross = np.cross(np.eye(3), axis)
    matrix = np.eye(4)
    matrix[:3, :3] = (np.eye(3) + 2 * cosine * cross + 2 * cross @ cross) * node.get("scale", 1)
    matrix[:3, 3] = node.get("translation", 0)
    return matrix


def _array(index: dict[str, Any], data: memoryview, number: int) -> np.ndarray:
    accessor = index["accessors"][number]
    start = index["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
    width = 3 if accessor["type"] == "VEC3" else 1
    values = np.frombuffer(data, _TYPES[accessor["componentType"]], width * accessor["count"], start)
    return values.reshape(-1, 3) if width == 3 else values
