"""Which rows of a parts table speak of which parts."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase

from compactgen.errors import InputError
from compactgen.model import Board, Part
from compactgen.readers.table.rows import Row
from compactgen.readers.text import MAX_OBJECTS

PACKAGE, PATTERN, WHOLE, NAME = range(4)  # a later kind of key overrides an earlier one
_RANGE = re.compile(r"([^\W\d]+)(\d{1,9})\s*-\s*\1?(\d{1,9})")
_DESIGNATOR = re.compile(r"[^\W\d]+\d\S*")


class Index:
    def __init__(self, solids: Sequence[Part | Board]) -> None:
        self._names = {solid.name for solid in solids}
        self._folded: dict[str, list[str]] = defaultdict(list)
        self._packages: dict[str, list[str]] = defaultdict(list)
        self.pieces: dict[str, list[Part]] = defaultdict(list)  # of each body that was divided
        for solid in solids:
            if isinstance(solid, Part) and solid.piece_of:
                self.pieces[solid.piece_of].append(solid)
            self._folded[_fold(solid.name)].append(solid.name)
            if isinstance(solid, Part) and solid.package:
                self._packages[_fold(solid.package)].append(solid.name)

    def named(self, name: str) -> str | None:
        found = [name] if name in self._names else self._folded.get(_fold(name), [])
        found = found or [whole for whole in self.pieces if _fold(whole) == _fold(name)]
        if len(found) > 1:
            raise InputError(f"{name!r} could be {found[0]!r} or {found[1]!r}", "Write it in the part's own case")
        return found[0] if found else None

    def match(self, row: Row) -> tuple[list[tuple[int, str]], list[str]]:
        """The parts that a row names, each with its kind of key, and the keys that name nothing."""
        if not row.reference:
            names = self._in(self._packages, row.package)
            return [(PACKAGE, name) for name in names], [] if names else [row.package]
        if found := self._key(row.reference, row.package):
            return found, []
        each = {key: self._key(key, row.package) for key in _split(row.reference)}
        found = [entry for entries in each.values() for entry in entries]
        is_list = found or all(map(_DESIGNATOR.fullmatch, each))  # or else one name with spaces
        return found, [key for key, entries in each.items() if not entries] if is_list and each else [row.reference]

    def _key(self, key: str, package: str) -> list[tuple[int, str]]:
        if name := self.named(key):
            return [(NAME, name)]
        if key.upper() == "NOREFDES" or not package:
            names = self._in(self._packages, package or key) if "*" not in key else []
            if names:
                return [(PACKAGE, name) for name in names]
        return [(PATTERN, name) for name in self._in(self._folded, key)]

    @staticmethod
    def _in(groups: dict[str, list[str]], key: str) -> list[str]:
        key = _fold(key)
        if key in groups or "*" not in key:
            return groups.get(key, [])
        pattern = re.sub(r"([\[?])", r"[\1]", key)
        return [name for group, names in groups.items() if fnmatchcase(group, pattern) for name in names]


def _fold(name: str) -> str:
    """Spreadsheets drop the leading zero of a package such as 0402."""
    name = " ".join(unicodedata.normalize("NFKC", name).split()).casefold().lstrip("'")
    return name.lstrip("0") or name if name.isdigit() else name


def _split(references: str) -> list[str]:
    """
    >>> _split("C1, C2 R4-R6")
    ['C1', 'C2', 'R4', 'R5', 'R6']
    """
    keys = []
    for word in re.split(r"[\s,;]+", references):
        span = _RANGE.fullmatch(word)
        if span and 0 < int(span[3]) - int(span[2]) <= MAX_OBJECTS // 10:
            keys += [f"{span[1]}{index}" for index in range(int(span[2]), int(span[3]) + 1)]
        elif word:
            keys.append(word)
    return keys
