"""The command line: the only code that prints or exits."""

from importlib import import_module
from typing import Any

import click

from compactgen.errors import CompactgenError, InputError

COMMANDS = (
    "apply",
    "convert",
    "inspect",
    "estimate",
    "case",
    "batch",
    "ke",
    "enclosure",
    "verify",
    "sample",
    "doctor",
)


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    """Finds each command as `command` in the module of its name, and turns failures into one message."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise
        except (CompactgenError, OSError) as error:
            failure = _BadInput if isinstance(error, InputError | OSError) else click.ClickException
            raise failure(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="compactgen")
def main() -> None:
    """Replace finned heat sinks by porous blocks for OpenFOAM.

    \b
    Example:
      compactgen convert sink.stl --units mm --power 10 -o out
    """
