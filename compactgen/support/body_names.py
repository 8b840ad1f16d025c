"""What the name of a body in a CAD file says about it."""

import re

_WORDS = {
    "sink": r"heat ?sinks?|sinks?|coolers?|hs|radiator|k[uü]e?hl\w*|dissipat\w*",
    "fin": r"(fin|pin|rib)s?",
    "fan": r"fans?|rotor|impeller|blower|propeller|l[uü]e?fter",
    "pcb": r"pcb|pwb|pcba|(main|mother|circuit|daughter)? ?board|fr ?4|leiterplatte|platine",
    "metal": r"base|plate|spreader|chassis|lid|cover|case|housing|bracket|duct|shroud|mount|holder|frame|shield",
    "coil": r"coil|inductor|choke|winding|transformer|spring",
    "component": (
        r"cpu|gpu|chip|die|soc|fpga|asic|ic|led|mosfet|cap|capacitor|resistor"
        r"|conn|connector|header|socket|terminal|usb|hdmi|rj|dimm|dip|soic|sot|qfn|[lt]?qfp|bga|relay|switch"
    ),
}
_PATTERNS = {kind: re.compile(rf"(?<![^\W\d])({words})(?![^\W\d])") for kind, words in _WORDS.items()}
_DESIGNATOR = re.compile(r"(?:^|(?i:comp|part|ref)[_ -])(?:[CDJLQRTUY]|IC|CN|SW|FB)\d{1,4}(?: \(\d+\))?$")


def kinds(name: str) -> set[str]:
    """Each kind of which the name holds a word: sink, fin, fan, pcb, metal, coil or component.

    >>> sorted(kinds("CpuFan_2")), sorted(kinds("COMP_C21")), sorted(kinds("fanless keyboard"))
    (['component', 'fan'], ['component'], [])
    """
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_.-]", " ", name).casefold()
    found = {kind for kind, pattern in _PATTERNS.items() if pattern.search(words)}
    return found | {"component"} if _DESIGNATOR.search(name) else found


def is_named(name: str, kind: str) -> bool:
    """Whether it is named as that kind, and not as a sink or a fitting for one.

    >>> is_named("fan 40", "fan"), is_named("fan bracket", "fan"), is_named("CPU cooler", "component")
    (True, False, False)
    """
    found = kinds(name)
    return kind in found and not found & ({"sink", "metal"} - {kind})
