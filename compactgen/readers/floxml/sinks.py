"""FloXML's parametric heat sinks: fins run along local x, repeat along y and rise along z."""

from compactgen.errors import InputError
from compactgen.geometry import Box, Fins
from compactgen.model import Material
from compactgen.physics.surfaces import fin_efficiency
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.floxml.solids import add_part
from compactgen.readers.floxml.surfaces import stated_exchange
from compactgen.readers.text import whole
from compactgen.readers.xmltree import Record
from compactgen.spatial.fin_arrays import pin_fins, plate_fins
from compactgen.support.materials import material

_UNEVEN = ("centergap", "inset", "offset")


def heat_sink(item: FloObject) -> None:
    record = item.record
    base = item.box(record.size("heat_sink_base"))
    kind = record.word("heat_sink_type")
    if kind not in ("platefin", "pinfin"):
        raise InputError(f"<heat_sink_type> is {record.text('heat_sink_type')!r}", "Write plate_fin or pin_fin")
    record.dismiss("plate_definition", "pin_definition", "fabrication")
    definition = record["plate_definition" if kind == "platefin" else "pin_definition"]
    fins = _plates(definition, base) if kind == "platefin" else _pins(definition, base)
    solid = item.material()
    if "fabrication" in record and record["fabrication"].word("fabrication_type", "") == "bonded":
        item.note("its fins are taken as one piece with the base, without a bond's resistance")
        own = item.material(record["fabrication"].text("fin_material", ""))
        if own and own != solid:
            item.note(f"the material of its fins, {own.name}, is taken for its base too")
            solid = own
    add_part(item, fins, material=solid, known_resistance=_stated_resistance(item, fins, solid))
    if ignored := _irregularities(definition):
        item.note(f"its fins are taken as alike and evenly spaced, without {', '.join(ignored)}")


def _stated_resistance(item: FloObject, fins: Fins, solid: Material | None) -> float | None:
    """From base to air, where the file states the coefficient on its fins."""
    stated = stated_exchange(item, "all_surface_exchange")
    if stated is None:
        return None
    coefficient, temperature = stated
    if temperature is not None:
        item.note(f"its surface exchange's {temperature:g} K is not used, and may bear on it: it heats the air")
    coefficient, section = max(coefficient, 1e-3), fins.thickness / (4 if fins.pins else 2)
    conductivity = (solid or material("aluminium")).conductivity
    efficiency = fin_efficiency(coefficient, conductivity, section, fins.height + section)
    floor = fins.porosity * fins.box.size[0] * fins.box.size[1]
    return 1 / (coefficient * (floor + efficiency * (fins.wetted_area - floor)))


def _plates(definition: Record, base: Box) -> Fins:
    fins = definition["internal_fins"]
    count = whole(definition.number("number_internal_fins"), "<number_internal_fins>", low=0) + 2
    uniform = fins.word("fin_style", "uniform") == "uniform"
    thickness = fins.positive("uniform_width") if uniform else _mean(fins, "tapered_{}_width")
    return plate_fins(base, count, thickness, fins.positive("fin_height"))


def _pins(definition: Record, base: Box) -> Fins:
    pin = definition["pin_geometry"]
    rows, columns = (whole(definition.number(f"pins_in_{axis}_direction"), f"pins along {axis}") for axis in "xy")
    whole(rows * columns, "the number of pins")
    uniform = pin.word("pin_style", "uniform") == "uniform"
    square = pin.word("pin_type", "rectangular") == "rectangular"
    if square:
        length = pin.positive("uniform_length" if uniform else "tapered_length")
        thickness = pin.positive("uniform_width") if uniform else _mean(pin, "tapered_{}_width")
    else:
        length = thickness = pin.positive("circular_diameter") if uniform else _mean(pin, "circular_{}_diameter")
    return pin_fins(
        base,
        rows,
        columns,
        thickness,
        pin.positive("pin_height"),
        section="square" if square else "round",
        length=length,
        staggered=definition.word("pin_arrangement", "inline") != "inline",
    )


def _mean(record: Record, name: str) -> float:
    return (record.positive(name.format("base")) + record.amount(name.format("tip"))) / 2


def _irregularities(definition: Record) -> list[str]:
    found = []
    for group in (definition, *(child for child in definition if child.kind == "endfins")):
        found += [f"<{value.tag}>" for value in group if value.kind.endswith(_UNEVEN) and group.number(value.tag)]
        if group.word("end_fin_style", "useasinternal") != "useasinternal":
            found.append("their own end fins")
        brackets = (child for child in group if child.kind.endswith("bracket"))
        found += [f"<{bracket.tag}>" for bracket in brackets if bracket.flag("use_brackets", True)]
    return found
