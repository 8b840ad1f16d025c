"""Surface and volume meshes, in every format that meshio reads."""

import re
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Surface
from compactgen.model import Model
from compactgen.readers.bodies import split_bodies
from compactgen.readers.obj import read_obj
from compactgen.readers.packed import inner_name, is_packed
from compactgen.readers.soup import EXPORT_AGAIN, MAX_BYTES, Soup
from compactgen.readers.stl import looks_like_stl, read_stl
from compactgen.readers.text import METRES, read_head

PLAUSIBLE = (0.005, 0.6)  # m, the size of a part or a board
CREDIBLE = (0.001, 3.0)

_SIGNATURES = {
    "gmsh": rb"\s*\$(MeshFormat|Comments)",
    "ply": rb"ply\s+(format|comment)",
    "off": rb"OFF\s",
    "vtk": rb"# vtk DataFile",
    "vtu": rb"(?s).{0,300}<VTKFile[^>]*UnstructuredGrid",
    "xdmf": rb"(?s).{0,300}<Xdmf",
    "dolfin-xml": rb"(?s).{0,300}<dolfin",
    "medit": rb"\s*MeshVersionFormatted",
    "netgen": rb"(?s).{0,300}^mesh3d\s",
    "obj": rb"(?:(?:#|[og] |mtllib |usemtl )[^\n]*+\n|\s)*+v +[-+.\d]",
}
# Suffixes that other kinds of file have too, with what the mesh's own text must hold.
_SHARED = {".xml": rb"<dolfin", ".svg": rb"(?!)", ".dat": rb"(?i)\bZONE\b", ".bdf": rb"BEGIN BULK|GRID"}


def looks_like_mesh(path: Path, head: bytes) -> bool:
    """Whether a file that starts with `head` is meant as a mesh."""
    return bool(_formats(path, head))


def read_mesh(path: Path, units: str | None = None) -> Model:
    """A part for each body in the file. Without `units`, the only plausible ones are taken, with a warning."""
    if units is not None and units not in METRES:
        raise InputError(f"{units!r} is no length unit", f"Use one of {', '.join(METRES)}", file=path)
    data = read_head(path, MAX_BYTES + 1 if path.is_file() and path.stat().st_size <= MAX_BYTES else 1)
    if not data:
        raise InputError("the file is empty", EXPORT_AGAIN, file=path)
    if max(len(data), path.stat().st_size) > MAX_BYTES:
        raise InputError(f"the file is over the limit of {MAX_BYTES >> 20} MB", "Export a coarser mesh", file=path)
    try:
        triangles = _read(path, data)
        del data
        return _in_metres(split_bodies(triangles, inner_name(path).stem), units, path)
    except InputError as error:
        raise InputError(str(error), file=path) from None


def _formats(path: Path, head: bytes) -> list[str]:
    """The formats to try: that which the content shows, or else those of the suffix."""
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.MULTILINE):
            return [kind]
    name = inner_name(path)
    suffix = name.suffix.lower()
    if suffix == ".stl" or looks_like_stl(head, None if is_packed(path) else path.stat().st_size):
        return ["stl"]
    if suffix in _SHARED and not re.search(_SHARED[suffix], head):
        return []
    from meshio import extension_to_filetypes as known

    return known.get("".join(name.suffixes[-2:]).lower()) or known.get(suffix, [])


def _read(path: Path, data: bytes) -> Soup:
    formats = _formats(path, data[:65536])
    if not formats:
        raise InputError("the mesh format is unknown", "Export the model as STL")
    if formats[0] in ("stl", "obj"):
        return read_stl(data) if formats[0] == "stl" else read_obj(data)
    from compactgen.readers.foreign import read_with_meshio

    if not is_packed(path):
        return read_with_meshio(path, formats)
    with TemporaryDirectory() as folder:
        copy = Path(folder, inner_name(path).name)
        copy.write_bytes(data)
        return read_with_meshio(copy, formats)


def _in_metres(model: Model, units: str | None, path: Path) -> Model:
    surfaces = [part.geometry for part in model.parts if isinstance(part.geometry, Surface)]
    size = _size(np.concatenate([surface.points for surface in surfaces]))
    unit = units or _infer(size)
    across = f"{size * METRES[unit] * 1e3:.4g} mm across"
    notes = []
    if not units:
        notes.append(f"{path.name}: a mesh has no units; read as {unit} ({across}). Give --units if that is wrong")
    elif not CREDIBLE[0] <= size * METRES[unit] <= CREDIBLE[1]:
        notes.append(f"{path.name}: in {unit} the model is {across}, which is unlikely; check --units")
    parts = (
        replace(part, geometry=replace(surface, points=surface.points * METRES[unit]))
        for part, surface in zip(model.parts, surfaces, strict=True)
    )
    return replace(model, parts=tuple(parts), warnings=(*notes, *model.warnings))


def _size(points: np.ndarray) -> float:
    """The distance between two points that are about the farthest apart; unlike a box, it ignores rotation."""
    far = points[np.argmax(np.linalg.norm(points - points.mean(axis=0), axis=1))]
    return float(np.linalg.norm(points - far, axis=1).max())


def _infer(size: float) -> str:
    """Metres or millimetres, where no other unit gives a plausible size. Inches are too rare to assume."""
    sizes = {unit: size * METRES[unit] for unit in ("m", "mm", "in")}
    plausible = [unit for unit, metres in sizes.items() if PLAUSIBLE[0] <= metres <= PLAUSIBLE[1]]
    if plausible in (["m"], ["mm"]):
        return plausible[0]
    readings = ", ".join(f"{metres * 1e3:.4g} mm with --units {unit}" for unit, metres in sizes.items())
    raise InputError(
        f"a mesh has no units, and this one is {size:.4g} across: {readings}", "Give --units m, mm or in"
    )
