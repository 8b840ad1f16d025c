"""KiCad's S-expressions."""

from __future__ import annotations

import re
from collections.abc import Iterator

from compactgen.errors import InputError
from compactgen.readers.text import number

# Most of a board file is points, so each is one token.
_TOKEN = re.compile(r'\(xy\s+([^\s()]+)\s+([^\s()]+)\s*\)|([()])|"((?:[^"\\]++|\\.)*+)"|([^\s()"]+)|"', re.DOTALL)
_ESCAPED = re.compile(r"\\(.)")
_DEEPEST = 64
_FURTHEST = 1e5  # mm; KiCad's own canvas is far smaller
_AGAIN = "Open the board in KiCad and save it again"


class Node:
    """`(name word ... (child ...) ...)`."""

    __slots__ = ("children", "points", "source", "start", "words")

    def __init__(self, source: str, start: int) -> None:
        self.source, self.start = source, start
        self.words: list[str] = []
        self.children: list[Node] = []
        self.points: list[tuple[str, str] | Node] = []  # its (xy ...) and (arc ...), in order

    @property
    def name(self) -> str:
        return self.word(0)

    def word(self, index: int) -> str:
        """The word at that place, counting the name as 0; empty if there is none."""
        return self.words[index] if index < len(self.words) else ""

    def all(self, *names: str) -> Iterator[Node]:
        return (child for child in self.children if child.name in names)

    def find(self, *names: str) -> Node | None:
        return next(self.all(*names), None)

    def values(self, *names: str) -> list[str]:
        """The words of the first child of such a name."""
        child = self.find(*names)
        return child.words[1:] if child else []

    def says(self, name: str) -> bool:
        """Whether it has a flag, written `name`, `(name)` or `(name yes)`."""
        child = self.find(name)
        return name in self.words[1:] or (child is not None and child.word(1) not in ("no", "none"))

    def numbers(self, name: str, count: int, default: tuple[float, ...] = ()) -> list[float]:
        """The first `count` numbers of a child. `default` gives the last ones, where they may be missing."""
        child = self.find(name)
        words = [word for word in (child.words[1:] if child else []) if not word.isalpha()][:count]
        if len(words) < count - len(default):
            raise (child or self).error(f"{self.name} lacks its ({name} ...), or some of its numbers")
        found = [(child or self).number(word) for word in words]
        return [*found, *default[len(default) - (count - len(found)) :]]

    def number(self, word: str) -> float:
        try:
            value = number(word, self.name)
        except InputError:
            raise self.error(f"{word[:40]!r} in ({self.name} ...) is no number") from None
        if abs(value) > _FURTHEST:
            raise self.error(f"{word[:40]} in ({self.name} ...) is too large for a board")
        return value

    def error(self, cause: str, remedy: str = _AGAIN) -> InputError:
        line = self.source.count("\n", 0, self.start) + 1
        return InputError(cause, remedy, place=f"line {line}")


def parse(source: str) -> Node:
    """The first expression of a text.

    >>> parse('(pad "1" smd (at 1 2.5))').numbers("at", 3, (0.0,))
    [1.0, 2.5, 0.0]
    """
    path = [Node(source, 0)]
    for token in _TOKEN.finditer(source):
        x, y, bracket, quoted, word = token.groups()
        if x:
            path[-1].points.append((x, y))
        elif word or quoted is not None:
            path[-1].words.append(word or (_ESCAPED.sub(r"\1", quoted) if "\\" in quoted else quoted))
        elif bracket == "(" and len(path) < _DEEPEST:
            path.append(Node(source, token.start()))
        elif bracket == ")" and len(path) > 1:
            node = path.pop()
            (path[-1].points if path[-1].name == "pts" else path[-1].children).append(node)
            if len(path) == 1:
                if source[token.end() :].strip(" \t\r\n\0"):
                    raise Node(source, token.start()).error("a bracket ends the board before the file ends")
                return node
        else:
            raise Node(source, token.start()).error("its brackets or quotes do not match")
    raise path[-1].error("the file ends before its brackets close, so it is truncated", "Copy or save it again")
