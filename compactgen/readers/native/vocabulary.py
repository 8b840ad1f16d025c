"""The names that each element allows, taken from the schema so that the two cannot differ."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from lxml import etree

from compactgen.readers.text import keyword
from compactgen.readers.xmltree import Element
from compactgen.support.resources import SCHEMAS

_XS = "{http://www.w3.org/2001/XMLSchema}"


@dataclass(frozen=True)
class Names:
    """Each maps a name's `keyword` to its spelling in the schema."""

    attributes: dict[str, str]
    children: dict[str, str]


@cache
def vocabulary() -> dict[str, Names]:
    """By element; the entry "" holds the root as its child."""
    schema = etree.fromstring((SCHEMAS / "board.xsd").read_bytes())
    shared = {node.get("name"): node for node in schema if node.tag != f"{_XS}element"}

    def declared(node: Element, kind: str) -> Iterator[str]:
        for child in node.iterchildren(etree.Element):
            if child.tag == _XS + kind:
                yield str(child.get("name"))
            elif child.tag != f"{_XS}element":
                yield from declared(shared.get(child.get("ref") or "", child), kind)

    def names(element: Element) -> Names:
        node = shared.get(element.get("type") or "", element)
        return Names(*({keyword(name): name for name in declared(node, kind)} for kind in ("attribute", "element")))

    found = {str(element.get("name")): names(element) for element in schema.iter(f"{_XS}element")}
    return {"": Names({}, {"board": "board"}), **found}
