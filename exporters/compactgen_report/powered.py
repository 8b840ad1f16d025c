"""The table of powered parts that both reports have, and which warnings name a part."""

import re
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class PoweredRow:
    name: str
    power: float | None
    temperature: float
    temperature_of: str
    limit: float | None
    warnings: int
    predicted: float | None = None
    swing: float | None = None

    @property
    def margin(self) -> float | None:
        return None if self.limit is None else self.limit - self.temperature


def in_order(rows: Sequence[PoweredRow]) -> list[PoweredRow]:
    """Those with a power or a limit: the ones over their limit, and then the hottest, first."""
    shown = [row for row in rows if row.power or row.limit is not None]
    return sorted(shown, key=lambda row: (min(row.margin or 0.0, 0.0), -row.temperature, row.name))


def warnings_about(name: str, warnings: Sequence[str]) -> list[str]:
    """Those that start with the name, alone or in a list.

    >>> warnings_about("U1", ["U1: hot", "U2, U1: near", "U12: far", "U2: behind U3, U1: so"])
    ['U1: hot', 'U2, U1: near']
    """
    candidates = [warning for warning in warnings if name in warning]
    pattern = rf"((?:(?!: ).)*, )?{re.escape(name)}(, |: | and \d+ more: )"
    return [warning for warning in candidates if re.match(pattern, warning, re.DOTALL)]
