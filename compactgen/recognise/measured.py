"""Parts whose triangles have been measured, and the pieces into which a body is divided."""

from __future__ import annotations

from dataclasses import dataclass, replace

from compactgen.geometry import Geometry
from compactgen.model import Part, PartData, shared_fields
from compactgen.recognise.primitives import Reading
from compactgen.support.pieces import heat_shares
from compactgen.support.wording import counted


@dataclass(frozen=True, kw_only=True)
class MeasuredPart(Part):
    """`reading` holds as long as `geometry` is still `measured`; a parts table may replace it."""

    reading: Reading
    measured: Geometry


def reading_of(part: Part) -> Reading | None:
    return part.reading if isinstance(part, MeasuredPart) and part.measured is part.geometry else None


def measured(part: Part, reading: Reading, geometry: Geometry | None = None) -> MeasuredPart:
    geometry = geometry or part.geometry
    return MeasuredPart(**shared_fields(part, PartData), geometry=geometry, measured=geometry, reading=reading)


def as_pieces(part: Part, readings: tuple[Reading, ...]) -> list[Part]:
    """A part for each reading. They share the body's power, and the only bank of a body keeps its name."""
    if len(readings) == 1:
        return [measured(part, readings[0])]
    banks = sum(reading.fins is not None for reading in readings)
    names = [f"{part.name}/bank {number + 1}" if banks > 1 else part.name for number in range(banks)]
    names += [f"{part.name}/solid {number + 1}" for number in range(len(readings) - banks)]
    kinds = [counted(banks, "bank") + " of fins"] * (banks > 0)
    kinds += [counted(len(readings) - banks, "plain solid")] * (len(readings) > banks)
    note = f"{part.name} is divided into {' and '.join(kinds)}, which conduct to each other"
    first = readings[0]._replace(notes=(note.removeprefix(f"{names[0]} "), *readings[0].notes))
    shares = heat_shares([(reading.fins, reading.volume) for reading in readings])
    return [
        measured(
            replace(
                part,
                name=name,
                piece_of=part.name,
                power=part.power * share,
                surface_temperature=part.surface_temperature if share else None,
                known_resistance=part.known_resistance / share if part.known_resistance and share else None,
                heat_pipe=part.heat_pipe if reading.fins else None,
                role=None,
            ),
            reading,
            reading.fins or reading.box,
        )
        for name, reading, share in zip(names, (first, *readings[1:]), shares, strict=True)
    ]
