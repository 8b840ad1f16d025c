"""Materials by name, with typical handbook values near 300 K."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches

from compactgen.errors import InputError
from compactgen.model import Material

MATERIALS = {
    entry.name: entry
    for entry in (
        Material("aluminium", 200.0, 2700.0, 900.0),  # an extrusion alloy, as most sinks are
        Material("aluminium-anodised", 200.0, 2700.0, 900.0),  # differs in its typical emissivity
        Material("aluminium-6063", 200.0, 2700.0, 900.0),
        Material("aluminium-6061", 167.0, 2700.0, 896.0),
        Material("aluminium-1050", 229.0, 2710.0, 900.0),
        Material("aluminium-pure", 237.0, 2702.0, 903.0),
        Material("aluminium-cast", 96.0, 2710.0, 963.0),  # die-cast A380
        Material("copper", 390.0, 8930.0, 385.0),
        Material("brass", 110.0, 8530.0, 380.0),
        Material("steel", 52.0, 7850.0, 470.0),
        Material("stainless-steel", 15.0, 7900.0, 477.0),
        Material("silicon", 148.0, 2330.0, 712.0),
        Material("alumina", 25.0, 3900.0, 800.0),
        Material("ferrite", 4.0, 4800.0, 750.0),
        Material("fr4", 0.3, 1900.0, 1150.0),
        Material("mould-compound", 0.8, 1900.0, 900.0),
        Material("plastic", 0.2, 1200.0, 1300.0),
        Material("thermal-pad", 3.0, 3000.0, 1000.0),
        Material("package", 10.0, 2000.0, 900.0),  # die, leads and moulding lumped into one solid
    )
}
_SPELLINGS = {
    **dict.fromkeys(("al", "alu", "aluminum"), "aluminium"),
    **{"cu": "copper", "si": "silicon", "mold": "mould", "ceramic": "alumina", "anodized": "anodised"},
    **dict.fromkeys(("extruded", "typical", "material"), ""),
}
METAL = 40.0  # W/(m K) in every direction: above any laminate through its plane, and any plastic package
TYPICAL_BOARD = "taken as a four-layer board"
_TYPICAL_COPPER = 0.1e-3  # m of copper in a board of four 35 um layers, 70 % covered


def material(name: str, defined: Mapping[str, Material] | None = None) -> Material:
    """The material of that name among `defined`, or else the built-in one. Case and punctuation do not count.

    >>> material("Aluminum 6061").conductivity
    167.0
    """
    if defined and name in defined:
        return defined[name]
    own = defined or {}
    found = next((entry for key, entry in own.items() if _plain(key) == _plain(name)), None)
    found = found or _BY_PLAIN_NAME.get(_plain(name))
    if found:
        return found
    known = [*own, *MATERIALS]
    nearest = get_close_matches(name.casefold(), known, n=1)
    hint = f"Did you mean {nearest[0]!r}? " if nearest else ""
    raise InputError(
        f"the material {name!r} is unknown", f"{hint}Give a conductivity, or one of {', '.join(known)}"
    )


def laminate(copper: float, conductor: float = 390.0, dielectric: float = 0.3) -> tuple[float, float]:
    """The conductivity in and through the plane of a board whose volume is `copper` parts conductor.

    >>> [round(k, 5) for k in laminate(0.12, conductor=400)]
    [48.264, 0.34087]
    """
    return copper * conductor + (1 - copper) * dielectric, 1 / (copper / conductor + (1 - copper) / dielectric)


def typical_board(thickness: float) -> tuple[float, float, str]:
    """The conductivities of a four-layer board, and the words that say they are assumed."""
    in_plane, through_plane = laminate(min(_TYPICAL_COPPER / thickness, 0.5))
    values = f"{in_plane:.3g} W/(m K) in its plane and {through_plane:.2g} through it"
    return in_plane, through_plane, f"{TYPICAL_BOARD}, with {values}"


def _plain(name: str) -> str:
    words = re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFKC", name).casefold())
    return "".join(_SPELLINGS.get(word, word) for word in words) or name


_BY_PLAIN_NAME = {_plain(name): entry for name, entry in MATERIALS.items()}
_BY_PLAIN_NAME[_plain("anodised aluminium")] = MATERIALS["aluminium-anodised"]
