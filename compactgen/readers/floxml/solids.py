"""FloXML's solids, boards, packages and heat sources."""

from dataclasses import replace
from typing import Any

from compactgen.errors import InputError
from compactgen.geometry import Box, Geometry, Round, dot
from compactgen.model import Board, Enclosure, Part
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.solids import board_of
from compactgen.readers.sources import SourceBlock
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import frame, hollowed, joint_box, middle, outer_box, reframed, scaled
from compactgen.support.materials import laminate, material, typical_board

_WALLS = [f"{axis}_{side}_wall" for axis in "xyz" for side in ("low", "high")]
_BOARD_NODES, _CASE_NODES = ("pcb", "board", "bottom"), ("case", "top")


def add_part(item: FloObject, geometry: Geometry, **values: Any) -> None:
    stated = {"material": item.material(), "emissivity": item.emissivity(), **_thermal(item, outer_box(geometry))}
    item.scene.parts.append(Part(name=item.name, geometry=geometry, package=item.assembly, **stated | values))
    if item.record.text("surface_exchange", ""):
        item.scene.note(item.name, "its surface exchange attribute is not used")


def _thermal(item: FloObject, box: Box | None) -> dict[str, Any]:
    record = item.attribute("thermal", "thermals")
    if record is None:
        return {}
    model = record.word("thermal_model", "conduction")
    if model == "fixedtemperature":
        return {"surface_temperature": record.kelvin("fixed_temperature")}
    if model == "jouleheating" or (box is None and record.word("fixed_heat_flow", "") == "powerarea"):
        raise InputError(f"the power of {record.name!r} is not stated in watts", "Give it as a total power")
    if box and record.word("fixed_heat_flow", "") == "powerarea":
        return {"power": record.amount("power_area") * box.area}
    return {"power": record.amount("power", 0.0)}


def cuboid(item: FloObject) -> None:
    flat, axis = item.collapsed()
    if axis is None:
        box = item.box(item.record.size())
    else:  # a sheet keeps its thickness for conduction
        box = item.scene.thickened(item.name, item.box(item.record.size(flat=True)) if flat.area else flat)
    add_part(item, box)
    for hole in item.record.under("holes"):
        if hole.kind == "hole":
            item.scene.skip(hole.name, "hole", f"{item.name} is taken as solid", matters=True)


def cylinder(item: FloObject) -> None:
    radius, height = item.record.positive("radius"), item.record.positive("height")
    add_part(item, Round("cylinder", item.box((2 * radius, 2 * radius, height), (-radius, -radius, 0.0))))


def die(item: FloObject) -> None:
    record = item.record
    if record.word("power_dissipation_type", "uniform") == "uniform":
        power = record.amount("uniform_power", 0.0)
    else:
        patches = [patch for patch in map(Record, record.element.iterdescendants()) if "power" in patch]
        power = sum(patch.amount("power") for patch in patches)
        item.scene.note(item.name, f"its power map is spread evenly, and sums to {power:g} W")
    add_part(item, item.box(record.size()), material=item.material("die_material"), power=power)


def source(item: FloObject) -> None:
    box, _ = item.collapsed()
    attribute = item.attribute("source", "sources")
    power = 0.0
    for option in (attribute.under("source_options") or [attribute]) if attribute else []:
        kind, quantity = option.word("type", "total"), option.word("applies_to", "temperature")
        if quantity == "temperature" and kind in ("total", "volume", "area"):
            stated = next((name for name in (f"power_{kind}", "power") if name in option), "value")
            _, width, length = sorted(box.size)
            power += option.amount(stated) * {"total": 1.0, "volume": box.volume, "area": width * length}[kind]
        else:
            name = f"{item.name} ({option.text('applies_to', quantity)})"
            item.scene.skip(name, "source", f"a {kind} source that states no power", matters=True)
    if power:
        item.scene.sources.append(SourceBlock(item.name, box, power))
    else:
        item.scene.skip(item.name, "source", "a source without power")


def board(item: FloObject) -> None:
    record = item.record
    length, width, _ = record.size(flat=True)
    box = item.scene.thickened(item.name, item.box((length, width, record.amount("thickness", 0.0))))
    in_plane, through = _laminate(item, box)
    power = _thermal(item, box).get("power", 0.0)
    pcb = Board(name=item.name, box=box, in_plane=in_plane, through_plane=through, power=power)
    item.scene.boards.append(replace(pcb, emissivity=item.emissivity()))
    for component in record.under("components"):
        if component.flag("active", True):
            _component(item.child(component), box.size[2])
        else:
            item.scene.skip(component.name, component.tag, "inactive or ignored")


def _laminate(item: FloObject, box: Box) -> tuple[float, float]:
    record = item.record
    copper = _conductor_share(record, box.size[2])
    if copper is not None:
        conductor, dielectric = (
            item.attribute(f"{name}_material", "materials") for name in ("conductor", "dielectric")
        )
        solids = (
            item.attributes.material(named.name) if named else material(default)
            for named, default in ((conductor, "copper"), (dielectric, "fr4"))
        )
        return laminate(copper, *(solid.conductivity for solid in solids))
    if record.text("material", "") and (solid := item.material()):
        stated = board_of(item.name, box, solid)
        return stated.in_plane, stated.through_plane
    in_plane, through, note = typical_board(box.size[2])
    item.scene.note(item.name, note)
    return in_plane, through


def _conductor_share(record: Record, thickness: float) -> float | None:
    kind = record.word("conducting_type", "percentconductorbyvol")
    if kind == "percentconductorbyvol" and "percent_conductor_by_vol" in record:
        return record.amount("percent_conductor_by_vol", high=100.0) / 100
    layers = [{child.kind: child.tag for child in layer} for layer in record.under("layers")]
    total = 0.0
    for layer, tags in zip(record.under("layers"), layers, strict=True):
        depth, cover = ([tag for kind, tag in tags.items() if word in kind] for word in ("thickness", "coverage"))
        if len(depth) != 1 or len(cover) != 1:
            return None
        total += layer.amount(depth[0]) * layer.amount(cover[0], high=100.0) / 100
    return min(total / thickness, 1.0) if layers else None


def _component(item: FloObject, board_thickness: float) -> None:
    record = item.record
    size = record.size(flat=True)
    side = record.word("side", "top")
    box = item.box(size, (0.0, 0.0, -size[2] if side == "bottom" else board_thickness))
    if side == "bottom":
        box = reframed(box, frame(scaled(box.axes[2], -1), box.axes[0]))
    case, foot = (record.amount(f"resistance_junction_{name}", 0.0) for name in ("case", "board"))
    if any("pattern" in child.kind for child in record) or side not in ("top", "bottom"):
        item.scene.note(
            item.name, "its pattern or second side is not read: it counts once, so check the total power"
        )
    add_part(
        item,
        item.scene.thickened(item.name, box),
        material=item.material("component_material") if record.text("component_material", "") else None,
        power=record.amount("power", 0.0),
        **({"junction_to_case": case, "junction_to_board": foot} if case and foot else {}),
    )


def network(item: FloObject) -> None:
    """A junction with one resistance to a case node and one to a board node; any other network is one solid."""
    nodes = [item.child(record) for record in item.record.under("network_nodes")]
    boxes = {
        node.name: [node.child(c).collapsed()[0] for c in node.record.under("network_cuboids")] for node in nodes
    }
    if not any(boxes.values()):
        raise InputError("its nodes have no geometry", "Give them a <network_cuboid>")
    axes = item.box((1.0, 1.0, 1.0)).axes
    box = item.scene.thickened(item.name, joint_box([b for group in boxes.values() for b in group], axes))
    values: dict[str, Any] = {"power": sum(_thermal(node, None).get("power", 0.0) for node in nodes)}
    if ends := _two_resistors(item.record, {name: joint_box(b, axes) for name, b in boxes.items() if b}):
        (values["junction_to_board"], foot), (values["junction_to_case"], top) = ends
        rise = [dot(middle(top), axis) - dot(middle(foot), axis) for axis in axes]
        up = max(range(3), key=lambda axis: (abs(rise[axis]), axis))
        box = reframed(box, frame(scaled(axes[up], -1 if rise[up] < 0 else 1), axes[(up + 1) % 3]))
    else:
        item.scene.note(item.name, "no two-resistor network, so it is one solid package without a junction")
    add_part(item, box, material=material("package"), **values)


def _two_resistors(record: Record, nodes: dict[str, Box]) -> list[tuple[float, Box]]:
    """The resistance to the board node and to the case node, each with that node's box."""
    links = [({link.text("i_node"), link.text("j_node")}, link) for link in record.under("resistances")]
    if len(links) != 2 or len(junction := links[0][0] & links[1][0]) != 1:
        return []
    ends = {name: link.positive("resistance") for pair, link in links for name in pair - junction}
    if len(ends) != 2 or not ends.keys() <= nodes.keys():
        return []

    def height(name: str) -> tuple[int, float]:
        case, foot = (any(word in name.lower() for word in words) for words in (_CASE_NODES, _BOARD_NODES))
        return case - foot, dot(middle(nodes[name]), nodes[name].axes[2])

    return [(ends[name], nodes[name]) for name in sorted(ends, key=height)]


def enclosure(item: FloObject) -> None:
    record = item.record
    wall = 0.0 if record.word("modeling_level", "thick") == "thin" else record.amount("wall_thickness", 0.0)
    thermal = _thermal(item, None)
    if thermal.get("power"):
        item.scene.sources.append(SourceBlock(item.name, item.box(record.size()), thermal["power"]))
    holes = [hole for hole in map(Record, record.element.iterdescendants()) if hole.kind == "hole"]
    for hole in holes:
        item.scene.skip(hole.name, "hole", "an opening in an enclosure's wall", matters=True)
    walls = Enclosure(
        name=item.name,
        box=hollowed(item.box(record.size()), wall),
        wall_temperature=thermal.get("surface_temperature"),
        emissivity=item.emissivity(),
    )
    absent = any(not record.flag(name, True) for name in _WALLS if record.text(name, ""))
    item.scene.enclosures.append((walls, bool(holes) or absent))


def unconverted(item: FloObject) -> None:
    """Lists an object of another kind. A powered solid stays in the model as a cuboid, so that its power does."""
    record, reason = item.record, "this kind of object is not read"
    if file := record.text("file", ""):
        absent = not (item.attributes.path.parent / file.replace("\\", "/").rpartition("/")[2]).is_file()
        reason = f"it points to the file {file}, which is {'absent' if absent else 'in a format that is not read'}"
    if power := _thermal(item, None).get("power"):
        length, width = record.amount("length", 0.0), record.amount("width", 0.0)
        size = record.size(flat=True) if "size" in record else (length, width, record.amount("thickness", 0.0))
        item.scene.note(item.name, f"a powered {record.tag}, taken as an unturned cuboid of its size")
        add_part(item, item.scene.thickened(item.name, item.box(size)))
        return
    if power := record.amount("power_dissipation", 0.0):
        reason += f"; its {power:g} W are left out with it"
    item.scene.skip(item.name, record.tag, reason, matters=True)
    for child in record:
        if child.kind == "source" and len(child.element):
            source(item.child(child))
