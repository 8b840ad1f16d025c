"""Writes OpenFOAM dictionaries from Python data.

A mapping becomes a sub-dictionary and a sequence a list in brackets. A string is written as it is, so
users' text must pass through `names.zone_names` or into a `comment` first.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np


def value(item: Any) -> str:
    """One value in OpenFOAM's syntax.

    >>> value([(0.1, 2, np.float64(3.5)), True, "uniform"])
    '((0.1 2 3.5) true uniform)'
    """
    if isinstance(item, str):
        return item
    if isinstance(item, bool | np.bool_):
        return "true" if item else "false"
    if isinstance(item, int | np.integer):
        return str(item)
    if isinstance(item, float | np.floating):
        if not np.isfinite(item):
            raise ValueError(f"{item} cannot be written to an OpenFOAM dictionary")
        return f"{item + 0.0:.12g}"
    if isinstance(item, Mapping):
        return "{ " + " ".join(entries(item).split()) + " }"
    return "(" + " ".join(value(element) for element in item) + ")"


def entries(data: Mapping[str, Any], indent: str = "") -> str:
    """The entries of a dictionary, one a line. A long list gets a line for each element."""
    lines = []
    inner = indent + "    "
    for key, item in data.items():
        if isinstance(item, Mapping):
            lines.append(f"{indent}{key}\n{indent}{{\n{entries(item, inner)}{indent}}}\n")
        elif len(text := value(item)) > 80 and isinstance(item, list):
            rows = "".join(f"{inner}{value(element)}\n" for element in item)
            lines.append(f"{indent}{key}\n{indent}(\n{rows}{indent});\n")
        else:
            lines.append(f"{indent}{key:<15} {text};\n")
    return "".join(lines)


def comment(text: str) -> str:
    """Any text as `//` lines that it cannot break out of."""
    lines = ("".join(char if char.isprintable() else " " for char in line) for line in text.split("\n"))
    return "".join(f"// {line}".rstrip(" \\") + "\n" for line in lines) if text else ""


def header(name: str, kind: str = "dictionary") -> str:
    return entries({"FoamFile": {"version": "2.0", "format": "ascii", "class": kind, "object": name}})


def write(path: Path, data: Mapping[str, Any], *, kind: str = "dictionary", note: str = "") -> None:
    """Writes a whole file of class `kind`, with `note` as a comment under its header."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{header(path.name, kind)}\n{comment(note)}{entries(data)}", encoding="utf-8")
