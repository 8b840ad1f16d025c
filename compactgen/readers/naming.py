"""Names that tell a model's objects apart."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from compactgen.model import Model

_GROUPS = ("parts", "boards", "flow_resistances", "fans")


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


def listed(names: Sequence[str], most: int = 8) -> str:
    """
    >>> listed(["C1", "C2", "C3"], most=2)
    'C1, C2 and 1 more'
    """
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
