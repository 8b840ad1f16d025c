"""Polygons drawn on a lattice of points, and such drawings stored as text."""

from __future__ import annotations

import base64
import binascii
import zlib
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from compactgen.errors import InputError
from compactgen.model import Artwork
from compactgen.spatial.boxes import Flags, Floats

MOST_PIXELS = 16_000_000  # of one layer's artwork


def signed_area(polygon: ArrayLike) -> float:
    """Positive where the corners run anticlockwise."""
    x, y = np.asarray(polygon, dtype=float).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1] + x[-1] * y[0] - x[0] * y[-1]) / 2


def filled(polygons: Iterable[ArrayLike], xs: Floats, ys: Floats) -> Flags:
    """Whether each point (xs[i], ys[j]) lies in any of the polygons. Both coordinates must rise.

    Each edge adds 1 to, or takes 1 from, the winding number of the points above it.

    >>> filled([[(0, 0), (2, 0), (0, 2)]], np.array([0.4, 1.4]), np.array([0.4, 1.4])).tolist()
    [[True, True], [True, False]]
    """
    loops = [np.asarray(polygon, dtype=float) for polygon in polygons]
    loops = [loop if signed_area(loop) > 0 else loop[::-1] for loop in loops if len(loop) > 2]
    winding = np.zeros((len(xs), len(ys) + 1), dtype=np.int16)
    if loops:
        start = np.concatenate(loops)
        end = np.concatenate([piece for loop in loops for piece in (loop[1:], loop[:1])])
        first, last = np.searchsorted(xs, start[:, 0]), np.searchsorted(xs, end[:, 0])
        counts = np.abs(last - first)
        edge = np.repeat(np.arange(len(start)), counts)
        column = np.minimum(first, last)[edge] + np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
        along = (end - start)[edge]
        height = start[edge, 1] + (xs[column] - start[edge, 0]) * along[:, 1] / along[:, 0]
        np.add.at(winding, (column, np.searchsorted(ys, height)), np.sign(along[:, 0]).astype(np.int16))
    return np.cumsum(winding[:, :-1], axis=1, dtype=np.int16) != 0


def middles(lines: Floats) -> Floats:
    """The centres of the cells between some lines."""
    return (lines[1:] + lines[:-1]) / 2


def packed(pixels: Flags) -> Artwork:
    """The pixels as a board stores them.

    >>> unpacked(packed(np.eye(2, 3) > 0)).tolist()
    [[True, False, False], [False, True, False]]
    """
    bits = base64.b64encode(zlib.compress(np.packbits(pixels).tobytes())).decode()
    return Artwork((pixels.shape[0], pixels.shape[1]), bits)


def unpacked(artwork: Artwork) -> Flags:
    """The pixels of a stored drawing."""
    count = artwork.shape[0] * artwork.shape[1]
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(artwork.bits), MOST_PIXELS // 8 + 1)
    except (binascii.Error, zlib.error):
        data = b""
    if min(artwork.shape) < 1 or len(data) != (count + 7) // 8:
        raise InputError("a copper layer's artwork is damaged", "Convert the board again")
    return np.unpackbits(np.frombuffer(data, dtype=np.uint8), count=count).reshape(artwork.shape).view(bool)
