"""Names that tell a model's objects apart."""

from dataclasses import replace
from typing import Any

from compactgen.model import Model

_GROUPS = ("parts", "boards", "flow_resistances", "fans")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def with_unique_names(model: Model) -> Model:
    """The first object of a name keeps it; later ones become `name (2)`, `name (3)`, in the file's order."""
    names = [item.name for group in _GROUPS for item in getattr(model, group)]
    taken = set(names)
    if len(taken) == len(names):
        return model
    last: dict[str, int] = {}

    def renamed(item: Any) -> Any:
        if item.name not in last:
            last[item.name] = 1
            return item
        name = item.name
        while name in taken:
            last[item.name] += 1
            name = f"{item.name} ({last[item.name]})"
        taken.add(name)
        return replace(item, name=name)

    groups: dict[str, Any] = {group: tuple(map(renamed, getattr(model, group))) for group in _GROUPS}
    return replace(model, **groups)


def with_plain_text(model: Model) -> Model:
    """The bytes of a file's name that are no UTF-8 reach names and warnings; they are read as Windows-1252."""

    def plain(item: Any) -> Any:
        if isinstance(item, str):
            return item.translate(_STRAY_BYTES)
        texts = {
            name: value for name, value in vars(item).items() if isinstance(value, str) and not value.isascii()
        }
        return replace(item, **{name: plain(text) for name, text in texts.items()}) if texts else item

    groups: dict[str, Any] = {
        name: tuple(map(plain, getattr(model, name))) for name in (*_GROUPS, "skipped", "warnings")
    }
    return replace(plain(model), **groups)
