"""A FloXML project's air: gravity, ambient, domain and inlets."""

import math
from dataclasses import replace

from compactgen.geometry import Box, Vector, dot
from compactgen.model import STANDARD_GRAVITY, Conditions, Enclosure
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.floxml.air import check_fluid
from compactgen.readers.floxml.attributes import Attributes
from compactgen.readers.floxml.boundaries import BoundarySide, add_walls, cool_enclosures, sides_of
from compactgen.readers.floxml.item import FACES
from compactgen.readers.text import located, within
from compactgen.readers.xmltree import Record
from compactgen.spatial.directions import parse_direction
from compactgen.spatial.frames import scaled
from compactgen.spatial.walls import side_of

_SAME = 0.5  # K
_SEVERAL = "the air enters at several temperatures"


def read_project(root: Record, attributes: Attributes) -> None:
    """What the objects need to know before they are read."""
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
            scene.domain = Box(root["solution_domain"].vector("position"), root["solution_domain"].size())


def _model(model: Record, attributes: Attributes) -> None:
    scene = attributes.scene
    if "modeling" in model:
        modeling = model["modeling"]
        attributes.radiates = modeling.word("radiation", "on") != "off"
        scene.conditions = replace(
            scene.conditions, conduction_only=modeling.word("solution", "") == "conductiononly"
        )
        if modeling.flag("transient", False):
            scene.warnings.append("the project is transient; it is converted as steady, at its nominal powers")
        if "solar_radiation" in modeling and modeling["solar_radiation"].flag("solve_solar", True):
            scene.skip("the sun", "solar_radiation", "solar heating is not modelled", matters=True)
        modeling.dismiss("solar_radiation")
    if "gravity" in model:
        scene.conditions = replace(scene.conditions, gravity=_gravity(model["gravity"], scene))
    if "global" in model:
        values = model["global"]
        pressure = within(values.number("datum_pressure", 0.0) or Conditions.pressure, "<datum_pressure>", 1e3, 1e7)
        if "ambient_temperature" in values:
            attributes.default_ambient = values.kelvin("ambient_temperature")
        ambient = attributes.default_ambient or Conditions.ambient
        scene.conditions = replace(scene.conditions, pressure=pressure, ambient=ambient)
        _check_radiant(values, ambient, attributes)


def _gravity(record: Record, scene: ModelBuilder) -> Vector:
    record.dismiss("gravity_value", "normal_direction", "angled_direction")
    strength = record.amount("gravity_value", 0.0) if record.word("value_type", "user") == "user" else 0.0
    kind = record.word("type", "normal")
    if kind == "normal":
        word = record.word("normal_direction", "negy")
        direction = parse_direction(word.replace("neg", "-").replace("pos", "+"))
    elif kind == "angled":
        direction = parse_direction(" ".join(map(repr, record.vector("angled_direction"))))
    else:
        if not scene.conditions.conduction_only:
            scene.warnings.append("the file has no gravity, which these models need; unless given, it is -z")
        return Conditions.gravity
    return scaled(direction, strength or STANDARD_GRAVITY)


def _check_radiant(record: Record, ambient: float, attributes: Attributes) -> None:
    radiant = record.number("radiant_temperature", 0.0)
    if radiant and abs(radiant - ambient) > _SAME and attributes.radiates:
        attributes.scene.note(
            "<radiant_temperature>", "not used, and may bear on parts that radiate: they see the ambient"
        )


def read_domain(root: Record, attributes: Attributes) -> None:
    """What lies beyond the domain's sides, once the objects that reach them are known."""
    scene = attributes.scene
    if domain := scene.domain:
        record = root["solution_domain"]
        with located(attributes.path, record.place):
            faces = [side_of(domain, axis, high) for axis in range(3) for high in (False, True)]
            _sides(sides_of(record, attributes, faces), domain, attributes)
            if fluid := attributes.of(record, "fluids", "fluid"):
                check_fluid(fluid, scene)
    use_inlets(attributes)
    if attributes.beyond_enclosure:
        scene.conditions = replace(scene.conditions, ambient=attributes.beyond_enclosure)
    follows = [
        abs((wall.temperature or 0.0) - scene.conditions.ambient) < 1e-6 and wall.name in FACES
        for wall in scene.walls
    ]
    scene.walls = [
        replace(wall, temperature=None) if own else wall for wall, own in zip(scene.walls, follows, strict=True)
    ]


def _sides(sides: list[BoundarySide], domain: Box, attributes: Attributes) -> None:
    scene, has_air = attributes.scene, not attributes.scene.conditions.conduction_only
    walled_axes = sum(low.shut and high.shut for low, high in zip(sides[::2], sides[1::2], strict=True))
    scene.conditions = replace(scene.conditions, ducted=walled_axes >= 2 and has_air)
    if has_air and any(side.shut for side in sides) and walled_axes < 2:
        scene.warnings.append("the air is taken to cross the domain's symmetry faces; nothing is mirrored")
    cooling = add_walls(scene, sides, domain)
    shut_in = has_air and walled_axes == 3 and not scene.fans and not scene.enclosures
    if shut_in and any(side.coefficient for side in sides):
        scene.enclosures.append((Enclosure(name="solution domain", box=domain), False))
    open_sides = [side for side in sides if not side.shut]
    if len({side.ambient.number("pressure", 0.0) if side.ambient else 0.0 for side in open_sides}) > 1:
        scene.note("solution domain", "the <pressure> on its sides is not used, and may bear on the flow")
    for ambient in (side.ambient for side in sides if side.ambient):
        ambient.dismiss("velocity", "heat_transfer_coeff", "pressure")
        _check_radiant(ambient, ambient.kelvin("temperature"), attributes)
    _surroundings([side for side in open_sides if side not in cooling], cooling, attributes)
    cool_enclosures(attributes, sides)


def _surroundings(airy: list[BoundarySide], cooling: list[BoundarySide], attributes: Attributes) -> None:
    """The ambient is that of the sides where air enters, and only without any that of a cold plate."""
    scene, has_air = attributes.scene, not attributes.scene.conditions.conduction_only
    ambients = (side.ambient for side in (*airy, *cooling) if side.ambient and not side.shut)
    wind = max((air.vector("velocity") for air in ambients if "velocity" in air), key=_speed, default=None)
    if has_air and wind and _speed(wind):
        scene.conditions = replace(scene.conditions, velocity=_speed(wind), flow=scaled(wind, 1 / _speed(wind)))
        airy = [side for side in airy if dot(side.box.axes[2], wind) < 0 and side.ambient] or airy
    stated = [side.ambient.kelvin("temperature") if side.ambient else attributes.default_ambient for side in airy]
    beyond = [side.ambient.kelvin("temperature") for side in cooling if side.ambient]
    if beyond and not (has_air and any(stated)):
        scene.conditions = replace(scene.conditions, ambient=max(beyond))
    elif temperatures := [value for value in stated if value]:
        _ambient(scene, temperatures)


def _speed(velocity: Vector) -> float:
    return math.hypot(*velocity)


def _ambient(scene: ModelBuilder, temperatures: list[float]) -> None:
    scene.conditions = replace(scene.conditions, ambient=max(temperatures))
    scene.warnings[:] = [text for text in scene.warnings if not text.startswith(_SEVERAL)]
    if max(temperatures) - min(temperatures) > _SAME and not scene.conditions.conduction_only:
        scene.warnings.append(f"{_SEVERAL}; the highest, {max(temperatures):g} K, is used")


def use_inlets(attributes: Attributes) -> None:
    """Fixed flows that blow into the domain from one side are the approaching air, at their mean velocity."""
    scene, domain = attributes.scene, attributes.scene.domain
    if temperatures := [air for _, inflow, air in attributes.fixed_flows if inflow and air]:
        _ambient(scene, temperatures)
    inlets = [fan for fan, inflow, _ in attributes.fixed_flows if inflow and domain and _enters(fan.box, domain)]
    if not domain or not inlets or any(fan.box.axes[2] != inlets[0].box.axes[2] for fan in inlets):
        return
    direction = inlets[0].box.axes[2]
    section = domain.volume / abs(dot(domain.size, direction))
    rate = sum(fan.flow_rate or 0.0 for fan in inlets)
    scene.conditions = replace(scene.conditions, velocity=rate / section, flow=direction)


def _enters(face: Box, domain: Box) -> bool:
    """Whether `face` lies on the upstream side of the domain."""
    low, high = domain.bounds(face.axes)
    centre = [dot(face.centre, axis) for axis in face.axes]
    on_side = abs(centre[2] - low[2]) <= 0.02 * (high[2] - low[2])
    return on_side and all(low[axis] <= centre[axis] <= high[axis] for axis in (0, 1))
