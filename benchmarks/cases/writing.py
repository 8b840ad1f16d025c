"""CPU seconds to write the case of a board with 400 sinks: `python benchmarks/cases/writing.py`."""

import tempfile
import time
from pathlib import Path

from compactgen import Options, convert
from compactgen_openfoam.case import write_case

SIDE, PITCH = 20, 30  # sinks in a row; mm


def board_xml() -> str:
    lines = [
        '<board version="1" units="mm"><conditions ambient="25" velocity="2" flow="+x"/>',
        f'<pcb size="{SIDE * PITCH} {SIDE * PITCH} 1.6" in-plane="25" through-plane="0.35"/>',
    ]
    for index in range(SIDE**2):
        x, y = ((place + 0.5) * PITCH for place in divmod(index, SIDE))
        lines.append(
            f'<component name="U{index}" centre="{x} {y}" size="12 12 2" power="0.5"/>'
            f'<plate-fin-sink name="HS{index}" on="U{index}" base="20 20 2" fins="5" thickness="1" height="10" '
            'material="aluminium" contact-resistance="0.5"/>'
        )
    return "\n".join([*lines, "</board>"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        (board := Path(name) / "board.xml").write_text(board_xml())
        started = time.process_time()
        model = convert(board, Options(block="two-temperature"))
        converted = time.process_time()
        case = write_case(model, Path(name) / "case")
        written = time.process_time() - converted
        print(f"{case.cells:,} cells: converted in {converted - started:.1f} s, written in {written:.1f} s")
