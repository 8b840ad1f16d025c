"""What an estimate gives. SI units, kelvin."""

from __future__ import annotations

from dataclasses import dataclass

from compactgen.compact import BoardMap
from compactgen.geometry import Box


@dataclass(frozen=True, kw_only=True)
class PartEstimate:
    name: str
    power: float  # as stated
    temperature: float  # the mean of its exposed surface; of the base, for a sink; of the case, for a package
    junction_temperature: float | None
    air_temperature: float  # of the air that reaches it, which may be warmer than a passive part
    air_velocity: float  # the forced speed that reaches it
    heat: float  # what it gives to the air and radiates, wherever that heat arose
    radiated: float
    to_board: float  # what it conducts into a board; negative where the board heats it
    free: bool  # it touches nothing
    board: str | None  # that it stands on, perhaps on other parts

    @property
    def hottest(self) -> float:
        return max(self.temperature, self.junction_temperature or 0.0)


@dataclass(frozen=True, kw_only=True)
class Balance:
    supplied: float  # the powers, and what the parts that are held at a temperature draw
    convected: float
    radiated: float
    imbalance: float  # what is unaccounted for, as a share of the largest of them

    @classmethod
    def of(cls, supplied: float, convected: float, radiated: float) -> Balance:
        largest = max(abs(supplied), abs(convected), abs(radiated)) or 1.0
        return cls(
            supplied=float(supplied),
            convected=float(convected),
            radiated=float(radiated),
            imbalance=float((supplied - convected - radiated) / largest),
        )


@dataclass(frozen=True, kw_only=True)
class Estimate:
    name: str
    ambient: float
    parts: tuple[PartEstimate, ...]  # in the layout's order
    maps: tuple[BoardMap, ...]  # the mean over each board's thickness; beyond an outline, that of the nearest edge
    balance: Balance
    inside_air: float | None  # in a sealed enclosure
    wall_temperature: float | None
    duct: Box | None  # the duct that the sinks were rated in
    warnings: tuple[str, ...]  # apart from the layout's own
