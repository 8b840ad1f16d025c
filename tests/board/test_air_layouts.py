"""Layouts whose air decides the result, against OpenFOAM's rises where there are any."""

from dataclasses import replace
from pathlib import Path

import pytest

from boards import AMBIENT, BLOWN, LEVEL, box, chip, layout, pcb, sink
from compactgen import pipeline
from compactgen.board import estimate_board
from compactgen.errors import InputError
from compactgen.options import Options
from compactgen.physics.air import air
from inputs import board_xml

FILES = Path(__file__).parents[1] / "fixtures" / "air"


def estimated(name, **options):
    return estimate_board(pipeline.inspect(FILES / name, Options(**options)))


def rises(name, **options):
    return {part.name: part.temperature - AMBIENT for part in estimated(name, **options).parts}


def test_a_slow_duct_is_limited_by_its_air_and_a_faster_one_is_cooler():
    slow = estimated("slow-duct.xml")
    assert slow.outlet.temperature - AMBIENT == pytest.approx(107, rel=0.02)
    assert max(part.temperature for part in slow.parts) - AMBIENT == pytest.approx(258, rel=0.15)
    assert max(rises("slow-duct.xml", velocity=0.3).values()) < 0.75 * 258
    assert any("hotter than electronics survive" in text for text in slow.warnings)


def test_a_connector_starves_the_sink_behind_it():
    assert rises("wall-before-sink.xml")["HS"] == pytest.approx(61, rel=0.25)


def test_only_the_chip_in_a_connectors_wake_is_named_as_uncertain():
    parts = [chip("J", 20, 20, (10, 30, 16)), chip("behind", 32, 20, power=0.3), chip("clear", 32, 58, power=0.3)]
    (note,) = (text for text in estimate_board(layout(parts, [pcb()], BLOWN)).warnings if "slack air" in text)
    assert note.startswith("behind: ")


def test_sinks_abreast_take_nearly_all_the_air():
    result = estimated("four-abreast.xml")
    assert [part.temperature - AMBIENT for part in result.parts] == pytest.approx([12] * 4, rel=0.12)
    assert 0.8 * 9.63e-3 < sum(part.air_flow for part in result.parts) < 9.63e-3


def test_level_sinks_side_by_side_starve_each_other():
    found = rises("nine-level.xml")
    assert max(found.values()) == found["s11"] == pytest.approx(70, rel=0.1)
    assert min(found.values()) == pytest.approx(47, rel=0.3)  # the corners read low


def test_a_lid_chokes_a_sink():
    assert rises("lid.xml")["s"] == pytest.approx(58, rel=0.1)


def test_a_board_far_away_changes_nothing():
    assert rises("far-board.xml") == pytest.approx(rises("far-board.control.xml"), rel=1e-9)


def test_a_slow_draught_joins_still_air_without_a_step():
    still = rises("slow-draught.xml")
    assert rises("slow-draught.xml", velocity=0.005, flow=(1, 0, 0)) == pytest.approx(still, rel=0.01)
    assert rises("slow-draught.xml", velocity=0.05, flow=(1, 0, 0)) == pytest.approx(still, rel=0.05)


def test_a_wider_pad_is_no_worse():
    assert rises("wide-pad.xml")["U1"] < 1.01 * rises("wide-pad.control.xml")["U1"]


def test_no_air_in_a_stack_is_hotter_than_its_solids():
    parts = estimated("led-stack.stl", units="mm", power=2).parts
    assert max(part.air_temperature for part in parts) < max(part.temperature for part in parts)


def test_a_fan_meets_a_grille_on_its_curve(tmp_path):
    curve = '<point flow-rate="0" pressure="40"/><point flow-rate="0.01" pressure="0"/>'
    body = (
        f'<duct corner="-50 0 0" size="200 100 50"/><fan corner="-50 0 0" size="0 100 50" flow="+x">{curve}</fan>'
        '<grille corner="150 0 0" size="0 100 50" loss-coefficient="20"/>'
        '<pcb corner="0 30 24" size="40 40 1" power="1"/>'
    )
    result = estimate_board(pipeline.inspect(board_xml(tmp_path, body)))
    flow = result.fans[0].air_flow
    lost = 21 * air(AMBIENT).density / 2 * (flow / 0.005) ** 2  # in the grille, and the speed that leaves
    assert lost == pytest.approx(40 * (1 - flow / 0.01), rel=0.03)
    assert result.outlet.air_flow == pytest.approx(flow)


def test_a_heap_of_parts_in_one_place_is_refused():
    model = layout([chip("U", 50, 35, power=0.001)])
    heap = tuple(replace(model.parts[0], name=f"U{index}") for index in range(4000))
    with pytest.raises(InputError, match="4000 parts lie in one place"):
        estimate_board(replace(model, parts=heap))


def test_a_part_that_shuts_the_duct_is_refused_by_name():
    parts = [chip("U", 20, 35, power=0.1), chip("wall", 110, 35, (5, 90, 40), z=-10)]
    with pytest.raises(InputError, match="wall: it shuts the duct"):
        estimate_board(layout(parts, [pcb()], replace(BLOWN, ducted=True), domain=box((0, 0, -5), (150, 70, 20))))


def test_close_level_fins_and_large_cut_outs_are_named():
    def warned(words, parts, board):
        return [
            text.split(":")[0] for text in estimate_board(layout(parts, [board], LEVEL)).warnings if words in text
        ]

    hole = ((0.06, 0.02), (0.09, 0.02), (0.09, 0.05), (0.06, 0.05))
    assert warned("cut-outs", [chip("U", 20, 35, power=1)], replace(pcb(), cut_outs=(hole,))) == ["PCB"]
    assert warned(
        "close fins", [chip("U", 20, 35, power=1), sink("HS", 60, 35, z=1.6, side=24, power=2)], pcb()
    ) == ["HS"]
