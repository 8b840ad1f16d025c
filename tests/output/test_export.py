import csv
import json
import math
from dataclasses import replace

import meshio
import numpy as np
import pytest
from scipy.spatial import ConvexHull

from compactgen import SAMPLES, convert, load_compact, write
from compactgen.cli.targets import default_target
from compactgen.geometry import Box
from plugins import plugin  # noqa: F401

SINK = SAMPLES / "plate-fin.xml"


@pytest.mark.usefixtures("plugin")
def test_an_outside_package_is_a_target_and_its_warnings_reach_every_output(run, run_json, tmp_path):
    assert "names" in run_json("doctor")["exporters"]
    result = run("convert", SAMPLES / "board.xml", "-o", tmp_path / "out", "--target", "names")
    assert (tmp_path / "out" / "names.txt").read_text().split() == ["U1", "U2", "U3", "U4", "HS1", "HS2"]
    for text in (
        result.stderr,
        *((tmp_path / "out" / name).read_text() for name in ("compact.json", "report.html")),
    ):
        assert "names.txt holds no geometry" in text


@pytest.mark.usefixtures("plugin")
def test_a_failing_exporter_is_named_and_leaves_nothing(run, tmp_path):
    result = run("convert", SINK, "-o", tmp_path / "out", "--target", "broken")
    assert result.exit_code == 1
    assert "outside:broken" in result.stderr
    assert not (tmp_path / "out").exists()


def test_an_unknown_target_is_refused_with_the_choices(run, tmp_path):
    result = run("convert", SINK, "-o", tmp_path / "out", "--target", "fluent")
    assert result.exit_code == 2
    assert "org-12" in result.stderr


@pytest.mark.parametrize(
    ("version", "target"),
    [("v2006", "com-v1912"), ("v2406", "com-v2312"), ("11", "org-11"), ("13", "org-13"), ("dev", "org-14")],
)
def test_the_default_target_suits_the_sourced_openfoam(tmp_path, monkeypatch, version, target):
    for name in ("bin/blockMesh", "etc/controlDict"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("WM_PROJECT_DIR", str(tmp_path))
    monkeypatch.setenv("WM_PROJECT_VERSION", version)
    assert default_target() == target
    monkeypatch.setenv("PATH", "")
    assert default_target() == "com-v1912"


def test_the_library_writes_what_the_command_writes(run_json, tmp_path):
    printed = run_json("convert", SINK, "-o", tmp_path / "command", "--target", "org-12")
    model = write(convert(SINK), tmp_path / "library", target="org-12")
    assert (tmp_path / "library" / ".compactgen").read_text() == (tmp_path / "command" / ".compactgen").read_text()
    assert printed == json.loads((tmp_path / "command" / "compact.json").read_text())
    assert load_compact(tmp_path / "command" / "compact.json") == model


def test_the_report_can_be_skipped(run_json, tmp_path):
    for flags, expected in (((), True), (("--no-report",), False)):
        run_json("convert", SINK, "-o", tmp_path, *flags)
        assert (tmp_path / "report.html").exists() == expected


def cell_volumes(mesh):
    """Signed: VTK wants the first four corners to turn about the direction to the other four."""
    cells = mesh.points[mesh.cells_dict["hexahedron"]]
    turns = (
        np.linalg.det(cells[:, [1, 3, 4]] - cells[:, :1]) * np.linalg.det(cells[:, [5, 7, 2]] - cells[:, 6:7]) ** 2
    )
    return np.sign(turns) * [ConvexHull(corners).volume for corners in cells]


def test_vtu_and_csv_hold_the_same_blocks_as_the_model(tmp_path):
    model = write(convert(SAMPLES / "board.xml"), tmp_path, report=False)
    mesh = meshio.read(tmp_path / "blocks.vtu")
    with (tmp_path / "blocks.csv").open() as file:
        rows = list(csv.DictReader(file))
    sinks = [part for part in model.parts if part.block]
    assert [row["name"] for row in rows] == ["HS1", "HS2"]
    assert mesh.cell_data["block"][0].tolist() == [int(row["block"]) for row in rows]
    assert cell_volumes(mesh) == pytest.approx([0.036 * 0.036 * 0.015] * 2)
    assert mesh.points[:8].mean(axis=0) == pytest.approx([0.032, 0.030, 0.002 + 0.003 + 0.0075])
    for index, (part, row) in enumerate(zip(sinks, rows, strict=True)):
        assert float(row["k_e"]) == mesh.cell_data["k_e"][0][index] == part.block.k_e
        assert float(row["resistance"]) == part.resistance
        for drag in ("darcy", "forchheimer"):
            written = [float(row[f"{drag}_{axis}"]) for axis in "123"]
            assert written == mesh.cell_data[drag][0][index].tolist() == list(getattr(part.block, drag))


def test_a_radial_block_is_a_ring_in_the_vtu(tmp_path):
    model = convert(SINK)
    ring = replace(model.parts[0].block, box=Box((0, 0, 0), (0.03, 0.08, 0.08)), core_diameter=0.04)
    write(replace(model, parts=(replace(model.parts[0], block=ring),)), tmp_path, target="vtu", report=False)
    volumes = cell_volumes(meshio.read(tmp_path / "blocks.vtu"))
    assert volumes.sum() == pytest.approx(math.pi / 4 * (0.08**2 - 0.04**2) * 0.03, rel=2e-3)


@pytest.mark.openfoam
def test_a_calibrated_block_and_its_check_reach_the_files(run_json, tmp_path):
    plain = convert(SAMPLES / "ducted.xml").parts[0]
    wanted = 1.2 * plain.resistance
    model = run_json("convert", SAMPLES / "ducted.xml", "-o", tmp_path, "--resistance", wanted, "--calibrate")
    (check,), block = model["checks"], model["parts"][0]["block"]
    assert block["calibrated"] and block["k_e"] < plain.block.k_e
    assert check["measured"] == pytest.approx(wanted, rel=0.02)
    assert ">passed<" in (tmp_path / "report.html").read_text(encoding="utf-8")
