"""FloXML's resistances, grilles, fans and fixed flows."""

import math

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Fan, FlowResistance
from compactgen.physics.air import air
from compactgen.readers import flow
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.text import within
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import frame, reframed, scaled

_AIR_DENSITY, _AIR_VISCOSITY = 1.16, 1.85e-5  # near 300 K; only for a loss that varies as a power of Re


def resistance(item: FloObject) -> None:
    attribute = item.attribute("resistance", "resistances")
    if attribute is None:
        item.scene.skip(item.name, "resistance", "it has no resistance attribute")
        return
    box, flat = item.collapsed()
    if flat is None and min(box.size) == 0:
        flat = box.size.index(0.0)
    if flat is None:
        planar = "resistance_x" not in attribute  # a planar law acts once, across the third side
        laws = [_law(item, attribute, axis, box.size[2] if planar else 1.0) for axis in "xyz"]
    else:
        box = reframed(box, frame(box.axes[flat], box.axes[(flat + 1) % 3]))
        box = Box(box.origin, (box.size[0], box.size[1], 0.0), box.axes)
        if "resistance_x" in attribute:  # a volume's law, summed over the depth that was collapsed
            law = _law(item, attribute, "xyz"[flat], 1 / (item.record.size(flat=True)[flat] or 1.0))
        else:
            law = _law(item, attribute, "z", 1.0)
        laws = [(0.0, 0.0), (0.0, 0.0), law]
    darcy, forchheimer = zip(*laws, strict=True)
    item.scene.resistances.append(FlowResistance(name=item.name, box=box, darcy=darcy, forchheimer=forchheimer))


def _law(item: FloObject, attribute: Record, axis: str, depth: float) -> tuple[float, float]:
    """Darcy and Forchheimer coefficients, over `depth`, of the loss coefficient A / Re + B / Re^index."""
    if f"resistance_{axis}" not in attribute:
        return (0.0, 0.0)
    law = attribute[f"resistance_{axis}"]
    speed_up = _speed_up(
        attribute.word("loss_coefficients_based_on", "approach"), law.amount("free_area_ratio", 1.0, 1.0)
    )
    if "loss_coefficient" in law:
        return (0.0, law.amount("loss_coefficient") * speed_up**2 / depth)
    a, b, index = law.amount("a_coefficient", 0.0), law.amount("b_coefficient", 0.0), law.amount("index", 0.0, 5.0)
    scale = law.positive("length_scale") if law.number("length_scale", 0.0) else 1.0
    if index == 1:
        a, b = a + b, 0.0
    elif index and b:
        item.scene.note(item.name, "its loss varies as a power of the Reynolds number, and is matched at 1 m/s")
        b /= (_AIR_DENSITY * speed_up * scale / _AIR_VISCOSITY) ** index
    return (a * speed_up / (2 * scale * depth), b * speed_up**2 / depth)


def _speed_up(basis: str, free_area: float) -> float:
    """The velocity that a loss coefficient refers to, over the approach velocity."""
    return 1.0 if basis.startswith("approach") else 1 / max(free_area, 0.01)


def _face(item: FloObject) -> Box:
    size = item.record["size"]
    return item.box((size.positive("x"), size.positive("y"), 0.0))


def perforated_plate(item: FloObject) -> None:
    record = item.record
    model = record.word("resistance_model", "standard" if "loss_coefficient" in record else "automatic")
    if model == "standard":
        basis = record.word("loss_coefficient_based_on", "approach")
        factor = 1.0 if basis.startswith("approach") else _speed_up(basis, _open_fraction(record))
        loss = record.amount("loss_coefficient") * factor**2
    else:
        loss = flow.perforated_plate(_open_fraction(record))
        item.scene.note(item.name, "its loss is that of a thin, sharp-edged plate with the same open area")
    item.scene.resistances.append(FlowResistance(name=item.name, box=_face(item), forchheimer=(0.0, 0.0, loss)))


def _open_fraction(record: Record) -> float:
    coverage = record["coverage"]
    if "pitch" in coverage:
        shape = record.word("hole_type")
        if shape in ("square", "hexagonal"):
            hole = record.positive("side_length") ** 2 * (1.0 if shape == "square" else 1.5 * math.sqrt(3))
        else:
            hole = (
                math.pi
                * (record.positive("radius") if "radius" in record else record.positive("diameter") / 2) ** 2
            )
        fraction = hole / (coverage["pitch"].positive("x") * coverage["pitch"].positive("y"))
    else:
        fraction = coverage.positive("free_area_ratio")
    return within(fraction, "its open share of the area", 1e-4, 1.0)


def fan(item: FloObject) -> None:
    record, attribute = item.record, item.attribute("fan", "fans")
    box = _fan_box(item)
    if record.flag("use_fan_power", False) and (power := record.amount("fan_power", 0.0)):
        item.scene.skip(f"{item.name} motor", "fan power", f"its {power:g} W do not warm the air", matters=True)
    if attribute is None or record.flag("fan_failed", False):
        item.scene.skip(item.name, "fan", "it has failed, or has no fan attribute", matters=True)
        return
    if attribute.word("flow_type", "normal") != "normal":
        item.scene.note(item.name, "taken to blow straight, without swirl")
    speed = record.amount(
        "derating_factor", 1.0
    )  # by the fan laws, flow goes with speed and pressure with its square
    spec = attribute.word("flow_spec", "nonlinear")
    if spec == "fixed":
        rate = attribute.positive("flow_rate" if "flow_rate" in attribute else "open_volume_flow_rate")
        item.scene.fans.append(Fan(name=item.name, box=box, flow_rate=speed * rate))
        return
    if spec == "linear":
        points = [
            (0.0, attribute.positive("stagnation_pressure")),
            (attribute.positive("open_volume_flow_rate"), 0.0),
        ]
    else:
        points = [
            (point.amount("volume_flow"), point.amount("pressure")) for point in attribute["fan_curve_points"]
        ]
    curve = flow.fan_curve((speed * rate, speed**2 * pressure) for rate, pressure in points)
    item.scene.fans.append(Fan(name=item.name, box=box, curve=curve))


def _fan_box(item: FloObject) -> Box:
    shapes = item.record.under("fan_geometry")
    shape = shapes[0] if shapes else item.record
    if "outer_diameter" in shape:
        item.scene.note(item.name, "taken to blow evenly over its whole face, without its hub")
        diameter = shape.positive("outer_diameter")
        return item.box((diameter, diameter, shape.amount("depth", 0.0)))
    sides = next(
        (group for group in (shape, *shape, *item.record) if group.kind != "position" and "x" in group), None
    )
    if sides is None:
        raise InputError(
            "its <fan_geometry> has neither a diameter nor sides", "Export an axial or rectangular fan"
        )
    return item.box((sides.positive("x"), sides.positive("y"), 0.0))


def fixed_flow(item: FloObject) -> None:
    record, box = item.record, _face(item)
    stated = record["flow"]
    kind = stated.word("flow_type")
    ambient = item.attribute("inflow_ambient", "ambients")
    temperature = ambient.kelvin("temperature") if ambient else None
    if kind == "normalvelocity":
        rate = (
            stated.amount("normal_velocity")
            * box.size[0]
            * box.size[1]
            * record.amount("free_area_ratio", 1.0, 1.0)
        )
    elif kind == "massflowrate":
        conditions = item.scene.conditions
        rate = stated.amount("mass_flow_rate") / air(temperature or conditions.ambient, conditions.pressure).density
    else:
        rate = stated.amount("volume_flow_rate")
    if not rate:
        item.scene.skip(item.name, "fixed_flow", "it has no flow")
        return
    if record.word("flow_angle", "normal") != "normal":
        item.scene.note(item.name, "taken to blow straight, without its angle")
    inflow = record.word("flow_direction", "inflow") == "inflow"
    blower = Fan(name=item.name, box=_aimed(box, item.scene.domain, inflow), flow_rate=rate)
    item.scene.fans.append(blower)
    if inflow:
        item.attributes.inlets.append((blower, temperature))


def _aimed(face: Box, domain: Box | None, inflow: bool) -> Box:
    """An inflow blows along local z and an outflow against it; on the domain's side, into and out of the domain."""
    forwards = inflow
    if domain:
        (low, high), level = domain.bounds(face.axes), face.bounds(face.axes)[0][2]
        if abs(level - high[2]) < 1e-3 * (high[2] - low[2]):
            forwards = not inflow
    return face if forwards else reframed(face, frame(scaled(face.axes[2], -1), face.axes[0]))
