"""The library beside an IDF board, which holds each package's outline and height."""

from dataclasses import dataclass, field
from pathlib import Path

from compactgen.errors import InputError
from compactgen.readers.idf.sections import Loop, Section, read_loops

SUFFIXES = (".emp", ".ldf", ".idl", ".lib", ".pro")


@dataclass(frozen=True)
class Package:
    bounds: tuple[
        float, float, float, float
    ]  # the lowest x and y, the length and the width; all 0 without an outline
    height: float
    circle: bool = False
    fill: float = 1.0  # the outline's share of its bounds
    properties: dict[str, float] = field(default_factory=dict)


def package_of(loops: list[Loop], height: float, properties: dict[str, float]) -> Package:
    if not loops:
        return Package((0.0, 0.0, 0.0, 0.0), height, properties=properties)
    bounds = Loop([point for loop in loops for point in loop.points]).bounds
    fill = max(loop.area for loop in loops) / (bounds[2] * bounds[3] or 1.0)
    return Package(bounds, height, max(loops, key=lambda loop: loop.area).circle, fill, properties)


def find_library(board: Path, version: float) -> Path:
    """The file with the board's name and a library's suffix, in any letter case."""
    for suffix in SUFFIXES:
        if board.with_suffix(suffix).is_file():
            return board.with_suffix(suffix)
    wanted = {board.with_suffix(suffix).name.casefold() for suffix in SUFFIXES}
    for path in sorted(board.parent.iterdir()):
        if path.name.casefold() in wanted and path.is_file():
            return path
    name = board.with_suffix(".ldf" if board.suffix.lower() == ".bdf" else ".emp").name
    cause = f"the library of this IDF {version:.1f} board, which holds the parts' sizes, is absent"
    raise InputError(cause, f"Put it beside the board as {name}")


class Library:
    def __init__(self, sections: list[Section]) -> None:
        self._packages: dict[tuple[str, str], Package] = {}
        self._folded: dict[tuple[str, str], Package] = {}
        self._by_geometry: dict[str, list[Package]] = {}
        for section in sections:
            if section.name in ("ELECTRICAL", "MECHANICAL"):
                self._add(section)

    def __len__(self) -> int:
        return len(self._packages)

    def get(self, geometry: str, number: str) -> Package | None:
        """By both names; failing that by the geometry's alone, if all its entries have one shape."""
        found = self._packages.get((geometry, number)) or self._folded.get((geometry.casefold(), number.casefold()))
        if found:
            return found
        shapes = {
            (entry.bounds, entry.height, entry.circle) for entry in self._by_geometry.get(geometry.casefold(), [])
        }
        return Package(*shapes.pop()) if len(shapes) == 1 else None

    def _add(self, section: Section) -> None:
        head, *rows = section.rows()
        scale, height = head.unit(2), head.number(3, "the height", 0.0)
        properties = {
            row.fields[1].upper(): row.number(2, row.fields[1], 0.0)
            for row in rows
            if row.fields[0].upper() == "PROP"
            and row.text(1, "a name").upper() in ("POWER_OPR", "THETA_JB", "THETA_JC")
        }
        loops = read_loops((row for row in rows if row.fields[0].upper() != "PROP"), scale)
        package = package_of(loops, height * scale, properties)
        geometry, number = head.fields[:2]
        self._packages.setdefault((geometry, number), package)
        self._folded.setdefault((geometry.casefold(), number.casefold()), package)
        self._by_geometry.setdefault(geometry.casefold(), []).append(package)
