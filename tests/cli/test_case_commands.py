"""`case`, `--calibrate` and `verify block`, as users run them."""

import json

import pytest

from compactgen.output.storage import load_compact
from compactgen.support.resources import SAMPLES

DUCTED, NATURAL = SAMPLES / "ducted.xml", SAMPLES / "plate-fin.xml"


def test_case_writes_without_running(run, tmp_path):
    result = run("case", NATURAL, "-o", tmp_path / "case")
    assert result.exit_code == 0 and "Compact case in open air, laminar" in result.stdout
    assert (tmp_path / "case/Allrun").is_file() and not list((tmp_path / "case").glob("log.*"))


def test_without_openfoam_the_case_is_still_written(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = run("case", DUCTED, "-o", tmp_path / "case", "--run")
    assert result.exit_code == 1 and "install" in result.stderr
    assert (tmp_path / "case/Allrun").is_file()


def test_a_refused_case_leaves_no_folder(run, tmp_path):
    result = run("case", DUCTED, "--power", 0, "-o", tmp_path / "case")
    assert result.exit_code == 2 and "nothing heats the air" in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.openfoam
def test_case_reports_temperatures_pressure_drop_and_balance_and_can_be_repeated(run, run_json, tmp_path):
    text = run("case", DUCTED, "-o", tmp_path / "case", "--run").stdout
    document = run_json("case", DUCTED, "-o", tmp_path / "case", "--run")
    assert "sink" in text and "Pressure drop" in text and "Energy balance" in text
    assert document["parts"][0]["temperature"] == pytest.approx(298.15 + 30 * document["resistance"])
    assert document == json.loads((tmp_path / "case/results.json").read_text())


@pytest.mark.openfoam
@pytest.mark.parametrize(("block", "resistance"), [("matched", 0.7), ("two-temperature", 1.1)])
def test_a_calibrated_block_gives_the_known_resistance(run_json, tmp_path, block, resistance):
    words = "--block", block, "--resistance", resistance, "--calibrate", "--run"
    document = run_json("case", DUCTED, *words, "-o", tmp_path / "case")
    assert document["resistance"] == pytest.approx(resistance, rel=0.02)
    assert load_compact(tmp_path / "case/compact.json").parts[0].block.calibrated


@pytest.mark.openfoam
def test_calibration_refuses_a_resistance_that_the_air_cannot_give(run, tmp_path):
    """The 2.5 litres a second of this shroud take up 3 W/K at most."""
    result = run("case", DUCTED, "--resistance", 0.2, "--calibrate", "-o", tmp_path / "case")
    assert result.exit_code != 0 and "0.2 K/W" in result.stderr
    assert not (tmp_path / "case").exists()


@pytest.mark.openfoam
@pytest.mark.parametrize(("sample", "flow"), [(NATURAL, "air flow"), (DUCTED, "pressure drop")])
def test_a_coarse_block_matches_its_resolved_fins(run_json, tmp_path, sample, flow):
    document = run_json("verify", "block", sample, "--coarse", "-o", tmp_path / "pair")
    compact, detailed = document["compact"], document["detailed"]
    for key in ("resistance", flow.replace(" ", "_")):
        assert compact[key] == pytest.approx(detailed[key], rel=0.10)
    assert detailed["cells"] > 10 * compact["cells"]
    assert [check.quantity for check in load_compact(tmp_path / "pair/compact.json").checks] == ["resistance", flow]
    assert (tmp_path / "pair/comparison.png").stat().st_size > 5000
    assert "the fins resolved" in (tmp_path / "pair/report.html").read_text()


@pytest.mark.openfoam
def test_the_papers_block_fails_the_check_as_it_has_no_drag(run, tmp_path):
    result = run("verify", "block", DUCTED, "--block", "paper", "--refine", 0.4, "-o", tmp_path / "pair")
    assert result.exit_code == 1 and "FAILED" in result.stdout and "pressure drop" in result.stdout
