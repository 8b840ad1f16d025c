"""Time and memory of `compactgen convert` on finely tessellated sinks, each in a process of its own.

    python benchmarks/mesh.py

Targets: a million triangles in under 15 s and 2 GB, and ten times the triangles in at most 13 times the time.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

MAX_SECONDS, MAX_GIGABYTES, MAX_GROWTH = 15, 2, 13
CASES = (
    ("plates", "stl", 20),
    ("plates", "stl_ascii", 20),
    ("pins", "stl", 400),
    ("housing", "stl", 36),
    ("tower", "stl", 20),
)


def write_sink(path: Path, kind: str, form: str, triangles: int) -> int:
    """Round pins as loose shells of slivers, or another sink as one skin of small faces; each lies askew."""
    import numpy as np
    import trimesh
    from trimesh.creation import box, cylinder

    if kind == "pins":
        pin = cylinder(1.5, 25, sections=triangles // 1600)
        places = [(5 * i + 2.5, 5 * j + 2.5, 17.5) for i in range(20) for j in range(20)]
        pins = [pin.copy().apply_translation(place) for place in places]
        mesh = trimesh.util.concatenate([box(bounds=[(0, 0, 0), (100, 100, 5)]), *pins])
    else:
        sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "helpers"))
        from coolers import ribbed_box, tower
        from solids import mesh_of, plate_sink

        makers = {"housing": ribbed_box, "tower": tower}
        sink = makers[kind]() if kind in makers else plate_sink(count=20, length=100, width=100)
        mesh = mesh_of(sink.refine(int(np.ceil(np.sqrt(triangles / sink.num_tri())))))
    mesh.apply_transform(trimesh.transformations.euler_matrix(0.3, 0.5, 0.7))
    mesh.export(path, form)
    return len(mesh.faces)


def convert(path: Path) -> tuple[float, float, float, int]:
    """Elapsed and CPU seconds, peak gigabytes, and the fins found."""
    output = path.with_suffix("")
    command = [sys.executable, "-m", "compactgen", "convert", path, "-o", output, "--units", "mm", "--power", "20"]
    start = time.perf_counter()
    with subprocess.Popen([*command, "--json"], stdout=subprocess.PIPE) as process:
        document = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return (
        time.perf_counter() - start,
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / 2**20,
        sum(part["fins"]["count"] for part in document["parts"] if part["fins"]),
    )


def main() -> int:
    passed = True
    print(f"{'sink':8}{'format':11}{'triangles':>10}{'elapsed s':>11}{'CPU s':>8}{'GB':>7}{'fins':>6}")
    with tempfile.TemporaryDirectory() as folder:
        for kind, form, expected in CASES:
            times = []
            for size in (100_000, 1_000_000):
                path = Path(folder, f"{kind}-{form}-{size}.stl")
                with ProcessPoolExecutor(1) as pool:  # a child inherits the peak memory of this process
                    triangles = pool.submit(write_sink, path, kind, form, size).result()
                elapsed, cpu, gigabytes, count = convert(path)
                print(
                    f"{kind:8}{form:11}{triangles:10}{elapsed:11.2f}{cpu:8.2f}{gigabytes:7.2f}{count:6}", flush=True
                )
                passed &= elapsed < MAX_SECONDS and gigabytes < MAX_GIGABYTES and count == expected
                times.append(elapsed)
            passed &= times[1] < MAX_GROWTH * times[0]
    print("All targets met" if passed else "A target was missed")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
