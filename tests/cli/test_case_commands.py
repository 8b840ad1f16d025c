"""`case`, `--calibrate` and `verify block`, as users run them."""

import json

import lxml.html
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


@pytest.mark.openfoam
def test_a_run_writes_its_report_and_fails_a_limit_that_is_exceeded(run, tmp_path):
    (tmp_path / "board.xml").write_text(
        """<board version="1" units="mm"><conditions velocity="1" flow="+x"/>
        <duct corner="-5 -2 -5" size="60 44 16"/>
        <pcb size="50 40 1.6" in-plane="25" through-plane="0.35"/>
        <component name="$U_1&lt;b&gt;$" centre="15 12" size="8 8 2" power="1" max-temperature="30"/>
        <component name="U2" centre="35 28" size="8 8 2" power="0.2" max-temperature="125"/></board>"""
    )
    words = "case", tmp_path / "board.xml", "-o", tmp_path / "case", "--refine", 0.5, "--check-limits"
    assert run(*words).exit_code == 2
    result = run(*words, "--run")
    assert result.exit_code == 1 and "exceeded by $U_1<b>$" in result.stderr
    hot, cool = json.loads((tmp_path / "case/results.json").read_text())["parts"]
    assert hot["margin"] == pytest.approx(303.15 - hot["temperature"]) and cool["margin"] > 50
    page = lxml.html.parse(tmp_path / "case/report.html").getroot()
    rows = page.xpath("//*[@id='powered']/following-sibling::div[1]//tbody/tr")
    assert [row[0].text for row in rows] == [hot["name"], "U2"]
    assert float(rows[0][2].text) == pytest.approx(hot["temperature"] - 273.15, abs=0.06)
    assert len(page.xpath("//img[starts-with(@src, 'data:image/png')]")) == 4


def test_too_many_fins_are_refused_before_they_are_drawn(run, tmp_path):
    (tmp_path / "pins.xml").write_text(
        """<board version="1" units="mm"><conditions velocity="1" flow="+x"/><pin-fin-sink name="s" power="100"
        base="1000 1000 10" rows="316" columns="316" thickness="1" height="30" material="aluminium"/></board>"""
    )
    result = run("case", tmp_path / "pins.xml", "--detailed", "-o", tmp_path / "case")
    assert result.exit_code == 2 and "99,856 fins takes at least" in result.stderr
