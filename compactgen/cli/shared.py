"""Options that several commands take. Imports stay light, so that `--help` is quick."""

import functools
import math
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from compactgen.options import Options


class Number(click.FloatRange):
    """A finite number within a range."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number


class Celsius(Number):
    """A temperature typed in Celsius and handed on in kelvin."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(value, param, ctx) + 273.15


class Direction(click.ParamType):
    name = "direction"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        from compactgen.spatial.directions import parse_direction

        try:
            return parse_direction(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)


POSITIVE = Number(min=0, min_open=True)
CELSIUS = Celsius(min=-273.15, min_open=True)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document (SI) and nothing else.")
file_argument = click.argument("file", type=click.Path(path_type=Path))
force_option = click.option("--force", is_flag=True, help="Write into a folder that holds other files.")
cores_option = click.option("--cores", type=click.IntRange(min=1), default=1, help="Run OpenFOAM on N cores.")

_MODEL_OPTIONS = (
    click.option("--units", type=click.Choice(["m", "cm", "mm", "in"]), help="Length unit of a mesh."),
    click.option(
        "--parts",
        type=click.Path(path_type=Path),
        metavar="TABLE.csv",
        help="Powers, materials, fins; or a folder of MODEL.csv.",
    ),
    click.option("--ambient", type=CELSIUS, metavar="C", help="Air temperature (25 where the file has none)."),
    click.option("--pressure", type=POSITIVE, metavar="PA", help="Air pressure."),
    click.option("--power", type=Number(min=0), metavar="W", help="Heat load of each sink."),
    click.option("--surface-temperature", type=CELSIUS, metavar="C", help="Base temperature, in place of a power."),
    click.option("--resistance", type=POSITIVE, metavar="K/W", help="Known resistance, in place of the fin model."),
    click.option("--gravity", type=Direction(), help="As -z (the default) or as x,y,z."),
    click.option("--velocity", type=Number(min=0), metavar="M/S", help="Speed of the approaching air."),
    click.option("--flow", type=Direction(), help="Its direction, as +x or x,y,z; by default along the fins."),
    click.option("--ducted/--open", default=None, help="Whether walls force the air through the fins."),
    click.option("--conductivity", type=POSITIVE, metavar="W/MK", help="Conductivity of the sinks."),
    click.option("--emissivity", type=Number(min=0, max=1), help="Add radiation."),
    click.option("--radiation", is_flag=True, help="Give each surface without an emissivity a typical one."),
)


def model_options(command: Callable[..., None], block: str = "matched") -> Callable[..., None]:
    """Adds the options that override a file, and passes them to the command as `options`.

    `block` is the default of `--block`.
    """

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        options = Options(**{field.name: values.pop(field.name) for field in fields(Options)})
        command(options=options, **values)

    models = click.Choice(["paper", "matched", "two-temperature"])
    decorated = click.option("--block", type=models, default=block, show_default=True, help="Block model.")(wrapper)
    for option in reversed(_MODEL_OPTIONS):
        decorated = option(decorated)
    return decorated
