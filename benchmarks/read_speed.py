"""CPU time to read boards and to find their block sinks: python benchmarks/read_speed.py [FILE...]"""

import math
import shutil
import sys
import tempfile
import time
from pathlib import Path

from boards import board_xml
from compactgen.readers import read
from compactgen.recognise.blocks import merge_block_sinks
from compactgen.support.resources import SAMPLES


def places(count):
    return (divmod(index, math.isqrt(count)) for index in range(count))


def native(folder, parts):
    (folder / "board.xml").write_text(board_xml(parts))
    return folder / "board.xml"


def idf(folder, parts):
    head = (SAMPLES / "demo.emn").read_text().split(".PLACEMENT")[0]
    rows = (f"0805 10u C{i}_{j}\n{3 * i} {3 * j} 0 90 TOP PLACED\n" for i, j in places(parts))
    (folder / "board.emn").write_text(f"{head}.PLACEMENT\n{''.join(rows)}.END_PLACEMENT\n")
    shutil.copy(SAMPLES / "demo.emp", folder / "board.emp")
    return folder / "board.emn"


def ecxml_pins(folder, parts):
    def block(*millimetres):
        x, y, z, a, b, c = (value / 1000 for value in millimetres)
        place = f"<location><x>{x}</x><y>{y}</y><z>{z}</z></location><size><x>{a}</x><y>{b}</y><z>{c}</z></size>"
        return f"<solid3dBlock><name>block</name>{place}<material>copper</material></solid3dBlock>"

    side = 3 * math.isqrt(parts) + 3
    blocks = block(0, 0, 0, side, side, 3) + "".join(block(3 * i, 3 * j, 3, 1, 1, 10) for i, j in places(parts))
    (folder / "pins.ecxml").write_text(f"<neutralXML><geometry>{blocks}</geometry></neutralXML>")
    return folder / "pins.ecxml"


def best_time(function, argument):
    times = []
    for _ in range(5):
        start = time.process_time()
        result = function(argument)
        times.append(time.process_time() - start)
    return 1e3 * min(times), result


def report(label, path):
    reading, model = best_time(read, path)
    joining, _ = best_time(merge_block_sinks, model)
    print(f"{label:16} {len(model.parts):6} parts: read {reading:7.1f} ms, block sinks {joining:6.1f} ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for make in (native, idf, ecxml_pins):
            for size in (100, 1000, 10000):
                report(make.__name__, make(Path(scratch), size))
    for name in sys.argv[1:]:
        report(Path(name).name, name)
