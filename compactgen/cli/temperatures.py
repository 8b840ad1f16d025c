"""The terminal's view of an estimate: the hottest parts, each board's map, and where the heat goes."""

import math

import click
import numpy as np
from rich.color import Color
from rich.console import Console
from rich.style import Style
from rich.text import Text

from compactgen.board import Estimate, PartEstimate
from compactgen.board.picture import coarse_map
from compactgen.cli.terminal import plain, print_power, print_table, print_warnings
from compactgen.compact import BoardMap
from compactgen.model import ZERO_CELSIUS, Board, Layout
from compactgen.output.colours import heat_palette
from compactgen.spatial.boxes import Floats
from compactgen.support.wording import counted, describe_air, millimetres

ROWS = 15
_SHADES = ".:-=+*#%@"


def print_estimate(layout: Layout, estimate: Estimate, everything: bool) -> None:
    click.echo(
        plain(f"{layout.name}: {counted(len(layout.parts), 'part')}, {counted(len(layout.boards), 'board')}")
    )
    click.echo(describe_air(layout.conditions))
    print_power(layout)
    for line in _air_lines(estimate):
        click.echo(plain(line))
    ranked = sorted(estimate.parts, key=lambda part: (-round(part.hottest, 6), part.name))
    if rows := [_row(part) for part in (ranked if everything else ranked[:ROWS])]:
        columns = [column for column in rows[0] if any(row[column] is not None for row in rows)]
        print_table(columns, ([row[column] for column in columns] for row in rows))
    if len(ranked) > len(rows):
        click.echo(f"{counted(len(ranked) - len(rows), 'cooler part')}; --all lists them.\n")
    for board, field in zip(layout.boards, estimate.maps, strict=True):
        _print_map(board, field)
    balance = estimate.balance
    walls = f"{balance.conducted:.4g} W to stated walls, " if layout.walls else ""
    click.echo(
        f"Heat: {balance.supplied:.4g} W in, {round(balance.convected, 6) + 0.0:.4g} W to the air, {walls}"
        f"{balance.radiated:.4g} W radiated; imbalance {100 * abs(balance.imbalance):.3f} %"
    )
    click.echo(plain(_band(estimate)))
    if layout.skipped:
        click.echo(plain(f"Left out: {', '.join(item.name for item in layout.skipped)}"))
    print_warnings(estimate.warnings, None if everything else "--all")


def _air_lines(estimate: Estimate) -> list[str]:
    lines = [f"Fan {fan.name}: {1e3 * fan.air_flow:.3g} L/s" for fan in estimate.fans]
    if outlet := estimate.outlet:
        lines.append(f"Duct: {1e3 * outlet.air_flow:.3g} L/s, which leaves at {_celsius(outlet.temperature)} C")
    if estimate.inside_air and estimate.wall_temperature:
        lines.append(
            f"Enclosure: air {_celsius(estimate.inside_air)} C, walls {_celsius(estimate.wall_temperature)} C"
        )
    return lines


def _band(estimate: Estimate) -> str:
    """The errors against CFD on boards of this kind, and the range that they give the hottest powered part."""
    band, powered = estimate.band, [part for part in estimate.parts if part.power]
    if band is None:
        return "Accuracy: not measured for layouts without a board; a lone part has that of its rating"
    text = (
        f"Accuracy: on {band.boards} boards of this kind ({band.kind}), rises lay {band.low:+.0%} to "
        f"{band.high:+.0%} from CFD, "
        f"{band.mean:.0%} on average"
    )
    if not powered:
        return text
    part = max(powered, key=lambda part: part.hottest)
    low, high = (estimate.ambient + (part.hottest - estimate.ambient) / (1 + e) for e in (band.high, band.low))
    return f"{text}; so expect {part.name} at {low - ZERO_CELSIUS:.0f} to {high - ZERO_CELSIUS:.0f} C"


def _row(part: PartEstimate) -> dict[str, object]:
    return {
        "part": part.name,
        "T C": _celsius(part.temperature),
        "junction C": part.junction_temperature and _celsius(part.junction_temperature),
        "margin K": None if part.margin is None else f"{part.margin:.1f}",
        "air C": _celsius(part.air_temperature),
        "fins L/s": None if part.air_flow is None else f"{1e3 * part.air_flow:.3g}",
        "power W": part.power,
        "to air W": _watts(part.heat - part.radiated),
        "radiated W": _watts(part.radiated) if part.radiated else None,
        "to board W": _watts(part.to_board) if part.board is not None else None,
    }


def _print_map(board: Board, field: BoardMap) -> None:
    """A character holds two pixels, one above the other: in colour where there is any, else as a shade."""
    console = Console()
    pixels = coarse_map(field, board, columns=min(64, console.width - 2), most_rows=44)
    coolest, hottest = float(np.min(field.temperature)), float(np.max(field.temperature))
    levels = (pixels - coolest) / max(hottest - coolest, 1e-3)
    levels = np.pad(levels, ((0, len(levels) % 2), (0, 0)), constant_values=np.nan)
    coloured = console.color_system in ("256", "truecolor") and not (console.no_color or console.options.ascii_only)
    draw = _in_colour if coloured else _in_shades
    click.echo(plain(f"{board.name}, {millimetres(*board.box.size[:2])} mm"))
    for upper, lower in zip(levels[::2], levels[1::2], strict=True):
        console.print(draw(upper, lower), soft_wrap=True)
    scale = np.linspace(0, 1, 18)
    console.print(Text.assemble(f"{_celsius(coolest)} C ", draw(scale, scale), f" {_celsius(hottest)} C\n"))


def _in_shades(upper: Floats, lower: Floats) -> Text:
    levels = np.minimum(np.fmax(upper, lower) * len(_SHADES), len(_SHADES) - 1)
    return Text("".join(" " if math.isnan(level) else _SHADES[int(level)] for level in levels))


def _in_colour(upper: Floats, lower: Floats) -> Text:
    palette, line = heat_palette().tolist(), Text()
    for pair in zip(upper, lower, strict=True):
        top, bottom = (
            None if math.isnan(level) else Color.from_rgb(*palette[round(255 * level)]) for level in pair
        )
        if top:
            line.append("\N{UPPER HALF BLOCK}", Style(color=top, bgcolor=bottom))
        else:
            line.append("\N{LOWER HALF BLOCK}" if bottom else " ", Style(color=bottom))
    return line


def _celsius(temperature: float) -> str:
    return f"{temperature - ZERO_CELSIUS:.1f}"


def _watts(heat: float) -> str:
    return f"{round(heat, 6) + 0.0:.3g}"
