import numpy as np
import pytest
from lxml import etree
from matplotlib.image import imread

from boards import chip, layout, pcb
from compactgen.board import estimate_board
from compactgen.board.picture import coarse_map, draw_maps
from compactgen.support.resources import SAMPLES

BOARD = SAMPLES / "board.xml"


def test_json_gives_each_part_in_kelvin_as_convert_does(run_json, tmp_path):
    estimated = {part["name"]: part["temperature"] for part in run_json("estimate", BOARD)["parts"]}
    converted = {part["name"]: part["temperature"] for part in run_json("convert", BOARD, "-o", tmp_path)["parts"]}
    assert estimated == pytest.approx(converted)
    assert all(300 < temperature < 400 for temperature in estimated.values())


def test_the_terminal_lists_the_hottest_part_first_and_draws_the_map(run, run_json):
    hottest = max(run_json("estimate", BOARD)["parts"], key=lambda part: part["temperature"])
    lines = run("estimate", BOARD).stdout.splitlines()
    first = next(line.split() for line in lines if line.strip().startswith(("U", "HS")))
    assert first[:2] == [hottest["name"], f"{hottest['temperature'] - 273.15:.1f}"]
    rows = [line for line in lines if len(line) == 64]
    assert any("@@" in row for row in rows) and any(row.startswith("..") for row in rows)


def test_a_colour_terminal_gets_a_coloured_map(run, monkeypatch):
    for name, value in {"FORCE_COLOR": "1", "COLORTERM": "truecolor", "TERM": "xterm"}.items():
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "38;2;252;246;176" in run("estimate", BOARD).stdout


def test_the_coarse_map_keeps_the_hot_spot_in_its_place_and_leaves_a_notch_empty():
    notched = pcb(outline=((0, 0), (0.1, 0), (0.1, 0.03), (0.05, 0.03), (0.05, 0.07), (0, 0.07)))
    field = estimate_board(layout([chip("U", 75, 15, (3, 3, 1), power=1)], [notched])).maps[0]
    pixels = coarse_map(field, notched, columns=10, most_rows=20)
    assert np.nanmax(pixels) == np.max(field.temperature) == pixels[5, 7]
    assert np.isnan(pixels[:4, 5:]).all()
    assert np.isnan(pixels).sum() == 20


def test_the_map_is_written_as_a_picture(run, tmp_path):
    assert run("estimate", BOARD, "--map", tmp_path / "new" / "map.PNG").exit_code == 0
    assert [path.name for path in (tmp_path / "new").iterdir()] == ["map.PNG"]
    assert imread(tmp_path / "new" / "map.PNG", format="png")[..., :3].std() > 0.1


def test_names_stay_text_in_the_picture():
    model = layout([chip("$\\x<b>-->\x07\u82af$", 50, 35, power=1)], [pcb("$\\frac{$ & co")])
    drawing = etree.fromstring(draw_maps(model, estimate_board(model), "svg"))
    assert drawing.findall(".//{*}image")
    assert not drawing.findall(".//{*}b")


@pytest.mark.parametrize(
    ("file", "name", "words"),
    [(BOARD, "map.gif", "PNG or SVG"), (SAMPLES / "plate-fin.xml", "map.png", "no board")],
)
def test_a_map_that_cannot_be_drawn_is_refused(run, tmp_path, file, name, words):
    result = run("estimate", file, "--map", tmp_path / name)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert words in result.stderr


@pytest.mark.parametrize("flow", [["--gravity=-y"], ["--velocity", 2, "--flow=+x"]])
def test_a_real_board_of_812_parts_balances(run_json, shared, flow):
    result = run_json("estimate", shared / "public-files/idf/ansys_A1.bdf", "--power", 10, *flow)
    assert len(result["parts"]) == 812
    assert result["balance"]["convected"] + result["balance"]["radiated"] == pytest.approx(
        sum(part["power"] for part in result["parts"]), rel=1e-3
    )


def test_the_terminal_gives_the_band_and_checks_limits(run, tmp_path):
    board = tmp_path / "hot.xml"
    board.write_text(
        '<board version="1" units="mm"><conditions gravity="-x"/><pcb size="60 40 1.6" copper="0.05"/>'
        '<component name="U1" centre="30 20" size="10 10 2" power="12" max-temperature="105"/></board>'
    )
    result = run("estimate", board, "--check-limits")
    assert result.exit_code == 1
    assert "boards of this kind (upright)" in result.stdout and "so expect U1 at" in result.stdout
    assert "hotter than electronics survive" in result.stderr and "exceeded by U1" in result.stderr
