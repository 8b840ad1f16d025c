"""The estimate's junction-to-ambient resistance against published figures. No constant was fitted to them.

python benchmarks/copper/measured.py ../shared/reference/measured [--rows]

The packages stand in the middle of a level board. The copper sets give the resistance to the tab or the leads, and
have square pours centred under the part, without vias. The JEDEC sets give junction-to-board, on smeared boards.
"""

import csv
import sys
import tempfile
from pathlib import Path

import numpy as np

from compactgen.board import estimate_board
from compactgen.cli.terminal import print_table
from compactgen.readers import read
from compactgen.recognise import recognise

SETS = ("copper-lt1763", "copper-lm317-to252", "jedec-microsemi-fusion", "jedec-ti-sitara")


def board_xml(row):
    length, width = float(row["board_L_mm"]), float(row["board_W_mm"])
    centre, layered = f'centre="{length / 2} {width / 2}"', "foil_mm" in row
    copper = ""
    for name in ("top", "bottom") if layered else ():
        copper += f'<layer name="{name}" thickness="{row["foil_mm"]}" coverage="0"/>'
        if side := float(row[f"{name}_copper_mm2"]) ** 0.5:
            copper += f'<pour layer="{name}" {centre} size="{side} {side}"/>'
    smeared = "" if layered else f'copper="{row["copper_fraction"]}"'
    flow = f'velocity="{row["velocity_m_s"]}" flow="+x"' if float(row["velocity_m_s"]) else ""
    return f"""<board version="1" units="mm"><conditions ambient="{row["ambient_C"]}" {flow}/>
<pcb size="{length} {width} {row["board_t_mm"]}" {smeared} emissivity="{row["emissivity"]}">{copper}</pcb>
<component name="U1" {centre} size="{row["package_mm"]}" power="{row["power_W"]}" emissivity="{row["emissivity"]}"
 junction-to-case="{row["theta_jc_K_W"]}" junction-to-{"tab" if layered else "board"}="{row["theta_jb_K_W"]}"/>
</board>"""


def resistance(row):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "board.xml"
        path.write_text(board_xml(row))
        result = estimate_board(recognise(read(path)))
    return (result.parts[0].junction_temperature - result.ambient) / float(row["power_W"])


def rows_of(folder, name):
    with (Path(folder) / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def main():
    summary = []
    for name in SETS:
        rows = rows_of(sys.argv[1], name)
        published, found = np.array([(float(row["reference"]), resistance(row)) for row in rows]).T
        errors = 100 * (found / published - 1)
        if "--rows" in sys.argv:
            print_table(
                (name, "published", "estimate", "%"),
                zip([row["id"] for row in rows], published, found, errors, strict=True),
            )
        trend = np.corrcoef(np.log(published), np.log(found))[0, 1]
        summary.append(
            (name, len(rows), np.abs(errors).mean(), errors.mean(), errors[np.abs(errors).argmax()], trend)
        )
    print_table(("set", "points", "mean size, %", "mean, %", "worst, %", "correlation"), summary)


if __name__ == "__main__":
    main()
