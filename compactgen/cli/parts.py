"""The terminal's tables of parts. A large model shows its sinks and the parts that matter most."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import TypeVar

import click

from compactgen.cli.terminal import plain, print_power, print_table, print_warnings
from compactgen.compact import CompactModel, CompactPart
from compactgen.model import ZERO_CELSIUS, Body, Layout
from compactgen.support.wording import counted, describe_air, describe_fins, millimetres

ROWS = 30

_Part = TypeVar("_Part", bound=Body)


def print_recognised(layout: Layout, everything: bool) -> None:
    _print_parts(layout, layout.parts, everything, _recognised, rank=lambda part: (part.power, part.volume))


def print_converted(model: CompactModel, everything: bool) -> None:
    _print_parts(model, model.parts, everything, _converted, rank=lambda part: (part.power > 0, part.temperature))
    if all(part.emissivity is None and not part.known_resistance for part in model.parts) and not any(
        board.emissivity for board in model.boards
    ):
        click.echo("Radiation is left out; --emissivity adds it.")


def _recognised(part: Body) -> dict[str, object]:
    return {
        "part": part.name,
        "shape": part.shape,
        "size mm": millimetres(*part.box.size),
        "fins": describe_fins(part.fins) if part.fins else None,
        "fin, gap, height mm": part.fins
        and millimetres(part.fins.thickness, part.fins.gap, part.fins.height, between=", "),
        "fit": f"{part.fit:.2f}",
        "power W": part.power,
    }


def _converted(part: CompactPart) -> dict[str, object]:
    return {
        "part": part.name,
        "shape": describe_fins(part.fins) if part.fins else part.shape,
        "power W": part.power or None,
        "to air W": part.heat,
        "T C": f"{part.temperature - ZERO_CELSIUS:.1f}",
        "junction C": part.junction_temperature and f"{part.junction_temperature - ZERO_CELSIUS:.1f}",
        "R K/W": part.resistance,
        "k_e W/mK": part.block.k_e if part.block else None,
        "dp Pa": part.pressure_drop,
        "warnings": len(part.warnings) or None,
    }


def _print_parts(
    model: Layout | CompactModel,
    parts: Sequence[_Part],
    everything: bool,
    describe: Callable[[_Part], dict[str, object]],
    rank: Callable[[_Part], tuple[float, float]],
) -> None:
    ranked = sorted(parts, key=lambda part: (part.fins is not None, rank(part)), reverse=True)
    shown, hidden = (ranked, []) if everything else (ranked[:ROWS], ranked[ROWS:])
    rows = [describe(part) for part in shown]
    columns = [column for column in (rows[0] if rows else ()) if any(row[column] is not None for row in rows)]
    sinks = sum(part.fins is not None for part in parts)
    click.echo(plain(f"{model.name}: {counted(len(parts), 'part')}, {counted(sinks, 'heat sink')}"))
    click.echo(describe_air(model.conditions))
    print_power(model)
    if rows:
        print_table(columns, ([row[column] for column in columns] for row in rows))
    if hidden:
        shapes = ", ".join(f"{count} {shape}" for shape, count in Counter(p.shape for p in hidden).most_common())
        click.echo(f"{len(hidden)} more ({shapes}), with {sum(p.power for p in hidden):.4g} W; --all lists them.")
    _print_surroundings(model)
    print_warnings(model.warnings, None if everything else "--all")


def _print_surroundings(model: Layout | CompactModel) -> None:
    """Names all that is no part, and all that was skipped."""
    names: dict[str, list[str]] = defaultdict(list)
    names["Boards"] = [board.name for board in model.boards]
    names["Enclosure"] = [model.enclosure.name] if model.enclosure else []
    names["Grilles and resistances"] = [resistance.name for resistance in model.flow_resistances]
    names["Fans"] = [fan.name for fan in model.fans]
    names["Stated walls"] = list(dict.fromkeys(wall.name for wall in model.walls))
    for skipped in model.skipped:
        outcome, kind = ("Joined", "") if skipped.kind == "joined" else ("Not converted", f"{skipped.kind}: ")
        names[f"{outcome} ({kind}{skipped.reason.rstrip('.')})"].append(skipped.name)
    for heading, listed in names.items():
        if listed:
            click.echo(plain(f"{heading}: {', '.join(listed)}"))
