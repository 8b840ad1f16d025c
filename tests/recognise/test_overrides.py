from dataclasses import replace

import pytest

from compactgen import pipeline
from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Board, Conditions, Model
from compactgen.options import Options
from compactgen.support.resources import SAMPLES
from inputs import block, by_name, warned

PCB = Board(name="PCB", box=Box((0, 0, -0.0016), (0.1, 0.08, 0.0016)), in_plane=20.0, through_plane=0.3)
SMALL, LARGE = block("small", (0, 0, 0), (10, 10, 2), None), block("large", (40, 0, 0), (30, 10, 2), None)


def sample(name, **options):
    return pipeline.inspect(SAMPLES / f"{name}.xml", Options(**options))


def bare(*parts, boards=(PCB,), **options):
    return pipeline.prepare(Model(name="bare", parts=parts, boards=boards), Options(**options))


def powers(layout):
    return {part.name: part.power for part in layout.parts}


def test_options_replace_the_conditions_and_gravity_keeps_its_strength():
    layout = sample("ducted", ambient=313.15, pressure=7e4, gravity=(0, 3, 4), flow=(-2, 0, 0), ducted=False)
    gravity = pytest.approx((0, 0.6 * 9.80665, 0.8 * 9.80665))
    assert layout.conditions == Conditions(
        ambient=313.15, pressure=7e4, gravity=gravity, velocity=2, flow=(-1, 0, 0)
    )


def test_a_velocity_alone_blows_along_the_fins_and_says_so():
    layout = sample("plate-fin", velocity=1.0)
    assert layout.conditions.flow == pytest.approx((0, 0, 1))
    assert warned(layout, "no flow direction")


@pytest.mark.parametrize(
    ("name", "options"),
    [("plate-fin", {"ducted": True}), ("plate-fin", {"flow": (0, 0, 1)}), ("ducted", {"velocity": 0.0})],
)
def test_a_duct_or_a_direction_without_a_velocity_is_reported(name, options):
    layout = sample(name, **options)
    assert not layout.conditions.ducted
    assert warned(layout, "open, still air")


def test_a_duct_around_a_bare_body_is_reported():
    assert warned(bare(SMALL, boards=(), velocity=2.0, ducted=True), "open stream")


def test_a_power_scales_the_chips_under_the_sinks_and_no_other():
    assert powers(sample("board", power=10.0)) == {"U1": 10, "U2": 10, "U3": 0.5, "U4": 0.4, "HS1": 0, "HS2": 0}


def test_without_a_sink_a_power_is_the_total_and_its_division_is_stated():
    by_volume = bare(SMALL, LARGE, power=8.0)
    assert powers(by_volume) == pytest.approx({"small": 2, "large": 6})
    assert warned(by_volume, "total", "volume")
    by_power = bare(replace(SMALL, power=3.0), replace(LARGE, power=1.0), power=8.0)
    assert powers(by_power) == pytest.approx({"small": 6, "large": 2})


def test_a_board_without_parts_takes_the_power_itself():
    assert bare(power=3.0).boards[0].power == 3
    assert warned(bare(surface_temperature=330.0), "no part", "surface temperature")


def test_power_and_surface_temperature_replace_each_other():
    (held,) = sample("plate-fin", surface_temperature=340.0).parts
    assert (held.power, held.surface_temperature) == (0, 340)
    (powered,) = bare(replace(SMALL, surface_temperature=340.0), boards=(), power=1.0).parts
    assert (powered.power, powered.surface_temperature) == (1, None)


def test_resistance_and_conductivity_go_to_the_sinks_and_emissivity_to_all():
    layout = sample("board", resistance=2.0, conductivity=390.0, emissivity=0.8)
    sink, chip = by_name(layout)["HS1"], by_name(layout)["U1"]
    assert (sink.known_resistance, sink.conductivity) == (2, 390)
    assert (chip.known_resistance, chip.material) == (None, by_name(sample("board"))["U1"].material)
    assert {item.emissivity for item in (*layout.parts, *layout.boards)} == {0.8}


def test_a_resistance_is_not_given_to_every_part_of_a_board_without_fins():
    with pytest.raises(InputError, match="parts table"):
        bare(SMALL, LARGE, resistance=2.0)


def test_a_temperature_for_every_part_is_reported():
    assert warned(bare(SMALL, LARGE, surface_temperature=330.0), "all 2 parts", "surface temperature")


def test_a_missing_material_is_a_package_on_a_board_and_aluminium_alone():
    assert warned(bare(SMALL), "small", "package")
    assert warned(bare(SMALL, boards=()), "small", "aluminium")


@pytest.mark.parametrize(
    "options",
    [
        {"power": -1.0},
        {"power": float("nan")},
        {"resistance": 0.0},
        {"emissivity": 1.1},
        {"gravity": (0, 0, 0)},
        {"block": "solid"},
        {"power": 1.0, "surface_temperature": 330.0},
    ],
)
def test_impossible_options_are_refused(options):
    with pytest.raises(InputError):
        sample("plate-fin", **options)
