"""The enclosure model, against exact limits, reference solutions and stored OpenFOAM runs."""

import csv
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compactgen import pipeline
from compactgen.geometry import Box
from compactgen.model import Board, Body, Conditions, Enclosure, Layout, Material
from compactgen.physics import enclosure
from compactgen.physics.air import air
from compactgen.physics.shape_factor import PlateInBox, numerical_shape_factor, paper_shape_factor
from compactgen.rating.bare import rate_bare
from compactgen.rating.enclosure import inside_air
from compactgen.rating.plate_in_box import SealedBoard
from compactgen.support.resources import SAMPLES

EXAMPLE = PlateInBox(0.1, 0.1, 0.12, 0.12, 0.12)
ARGUMENTS = ("enclosure", "--plate", 0.1, 0.1, "--box", 0.12, 0.12, "--gap", 0.12)
RUNS = Path(__file__).parents[2] / "benchmarks" / "enclosure.csv"
UPRIGHT = ((0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 0.0))


def test_both_shape_factors_match_the_reference_table(shared):
    table = np.loadtxt(shared / "reference/enclosure-shape-factor.csv", delimiter=",", comments=("#", "Lo"))
    geometries = [PlateInBox.from_ratios(*row) for row in table[:, :3]]
    assert [numerical_shape_factor(g) for g in geometries] == pytest.approx(table[:, 3], rel=1e-3)
    assert [paper_shape_factor(g) for g in geometries] == pytest.approx(table[:, 4], abs=6e-4)


def test_a_square_plate_in_a_vast_box_has_its_known_capacitance():
    exact = 4 * math.pi * 0.3667874 / math.sqrt(2)
    assert numerical_shape_factor(PlateInBox(1, 1, 1e4, 1e4, 1e4)) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("clearance", [0.002, 0.01, 1.0])
def test_the_fringe_in_a_narrow_gap_is_that_of_a_shielded_stripline(clearance):
    """Cohn (1954): each edge of each face adds (2 / pi) ln(1 + coth(pi s / 2 b)) per length."""
    gap = 0.01
    geometry = PlateInBox(10, 10, 10 + 2 * clearance, 10 + 2 * clearance, gap)
    fringe = numerical_shape_factor(geometry) * geometry.length - geometry.plate_area / gap
    exact = 8 * 10 * 2 / math.pi * math.log(1 + 1 / math.tanh(math.pi * clearance / (2 * gap)))
    assert fringe == pytest.approx(exact, rel=0.01)


@given(*[st.floats(0.02, 5)] * 4)
def test_conduction_ignores_scale_and_which_side_is_up_and_falls_as_the_box_grows(width, above, beside, gap):
    value = numerical_shape_factor(PlateInBox(1, width, 1 + above, width + beside, gap))
    turned = PlateInBox(*(0.01 * side for side in (width, 1, width + beside, 1 + above, gap)))
    assert numerical_shape_factor(turned) == pytest.approx(value, rel=1e-3)
    assert numerical_shape_factor(PlateInBox(1, width, 1 + 2 * above, width + 2 * beside, 2 * gap)) < value


def test_the_terms_reproduce_the_papers_worked_example():
    layers = 0.513 * 1.091 / (1 + 0.139**0.7 * (1.091 / 1.01) ** 0.8) ** 1.25
    transition = math.sqrt(2) / 360 * 0.398**3 / math.sqrt(2.2 * 4.6)
    assert enclosure.boundary_layer_nusselt(EXAMPLE, 1e4, 0.71) == pytest.approx(10 * layers, rel=3e-3)
    assert enclosure.transition_nusselt(EXAMPLE, 1e4) == pytest.approx(1e4 * transition, rel=5e-3)


def test_the_box_gravity_function_is_the_same_with_depth_and_width_swapped():
    by_hand = 2**0.125 * ((0.625 * 5 ** (4 / 3) * 2 + 3 * 7 ** (4 / 3)) / 31 ** (7 / 6)) ** 0.75
    for geometry in PlateInBox(1, 1, 3, 5, 1), PlateInBox(1, 1, 3, 2, 2.5):
        assert enclosure.box_gravity(geometry) == pytest.approx(by_hand)


@pytest.mark.parametrize("composite", ["numerical", "refined"])
def test_the_composite_rises_from_conduction_to_the_open_air_plate(composite):
    values = [enclosure.nusselt(EXAMPLE, ra, 0.71, composite) for ra in (0, *np.logspace(0, 10, 41))]
    assert values[0] == pytest.approx(numerical_shape_factor(EXAMPLE))
    assert np.all(np.diff(values) >= 0)
    open_air = 3.259 + 0.513 * 2**0.125 * 1e6**0.25
    assert enclosure.nusselt(PlateInBox(1, 1, 300, 300, 150), 1e6, 0.71, composite) == pytest.approx(
        open_air, rel=0.05
    )


@pytest.mark.parametrize("composite", ["numerical", "refined"])
def test_the_composite_is_within_5_percent_rms_of_openfoam_on_the_papers_geometries(composite):
    with RUNS.open() as file:
        runs = [row for row in csv.DictReader(file) if row["set"] == "paper"]
    errors = [
        enclosure.nusselt(geometry, float(run["Ra"]), 0.71, composite) / float(run["Nu"]) - 1
        for run in runs
        for geometry in [PlateInBox(*(float(run[key]) for key in ("Li", "Wi", "Lo", "Wo", "b")))]
    ]
    assert len(errors) == 200
    assert math.sqrt(np.mean(np.square(errors))) < 0.05


def test_the_command_gives_the_heat_flow_of_its_nusselt_number(run_json):
    result = run_json(*ARGUMENTS, "--numerical", "--surface-temperature", 40, "--wall-temperature", 20)
    assert (result["shape_factor"], result["shape_factor_numerical"]) == pytest.approx((8.303, 7.579), rel=1e-3)
    assert result["rayleigh"] == pytest.approx(9.807 * 20 / 303.15 * 0.02**1.5 * 0.707 / 1.605e-5**2, rel=0.01)
    assert result["heat_flow"] == pytest.approx(result["nusselt"] * 0.02662 * math.sqrt(0.02) * 20, rel=0.003)
    assert result["nusselt"] - 7.579 == pytest.approx(
        run_json(*ARGUMENTS, "--ambient", 20)["nusselt"] - 8.303, 1e-3
    )


@pytest.mark.parametrize("power", [0, 1e-6, 1.5, 40])
def test_the_temperature_found_for_a_power_gives_that_power_back(run_json, power):
    options = *ARGUMENTS, "--refined", "--emissivity", 0.5
    celsius = run_json(*options, "--power", power)["board_temperature"] - 273.15
    assert run_json(*options, "--surface-temperature", celsius)["heat_flow"] == pytest.approx(power, 1e-5, 1e-12)


def test_radiation_between_near_walls_is_that_of_parallel_plates():
    board = SealedBoard(PlateInBox(1, 1, 1.001, 1.001, 0.001), emissivity=0.9, wall_emissivity=0.1)
    exact = 2 * 5.670374e-8 * (350**4 - 300**4) / (1 / 0.9 + 1 / 0.1 - 1)
    assert board.at_temperature(350, 300).radiative * 50 == pytest.approx(exact, rel=0.01)


def test_a_case_beyond_the_range_gets_a_warning(run):
    assert not run(*ARGUMENTS, "--power", 1).stderr
    result = run("enclosure", "--plate", 1, 1, "--box", 1.2, 5, "--gap", 0.5, "--json")
    assert [text.split(" =")[0] for text in json.loads(result.stdout)["warnings"]] == [
        "the board: Ra",
        "the board: Wo/Wi",
    ]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--plate", 0.12, 0.1), "does not fit"),
        (("--gap", 0), "--gap"),
        (("--gap", "nan"), "finite"),
        (("--gap", 1e-8), "times the smallest"),
        (("--gap", 1e300), "metres"),
        (("--power", 1e9), "Check the power"),
        (("--power", 1, "--surface-temperature", 50), "not both"),
    ],
)
def test_bad_input_is_refused(run, words, message):
    result = run(*ARGUMENTS, *words)
    assert result.exit_code == 2
    assert message in result.stderr


def sealed(power=1.0, wall=300.0, gap=0.03, **changes):
    board = Board(
        name="pcb",
        box=Box((0, 0.01, 0.01), (0.1, 0.1, 1e-6), UPRIGHT),
        in_plane=1e4,
        through_plane=1e4,
        power=power,
    )
    box = Enclosure(name="case", box=Box((-gap, 0, 0), (2 * gap, 0.12, 0.12)), wall_temperature=wall)
    return replace(Layout(name="sealed", parts=(), boards=(board,), enclosure=box), **changes)


def test_a_centred_upright_board_is_the_models_plate():
    inside = inside_air(sealed())
    expected = SealedBoard(PlateInBox(0.1, 0.1, 0.12, 0.12, 0.03)).at_power(1.0, 300.0)
    assert (inside.board, inside.air) == pytest.approx((expected.board_temperature, expected.air_temperature))
    assert inside.wall == 300.0 < inside.air < inside.board
    assert not inside.warnings
    assert all(limit.holds for limit in inside.validity)


def test_free_walls_give_the_power_to_the_room():
    layout = sealed(3.0, wall=None)
    box = layout.enclosure.box
    shell = Body(name="shell", shape="cuboid", box=box, area=box.area, volume=box.volume)
    wall = inside_air(layout).wall
    assert rate_bare(shell, layout.conditions, wall).conductance * (wall - 298.15) == pytest.approx(3.0, rel=0.01)
    assert inside_air(replace(layout, enclosure=replace(layout.enclosure, emissivity=0.9))).wall < wall - 3


def test_without_power_all_is_at_the_rooms_temperature():
    inside = inside_air(sealed(0.0, wall=None))
    assert inside.air == inside.wall == 298.15


@pytest.mark.parametrize("held", [280.0, 350.0])
def test_a_part_held_at_a_temperature_draws_the_air_toward_it(held):
    box = Box((0, 0.05, 0.05), (0.02, 0.02, 0.02))
    part = Body(
        name="U1", shape="cube", box=box, area=box.area, volume=box.volume, material=Material("copper", 390)
    )
    inside = inside_air(sealed(0.0, parts=(replace(part, surface_temperature=held),)))
    heat = rate_bare(part, Conditions(ambient=inside.air), held).conductance * (held - inside.air)
    assert 0 < (inside.air - 300) / (held - 300) < 1
    assert inside_air(sealed(heat)).air == pytest.approx(inside.air, abs=1e-3)


def test_in_a_narrow_gap_the_board_is_as_cool_as_conduction_across_it_makes_it():
    inside = inside_air(sealed(gap=0.001))
    assert inside.board - 300 == pytest.approx(0.001 / (0.02 * air(301).conductivity), rel=0.03)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"conditions": Conditions(gravity=(-9.81, 0, 0))}, "not upright"),
        ({"conditions": Conditions(velocity=1.0, flow=(0, 0, 1))}, "still"),
        ({"boards": sealed().boards * 2}, "2 boards"),
        ({"enclosure": Enclosure(name="case", box=Box((-0.005, 0, 0), (0.06, 0.12, 0.12)))}, "off centre"),
        (
            {"enclosure": Enclosure(name="case", box=Box((-0.03, 0.01, 0.01), (0.06, 0.1, 0.1)))},
            "reaches the walls",
        ),
        ({"enclosure": Enclosure(name="case", box=Box((1, 0, 0), (0.06, 0.12, 0.12)))}, "pcb lies outside"),
    ],
)
def test_a_layout_unlike_the_model_gets_a_warning(changes, words):
    assert any(text.startswith("case: ") and words in text for text in inside_air(sealed(**changes)).warnings)


def test_the_parts_of_a_sealed_board_xml_see_the_inside_air():
    layout = pipeline.inspect(SAMPLES / "enclosure.xml")
    inside = inside_air(layout)
    assert inside.air > layout.conditions.ambient + 1
    coolest = min(part.air_temperature for part in pipeline.convert(layout).parts)
    assert coolest - inside.wall == pytest.approx(inside.air - inside.wall, rel=0.1)  # the air is layered
