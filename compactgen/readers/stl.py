"""STL, binary and ASCII. meshio's reader drops the solids' names and misjudges padded binary files."""

import io
import re
from pathlib import Path

import numpy as np

from compactgen.errors import InputError
from compactgen.readers.soup import EXPORT_AGAIN, Soup, check_size, soup
from compactgen.readers.text import decode
from compactgen.spatial.surfaces.repair import distinct_rows, is_closed
from compactgen.spatial.surfaces.triangles import Floats

_HEADER = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_START = re.compile(r"\s*solid\b[^\n]*\s*(facet|endsolid)", re.IGNORECASE)
_VERTEX = re.compile(rb"vertex(.*)")
_CHUNK = 2**23


def looks_like_stl(head: bytes, size: int | None) -> bool:
    """`size` is that of the file, or None where it is not known."""
    binary = _is_binary(head, size) if size else b"\0" in head[:_HEADER] and _holds_facets(head)
    return binary or bool(_START.match(decode(head[:2048])[0]))


def read_stl(path: Path | bytes) -> Soup:
    """Reads a file, or its contents."""
    data = path if isinstance(path, bytes) else path.read_bytes()
    is_text = _START.match(decode(data[:2048])[0]) or (b"\0" not in data[:2048] and data.isascii())
    solids = _ascii(data) if is_text and not _is_binary(data, len(data)) else [("", _binary(data))]
    points = np.concatenate([corners.reshape(-1, 3) for _, corners in solids])
    ends = np.cumsum([len(corners) for _, corners in solids])
    triangles = np.split(np.arange(len(points)).reshape(-1, 3), ends[:-1])
    return soup(points, [(name, own) for (name, _), own in zip(solids, triangles, strict=True)])


def _count(data: bytes) -> int:
    return int.from_bytes(data[80:_HEADER], "little")


def _is_binary(head: bytes, size: int) -> bool:
    """Judged by the length, as some binary files start with "solid" too."""
    return _count(head) > 0 and 0 <= size - _HEADER - _FACET.itemsize * _count(head) < 1024


def _holds_facets(data: bytes) -> bool:
    """Whether the first triangles have coordinates of a size that a model could have."""
    sizes = np.abs(_corners(data, min(max(len(data) - _HEADER, 0) // _FACET.itemsize, 20)))
    return bool(sizes.any() and (sizes < 1e9).all() and (sizes[sizes > 0] < 1e-25).mean() < 0.2)


def _corners(data: bytes, count: int) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, _FACET, count, min(_HEADER, len(data)))["corners"].astype(float)


def _binary(data: bytes) -> Floats:
    count, (held, rest) = _count(data), divmod(max(len(data) - _HEADER, 0), _FACET.itemsize)
    check_size(min(count, held) or held)
    if (held, rest) != (count, 0) and (bare := _without_attributes(data, count)):
        return _corners(bare, count)
    # Writers to a pipe leave the count at 0, and some miscount.
    if held != count and not rest and held and (not count or _is_whole(_corners(data, held))):
        return _corners(data, held)
    if count <= held:
        return _corners(data, count)
    if held and not _holds_facets(data):
        raise InputError(
            "this is no STL, as it holds no triangles", "Give the file its true suffix, or export it again"
        )
    raise InputError(f"the STL is truncated: it holds {held} of its {count} triangles", EXPORT_AGAIN)


def _without_attributes(data: bytes, count: int) -> bytes:
    """The plain file, where each triangle is followed by as many bytes as its last two say; else nothing."""
    pieces, position = [data[:_HEADER]], _HEADER
    while len(pieces) <= count and (end := position + _FACET.itemsize) <= len(data):
        pieces.append(data[position:end])
        position = end + int.from_bytes(data[end - 2 : end], "little")
    return b"".join(pieces) if count and len(pieces) > count and position == len(data) else b""


def _is_whole(corners: Floats) -> bool:
    """Whether the triangles close, which those of a file that is cut short do not."""
    if not len(corners) or not np.isfinite(corners).all():
        return False
    triangles = distinct_rows(np.ascontiguousarray(corners.reshape(-1, 3) + 0.0).view(np.int64))[1]
    return is_closed(triangles.reshape(-1, 3))


def _ascii(data: bytes) -> list[tuple[str, Floats]]:
    if not data.isascii() or b"\0" in data or b"\n" not in data:
        data = decode(data)[0].encode()
    lower = data.lower()
    for spaced in (b"end solid", b"end facet"):
        lower = lower.replace(spaced, spaced.replace(b" ", b"") + b" ")
    solids, position = [], 0
    while (start := lower.find(b"solid", position)) >= 0:
        body = _line_end(lower, start)
        end = lower.find(b"endsolid", body)
        corners = _facets(lower, body, end if end >= 0 else max(lower.rfind(b"endfacet") + 8, body))
        if end < 0 and not (lower.rstrip().endswith(b"endfacet") and _is_whole(corners)):
            raise InputError("the STL is truncated: it has no endsolid", EXPORT_AGAIN)
        solids.append((data[start + 5 : body].decode().strip().strip('"'), corners))
        position = _line_end(lower, end) if end >= 0 else len(lower)
    if not solids:
        raise InputError(
            "this is no STL, as it holds no solid", "Give the file its true suffix, or export it again"
        )
    return solids


def _line_end(text: bytes, start: int) -> int:
    end = text.find(b"\n", start)
    return len(text) if end < 0 else end


def _facets(text: bytes, start: int, end: int) -> Floats:
    count = text.count(b"endfacet", start, end)
    check_size(count)
    pieces, position = [np.empty((0, 3))], start
    while position < end:
        stop = text.find(b"endfacet", position + _CHUNK, end)
        pieces.append(_vertices(text, position, end if stop < 0 else stop))
        position = end if stop < 0 else stop
    vertices = np.concatenate(pieces)
    if len(vertices) != 3 * count:
        line = _faulty_line(text, start, end)
        raise InputError("a facet is not three vertices of three numbers", EXPORT_AGAIN, place=f"line {line}")
    return vertices.reshape(-1, 3, 3)


def _vertices(text: bytes, start: int, end: int) -> Floats:
    """The vertices, or none if one is not three numbers. Each recurs about six times, but is parsed once."""
    lines = _VERTEX.findall(text, start, end)
    places = {line: place for place, line in enumerate(dict.fromkeys(lines))}
    try:
        table = b"\n".join([b"0 0 0", *places]).replace(b",", b".")  # the first row keeps it from being empty
        values = np.loadtxt(io.BytesIO(table), usecols=(0, 1, 2), ndmin=2, comments=None)[1:]
        return values.reshape(len(places), 3)[np.fromiter(map(places.get, lines), np.int64, len(lines))]
    except ValueError:
        return np.empty((0, 3))


def _faulty_line(text: bytes, start: int, end: int) -> int:
    position = start
    while (stop := text.find(b"endfacet", position, end)) >= 0 and len(_vertices(text, position, stop)) == 3:
        position = stop + len(b"endfacet")
    return text.count(b"\n", 0, position) + 2
