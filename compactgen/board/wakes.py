"""How much of a body's wake reaches what lies downstream."""

from __future__ import annotations

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.boxes import Boxes, Floats
from compactgen.board.stream import Stream
from compactgen.physics.air import Air

_WIDENING = 0.07  # standard deviation over distance, of a plume or wake that mixes


def wake_spread(distance: Floats, speed: float, film: Air) -> Floats:
    """The standard deviation by which a wake's edge has blurred, by diffusion and by mixing."""
    diffusivity = film.conductivity / film.heat_capacity
    return np.sqrt(2 * diffusivity * distance / max(speed, 1e-6) + (_WIDENING * distance) ** 2)


def wake_of(assembly: Assembly, stream: Stream, maker: int) -> tuple[float, Floats]:
    """A part's frontal area, and for each node the share of its air that comes from there.

    The wake starts as that area and blurs; a board beneath it and a duct's walls turn it back.
    """
    boxes, count = assembly.boxes[: assembly.count], assembly.count
    shares = np.zeros(assembly.nodes)
    direction, speed = stream.drift()
    index = assembly.board[maker]
    frame = _frame(direction, assembly.grids[index].frame[::-1] if index >= 0 else boxes.axes[maker, ::-1])
    centre, size = (boxes.centre - boxes.centre[maker]) @ frame.T, boxes.equivalent_size(frame)
    source = size[maker] + (0.0 if assembly.sink[maker] else 2 * stream.layer) * np.array([0.0, 1.0, 1.0])
    walls = _walls(assembly, stream, maker, frame)

    def reached(centre: Floats, size: Floats) -> Floats:
        """Parts count once their front is past the maker's middle, and fully once it is past its back."""
        behind = centre[:, 0] - (size[:, 0] + source[0]) / 2
        share = np.clip(1 + 2 * behind / source[0], 0.0, 1.0) * direction.any()
        own = np.flatnonzero(share)
        spread = wake_spread(np.maximum(behind[own], 0.0), speed, stream.film) + 1e-3 * source[1:].min()
        for axis in (1, 2):
            share[own] *= _blurred(centre[own, axis], size[own, axis], source[axis], spread, walls[axis])
        return np.minimum(share, 1.0)

    shares[:count] = reached(centre, size)
    touching = np.concatenate(
        [
            assembly.contacts.lower[assembly.contacts.upper == maker],
            assembly.contacts.upper[assembly.contacts.lower == maker],
        ]
    )
    shares[touching[touching < count]] = 0.0
    if index >= 0:
        grid, sides = assembly.grids[index], assembly.side
        shares[:count] *= (assembly.board != index) | (sides == sides[maker])
        if abs(direction @ grid.frame[2]) < 0.5:
            cells = (
                grid.centres
                + sides[maker] * (grid.thickness / 2 + stream.layer) * grid.frame[2]
                - boxes.centre[maker]
            ) @ frame.T
            shares[grid.nodes] = reached(cells, np.broadcast_to((0.0, grid.step[1], 2 * stream.layer), cells.shape))
    return float(source[1] * source[2]), shares


def _frame(direction: Floats, axes: Floats) -> Floats:
    """Rows: the direction, a normal to it, and the first of `axes` that lies well across it."""
    if not direction.any():
        return axes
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
    ends = np.logaddexp(0.0, (np.array([wide, narrow, -narrow, -wide])[:, None] - offset) / scale)
    return (ends[0] - ends[1] - ends[2] + ends[3]).sum(axis=0) * scale / size
