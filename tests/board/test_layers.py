"""Copper layers, pours, vias and cut-outs in the estimate."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from boards import moved
from compactgen.board import estimate_board
from compactgen.board.picture import draw_maps
from compactgen.readers import read
from compactgen.recognise import recognise
from layered import COARSE, REGULATOR, TWO_LAYERS, VIAS, estimated, pour, rise, write_board

CONDUCTION = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "copper" / "conduction.py"))
SMEARED = 'size="30 30 1.6" in-plane="10" through-plane="0.3"'


@pytest.mark.parametrize("name", ["pour over a plane", "pour within a 0.2 mm gap", "9 vias under a pad"])
def test_a_pour_and_a_via_field_are_within_three_percent_of_a_fine_solution(name):
    assert abs(CONDUCTION["error"](name)) < 0.03


def test_more_copper_and_vias_each_cool_a_part(tmp_path):
    rises = [rise(tmp_path, TWO_LAYERS + more) for more in ("", pour(8), pour(20), pour(20) + VIAS)]
    assert (np.diff(rises) < -2).all()


def test_the_layers_report_their_copper_and_the_heat_is_kept(tmp_path):
    path = write_board(tmp_path, TWO_LAYERS + pour(10) + VIAS, pcb='size="30 30 1.6" power="0.2"')
    layout = recognise(read(path))
    result = estimate_board(layout, COARSE)
    top, bottom = result.maps[0].layers
    assert (top.copper_area, bottom.copper_area) == pytest.approx((100e-6, 900e-6), rel=1e-5)
    assert result.parts[0].junction_temperature > top.hottest > bottom.hottest >= np.max(bottom.temperature) - 0.01
    assert result.balance.convected == pytest.approx(0.7, rel=2e-3)
    assert result.parts[0].heat + result.parts[0].to_board == pytest.approx(0.5, rel=2e-3)
    assert b"top: 100 mm" in draw_maps(layout, result, "svg")

    turned = moved(layout, Rotation.from_rotvec([0.4, -1.1, 2.0]).as_matrix(), (0.3, -0.2, 0.9))
    assert estimate_board(turned, COARSE).parts[0].hottest == pytest.approx(result.parts[0].hottest, abs=0.05)


def test_a_part_on_the_bottom_meets_the_bottom_layer(tmp_path):
    flipped = '<layer name="top" thickness="0.035" coverage="1"/><layer name="bottom" thickness="0.035"/>'
    under = rise(tmp_path, flipped + pour(8, "bottom"), REGULATOR.replace("size", 'side="bottom" size'))
    assert under == pytest.approx(rise(tmp_path, TWO_LAYERS + pour(8)), rel=0.02)


def test_whole_planes_conduct_as_layers_in_series(tmp_path):
    """A heater and a cold plate cover the two faces."""
    planes = TWO_LAYERS.replace('coverage="0"', 'coverage="1"')
    parts = (
        '<box name="hot" centre="15 15" size="30 30 1" conductivity="1e5" surface-temperature="26"/>'
        '<box name="cold" centre="15 15" side="bottom" size="30 30 1" conductivity="1e5" surface-temperature="25"/>'
    )
    plain = 0.3 * 900e-6 / 1.53e-3
    hot, cold = estimated(tmp_path, planes, parts).parts
    assert (hot.to_board - cold.to_board) / 2 == pytest.approx(
        plain, rel=0.02
    )  # the board's edges lose some between
    stitched = planes + '<vias centre="15 15" size="30 30" count="2500" diameter="0.3" plating="0.025"/>'
    barrels = 2500 * 390 * np.pi * (0.15e-3**2 - 0.125e-3**2) / 1.565e-3
    assert estimated(tmp_path, stitched, parts).parts[0].to_board == pytest.approx(plain + barrels, rel=0.03)


@pytest.mark.parametrize(
    "layers", ["", '<layer name="top" thickness="0.07" coverage="1"/>'], ids=["smeared", "layered"]
)
def test_a_slot_narrower_than_a_cell_stops_the_heat(tmp_path, layers):
    pcb = 'size="30 30 1.6"' if layers else SMEARED
    whole, cut = (
        np.array(estimated(tmp_path, layers + slot, pcb=pcb).maps[0].temperature) - 298.15
        for slot in ("", '<cut-out centre="15 22.3" size="40 0.4"/>')
    )
    assert cut[:, -3:].mean() < 0.3 * whole[:, -3:].mean()
    assert cut[:, :3].mean() > 1.05 * whole[:, :3].mean()


def test_a_part_is_cooled_through_its_own_pads(tmp_path):
    """One pad lies on the pour, and the other on an island."""
    copper = '<pour layer="top" corner="0 0" size="14.5 30"/><pour layer="top" corner="15.5 13" size="1.5 4"/>'
    layout = recognise(read(write_board(tmp_path, TWO_LAYERS + copper)))
    on_pour, on_island = (
        estimate_board(replace(layout, parts=(replace(layout.parts[0], pads=((x, 0.015, 1e-3, 4e-3),)),)), COARSE)
        for x in (0.0137, 0.0163)
    )
    assert on_island.parts[0].hottest > on_pour.parts[0].hottest + 15


def test_a_small_hot_part_on_a_smeared_board_gets_a_warning(tmp_path):
    def warned(*arguments, **keywords):
        return any("small and hot" in text for text in estimated(tmp_path, *arguments, **keywords).warnings)

    assert warned("", pcb=SMEARED)
    assert not warned("", REGULATOR.replace("0.5", "0.02"), pcb=SMEARED)
    assert not warned(TWO_LAYERS + pour(8))
