"""The library beside an IDF board, which holds each package's outline and height."""

from dataclasses import dataclass, field, replace

from compactgen.readers.idf.sections import Loop, Section, read_loops

_THERMAL = ("POWER_OPR", "POWER_MAX", "THETA_JB", "THETA_JC", "THERM_COND")


@dataclass(frozen=True)
class Package:
    bounds: tuple[float, float, float, float]  # the lowest x and y, length and width; 0 without an outline
    height: float
    circle: bool = False
    fill: float = 1.0  # the outline's share of its bounds
    properties: dict[str, float] = field(default_factory=dict)
    electrical: bool = True  # soldered, unlike a mechanical part

    @property
    def power(self) -> float:
        return self.properties.get("POWER_OPR", 0.0) / 1000


def package_of(loops: list[Loop], height: float, properties: dict[str, float]) -> Package:
    if not loops:
        return Package((0.0, 0.0, 0.0, 0.0), height, properties=properties)
    bounds = Loop([point for loop in loops for point in loop.points]).bounds
    fill = max(loop.area for loop in loops) / (bounds[2] * bounds[3] or 1.0)
    return Package(bounds, height, max(loops, key=lambda loop: loop.area).circle, fill, properties)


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
        entries = self._by_geometry.get(geometry.casefold(), [])
        if len({(entry.bounds, entry.height, entry.circle) for entry in entries}) != 1:
            return None
        return replace(entries[0], properties={})  # which belong to another part number

    def _add(self, section: Section) -> None:
        head, *rows = section.rows()
        scale, height = head.unit(2), head.number(3, "the height", 0.0)
        properties = {
            row.fields[1].upper(): row.number(2, row.fields[1], 0.0)
            for row in rows
            if row.fields[0].upper() == "PROP" and row.text(1, "a name").upper() in _THERMAL
        }
        loops = read_loops((row for row in rows if row.fields[0].upper() != "PROP"), scale)
        package = replace(package_of(loops, height * scale, properties), electrical=section.name == "ELECTRICAL")
        geometry, number = head.fields[:2]
        self._packages.setdefault((geometry, number), package)
        self._folded.setdefault((geometry.casefold(), number.casefold()), package)
        self._by_geometry.setdefault(geometry.casefold(), []).append(package)
