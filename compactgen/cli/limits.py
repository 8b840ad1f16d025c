"""`--check-limits`, which several commands share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from compactgen.cli.terminal import plain, print_warnings

if TYPE_CHECKING:
    from compactgen.support.margins import Margin

limits_option = click.option(
    "--check-limits", is_flag=True, help="Exit with 1 where a max-temperature is exceeded."
)


def finish_with_limits(margins: Sequence[Margin], check: bool, as_json: bool) -> None:
    """A command's last step: shows the smallest margin, and with `check` exits with 1 if that is negative."""
    from compactgen.model import ZERO_CELSIUS
    from compactgen.support.wording import listed

    if margins and not as_json:
        least = margins[0]
        limit = f"{least.limit - ZERO_CELSIUS:.4g} C"
        click.echo(plain(f"Smallest margin: {least.kelvin:.1f} K, of {least.name} to its limit of {limit}"))
    if check and not margins:
        print_warnings(["no solid states a max-temperature, so --check-limits has checked nothing"])
    if check and (over := [margin.name for margin in margins if margin.kelvin < 0]):
        raise click.ClickException(plain(f"the max-temperature is exceeded by {listed(over)}"))
