"""compactgen ke"""

from fractions import Fraction
from typing import Any

import click

from compactgen.cli.shared import CELSIUS, POSITIVE, Number, json_option
from compactgen.cli.terminal import print_json, print_table, print_warnings

_NEEDED = ("u", "length", "surface_temperature", "ambient")


def _exponent(text: str) -> float:
    try:
        exponent = float(Fraction(text))
    except (ArithmeticError, ValueError):
        exponent = -1.0
    if not 0 <= exponent <= 1:
        raise ValueError(f"{text!r} is no exponent from 0 to 1, such as 0.25 or 1/3.")
    return exponent


@click.command("ke")
@click.option("--list", "show_list", is_flag=True, help="List the correlations with their lengths and ranges.")
@click.option("--correlation", metavar="ID", help="The bare shape's correlation.")
@click.option(
    "--coefficients",
    type=(Number(min=0), POSITIVE, _exponent),
    metavar="A0 A1 M",
    help="Your own Nu = A0 + A1 Ra^M, in place of --correlation.",
)
@click.option("--u", type=POSITIVE, metavar="W/M2K", help="Heat flow per kelvin and per area of the bare shape.")
@click.option("--length", type=POSITIVE, metavar="M", help="The correlation's length.")
@click.option("--surface-temperature", type=CELSIUS, metavar="C", help="Of the base.")
@click.option("--ambient", type=CELSIUS, default=25, metavar="C", show_default=True, help="Of the fluid far away.")
@click.option("--pressure", type=POSITIVE, default=101325, metavar="PA", show_default=True, help="Of the fluid.")
@click.option("--fluid", default="air", metavar="NAME", show_default=True, help="Others need the extra `fluids`.")
@click.option("--tilt", type=Number(0, 90, max_open=True), metavar="DEG", help="From the vertical (inclined rows).")
@click.option("--diameter-ratio", type=POSITIVE, help="D / L (inclined-cylinder-turbulent).")
@click.option("--compactness", type=Number(min=1.77), help="A^1.5 / (6 V) (spherelike-all-ra).")
@click.option(
    "--method",
    type=click.Choice(["refined", "paper"]),
    default="refined",
    show_default=True,
    help="The root to 1e-10, or the paper's two terms.",
)
@json_option
def command(show_list: bool, as_json: bool, **case: Any) -> None:
    """Give the effective conductivity k_e for a known U.

    k_e is the conductivity that the fluid would need for the bare shape to lose the heat of the finned one,
    in natural convection. It suits a block without drag; convert gives one that has both.

    \b
    Examples:
      compactgen ke --correlation vertical-plate-laminar --u 60 --length 0.1 --surface-temperature 70 --ambient 25
      compactgen ke --list
    """
    if show_list:
        _list(as_json)
        return
    result = _solve(case)
    if as_json:
        print_json(result)
        return
    rows = [
        ("k_e", result.k_e, "W/(m K)"),
        (f"k of {result.fluid}", result.fluid_conductivity, "W/(m K)"),
        ("U of the bare shape", result.bare_u, "W/(m2 K)"),
        ("Gr", result.grashof, ""),
        ("Pr with k_e", result.prandtl, ""),
        ("Ra with k_e", result.rayleigh, ""),
        ("Nu with k_e", result.nusselt, ""),
    ]
    print_table(("quantity", "value", "unit"), rows, f"{result.correlation}, {result.method}")
    print_warnings(result.warnings)


def _solve(case: dict[str, Any]) -> Any:
    from compactgen.blocks.equivalent import equivalent_fluid
    from compactgen.physics.correlations import find_correlation
    from compactgen.physics.nusselt import ASSUMED, Correlation

    if (case["correlation"] is None) == (case["coefficients"] is None):
        raise click.UsageError("Give either --correlation or --coefficients; --list shows the correlations.")
    if missing := [f"--{name.replace('_', '-')}" for name in _NEEDED if case[name] is None]:
        raise click.UsageError(f"Missing {', '.join(missing)}.")
    if case["coefficients"]:
        a0, a1, m = case["coefficients"]
        row = Correlation(id=f"Nu = {a0:g} + {a1:g} Ra^{m:.4g}", a0=a0, a1=a1, m=m)
    else:
        row = find_correlation(case["correlation"])
    body = {name: case[name] for name in ASSUMED if case[name] is not None}
    stated = {name: case[name] for name in ("u", "length", "ambient", "fluid", "pressure", "method")}
    return equivalent_fluid(row, body, surface=case["surface_temperature"], **stated)


def _list(as_json: bool) -> None:
    from dataclasses import asdict

    from compactgen.physics.correlations import TABLE_1, TABLE_2

    tables = {1: TABLE_1, 2: TABLE_2}
    if as_json:
        print_json(
            {"correlations": [asdict(row) | {"table": number} for number in tables for row in tables[number]]}
        )
        return
    for number, table in tables.items():
        rows = [
            (row.id, row.length, row.area, "{:.2g} to {:.2g}".format(*row.rayleigh), row.source, row.note)
            for row in table
        ]
        title = f"Brucker, Ressler and Majdalani 2003, Table {number}"
        print_table(("id", "length", "area", "Ra", "source", "note"), rows, title)
