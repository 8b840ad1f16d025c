"""What a board file says besides its parts: materials, PCBs, the air and what bounds and drives it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from compactgen.errors import InputError
from compactgen.geometry import WORLD, Box, Vector
from compactgen.model import STANDARD_GRAVITY, Board, Conditions, Enclosure, Fan, FlowResistance, Material
from compactgen.readers.flow import fan_curve, perforated_plate
from compactgen.readers.native.copper import with_children
from compactgen.readers.native.entry import Entry
from compactgen.readers.native.placement import aligned, free
from compactgen.readers.text import positive, within
from compactgen.spatial.frames import frame, reframed, scaled
from compactgen.support import materials

T = TypeVar("T")


def each(entries: Sequence[Entry], tag: str, build: Callable[[Entry], T], unique: bool = False) -> tuple[T, ...]:
    built, names = [], set()
    for entry in entries:
        if entry.tag == tag:
            with entry.located():
                if unique and entry.name in names:
                    raise InputError("this name is defined twice", "Keep one")
                names.add(entry.name)
                built.append(build(entry))
    return tuple(built)


def single(entries: Sequence[Entry], tags: tuple[str, ...], build: Callable[[Entry], T]) -> T | None:
    found = [entry for entry in entries if entry.tag in tags]
    if not found:
        return None
    with found[-1].located():
        if len(found) > 1:
            raise InputError(f"line {found[0].line} already has a <{found[0].tag}>", "Keep one")
        return build(found[0])


def material(entry: Entry) -> Material:
    values = [positive(value, "conductivity") for value in entry.numbers("conductivity", 1, 3)]
    return Material(
        entry.text("name"),
        sum(values) / len(values),
        entry.optional_positive("density") or Material.density,
        entry.optional_positive("specific-heat") or Material.specific_heat,
        (values[0], values[1], values[2]) if len(values) == 3 else None,
    )


def board(entry: Entry, defined: Mapping[str, Material], warnings: list[str]) -> Board:
    size = entry.size()
    anchor = entry.one_of("corner", "centre")
    if anchor:
        box = free(entry, size, [value * entry.scale for value in entry.numbers(anchor, 3)], anchor)
    else:  # its top face passes through the origin
        box = free(entry, size, [min(0.0, -size[2] * along) for along in entry.direction("up") or WORLD[2]], None)
    layered = any(child.tag == "layer" for child in entry.children)
    in_plane, through_plane = (0.0, 0.0) if layered else _board_conductivity(entry, size[2], defined, warnings)
    plain = Board(
        name=entry.text("name", "PCB"),
        box=box,
        in_plane=in_plane,
        through_plane=through_plane,
        power=entry.optional("power") or 0.0,
        emissivity=entry.optional("emissivity", 0.0, 1.0),
        max_temperature=entry.kelvin("max-temperature"),
    )
    return with_children(plain, entry, defined, warnings)


def _board_conductivity(
    entry: Entry, thickness: float, defined: Mapping[str, Material], warnings: list[str]
) -> tuple[float, float]:
    source = entry.one_of("in-plane", "copper", "material")
    if source == "in-plane" or "through-plane" in entry:
        return entry.positive("in-plane"), entry.positive("through-plane")
    if source == "copper":
        return materials.laminate(entry.number("copper", 0.0, 1.0))
    if source == "material":
        solid = materials.material(entry.text("material"), defined)
        x, y, z = solid.orthotropic or (solid.conductivity,) * 3
        return (x + y) / 2, z
    in_plane, through_plane, note = materials.typical_board(thickness)
    warnings.append(f"{entry.text('name', 'PCB')}: {note}; give in-plane and through-plane, or copper")
    return in_plane, through_plane


def air(entries: Sequence[Entry]) -> tuple[Conditions, Box | None]:
    conditions = single(entries, ("conditions",), _conditions) or Conditions()
    domain = single(entries, ("domain", "duct"), lambda entry: aligned(entry, entry.size()))
    if any(entry.tag == "duct" for entry in entries):
        conditions = replace(conditions, ducted=True)
    return conditions, domain


def _conditions(entry: Entry) -> Conditions:
    gravity = entry.direction("gravity")
    return Conditions(
        ambient=entry.kelvin("ambient") or Conditions.ambient,
        pressure=entry.optional("pressure", 1e3, 1e7) or Conditions.pressure,
        gravity=scaled(gravity, STANDARD_GRAVITY) if gravity else Conditions.gravity,
        velocity=entry.optional("velocity") or 0.0,
        flow=entry.direction("flow"),
        ducted=entry.flag("ducted"),
    )


def enclosure(entry: Entry) -> Enclosure:
    return Enclosure(
        name=entry.name,
        box=aligned(entry, entry.size()),
        wall_temperature=entry.kelvin("wall-temperature"),
        emissivity=entry.optional("emissivity", 0.0, 1.0),
    )


def _sides(entry: Entry, name: str) -> Vector:
    x, y, z = (within(value, name) for value in entry.numbers(name, 3))
    return (x, y, z)


def grille(entry: Entry) -> FlowResistance:
    size = scaled(_sides(entry, "size"), entry.scale)
    if size.count(0.0) != 1:
        raise InputError("a grille is flat", 'Make exactly one side 0, as in size="0 80 30"')
    if entry.one_of("loss-coefficient", "open-fraction") == "open-fraction":
        loss = perforated_plate(within(entry.positive("open-fraction"), "open-fraction", 0.0, 1.0))
    else:
        loss = entry.number("loss-coefficient")
    box = reframed(aligned(entry, size), frame(WORLD[size.index(0.0)]))
    return FlowResistance(name=entry.name, box=box, forchheimer=(0.0, 0.0, loss))


def flow_resistance(entry: Entry) -> FlowResistance:
    if "darcy" not in entry and "forchheimer" not in entry:
        raise InputError("darcy and forchheimer are both missing", "Give either or both")
    drag = {name: _sides(entry, name) for name in ("darcy", "forchheimer") if name in entry}
    return FlowResistance(name=entry.name, box=aligned(entry, entry.size()), **drag)


def fan(entry: Entry) -> Fan:
    entry.text("flow")
    axes = frame(entry.direction("flow") or WORLD[0])
    box = reframed(aligned(entry, scaled(_sides(entry, "size"), entry.scale)), axes)
    if axes[2].count(0.0) != 2 or not box.size[0] * box.size[1]:
        raise InputError("the fan has no face across its flow", "Give flow as an axis, and a size across it")
    if ("flow-rate" in entry) == bool(entry.children):
        raise InputError("a fan needs either a flow-rate or the <point>s of its curve", "Give one of the two")
    if "flow-rate" in entry:
        return Fan(name=entry.name, box=box, flow_rate=entry.positive("flow-rate"))
    points = entry.each("point", lambda point: (point.number("flow-rate"), point.number("pressure")))
    return Fan(name=entry.name, box=box, curve=fan_curve(points))
