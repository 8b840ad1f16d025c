"""`compactgen verify`."""

from importlib import import_module

import click

CHECKS = ("block", "shape-factor", "enclosure", "channel", "cavity")


class _Checks(click.Group):
    """Finds each check as `command` in the module `verify_` plus its name."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(CHECKS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}_{cmd_name.replace('-', '_')}").command if cmd_name in CHECKS else None


@click.group("verify", cls=_Checks)
def command() -> None:
    """Check a model against OpenFOAM.

    Each check writes its cases, runs them and compares. The exit status is 1 if it fails.

    \b
    Example:
      compactgen verify shape-factor --plate 0.1 0.1 --box 0.12 0.12 --gap 0.12
    """
