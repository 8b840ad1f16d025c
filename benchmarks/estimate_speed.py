"""The estimate's time against the number of parts.

python benchmarks/estimate_speed.py
"""

import math
import sys
import time

import numpy as np

from compactgen.board import estimate_board
from compactgen.cli.terminal import print_table
from compactgen.geometry import Box
from compactgen.model import Board, Conditions, Model, Part
from compactgen.recognise import recognise
from compactgen.spatial.fin_arrays import plate_fins
from compactgen.support.materials import material

PITCH = 0.02
THICKNESS = 0.0016


def crowded_board(count, velocity):
    """An upright board with `count` parts on both faces; one in 25 is a sink on a chip."""
    random = np.random.default_rng(count)
    columns = math.ceil(math.sqrt(count / 2))
    parts, place = [], 0
    while len(parts) < count:
        row, column = divmod(place // 2, columns)
        length, width, height = random.uniform((0.002, 0.002, 0.0005), (0.014, 0.014, 0.004)).tolist()
        x, y, top = (row + 0.5) * PITCH, (column + 0.5) * PITCH, place % 2 == 0
        box = Box((x - length / 2, y - width / 2, THICKNESS if top else -height), (length, width, height))
        cooled = place % 24 == 10
        power = 0.5 if cooled else random.uniform(0, 0.06)
        parts.append(
            Part(name=f"U{place}", geometry=box, material=material("package"), power=power, emissivity=0.9)
        )
        if cooled:
            fins = plate_fins(
                Box((x - 0.009, y - 0.009, THICKNESS + height), (0.018, 0.018, 0.002)), 4, 0.001, 0.01
            )
            parts.append(Part(name=f"HS{place}", geometry=fins, material=material("aluminium")))
        place += 1
    box = Box((0, 0, 0), ((row + 1) * PITCH, columns * PITCH, THICKNESS))
    board = Board(name="PCB", box=box, in_plane=25.0, through_plane=0.35, emissivity=0.9)
    conditions = Conditions(gravity=(-9.81, 0.0, 0.0), velocity=velocity, flow=(1.0, 0.0, 0.0))
    return recognise(Model(name="crowded", conditions=conditions, boards=(board,), parts=tuple(parts)))


def loose_bodies(count, velocity):
    """A cloud of `count` heated blocks that touch nothing."""
    random, side = np.random.default_rng(count), math.ceil(count ** (1 / 3))
    corners = np.array(np.unravel_index(np.arange(count), (side,) * 3)).T * PITCH
    boxes = [Box(tuple(corner), tuple(random.uniform(0.004, 0.01, 3).tolist())) for corner in corners.tolist()]
    parts = [
        Part(name=f"B{i}", geometry=box, material=material("package"), power=0.01) for i, box in enumerate(boxes)
    ]
    conditions = Conditions(velocity=velocity, flow=(1.0, 0.0, 0.0))
    return recognise(Model(name="loose", conditions=conditions, parts=tuple(parts)))


def seconds(layout, repeats=1):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        estimate_board(layout)
        times.append(time.process_time() - start)
    return min(times)


def main():
    counts, rows, passed = (100, 800, 1000, 10_000), [], True
    seconds(crowded_board(10, 1.0))  # loads SciPy
    for name, make, velocity in (
        ("natural", crowded_board, 0.0),
        ("forced", crowded_board, 2.0),
        ("loose", loose_bodies, 0.0),
    ):
        times = {count: seconds(make(count, velocity)) for count in counts}
        growth = max(times[1000] / times[100], times[10_000] / times[1000])
        passed &= times[800] < 3 and growth <= 13
        rows.append((name, *times.values(), growth))
    print_table(("flow", *(f"{count} parts, s" for count in counts), "worst growth a decade"), rows)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
