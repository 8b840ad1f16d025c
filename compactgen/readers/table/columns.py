"""The parts table's columns: their names, other spellings and units."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import get_args

from compactgen.errors import InputError
from compactgen.model import ZERO_CELSIUS, Role
from compactgen.readers.text import METRES, number, positive, whole, within

_WATTS = {"w": 1.0, "watt": 1.0, "watts": 1.0, "mw": 1e-3, "uw": 1e-6, "\u03bcw": 1e-6, "kw": 1e3}
_LENGTHS = {"mm": 1e-3, **METRES, "thou": 25.4e-6, "mils": 25.4e-6, "inch": 0.0254}
_RESISTANCES = dict.fromkeys(("kw", "cw", "kperw", "cperw", "degcw"), 1.0)
_CONDUCTIVITIES = dict.fromkeys(("wmk", "wmc", "wpermk"), 1.0)
_DEGREES = {"c": ZERO_CELSIUS, "degc": ZERO_CELSIUS, "celsius": ZERO_CELSIUS, "k": 0.0, "kelvin": 0.0}  # offsets
_ROLES = {role: role for role in get_args(Role)} | {"heatsink": "sink", "board": "pcb", "ignored": "ignore"}
_SMALLEST = 2e-5  # m; a smaller length was most likely typed in metres


@dataclass(frozen=True)
class Column:
    name: str
    kind: str  # text, amount (0 or more), positive, length, fraction, count, temperature or role
    aliases: str = ""
    units: dict[str, float] = field(default_factory=dict)  # the first is the default

    @property
    def heading(self) -> str:
        return f"{self.name}_mm" if self.kind == "length" else self.name

    @property
    def numeric(self) -> bool:
        return self.kind not in ("text", "role")

    def value(self, cell: str, unit: str, decimal_comma: bool) -> str | float:
        """The cell in SI units. It may end in a unit of its own, which then replaces the heading's."""
        if self.kind == "text":
            return cell
        if self.kind == "role":
            if plain(cell) not in _ROLES:
                raise InputError(f"role is {cell[:40]!r}", f"Write one of {', '.join(get_args(Role))}")
            return _ROLES[plain(cell)]
        found = _WITH_UNIT.fullmatch(cell)
        digits, suffix = found.groups() if found and plain(found[2]) in self.units else (cell, "")
        scale = self.units.get(plain(suffix) or unit or next(iter(self.units), ""), 1.0)
        value = number(digits, self.name, decimal_comma=decimal_comma)
        if self.kind == "temperature":
            return within(value + scale - ZERO_CELSIUS, f"{self.name}, in Celsius,", -100.0, 1000.0) + ZERO_CELSIUS
        if self.kind == "count":
            return whole(value, self.name)
        if self.kind in ("amount", "fraction"):
            return within(value, self.name, 0.0, 1.0 if self.kind == "fraction" else float("inf")) * scale
        if positive(value, self.name) * scale < _SMALLEST and self.kind == "length":
            raise InputError(f"{self.name} is only {value * scale * 1e3:g} mm", "Give it in mm, or add its unit")
        return value * scale


_WITH_UNIT = re.compile(r"([^a-zA-Z]*\d(?:[eE][+-]?\d+)?)\s*([^\d\s.,].*)")

COLUMNS = (
    Column(
        "reference", "text", "ref refdes designator referencedesignator name part partname component references"
    ),
    Column("package", "text", "footprint packagename geometry"),
    Column("power", "amount", "dissipation powerdissipation heat watts p", _WATTS),
    Column("role", "role"),
    Column("max_temperature", "temperature", "tmax tjmax maxtemp maximumtemperature temperaturelimit", _DEGREES),
    Column("material", "text", "matname materialname"),
    Column("conductivity", "positive", "k thermalconductivity", _CONDUCTIVITIES),
    Column("emissivity", "fraction"),
    Column("junction_to_case", "positive", "rjc thetajc rthjc \u03b8jc", _RESISTANCES),
    Column("junction_to_board", "positive", "rjb thetajb rthjb \u03b8jb", _RESISTANCES),
    Column("junction_to_tab", "positive", "junctiontopad rjcbot thetajcbot rthjcbot \u03b8jcbot", _RESISTANCES),
    Column("heat_pipe", "positive", "heatpiperesistance", _RESISTANCES),
    Column(
        "resistance", "positive", "sinkresistance thermalresistance rsa rth thetasa rthsa \u03b8sa", _RESISTANCES
    ),
    Column("fins", "count", "fincount numberoffins"),
    Column("pin_rows", "count"),
    Column("pin_columns", "count"),
    Column("pin_shape", "text"),
    Column("fin_thickness", "length", "pinthickness pindiameter", _LENGTHS),
    Column("fin_height", "length", "pinheight", _LENGTHS),
    Column("base_thickness", "length", "base", _LENGTHS),
    Column("fin_direction", "text", "along"),
    Column("on", "text", "mountedon"),
    Column("contact_resistance", "amount", "rcs thetacs", _RESISTANCES),
    Column("length", "length", "", _LENGTHS),
    Column("width", "length", "", _LENGTHS),
    Column("height", "length", "", _LENGTHS),
    Column("in_plane", "positive", "", _CONDUCTIVITIES),
    Column("through_plane", "positive", "", _CONDUCTIVITIES),
    Column("note", "text", "notes comment comments description"),
)


def plain(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).lower())


_SPELLINGS = {
    name + unit: (column, unit)
    for column in reversed(COLUMNS)
    for name in (plain(column.name), *column.aliases.split())
    for unit in ("", *column.units)
}


def column_of(heading: str) -> tuple[Column, str] | None:
    """The column that a heading names, and the unit that it states.

    >>> column, unit = column_of("Power [mW]")
    >>> column.name, unit
    ('power', 'mw')
    """
    return _SPELLINGS.get(plain(heading))
