"""Which triangles of the input each recognised part came from. One body may have become several parts."""

from __future__ import annotations

from dataclasses import dataclass, replace

from compactgen.compact import CompactModel, CompactPart
from compactgen.errors import InputError
from compactgen.geometry import Surface
from compactgen.model import Model


@dataclass(frozen=True, eq=False)
class Original:
    surface: Surface
    parts: tuple[CompactPart, ...]


def find_originals(model: CompactModel, source: Model | None) -> list[Original]:
    """The bodies of `source` that a detailed case should hold as they are.

    These are the ones with fins and, where there is no board, all others. A board's plain parts keep the shapes
    that they have in the compact case, as their leads and chamfers would take more cells than the sinks.
    """
    given = {part.name: part.geometry for part in source.parts} if source else {}
    groups: dict[Surface, list[CompactPart]] = {}
    for part in model.parts:
        geometry = given.get(part.piece_of or part.name)
        if isinstance(geometry, Surface):
            groups.setdefault(geometry, []).append(part)
    return [
        Original(surface, tuple(parts))
        for surface, parts in groups.items()
        if not model.boards or any(part.fins for part in parts)
    ]


def of_true_metal(model: CompactModel, originals: list[Original]) -> CompactModel:
    """The model in which a housing has its metal's own conductivity, and not that of the box that stands for it."""
    for part in model.parts:
        if part.fins and part.fins.cores and part.fins.cores.conductivity:
            raise InputError(
                f"{part.name}: a detailed case would take its heat pipes for solid metal",
                "Use the compact case, or leave out its heat_pipe",
            )
    housings = {part.name for original in originals for part in original.parts if part.piece_of and not part.fins}
    parts = (replace(part, volume=part.box.volume) if part.name in housings else part for part in model.parts)
    return replace(model, parts=tuple(parts))
