"""Materials and boards as thermal tools export them."""

from collections.abc import Iterable, Sequence

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box, Vector
from compactgen.model import ZERO_CELSIUS, Board, Material, Part
from compactgen.readers.text import within
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import all_bounds, frame, outer_box, reframed
from compactgen.spatial.neighbours import contact_tolerance, touching_pairs
from compactgen.support.materials import METAL

WORKING_TEMPERATURE = 333.15  # at which a conductivity that varies with temperature is taken
INSULATOR = 1e-3  # W/(m K); stands for a solid that does not conduct


def exported_material(record: Record, conductivity: Vector) -> Material:
    x, y, z = (within(k, f"the conductivity of {record.name!r}") or INSULATOR for k in conductivity)
    conductivity = (x, y, z)
    isotropic = min(conductivity) == max(conductivity)
    return Material(
        record.name,
        conductivity[0] if isotropic else sum(conductivity) / 3,
        record.amount("density", 0.0) or Material.density,
        record.amount("specific_heat", 0.0) or Material.specific_heat,
        None if isotropic else conductivity,
    )


def linear_conductivity(record: Record) -> float:
    return record.number("conductivity") + record.number("coeff") * (WORKING_TEMPERATURE - record.number("tref"))


def interpolated(points: Iterable[Record], quantity: str) -> float:
    """A quantity at the working temperature, from points that each hold it and a temperature."""
    pairs = sorted((point.number("temperature"), point.number(quantity)) for point in points)
    if not pairs:
        raise InputError(f"its table of {quantity} has no points", "Give them, or a single value")
    temperatures, values = zip(*pairs, strict=True)
    in_celsius = temperatures[0] < 150  # tools write their curves in either scale
    return float(np.interp(WORKING_TEMPERATURE - ZERO_CELSIUS * in_celsius, temperatures, values))


def board_of(name: str, box: Box, material: Material, power: float = 0.0, emissivity: float | None = None) -> Board:
    """A laminate conducts least through its plane, whichever axis the exporter wrote that value on."""
    through, a, b = sorted(material.orthotropic or (material.conductivity,) * 3)
    return Board(
        name=name, box=box, in_plane=(a + b) / 2, through_plane=through, power=power, emissivity=emissivity
    )


def plain_boards(parts: Sequence[Part], boards: Sequence[Board]) -> dict[int, Board]:
    """The blocks that are PCBs, by index: large, thin, no metal, and in touch with much smaller solids only."""
    plates = {index: board for index, part in enumerate(parts) if (board := _as_board(part))}
    if not plates:
        return {}
    low, high = all_bounds([outer_box(part.geometry) for part in parts] + [board.box for board in boards])
    faces = np.sort(high - low, axis=1)[:, 1:].prod(axis=1)
    pairs = touching_pairs(low, high, contact_tolerance(low))
    largest = np.zeros(len(faces))
    for own, other in (pairs.T, pairs.T[::-1]):
        np.maximum.at(largest, own, faces[other])
    return {index: board for index, board in plates.items() if 0 < largest[index] <= faces[index] / 2}


def is_lumped(part: Part) -> bool:
    """Whether stated resistances stand for what is inside it."""
    return bool(part.junction_to_case or part.junction_to_board or part.junction_to_tab or part.heat_pipe)


def _as_board(part: Part) -> Board | None:
    box, solid = part.geometry, part.material
    if not isinstance(box, Box) or solid is None or part.surface_temperature or is_lumped(part):
        return None
    thickness, width, _ = sorted(box.size)
    through = min(solid.orthotropic or (solid.conductivity,))
    if thickness > min(width / 10, 8e-3) or width < 0.015 or through >= (2.0 if part.power else METAL):
        return None
    flat = reframed(box, frame(box.axes[box.size.index(thickness)]))
    return board_of(part.name, flat, solid, part.power, part.emissivity)
