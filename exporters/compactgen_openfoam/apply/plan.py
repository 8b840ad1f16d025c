"""What is gathered on the way to changing a user's case."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from compactgen.physics.air import Air
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.monitors import Probe
from compactgen_openfoam.apply.patches import NewWall
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.apply.resistances import AppliedResistance
from compactgen_openfoam.apply.seats import Seat
from compactgen_openfoam.apply.survey import Survey
from compactgen_openfoam.properties.contents import Contents

Way = Literal["k_e", "two-temperature", "heat in air", "drag only"]


@dataclass(eq=False)
class Placed:
    """A sink in the case."""

    seat: Seat
    air: Air
    way: Way
    base: Probe | None = None  # of its temperature
    within: Probe | None = None  # of the air in its block
    k_e: float | None = None  # as read back
    marked: bool = False  # the case finds where air enters its block

    @cached_property
    def start(self) -> float:
        """The temperature from which its rise is counted: the coldest air at the start."""
        found = self.seat.region.cell_values("T", self.seat.region.survey.start)
        return self.seat.sink.part.air_temperature if found is None else float(found.min())


@dataclass
class Plan:
    files: CaseFiles
    survey: Survey
    contents: Contents
    solver: str
    fluids: list[CaseRegion]
    solids: dict[str, CaseRegion]
    sinks: list[Placed] = field(default_factory=list)
    resistances: list[AppliedResistance] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    walls: dict[CaseRegion, list[NewWall]] = field(default_factory=lambda: defaultdict(list))
    functions: dict[str, Any] = field(default_factory=dict)

    def placed(self, way: Way, region: CaseRegion) -> list[Placed]:
        return [sink for sink in self.sinks if sink.way == way and sink.seat.region is region]
