"""Board XML files of any number of parts, for the benchmarks of `convert` and `batch`."""

import math
import random

PITCH = 16  # mm


def board_xml(parts: int, seed: int = 0) -> str:
    """A board with a sink for every 33 parts, of which every third has pins; a fifth of the others have power.

    An odd seed stands the board upright in still air, and an even seed lays it in a stream.
    """
    draw = random.Random(seed)
    sinks = max(parts // 33, 1)
    columns = math.ceil(math.sqrt(1.5 * (parts - sinks)))
    rows = math.ceil((parts - sinks) / columns)
    cooled = draw.sample(range(parts - sinks), sinks)
    air = 'gravity="-x"' if seed % 2 else f'velocity="{draw.uniform(1, 3):.2f}" flow="+x"'
    lines = [
        f'<board version="1" name="board-{seed}" units="mm">',
        f'<conditions ambient="25" {air}/>',
        f'<pcb name="PCB" size="{columns * PITCH} {rows * PITCH} 1.6" in-plane="25" through-plane="0.35"/>',
    ]
    for index in range(parts - sinks):
        centre = " ".join(str((place + 0.5) * PITCH) for place in divmod(index, rows))
        size = "12 12 2" if index in cooled else f"{draw.randint(2, 12)} {draw.randint(2, 12)} {draw.randint(1, 3)}"
        power = draw.uniform(0.5, 1.5) if index in cooled else draw.uniform(0, 0.2) * (draw.random() < 0.2)
        lines.append(f'<component name="U{index}" centre="{centre}" size="{size}" power="{power:.3f}"/>')
    for number, index in enumerate(cooled):
        kind = 'pin-fin-sink rows="4" columns="4"' if number % 3 == 2 else 'plate-fin-sink fins="4"'
        size = f'base="15 15 2" thickness="1.2" height="{draw.randint(8, 15)}"'
        lines.append(f'<{kind} name="HS{number}" on="U{index}" {size} material="aluminium"/>')
    return "\n".join([*lines, "</board>\n"])
