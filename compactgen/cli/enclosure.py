"""`compactgen enclosure`."""

from collections.abc import Callable
from typing import Any

import click

from compactgen.cli.shared import CELSIUS, POSITIVE, Number, json_option
from compactgen.cli.terminal import print_json, print_table, print_warnings

DEFAULT_RISE = 20.0  # K; the paper's

_FRACTION = Number(min=0, max=1)
_ROWS = {
    "shape_factor": "S*, the paper's model",
    "shape_factor_numerical": "S*, numerical",
    "rayleigh": "Ra",
    "nusselt_boundary_layer": "Nu, boundary-layer term",
    "nusselt_transition": "Nu, transition term",
    "nusselt": "Nu",
    "heat_flow": "heat flow, W",
    "radiated": "of which radiated, W",
    "board_temperature": "board, C",
    "air_temperature": "inside air, C",
    "wall_temperature": "walls, C",
}


def geometry_options(*, required: bool) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Adds --plate, --box and --gap."""
    length: dict[str, Any] = {"type": POSITIVE, "required": required}
    plate = click.option("--plate", nargs=2, metavar="LI WI", help="The board's height and width, in m.", **length)
    box = click.option("--box", nargs=2, metavar="LO WO", help="The box's inner height and width, in m.", **length)
    gap = click.option("--gap", metavar="B", help="From the board to each wall that faces it, in m.", **length)
    return lambda command: plate(box(gap(command)))


@click.command("enclosure")
@geometry_options(required=True)
@click.option("--numerical", is_flag=True, help="Solve for the shape factor, and use it in the paper's composite.")
@click.option("--refined", is_flag=True, help="As --numerical, with the more accurate refitted composite.")
@click.option("--power", type=Number(min=0), metavar="W", help="Find the board's temperature at this power.")
@click.option(
    "--surface-temperature", type=CELSIUS, metavar="C", help="The board's; by default 20 K over the walls."
)
@click.option(
    "--wall-temperature", "--ambient", "wall", type=CELSIUS, default=25, metavar="C", help="The walls' (25)."
)
@click.option("--pressure", type=POSITIVE, default=101325, metavar="PA", help="Air pressure.")
@click.option("--emissivity", type=_FRACTION, default=0, help="The board's; adds radiation.")
@click.option("--wall-emissivity", type=_FRACTION, default=1, help="That of the walls' inside (1).")
@json_option
def command(
    plate: tuple[float, float],
    box: tuple[float, float],
    gap: float,
    numerical: bool,
    refined: bool,
    power: float | None,
    surface_temperature: float | None,
    wall: float,
    as_json: bool,
    **properties: float,
) -> None:
    """Heat flow from a vertical board to the sealed box around it.

    The board is isothermal and stands in the centre of a box with isothermal walls (Teertstra 2006).

    \b
    Example:
      compactgen enclosure --plate 0.1 0.1 --box 0.12 0.12 --gap 0.03 --refined --power 2
    """
    from compactgen.model import ZERO_CELSIUS
    from compactgen.physics import enclosure, shape_factor
    from compactgen.rating.plate_in_box import SealedBoard

    if power is not None and surface_temperature is not None:
        raise click.UsageError("Give --power or --surface-temperature, not both.")
    geometry = shape_factor.PlateInBox(*plate, *box, gap)
    board = SealedBoard(geometry, "refined" if refined else "numerical" if numerical else "paper", **properties)
    if power is None:
        rating = board.at_temperature(surface_temperature or wall + DEFAULT_RISE, wall)
    else:
        rating = board.at_power(power, wall, "the board")
    values = {
        "shape_factor": shape_factor.paper_shape_factor(geometry),
        "shape_factor_numerical": shape_factor.numerical_shape_factor(geometry) if numerical or refined else None,
        "nusselt_boundary_layer": enclosure.boundary_layer_nusselt(geometry, rating.rayleigh, rating.prandtl),
        "nusselt_transition": enclosure.transition_nusselt(geometry, rating.rayleigh),
        "radiated": rating.radiative * (rating.board_temperature - wall),
        **vars(rating),
    }
    warnings = [limit.warning("the board") for limit in rating.validity if not limit.holds]
    print_warnings(warnings)
    if as_json:
        print_json(values | {"warnings": warnings})
        return
    rows = [
        (label, values[key] - ZERO_CELSIUS * key.endswith("temperature"))
        for key, label in _ROWS.items()
        if values[key] is not None
    ]
    print_table(["quantity", "value"], rows, f"Composite: {rating.composite}")
