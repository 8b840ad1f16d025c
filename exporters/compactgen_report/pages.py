"""Fills the templates. Every value is escaped, so users' text stays text."""

import math
from functools import cache
from importlib.metadata import version
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from compactgen.model import ZERO_CELSIUS
from compactgen.output.colours import HEAT_COLOURS
from compactgen.spatial.copper import outline_of
from compactgen.support import wording
from compactgen_report import charts
from compactgen_report.layers import layered_boards
from compactgen_report.powered import warnings_about

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def render(template: str, folder: Path, name: str = "", /, **values: object) -> None:
    page = _environment().get_template(template).render(values)
    (folder / (name or template)).write_text(page, encoding="utf-8", errors="replace")


def number(value: float | None) -> str:
    """To three digits.

    >>> [number(value) for value in (2.5, 1234.5, 0.000123456, 2.5e7, 0, None)]
    ['2.50', '1230', '1.23·10⁻⁴', '2.50·10⁷', '0', '—']
    """
    if value is None:
        return "—"
    if not value or not math.isfinite(value):
        return f"{value + 0:g}".replace("inf", "∞")
    digits, _, exponent = f"{value:.2e}".partition("e")
    power = int(exponent)
    if -3 <= power <= 4:
        return f"{float(f'{digits}e{power}'):.{max(2 - power, 0)}f}"
    return f"{digits}·10{str(power).translate(_SUPERSCRIPTS)}"


def celsius(kelvin: float | None) -> str:
    return "—" if kelvin is None else f"{kelvin - ZERO_CELSIUS:.1f}"


def size(*lengths: float) -> str:
    return wording.millimetres(*lengths, between=" \N{MULTIPLICATION SIGN} ")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("compactgen_report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(number=number, celsius=celsius)
    environment.globals.update(
        version=version("compactgen"),
        wording=wording,
        charts=charts,
        layered_boards=layered_boards,
        outline_of=outline_of,
        size=size,
        colours=HEAT_COLOURS,
        warnings_about=warnings_about,
    )
    return environment
