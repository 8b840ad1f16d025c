"""A FloXML project's air: gravity, ambient, domain and inlets."""

import math
from dataclasses import replace

from compactgen.geometry import Box, Vector, dot
from compactgen.model import STANDARD_GRAVITY, Conditions
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.floxml.item import Attributes
from compactgen.readers.text import located, within
from compactgen.readers.xmltree import Record
from compactgen.spatial.directions import parse_direction
from compactgen.spatial.frames import scaled

_FACES = [f"{axis}_{side}" for axis in "xyz" for side in ("low", "high")]


def read_setting(root: Record, attributes: Attributes) -> None:
    scene = attributes.scene
    if "model" in root:
        with located(attributes.path, root["model"].place):
            _model(root["model"], attributes)
    else:
        scene.warnings.append(
            "the file holds no project settings; unless given, gravity is -z and the air is still"
        )
    if "solution_domain" in root:
        with located(attributes.path, root["solution_domain"].place):
            _domain(root["solution_domain"], attributes)


def _model(model: Record, attributes: Attributes) -> None:
    scene = attributes.scene
    if "modeling" in model:
        attributes.radiates = model["modeling"].word("radiation", "on") != "off"
        if model["modeling"].flag("transient", False):
            scene.warnings.append("the project is transient; it is converted as steady, at its nominal powers")
    if "gravity" in model:
        scene.conditions = replace(scene.conditions, gravity=_gravity(model["gravity"], scene))
    if "global" in model:
        values = model["global"]
        pressure = within(values.number("datum_pressure", Conditions.pressure), "<datum_pressure>", 1e3, 1e7)
        ambient = values.kelvin("ambient_temperature") if "ambient_temperature" in values else Conditions.ambient
        scene.conditions = replace(scene.conditions, pressure=pressure, ambient=ambient)


def _gravity(record: Record, scene: ModelBuilder) -> Vector:
    strength = record.amount("gravity_value", 0.0) if record.word("value_type", "user") == "user" else 0.0
    kind = record.word("type", "normal")
    if kind == "normal":
        word = record.word("normal_direction", "negy")
        direction = parse_direction(word.replace("neg", "-").replace("pos", "+"))
    elif vectors := [child for child in record if "x" in child or "i" in child]:
        parts = record.vector(vectors[0].tag, "xyz" if "x" in vectors[0] else "ijk")
        direction = parse_direction(" ".join(map(repr, parts)))
    else:
        scene.warnings.append("the file has no gravity, which these models need; unless given, it is -z")
        return Conditions.gravity
    return scaled(direction, strength or STANDARD_GRAVITY)


def _domain(record: Record, attributes: Attributes) -> None:
    scene = attributes.scene
    scene.domain = Box(record.vector("position"), record.size())
    closed = [record.word(f"{face}_boundary", "open") == "symmetry" for face in _FACES]
    walled_axes = sum(low and high for low, high in zip(closed[::2], closed[1::2], strict=True))
    scene.conditions = replace(scene.conditions, ducted=walled_axes >= 2)
    if any(closed) and walled_axes < 2:
        scene.warnings.append("the domain's symmetry faces are taken as open; nothing is mirrored")
    names = [record.text(f"{face}_ambient", "") for face, shut in zip(_FACES, closed, strict=True) if not shut]
    ambients = [attributes.named("ambients", name) for name in names if name]
    if ambients:
        _ambient(scene, [ambient.kelvin("temperature") for ambient in ambients])
        wind = max((air.vector("velocity") for air in ambients if "velocity" in air), key=_speed, default=None)
        if wind and _speed(wind):
            scene.conditions = replace(scene.conditions, velocity=_speed(wind), flow=scaled(wind, 1 / _speed(wind)))
    fluid = attributes.named("fluids", record.text("fluid")) if record.text("fluid", "") else None
    if fluid and fluid.number("density", 1.0) > 5:
        scene.note(fluid.name, "this fluid is no gas, and every result here is for air")


def _speed(velocity: Vector) -> float:
    return math.hypot(*velocity)


def _ambient(scene: ModelBuilder, temperatures: list[float]) -> None:
    scene.conditions = replace(scene.conditions, ambient=max(temperatures))
    if max(temperatures) - min(temperatures) > 0.5:
        scene.warnings.append(
            f"the air enters at several temperatures; the highest, {max(temperatures):g} K, is used"
        )


def use_inlets(attributes: Attributes) -> None:
    """Fixed flows that blow into the domain from one side are the approaching air, at their mean velocity."""
    scene, domain = attributes.scene, attributes.scene.domain
    inlets = [(fan, air) for fan, air in attributes.inlets if domain and _enters(fan.box, domain)]
    if not domain or not inlets or any(fan.box.axes[2] != inlets[0][0].box.axes[2] for fan, _ in inlets):
        return
    direction = inlets[0][0].box.axes[2]
    section = domain.volume / abs(dot(domain.size, direction))
    rate = sum(fan.flow_rate or 0.0 for fan, _ in inlets)
    scene.conditions = replace(scene.conditions, velocity=rate / section, flow=direction)
    if temperatures := [air for _, air in inlets if air]:
        _ambient(scene, temperatures)


def _enters(face: Box, domain: Box) -> bool:
    """Whether `face` lies on the upstream side of the domain."""
    low, high = domain.bounds(face.axes)
    centre = [dot(face.centre, axis) for axis in face.axes]
    on_side = abs(centre[2] - low[2]) <= 0.02 * (high[2] - low[2])
    return on_side and all(low[axis] <= centre[axis] <= high[axis] for axis in (0, 1))
