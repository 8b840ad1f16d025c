"""Models that are cooled through stated walls, with their exact rises over 25 C."""

from dataclasses import replace

from compactgen.geometry import Box
from compactgen.model import Board, Conditions, Model, StatedWall
from compactgen.spatial.walls import side_of
from inputs import block

NO_AIR = Conditions(conduction_only=True)


def wall(box, axis, high, coefficient, temperature=None):
    return StatedWall(name="wall", box=side_of(box, axis, high), coefficient=coefficient, temperature=temperature)


def stack_on_cold_plate():
    """A heated block's mean lies a third of its resistance above its foot, which is on a pad on a plate at 35 C."""
    pad = block("pad", (0, 0, 0), (20, 20, 2), "thermal-pad")
    chip = block("chip", (0, 0, 2), (20, 20, 6), "package", power=10.0)
    walls = (wall(pad.geometry, 2, False, 2000.0, 308.15),)
    rise = 10 + 10 * (1 / 2000 + 0.002 / 3 + 0.006 / (3 * 10)) / 4e-4
    return Model(name="stack", parts=(pad, chip), walls=walls, conditions=NO_AIR), rise


def board_in_card_guides():
    """An evenly heated board, cooled at two edges, has the mean rise P / (2 h A) + P L / (12 k A)."""
    board = Board(name="PCB", box=Box((0, 0, 0), (0.1, 0.05, 0.002)), in_plane=40.0, through_plane=0.4, power=4.0)
    walls = tuple(wall(board.box, 0, high, 5000.0) for high in (False, True))
    rise = 4 / (2 * 5000 * 1e-4) + 4 * 0.1 / (12 * 40 * 1e-4)
    return Model(name="card", parts=(), boards=(board,), walls=walls, conditions=NO_AIR), rise


def board_on_cold_plate():
    """Likewise with its back on a plate: P / (h A) + P t / (3 k A)."""
    model, _ = board_in_card_guides()
    walls = (wall(model.boards[0].box, 2, False, 200.0),)
    return replace(model, walls=walls), 4 / (200 * 0.005) + 4 * 0.002 / (3 * 0.4 * 0.005)
