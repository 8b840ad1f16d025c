"""`compactgen estimate`."""

from pathlib import Path

import click

from compactgen.cli.limits import finish_with_limits, limits_option
from compactgen.cli.shared import file_argument, json_option, model_options
from compactgen.cli.terminal import print_json, print_power, print_warnings
from compactgen.errors import InputError
from compactgen.options import Options


@click.command("estimate")
@file_argument
@model_options
@click.option(
    "--map",
    "picture",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.png",
    help="Also draw the temperature map as PNG or SVG.",
)
@click.option("--all", "all_parts", is_flag=True, help="List every part and warning of a large model.")
@limits_option
@json_option
def command(
    file: Path, options: Options, picture: Path | None, all_parts: bool, check_limits: bool, as_json: bool
) -> None:
    """Estimate the temperatures of the board and parts in FILE, without CFD.

    \b
    Example:
      compactgen estimate board.xml --velocity 1.5 --flow=+x --map board.png
    """
    from dataclasses import replace

    from compactgen import pipeline
    from compactgen.board import estimate_board
    from compactgen.board.picture import draw_maps
    from compactgen.cli.temperatures import print_estimate
    from compactgen.compact import FORMAT_VERSION
    from compactgen.support.margins import limit_warnings, predicted_margins
    from compactgen.support.ranking import ranked

    if picture and picture.suffix.lower() not in (".png", ".svg"):
        raise InputError("the map is drawn as PNG or SVG", "End its name in .png or .svg", file=picture)
    layout = pipeline.inspect(file, options)
    if picture and not layout.boards:
        raise InputError("there is no board to draw", "Leave out --map", file=file)
    estimate = estimate_board(layout, radiation_hint=True)
    margins = predicted_margins(
        layout.parts, [part.hottest for part in estimate.parts], layout.boards, estimate.maps
    )
    unheated = [] if estimate.balance.supplied else ["nothing gives off heat; state it with --power or --parts"]
    notes = [*limit_warnings(margins), *unheated, *estimate.warnings, *layout.warnings]
    estimate = replace(estimate, warnings=ranked(notes))
    if picture:
        _write_whole(picture, draw_maps(layout, estimate, picture.suffix.lower()[1:]))
    if as_json:
        print_power(layout, as_json)
        print_warnings(estimate.warnings)
        print_json({"format_version": FORMAT_VERSION, **vars(estimate), "skipped": layout.skipped})
    else:
        print_estimate(layout, estimate, all_parts)
    finish_with_limits(margins, check_limits, as_json)


def _write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
