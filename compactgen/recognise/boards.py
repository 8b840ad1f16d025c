"""The printed circuit boards among the bodies of a mesh or STEP file."""

from __future__ import annotations

import numpy as np

from compactgen.geometry import Box, Surface
from compactgen.model import Board, Part
from compactgen.recognise.primitives import Reading, read_box
from compactgen.spatial.boxes import Boxes
from compactgen.spatial.contacts import BOARD_STAND_OFF
from compactgen.spatial.surfaces.triangles import Floats, components, members, section
from compactgen.support.body_names import is_named, kinds
from compactgen.support.materials import METAL, typical_board
from compactgen.support.wording import counted

THICKNESS = (0.3e-3, 5e-3)  # m, of a body that is named as a PCB
USUAL = 1.6e-3
Loop = tuple[tuple[float, float], ...]


def why_board(part: Part, reading: Reading, others: Boxes) -> str:
    """Why a body is a PCB; empty where it is none. `others` are the boxes of all parts."""
    slab = read_box(reading.box)
    length, width, thickness = slab.box.size
    if slab.shape != "plate" or reading.fins or not THICKNESS[0] < thickness < THICKNESS[1]:
        return ""
    if is_named(part.name, "pcb"):
        return "it is named as one"
    if kinds(part.name) & {"sink", "metal", "fin"} or (part.material and part.material.conductivity > METAL):
        return ""
    frame = np.array(slab.box.axes)
    offset, size = np.abs((others.centre - slab.box.centre) @ frame.T), others.extent(frame)
    near = offset[:, 2] - (size[:, 2] + thickness) / 2 < BOARD_STAND_OFF
    small = size[:, 0] * size[:, 1] < 0.5 * length * width
    riders = int((near & small & (offset[:, :2] < np.array([length, width]) / 2).all(axis=1)).sum())
    needed = 1 if abs(thickness - USUAL) < 0.1e-3 else 2 if thickness < 1.9e-3 else 5 if thickness < 3.3e-3 else 20
    flat = min(length, width) > 0.015 and reading.volume > 0.4 * slab.volume
    return f"it is a thin plate that carries {counted(riders, 'smaller part')}" if flat and riders >= needed else ""


def as_board(part: Part, box: Box) -> tuple[Board, list[str]]:
    """The part as a board in that box, and what was assumed of it."""
    thin = int(np.argmin(box.size))
    i, j, k = (thin + 1) % 3, (thin + 2) % 3, thin
    box = Box(box.origin, (box.size[i], box.size[j], box.size[k]), (box.axes[i], box.axes[j], box.axes[k]))
    in_plane, through_plane, assumed = typical_board(box.size[2])
    stated = part.material is not None and min(part.material.orthotropic or (part.material.conductivity,)) < METAL
    if part.material and (stated or part.role):
        through_plane, *flat = sorted(part.material.orthotropic or (part.material.conductivity,) * 3)
        in_plane, assumed = sum(flat) / 2, ""
    outline, holes = _outline(part.geometry, box) if isinstance(part.geometry, Surface) else ((), ())
    board = Board(
        name=part.name,
        box=box,
        in_plane=in_plane,
        through_plane=through_plane,
        power=part.power,
        emissivity=part.emissivity,
        outline=outline,
        cut_outs=holes,
        max_temperature=part.max_temperature,
    )
    return board, [f"{part.name}: {assumed}"] * bool(assumed)


def _outline(surface: Surface, box: Box) -> tuple[Loop, tuple[Loop, ...]]:
    """Its edge where that is no rectangle, and its holes of over 0.5 % of its area."""
    from scipy.spatial import KDTree

    start, end = section(box.to_local(surface.points)[surface.triangles], 0.5003 * box.size[2])
    long = np.linalg.norm(end - start, axis=1) > 1e-9
    start, end, whole = start[long], end[long], box.size[0] * box.size[1]
    if not len(start):
        return (), ()
    following = KDTree(start).query(end)[1]
    swept = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
    loops = sorted(
        members(components(len(start), np.arange(len(start)), following)), key=lambda own: -swept[own].sum()
    )

    def walked(own: np.ndarray) -> Loop:
        order = [own[0]]
        for _ in own[1:]:
            order.append(following[order[-1]])
        return _corners(start[order])

    holes = tuple(walked(own) for own in loops if swept[own].sum() < -0.005 * whole)
    in_one_piece = swept[loops[0]].sum() >= 0.99 * swept.sum()
    return walked(loops[0]) if in_one_piece and swept[loops[0]].sum() < 0.98 * whole else (), holes


def _corners(points: Floats) -> Loop:
    before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
    turn = np.abs(np.angle((after @ (1, 1j)) * (before @ (1, -1j))))
    return tuple((x, y) for x, y in points[turn > 1e-3].tolist())
