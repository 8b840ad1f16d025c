"""Typical emissivities, and what leaving radiation out does to the hottest part.

The values are total emissivities near room temperature, from the middle of the ranges in the tables of makers of
infrared thermometers (Omega OS100, FLIR T10xx). A metal is taken as bare, which errs on the hot side.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from compactgen.model import Body, Layout, Material
from compactgen.support.materials import METAL
from compactgen.support.wording import listed

NON_METAL = 0.9  # solder mask, moulding, plastic, paint
BARE_METAL = 0.1  # aluminium as it is extruded
ENCLOSURE = 0.85  # painted, anodised or plastic
NOTABLE = 0.1  # of the hottest part's rise

# The first pattern that a material's name holds decides.
_BY_NAME = (
    (r"anodi[sz]|eloxi", 0.85),
    (r"paint|coated|black", NON_METAL),
    (r"alumina|ceramic|nitride|graphite|ferrite", 0.8),
    (r"silicon\b", 0.6),
    (r"stainless|\bcast\b", 0.2),
    (r"steel", 0.3),
    (r"copper|brass|\bcu\b", 0.05),
)


def material_emissivity(material: Material) -> float:
    """By the finish or the substance in its name; else a good conductor is a bare metal.

    >>> [material_emissivity(Material(name, 200.0)) for name in ("aluminium", "Al 6063, black anodized")]
    [0.1, 0.85]
    """
    name = material.name.casefold().replace("_", " ")
    named = next((value for pattern, value in _BY_NAME if re.search(pattern, name)), None)
    return named or (BARE_METAL if min(material.orthotropic or [material.conductivity]) >= METAL else NON_METAL)


def _typical(body: Body) -> float:
    """A package is moulded, whatever conductivity stands for its inside."""
    packaged = not body.fins and (body.package or body.junction_to_board or body.junction_to_tab)
    return NON_METAL if packaged or body.material is None else material_emissivity(body.material)


def with_typical_emissivities(layout: Layout) -> Layout:
    """Gives one to each surface that states none, and a warning that lists them.

    A data sheet's resistance holds the sink's radiation already, so such a sink gets none.
    """
    given: dict[float, list[str]] = {}

    def chosen(name: str, stated: float | None, typical: float) -> float:
        if stated is None:
            given.setdefault(typical, []).append(name)
        return typical if stated is None else stated

    boards = tuple(replace(pcb, emissivity=chosen(pcb.name, pcb.emissivity, NON_METAL)) for pcb in layout.boards)
    parts = tuple(
        body
        if body.known_resistance
        else replace(body, emissivity=chosen(body.name, body.emissivity, _typical(body)))
        for body in layout.parts
    )
    box = layout.enclosure
    box = box and replace(box, emissivity=chosen(box.name, box.emissivity, ENCLOSURE))
    groups = "; ".join(f"{value:g} for {listed(names, most=3)}" for value, names in sorted(given.items()))
    hint = ". A metal is taken as bare; for an anodised one, give the material aluminium-anodised"
    notes = [f"typical emissivities are assumed: {groups}{hint * (BARE_METAL in given)}"] if given else []
    return replace(layout, boards=boards, parts=parts, enclosure=box, warnings=(*layout.warnings, *notes))


def omitted_radiation(
    layout: Layout, temperatures: Sequence[float], solve: Callable[[Layout], Sequence[float]]
) -> list[str]:
    """A warning, where typical emissivities would change the hottest part by over a tenth of its rise.

    `temperatures` are the parts' in `layout`, and `solve` gives them for another layout.
    """
    radiating = with_typical_emissivities(layout)
    free = [index for index, body in enumerate(layout.parts) if body.surface_temperature is None]
    if radiating.warnings == layout.warnings or not free:
        return []
    index = max(free, key=lambda index: temperatures[index])
    rise = temperatures[index] - layout.conditions.ambient
    if rise < 1 or (fall := temperatures[index] - solve(radiating)[index]) <= NOTABLE * rise:
        return []
    return [
        f"{layout.parts[index].name}: radiation is left out where no emissivity is given; with typical ones "
        f"(--radiation) it would be about {fall:.{int(fall < 10)}f} K cooler, of a rise of {rise:.0f} K"
    ]
