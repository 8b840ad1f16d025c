"""Times `convert` and `batch` as a user runs them: start-up, OpenFOAM files and report included.

    python benchmarks/convert_speed.py [--idf BOARD.bdf] [--boards 1000] [--only help|idf|batch|scaling]

The exit status is 1 if a target is missed. The targets are for two idle cores.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import compactgen
from boards import board_xml

IDF = Path(__file__).resolve().parents[2] / "shared" / "public-files" / "idf" / "ansys_A1.bdf"


def timed(*words: object) -> tuple[float, float]:
    """Seconds on the clock and of CPU."""
    start, before = time.perf_counter(), os.times()
    command = [sys.executable, "-m", "compactgen", *map(str, words)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])


def median_of_three(*words: object) -> tuple[float, float]:
    return sorted(timed(*words) for _ in range(3))[1]


def show(what: str, seconds: tuple[float, float], target: float) -> bool:
    print(f"{what}: {seconds[0]:.2f} s ({seconds[1]:.2f} s of CPU); target {target:g} s")
    return seconds[0] < target


def idf(board: Path, folder: Path) -> bool:
    """As the file comes, without power, and then with 20 mW in each part."""
    names = [part.name for part in compactgen.inspect(board).parts]
    table = folder / "parts.csv"
    table.write_text("reference,power\n" + "".join(f'"{name}",0.02\n' for name in names))
    words, what = ("convert", board, "-o", folder / "idf"), f"IDF board of {len(names)} parts"
    plain = show(what, median_of_three(*words), 2)
    return show(f"{what}, all with power", median_of_three(*words, "--parts", table), 2) and plain


def batch(count: int, folder: Path) -> bool:
    (folder / "boards").mkdir()
    for seed in range(count):
        (folder / "boards" / f"{seed}.xml").write_text(board_xml(100, seed))
    words = ("batch", folder / "boards", "-o", folder / "batch")
    met = show(f"{count} boards of 100 parts", timed(*words), 60 * count / 1000)
    print(f"the same again, with nothing to redo: {timed(*words)[0]:.2f} s")
    return met


def scaling(folder: Path) -> bool:
    """Within one process, as start-up would flatter the ratio."""
    met = True
    for seed, air in enumerate(("forced", "still")):
        seconds = {parts: cpu_seconds(board_xml(parts, seed), folder) for parts in (100, 1000, 10000)}
        ratios = [seconds[10 * parts] / seconds[parts] for parts in (100, 1000)]
        times = ", ".join(f"{parts} parts {time:.2f} s" for parts, time in seconds.items())
        print(f"{air} air: {times}; ten times the parts cost {ratios[0]:.1f} and {ratios[1]:.1f} times; target 13")
        met &= max(ratios) <= 13
    return met


def cpu_seconds(board: str, folder: Path) -> float:
    (folder / "board.xml").write_text(board)
    times = []
    for _ in range(2):
        start = time.process_time()
        compactgen.write(compactgen.convert(folder / "board.xml"), folder / "scaled")
        times.append(time.process_time() - start)
    return min(times)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--idf", type=Path, default=IDF)
    parser.add_argument("--boards", type=int, default=1000)
    parser.add_argument("--only", choices=["help", "idf", "batch", "scaling"])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        benchmarks = {
            "help": lambda: show("--help", median_of_three("--help"), 0.3),
            "idf": lambda: idf(arguments.idf, Path(name)),
            "batch": lambda: batch(arguments.boards, Path(name)),
            "scaling": lambda: scaling(Path(name)),
        }
        results = [run() for key, run in benchmarks.items() if arguments.only in (None, key)]
    sys.exit(not all(results))
