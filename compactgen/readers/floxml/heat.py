"""FloXML's heat: thermal attributes, sources and controllers."""

import math
from dataclasses import dataclass

from compactgen.geometry import Box
from compactgen.model import StatedWall
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.solids import WORKING_TEMPERATURE, interpolated
from compactgen.readers.sources import SourceBlock
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import scaled
from compactgen.spatial.walls import facing
from compactgen.support.wording import NOT_APPLIED

HELD = 1e6  # W/(m2 K); the coefficient of a wall that holds a face at its temperature
_VARIES = f"its power varies with its temperature, and is taken at {WORKING_TEMPERATURE:g} K"


@dataclass(frozen=True)
class Heat:
    power: float = 0.0
    temperature: float | None = None  # held, in place of a power


def thermal(item: FloObject, box: Box | None) -> Heat:
    """What an object's thermal attribute states."""
    record = item.attribute("thermals", "thermal")
    if record is None:
        return Heat()
    record.dismiss("fixed_heat_flow", "power", "power_area", "fixed_temperature", "joule_heating")
    model = record.word("thermal_model", "conduction")
    if model == "fixedtemperature":
        return Heat(temperature=record.kelvin("fixed_temperature"))
    per_area = record.word("fixed_heat_flow", "") == "powerarea" and (
        model != "conduction" or "power" not in record
    )
    if model == "jouleheating":
        power = _joule(item, record["joule_heating"], box) if box else None
    elif per_area:
        power = record.number("power_area") * box.area if box else None
    else:
        power = record.number("power", 0.0)
    if power is None:
        item.note(
            f"its power is {NOT_APPLIED}, as {record.name!r} does not give it in watts; state it in a parts table"
        )
    return Heat(item.scene.heating(item.name, power or 0.0))


def _joule(item: FloObject, drive: Record, box: Box) -> float | None:
    """I^2 R or V^2 / R of a bar, from its material's resistivity."""
    solid = item.attributes.named("materials", item.material_name) if item.material_name else None
    if solid is None or "electrical_resistivity" not in solid or item.record.kind not in ("cuboid", "cylinder"):
        return None
    law = solid["electrical_resistivity"]
    law.dismiss()
    resistivity = law.amount("resistivity_value")
    if law.word("type", "constant") != "constant":
        item.note(f"its resistivity varies, and is taken at its reference value of {resistivity:g} ohm m")
    direction = drive.word("joule_heating_flow_direction", "longest")
    length = box.size["xyz".index(direction)] if direction in ("x", "y", "z") else max(box.size)
    volume = box.volume * (1.0 if item.record.kind == "cuboid" else math.pi / 4)
    if not (ohms := resistivity * length**2 / (volume or 1.0) * bool(volume)):
        return None
    return (
        drive.number("current") ** 2 * ohms
        if drive.word("using") == "current"
        else drive.number("voltage") ** 2 / ohms
    )


def source(item: FloObject) -> None:
    box, flat = item.collapsed()
    item.record.dismiss("attachment_side")
    if people := item.attribute("occupancies", "occupancy"):
        item.note(f"its occupants' power is {NOT_APPLIED}")
        people.dismiss()
    attribute, before = item.attribute("sources", "source"), len(item.scene.sources) + len(item.scene.walls)
    if attribute:
        attribute.dismiss()
    for option in (attribute.under("source_options") or [attribute]) if attribute else []:
        if option.flag("active", True):
            _option(item, option, box, flat)
        elif option.word("applies_to", "temperature") == "temperature" and (power := _watts(option, box)):
            item.scene.skip(f"{item.name} (an option)", "source", "inactive or ignored", power=power)
    if before == len(item.scene.sources) + len(item.scene.walls):
        item.skip("a source that gives no heat")


def _option(item: FloObject, option: Record, box: Box, flat: int | None) -> None:
    kind, quantity = option.word("type", "total"), option.text("applies_to", "temperature")
    if quantity.lower() != "temperature":
        if not quantity.startswith("concentration") and option.number("value", 0.0):
            item.scene.skip(f"{item.name} ({quantity})", "source", "only sources of heat are read", matters=True)
    elif kind == "fixed" and flat is not None:
        for normal in (box.axes[flat], scaled(box.axes[flat], -1)):
            wall = StatedWall(
                name=item.name, box=facing(box, normal), coefficient=HELD, temperature=option.kelvin("value")
            )
            item.scene.walls.append(wall)
    elif kind == "fixed":
        item.scene.sources.append(SourceBlock(item.name, box, 0.0, option.kelvin("value")))
    elif (power := _watts(option, box)) is None:
        item.note(f"its power is {NOT_APPLIED}, as a {option.text('type')} source does not give it in watts")
    else:
        if kind == "nonlinear":
            item.note(_VARIES)
        _add(item, box, power)


def _watts(option: Record, box: Box) -> float | None:
    kind = option.word("type", "total")
    if kind == "nonlinear":
        return interpolated(option["non_linear_curve"], "power")
    _, width, length = sorted(box.size)
    measure = {"total": 1.0, "volume": box.volume, "area": width * length}.get(kind)
    return (option.number("power", 0.0) or option.number("value", 0.0)) * measure if measure else None


def _add(item: FloObject, box: Box, power: float) -> None:
    if power := item.scene.heating(item.name, power):
        item.scene.sources.append(SourceBlock(item.name, box, power))


def controller(item: FloObject) -> None:
    """Its source runs at the starting frequency, or else the highest, and is never throttled."""
    record, control = item.record, item.attribute("controls", "control")
    record.dismiss("thigh_frequency_switching_criteria")
    curves = control.under("frequency_curves") if control else []
    start = record.number("starting_frequency", 0.0)
    if control:
        control.dismiss()
    if "source" not in record or not record["source"].flag("active", True):
        item.skip("a controller without an active source", matters=bool(curves))
    elif not curves:
        source(item.child(record["source"]))
    else:
        record["source"].dismiss("attachment_side")
        curve = min(curves, key=lambda c: abs(c.number("frequency") - start) if start else -c.number("frequency"))
        item.note(f"taken to stay at {curve.number('frequency'):g} Hz; {_VARIES}")
        _add(item, item.child(record["source"]).collapsed()[0], interpolated(curve["curve_points"], "power"))
