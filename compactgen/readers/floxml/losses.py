"""FloXML's flow resistances and perforated plates."""

import math

from compactgen.model import FlowResistance
from compactgen.readers import flow
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.text import within
from compactgen.readers.xmltree import Record
from compactgen.spatial.walls import facing

_AIR_DENSITY, _AIR_VISCOSITY = 1.16, 1.85e-5  # near 300 K; only for a loss that varies as a power of Re
_ADVANCED = ("a_coefficient", "b_coefficient", "length_scale", "index")

Law = tuple[float, float]  # the Darcy and the Forchheimer coefficient


def resistance(item: FloObject) -> None:
    """A volume's loss is per metre. A planar one acts once: across the collapsed side, or else the third."""
    attribute = item.attribute("resistances", "resistance")
    if attribute is None:
        item.skip("it has no resistance attribute")
        return
    box, flat = item.collapsed()
    if flat is None and min(box.size) == 0:
        flat = box.size.index(0.0)
    planar = attribute.word("resistance_type", "volume" if "resistance_x" in attribute else "planar") == "planar"
    laws = [_law(item, attribute, axis) for axis in "xyz"]
    if flat is not None:
        depth = 1.0 if planar else item.record.size(flat=True)[flat] or 1.0
        box, laws = facing(box, box.axes[flat]), [(0.0, 0.0), (0.0, 0.0), laws[2 if planar else flat]]
    elif planar:
        depth, laws = 1 / box.size[2], [(0.0, 0.0), (0.0, 0.0), laws[2]]
    else:
        depth = 1.0
    darcy, forchheimer = zip(*((d * depth, f * depth) for d, f in laws), strict=True)
    item.scene.resistances.append(FlowResistance(name=item.name, box=box, darcy=darcy, forchheimer=forchheimer))
    if attribute.word("angle_mode", "normal") != "normal":
        item.note("taken to pass the air straight, without its angle")
    attribute.dismiss("external_angled_resistance")


def _law(item: FloObject, attribute: Record, axis: str) -> Law:
    if f"resistance_{axis}" not in attribute:
        return (0.0, 0.0)
    law = attribute[f"resistance_{axis}"]
    law.dismiss("loss_coefficient", *_ADVANCED)
    basis = attribute.word("loss_coefficients_based_on", "approach")
    speed_up = _speed_up(basis, law.amount("free_area_ratio", 1.0, 1.0))
    if attribute.word("formula_type", "standard" if law.number("loss_coefficient", 0.0) else "") == "standard":
        return (0.0, law.amount("loss_coefficient", 0.0) * speed_up**2)
    return _advanced(item, law, speed_up)


def _advanced(item: FloObject, law: Record, speed_up: float) -> Law:
    """For the loss coefficient A / Re + B / Re^index."""
    a, b, index = law.amount("a_coefficient", 0.0), law.amount("b_coefficient", 0.0), law.amount("index", 0.0, 5.0)
    scale = law.positive("length_scale") if law.number("length_scale", 0.0) else 1.0
    if index == 1:
        a, b = a + b, 0.0
    elif index and b:
        item.note("its loss varies as a power of the Reynolds number, and is matched at 1 m/s")
        b /= (_AIR_DENSITY * speed_up * scale / _AIR_VISCOSITY) ** index
    return (a * speed_up / (2 * scale), b * speed_up**2)


def _speed_up(basis: str, free_area: float) -> float:
    """The velocity that a loss coefficient refers to, over the approach velocity."""
    return 1.0 if basis.startswith("approach") else 1 / max(free_area, 0.01)


def perforated_plate(item: FloObject) -> None:
    record, holes = item.record, ("hole_type", "side_length", "diameter", "coverage")
    record.dismiss("loss_coefficient", "advanced_loss_coefficient", *holes)
    model = record.word("resistance_model", "standard" if "loss_coefficient" in record else "automatic")
    basis = record.word("loss_coefficient_based_on", "approach")
    speed_up = 1.0 if basis.startswith("approach") else _speed_up(basis, _open_fraction(record))
    if model == "standard":
        darcy, loss = 0.0, record.amount("loss_coefficient") * speed_up**2
    elif model == "advanced":
        darcy, loss = _advanced(item, record["advanced_loss_coefficient"], speed_up)
    else:
        darcy, loss = 0.0, flow.perforated_plate(_open_fraction(record))
        item.note("its loss is that of a thin, sharp-edged plate with the same open area")
    grille = FlowResistance(
        name=item.name, box=item.rectangle(), darcy=(0.0, 0.0, darcy), forchheimer=(0.0, 0.0, loss)
    )
    item.scene.resistances.append(grille)


def _open_fraction(record: Record) -> float:
    coverage = record["coverage"]
    if "pitch" not in coverage:
        return within(coverage.number("defined_coverage"), "its open share of the area", 1e-4, 1.0)
    shape = record.word("hole_type")
    if shape in ("square", "hexagonal"):
        hole = record.positive("side_length") ** 2 * (1.0 if shape == "square" else 1.5 * math.sqrt(3))
    else:
        hole = math.pi / 4 * record.positive("diameter") ** 2
    fraction = hole / (coverage["pitch"].positive("x") * coverage["pitch"].positive("y"))
    return within(fraction, "its open share of the area", 1e-4, 1.0)
