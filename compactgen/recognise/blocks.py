"""Heat sinks that arrive as loose blocks, found by geometry alone and joined into one part each."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from compactgen.geometry import WORLD, Axes, Box, Fins, Round, Surface, Vector, dot, vector
from compactgen.model import Material, Model, Part
from compactgen.recognise.block_fins import measure
from compactgen.recognise.block_search import Found, find_sinks, unexplained_plates
from compactgen.recognise.block_union import Pieces, union_surface
from compactgen.spatial.frames import all_bounds, frame, moved, scaled
from compactgen.support.materials import METAL
from compactgen.support.wording import listed

_INSULATOR = 1.0


def merge_block_sinks(model: Model) -> Model:
    """The model with each base and the fins on it as one part, which has all their power."""
    merged: dict[int, list[int]] = {}
    shapes: dict[int, tuple[Fins | Surface, list[str]]] = {}
    warnings = []
    for axes, members in _by_frame(model.parts):
        pieces = _pieces([model.parts[index] for index in members], axes)
        sinks = find_sinks(pieces)
        for found in sinks:
            blocks = [members[index] for index in found.members]
            merged[blocks[0]] = blocks
            shapes[blocks[0]] = _shape(found, pieces, axes, model.conditions.flow)
        for plates in unexplained_plates(pieces, sinks):
            loose = listed([model.parts[members[index]].name for index in plates], 3)
            warnings.append(f"{loose}: these look like fins, but stand on no base, so each is rated on its own")
    if not merged and not warnings:
        return model
    used = {index for blocks in merged.values() for index in blocks}
    parts = {index: part for index, part in enumerate(model.parts) if index not in used}
    names = _names(model, merged, used)
    for base, blocks in merged.items():
        parts[base], notes = _joined([model.parts[index] for index in blocks], names[base], *shapes[base])
        warnings += [f"{names[base]}: {note}" for note in notes]
    ordered = tuple(parts[index] for index in sorted(parts))
    return replace(model, parts=ordered, warnings=tuple(dict.fromkeys([*model.warnings, *warnings])))


def _box(part: Part) -> Box | None:
    """The box of a part that could belong to a sink."""
    if part.role not in (None, "sink") or part.piece_of or part.heat_pipe:
        return None
    if part.junction_to_case or (part.material and part.material.name == "package"):
        return None
    if part.material and _least_conductivity(part.material) <= _INSULATOR:
        return None
    if isinstance(part.geometry, Round):
        return part.geometry.box if part.geometry.kind == "cylinder" else None
    return part.geometry if isinstance(part.geometry, Box) else None


def _least_conductivity(material: Material) -> float:
    return min(material.orthotropic or (material.conductivity,))


def _by_frame(parts: tuple[Part, ...]) -> Iterator[tuple[Axes, list[int]]]:
    """Groups of blocks whose faces are parallel."""
    by_axes: dict[Axes, list[int]] = defaultdict(list)
    for index, part in enumerate(parts):
        if box := _box(part):
            by_axes[box.axes].append(index)
    groups: dict[frozenset[tuple[float, ...]], tuple[Axes, list[int]]] = {}
    for axes, members in by_axes.items():
        lines = frozenset(max(tuple(round(sign * c, 4) for c in axis) for sign in (1, -1)) for axis in axes)
        groups.setdefault(lines, (WORLD if lines == frozenset(WORLD) else axes, []))[1].extend(members)
    return ((axes, sorted(members)) for axes, members in groups.values() if len(members) >= 3)


def _pieces(parts: list[Part], axes: Axes) -> Pieces:
    boxes = [box for part in parts if (box := _box(part))]
    kinds: dict[Material | None, int] = {}
    return Pieces(
        *all_bounds(boxes, axes),
        round=np.array([isinstance(part.geometry, Round) for part in parts]),
        powered=np.array([part.power > 0 for part in parts]),
        metal=np.array([bool(part.material and _least_conductivity(part.material) >= METAL) for part in parts]),
        material=np.array([kinds.setdefault(part.material, len(kinds)) for part in parts]),
    )


def _shape(found: Found, pieces: Pieces, axes: Axes, flow: Vector | None) -> tuple[Fins | Surface, list[str]]:
    """Regular fins where the blocks are such; otherwise their joint surface, to be measured as a mesh is."""
    readings = []
    for along in (axis for axis in range(3) if axis != found.axis and not found.two_sided):
        own = frame(scaled(axes[found.axis], found.sign), axes[along])
        turn = np.rint(np.array(own) @ np.array(axes).T)
        low, high = np.sort(np.array(found.base) @ turn.T, axis=0)
        base = Box(moved((0.0, 0.0, 0.0), own, vector(low)), vector(high - low), own)
        if reading := measure(base, pieces.take(found.fins).turned(turn, low)):
            readings.append(reading)
    if not readings:
        surface = union_surface(pieces.take(found.members))
        return Surface(surface.points @ np.array(axes), surface.triangles), []
    fins, notes = max(readings, key=lambda reading: _preference(reading[0], flow))
    return fins, notes + ["a plate covers its fins' tips, which its model takes as open"] * found.covered


def _preference(fins: Fins, flow: Vector | None) -> tuple[float, ...]:
    """Which way pins are read: along their own length, or else the flow, or else the base's longer side."""
    length = fins.pins.length if fins.pins else fins.box.size[0]
    with_flow = abs(dot(flow, fins.box.axes[0])) if flow else 0.0
    return (round(length / fins.thickness, 2), round(with_flow, 2), round(fins.base.size[0], 5))


def _names(model: Model, merged: dict[int, list[int]], used: set[int]) -> dict[int, str]:
    """A sink takes the name of its base's assembly if that holds only sinks, or else that of its base."""
    others = Counter(part.package for index, part in enumerate(model.parts) if index not in used)
    taken = {part.name for index, part in enumerate(model.parts) if index not in used or index in merged}
    names = {}
    for base in sorted(merged):
        part = model.parts[base]
        stem = name = part.package if part.package and not others[part.package] else part.name
        taken.discard(part.name)
        number = 1
        while name in taken:
            number += 1
            name = f"{stem} ({number})"
        taken.add(name)
        names[base] = name
    return names


def _joined(blocks: list[Part], name: str, geometry: Fins | Surface, notes: list[str]) -> tuple[Part, list[str]]:
    base = blocks[0]
    material = Counter(block.material for block in blocks[1:]).most_common(1)[0][0]
    notes = [f"joined from {len(blocks)} blocks on {base.name}", *notes]
    if material and any(block.material != material for block in blocks):
        notes.append(f"its blocks differ in material; that of most fins, {material.name}, is used throughout")
    if material and material.orthotropic:
        material = replace(material, conductivity=_least_conductivity(material), orthotropic=None)
        notes.append(f"its material is orthotropic; the least conductivity, {material.conductivity:g}, is used")
    sink = replace(
        base,
        name=name,
        geometry=geometry,
        material=material,
        power=sum(block.power for block in blocks),
        emissivity=Counter(block.emissivity for block in blocks[1:]).most_common(1)[0][0],
        package="",
    )
    return sink, notes
