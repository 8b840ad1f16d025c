"""FloXML's fans, fixed flows and fluids."""

from compactgen.geometry import Box
from compactgen.model import Fan
from compactgen.physics.air import air
from compactgen.readers import flow
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import scaled
from compactgen.spatial.walls import facing


def fan(item: FloObject) -> None:
    record, attribute = item.record, item.attribute("fans", "fan")
    failed, power = record.flag("fan_failed", False), record.amount("fan_power", 0.0)
    if record.flag("use_fan_power", False) and power:
        item.scene.skip(f"{item.name} motor", "fan power", "a fan's motor does not warm the air", power=power)
    if attribute is None or failed:
        item.skip("it has failed, or has no fan attribute", matters=True)
        return
    record.dismiss("resistance", "material", "all_radiation")  # of a failed fan, and of its hub and housing
    box = _fan_box(item)
    if attribute.word("flow_type", "normal") != "normal":
        item.note("taken to blow straight, without swirl or an angle")
    speed = record.amount("derating_factor", 1.0)  # flow goes with speed, and pressure with its square
    spec = attribute.word("flow_spec", "nonlinear")
    attribute.dismiss()
    if spec == "fixed":
        rate = attribute.positive("flow_rate" if "flow_rate" in attribute else "open_volume_flow_rate")
        item.scene.fans.append(Fan(name=item.name, box=box, flow_rate=speed * rate))
        return
    if spec == "linear":
        free, shut = attribute.positive("open_volume_flow_rate"), attribute.positive("stagnation_pressure")
        points = [(0.0, shut), (free, 0.0)]
    else:
        points = [
            (point.amount("volume_flow"), point.amount("pressure")) for point in attribute["fan_curve_points"]
        ]
    curve = flow.fan_curve((speed * rate, speed**2 * pressure) for rate, pressure in points)
    item.scene.fans.append(Fan(name=item.name, box=box, curve=curve))


def _fan_box(item: FloObject) -> Box:
    shape = item.record["fan_geometry"]
    if "axial_geom" in shape:
        axial = shape["axial_geom"]
        axial.dismiss("hub_diameter", "primitive_location")
        item.note("taken to blow evenly over its whole face, without its hub")
        diameter = axial.positive("outer_diameter")
        return item.box((diameter, diameter, axial.amount("depth", 0.0)))
    sides = shape["size"] if "size" in shape else shape["rectangular_geom"]["size"]
    return item.box((sides.positive("x"), sides.positive("y"), sides.amount("z", 0.0)))


def fixed_flow(item: FloObject) -> None:
    """An inflow blows along local z and an outflow against it; a negative rate turns the one into the other."""
    record, box = item.record, item.rectangle()
    stated, open_share = record["flow"], record.amount("free_area_ratio", 1.0, 1.0)
    stated.dismiss("normal_velocity", "volume_flow_rate")
    if stated.word("flow_type") == "normalvelocity":
        rate = stated.number("normal_velocity") * box.size[0] * box.size[1] * open_share
    else:
        rate = stated.number("volume_flow_rate")
    if not rate:
        item.skip("it has no flow")
        return
    if record.word("flow_angle", "normal") != "normal":
        item.note("taken to blow straight, without its angle")
    record.dismiss("angle")
    inflow = (record.word("flow_direction", "inflow") == "inflow") == (rate > 0)
    ambient = item.attribute("ambients", "inflow_ambient")
    if ambient:
        ambient.dismiss("heat_transfer_coeff", "radiant_temperature", "pressure", "velocity")
    blower = Fan(name=item.name, box=_aimed(box, item.scene.domain, inflow), flow_rate=abs(rate))
    item.scene.fans.append(blower)
    item.attributes.fixed_flows.append((blower, inflow, ambient.kelvin("temperature") if ambient else None))


def _aimed(face: Box, domain: Box | None, inflow: bool) -> Box:
    """On the domain's side, an inflow blows into it and an outflow out of it."""
    forwards = inflow
    if domain:
        (low, high), level = domain.bounds(face.axes), face.bounds(face.axes)[0][2]
        if abs(level - high[2]) < 1e-3 * (high[2] - low[2]):
            forwards = not inflow
    return face if forwards else facing(face, scaled(face.axes[2], -1))


def region(item: FloObject) -> None:
    if fluid := item.attribute("fluids", "fluid"):
        check_fluid(fluid, item.scene)
    item.skip("a region of Flotherm's grid")


def check_fluid(fluid: Record, scene: ModelBuilder) -> None:
    """Says so where a fluid is not air, at the model's pressure, between 0 and 100 C."""
    usual = air(320.0, scene.conditions.pressure)
    stated = {
        "conductivity": usual.conductivity,
        "viscosity": usual.viscosity,
        "specific_heat": usual.specific_heat,
    }
    ideal = fluid.word("density_type", "constant") == "idealgas"
    stated |= {"mol_weight": 28.97} if ideal else {"density": usual.density}
    if not ideal and fluid.number("density", 1.0) > 5:
        scene.note(fluid.name, "this fluid is no gas, and every result here is for air")
    elif unlike := [tag for tag, value in stated.items() if abs(fluid.number(tag, value) / value - 1) > 0.18]:
        scene.note(fluid.name, f"its <{unlike[0]}> is not that of air, and every result here is for air")
    fluid.dismiss()
