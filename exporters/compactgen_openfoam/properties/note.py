"""The note on how to include the files, and what they cannot carry."""

import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from compactgen.support.wording import describe_air, millimetres
from compactgen_openfoam.properties.contents import Contents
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
    found += [f"{fan.name}: the property files hold no fans; `compactgen case` does" for fan in model.fans]
    for given, (zone, slab) in zip(model.flow_resistances, contents.resistances, strict=True):
        if given != slab:
            found.append(
                f"{given.name}: the grille's loss is spread over {millimetres(min(slab.box.size))} mm in the zone "
                f"{zone.name}; put cell faces on both its sides"
            )
    if model.boards and any(part.surface_temperature is not None for part in model.parts):
        found.append("the fluid-only heat sources leave out what parts at a fixed temperature conduct into a board")
    return found


def write_note(contents: Contents, warnings: list[str]) -> None:
    loads = [sink.load for sink in contents.sinks] + contents.others
    text = _template().render(
        contents=contents,
        conditions=describe_air(contents.model.conditions),
        convected=sum(load.convected for load in loads),
        warnings=warnings,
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
