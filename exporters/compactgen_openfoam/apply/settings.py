"""A dictionary's values as OpenFOAM would see them, with includes merged and macros expanded, but no code run."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable, Iterable
from typing import Any

from compactgen.errors import InputError
from compactgen_openfoam.apply.syntax import Document, Keyword

Settings = dict[str, Any]  # each value is a text, or Settings

_MACRO = re.compile(r"\$\{([^}]*)\}|\$([\w.:/!]+)")
_CASE = {"$FOAM_CASE": ".", "${FOAM_CASE}": ".", "<case>": ".", "<constant>": "constant", "<system>": "system"}
_OPTIONAL = ("#includeIfPresent", "#sinclude")
_MOST_INCLUDES, _LONGEST_EXPANSION = 500, 10_000


def resolve(document: Document, load: Callable[[str], Document | None]) -> Settings:
    """`load` gives the file at a path from the case's folder. `functions` is left out: nothing depends on it."""
    included = 0

    def merge(source: Document, entries: Iterable[Keyword], scopes: list[Settings]) -> None:
        nonlocal included
        here = scopes[-1]
        for entry in entries:
            if entry.key == "functions":
                continue
            if entry.children is not None:
                if not isinstance(here.get(entry.key), dict):
                    here[entry.key] = {}
                merge(source, entry.children, [*scopes, here[entry.key]])
                continue
            value = source.value_of(entry)
            if entry.key in ("#include", *_OPTIONAL):
                if (included := included + 1) > _MOST_INCLUDES or len(trail) > 20:
                    raise InputError("its files include each other without end", file=document.name)
                if other := load(_path(source.name, _expand(value, scopes))):
                    trail.append(other.name)
                    merge(other, other.root.children or (), scopes)
                    trail.pop()
                elif entry.key not in _OPTIONAL:
                    raise InputError(f"the included file {value} is missing", "Mend the path", file=source.name)
            elif entry.key in ("#if", "#ifeq"):
                remedy = "Write the file out with `foamDictionary -expand`"
                raise InputError(f"compactgen does not evaluate {entry.key}", remedy, file=source.name)
            elif entry.key == "#remove":
                for key in value.strip("()").split():
                    here.pop(key, None)
            elif entry.key.startswith("$"):
                if isinstance(found := _macro(entry.key.strip("${}"), scopes), dict):
                    here.update(_copy(found))
            elif not entry.key.startswith("#"):
                here[entry.key] = _expand(value, scopes)

    top: Settings = {}
    trail: list[str] = []
    merge(document, document.root.children or (), [top])
    return top


def lookup(settings: Settings, key: str) -> Any:
    """The entry of that name, or else that of the last pattern which matches it.

    >>> lookup({'"(U|T)"': "0.3", "T": "0.5"}, "U")
    '0.3'
    """
    for name in (key, f'"{key}"'):
        if name in settings:
            return settings[name]
    return next((settings[name] for name in reversed(settings) if matches(name, key)), None)


def matches(pattern: str, key: str) -> bool:
    try:
        return pattern == key or (pattern.startswith('"') and bool(re.fullmatch(pattern[1:-1], key)))
    except re.error:
        return False


def section(settings: Settings, *keys: str) -> Settings:
    """A sub-dictionary; empty where there is none."""
    for key in keys:
        found = settings.get(key)
        settings = found if isinstance(found, dict) else {}
    return settings


def word(settings: Settings, key: str, default: str = "") -> str:
    found = lookup(settings, key)
    return found.strip('"') if isinstance(found, str) else default


def number(settings: Settings, key: str) -> float | None:
    """A number, after any name and dimensions; None where it is missing or computed.

    >>> number({"nu": "nu [0 2 -1 0 0 0 0] 1e-05"}, "nu"), number({"nu": "#calc 2"}, "nu")
    (1e-05, None)
    """
    found = re.fullmatch(r"(?:[A-Za-z]\w*\s+)?(?:\[[^]]*\]\s*)?([-+]?[\d.]+(?:[eE][-+]?\d+)?)", word(settings, key))
    try:
        return float(found[1]) if found else None
    except ValueError:
        return None


def _path(holder: str, quoted: str) -> str:
    path = quoted.strip('"')
    for tag, folder in _CASE.items():
        if path.startswith(tag):
            return posixpath.normpath(folder + path.removeprefix(tag))
    return posixpath.normpath(posixpath.join(posixpath.dirname(holder), path))


def _expand(value: str, scopes: list[Settings]) -> Any:
    if len(value) > _LONGEST_EXPANSION or "List<" in value or "#{" in value:
        return value
    value = re.sub(r'("[^"]*")|//[^\n]*|/\*.*?\*/', lambda found: found[1] or " ", value, flags=re.DOTALL).strip()
    if (whole := _MACRO.fullmatch(value)) and (found := _macro(whole[1] or whole[2], scopes)) is not None:
        return _copy(found)

    def text(macro: re.Match[str]) -> str:
        found = _macro(macro[1] or macro[2], scopes)
        return found if isinstance(found, str) and len(found) < _LONGEST_EXPANSION else macro[0]

    return _MACRO.sub(text, value)


def _macro(name: str | None, scopes: list[Settings]) -> Any:
    if not name:
        return None
    if name[0] in ":/!":
        scopes = scopes[:1]
    elif name[0] == ".":
        ups = name.count("../") or len(name) - len(name.lstrip(".")) - 1
        scopes = scopes[: max(len(scopes) - ups, 1)]
    name = name.lstrip(":/!.")
    for scope in reversed(scopes):
        *parents, last = [name] if name in scope else re.split(r"[./]", name)
        if (found := lookup(section(scope, *parents), last) if parents else scope.get(last)) is not None:
            return found
    return None


def _copy(value: Any) -> Any:
    return {key: _copy(item) for key, item in value.items()} if isinstance(value, dict) else value
