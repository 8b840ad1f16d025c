"""The sections of an IDF file, and the outlines in them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from compactgen.errors import InputError
from compactgen.readers.text import MAX_NUMBER, number, read_text

Point = tuple[float, float]
UNITS = {"MM": 1e-3, "THOU": 25.4e-6, "TNM": 1e-8}

_FIELD = re.compile(r'["\u201c\u201d]([^"\u201c\u201d]*)["\u201c\u201d]|(\S+)')
_KEYWORD = re.compile(r"\.[A-Za-z_]+(?=\s|$)")
_ARC_STEP = 15.0  # degrees


@dataclass(frozen=True)
class IdfLine:
    path: Path
    line: int
    fields: list[str]

    def error(self, cause: str, remedy: str = "Correct that line, or export the board again") -> InputError:
        return InputError(cause, remedy, file=self.path, place=f"line {self.line}")

    def text(self, index: int, what: str) -> str:
        if index >= len(self.fields):
            raise self.error(f"the line ends before {what}")
        return self.fields[index]

    def number(self, index: int, what: str, low: float = -MAX_NUMBER) -> float:
        word = self.text(index, what)
        try:
            value = number(word, what, decimal_comma=True)  # IDF never groups thousands
        except InputError as error:
            raise self.error(str(error), "") from None
        if value < low:
            raise self.error(f"{what} is {value:g}", f"Give a value of {low:g} or more")
        return value

    def unit(self, index: int) -> float:
        word = self.text(index, "the unit").upper()
        if word not in UNITS:
            raise self.error(f"the unit {word!r} is unknown", "Write MM or THOU")
        return UNITS[word]

    def on_bottom(self, index: int) -> bool:
        word = self.text(index, "the side").upper()
        if word not in ("TOP", "BOTTOM"):
            raise self.error(f"the side is {word!r}", "Write TOP or BOTTOM")
        return word == "BOTTOM"


@dataclass(frozen=True)
class Section:
    name: str  # in capitals, without the dot
    path: Path
    line: int
    lines: list[tuple[int, str]]

    def rows(self, least: int = 1) -> list[IdfLine]:
        if len(self.lines) < least:
            cause = f"the section .{self.name} is incomplete"
            raise InputError(cause, "Export the board again", file=self.path, place=f"line {self.line}")
        return [IdfLine(self.path, line, _fields(text)) for line, text in self.lines]


def read_sections(path: Path, warnings: list[str]) -> list[Section]:
    sections: list[Section] = []
    current = None
    lines = read_text(path, warnings).rstrip().split("\n")
    for line, raw in enumerate(lines, start=1):
        text = raw.strip()
        if not text or text[0] == "#":
            continue
        found = _KEYWORD.match(text) if text[0] == "." else None
        name = found[0][1:].upper() if found else ""
        if current and name == f"END_{current.name}":
            current = None
        elif current and (not name.startswith("END_") or line == len(lines)):
            current.lines.append((line, text))
        elif name and not name.startswith("END_"):
            sections.append(current := Section(name, path, line, []))
        elif current or (sections and name):
            closed = f"closes .{current.name} of line {current.line}" if current else "closes no section"
            raise IdfLine(path, line, []).error(f".{name} {closed}")
        elif sections and len(text.split()) > 2 and re.match(r"[\d.+-]+\s+[\d.+-]+\s", text):
            raise IdfLine(path, line, []).error("this line of numbers lies outside any section")
    if current:
        cause = f"the section .{current.name} has no end, so the file is truncated"
        raise InputError(cause, "Export the board again", file=path, place=f"line {current.line}")
    return sections


def _fields(text: str) -> list[str]:
    if '"' not in text and text.isascii():
        return text.split()
    return [bare or quoted.strip() for quoted, bare in _FIELD.findall(text)]


@dataclass(frozen=True)
class Loop:
    points: list[Point]  # with arcs as chords
    circle: bool = False

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The lowest x and y, and the length and width."""
        xs, ys = zip(*self.points, strict=True)
        return min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)

    @property
    def area(self) -> float:
        following = [*self.points[1:], self.points[0]]
        return abs(sum(a * d - b * c for (a, b), (c, d) in zip(self.points, following, strict=True))) / 2


def read_loops(rows: Iterable[IdfLine], scale: float) -> list[Loop]:
    """Rows are `label x y angle`. An angle is an arc from the previous point, and 360 a circle about it."""
    loops: list[Loop] = []
    label = None
    for row in rows:
        point = (row.number(1, "x") * scale, row.number(2, "y") * scale)
        angle = row.number(3, "the angle", -360.0)
        if angle > 360:
            raise row.error(f"the angle is {angle:g}", "Give one from -360 to 360")
        if row.fields[0] != label or _closed(loops[-1]):
            label = row.fields[0]
            loops.append(Loop([point]))
        elif abs(angle) == 360:
            (x, y), radius = loops[-1].points[-1], math.dist(loops[-1].points[-1], point)
            loops[-1] = Loop(_swept((x, y), (x + radius, y), 360.0), circle=True)
        else:
            loops[-1].points.extend(_arc(loops[-1].points[-1], point, angle) if abs(angle) > 1e-3 else [point])
    return loops


def _closed(loop: Loop) -> bool:
    return loop.circle or (len(loop.points) > 3 and loop.points[0] == loop.points[-1])


def _arc(start: Point, end: Point, degrees: float) -> list[Point]:
    offset = 0.5 / math.tan(math.radians(degrees) / 2)  # of the centre, to the left of the chord, in chords
    (a, b), (c, d) = start, end
    return [*_swept(((a + c) / 2 - offset * (d - b), (b + d) / 2 + offset * (c - a)), start, degrees)[:-1], end]


def _swept(centre: Point, start: Point, degrees: float) -> list[Point]:
    radius, first = math.dist(centre, start), math.atan2(start[1] - centre[1], start[0] - centre[0])
    steps = math.ceil(abs(degrees) / _ARC_STEP)
    angles = (first + math.radians(degrees) * step / steps for step in range(1, steps + 1))
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]
