"""Air passes a stack of sheets either way, so its channels are taken along the air that the model has."""

from dataclasses import replace

from compactgen.geometry import Box, Vector, dot, vector
from compactgen.model import Body, Layout
from compactgen.spatial.frames import scaled


def facing_the_air(layout: Layout) -> Layout:
    """The layout with the first axis of each stack as near as it can be to the flow, a fan's axis, or gravity."""
    conditions = layout.conditions
    blown = layout.fans[0].box.axes[2] if layout.fans else conditions.gravity
    direction = conditions.flow if conditions.velocity and conditions.flow else blown
    return replace(layout, parts=tuple(_facing(body, direction) for body in layout.parts))


def _facing(body: Body, direction: Vector) -> Body:
    fins = body.fins
    if not fins or not fins.cores or fins.open_fraction:
        return body
    (along, across, wide), (length, span, width) = fins.box.axes, fins.box.size
    if abs(dot(direction, wide)) <= abs(dot(direction, along)) + 1e-6:
        return body
    box = Box(vector(fins.box.to_world((length, 0, 0))), (width, span, length), (wide, across, scaled(along, -1)))
    return replace(body, fins=replace(fins, box=box, height=length))
