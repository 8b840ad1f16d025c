"""Stated walls in the estimate, against exact solutions."""

from dataclasses import replace

import numpy as np
import pytest

import walled
from compactgen import pipeline
from compactgen.board import estimate_board
from compactgen.geometry import Box
from compactgen.model import Board, Conditions, CopperLayer, Material, Model
from compactgen.spatial.copper import evenly_spaced, with_layers
from inputs import block, warned
from thermal_xml import FILES

AMBIENT = Conditions.ambient


def estimated(model):
    return estimate_board(pipeline.prepare(model))


def mean_rise(estimate):
    return max([part.temperature for part in estimate.parts] or [np.mean(estimate.maps[0].temperature)]) - AMBIENT


def source_on_plate(side, source, thickness, along, through, coefficient):
    """K/W from the mean of an even, central, square source to the wall behind a square plate, by a series."""
    waves = 2 * np.pi * np.arange(400) / side
    weights = np.where(waves > 0, 2, 1) * np.sinc(waves * source / (2 * np.pi)) ** 2
    decay = np.hypot(*np.meshgrid(waves, waves)) * np.sqrt(along / through) + 1e-6
    tanh, stiffness = np.tanh(decay * thickness), through * decay
    return (
        weights
        @ ((stiffness + coefficient * tanh) / (stiffness * (stiffness * tanh + coefficient)))
        @ weights
        / side**2
    )


@pytest.mark.parametrize("problem", [walled.board_in_card_guides, walled.board_on_cold_plate])
def test_a_board_has_its_exact_mean_rise(problem):
    model, rise = problem()
    estimate = estimated(model)
    assert mean_rise(estimate) == pytest.approx(rise, rel=0.01)
    assert (estimate.balance.supplied, estimate.balance.conducted) == pytest.approx((4, 4), rel=1e-3)


def test_a_layered_board_is_cooled_through_its_edges():
    model, _ = walled.board_in_card_guides()
    planes = [CopperLayer(name=str(n), thickness=50e-6, depth=0.0, coverage=1.0) for n in range(4)]
    board = with_layers(model.boards[0], evenly_spaced(planes, 0.002), dielectric=20.0)
    exact = 4 / (2 * 5000 * 1e-4) + 4 * 0.1 / (12 * board.in_plane * 1e-4)
    assert mean_rise(estimated(replace(model, boards=(board,)))) == pytest.approx(exact, rel=0.02)


def test_a_stack_on_a_cold_plate_has_its_exact_rise():
    model, _ = walled.stack_on_cold_plate()
    top = 10 + 10 * (1 / 2000 + 0.002 / 3 + 0.006 / (2 * 10)) / 4e-4
    sides = top - 10 * 0.006 / (6 * 10) / 4e-4
    assert mean_rise(estimated(model)) == pytest.approx((top * 400 + sides * 480) / 880, rel=0.01)


@pytest.mark.parametrize(("kind", "tolerance"), [("plate", 0.02), ("smeared", 0.1), ("layered", 0.02)])
def test_a_source_spreads_its_heat_over_a_cold_plate(kind, tolerance):
    source = replace(block("U1", (25, 25, 2), (10, 10, 0.05), power=1.0), material=Material("film", 30.0))
    box, along, through = Box((0, 0, 0), (0.06, 0.06, 0.002)), 30.0, 0.4 if kind == "smeared" else 30.0
    board = Board(name="PCB", box=box, in_plane=along, through_plane=through)
    if kind == "layered":
        board = with_layers(
            board,
            [CopperLayer(name="top", thickness=1e-5, depth=0.0, coverage=1.0, conductivity=30.0)],
            dielectric=30.0,
        )
    plate = replace(block("plate", (0, 0, 0), (60, 60, 2)), material=Material("alloy", along))
    solids = {"parts": (source, plate)} if kind == "plate" else {"parts": (source,), "boards": (board,)}
    model = Model(name="m", walls=(walled.wall(box, 2, False, 1000.0),), conditions=walled.NO_AIR, **solids)
    exact = source_on_plate(0.06, 0.01, 0.002, along, through, 1000.0)
    assert mean_rise(estimated(model)) == pytest.approx(exact, rel=tolerance)


@pytest.mark.parametrize(
    ("name", "rise"),
    [
        ("flo_conduction_only.xml", 20 * (1 / 5000 + 0.02 / (3 * 200)) / 0.04**2),
        ("flo_surface_exchange.xml", 2 / (500 * 0.0064)),
    ],
)
def test_a_files_coefficient_takes_the_place_of_the_air(name, rise):
    assert estimate_board(pipeline.inspect(FILES / name)).parts[0].temperature - AMBIENT == pytest.approx(
        rise, rel=0.02
    )


def test_an_insulated_back_warms_a_board_and_a_hot_wall_heats_one_without_power():
    model, _ = walled.board_on_cold_plate()
    model = replace(model, conditions=Conditions(velocity=2.0, flow=(1.0, 0.0, 0.0)))
    (wall,) = model.walls
    free, insulated = (
        mean_rise(estimated(replace(model, walls=own))) for own in ((), (replace(wall, coefficient=0.0),))
    )
    assert insulated / free == pytest.approx(2, rel=0.12)
    idle = replace(
        model, boards=(replace(model.boards[0], power=0.0),), walls=(replace(wall, temperature=AMBIENT + 50),)
    )
    estimate = estimated(idle)
    assert 38 < mean_rise(estimate) < 50
    assert estimate.balance.conducted == pytest.approx(-estimate.balance.convected, rel=1e-3)


def test_without_air_a_part_that_reaches_no_wall_is_named():
    model, _ = walled.stack_on_cold_plate()
    estimate = estimated(replace(model, parts=(*model.parts, block("loose", (40, 0, 0), (9, 9, 9), power=0.1))))
    assert warned(estimate, "loose: in touch with no stated wall")
    assert estimate.balance.convected == pytest.approx(0.1, rel=0.01)


def test_converting_a_lone_part_heeds_its_walls():
    (part,) = pipeline.convert(FILES / "flo_conduction_only.xml").parts
    assert part.temperature - AMBIENT == pytest.approx(20 * (1 / 5000 + 0.02 / (3 * 200)) / 0.04**2, rel=0.02)
