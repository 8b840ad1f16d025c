"""A housing and a tower as compactgen reads them, against their own triangles on a body-fitted mesh.

    python benchmarks/housings.py FOLDER [NAME...]

Each is read from an STL file, has 3 W, and stands in a roomy duct with air at 1 m/s. The target is 10 % in its
temperature rise, between the compact and the detailed case. The estimate without CFD is shown beside them.
"""

import argparse
import sys
from pathlib import Path

from manifold3d import Manifold

from compactgen import Options, pipeline
from compactgen.readers import read
from compactgen_openfoam.body_fitted import write_body_fitted_case
from compactgen_openfoam.case import run_case, write_case

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "helpers"))
from solids import block, mesh_of, union

TOLERANCE = 0.10
REFINE = 0.85  # of the detailed cases, which keeps each near a CPU minute or two
BOARD = """<board version="1" units="mm">
  <conditions velocity="1" flow="+x" ducted="true" gravity="-x"/>
  <duct size="70 44 {height}" corner="-25 -22 {floor}"/>
  <mesh name="{name}" file="{name}.stl" units="mm" power="3" material="aluminium"/>
</board>"""


def housing() -> Manifold:
    """A tube along the flow, with five fins on each of two sides."""
    fins = union(block((30, 36, 1), (-15, -18, 4 * i)) for i in range(5))
    return block((30, 20, 17), (-15, -10, 0)) + fins - block((30, 16, 13), (-15, -8, 2))


def tower() -> Manifold:
    """Seven sheets on two round rods, above a foot."""
    rods = [Manifold.cylinder(32, 2, 2, 32).translate((0, y, 2)) for y in (-8, 8)]
    sheets = [block((20, 36, 0.5), (-10, -18, 11 + 3.5 * i)) for i in range(7)]
    return union([block((14, 24, 4), (-7, -12, 0)), *rods, *sheets])


BODIES = {"housing": (housing, -4, 25), "tower": (tower, 0, 38)}  # with the duct's floor and its height


def board_file(folder: Path, name: str) -> Path:
    solid, floor, height = BODIES[name]
    folder.mkdir(parents=True, exist_ok=True)
    mesh_of(solid()).export(folder / f"{name}.stl")
    path = folder / f"{name}.xml"
    path.write_text(BOARD.format(name=name, floor=floor, height=height))
    return path


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=list(BODIES))
    given, passed = parser.parse_args(), True
    for name in given.names:
        path = board_file(given.folder, name)
        model = pipeline.convert(path, Options(block="two-temperature"))
        heated, ambient = max(model.parts, key=lambda part: part.power), model.conditions.ambient
        results = [
            run_case(write_case(model, given.folder / f"{name}-compact")),
            run_case(write_body_fitted_case(model, given.folder / f"{name}-detailed", read(path), refine=REFINE)),
        ]
        compact, detailed = (result.part(heated.name).temperature - ambient for result in results)
        for kind, rise, result in zip(("compact", "detailed"), (compact, detailed), results, strict=True):
            print(f"{name}, {kind}: {rise:.2f} K, {result.pressure_drop:.3g} Pa, {result.cells:,} cells")
        errors = compact / detailed - 1, (heated.temperature - ambient) / detailed - 1
        print("{}: the compact case is off by {:+.1%}, the estimate by {:+.1%}".format(name, *errors), flush=True)
        passed &= abs(errors[0]) < TOLERANCE
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
