"""Copper layers and packages on a case's grid, and in reports."""

from pathlib import Path

import numpy as np
import pytest
from lxml import html

from compactgen import SAMPLES, convert, write
from compactgen.case.cells import fill
from compactgen.case.packages import with_two_resistors
from compactgen.case.scene import set_scene
from compactgen.output.storage import load_compact
from compactgen.physics.spreading import board_constriction
from layered import REGULATOR, TWO_LAYERS, write_board

SMALL_POUR = Path(__file__).parents[2] / "benchmarks" / "copper" / "small-pour.xml"


@pytest.mark.parametrize("attitude", ["", 'up="-z" corner="0 0 0" rotation="90"'])
def test_the_cells_hold_the_pour_and_the_vias_where_they_are(tmp_path, attitude):
    copper = (
        '<pour layer="top" centre="19.5 14" size="15 8"/><vias centre="15 15" size="3 3" count="9" diameter="0.3"/>'
    )
    scene = set_scene(
        convert(write_board(tmp_path, TWO_LAYERS + copper, pcb=f'size="30 30 1.6" {attitude}')), False, 1.0
    )
    cells, grid, board = fill(scene), scene.grid, scene.model.boards[0]
    points = grid.points() @ np.array(scene.frame)
    depth = 1.6e-3 - board.box.to_local(points)[..., 2]
    amount = cells.conductivity[..., 0] * grid.volumes * (cells.owner == 0)
    top = (depth < 35e-6) & (cells.conductivity[..., 0] > 100) & (cells.owner == 0)
    assert scene.domain.share == 1
    assert amount[top].sum() == pytest.approx(390 * 35e-6 * 15e-3 * 8e-3, rel=0.03)
    assert np.average(points[top], axis=0, weights=amount[top])[:2] == pytest.approx((0.0195, 0.014), abs=1e-4)
    inner = (depth > 35e-6) & (depth < 0.78e-3) & (cells.owner == 0)
    barrels = 9 * 390 * np.pi * (0.15e-3**2 - 0.125e-3**2)
    assert 900e-6 * amount[inner].sum() / grid.volumes[inner].sum() == pytest.approx(
        barrels + 0.3 * 900e-6, rel=0.01
    )


def test_a_case_takes_a_tab_as_it_is_and_junction_to_board_less_the_constriction(tmp_path):
    other = '<component name="U2" centre="15 15" side="bottom" size="10 10 1.5" '
    other += 'junction-to-case="2" junction-to-board="20"/>'
    path = write_board(tmp_path, "", REGULATOR + other, 'size="30 30 1.6" in-plane="30" through-plane="0.4"')
    tab, data_sheet = with_two_resistors(convert(path)).parts
    assert (tab.junction_to_board, tab.junction_to_case) == pytest.approx((5, 0.5e-3 / (10 * 16e-6)))
    assert data_sheet.junction_to_board == pytest.approx(20 - board_constriction(1e-4, 0.04, 1.6e-3, 30, 0.4))


def test_a_kicad_board_gives_a_report_of_its_layers_and_is_stored_whole(tmp_path):
    model = convert(SAMPLES / "supply.kicad_pcb")
    write(model, tmp_path / "out")
    stored = load_compact(tmp_path / "out" / "compact.json")
    assert (stored.boards, stored.maps) == (model.boards, model.maps)
    rows = html.parse(tmp_path / "out" / "report.html").xpath("//h2[@id='layers-1']/following::tbody[1]/tr")
    hottest = [f"{layer.hottest - 273.15:.1f}" for layer in model.maps[0].layers]
    assert [(row[0].text, row[3].text, row[6].text) for row in rows] == [
        ("F.Cu", "619", hottest[0]),
        ("B.Cu", "959", hottest[1]),
    ]


@pytest.mark.openfoam
def test_a_small_pour_in_openfoam_agrees_with_the_estimate(run_json, tmp_path):
    solved = run_json("case", SMALL_POUR, "-o", tmp_path / "case", "--run", "--refine", 0.7)["parts"][0]
    estimated = run_json("estimate", SMALL_POUR)["parts"][0]
    assert solved["temperature"] - 298.15 == pytest.approx(estimated["junction_temperature"] - 298.15, rel=0.1)
