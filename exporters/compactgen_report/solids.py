"""Solids as SVG paths. A face is shaded by its class, a, b or c: the frame's axis nearest its normal."""

from functools import lru_cache
from hashlib import sha256

import numpy as np
from numpy.typing import NDArray

from compactgen.compact import Block, CompactPart
from compactgen.geometry import Axes, Box, Fins, Vector, dot, vector
from compactgen.model import Board
from compactgen.spatial.fin_arrays import single_fins
from compactgen_report.camera import Camera

MOST_FINS = 1600  # more are drawn as their envelope

_ANGLES = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_SPHERE = np.linspace(0, np.pi, 13)
# Radius against height, both as fractions of the box, of the shapes that are round about its third axis.
_PROFILES = {
    "cylinder": [(1.0, 0.0), (1.0, 1.0)],
    "disk": [(1.0, 0.0), (1.0, 1.0)],
    "cone": [(1.0, 0.0), (0.0, 1.0)],
} | {
    shape: list(zip(np.sin(_SPHERE), (1 - np.cos(_SPHERE)) / 2, strict=True))
    for shape in ("sphere", "bisphere", "oblate-spheroid", "prolate-spheroid", "spherelike")
}


def cuboid(box: Box, camera: Camera) -> str:
    """The three faces that meet at the corner nearest the viewer."""
    x, y = camera.place(box.origin)
    edges, shades = [], []
    for (right, down, faces_viewer, shade), length in zip(_seen(box.axes, camera), box.size, strict=True):
        dx, dy = right * length, down * length
        if faces_viewer:
            x, y, dx, dy = x + dx, y + dy, -dx, -dy
        edges.append((round(dx), round(dy)))
        shades.append(shade)
    corner = f"M{x:.0f} {y:.0f}"
    return "".join(
        f'<path class="{shade}" d="{corner}l{ux} {uy} {vx} {vy} {-ux} {-uy}z"/>'
        for shade, (ux, uy), (vx, vy) in zip(shades, edges[1:] + edges[:1], edges[2:] + edges[:2], strict=True)
    )


def round_solid(box: Box, shape: str, camera: Camera) -> str:
    """Its outline, and the end that faces the viewer."""
    rings = [camera.project(_ring(box, radius, level)) for radius, level in _PROFILES[shape]]
    points = np.concatenate(rings)
    outline = points[(points @ _CIRCLE.T).argmax(axis=0)]
    near = rings[-1] if dot(box.axes[2], camera.eye) > 0 else rings[0]
    return _polygon(outline, "a") + _polygon(near, "c")


def board(pcb: Board, camera: Camera) -> str:
    if not pcb.outline:
        return cuboid(pcb.box, camera)
    levels = [0.0, pcb.box.size[2]] if dot(pcb.box.axes[2], camera.eye) > 0 else [pcb.box.size[2], 0.0]
    far, near = (camera.project(pcb.box.to_world([(*point, level) for point in pcb.outline])) for level in levels)
    sides = np.stack([far, np.roll(far, 1, axis=0), np.roll(near, 1, axis=0), near], axis=1)
    return "".join(_polygon(side, "b") for side in sides) + _polygon(near, "c")


def bare_part(part: CompactPart, camera: Camera) -> str:
    return round_solid(part.box, part.shape, camera) if part.shape in _PROFILES else cuboid(part.box, camera)


def sink(fins: Fins, block: Block | None, camera: Camera) -> str:
    """The base and the fins, and over them the translucent block."""
    if fins.type == "radial":
        layers = [_radial_fins(fins, camera), _block(block, camera)]
    else:
        layers = [cuboid(fins.base, camera), _fins(fins, camera) + _block(block, camera)]
        layers.insert(1, "".join(cuboid(bar, camera) for bar in (fins.cores.bars if fins.cores else ())))
        if dot(fins.box.axes[2], camera.eye) < 0:
            layers.reverse()
    return "".join(layers)


def upright(box: Box) -> Box:
    """The same box with its first axis as its third."""
    return Box(box.origin, (*box.size[1:], box.size[0]), (*box.axes[1:], box.axes[0]))


def _fins(fins: Fins, camera: Camera) -> str:
    boxes = single_fins(fins) if fins.count <= MOST_FINS else []
    if not boxes:
        return f'<g class="envelope">{cuboid(fins.box, camera)}</g>'
    along, across = (np.sign(dot(axis, camera.eye)) * np.array(axis) for axis in fins.box.axes[:2])
    origins = np.array([box.origin for box in boxes])
    order = np.lexsort([origins @ across, (origins @ along).round(8)])
    is_round = fins.pins is not None and fins.pins.section == "round"
    first = round_solid(boxes[0], "cylinder", camera) if is_round else cuboid(boxes[0], camera)
    shifts = camera.project(origins[order]) - camera.place(boxes[0].origin)
    name = "f" + sha256(first.encode()).hexdigest()[:10]  # fins that share a name are drawn alike
    copies = "".join(f'<use href="#{name}" x="{x:.0f}" y="{y:.0f}"/>' for x, y in shifts.tolist())
    return f'<defs><g id="{name}">{first}</g></defs>{copies}'


def _radial_fins(fins: Fins, camera: Camera) -> str:
    """Straight spokes, of the fins' number and thickness, from the core to the tips."""
    length, diameter, _ = fins.box.size
    axis, first, second = np.array(fins.box.axes)
    centre = fins.box.to_world(np.multiply(fins.box.size, (0, 0.5, 0.5)))
    root = fins.base.size[1] / 2
    solids = [(0.0, round_solid(upright(fins.base), "cylinder", camera))]
    for angle in np.linspace(0, 2 * np.pi, min(fins.count, MOST_FINS), endpoint=False):
        outward = np.cos(angle) * first + np.sin(angle) * second
        across = np.cross(outward, axis)
        origin = vector(centre + root * outward - fins.thickness / 2 * across)
        size = (length, fins.thickness, diameter / 2 - root)
        spoke = Box(origin, size, (vector(axis), vector(across), vector(outward)))
        solids.append((dot(spoke.axes[2], camera.eye), cuboid(spoke, camera)))
    return "".join(drawing for _, drawing in sorted(solids))


def _block(block: Block | None, camera: Camera) -> str:
    if block is None:
        return ""
    if block.core_diameter is None:
        return f'<g class="block">{cuboid(block.box, camera)}</g>'
    box = upright(block.box)
    core = _ring(box, block.core_diameter / box.size[0], dot(box.axes[2], camera.eye) > 0)
    return f'<g class="block">{round_solid(box, "cylinder", camera)}</g>' + _polygon(camera.project(core), "c")


def _ring(box: Box, radius: float, level: float) -> NDArray[np.float64]:
    """Points about the third axis, at fractions of the box's half-width and height."""
    return box.to_world(np.column_stack([(1 + radius * _CIRCLE) / 2, np.full(len(_CIRCLE), level)]) * box.size)


@lru_cache(maxsize=16)  # the parts of a board share a few sets of axes
def _seen(axes: Axes, camera: Camera) -> list[tuple[float, float, bool, str]]:
    """Each axis on the canvas, whether it points to the viewer, and the shade of the face across it."""
    return [(*camera.step(axis), dot(axis, camera.eye) > 0, _shade(axis, camera)) for axis in axes]


def _shade(normal: Vector, camera: Camera) -> str:
    a, b, c = (abs(dot(normal, axis)) for axis in camera.frame)
    return "c" if c >= max(a, b) else "a" if a >= b else "b"


def _polygon(points: NDArray[np.float64], shade: str) -> str:
    corners = dict.fromkeys(f"{x:.0f} {y:.0f}" for x, y in points.tolist())
    return f'<path class="{shade}" d="M{" ".join(corners)}z"/>'
