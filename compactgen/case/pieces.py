"""A model as the simple shapes that are drawn onto a case's grid."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from compactgen.compact import CompactModel, CompactPart
from compactgen.errors import InputError
from compactgen.geometry import Axes, Box, Fins, Vector, vector
from compactgen.model import Board, Fan, FlowResistance
from compactgen.spatial.copper import on_laminate
from compactgen.spatial.fin_arrays import single_fins

if TYPE_CHECKING:
    from compactgen.case.grid import Grid, Mask, Ruler

Floats = NDArray[np.float64]
Role = Literal["board", "body", "fin", "outer fin", "core", "envelope", "resistance", "fan", "inlet"]
Form = Literal["box", "cylinder", "cone", "spheroid"]
Owner = Board | CompactPart | FlowResistance | Fan

_FORMS: dict[str, Form] = {
    "disk": "cylinder",
    "cylinder": "cylinder",
    "cone": "cone",
    **dict.fromkeys(("sphere", "bisphere", "oblate-spheroid", "prolate-spheroid", "spherelike"), "spheroid"),
}


class TrueShape(Protocol):
    """A solid of any shape, which sizes the grid and finds its own cells."""

    def ask(self, rulers: list[Ruler]) -> None:
        """Asks for the lines and the cell sizes that it needs."""

    def cells(self, piece: Piece, grid: Grid) -> Mask:
        """The cells of one of its pieces."""


@dataclass(frozen=True, eq=False)
class Piece:
    """The `form` that fills `box`. A sink is its base as a body, the envelope of its fins, and perhaps each fin."""

    owner: Owner
    role: Role
    box: Box
    frame: Axes  # the grid's axes, along which `low` and `high` are measured
    form: Form = "box"
    spin: int = 2  # the axis of `box` about which a round form turns
    true_shape: TrueShape | None = None  # in place of `form`, in a body-fitted case

    @cached_property
    def low(self) -> Floats:
        return self.box.bounds(self.frame)[0]

    @cached_property
    def high(self) -> Floats:
        return self.box.bounds(self.frame)[1]

    @property
    def size(self) -> Floats:
        return self.high - self.low

    @cached_property
    def aligned(self) -> bool:
        return is_aligned(self.box, self.frame)

    @property
    def is_solid(self) -> bool:
        return self.role in ("board", "body", "fin", "outer fin", "core")

    @property
    def is_device(self) -> bool:
        return self.role in ("resistance", "fan", "inlet")

    def axis(self, own: int) -> int:
        """The grid's axis that is nearest to the box's `own`."""
        return nearest_axis(self.frame, self.box.axes[own])[0]

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each point, measured along the frame, is inside."""
        local = self.box.to_local(points @ np.array(self.frame))
        scaled = 2 * local / self.box.size - 1
        along = scaled[..., self.spin]
        radius = np.linalg.norm(np.delete(scaled, self.spin, axis=-1), axis=-1)
        inside = np.all(np.abs(scaled) <= 1, axis=-1)
        if isinstance(self.owner, Board) and (self.owner.outline or self.owner.cut_outs):
            return inside & on_laminate(self.owner, local[..., :2])
        reach = {
            "box": np.inf,
            "cylinder": 1.0,
            "cone": (1 - along) / 2,
            "spheroid": np.sqrt(np.clip(1 - along**2, 0, None)),
        }
        return inside & (radius <= reach[self.form])


def is_aligned(box: Box, frame: Axes) -> bool:
    """Whether the box's sides follow the frame, within 0.1 degrees."""
    return bool(np.sort(np.abs(np.array(box.axes) @ np.array(frame).T))[:, 1].max() < 2e-3)


def nearest_axis(frame: Axes, direction: ArrayLike) -> tuple[int, int]:
    """The axis of `frame` nearest to a direction in the world, and its sign."""
    along = np.array(frame) @ np.asarray(direction)
    axis = int(np.abs(along).argmax())
    return axis, 1 if along[axis] > 0 else -1


def to_world(frame: Axes, direction: ArrayLike) -> Vector:
    return vector(np.asarray(direction) @ np.array(frame))


def extent(pieces: Iterable[Piece]) -> tuple[Floats, Floats]:
    corners = np.array([corner for piece in pieces for corner in (piece.low, piece.high)])
    return corners.min(axis=0), corners.max(axis=0)


def filled_lengths(bounds: ArrayLike) -> Floats:
    """Along each axis, the extent of boxes given by their lowest and highest corners, less wide empty stretches.

    >>> filled_lengths([[(0, 0), (3, 1)], [(1, 90), (4, 91)]]).tolist()
    [4.0, 8.0]
    """
    low, high = np.sort(np.asarray(bounds, dtype=float), axis=0).transpose(1, 0, 2)
    widest = 2 * np.ptp(np.asarray(bounds), axis=1).max()
    return high[-1] - low[0] - np.maximum(low[1:] - high[:-1] - widest, 0).sum(axis=0)


def choose_frame(model: CompactModel) -> Axes:
    """The axes of the first board, sink or part, unless walls around them are askew."""
    boxes = [board.box for board in model.boards] + [part.fins.box for part in model.parts if part.fins]
    frame = [*boxes, *(part.box for part in model.parts)][0].axes
    walls = model.enclosure.box if model.enclosure else model.domain if model.conditions.ducted else None
    return walls.axes if walls and not is_aligned(walls, frame) else frame


def body_piece(part: CompactPart, frame: Axes) -> Piece:
    """A bare part, or a sink's base or core."""
    if part.fins is None:
        return Piece(part, "body", part.box, frame, _FORMS.get(part.shape, "box"))
    return Piece(part, "body", part.fins.base, frame, "cylinder" if part.fins.type == "radial" else "box", 0)


def part_pieces(part: CompactPart, frame: Axes, detailed: bool) -> list[Piece]:
    body = body_piece(part, frame)
    if part.fins is None:
        return [body]
    base = [body, *(Piece(part, "core", bar, frame) for bar in (part.fins.cores.bars if part.fins.cores else ()))]
    envelope, block = replace(body, role="envelope", box=part.fins.box), part.block
    is_square = not (part.fins.pins and part.fins.pins.section == "round")
    if detailed or not block or (block.resolved and envelope.aligned and is_square):
        return [*base, envelope, *_fin_pieces(envelope, part, part.fins)]
    if block.solid_fins and envelope.aligned:
        return [*base, envelope, *(Piece(part, "outer fin", box, frame) for box in block.solid_fins)]
    return [*base, envelope if block.solid_fins else replace(envelope, box=block.box)]


def _fin_pieces(envelope: Piece, part: CompactPart, fins: Fins) -> list[Piece]:
    if not (boxes := single_fins(fins)):
        cause = f"its fins are {fins.type}"
    elif not envelope.aligned:
        cause = "its fins are askew to the board or the duct"
    else:
        form: Form = "cylinder" if fins.pins and fins.pins.section == "round" else "box"
        return [Piece(part, "fin", box, envelope.frame, form) for box in boxes]
    raise InputError(
        f"{part.name}: {cause}, and a detailed case resolves only plates and pins that follow its grid",
        "Use the compact case, or write_resolved_case of compactgen_openfoam.body_fitted",
    )


def mounting(piece: Piece, boards: Sequence[Board]) -> tuple[int, int]:
    """The axis and the sign of the direction from a part to what carries it."""
    fins = piece.owner.fins if isinstance(piece.owner, CompactPart) else None
    if fins and fins.type != "radial":
        return nearest_axis(piece.frame, np.negative(fins.base.axes[2]))
    if not boards:
        return 2, -1
    box = nearest_board(piece.box, boards).box
    return nearest_axis(piece.frame, np.multiply(box.axes[2], box.size[2] / 2 - box.to_local(piece.box.centre)[2]))


def skin_lines(piece: Piece, boards: Sequence[Board]) -> list[float]:
    """Along a part's mounting axis: its two faces, and lines that leave thin cells for its resistances."""
    part = piece.owner
    assert isinstance(part, CompactPart)
    two_resistors = part.junction_to_case is not None and part.junction_to_board is not None
    if not (two_resistors or part.contact_resistance):
        return []
    axis, sign = mounting(piece, boards)
    skin = max(0.12 * piece.size[axis], min(3e-4, piece.size[axis] / 3))
    near, far = (piece.low[axis], piece.high[axis])[::-sign]
    return [near, far, near - sign * skin, *([far + sign * skin] if two_resistors else [])]


def nearest_board(box: Box, boards: Sequence[Board]) -> Board:
    def distance(board: Board) -> float:
        point = board.box.to_local(box.centre)
        return float(np.linalg.norm(point - np.clip(point, 0, board.box.size)))

    return boards[0] if len(boards) == 1 else min(boards, key=distance)


def emissivity_of(owner: Board | CompactPart) -> float:
    """A data sheet's resistance holds a sink's radiation already."""
    rated = isinstance(owner, CompactPart) and owner.fins and owner.known_resistance
    return 0.0 if rated else owner.emissivity or 0.0


def radiates(model: CompactModel) -> bool:
    emits = any(map(emissivity_of, model.boards)) or any(map(emissivity_of, model.parts))
    return emits and not model.conditions.conduction_only


def shape_warnings(pieces: Iterable[Piece]) -> list[str]:
    """Names each part that the grid can only approximate."""
    found = {}
    for piece in pieces:
        owner = piece.owner
        if piece.true_shape:
            continue
        if piece.form != "box" or not piece.aligned:
            cause = "round" if piece.aligned else "askew"
            found[owner.name] = f"{owner.name}: its {cause} surfaces are stepped on the case's grid"
        elif piece.role == "fin" and isinstance(owner, CompactPart) and owner.fit < 0.95:
            found[owner.name] = f"{owner.name}: the case holds even, straight fins, which fit it to {owner.fit:.0%}"
        elif isinstance(owner, CompactPart) and owner.shape == "irregular" and not owner.fins:
            found[owner.name] = f"{owner.name}: the case holds its bounding box, as its shape is irregular"
    return list(found.values())
