"""OpenFOAM's long lists of numbers, as text or binary, to and from arrays. Malformed ones raise ValueError."""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

COMPONENTS = {"bool": 1, "label": 1, "scalar": 1, "sphericalTensor": 1, "vector": 3, "symmTensor": 6, "tensor": 9}

_HEADER = re.compile(r"\bFoamFile\s*\{(?:[^{}]|\{[^{}]*\})*+\}")
_OPENING = re.compile(r"(?:\s+|//[^\n]*|/\*.*?\*/)*+(\d*)\s*([({]?)", re.DOTALL | re.ASCII)
_NONUNIFORM = re.compile(r"nonuniform\s+List<(\w+)>")
_NO_BRACKETS = str.maketrans("()", "  ")


def header_of(text: str) -> tuple[dict[str, str], int]:
    """The entries of a file's header, and where it ends."""
    found = _HEADER.search(text, 0, 20_000)
    if not found:
        return {}, 0
    return dict(re.findall(r'(\w+)\s+("[^"]*"|[^\s;{}]+)\s*;', found[0])), found.end()


@dataclass(frozen=True)
class Encoding:
    binary: bool = False
    label: str = "<i4"
    scalar: str = "<f8"

    @staticmethod
    def of(text: str) -> Encoding:
        header, _ = header_of(text)
        arch = header.get("arch", "")
        order = ">" if "MSB" in arch else "<"
        label, scalar = "i8" if "label=64" in arch else "i4", "f4" if "scalar=32" in arch else "f8"
        return Encoding(header.get("format") == "binary", order + label, order + scalar)

    def size(self, kind: str, count: int) -> int:
        """Of a binary list, in bytes."""
        return count * COMPONENTS[kind] * self._type(kind).itemsize

    def read(self, text: str, position: int, kind: str) -> tuple[NDArray, int]:
        """The list that starts at `position`, and where it ends."""
        opening, width = _OPENING.match(text, position), COMPONENTS[kind]
        if not opening or not (opening[1] or opening[2]):
            raise ValueError("a list is missing")
        start, count = opening.end(), int(opening[1] or -1)
        whole = np.int64 if kind in ("label", "bool") else np.float64
        if not opening[2]:
            values, end = np.empty(0, whole), start
        elif opening[2] == "{":
            end = text.index("}", start) + 1
            values = np.tile(numbers(text[start : end - 1], whole), count)
        elif self.binary:
            end = start + self.size(kind, count) + 1
            if text[end - 1 : end] != ")":
                raise ValueError("a binary list is cut short, or its header gives the wrong arch")
            values = np.frombuffer(text[start : end - 1].encode("latin-1"), self._type(kind)).astype(whole)
        else:
            end = closing(text, start, nested=width > 1)
            values = numbers(text[start:end], whole)
        if count >= 0 and len(values) != count * width:
            raise ValueError(f"a list of {count} holds {len(values) // width}")
        return values.reshape(-1, width) if width > 1 else values, end

    def write(self, values: NDArray, kind: str) -> str:
        """
        >>> Encoding().write(np.array([[1.0, 2, 3]]), "vector").split("\\n")
        ['1', '(', '(1 2 3)', ')']
        """
        if self.binary:
            raw = values.astype(self._type(kind)).tobytes().decode("latin-1")
            return f"{len(values)}\n({raw})" if len(values) else "0"
        row = " ".join(["%d" if kind in ("label", "bool") else "%.15g"] * COMPONENTS[kind])
        row = f"({row})\n" if COMPONENTS[kind] > 1 else f"{row}\n"
        return f"{len(values)}\n(\n" + row * len(values) % tuple(values.ravel().tolist()) + ")"

    def read_field(self, value: str) -> tuple[NDArray, str] | None:
        """The values of a `nonuniform` entry, and their kind."""
        found = _NONUNIFORM.match(value)
        return (self.read(value, found.end(), found[1])[0], found[1]) if found and found[1] in COMPONENTS else None

    def write_field(self, values: NDArray, kind: str = "scalar") -> str:
        if values.ndim == 1 and len(values) and not np.ptp(values):
            return f"uniform {values[0]:.15g}"
        return f"nonuniform List<{kind}> {self.write(values, kind)}"

    def _type(self, kind: str) -> np.dtype:
        return np.dtype({"bool": "u1", "label": self.label}.get(kind, self.scalar))


def closing(text: str, start: int, nested: bool) -> int:
    """Where a list in text ends, whose elements start at `start` and, if `nested`, have brackets of their own."""
    found = re.compile(r"\)\s*\)" if nested else r"\)").search(text, start)
    empty = re.compile(r"\s*\)").match(text, start)
    if not (end := empty or found):
        raise ValueError("a list is cut short")
    return end.end()


def numbers(text: str, kind: type = np.float64) -> NDArray:
    """All the numbers in a text, whatever its brackets."""
    plain = text.translate(_NO_BRACKETS).strip()
    with warnings.catch_warnings(action="error"):
        try:
            return np.fromstring(plain, kind, sep=" ") if plain else np.empty(0, kind)
        except (DeprecationWarning, ValueError):
            raise ValueError("a list holds something that is no number") from None
