"""FloXML's plain solids, dies and heat pipes."""

import math
from typing import Any

from compactgen.geometry import Geometry, Round
from compactgen.model import Part
from compactgen.readers.floxml.heat import Heat, thermal
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.floxml.surfaces import read_exchange, read_surfaces
from compactgen.spatial.frames import outer_box
from compactgen.spatial.walls import facing
from compactgen.support.materials import material
from compactgen.support.wording import NOT_APPLIED


def add_part(
    item: FloObject, geometry: Geometry, heat: Heat | None = None, made_of: str | None = None, **values: Any
) -> None:
    """Its heat and the name of its material are by default those that the object states."""
    box, made_of = outer_box(geometry), item.material_name if made_of is None else made_of
    heat = heat or thermal(item, box)
    stated: dict[str, Any] = {"material": item.material(made_of), "emissivity": read_surfaces(item, box, made_of)}
    stated |= {"power": heat.power, "surface_temperature": heat.temperature, "package": item.assembly}
    stated |= {"name": item.name}
    item.scene.parts.append(Part(geometry=geometry, **stated | values))


def cuboid(item: FloObject) -> None:
    """A collapsed one keeps its thickness for conduction."""
    flat, axis = item.collapsed()
    box = item.box(item.record.size(flat=axis is not None))
    box = item.scene.thickened(item.name, box)
    if axis is not None:
        item.scene.sheets[len(item.scene.parts)] = facing(flat, flat.axes[axis])
    add_part(item, box)
    read_exchange(item, box)
    item.record.dismiss("holes")
    for hole in item.record.under("holes"):
        if hole.kind == "hole":
            item.scene.skip(hole.name, "hole", f"{item.name} is taken as solid", matters=hole.flag("active", True))


def cylinder(item: FloObject) -> None:
    radius, height = item.record.positive("radius"), item.record.positive("height")
    add_part(item, Round("cylinder", item.box((2 * radius, 2 * radius, height), (-radius, -radius, 0.0))))


def slanted(item: FloObject) -> None:
    """A prism, a tetrahedron or a sloping block stays as a cuboid if it has heat to give, and is else left out."""
    record = item.record
    if record.kind != "slopingblock":
        size = record.size()
    else:
        by_sides = record.word("use", "") == "usesides"
        length = (
            math.hypot(record.amount("adjacent"), record.amount("opposite"))
            if by_sides
            else record.amount("length")
        )
        size = (length, record.positive("width"), record.amount("thickness"))
    box = item.box(size)
    if (heat := thermal(item, box)) == Heat():
        item.skip("a slanted solid without heat", matters=True)
        return
    item.note(f"a {record.tag} with heat, taken as an unturned cuboid of its size")
    record.dismiss("use", "length", "angle", "adjacent", "opposite", "thick")
    add_part(item, item.scene.thickened(item.name, box), heat)


def die(item: FloObject) -> None:
    record = item.record
    record.dismiss("uniform_power", "non_uniform_type", "discrete_sources", "total_coverage_sources")
    usual = "uniform" if "uniform_power" in record or "non_uniform_type" not in record else ""
    if record.word("power_dissipation_type", usual) == "uniform":
        power = record.amount("uniform_power", 0.0)
    else:
        if record.word("non_uniform_type", "discrete" if "discrete_sources" in record else "") == "discrete":
            power = sum(patch.amount("power") for patch in record.under("discrete_sources"))
        else:
            power = sum(cell.value() for cell in record["total_coverage_sources"]["powers"])
        item.note(f"its power map is spread evenly, and sums to {power:g} W; its hot spots run hotter")
    heat = Heat(item.scene.heating(item.name, power))
    add_part(item, item.box(record.size()), heat, record.text("die_material", "") or item.material_name)


def heat_pipe(item: FloObject) -> None:
    """A part for each of its cuboids, which share its resistance by their length."""
    record = item.record
    segments = [item.child(cuboid) for cuboid in record.under("network_cuboids")]
    if not segments:
        item.skip("a heat pipe without cuboids", matters=True)
        return
    boxes = [item.scene.thickened(item.name, segment.collapsed()[0]) for segment in segments]
    per_metre = record.positive("effective_thermal_resistance") / sum(max(box.size) for box in boxes)
    for segment, box in zip(segments, boxes, strict=True):
        own = {"name": item.name, "material": material("copper"), "heat_pipe": per_metre * max(box.size)}
        add_part(segment, box, Heat(), "", **own)
    if "maximum_heat_flow" in record:
        item.scene.capacities.append((item.name, record.positive("maximum_heat_flow")))


def unconverted(item: FloObject) -> None:
    """Lists an object of another kind, with the power that it states."""
    record, reason = item.record, "this kind of object is not read"
    if file := record.text("file", ""):
        absent = not (item.attributes.path.parent / file.replace("\\", "/").rpartition("/")[2]).is_file()
        reason = f"it points to the file {file}, which is {'absent' if absent else 'in a format that is not read'}"
    if record.kind in ("pdml", "powermap", "tec"):
        item.note(f"its power is {NOT_APPLIED}, if it has any, as the file does not give it in watts")
    power = record.number("power_dissipation", 0.0) + thermal(item, None).power
    if record.word("thermal_properties", "") == "heatinputextractionrate":
        power += record.number("heat_input_extraction_rate", 0.0)
    item.skip(reason, matters=True, power=power)
