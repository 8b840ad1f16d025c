"""Pictures of the whole model and of one sink, as inline SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup, escape

from compactgen.compact import CompactModel, CompactPart
from compactgen.geometry import WORLD, Axes, Vector, dot, vector
from compactgen.model import ZERO_CELSIUS, Board, Conditions, Fan, FlowResistance
from compactgen.support.wording import counted
from compactgen_report import solids
from compactgen_report.camera import WIDTH, Camera, back_to_front, extents, hidden_by

MOST_PARTS = 1500  # in one picture
MOST_LABELS = 12
LARGEST = 10  # times the largest board or sink; a larger object would shrink them to a dot

_Thing = CompactPart | Board | Fan | FlowResistance


@dataclass(frozen=True)
class Picture:
    svg: Markup
    caption: str


def model_pictures(model: CompactModel) -> list[Picture]:
    """The model from above, and from below if a board has parts on both sides."""
    parts = sorted(model.parts, key=lambda part: (bool(part.fins), part.power, part.box.area), reverse=True)
    things: list[_Thing] = [*model.boards, *parts[:MOST_PARTS], *model.flow_resistances, *model.fans]
    subjects = [board.box for board in model.boards] + [part.box for part in parts if part.fins]
    limit = LARGEST * max((max(box.size) for box in subjects), default=math.inf)
    things = [thing for thing in things if max(thing.box.size) <= limit]
    if not things:
        return []
    frame = _frame(model, parts)
    views = {"": frame}
    if model.boards and parts:
        level = dot(model.boards[0].box.centre, frame[2])
        if (extents([part.box for part in parts], np.array(frame[2:]))[1] < level).any():
            views = {"One side. ": frame, "The other side. ": _turned_over(frame)}
    hidden = sum(map(len, (model.boards, parts, model.flow_resistances, model.fans))) - len(things)
    omitted = f"Too small or too large to be drawn: {counted(hidden, 'object')}." if hidden else ""
    return [Picture(_scene(model, things, axes), side + omitted) for side, axes in views.items()]


def sink_picture(part: CompactPart, conditions: Conditions) -> Markup:
    assert part.fins
    boxes = [part.fins.base, part.fins.box, *([part.block.box] if part.block else [])]
    camera = Camera.showing(boxes, _sink_frame(part), height=2900)
    body = f'<g class="sink">{solids.sink(part.fins, part.block, camera)}</g>'
    return _svg(camera, body, conditions, f"{part.name} with its block", text=130)


def _scene(model: CompactModel, things: Sequence[_Thing], frame: Axes) -> Markup:
    boxes = [thing.box for thing in things]
    walls = model.enclosure.box if model.enclosure else model.domain if model.conditions.ducted else None
    camera = Camera.showing([*boxes, *([walls] if walls else [])], frame, height=2300)
    covers = hidden_by(boxes, camera)
    sinks = [index for index, thing in enumerate(things) if isinstance(thing, CompactPart) and thing.fins]
    # A lid or a wall is drawn translucent where it would hide a sink. A lone board is seen from both sides.
    area = np.array([box.area for box in boxes])
    lids = np.logical_or.reduce(covers[:, sinks] & (area[:, None] > area[sinks]), axis=1)
    lids[sinks] = False
    lids[0] &= len(model.boards) != 1
    body = [f'<g class="walls">{solids.cuboid(walls, camera)}</g>'] if walls else []
    body += [_draw(things[index], camera, lids[index]) for index in back_to_front(covers)]
    visible = [index for index in sinks if not (len(model.boards) == 1 and covers[0, index])]
    if len(visible) <= MOST_LABELS and len(things) > 1:
        body += [_label(things[index], camera) for index in visible]
    return _svg(camera, "".join(body), model.conditions, model.name, text=58)


def _draw(thing: _Thing, camera: Camera, is_lid: bool) -> str:
    title = thing.name
    if isinstance(thing, Board):
        kind, faces = "board", solids.board(thing, camera)
    elif not isinstance(thing, CompactPart):
        kind, faces = "device", solids.cuboid(thing.box, camera)
    else:
        title += f": {thing.power:.3g} W, {thing.temperature - ZERO_CELSIUS:.1f} °C"
        kind = "sink" if thing.fins else "powered" if thing.power else "passive"
        faces = solids.sink(thing.fins, thing.block, camera) if thing.fins else solids.bare_part(thing, camera)
    return f'<g class="{kind}{" lid" if is_lid else ""}"><title>{escape(title)}</title>{faces}</g>'


def _label(thing: _Thing, camera: Camera) -> str:
    x, _ = camera.place(thing.box.centre)
    y = camera.project(thing.box.corners())[:, 1].min() - 24
    name = thing.name if len(thing.name) <= 24 else thing.name[:23] + "…"
    return f'<text class="label" x="{x:.0f}" y="{y:.0f}">{escape(name)}</text>'


def _svg(camera: Camera, body: str, conditions: Conditions, title: str, text: int) -> Markup:
    """The canvas, with a strip below it for the axes, gravity and the flow."""
    y = camera.height + 1.2 * text
    key = [_arrow(camera, (4 * text, y), axis, name, "axis", text) for name, axis in zip("xyz", WORLD, strict=True)]
    if any(conditions.gravity):
        key.append(_arrow(camera, (WIDTH - 4 * text, y), conditions.gravity, "g", "gravity", text))
    if conditions.velocity and conditions.flow:
        key.append(_arrow(camera, (WIDTH - 11 * text, y), conditions.flow, "air", "flow", text))
    return Markup(
        f'<svg class="scene" viewBox="0 0 {WIDTH} {y + 3.4 * text:.0f}" font-size="{text}" role="img" '
        f'aria-label="{escape(title)}">{body}{"".join(key)}</svg>'
    )


def _arrow(camera: Camera, start: tuple[float, float], direction: Vector, name: str, kind: str, size: int) -> str:
    dx, dy = camera.step(direction, 2 * size / math.hypot(*direction) / math.hypot(*camera.right))
    length, angle = math.hypot(dx, dy), math.atan2(dy, dx)
    x, y = (length + 0.8 * size) * math.cos(angle), (length + 0.8 * size) * math.sin(angle)
    head = f"m{-0.4 * size:.0f} {-0.2 * size:.0f}L{length:.0f} 0l{-0.4 * size:.0f} {0.2 * size:.0f}"
    return (
        f'<g class="arrow {kind}" transform="translate({start[0]:.0f} {start[1]:.0f})">'
        f'<path transform="rotate({math.degrees(angle):.0f})" d="M0 0H{length:.0f}{head}"/>'
        f'<text x="{x:.0f}" y="{y + 0.3 * size:.0f}">{name}</text></g>'
    )


def _frame(model: CompactModel, parts: Sequence[CompactPart]) -> Axes:
    """A board lies flat, long side across the page, with its foremost part up."""
    if not model.boards:
        return _sink_frame(parts[0]) if parts and parts[0].fins else WORLD
    box = model.boards[0].box
    first, second, normal = box.axes
    frame = (_opposite(second), first, normal) if box.size[0] >= box.size[1] else box.axes
    is_below = parts and dot(parts[0].box.centre, normal) < dot(box.centre, normal)
    return _turned_over(frame) if is_below else frame


def _sink_frame(part: CompactPart) -> Axes:
    assert part.fins
    return solids.upright(part.fins.box).axes if part.fins.type == "radial" else part.fins.box.axes


def _turned_over(frame: Axes) -> Axes:
    return (_opposite(frame[0]), frame[1], _opposite(frame[2]))


def _opposite(axis: Vector) -> Vector:
    return vector(np.negative(axis))
