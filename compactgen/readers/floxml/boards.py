"""FloXML's PCBs, with their layers and components."""

from dataclasses import replace
from itertools import accumulate, product

from compactgen.geometry import Box
from compactgen.model import Board, CopperLayer, Material
from compactgen.readers.floxml.heat import Heat
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.floxml.solids import add_part
from compactgen.readers.floxml.surfaces import read_surfaces
from compactgen.readers.solids import INSULATOR, board_of
from compactgen.readers.text import check_count, whole
from compactgen.readers.xmltree import Record
from compactgen.spatial.copper import evenly_spaced, with_layers
from compactgen.spatial.frames import frame, reframed, scaled
from compactgen.support.materials import laminate, material, typical_board

_USUAL_THICKNESS = 1.6e-3
_COPPER = {
    "percentconductorbyvol": "percent_conductor_by_vol",
    "boardmass": "board_mass",
    "layerdefinition": "layer_definition",
}


def board(item: FloObject) -> None:
    record = item.record
    if not (thickness := record.amount("thickness", 0.0)):
        item.note(f"no thickness is given; taken as {_USUAL_THICKNESS * 1e3:g} mm")
    box = item.rectangle(thickness or _USUAL_THICKNESS)
    power = sum(_component(item.child(component), box.size[2]) for component in record.under("components"))
    emissivity = read_surfaces(item, box, record.text("dielectric_material", ""))
    item.scene.boards.append(replace(_laminate(item, box), power=power, emissivity=emissivity))


def _laminate(item: FloObject, box: Box) -> Board:
    record = item.record
    record.dismiss("conducting_type", *_COPPER.values())
    conductor = item.material(record.text("conductor_material", "")) or material("copper")
    dielectric = item.material(record.text("dielectric_material", "")) or material("fr4")
    bare = Board(name=item.name, box=box, in_plane=INSULATOR, through_plane=INSULATOR)
    if record.word("modeling_level", "conducting") == "nonconducting":
        item.note("the file states that it does not conduct, so only the air cools its parts")
        if 0 < record.number("heat_dissipated_to_air", 0.0) < 100:
            item.note("all its parts' power is applied, whatever its <heat_dissipated_to_air>")
        return bare
    record.dismiss("heat_dissipated_to_air")
    given = [kind for kind, tag in _COPPER.items() if tag in record]
    kind = record.word("conducting_type", given[0] if given else "")
    if kind not in given:
        in_plane, through, note = typical_board(box.size[2])
        item.note(note)
        return replace(bare, in_plane=in_plane, through_plane=through)
    if kind == "layerdefinition" and (layers := _layers(record["layer_definition"], conductor, box.size[2])):
        if not record.text("dielectric_material", ""):
            return with_layers(bare, layers)
        resin = board_of(item.name, box, dielectric)
        return with_layers(bare, layers, (), resin.through_plane, resin.in_plane)
    share = 0.0
    if kind == "percentconductorbyvol":
        share = record.amount("percent_conductor_by_vol", high=100.0) / 100
    elif kind == "boardmass":
        density, span = record.amount("board_mass") / box.volume, conductor.density - dielectric.density
        share = min(max((density - dielectric.density) / span, 0.0), 1.0) if span else 0.0
        item.note(f"by its mass, it is taken to hold {share:.1%} of conductor")
    in_plane, through = laminate(share, conductor.conductivity, dielectric.conductivity)
    return replace(bare, in_plane=in_plane, through_plane=through)


def _layers(definition: Record, conductor: Material, thickness: float) -> tuple[CopperLayer, ...]:
    """From the top down. Layers that fill the board lie on each other; those without copper are dielectric."""
    stated = [
        (layer.amount("thickness"), layer.amount("percentage_coverage", high=100.0) / 100) for layer in definition
    ]
    depths = [0.0, *accumulate(own for own, _ in stated)]
    layers = [
        CopperLayer(
            name=f"layer {n}", thickness=own, depth=depth, coverage=coverage, conductivity=conductor.conductivity
        )
        for n, ((own, coverage), depth) in enumerate(zip(stated, depths, strict=False), start=1)
        if own
    ]
    placed = layers if 0.98 < depths[-1] / thickness < 1 + 1e-6 or not layers else evenly_spaced(layers, thickness)
    return tuple(layer for layer in placed if layer.coverage)


def _component(item: FloObject, board_thickness: float) -> float:
    """Adds each copy of a component, and gives the power that is spread over the board instead."""
    record, places = item.record, _places(item.record)
    size, power = record.size(flat=True), record.amount("power", 0.0)
    if record.word("modeling_options", "discrete") == "applyoverboard":
        item.skip("its power is spread over its board, as the file states")
        return power * len(places)
    if not record.flag("solid_component", True):
        item.note("only a source of heat in the file; taken as a solid of its size")
    below, made_of = record.word("side", "top") == "bottom", record.text("component_material", "")
    case, foot = (record.amount(f"resistance_junction_{name}", 0.0) or None for name in ("case", "board"))
    for x, y in places:
        box = item.scene.thickened(item.name, item.box(size, (x, y, -size[2] if below else board_thickness)))
        add_part(item, box, Heat(power), made_of, junction_to_case=case, junction_to_board=foot)
        if below:
            turned = reframed(box, frame(scaled(box.axes[2], -1), box.axes[0]))
            item.scene.parts[-1] = replace(item.scene.parts[-1], geometry=turned)
    check_count(len(item.scene.parts))
    if len(places) > 1 and power:
        item.note("each copy in its pattern is taken to have the stated power")
    return 0.0


def _places(component: Record) -> list[tuple[float, float]]:
    if "pattern" not in component:
        return [(0.0, 0.0)]
    pattern = component["pattern"]
    counts = [whole(pattern.number(f"number_in_{axis}"), f"<number_in_{axis}>") for axis in "xy"]
    check_count(counts[0] * counts[1])
    along_x, along_y = (pattern.amount(f"pitch_in_{axis}") for axis in "xy")
    return [(column * along_x, row * along_y) for row, column in product(range(counts[1]), range(counts[0]))]
