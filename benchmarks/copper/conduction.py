"""The estimate's conduction against fine 3-D solutions, both cooled by fixed coefficients.

python benchmarks/copper/conduction.py            compares with conduction.csv
python benchmarks/copper/conduction.py --solve    solves the references again; it needs pyamg
"""

import csv
import runpy
import sys
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve

from compactgen.board.assembly import assemble
from compactgen.board.conduction import conduction_links, node_powers
from compactgen.board.stream import stream_of
from compactgen.cli.terminal import print_table
from compactgen.geometry import Box, vector
from compactgen.model import Board, CopperLayer, Material, Model, Part, Pour, Vias
from compactgen.recognise import recognise
from compactgen.spatial.contacts import boxes_of
from compactgen.spatial.copper import barrel, evenly_spaced, with_layers
from compactgen.spatial.fin_arrays import plate_fins

HERE = Path(__file__).parent
RECORDED = HERE / "conduction.csv"
REFERENCE = runpy.run_path(str(HERE / "reference.py"))
Solid = REFERENCE["Solid"]
COPPER, FR4, FOIL, PLATING = 390.0, (0.9, 0.9, 0.3), 0.035, 0.025


@dataclass(frozen=True)
class Case:
    """Solids about the origin, in mm; the first is the one that is judged. A board has its top face at z = 0."""

    solids: tuple
    first: tuple  # the reference's finest cells
    layers: tuple = ()  # for each, its copper as rectangles (x, y, length, width)
    vias: tuple = ()  # in a row, their pitch, and their diameter
    board: tuple = (50.0, 50.0, 1.6)
    h: float = 12.0  # on the board's free faces
    dielectric: tuple = FR4
    mirrored: tuple = (True, True)


def chip(side, height=1.0, k=10.0, power=1.0, z=0.0, at=(0, 0), name="chip", h=1e-6):
    return Solid(name, at, (side, side, height), z, k, power, (h, h, h))


def block(name, side, height, z, k, h=0.0, at=(0, 0)):
    return chip(side, height, k, 0.0, z, at, name, h)


def sink(side, height, z, k=200.0, h=400.0):
    return Solid("sink", (0, 0), (side, side, height), z, k, 0.0, (0.0, 0.0, h))


def square(side):
    return ((0, 0, side, side),)


def padded(side, thickness=0.2, k=3.0):
    return (chip(15, 2, power=8), block("pad", side, thickness, 2, k), sink(40, 3, 2 + thickness))


WHOLE, ON_BOARD, IN_STACK = square(50), (0.04, 0.04, 0.02), (0.06, 0.06, 0.05)
MOATED = (*square(8), (14.6, 0, 20.8, 50), (0, 14.6, 8.4, 20.8), (-14.6, 0, 20.8, 50), (0, -14.6, 8.4, 20.8))
BOARDS = {
    "pour over a plane": Case((chip(5),), ON_BOARD, (square(20), WHOLE)),
    "the same in plain resin": Case((chip(5),), ON_BOARD, (square(20), WHOLE), dielectric=(0.3,) * 3),
    "small pour over a plane": Case((chip(3, k=150),), ON_BOARD, (square(7), WHOLE)),
    "pour alone": Case((chip(6, 2, k=390),), ON_BOARD, (square(25), ())),
    "thin heater on a pour": Case((chip(10, 0.05, k=1),), ON_BOARD, (square(20), WHOLE), h=40.0),
    "pour within a 0.2 mm gap": Case((chip(4),), ON_BOARD, (MOATED, WHOLE)),
    "pour on four layers": Case((chip(5),), ON_BOARD, (square(10), WHOLE, WHOLE, ()), h=30.0),
    "no pour": Case((chip(5),), ON_BOARD, ((), WHOLE)),
    "9 vias under a pad": Case((chip(3, k=150),), ON_BOARD, (square(3), WHOLE), (3, 1.0, 0.3)),
    "9 vias in a pour": Case((chip(5),), ON_BOARD, (square(20), WHOLE), (3, 1.0, 0.3)),
    "16 vias on four layers": Case(
        (chip(5, k=150),), (0.08, 0.08, 0.05), (square(5), WHOLE, WHOLE, WHOLE), (4, 1.2, 0.3), h=30.0
    ),
}
STACKS = {
    "pad as wide as the chip": Case(padded(15), IN_STACK),
    "pad twice as wide": Case(padded(30), IN_STACK),
    "pad narrower than the chip": Case(padded(7), IN_STACK),
    "thick, wide pad": Case((chip(5, 0.5, k=150), block("pad", 30, 2, 0.5, 3), sink(40, 3, 2.5)), IN_STACK),
    "die, pad, spreader, pad, sink": Case(
        (
            chip(6, 0.5, k=150, power=20),
            block("solder", 6, 0.1, 0.5, 30),
            block("lid", 30, 1.5, 0.6, 390),
            block("grease", 30, 0.1, 2.1, 4),
            sink(60, 5, 2.2, h=800),
        ),
        IN_STACK,
    ),
    "foil spreader on a pad": Case(
        (chip(5, 1, k=150), block("foil", 40, 0.1, 1, 390), block("pad", 40, 1, 1.1, 1.5), sink(40, 3, 2.1)),
        IN_STACK,
    ),
    "graphite sheet in air": Case((chip(8, 1, k=150), block("sheet", 80, 0.1, 1, (1000, 1000, 5), h=12)), IN_STACK),
    "small chip on a thin base": Case((chip(3, 0.5, k=150, power=5), sink(80, 1.5, 0.5, h=150)), IN_STACK),
    "chips at a base's edge": Case(
        (
            chip(8, 1, k=150, power=5, at=(25, 0)),
            chip(12, 1, k=150, power=2, at=(-5, 0), name="second"),
            sink(60, 2, 1),
        ),
        (0.15, 0.1, 0.08),
        mirrored=(False, True),
    ),
    "die in mould": Case((chip(5, 0.3, k=130, z=0.6), block("mould", 15, 2, 0, 0.8, h=30)), IN_STACK),
    "die in mould under a sink": Case(
        (chip(5, 0.3, k=130, z=0.6), block("mould", 15, 2, 0, 0.8), sink(30, 3, 2)), IN_STACK
    ),
    "die on a slug in mould": Case(
        (
            chip(2, 0.3, k=130, z=1.2),
            block("mould", 12, 2, 0, 0.8),
            block("slug", 6, 0.5, 1.5, 390),
            sink(30, 3, 2),
        ),
        (0.04, 0.04, 0.04),
    ),
}


def drawn_board(seed):
    """A chip on a pour, over other layers; every second one has vias."""
    draw = np.random.default_rng([1, seed])
    side, count = round(draw.uniform(3, 10), 1), draw.choice([2, 2, 4])
    part = chip(side, round(draw.uniform(0.5, 2), 1), draw.choice([10.0, 150.0]).item())
    layers = [
        square(round(draw.uniform(side + 1, 35))),
        *(square(draw.choice([20, 50, 50])) for _ in range(count - 1)),
    ]
    vias = (draw.choice([2, 3]).item(), 1.0, draw.choice([0.2, 0.3]).item()) if seed % 2 else ()
    board = (50.0, 50.0, draw.choice([0.8, 1.6, 2.4]).item())
    return Case((part,), (0.06, 0.06, 0.03), tuple(layers), vias, board, round(draw.uniform(8, 50)))


def drawn_stack(seed):
    """A chip, a pad, a spreader, a pad and a sink's base, each of any size."""
    draw = np.random.default_rng([2, seed])
    solids = [chip(round(draw.uniform(3, 25)), round(draw.uniform(0.3, 3), 1), draw.choice([10.0, 150.0]).item())]
    for name, thickest, k in (("pad", 1.5, (1, 8)), ("spreader", 3, (150, 400)), ("second pad", 1, (1, 8))):
        height, top = round(draw.uniform(0.1, thickest), 1), round(solids[-1].high[2], 6)
        solids.append(block(name, round(draw.uniform(5, 50)), height, top, round(draw.uniform(*k))))
    base = sink(round(draw.uniform(30, 90)), round(draw.uniform(1.5, 6), 1), round(solids[-1].high[2], 6))
    return Case((*solids, base), (0.1, 0.1, 0.06))


# The grids were set on the cases above; these were drawn afterwards.
BOARDS |= {f"drawn board {seed}": drawn_board(seed) for seed in range(8, 16)}
STACKS |= {f"drawn stack {seed}": drawn_stack(seed) for seed in range(8, 16)}
CASES = BOARDS | STACKS


def foils(case):
    foil = CopperLayer(name="", thickness=FOIL * 1e-3, depth=0.0)
    return evenly_spaced([foil] * len(case.layers), case.board[2] * 1e-3)


def via_kind(case):
    row, pitch, diameter = case.vias
    centre, size = (case.board[0] / 2e3, case.board[1] / 2e3), (row * pitch * 1e-3,) * 2
    return Vias(centres=(centre,), diameter=diameter * 1e-3, plating=PLATING * 1e-3, count=row**2, size=size)


def solved(case, coarser=1.0):
    """The reference's rise of the first solid, and of the sink's cooled face. Each via is a square post.

    On a board that is the mean of its exposed faces, and in a stack that of its volume.
    """
    solids, h = [], (0.0, case.h, case.h)
    if case.layers:
        solids.append(Solid("board", (0, 0), case.board, -case.board[2], case.dielectric, h=h))
    for layer, rectangles in zip(foils(case), case.layers, strict=True):
        z = -1e3 * layer.depth - FOIL
        solids += [Solid("foil", (x, y), (a, b, FOIL), z, COPPER, h=h) for x, y, a, b in rectangles]
    if case.vias:
        row, pitch, diameter = case.vias
        side = diameter / 1.18  # such a square draws heat from a sheet as the hole does
        k = COPPER * np.pi * PLATING * (diameter - PLATING) / side**2
        assert np.isclose(k * side**2 * 1e-6, barrel(via_kind(case)))
        for at in product((np.arange(row) - (row - 1) / 2) * pitch, repeat=2):
            size = (side, side, case.board[2] - 2 * FOIL)
            solids.append(Solid("via", at, size, FOIL - case.board[2], (COPPER, COPPER, k)))
    solids += sorted(case.solids, key=lambda solid: -np.prod(solid.size))
    rises, cells = REFERENCE["solve"](solids, np.multiply(case.first, coarser), case.mirrored)
    return rises[case.solids[0].name][bool(case.layers)], rises["sink"][1] if "sink" in rises else 0.0, cells


def layout_of(case):
    parts, boards = [], []
    for solid in case.solids:
        box, k = Box(vector(1e-3 * solid.low), vector(np.multiply(solid.size, 1e-3))), solid.k
        material = Material("solid", float(np.mean(k)), orthotropic=k if isinstance(k, tuple) else None)
        geometry = plate_fins(box, 5, 1e-3, 0.02) if solid.name == "sink" else box
        parts.append(Part(name=solid.name, geometry=geometry, material=material, power=solid.power))
    if case.layers:
        size = np.multiply(case.board, 1e-3)
        corners = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
        layers = [
            replace(
                foil, pours=tuple(Pour(1e-3 * (corners * own[2:] + own[:2]) + size[:2] / 2) for own in rectangles)
            )
            for foil, rectangles in zip(foils(case), case.layers, strict=True)
        ]
        board = Board(name="PCB", box=Box(vector(-size * (0.5, 0.5, 1)), vector(size)), in_plane=1, through_plane=1)
        boards.append(with_layers(board, layers, [via_kind(case)] if case.vias else (), *case.dielectric[:0:-1]))
    return recognise(Model(name="case", parts=tuple(parts), boards=tuple(boards)))


def estimated(case):
    """The same two rises from the estimate's network, with the fixed coefficients in place of its air."""
    layout = layout_of(case)
    boxes = boxes_of(layout)
    assembly = assemble(layout, boxes, stream_of(layout, boxes))
    cooling = np.zeros(assembly.nodes)
    for index, solid in enumerate(case.solids):
        face = 1e-6 * solid.size[0] * solid.size[1]
        cooling[index] = solid.h[2] * (face if solid.name == "sink" else assembly.exposed[index])
    for grid in assembly.grids:
        centre, size = grid.place(boxes[:1])
        covered = grid.footprints(centre, size).spread(size[:, 0] * size[:, 1])
        cooling[grid.face(1)], cooling[grid.face(-1)] = case.h * (grid.cell_area - covered), case.h * grid.cell_area
    rows, columns, values = conduction_links(assembly, cooling[: assembly.count], 0.026).entries()
    every = np.arange(assembly.nodes)
    matrix = csc_array((np.append(values, cooling), (np.append(rows, every), np.append(columns, every))))
    rise = spsolve(matrix, node_powers(assembly), permc_spec="MMD_AT_PLUS_A")
    return rise[0 if case.layers else assembly.core[0]], rise[: assembly.count][assembly.sink].sum()


def recorded():
    with RECORDED.open() as file:
        return {row["case"]: (float(row["rise"]), float(row["sink"])) for row in csv.DictReader(file)}


def error(name):
    """Of the rise over the air; or over the sink's base, where there is one, which is the harder test."""
    return np.subtract(*estimated(CASES[name])) / np.subtract(*recorded()[name]) - 1


def record():
    with RECORDED.open("w", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(("case", "rise", "sink", "cells", "change from cells twice as wide at the faces"))
        for name, case in CASES.items():
            (rise, base, cells), coarse = solved(case), solved(case, 2.0)
            change = (rise - base) / (coarse[0] - coarse[1]) - 1
            rows.writerow((name, f"{rise:.5g}", f"{base:.5g}", cells, f"{change:.4f}"))
            file.flush()


def main():
    if "--solve" in sys.argv:
        record()
    errors = {name: error(name) for name in CASES}
    rows = [(name, np.subtract(*recorded()[name]), 100 * value) for name, value in errors.items()]
    print_table(("case", "reference, K", "error, %"), rows)
    return int(any(abs(value) > (0.03 if name in BOARDS else 0.05) for name, value in errors.items()))


if __name__ == "__main__":
    sys.exit(main())
