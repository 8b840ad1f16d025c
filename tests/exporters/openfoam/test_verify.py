"""`compactgen verify` on coarse real cases."""

import json
import math

import pytest
from foamlib import FoamFile

from compactgen.physics.shape_factor import PlateInBox
from compactgen_openfoam.verify import published
from compactgen_openfoam.verify.study import extrapolate

EXAMPLE = ("--plate", 0.1, 0.1, "--box", 0.12, 0.12, "--gap", 0.12)


@pytest.fixture
def verify(run_json, tmp_path):
    def document(*words):
        result = run_json("verify", *words, "-o", tmp_path)
        assert result["passed"]
        assert (tmp_path / "comparison.png").read_bytes().startswith(b"\x89PNG")
        assert json.loads((tmp_path / "results.json").read_text()) == result
        return result

    return document


@pytest.mark.openfoam
def test_openfoam_finds_the_reference_shape_factor(verify):
    result = verify("shape-factor", *EXAMPLE)
    assert (result["openfoam"], result["numerical"], result["model"]) == pytest.approx(
        (7.579, 7.579, 8.303), rel=2e-3
    )


@pytest.mark.openfoam
def test_a_geometry_far_from_the_papers_passes_checkmesh_and_agrees(verify):
    result = verify("shape-factor", "--plate", 0.3, 0.02, "--box", 0.302, 0.4, "--gap", 0.005)
    assert result["openfoam"] == pytest.approx(result["numerical"], rel=0.01)


@pytest.mark.openfoam
def test_a_missed_tolerance_fails_the_command_and_its_folder_can_be_used_again(run, tmp_path):
    words = "verify", "shape-factor", "--coarse", "-o", tmp_path
    result = run(*words, "--tolerance", 0.001)
    assert result.exit_code == 1
    assert "FAILED" in result.stdout
    assert run(*words).exit_code == 0


@pytest.mark.openfoam
def test_the_enclosure_goes_from_conduction_to_the_refined_composite(verify):
    still, moving = verify("enclosure", *EXAMPLE, "--coarse", "--rayleigh", 500, "--rayleigh", 5e6)["cases"]
    assert still["openfoam"] == pytest.approx(7.579, rel=0.01)
    assert moving["openfoam"] == pytest.approx(moving["refined"], rel=0.05)
    assert moving["imbalance"] < 0.01


@pytest.mark.openfoam
def test_the_channel_meets_the_enthalpy_limit_and_teertstras_model(verify):
    result = verify("channel", "--coarse")
    assert result["cases"][0]["openfoam"] == pytest.approx(0.26 * 0.71 / 2, rel=2e-3)
    assert result["rms"] < 0.025


@pytest.mark.openfoam
def test_the_cavity_is_within_1_percent_of_de_vahl_davis(verify, shared):
    rows = [line.split(",") for line in (shared / "reference/de-vahl-davis-1983.csv").read_text().splitlines()[2:]]
    measured = {case["rayleigh"]: case["openfoam"] for case in verify("cavity", "--coarse")["cases"]}
    assert measured == pytest.approx({float(row[0]): float(row[1]) for row in rows}, rel=0.01)


def test_without_openfoam_the_cases_are_written_and_the_message_says_how_to_install(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = run("verify", "enclosure", *EXAMPLE, "--rayleigh", 1e5, "-o", tmp_path, "--json")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "apt-get install openfoam" in result.stderr
    coarse, _ = sorted(path.parent for path in tmp_path.glob("*/Allrun"))
    fluid = FoamFile(coarse / "constant/transportProperties")
    rayleigh = 9.80665 * fluid["beta"] * 20 * math.sqrt(0.02) ** 3 * fluid["Pr"] / fluid["nu"] ** 2
    assert rayleigh == pytest.approx(1e5)


@pytest.mark.parametrize(
    "words",
    [("shape-factor", "--gap", 0.1), ("shape-factor", "--sweep", *EXAMPLE), ("enclosure", "--all", *EXAMPLE)],
)
def test_half_a_geometry_or_one_beside_a_sweep_is_refused(run, tmp_path, words):
    assert run("verify", *words, "-o", tmp_path / "out").exit_code == 2
    assert not (tmp_path / "out").exists()


def test_published_figures_are_found_for_similar_geometries_only():
    assert published.nusselt_rms(PlateInBox(1, 0.5, 1.2, 0.6, 0.6)) == pytest.approx(0.171)
    assert published.nusselt_rms(PlateInBox(1, 0.5, 1.2, 0.9, 0.6)) is None


def test_extrapolation_removes_a_second_order_error():
    assert extrapolate([3, 4], [5 + 2 / 9, 5 + 2 / 16]) == pytest.approx(5)
