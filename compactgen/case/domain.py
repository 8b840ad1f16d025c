"""The box of air around a model: its extent, what bounds each side, and its planes of symmetry."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from compactgen.case.pieces import Floats, Piece, extent, filled_lengths, mounting, nearest_axis, radiates
from compactgen.case.scales import FlowScales
from compactgen.compact import CompactModel
from compactgen.errors import InputError
from compactgen.geometry import dot
from compactgen.model import Board

Side = Literal["inlet", "open", "walls", "slip", "enclosure", "symmetry"]
WALLED: tuple[Side, ...] = ("walls", "enclosure")  # the sides on which the air has friction
ONTO_TIPS = 0.97  # the cosine of the flow to the fins' height, from which a fan stands for it


@dataclass(frozen=True, kw_only=True, eq=False)
class Domain:
    """Lengths and directions are along the grid's frame. `sides[2 * axis + 1]` is the high side of an axis."""

    kind: Literal["open", "ducted", "sealed"]
    low: Floats
    high: Floats
    sides: tuple[Side, ...]
    flow: Floats  # unit direction of the forced flow, or along the duct; else zero
    # Walls have friction only over this stretch of the flow's axis, so that the lead-in adds no pressure drop.
    rough: tuple[float, float] = (-np.inf, np.inf)
    # The lowest and highest corner of the space between a fan and the fins' tips. The inlet is that fan's face, and
    # the rest of its side is open. A `skirt` around the space leads all the air into the fins.
    nozzle: tuple[Floats, Floats] | None = None
    skirt: bool = False

    @property
    def flow_axis(self) -> int:
        return int(np.abs(self.flow).argmax())

    @property
    def share(self) -> float:
        """The part of the whole model that the case holds."""
        return 0.5 ** self.sides.count("symmetry")


def enclose(model: CompactModel, pieces: Sequence[Piece], merged: Sequence[Piece], regime: FlowScales) -> Domain:
    """The parts that are `merged` into a board take no room, but a shroud clears them and they break symmetry."""
    frame = pieces[0].frame
    if model.enclosure:
        low, high = model.enclosure.box.bounds(frame)
        domain = Domain(kind="sealed", low=low, high=high, sides=("enclosure",) * 6, flow=np.zeros(3))
    elif fan := _fan_on_tips(model, pieces):
        domain = fan
    elif model.conditions.ducted:
        domain = _duct(model, [*pieces, *merged])
    else:
        domain = _open_air(model, pieces, regime)
    if model.walls or radiates(model):  # stated walls need not be symmetric, and OpenFOAM does not mirror rays
        return domain
    return _halved(domain, [*pieces, *merged], np.array(frame) @ model.conditions.gravity)


def _is_blown_in(model: CompactModel) -> bool:
    """Whether the velocity is imposed at an inlet. Fans that blow along the flow are what gives it."""
    flow = model.conditions.flow
    if not (model.conditions.velocity and flow):
        return False
    return not any(dot(fan.box.axes[2], flow) > 0.9 for fan in model.fans)


def _floor(model: CompactModel, pieces: Sequence[Piece]) -> tuple[int, int] | None:
    """The axis and the sign of the wall that carries the sinks, where there is nothing but sinks on one plane."""
    if model.boards or not all(part.fins and part.fins.type != "radial" for part in model.parts):
        return None
    bases = [piece for piece in pieces if piece.role == "body"]
    axis, sign = mounting(bases[0], ())
    edge = extent(pieces)[sign > 0][axis]
    flush = all(
        base.aligned
        and mounting(base, ()) == (axis, sign)
        and abs((base.low, base.high)[sign > 0][axis] - edge) < 1e-5
        for base in bases
    )
    return (axis, sign) if flush else None


def _fan_on_tips(model: CompactModel, pieces: Sequence[Piece]) -> Domain | None:
    """Air that blows onto a lone sink's tips comes from a fan of the fins' size.

    A stream as wide as the domain would stall against the wall long before it reached them.
    """
    conditions, fins = model.conditions, model.parts[0].fins if len(model.parts) == 1 else None
    if (
        not (fins and not fins.cores and conditions.flow and _is_blown_in(model))
        or model.fans
        or (model.domain and conditions.ducted)
    ):
        return None
    if not (floor := _floor(model, pieces)) or dot(conditions.flow, fins.box.axes[2]) > -ONTO_TIPS:
        return None
    (axis, sign), (first, last) = floor, extent(pieces)
    margin = 1.2 * np.sqrt(fins.box.size[0] * fins.box.size[1]) + fins.height
    low, high = first - margin, last + margin
    near, far = fins.box.bounds(pieces[0].frame)
    stand_off = max(0.1 * min(fins.box.size[:2]), fins.gap + fins.thickness)
    near[axis], far[axis] = (
        (last[axis], last[axis] + stand_off) if sign < 0 else (first[axis] - stand_off, first[axis])
    )
    low[axis], high[axis] = min(first[axis], near[axis]), max(last[axis], far[axis])
    sides: list[Side] = ["open"] * 6
    sides[2 * axis + (sign > 0)], sides[2 * axis + (sign < 0)] = "walls", "inlet"
    flow = sign * np.eye(3)[axis]
    return Domain(
        kind="open", low=low, high=high, sides=tuple(sides), flow=flow, nozzle=(near, far), skirt=conditions.ducted
    )


def _duct(model: CompactModel, pieces: Sequence[Piece]) -> Domain:
    conditions, frame = model.conditions, pieces[0].frame
    fans = [fan.box.axes[2] for fan in model.fans]
    axis, sign = nearest_axis(frame, conditions.flow or (fans[0] if fans else np.negative(conditions.gravity)))
    first, last = extent(pieces)
    if model.domain:
        low, high = model.domain.bounds(frame)
        rough = (low[axis], high[axis])
    else:
        lone = _floor(model, [piece for piece in pieces if not piece.is_device])
        low, high = extent(piece for piece in pieces if not (lone and piece.role in ("body", "core")))
        rough = (first[axis], last[axis])
    width = np.delete(high - low, axis).min()
    leads = (1.5 * width, 4 * width)[::sign]
    low[axis], high[axis] = min(low[axis], first[axis] - leads[0]), max(high[axis], last[axis] + leads[1])
    sides: list[Side] = ["walls"] * 6
    sides[2 * axis : 2 * axis + 2] = "open", "open"
    if _is_blown_in(model):
        sides[2 * axis + (sign < 0)] = "inlet"
    return Domain(kind="ducted", low=low, high=high, sides=tuple(sides), flow=sign * np.eye(3)[axis], rough=rough)


def _open_air(model: CompactModel, pieces: Sequence[Piece], regime: FlowScales) -> Domain:
    conditions, frame = model.conditions, np.array(pieces[0].frame)
    first, last = extent(pieces)
    size = filled_lengths([(piece.low, piece.high) for piece in pieces])
    reach = 10 * regime.layer(size.max())
    outward = np.repeat(np.eye(3), 2, axis=0) * np.tile([-1, 1], 3)[:, None]
    up = -frame @ conditions.gravity / (regime.gravity or 1.0)
    margins = max(size.max(), reach) * (0.8 + 0.7 * np.clip(outward @ up, 0, None))
    sides: list[Side] = ["open"] * 6
    flow, rough = np.zeros(3), (-np.inf, np.inf)
    if conditions.flow and _is_blown_in(model):
        flow = frame @ conditions.flow
        flow[np.abs(flow) < 2e-3] = 0
        frontal = np.sqrt(np.abs(flow) @ (size.prod() / size))
        margins = np.full(6, max(4 * frontal, reach))
        sides = ["inlet" if leaving < 0 else "open" if leaving > 0 else "slip" for leaving in outward @ flow]
        rough = (first[np.abs(flow).argmax()], last[np.abs(flow).argmax()])
    bounds = np.array([first - margins[0::2], last + margins[1::2]])
    if model.domain:
        given = model.domain.bounds(pieces[0].frame)
        bounds = np.array([np.minimum(bounds[0], given[0]), np.maximum(bounds[1], given[1])])
    if floor := _floor(model, pieces):
        axis, far = floor[0], int(floor[1] > 0)
        if sides[2 * axis + far] != "inlet":
            sides[2 * axis + far], bounds[far, axis] = "walls", (first, last)[far][axis]
        if "open" not in sides:  # the air blows onto the wall and leaves sideways
            sides, rough = ["open" if side == "slip" else side for side in sides], (-np.inf, np.inf)
    return Domain(kind="open", low=bounds[0], high=bounds[1], sides=tuple(sides), flow=flow, rough=rough)


def _halved(domain: Domain, pieces: Sequence[Piece], gravity: Floats) -> Domain:
    """The high half of the domain along each axis about whose middle everything is mirrored."""
    for axis in range(3):
        middle = (domain.low[axis] + domain.high[axis]) / 2
        still = abs(gravity[axis]) <= 2e-3 * np.linalg.norm(gravity) and domain.flow[axis] == 0
        if still and domain.sides[2 * axis] == domain.sides[2 * axis + 1] and _mirrored(pieces, axis, middle):
            low, sides = domain.low.copy(), list(domain.sides)
            low[axis], sides[2 * axis] = middle, "symmetry"
            domain = replace(domain, low=low, sides=tuple(sides))
    return domain


def _mirrored(pieces: Sequence[Piece], axis: int, middle: float) -> bool:
    """Whether each part is its own mirror image, so that the case holds the same share of every part."""
    from scipy.spatial import KDTree

    groups = defaultdict(list)
    for piece in pieces:
        directed = (piece.role == "fan" or piece.form == "cone") and piece.axis(2) == axis
        if directed or not piece.aligned or (isinstance(piece.owner, Board) and _is_shaped(piece.owner)):
            return False
        groups[id(piece.owner), piece.role].append(piece)
    for group in groups.values():
        centres = np.array([(piece.low + piece.high) / 2 for piece in group])
        images = centres.copy()
        images[:, axis] = 2 * middle - centres[:, axis]
        if KDTree(centres).query(images, p=np.inf)[0].max() > 5e-3 * group[0].size[axis]:
            return False
    return True


def _is_shaped(board: Board) -> bool:
    return bool(
        board.outline or board.cut_outs or board.vias or any(own.pours or own.artwork for own in board.layers)
    )


def check_reach(domain: Domain, pieces: Sequence[Piece]) -> None:
    """Refuses a solid that the walls shut out, as its heat would have nowhere to go."""
    solids = [piece for piece in pieces if piece.role in ("board", "body", "core")]
    reached, outside = [(domain.low, domain.high)], solids
    while outside:
        touching = [
            piece
            for piece in outside
            if any(np.all((piece.low < high + 1e-6) & (piece.high > low - 1e-6)) for low, high in reached)
        ]
        if not touching:
            walls = "enclosure" if domain.kind == "sealed" else "duct"
            raise InputError(
                f"{outside[0].owner.name} lies outside the {walls}", f"Move it, or enlarge the {walls}"
            )
        reached = [(piece.low, piece.high) for piece in touching]
        outside = [piece for piece in outside if piece not in touching]
