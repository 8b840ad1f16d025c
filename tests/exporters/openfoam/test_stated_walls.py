"""Cases with stated walls, against exact solutions."""

from dataclasses import replace

import pytest

import walled
from compactgen import pipeline
from compactgen_openfoam.case import run_case, write_case


def case_of(model, folder):
    return write_case(pipeline.convert(pipeline.prepare(model)), folder, refine=0.6)


@pytest.mark.openfoam
@pytest.mark.parametrize("problem", [walled.stack_on_cold_plate, walled.board_in_card_guides])
def test_a_case_loses_its_heat_through_its_walls(tmp_path, problem):
    model, rise = problem()
    result = run_case(case_of(model, tmp_path))
    hottest = max(found.temperature for found in (*result.parts, *result.boards))
    assert hottest - 298.15 == pytest.approx(rise, rel=0.04)
    assert abs(result.imbalance) < 0.005


def test_a_wall_that_meets_no_solid_is_named_and_the_air_stays(tmp_path):
    model, _ = walled.stack_on_cold_plate()
    (wall,) = model.walls
    away = replace(wall, box=replace(wall.box, origin=(1.0, 1.0, 1.0)))
    case = case_of(
        replace(model, walls=(away,), parts=(model.parts[0], replace(model.parts[1], power=0.5))), tmp_path
    )
    assert any(text.startswith("wall: no face of the grid") for text in case.warnings)
    assert "air_to_parts" in case.air.patches
