"""Stacks, buried solids, heat pipes and packages in the estimate."""

import runpy
from pathlib import Path

import numpy as np
import pytest

from boards import AMBIENT, BLOWN, TOP, chip, layout, pcb, rises, sink
from compactgen.board import estimate_board
from compactgen.physics.spreading import board_constriction

BENCHMARKS = Path(__file__).parents[2] / "benchmarks" / "copper"
CONDUCTION = runpy.run_path(str(BENCHMARKS / "conduction.py"))
MEASURED = runpy.run_path(str(BENCHMARKS / "measured.py"))


@pytest.mark.parametrize("name", CONDUCTION["STACKS"])
def test_a_stack_is_within_five_percent_of_a_fine_solution(name):
    assert abs(CONDUCTION["error"](name)) < 0.05


def padded(side=15.0, conductivity=3.0, spreader=200.0):
    parts = [
        chip("U", 50, 35, (15, 15, 2), power=8),
        chip("pad", 50, 35, (side, side, 0.2), z=TOP + 2, conductivity=conductivity),
        sink("HS", 50, 35, z=TOP + 2.2, side=40, conductivity=spreader),
    ]
    return rises(parts, conditions=BLOWN)["U"]


@pytest.mark.parametrize(
    ("name", "values"), [("side", (8, 14.9, 15.1, 30, 40)), ("conductivity", (1, 3, 300)), ("spreader", (50, 400))]
)
def test_a_wider_pad_or_a_higher_conductivity_never_heats(name, values):
    found = np.array([padded(**{name: value}) for value in values])
    assert (found[1:] < 1.005 * found[:-1]).all()
    assert found[-1] < found[0]


def test_a_die_in_a_mould_gives_all_its_heat_to_the_mould():
    mould = chip("mould", 50, 35, (15, 15, 2), conductivity=0.8)
    die = chip("die", 50, 35, (5, 5, 0.3), z=TOP + 0.6, conductivity=130.0, power=1)
    result = estimate_board(layout([mould, die]))
    outer, inner = result.parts
    assert inner.heat == pytest.approx(0.0, abs=1e-4)
    assert outer.heat + outer.to_board == pytest.approx(1.0, rel=2e-3)
    straight_down = 0.6e-3 / (0.8 * 25e-6)
    assert 0.4 * straight_down < inner.temperature - np.max(result.maps[0].temperature) < 1.3 * straight_down
    assert not any(text.startswith("die") for text in result.warnings)
    seated = estimate_board(layout([mould, chip("die", 50, 35, (5, 5, 0.3), power=0.1)]))
    assert any(text.startswith("die: it stands inside") for text in seated.warnings)


def test_a_heat_pipe_has_its_resistance_from_end_to_end():
    parts = [
        chip("hot", -1, 0, (2, 6, 6), z=0, conductivity=1e6, power=10),
        chip("pipe", 75, 0, (150, 6, 6), z=0, heat_pipe=0.2),
        chip("cold", 151, 0, (2, 6, 6), z=0, conductivity=1e6, surface_temperature=AMBIENT),
    ]
    assert rises(parts, [])["hot"] == pytest.approx(10 * 0.2, rel=0.01)


def test_junction_to_board_holds_the_constriction_that_junction_to_tab_adds():
    board = pcb(in_plane=17.3, through_plane=0.314)
    by_board, by_tab = (
        estimate_board(layout([chip("U", 50, 35, power=1, junction_to_case=3, **{end: 10})], [board])).parts[0]
        for end in ("junction_to_board", "junction_to_tab")
    )
    constriction = board_constriction(1e-4, 0.04, 0.0016, 17.3, 0.314)
    assert by_tab.hottest - by_board.hottest == pytest.approx(
        constriction * by_board.to_board * by_tab.to_board, rel=0.1
    )


def test_a_large_plastic_package_loses_less_by_its_top_than_two_resistors_would():
    package = chip("U", 50, 35, (28, 28, 3.4), power=1, junction_to_case=20, junction_to_board=36)
    (part,) = estimate_board(layout([package], conditions=BLOWN)).parts
    assert part.junction_temperature - part.temperature > 3 * 20 * part.heat
    assert part.heat + part.to_board == pytest.approx(1.0, rel=2e-3)


def test_the_jedec_sets_are_within_ten_percent_on_average(shared):
    rows = [
        row for name in MEASURED["SETS"][2:] for row in MEASURED["rows_of"](shared / "reference/measured", name)
    ]
    assert np.mean([abs(MEASURED["resistance"](row) / float(row["reference"]) - 1) for row in rows]) < 0.1


def test_a_sink_over_very_many_chips_is_named_as_rough():
    places = np.random.default_rng(0).uniform(-3, 3, (36, 2)) + 20 * np.indices((6, 6)).reshape(2, -1).T + 10
    chips = [chip(f"U{index}", x, y, (8, 8, 1), z=0, power=0.2) for index, (x, y) in enumerate(places)]
    for count, rough in ((36, True), (6, False)):
        result = estimate_board(layout([*chips[:count], sink("HS", 60, 60, z=1, side=120)], []))
        assert any(text.startswith("HS: it joins so many") for text in result.warnings) == rough
