"""What the air must do in any layout, on seeded ones."""

import runpy
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from boards import AMBIENT, BLOWN, LEVEL, TOP, UPRIGHT, box, chip, layout, pcb, rises, sink
from compactgen import pipeline
from compactgen.airflow.network import AirNetwork
from compactgen.board import estimate_board
from compactgen.board.bands import band_of
from compactgen.errors import ConvergenceError
from compactgen.model import Material, Part
from compactgen.physics.air import air
from compactgen.spatial.fin_arrays import plate_fins

GENERATOR = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "cases" / "generate.py"))
FLOWS = {"blown": BLOWN, "upright": UPRIGHT, "level": LEVEL}


@pytest.mark.parametrize("seed", [1, 9, 15])
def test_a_ducts_outlet_carries_all_the_heat_and_no_air_is_hotter_than_the_solids(seed, tmp_path):
    model = pipeline.inspect(GENERATOR["write_board"](seed, tmp_path))
    result, conditions = estimate_board(model), model.conditions
    capacity = air(conditions.ambient).heat_capacity * result.outlet.air_flow
    power = sum(part.power for part in model.parts)
    assert capacity * (result.outlet.temperature - conditions.ambient) == pytest.approx(power, rel=2e-3)
    assert max(part.air_temperature for part in result.parts) < max(part.temperature for part in result.parts)
    if not model.fans:
        assert result.outlet.air_flow == pytest.approx(conditions.velocity * np.prod(model.domain.size[1:]))


def test_air_that_loses_heat_gives_an_error_and_no_number(monkeypatch):
    leaving = AirNetwork.leaving
    monkeypatch.setattr(AirNetwork, "leaving", lambda network, rise: 0.9 * leaving(network, rise))
    monkeypatch.setattr("compactgen.board.solver._MOST_STEPS", 20)
    with pytest.raises(ConvergenceError):
        rises([chip("U", 50, 35, power=2)], conditions=BLOWN)


def source(seed, conditions, pad=12.0, conductivity=200.0, emissivity=0.1):
    """The rise of a chip under a pad and a sink, on a board with a tall, idle part."""
    draw = np.random.default_rng(seed)
    x, y, power, height = draw.uniform((40, 25, 1.5, 5), (70, 45, 3, 18))
    parts = [
        chip("U", x, y, (12, 12, 2), power=power),
        chip("pad", x, y, (pad, pad, 0.3), z=TOP + 2, conductivity=3.0),
        sink("HS", x, y, z=TOP + 2.3, conductivity=conductivity, emissivity=emissivity),
        chip("C", 10, y, (10, 10, height)),
    ]
    return rises(parts, conditions=conditions)["U"]


@pytest.mark.parametrize(("seed", "flow"), list(enumerate(FLOWS)))
def test_a_better_path_never_heats_a_lone_source(seed, flow):
    usual = source(seed, FLOWS[flow])
    for better in ({"pad": 28.0}, {"conductivity": 390.0}, {"emissivity": 0.2}):
        assert source(seed, FLOWS[flow], **better) < 1.01 * usual


@pytest.mark.parametrize("gravity", [UPRIGHT.gravity, LEVEL.gravity])
def test_more_air_never_heats_a_lone_source(gravity):
    speeds = [0.0, 0.02, 0.06, 0.15, 0.4, 1.5]
    found = [source(7, replace(BLOWN, gravity=gravity, velocity=speed)) for speed in speeds]
    assert all(faster < 1.01 * slower for slower, faster in pairwise(found))
    assert found[1] == pytest.approx(found[0], rel=0.03)


def plates(name, start, length, power):
    fins = plate_fins(box((start, 0, 0), (length, 40, 4)), 8, 1e-3, 0.02)
    return Part(name=name, geometry=fins, material=Material("metal", 200.0), power=power)


@pytest.mark.parametrize("flow", FLOWS)
def test_a_sink_cut_into_touching_pieces_gives_the_whole_ones_result(flow):
    whole = rises([plates("whole", 0, 60, 6)], [], FLOWS[flow])["whole"]
    pieces = rises([plates("front", 0, 30, 3), plates("back", 30, 30, 3)], [], FLOWS[flow])
    assert np.mean([*pieces.values()]) == pytest.approx(whole, rel=0.05)


@pytest.mark.parametrize("flow", FLOWS)
def test_an_object_changes_less_and_less_as_it_moves_away(flow):
    alone = rises([plates("HS", 0, 60, 6)], [], FLOWS[flow])["HS"]
    near, far = (
        rises([plates("HS", 0, 60, 6), chip("box", 30, y, z=0)], [], FLOWS[flow])["HS"] for y in (125, 900)
    )
    assert near == pytest.approx(alone, rel=0.04)
    assert far == alone


def test_nothing_jumps_as_a_tall_part_moves_past_a_sink():
    def rise(y):
        parts = [chip("U", 65, 35, power=4), sink("HS", 65, 35), chip("J", 30, y, (10, 24, 16))]
        return estimate_board(layout(parts, [pcb()], BLOWN)).parts[0].temperature - AMBIENT

    found = np.array([rise(y) for y in np.arange(35.0, 56.0, 2.0)])
    assert found[0] > 1.15 * found[-1]
    assert np.abs(np.diff(np.log(found))).max() < 0.06


@pytest.mark.parametrize("seed", range(7))
def test_a_generated_board_gets_the_band_of_its_own_kind(seed, tmp_path):
    assert band_of(pipeline.inspect(GENERATOR["write_board"](seed, tmp_path))).kind == GENERATOR["kind_of"](seed)
