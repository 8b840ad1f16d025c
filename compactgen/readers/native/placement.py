"""Where an element lies: at a point in space, on the PCB, or on another part."""

from collections.abc import Sequence

from compactgen.errors import InputError
from compactgen.geometry import WORLD, Axes, Box, Vector, dot
from compactgen.readers.native.entry import Entry
from compactgen.spatial.frames import ZERO, centred, extent, frame, middle, moved, reframed, scaled, turned


def place(entry: Entry, size: Vector, host: Box | None = None, pcb: Box | None = None) -> Box:
    """The box of a part of that size. `host` is what `on` names; a position of two numbers lies on `pcb`."""
    anchor = entry.one_of("corner", "centre")
    point = [value * entry.scale for value in entry.numbers(anchor, 2, 3)] if anchor else []
    if host is None and len(point) != 3 and (pcb or point):
        if pcb is None or not point:
            cause = "two numbers place a part on the only PCB" if point else "the position is missing"
            raise InputError(cause, 'Give centre="x y z", or centre="x y" with one <pcb>, or on="NAME"')
        host = pcb
    if host is None:
        if "side" in entry:
            raise InputError("side needs a PCB or a part to stand on", 'Give centre="x y", or use up="-z"')
        return free(entry, size, point, anchor)
    if len(point) == 3 or "up" in entry:
        raise InputError("what it stands on fixes its height and its up", "Give two numbers or none, and no up")
    return _mounted(entry, size, host, point, anchor)


def free(entry: Entry, size: Vector, point: list[float], anchor: str | None) -> Box:
    axes = _axes(entry, frame(entry.direction("up") or WORLD[2]))
    x, y, z = point or ZERO
    if anchor == "centre":
        return centred((x, y, z), size, axes)
    if axes == WORLD:
        return Box((x, y, z), size)
    a, b, c = (extent(size, axes, axis) / 2 for axis in WORLD)
    return centred((x + a, y + b, z + c), size, axes)


def aligned(entry: Entry, size: Vector) -> Box:
    """A box along the world's axes, by its corner or its centre."""
    anchor = entry.one_of("corner", "centre") or "corner"
    x, y, z = (value * entry.scale for value in entry.numbers(anchor, 3))
    return centred((x, y, z), size, WORLD) if anchor == "centre" else Box((x, y, z), size)


def _axes(entry: Entry, default: Axes) -> Axes:
    along = entry.direction("along")
    axes = frame(default[2], along) if along else default
    return turned(axes, entry.optional("rotation", -360.0, 360.0) or 0.0)


def _mounted(entry: Entry, size: Vector, host: Box, point: list[float], anchor: str | None) -> Box:
    """On the far face of `host`. Two numbers are world coordinates: those of the two axes that the face spans."""
    if entry.choice("side", ("top", "bottom"), "top") == "bottom":
        host = reframed(host, frame(scaled(host.axes[2], -1), host.axes[0]))
    axes = _axes(entry, frame(host.axes[2]) if "along" in entry else host.axes)
    foot = middle(host, 1.0)
    if point:
        foot = on_face(
            host,
            point,
            [extent((size[0], size[1], 0), axes, axis) / 2 for axis in WORLD] if anchor == "corner" else ZERO,
        )
    box = Box(moved(foot, axes, (-size[0] / 2, -size[1] / 2, 0)), size, axes)
    if point:
        _check_support(box, foot, host)
    return box


def on_face(host: Box, point: Sequence[float], shift: Sequence[float] = ZERO) -> Vector:
    """The point of the far face of `host` with these two world coordinates, each moved by its `shift`."""
    up = host.axes[2]
    normal = max(range(3), key=lambda index: abs(up[index]))
    at = [0.0, 0.0, 0.0]
    for index, value in zip((index for index in range(3) if index != normal), point, strict=True):
        at[index] = value + shift[index]
    at[normal] = (dot(middle(host, 1.0), up) - dot((at[0], at[1], at[2]), up)) / up[normal]
    return (at[0], at[1], at[2])


def _check_support(box: Box, foot: Vector, host: Box) -> None:
    centre = middle(host)
    for axis, length in zip(host.axes[:2], host.size[:2], strict=True):
        beyond = abs(dot(foot, axis) - dot(centre, axis)) - length / 2
        if beyond > 0 and beyond >= extent(box.size, box.axes, axis) / 2:
            raise InputError("it lies wholly off what it stands on", "Check its position and the file's units")
