"""XML that resolves no entity and opens neither another file nor the network."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from compactgen.errors import InputError
from compactgen.geometry import Vector
from compactgen.readers.text import flag, keyword, number, positive, read_text, within

Element = etree._Element
MAX_DEPTH = 256  # of elements; libxml2 enforces it

_DECLARATION = re.compile(r"\A(\s*)<\?xml\s[^>]*>", re.IGNORECASE)


def parse(path: Path, warnings: list[str]) -> Element:
    text = _DECLARATION.sub(r"\1", read_text(path, warnings), count=1)
    _refuse_entities(text, path)
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(*_explained(error, text), file=path, place=f"line {error.lineno}") from None
    if "<!DOCTYPE" in text and any("not defined" in entry.message for entry in parser.error_log):
        raise InputError("the file uses an XML entity, and none is resolved", "Write its value out", file=path)
    return root


def _refuse_entities(text: str, path: Path) -> None:
    start = text.find("<!ENTITY")
    if start >= 0 and "<!DOCTYPE" in text[:start]:
        line = text.count("\n", 0, start) + 1
        cause = "the file declares an XML entity, and none is resolved"
        raise InputError(cause, "Write its value out", file=path, place=f"line {line}")


def _explained(error: etree.XMLSyntaxError, text: str) -> tuple[str, str]:
    message = re.sub(r",? line \d+, column \d+.*", "", str(error.msg), flags=re.DOTALL).strip()
    if "Excessive depth" in message:
        return f"elements are nested beyond the limit of {MAX_DEPTH}", "Flatten the assemblies"
    if "Premature end" in message or not text.rstrip().endswith(">"):
        return "the file ends before its last element is closed, so it is truncated", "Save or export it again"
    return f"the XML is not well formed ({message})", "Correct that line; in a name, write & as &amp; and < as &lt;"


class Record:
    """An element whose values are the texts of its children, as in ECXML and FloXML.

    It and the records within it remember which elements were asked for.
    """

    def __init__(self, element: Element, asked: dict[Element, bool] | None = None) -> None:
        self.element = element
        self.tag = str(element.tag).rpartition("}")[2]
        self.kind = keyword(self.tag)
        self._children = {keyword(child.tag): child for child in reversed(element)}
        self._asked = {} if asked is None else asked  # true where all within the element is dealt with
        self._asked.setdefault(element, False)

    def __iter__(self) -> Iterator["Record"]:
        return (Record(child, self._asked) for child in self.element)

    def __contains__(self, name: str) -> bool:
        return keyword(name) in self._children

    def __getitem__(self, name: str) -> "Record":
        return Record(self._child(name), self._asked)

    def dismiss(self, *names: str) -> None:
        """Counts these children, or else the whole record, as dealt with."""
        for element in [self._child(name) for name in names if name in self] if names else [self.element]:
            self._asked[element] = True

    def unread(self) -> Iterator[Element]:
        """The outermost elements within it that were neither asked for nor dismissed."""
        waiting = [self.element]
        while waiting:
            element = waiting.pop()
            if element not in self._asked:
                yield element
            elif not self._asked[element]:
                waiting += reversed(element)

    @property
    def name(self) -> str:
        return " ".join(self.text("name", "").split()) or self.tag

    @property
    def place(self) -> str:
        return f"line {self.element.sourceline}, {self.tag} {self.name!r}"

    def under(self, name: str) -> list["Record"]:
        """The children of the child `name`, if there is one."""
        return list(self[name]) if name in self else []

    def text(self, name: str, default: str | None = None) -> str:
        if default is not None and name not in self:
            return default
        return (self._child(name).text or "").strip()

    def value(self) -> float:
        """The number that is its own text."""
        return number(self.element.text or "", f"<{self.tag}>")

    def number(self, name: str, default: float | None = None) -> float:
        if default is not None and name not in self:
            return default
        return number(self.text(name), f"<{name}> of <{self.tag}>")

    def amount(self, name: str, default: float | None = None, high: float = math.inf) -> float:
        """A number that cannot be negative."""
        return within(self.number(name, default), f"<{name}> of <{self.tag}>", 0.0, high)

    def positive(self, name: str) -> float:
        return positive(self.number(name), f"<{name}> of <{self.tag}>")

    def kelvin(self, name: str) -> float:
        return within(self.number(name), f"<{name}> of <{self.tag}>, in kelvin,", 150.0, 1500.0)

    def size(self, name: str = "size", flat: bool = False) -> Vector:
        """Three sides. Of a flat object, one may be 0 or absent."""
        record = self[name]
        x, y, z = (record.amount(side, 0.0) if flat else record.positive(side) for side in "xyz")
        positive(sorted((x, y, z))[1], f"the second side of <{name}>")
        return (x, y, z)

    def word(self, name: str, default: str | None = None) -> str:
        return keyword(self.text(name, default))

    def flag(self, name: str, default: bool) -> bool:
        return flag(self.text(name), f"<{name}>") if name in self else default

    def vector(self, name: str, components: str = "xyz") -> Vector:
        record = self[name]
        x, y, z = (record.number(component) for component in components)
        return (x, y, z)

    def _child(self, name: str) -> Element:
        if name not in self:
            raise InputError(f"<{self.tag}> has no <{name}>", "Add it, or export the file again")
        child = self._children[keyword(name)]
        self._asked.setdefault(child, False)
        return child
