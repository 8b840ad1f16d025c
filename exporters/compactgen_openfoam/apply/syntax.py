"""Finds the entries of an OpenFOAM file, and changes some while every other byte stays. Nothing is evaluated.

Files are held as Latin-1 text, which has one character for each byte, so binary lists pass through unharmed.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from compactgen.errors import InputError
from compactgen_openfoam import dictionary
from compactgen_openfoam.apply.lists import COMPONENTS, Encoding

MARK = "// compactgen"  # starts the comment above each entry of ours

BLANK = re.compile(r"(?:\s+|//[^\n]*|/\*.*?\*/)*+", re.DOTALL | re.ASCII)
_STRING = r'"(?:[^"\\]|\\.)*+"'
_KEY = re.compile(rf'{_STRING}|\$\{{[^}}]*\}}|(?:(?!//|/\*)[^\s{{}};"])+', re.DOTALL | re.ASCII)
_IN_VALUE = re.compile(rf"{_STRING}|//[^\n]*|/\*.*?\*/|#\{{.*?#\}}|List<(\w+)>\s*(\d+)\s*\(|[(){{}};]", re.DOTALL)
_ARGUMENT = re.compile(rf"{_STRING}|[^\s(){{}};]*")
_LIST_START = re.compile(r"(\d*)\s*\(")
_OUR_COMMENTS = re.compile(rf"(?:\n(?:\n[ \t]*{MARK}[^\n]*)+)?\n?[ \t]*\Z")


@dataclass(frozen=True)
class Keyword:
    key: str
    start: int
    value: int  # where its value starts
    end: int
    children: tuple[Keyword, ...] | None = None  # of a sub-dictionary

    def child(self, key: str) -> Keyword | None:
        return next((entry for entry in reversed(self.children or ()) if entry.key == key), None)


class Document:
    """A dictionary, a field, or a counted list of dictionaries such as `boundary` and `cellZones`."""

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self._read(text)

    def _read(self, text: str) -> None:
        self.text, self.encoding = text, Encoding.of(text)
        self._count: tuple[int, int] | None = None
        self.header = None
        position = self._skip(0)
        if text.startswith("FoamFile", position):
            self.header = self._entry(position)
            position = self._skip(self.header.end)
        if listed := _LIST_START.match(text, position):
            self._count, position = listed.span(1), listed.end()
        try:
            children, end = self._entries(position, ")" if listed else "")
        except RecursionError:
            self._fail(position, "the braces are nested too deeply")
        self.root = Keyword("", position, position, end, children)

    def find(self, keys: Sequence[str]) -> Keyword | None:
        """An entry that stands in this file itself."""
        entry: Keyword | None = self.root
        for key in keys:
            entry = entry and entry.child(key)
        return entry

    def value_of(self, entry: Keyword) -> str:
        return self.text[entry.value : entry.end].removesuffix(";").strip(" \t\r\n")

    def put(self, parent: Sequence[str], items: Mapping[str, Any], note: str = "") -> None:
        """Replaces entries where they stand, and adds the others last, where they also override any included."""
        holder = self.find(parent)
        if holder is None or holder.children is None:
            return self.put(parent[:-1], {parent[-1]: items}, note)
        indent, own = "    " * len(parent), {entry.key: entry for entry in holder.children}
        edits = [
            (own[key].start, own[key].end, dictionary.entries({key: item}, indent).strip())
            for key, item in items.items()
            if key in own
        ]
        if added := {key: item for key, item in items.items() if key not in own}:
            lines = "".join(f"{indent}{MARK}: {line}\n" for line in (note or "added").split("\n"))
            opening = self.header.end if self.header and not parent and not self._count else holder.value
            last = holder.children[-1].end if holder.children else opening + bool(parent)
            remark = re.compile(r"[ \t]*(//[^\r\n]*)?").match(self.text, last)
            place = remark.end() if remark else last
            edits.append((place, place, f"\n\n{lines}{dictionary.entries(added, indent)}".removesuffix("\n")))
        return self._splice(edits)

    def take_back(self, paths: Sequence[Sequence[str]], original: Document | None) -> None:
        """Gives these entries their text in `original`, and removes those that it lacks."""
        edits = []
        for keys in set(map(tuple, paths)):
            if entry := self.find(keys):
                if original and (old := original.find(keys)):
                    edits.append((entry.start, entry.end, original.text[old.start : old.end]))
                else:
                    ours = _OUR_COMMENTS.search(self.text, max(entry.start - 2000, 0), entry.start)
                    edits.append((ours.start() if ours else entry.start, entry.end, ""))
        self._splice(edits)
        emptied = {
            tuple(keys[:-1]) for keys in paths if len(keys) > 1 and not (original and original.find(keys[:-1]))
        }
        if hollow := [keys for keys in emptied if (entry := self.find(keys)) and entry.children == ()]:
            self.take_back(hollow, original)

    def _splice(self, edits: list[tuple[int, int, str]]) -> None:
        pieces, position = [], 0
        for start, end, text in sorted(edits):
            pieces += [self.text[position:start], text]
            position = end
        self._read("".join([*pieces, self.text[position:]]))
        if self._count and self.text[slice(*self._count)] != (count := str(len(self.root.children or ()))):
            self._splice([(*self._count, count)])

    def _skip(self, position: int) -> int:
        blank = BLANK.match(self.text, position)
        return blank.end() if blank else position

    def _entries(self, position: int, closer: str) -> tuple[tuple[Keyword, ...], int]:
        found, opened = [], position
        while (char := self.text[(position := self._skip(position)) : position + 1]) != closer:
            if not char:
                self._fail(opened, f"the closing {closer} is missing")
            if char == ";":
                position += 1
            else:
                found.append(self._entry(position))
                position = found[-1].end
        return tuple(found), position + len(closer)

    def _entry(self, start: int) -> Keyword:
        if not (key := _KEY.match(self.text, start)):
            self._fail(start, f"a keyword is expected in place of {self.text[start]}")
        value = self._skip(key.end())
        if key[0].startswith("#"):
            return Keyword(key[0], start, key.end(), self._directive_end(key[0], key.end(), value))
        if self.text.startswith("{", value):
            children, end = self._entries(value + 1, "}")
            return Keyword(key[0], start, value, end, children)
        if key[0].startswith("$") and self.text.startswith("}", value):
            return Keyword(key[0], start, key.end(), key.end())
        return Keyword(key[0], start, value, self._value_end(value, key[0].count("(") - key[0].count(")")))

    def _directive_end(self, name: str, after: int, value: int) -> int:
        if name in ("#else", "#endif"):
            return after
        argument = _ARGUMENT.match(self.text, value)
        end = argument.end() if argument else value
        if name in ("#if", "#ifeq", "#elif"):
            return self.text.find("\n", end) % (len(self.text) + 1)
        bracket = self._skip(end)
        return self._value_end(bracket, bracketed=True) if self.text.startswith(("(", "{"), bracket) else end

    def _value_end(self, start: int, depth: int = 0, bracketed: bool = False) -> int:
        position = start
        while token := _IN_VALUE.search(self.text, position):
            position = token.end()
            if token[1] in COMPONENTS and self.encoding.binary:
                position += self.encoding.size(token[1], int(token[2])) + 1
            elif token[1] in COMPONENTS and not depth:
                position = self.text.find(";", position) % (len(self.text) + 1)
            elif token[1] or token[0] in ("(", "{"):
                depth += 1
            elif token[0] in (")", "}"):
                depth -= 1
            if depth < 0:
                break
            if not depth and (bracketed or token[0] == ";"):
                return position
        return self._fail(start, "an entry does not end with a semicolon")

    def _fail(self, position: int, cause: str) -> NoReturn:
        line = self.text.count("\n", 0, position) + 1
        raise InputError(cause, "Mend the file, so that OpenFOAM reads it", file=self.name, place=f"line {line}")
