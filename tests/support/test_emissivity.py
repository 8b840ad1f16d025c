"""`--radiation`, and the warning that stands in for it."""

import re

import pytest

from compactgen import Options, convert, inspect
from compactgen.support.resources import SAMPLES

BOARD = """<board version="1" units="mm"><conditions gravity="-x"/>
<pcb size="80 60 1.6" in-plane="25" through-plane="0.35"/>
<component name="U1" centre="20 30" size="12 12 2" power="1.5"/>
<component name="foil" centre="8 8" size="5 5 1" emissivity="0"/>
<plate-fin-sink name="bare" centre="55 15" base="20 20 2" fins="4" thickness="1" height="9" material="aluminium"/>
<plate-fin-sink name="dark" centre="55 45" base="20 20 2" fins="4" thickness="1" height="9"
  material="Anodized aluminum"/>
</board>"""


@pytest.fixture
def board(tmp_path):
    (tmp_path / "board.xml").write_text(BOARD)
    return tmp_path / "board.xml"


def test_each_surface_gets_the_emissivity_of_its_kind_unless_it_states_one(board):
    layout = inspect(board, Options(radiation=True))
    assert {part.name: part.emissivity for part in layout.parts} == {
        "U1": 0.9,
        "foil": 0,
        "bare": 0.1,
        "dark": 0.85,
    }
    assert layout.boards[0].emissivity == 0.9
    assert any("0.1 for bare" in warning for warning in layout.warnings)


def test_the_emissivity_option_wins_but_leaves_an_enclosure_its_typical_one():
    layout = inspect(SAMPLES / "enclosure.xml", Options(radiation=True, emissivity=0.3))
    assert {part.emissivity for part in layout.parts} == {0.3}
    assert layout.enclosure.emissivity > 0.8


def test_the_warning_gives_the_change_that_the_option_makes(board):
    """The warning keeps the air's flow as it is, and rounds."""
    plain, radiating = convert(board), convert(board, Options(radiation=True))
    (said,) = re.findall(r"U1: radiation is left out.* about (\S+) K cooler", "\n".join(plain.warnings))
    assert float(said) == pytest.approx(plain.parts[0].temperature - radiating.parts[0].temperature, rel=0.1)
    assert "left out" not in "".join(radiating.warnings + convert(board, Options(velocity=8.0)).warnings)


@pytest.mark.parametrize(("limit", "status"), [(40, 1), (200, 0)])
def test_a_limit_gives_a_margin_and_fails_the_check_when_exceeded(run, run_json, board, tmp_path, limit, status):
    table = tmp_path / "limits.csv"
    table.write_text(f"name,max_temperature\nU1,{limit}\n")
    words = "convert", board, "--parts", table, "-o", tmp_path / "out"
    part = run_json(*words)["parts"][0]
    assert part["margin"] == pytest.approx(273.15 + limit - part["temperature"])
    assert run(*words, "--check-limits").exit_code == status
