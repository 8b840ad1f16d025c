"""Materials and boards as thermal tools export them."""

from compactgen.geometry import Box, Vector
from compactgen.model import Board, Material
from compactgen.readers.text import positive
from compactgen.readers.xmltree import Record

WORKING_TEMPERATURE = 333.15  # at which a conductivity that varies with temperature is taken


def exported_material(record: Record, conductivity: Vector) -> Material:
    for value in conductivity:
        positive(value, f"the conductivity of {record.name!r}")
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


def board_of(name: str, box: Box, material: Material, power: float = 0.0, emissivity: float | None = None) -> Board:
    """A laminate conducts least through its plane, whichever axis the exporter wrote that value on."""
    through, a, b = sorted(material.orthotropic or (material.conductivity,) * 3)
    return Board(
        name=name, box=box, in_plane=(a + b) / 2, through_plane=through, power=power, emissivity=emissivity
    )
