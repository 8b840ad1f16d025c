"""What a footprint's fields say about its part. They are named as the columns of a parts table."""

from __future__ import annotations

import re
from typing import Any

from compactgen.errors import InputError
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.kicad.expressions import Node
from compactgen.readers.table.columns import column_of, plain

_READ = (
    *("power", "max_temperature", "emissivity", "contact_resistance", "height"),
    *("junction_to_case", "junction_to_board", "junction_to_tab"),
)
_RATED = re.compile(r"(R|RV|RN|D|DZ|ZD|PS)\d", re.IGNORECASE)  # parts that are sold by their watts
_NO = ("0", "no", "n", "false")
_UNFITTED = ("dnp", "dnf", "dni", "donotpopulate", "donotplace", "donotfit", "nopop", "notfitted")


def fields_of(footprint: Node) -> dict[str, str]:
    """By name. Before version 8 the reference and the value are texts, not properties."""
    texts = {node.word(1).capitalize(): node.word(2) for node in footprint.all("fp_text") if node.word(1) != "user"}
    return texts | {node.word(1): node.word(2).strip() for node in footprint.all("property")}


def is_fitted(footprint: Node, fields: dict[str, str]) -> bool:
    """KiCad 7 and 8 on have a flag; earlier boards use a field or the value."""
    for name, value in fields.items():
        key, word = plain(name), plain(value)
        if key in _UNFITTED and word not in _NO and (word or name == "dnp"):
            return False
        if key in ("populate", "populated", "fitted", "fit") and word in (*_NO, *_UNFITTED):
            return False
        if key in ("value", "config") and word in _UNFITTED:
            return False
    return "dnp" not in footprint.values("attr")


def stated(name: str, fields: dict[str, str], scene: ModelBuilder) -> dict[str, Any]:
    """The thermal fields in SI units. Libraries put anything in fields, so a bad one is only a warning."""
    values: dict[str, Any] = {}
    origin: dict[str, str] = {}
    for title in sorted(fields, key=lambda title: "dissipation" in plain(title)):
        found = column_of("height" if plain(title) == "maximumpackageheight" else title)
        if not found or found[0].name not in _READ or len(title) < 2 or fields[title] in ("", "~", "-"):
            continue
        try:
            values[found[0].name] = found[0].value(fields[title], found[1], False)
            origin[found[0].name] = title
        except InputError:
            scene.note(name, f"the field {title} is {fields[title][:40]!r}, which cannot be used")
    if values.get("power") and "dissipation" not in plain(origin["power"]) and _RATED.match(name):
        scene.note(
            name,
            f"the field {origin['power']} is taken as heat; if it is a rating, add a field Dissipation",
        )
    return values
