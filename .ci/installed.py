"""Runs the main job with the compactgen that this Python has installed. The argument is the checkout."""

import json
import subprocess
import sys
from importlib.metadata import files
from pathlib import Path

import meshio
import numpy as np

import compactgen
from compactgen.geometry import Box
from compactgen.support.resources import SCHEMAS

PACKAGES = {"compactgen", "compactgen_csv", "compactgen_openfoam", "compactgen_report", "compactgen_vtu"}


def run(*words: str, status: int = 0) -> str:
    done = subprocess.run([Path(sys.executable).with_name("compactgen"), *words], capture_output=True, text=True)
    assert done.returncode == status and "Traceback" not in done.stderr, (words, done.stderr)
    return done.stdout if status == 0 else done.stderr


def check_contents(checkout: Path) -> None:
    assert Path(compactgen.__file__).is_relative_to(sys.prefix)
    shipped = {str(file) for file in files("compactgen") or []}
    assert {name.split("/")[0] for name in shipped if not name.startswith(("..", "compactgen-"))} == PACKAGES
    assert {f"{package}/py.typed" for package in PACKAGES} <= shipped
    for folder in (SCHEMAS, compactgen.SAMPLES):
        assert folder.is_relative_to(sys.prefix)
        assert {path.name for path in folder.iterdir()} == {
            path.name for path in (checkout / folder.name).iterdir()
        }


def check_commands() -> None:
    assert "Example" in run("--help")
    assert not any(json.loads(run("doctor", "--json"))["extras"].values())
    run("sample", "-o", "models")
    run("convert", "models/board.xml", "-o", "board")
    assert [part.name for part in compactgen.load_compact("board/compact.json").parts if part.block]
    assert "<svg" in Path("board/report.html").read_text(encoding="utf-8")
    assert any("DarcyForchheimer" in path.read_text(encoding="utf-8") for path in Path("board").rglob("fvOptions*"))
    run("estimate", "models/board.xml")
    run("case", "models/ducted.xml", "-o", "case")
    assert Path("case/Allrun").is_file()
    assert len(json.loads(run("batch", "models", "-o", "all", "--json"))["items"]) >= 5


def check_mesh() -> None:
    """A mesh needs no extra, and a STEP file names the one that it needs."""
    boxes = [Box((0, 0, 0), (60, 42, 4)), *(Box((0, y, 4), (60, 2, 26)) for y in range(0, 41, 8))]
    sides = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
    triangles = np.vstack([sides[:, half] + 8 * n for n in range(len(boxes)) for half in ([0, 1, 2], [0, 2, 3])])
    meshio.write_points_cells("sink.stl", np.vstack([box.corners() for box in boxes]), {"triangle": triangles})
    model = json.loads(run("convert", "sink.stl", "--units", "mm", "--power", "10", "-o", "sink", "--json"))
    assert [part["fins"]["count"] for part in model["parts"]] == [6]
    Path("sink.step").write_text("ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n")
    assert "extra" in run("inspect", "sink.step", status=2)


if __name__ == "__main__":
    check_contents(Path(sys.argv[1]))
    check_commands()
    check_mesh()
