"""How far each solid that states a `max_temperature` lies below it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from compactgen.compact import BoardMap, CompactModel, CompactPart
from compactgen.model import ZERO_CELSIUS, Board, PartData


@dataclass(frozen=True)
class Margin:
    name: str
    temperature: float  # a part's junction where it has one; a board's hottest spot
    limit: float

    @property
    def kelvin(self) -> float:
        """Negative where the limit is exceeded."""
        return self.limit - self.temperature


def margins(solids: Iterable[PartData | Board], temperatures: Iterable[float]) -> list[Margin]:
    """Those of the solids that state a limit, the smallest first."""
    found = [
        Margin(solid.name, temperature, solid.max_temperature)
        for solid, temperature in zip(solids, temperatures, strict=True)
        if solid.max_temperature is not None
    ]
    return sorted(found, key=lambda margin: margin.kelvin)


def predicted_margins(
    parts: Sequence[PartData], temperatures: Sequence[float], boards: Sequence[Board], maps: Sequence[BoardMap]
) -> list[Margin]:
    """Of parts at those temperatures, and of boards at the peaks of their maps."""
    peaks = {field.board: field.hottest for field in maps}
    mapped = [board for board in boards if board.name in peaks]
    return margins([*parts, *mapped], [*temperatures, *(peaks[board.name] for board in mapped)])


def hottest(part: CompactPart) -> float:
    """The temperature that a part's limit applies to."""
    return max(part.temperature, part.junction_temperature or 0.0)


def model_margins(model: CompactModel) -> list[Margin]:
    return predicted_margins(model.parts, [hottest(part) for part in model.parts], model.boards, model.maps)


def limit_warnings(found: Iterable[Margin]) -> list[str]:
    """
    >>> limit_warnings([Margin("U1", 363.15, 358.15), Margin("U2", 300.0, 358.15)])
    ['U1: at 90.0 C, it is 5.0 K above its limit of 85 C']
    """
    return [
        f"{margin.name}: at {margin.temperature - ZERO_CELSIUS:.1f} C, it is {-margin.kelvin:.1f} K above its "
        f"limit of {margin.limit - ZERO_CELSIUS:.4g} C"
        for margin in found
        if margin.kelvin < 0
    ]
