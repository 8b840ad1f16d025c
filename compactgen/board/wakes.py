"""How much of a body's wake reaches what lies downstream."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.stream import Stream
from compactgen.physics.air import Air
from compactgen.spatial.boxes import Boxes, Floats, Indices

_WIDENING = 0.07  # standard deviation over distance, of a plume or wake that mixes
_REACH = 4.0  # standard deviations


def wake_spread(distance: Floats, speed: float, film: Air) -> Floats:
    """The standard deviation by which a wake's edge has blurred, by diffusion and by mixing."""
    diffusivity = film.conductivity / film.heat_capacity
    return np.sqrt(2 * diffusivity * distance / max(speed, 1e-6) + (_WIDENING * distance) ** 2)


@dataclass(frozen=True, eq=False)
class Wake:
    front: float  # the area that it starts with
    nodes: Indices  # those that it reaches
    shares: Floats  # of their air


def wakes_of(assembly: Assembly, stream: Stream, makers: Indices) -> list[Wake]:
    """A wake starts as its maker's frontal area and blurs; a board beneath it and a duct's walls turn it back."""
    direction, speed = stream.drift()
    if not direction.any():
        return [Wake(1.0, makers[:0], np.zeros(0))] * len(makers)
    contacts, layer, wakes = assembly.contacts, stream.layer, []
    targets = lru_cache(maxsize=4)(partial(_targets, assembly, layer))
    for maker in makers.tolist():
        board, side = int(assembly.board[maker]), int(assembly.side[maker])
        frame = _frame(direction, (assembly.grids[board].frame if side else assembly.boxes.axes[maker])[::-1])
        nodes, centre, size = targets(board, side, frame.tobytes())
        own = int(np.searchsorted(nodes, maker))
        source = size[:, own] + (0.0 if assembly.sink[maker] else 2 * layer) * np.array([0.0, 1.0, 1.0])

        # A part counts once its front is past the maker's middle, and fully once it is past its back.
        behind = centre[0] - size[0] / 2 - (centre[0, own] + source[0] / 2)
        near = np.flatnonzero(behind > -source[0] / 2)
        spread = wake_spread(np.maximum(behind[near], 0.0), speed, stream.film) + 1e-3 * source[1:].min()
        within = np.abs(centre[1, near] - centre[1, own]) < (size[1, near] + source[1]) / 2 + _REACH * spread
        near, spread = near[within], spread[within]
        shares = np.minimum(1 + 2 * behind[near] / source[0], 1.0)
        for axis, walls in zip((1, 2), _walls(assembly, stream, maker, frame)[1:], strict=True):
            shares *= _blurred(
                centre[axis, near] - centre[axis, own], size[axis, near], source[axis], spread, walls
            )
        for touching in (*contacts.lower[contacts.upper == maker], *contacts.upper[contacts.lower == maker]):
            shares[(nodes[near] == touching) & (touching < assembly.count)] = 0.0
        wakes.append(Wake(float(source[1] * source[2]), nodes[near], np.clip(shares, 0.0, 1.0)))
    return wakes


def _targets(
    assembly: Assembly, layer: float, board: int, side: int, axes: bytes
) -> tuple[Indices, Floats, Floats]:
    """What a wake on one face of a board can reach: the nodes, with their centres and sizes in columns."""
    frame = np.frombuffer(axes).reshape(3, 3)
    nodes = np.flatnonzero((assembly.board != board) | (assembly.side == side))
    centre, size = assembly.boxes.centre[nodes], assembly.boxes[nodes].equivalent_size(frame)
    if side and abs(frame[0] @ assembly.grids[board].frame[2]) < 0.5:
        grid = assembly.grids[board]
        nodes = np.concatenate([nodes, np.arange(grid.cells) + grid.first_node])
        centre = np.concatenate([centre, grid.centres + side * (grid.thickness / 2 + layer) * grid.frame[2]])
        size = np.concatenate([size, np.broadcast_to((0.0, grid.step[1], 2 * layer), (grid.cells, 3))])
    return nodes, frame @ centre.T, size.T.copy()


def _frame(direction: Floats, axes: Floats) -> Floats:
    """Rows: the direction, a normal to it, and the first of `axes` that lies well across it."""
    cosines = axes @ direction
    chosen = int(np.argmax(np.abs(cosines) < 0.6))
    up = (axes[chosen] - cosines[chosen] * direction) / np.sqrt(1 - cosines[chosen] ** 2)
    return np.array([direction, up[[1, 2, 0]] * direction[[2, 0, 1]] - up[[2, 0, 1]] * direction[[1, 2, 0]], up])


def _walls(assembly: Assembly, stream: Stream, maker: int, frame: Floats) -> Floats:
    """Along each row of `frame`, the low and the high wall, measured from the maker's centre."""
    walls = np.array([[-np.inf, np.inf]] * 3)
    origin = assembly.boxes.centre[maker]
    if stream.duct:
        duct = Boxes.of([stream.duct])
        walls = (frame @ (duct.centre[0] - origin))[:, None] + np.outer(duct.extent(frame)[0], (-0.5, 0.5))
    if assembly.board[maker] >= 0:
        grid = assembly.grids[assembly.board[maker]]
        if abs(frame[2] @ grid.frame[2]) > 0.8:
            middle = float(frame[2] @ grid.frame[2] * ((grid.origin - origin) @ grid.frame[2]))
            walls[2, int(middle > 0)] = middle - np.copysign(grid.thickness / 2, middle)
    return walls


def _blurred(centre: Floats, size: Floats, source: float, spread: Floats, walls: Floats) -> Floats:
    """The mean over intervals of a blurred unit step, `source` wide, and of its images in the walls.

    The blur is logistic, with the standard deviation `spread`, since its integral is elementary.
    """
    width = walls[1] - walls[0]
    images = np.array([0.0, 2 * walls[0], 2 * walls[1], 2 * width, -2 * width])
    scale = 0.55 * np.minimum(spread, 0.6 * abs(width) + 1e-9)
    offset = np.abs(centre - images[np.isfinite(images), None])
    wide, narrow = (source + size) / 2, (source - size) / 2
    ramps = (np.array([wide, narrow, -narrow, -wide])[:, None] - offset) / scale
    ends = np.maximum(ramps, 0.0) + np.log1p(np.exp(-np.minimum(np.abs(ramps), 40.0)))
    return (ends[0] - ends[1] - ends[2] + ends[3]).sum(axis=0) * scale / size
