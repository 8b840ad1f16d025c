"""One element of a board file, with its attributes checked and converted to SI."""

import math
import re
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TypeVar

from compactgen.errors import InputError
from compactgen.geometry import Vector
from compactgen.model import ZERO_CELSIUS
from compactgen.readers import text
from compactgen.readers.native.vocabulary import vocabulary
from compactgen.readers.xmltree import Element
from compactgen.spatial.directions import parse_direction

T = TypeVar("T")

_BETWEEN_NUMBERS = re.compile(r"\s*[x\u00d7;]\s*|\s*,\s+|\s+")
_SCHEMA_INSTANCE = "{http://www.w3.org/2001/XMLSchema-instance}"


class Entry:
    def __init__(self, element: Element, path: Path, parent: str = "", scale: float = 1.0) -> None:
        self.path, self.scale, self.line = path, scale, element.sourceline
        self.tag = self._spelling(element.tag, vocabulary()[parent].children, "element")
        names = vocabulary()[self.tag]
        self.values: dict[str, str] = {}
        for key, value in element.items():
            if not str(key).startswith(_SCHEMA_INSTANCE):
                name = self._spelling(str(key), names.attributes, f"attribute of <{self.tag}>")
                if name in self.values:
                    raise self._error(f"{name} is given twice", "Keep one")
                self.values[name] = str(value).strip()
        stray = (element.text or "").strip() or (element.tail or "").strip()
        if stray:
            raise self._error(f"the text {stray[:40]!r} means nothing here", "Write values as attributes")
        self.children = [Entry(child, path, self.tag, scale) for child in element] if parent else []

    def __contains__(self, name: str) -> bool:
        return name in self.values

    @property
    def name(self) -> str:
        return self.values.get("name") or self.tag

    def located(self) -> AbstractContextManager[None]:
        named = f" {self.name!r}" if "name" in self else ""
        return text.located(self.path, f"line {self.line}, {self.tag}{named}")

    def each(self, tag: str, build: Callable[["Entry"], T]) -> tuple[T, ...]:
        """What `build` makes of each child of that kind."""
        built = []
        for child in self.children:
            if child.tag == tag:
                with child.located():
                    built.append(build(child))
        return tuple(built)

    def one_of(self, *names: str) -> str | None:
        """Which of some attributes that exclude each other is given."""
        given = [name for name in names if name in self.values]
        if len(given) > 1:
            raise InputError(f"{given[0]} and {given[1]} exclude each other", "Keep one")
        return given[0] if given else None

    def text(self, name: str, default: str | None = None) -> str:
        value = self.values.get(name, default)
        if value is None:
            raise InputError(f"{name} is missing", f'Add {name}="..."')
        return value

    def choice(self, name: str, options: Collection[str], default: str | None = None) -> str:
        value = self.text(name, default).lower()
        if value not in options:
            raise InputError(f"{name} is {value!r}", f"Use one of {', '.join(options)}")
        return value

    def flag(self, name: str) -> bool:
        return text.flag(self.text(name, "false"), name)

    def number(self, name: str, low: float = 0.0, high: float = math.inf) -> float:
        return text.within(text.number(self.text(name), name), name, low, high)

    def optional(self, name: str, low: float = 0.0, high: float = math.inf) -> float | None:
        return self.number(name, low, high) if name in self.values else None

    def positive(self, name: str) -> float:
        return text.positive(text.number(self.text(name), name), name)

    def optional_positive(self, name: str) -> float | None:
        return self.positive(name) if name in self.values else None

    def count(self, name: str) -> int:
        return text.whole(text.number(self.text(name), name), name)

    def length(self, name: str) -> float:
        return self.positive(name) * self.scale

    def kelvin(self, name: str) -> float | None:
        return self.number(name, -200.0, 1000.0) + ZERO_CELSIUS if name in self.values else None

    def numbers(self, name: str, *counts: int) -> list[float]:
        words = _BETWEEN_NUMBERS.split(self.text(name))
        if len(words) == 1 and 1 not in counts:
            words = words[0].split(",")
        if len(words) not in counts:
            wanted = " or ".join(map(str, counts))
            raise InputError(f"{name} is {self.text(name)!r}", f"Give {wanted} numbers with spaces between them")
        return [text.number(word, name) for word in words]

    def points(self, name: str) -> list[tuple[float, float]]:
        """Three or more pairs of lengths."""
        values = [text.number(word, name) * self.scale for word in re.split(r"[\s,;]+", self.text(name))]
        if len(values) % 2 or len(values) < 6:
            raise InputError(f"{name} has {len(values)} numbers", "Give two for each of three or more corners")
        return list(zip(values[::2], values[1::2], strict=True))

    def size(self, name: str = "size") -> Vector:
        x, y, z = (text.positive(value, name) * self.scale for value in self.numbers(name, 3))
        return (x, y, z)

    def direction(self, name: str) -> Vector | None:
        return parse_direction(self.values[name]) if name in self.values else None

    def _spelling(self, written: str, known: dict[str, str], kind: str) -> str:
        key = text.keyword(written)
        name = known.get("centre" if key == "center" else key)
        if name is None:
            written = written.rpartition("}")[2]
            raise self._error(f"{written!r} is no {kind} here", text.suggestion(written, known.values()))
        return name

    def _error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, file=self.path, place=f"line {self.line}")
