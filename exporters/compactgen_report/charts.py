"""Where things go in the charts that the templates draw: curves, range bars and temperature maps."""

import base64
import math
import struct
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from compactgen.compact import BoardMap, CompactPart, Validity
from compactgen.model import Board
from compactgen.output.colours import heat_palette

LEFT, RIGHT, TOP, BOTTOM = 46, 308, 24, 164  # a chart's axes, on a canvas of 320 by 200
MOST_FOOTPRINTS = 12  # outlined on a map


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    line: str  # the whole curve, as an SVG path
    valid_line: str  # the stretches within the model's range
    point: tuple[float, float]  # the operating point


@dataclass(frozen=True)
class RangeBar:
    """Positions in per cent. An open end of the range runs to the end of the bar."""

    low: float
    high: float
    value: float


@dataclass(frozen=True)
class Footprint:
    """A part's rectangle on a map, in mm from the top left corner."""

    name: str
    x: float
    y: float
    width: float
    height: float
    behind: bool  # on the board's far side


@dataclass(frozen=True)
class HeatMap:
    board: Board
    image: str  # a data URL
    coolest: float
    hottest: float
    footprints: list[Footprint]


def chart(
    title: str,
    x_label: str,
    x: Sequence[float],
    y: Sequence[float],
    valid: Sequence[bool],
    point: tuple[float, float],
) -> Chart:
    x_ticks, y_ticks = ticks(max(*x, point[0])), ticks(max(*y, point[1]))

    def place(x: float, y: float) -> tuple[float, float]:
        across, up = x / x_ticks[-1], y / y_ticks[-1]
        return round(LEFT + (RIGHT - LEFT) * across, 1), round(BOTTOM + (TOP - BOTTOM) * up, 1)

    points = ["{} {}".format(*place(*pair)) for pair in zip(x, y, strict=True)]
    stretches = zip(pairwise(points), pairwise(valid), strict=True)
    return Chart(
        title=title,
        x_label=x_label,
        x_ticks=[(place(tick, 0)[0], f"{tick:g}") for tick in x_ticks],
        y_ticks=[(place(0, tick)[1], f"{tick:g}") for tick in y_ticks],
        line="M" + " ".join(points),
        valid_line="".join(f"M{start} {end}" for (start, end), holds in stretches if all(holds)),
        point=place(*point),
    )


def ticks(largest: float) -> list[float]:
    """Round numbers from 0 to just past `largest`.

    >>> ticks(37.0)
    [0, 10, 20, 30, 40]
    """
    largest = largest if largest > 0 else 1.0
    decade = 10 ** math.floor(math.log10(largest / 5))
    step = next(factor * decade for factor in (1, 2, 5, 10) if largest <= 6 * factor * decade)
    return [index * step for index in range(math.ceil(largest / step - 1e-9) + 1)]


def range_bar(validity: Validity) -> RangeBar:
    """On a logarithmic scale, unless the value is not positive."""
    numbers = [validity.low, validity.high, validity.value]
    if validity.value > 0:
        numbers = [math.log10(number) if number > 0 else -math.inf for number in numbers]
    finite = [number for number in numbers if math.isfinite(number)] or [0.0]
    pad = 0.15 * (max(finite) - min(finite)) or 1.0
    start, span = min(finite) - pad, max(finite) - min(finite) + 2 * pad
    low, high, value = (round(min(max(100 * (number - start) / span, 0), 100), 1) for number in numbers)
    if not validity.holds:  # however near the range it is, the mark stands clear of it
        value = min(value, low - 4) if validity.value < validity.low else max(value, high + 4)
    return RangeBar(low, high, value)


def heat_map(field: BoardMap, board: Board, parts: Sequence[CompactPart]) -> HeatMap:
    """The board's first axis runs to the right and its second up. `parts` come hottest first."""
    temperature = np.array(field.temperature)
    coolest, hottest = float(temperature.min()), float(temperature.max())
    image = heat_image((temperature - coolest) / (hottest - coolest))
    footprints = (_footprint(part, board) for part in parts if part.power)
    return HeatMap(board, image, coolest, hottest, list(islice(footprints, MOST_FOOTPRINTS)))


def heat_image(shares: NDArray[np.floating]) -> str:
    """Values from 0 to 1 over a board's two axes, as the data address of an image."""
    return (
        "data:image/png;base64," + base64.b64encode(_png(np.rint(255 * shares.T[::-1]).astype(np.uint8))).decode()
    )


def _footprint(part: CompactPart, board: Board) -> Footprint:
    corners = 1e3 * board.box.to_local(part.box.corners())
    (left, bottom, _), (right, top, far) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    return Footprint(part.name, left, 1e3 * board.box.size[1] - top, right - left, top - bottom, far <= 1e-6)


def _png(levels: NDArray[np.uint8]) -> bytes:
    """An image with a palette of 256 heat colours."""
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", *levels.shape[::-1], 8, 3, 0, 0, 0),
        b"PLTE" + heat_palette().tobytes(),
        b"IDAT" + zlib.compress(np.pad(levels, ((0, 0), (1, 0))).tobytes()),
        b"IEND",
    )
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
