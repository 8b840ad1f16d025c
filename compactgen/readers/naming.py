"""Names that tell a model's objects apart."""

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
