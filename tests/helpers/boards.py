"""Small layouts for the estimate's tests. Lengths are in mm."""

from dataclasses import replace

import numpy as np

from compactgen.board import estimate_board
from compactgen.geometry import Box, vector
from compactgen.model import Board, Conditions, Material, Model, Part
from compactgen.recognise import recognise
from compactgen.spatial.fin_arrays import plate_fins

AMBIENT = Conditions().ambient
UPRIGHT = Conditions(gravity=(-9.81, 0.0, 0.0))
LEVEL = Conditions()
BLOWN = Conditions(velocity=1.5, flow=(1.0, 0.0, 0.0))
TOP = 1.6


def box(origin, size):
    return Box(vector(np.multiply(origin, 1e-3)), vector(np.multiply(size, 1e-3)))


def pcb(name="PCB", origin=(0, 0, 0), size=(100, 70, TOP), in_plane=20.0, through_plane=0.35, **fields):
    return Board(name=name, box=box(origin, size), in_plane=in_plane, through_plane=through_plane, **fields)


def chip(name, x, y, size=(10, 10, 2), z=TOP, conductivity=10.0, **fields):
    geometry = box((x - size[0] / 2, y - size[1] / 2, z), size)
    return Part(name=name, geometry=geometry, material=Material("solid", conductivity), **fields)


def sink(name, x, y, z=TOP + 2, side=30, conductivity=200.0, **fields):
    fins = plate_fins(box((x - side / 2, y - side / 2, z), (side, side, 3)), 5, 1e-3, 0.015)
    return Part(name=name, geometry=fins, material=Material("metal", conductivity), **fields)


def layout(parts=(), boards=None, conditions=UPRIGHT, **fields):
    boards = (pcb(),) if boards is None else tuple(boards)
    return recognise(Model(name="test", conditions=conditions, boards=boards, parts=tuple(parts), **fields))


def rises(*arguments, **fields):
    """Each part's rise over the ambient, by name."""
    return {part.name: part.temperature - AMBIENT for part in estimate_board(layout(*arguments, **fields)).parts}


def busy_parts():
    return [
        chip("U1", 25, 30, (16, 16, 2), power=3, emissivity=0.9),
        sink("HS1", 25, 30, contact_resistance=0.3, emissivity=0.8),
        chip("U2", 70, 32, (16, 16, 2), power=2),
        sink("HS2", 70, 32),
        chip("U3", 50, 60, power=0.4, junction_to_case=8, junction_to_board=12),
        chip("C1", 58, 60, (4, 4, 9)),
        chip("U4", 80, 55, (6, 6, 1), z=-1, power=0.3),
        chip("loose", 50, 35, z=40, power=0.1),
    ]


def moved(original, rotation, shift=(0.0, 0.0, 0.0)):
    """The layout with its gravity and flow, turned by a matrix and shifted."""

    def turn(direction):
        return direction and vector(rotation @ direction)

    def move(solid):
        return solid and Box(vector(rotation @ solid.origin + shift), solid.size, tuple(map(turn, solid.axes)))

    def move_part(part):
        fins = part.fins and replace(part.fins, box=move(part.fins.box), base=move(part.fins.base))
        return replace(part, box=move(part.box), fins=fins)

    conditions = original.conditions
    return replace(
        original,
        conditions=replace(conditions, gravity=turn(conditions.gravity), flow=turn(conditions.flow)),
        parts=tuple(map(move_part, original.parts)),
        boards=tuple(replace(board, box=move(board.box)) for board in original.boards),
        domain=move(original.domain),
    )
