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
    air_velocity: float  # the forced speed around it; for a sink, that of an even stream that would cool it so
    heat: float  # what it gives to the air and radiates, wherever that heat arose
    radiated: float
    to_board: float  # what it conducts into a board; negative where the board heats it
    free: bool  # it touches nothing
    board: str | None  # that it stands on, perhaps on other parts
    air_flow: float | None = None  # m3/s through a sink's fins
    exhaust: float = 0.0  # K by which other sinks have warmed the forced air that reaches a sink
    margin: float | None = None  # K below its `max_temperature`

    @property
    def hottest(self) -> float:
        """Its junction's temperature, where it has one."""
        return max(self.temperature, self.junction_temperature or 0.0)


@dataclass(frozen=True, kw_only=True)
class Balance:
    supplied: float  # the powers, and what the parts that are held at a temperature draw
    convected: float
    radiated: float
    imbalance: float  # what is unaccounted for, as a share of the largest of them
    carried: float = 0.0  # what the air takes out through the open sides, or to an enclosure's walls
    conducted: float = 0.0  # into stated walls

    @classmethod
    def of(
        cls,
        supplied: float,
        convected: float,
        radiated: float,
        carried: float | None = None,
        conducted: float = 0.0,
    ) -> Balance:
        """The balance of these heats in W. Unless it is given, the air carries what is convected."""
        largest = max(abs(supplied), abs(convected), abs(radiated), abs(conducted)) or 1.0
        return cls(
            supplied=float(supplied),
            convected=float(convected),
            radiated=float(radiated),
            imbalance=float((supplied - convected - radiated - conducted) / largest),
            carried=float(convected if carried is None else carried),
            conducted=float(conducted),
        )


@dataclass(frozen=True, kw_only=True)
class Outlet:
    """The air that leaves a duct."""

    air_flow: float  # m3/s at the ambient's density
    temperature: float  # mixed


@dataclass(frozen=True, kw_only=True)
class FanEstimate:
    name: str
    air_flow: float  # m3/s


@dataclass(frozen=True, kw_only=True)
class ErrorBand:
    """The measured errors of the powered parts' rises, as shares of the rise, on boards of one kind."""

    kind: str
    boards: int
    mean: float  # of their sizes
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Estimate:
    name: str
    ambient: float
    parts: tuple[PartEstimate, ...]  # in the layout's order
    maps: tuple[BoardMap, ...]  # the mean over each board's thickness; beyond an outline, that of the nearest edge
    balance: Balance
    inside_air: float | None  # in a sealed enclosure
    wall_temperature: float | None
    duct: Box | None  # the domain, or a shroud tight on the solids
    warnings: tuple[str, ...]  # apart from the layout's own
    outlet: Outlet | None = None
    fans: tuple[FanEstimate, ...] = ()
    band: ErrorBand | None = None
