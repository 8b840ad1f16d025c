"""FloXML's compact packages: two resistors, DELPHI components and networks. Each becomes one part."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from compactgen.geometry import Box, dot
from compactgen.readers.floxml.heat import Heat, thermal
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.floxml.solids import add_part
from compactgen.readers.floxml.surfaces import read_surfaces
from compactgen.readers.xmltree import Record
from compactgen.spatial.frames import frame, joint_box, middle, reframed, scaled
from compactgen.support.materials import material

Link = tuple[str, str, float]  # two nodes, and the resistance between them

_BOARD_NODES, _CASE_NODES = ("pcb", "board", "bot", "lead"), ("case", "top")
_MOST_NODES = 2000
_REDUCED = "its network is reduced to the resistances from its junction to its top and to its foot"


def two_resistor(item: FloObject) -> None:
    record = item.record
    record.dismiss("size", "detailed_size", "package_type", "top_style", "junction_top_resistance")
    if "size" in record:
        box = item.box(record.size(flat=True))
    else:
        detail = record["detailed_size"]
        height = detail.amount("top_layer_thickness") + detail.amount("bottom_layer_thickness")
        box = item.box((detail["size"].positive("x"), detail["size"].positive("y"), height))
    case, board = record.positive("junction_case_resistance"), record.amount("junction_board_resistance", 0.0)
    if not board and (top := record.amount("junction_top_resistance", 0.0)):
        item.note("in this obsolete form, its <junction_case_resistance> is taken to lead to the board")
        case, board = top, case
    _add(item, box, record.amount("junction_power"), junction_to_case=case, junction_to_board=board or None)


def delphi(item: FloObject) -> None:
    record = item.record
    record.dismiss("geometry", "package_type", "top_style", "package_definition")
    body, layers = record["geometry"]["body_overall"], record["geometry"]["thickness"]
    height = sum(layers.amount(f"{name}_layer") for name in ("top", "middle", "bottom"))
    box = item.box((body.positive("x"), body.positive("y"), height + record.amount("standoff_thickness", 0.0)))
    powers = {f"junction{n}": power.value() for n, power in enumerate(record["junctions"], start=1)}
    links = [(_node(link, "i"), _node(link, "j"), link.amount("resistance")) for link in record["network"]]
    nodes = {node for link in links for node in link[:2]}
    top, foot = ({node for node in nodes if node.startswith(words)} for words in ("top", ("bottom", "leadconnect")))
    foot |= set() if any(node.startswith("lead") for node in foot) else {n for n in nodes if n.startswith("lead")}
    case, tab = (_resistance(links, powers, ends) for ends in (top, foot))
    item.note(_REDUCED if tab else "its network has no path to the board, so it conducts there as a plain package")
    joint = _solder(record["package_definition"])
    _add(item, box, sum(powers.values()), junction_to_case=case, junction_to_tab=tab, contact_resistance=joint)


def _node(link: Record, end: str) -> str:
    name, number = link.word(f"node_{end}"), link.number(f"node_{end}_junction_number", 1.0)
    return f"junction{number:g}" if name == "junction" else name


def _solder(definition: Record) -> float:
    """The resistance of a package's leads or balls."""
    if "leads" in definition:
        return definition["leads"].amount("leads_resistance", 0.0)
    balls = definition["balls_pins"]
    rings = [value for name in ("inner", "outer") if (value := balls.amount(f"{name}_resistance_to_pcb", 0.0))]
    total = balls.amount("total_resistance_to_pcb", 0.0)
    if rings and not (total and balls.word("coverage", "") == "fullcoverage"):
        return 1 / sum(1 / ring for ring in rings)
    return total


def network(item: FloObject) -> None:
    """Nodes are at its top or its foot by their names, or else by where they lie."""
    nodes = [item.child(record) for record in item.record.under("network_nodes")]
    heats = {node.name: thermal(node, None) for node in nodes}
    powers = {name: heat.power for name, heat in heats.items() if heat.power}
    cuboids = [(node.name, node.child(c)) for node in nodes for c in node.record.under("network_cuboids")]
    if not cuboids:
        item.skip("its nodes have no geometry", matters=True, power=sum(powers.values()))
        return
    if held := [name for name, heat in heats.items() if heat.temperature]:
        item.note(f"the fixed temperature of its node {held[0]!r} is not used, and may bear on its heat")
    axes, placed = item.box((1.0, 1.0, 1.0)).axes, [(name, cuboid.collapsed()[0]) for name, cuboid in cuboids]
    box = joint_box([own for _, own in placed], axes)
    shapes = {name: joint_box([own for node, own in placed if node == name], axes) for name, _ in placed}
    records = item.record.under("resistances")
    links = [(link.text("i_node"), link.text("j_node"), link.positive("resistance")) for link in records]
    junctions = powers or {_hub(links): 1.0}
    top, foot = _ends({name: shape for name, shape in shapes.items() if name not in junctions})
    case, board = (_resistance(links, junctions, ends) for ends in (top, foot))
    if top and foot:
        box = _upright(box, *(joint_box([shapes[name] for name in ends], axes) for ends in (foot, top)))
    if len(links) != 2 or not (case and board):
        item.note(_REDUCED if case or board else "no network of a package, so it is one solid without a junction")
    stated = {"junction_to_case": case, "junction_to_board" if len(links) <= 2 else "junction_to_tab": board}
    surfaces = [read_surfaces(cuboid, own, "") for (_, cuboid), (_, own) in zip(cuboids, placed, strict=True)]
    _add(item, box, sum(powers.values()), emissivity=max(filter(None, surfaces), default=None), **stated)


def _add(item: FloObject, box: Box, power: float, **values: Any) -> None:
    heat = Heat(item.scene.heating(item.name, power))
    add_part(item, item.scene.thickened(item.name, box), heat, "", material=material("package"), **values)


def _hub(links: Sequence[Link]) -> str:
    """The junction of a network without power: by its name, or else the node with the most links."""
    names = [node for link in links for node in link[:2]]
    return max(names, key=lambda name: ("junction" in name.lower(), names.count(name)), default="")


def _ends(shapes: Mapping[str, Box]) -> tuple[set[str], set[str]]:
    top, foot = (
        {name for name in shapes if any(word in name.lower() for word in words)}
        for words in (_CASE_NODES, _BOARD_NODES)
    )
    top -= foot
    heights = {name: dot(middle(shape), shape.axes[2]) for name, shape in shapes.items()}
    if len(shapes) > 1:
        order = sorted(heights, key=heights.__getitem__)
        spread = 0.05 * (heights[order[-1]] - heights[order[0]])
        rest = [name for name in order if name not in top | foot]
        foot = (
            foot
            or {name for name in rest if heights[name] <= heights[rest[0]] + spread and name != order[-1]}
            or set(rest[:1])
        )
        rest = [name for name in rest if name not in foot]
        top = top or {name for name in rest if heights[name] >= heights[rest[-1]] - spread}
    return top, foot


def _upright(box: Box, foot: Box, top: Box) -> Box:
    """With its third axis from its foot to its top."""
    rise = [dot(middle(top), axis) - dot(middle(foot), axis) for axis in box.axes]
    up = max(range(3), key=lambda axis: (abs(rise[axis]), axis))
    return reframed(box, frame(scaled(box.axes[up], -1 if rise[up] < 0 else 1), box.axes[(up + 1) % 3]))


def _resistance(links: Sequence[Link], powers: Mapping[str, float], cooled: Collection[str]) -> float | None:
    """The hottest junction's rise per watt, with the `cooled` nodes on a cold plate and all others insulated."""
    names = {name: index for index, name in enumerate(dict.fromkeys(node for link in links for node in link[:2]))}
    if not powers.keys() <= names.keys() or len(names) > _MOST_NODES:
        return None
    conductance = 1e-12 * np.eye(len(names))  # keeps nodes that lead nowhere solvable
    for one, two, resistance in links:
        ends = [names[one], names[two]]
        np.add.at(conductance, np.ix_(ends, ends), np.array([[1, -1], [-1, 1]]) / max(resistance, 1e-3))
    weights = {name: power if any(powers.values()) else 1.0 for name, power in powers.items()}
    load = np.array([weights.get(name, 0.0) for name in names]) / sum(weights.values())
    free = [index for name, index in names.items() if name not in cooled]
    rise = float(np.linalg.solve(conductance[np.ix_(free, free)], load[free]).max(initial=0.0))
    return float(f"{rise:.8g}") if 0 < rise < 1e6 else None
