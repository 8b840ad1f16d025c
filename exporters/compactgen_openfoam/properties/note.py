"""The note on how to include the files, and what they cannot carry."""

import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from compactgen.compact import CompactModel
from compactgen.geometry import dot
from compactgen.support.wording import describe_air
from compactgen_openfoam.dialects import Dialect, org_from
from compactgen_openfoam.properties.contents import Contents, Sink, gather
from compactgen_openfoam.properties.walls import patch_name

if TYPE_CHECKING:
    from jinja2 import Template


def limits(contents: Contents) -> list[str]:
    model, found = contents.model, []
    for sink in contents.conducting if contents.dialect != "com-v2312" else []:
        if sink.part.turbulent:
            found.append(
                f"{sink.part.name}: {contents.dialect} can apply k_e in a laminar case only, and this flow is "
                "turbulent; use --block two-temperature"
            )
        if sink.block.k_e < 0.98 * contents.film.conductivity:
            found.append(
                f"{sink.part.name}: {contents.dialect} cannot apply a k_e of {sink.block.k_e:.3g} W/(m K), "
                "below that of air; the block keeps the air's"
            )
    if contents.org and contents.conducting:
        found.append(
            f"{contents.dialect} scales k_e with the local density: it is exact at the film temperature, and "
            "1 % lower for every 3 K above it"
        )
    found += two_temperature_limits(contents, contents.overlapping) + tip_limits(contents, contents.overlapping)
    found += [
        f"{sink.part.name}: the files lack the cores that bring its heat from the base to the sheets; only a "
        "matched block by way A is right for it, and `compactgen case` gives its temperature"
        for sink in contents.sinks
        if sink.fins.cores
    ]
    found += [f"{fan.name}: the property files hold no fans; `compactgen case` does" for fan in model.fans]
    found += [
        f"{grille.name}: the grille's drag depends on the mesh; run the script `measureGrilles` as the note says, "
        "or use `compactgen apply`"
        for _, grille in contents.grilles
    ]
    if model.boards and any(part.surface_temperature is not None for part in model.parts):
        found.append("the fluid-only heat sources leave out what parts at a fixed temperature conduct into a board")
    return found


def own_warnings(model: CompactModel) -> list[str]:
    """A stored model's warnings, without those about the files that were written with it."""
    about_files = {text for dialect in get_args(Dialect) for text in limits(gather(model, Path(), dialect))}
    return [warning for warning in model.warnings if warning not in about_files]


def two_temperature_limits(contents: Contents, sinks: list[Sink]) -> list[str]:
    found = [
        f"{sink.part.name}: its fins are so few or so far apart that a block is rough; mesh them, as "
        "`compactgen case` does"
        for sink in sinks
        if sink.block.resolved
    ]
    if contents.org and any(sink.block.heat_transfer_table for sink in sinks):
        found.append(
            f"{contents.dialect} has no table for h, so the fins' h holds only at the air speed that was given"
        )
    return found


def tip_limits(contents: Contents, sinks: list[Sink]) -> list[str]:
    """For blocks in a case that does not find where the air enters them."""
    flow = contents.model.conditions.flow if contents.model.conditions.velocity else None
    return [
        f"{sink.part.name}: air blows onto its tips, and the block then reads 30 to 40 % hot, unless "
        "`compactgen apply` or `compactgen case` puts it into a steady case of openfoam.com"
        for sink in sinks
        if flow and sink.block.tip_transfer_units and dot(flow, sink.block.box.axes[2]) < -0.5
    ]


def write_note(contents: Contents, warnings: list[str]) -> None:
    loads = [sink.load for sink in contents.sinks] + contents.others
    text = _template().render(
        contents=contents,
        conditions=describe_air(contents.model.conditions),
        convected=sum(load.convected for load in loads),
        warnings=warnings,
        generators=org_from(13, contents.dialect),
    )
    (contents.folder / "README.md").write_text(text, encoding="utf-8")


def _plain(text: str) -> str:
    """Text that Markdown shows as it is."""
    printable = "".join(char if char.isprintable() else " " for char in text)
    return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", printable)


@cache
def _template() -> "Template":
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined
    )
    environment.filters |= {"plain": _plain, "number": "{:.4g}".format, "patch": patch_name}
    return environment.from_string(Path(__file__).with_name("note.md.jinja").read_text(encoding="utf-8"))
