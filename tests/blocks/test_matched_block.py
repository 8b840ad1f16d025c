"""The matched block and the rating against resolved fins, in flows that do not run straight through them."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from compactgen import Options
from compactgen.physics.air import air
from compactgen.physics.porous import stagnation_effectiveness, stagnation_peclet
from compactgen.pipeline import convert, inspect
from compactgen.rating.fitted import RANGES
from compactgen_openfoam.case import run_case, write_case
from lone_sinks import AMBIENT, UPRIGHT, blown, layout, plates

ROOT = Path(__file__).parents[2]
RECORDED, FIXTURES = ROOT / "benchmarks" / "blocks", ROOT / "tests" / "fixtures" / "blocks"
RESOLVED = {row["name"]: row for row in csv.DictReader((RECORDED / "checks.csv").read_text().splitlines())}
HARD = ["open-across", "still-sideways", "open-onto-tips", "open-slow"]
BETTER = "--block two-temperature"


def recorded(name):
    return convert(RECORDED / "flows" / f"{name}.xml")


def changed(name, **conditions):
    given = inspect(FIXTURES / f"{name}.xml")
    return convert(replace(given, conditions=replace(given.conditions, **conditions)))


@pytest.mark.parametrize(
    "name", [*HARD, "slow-upright", "slow-pins", "yaw30", "yaw60", "yaw75", "tilt45", "roll60"]
)
def test_the_rating_is_within_15_per_cent_of_resolved_fins(name):
    assert recorded(name).parts[0].resistance == pytest.approx(float(RESOLVED[name]["resistance"]), rel=0.15)


@pytest.mark.openfoam
@pytest.mark.parametrize("name", HARD)
def test_the_block_is_within_15_per_cent_of_resolved_fins(name, tmp_path):
    result, truth = run_case(write_case(recorded(name), tmp_path)), RESOLVED[name]
    print(name, result.resistance, result.air_flow, result.pressure_drop)
    assert result.resistance == pytest.approx(float(truth["resistance"]), rel=0.15)
    if truth["air_flow"]:
        assert result.air_flow == pytest.approx(float(truth["air_flow"]), rel=0.15)
    else:  # what leaks through could carry next to none of the heat
        assert result.air_flow * air(AMBIENT).heat_capacity * result.resistance < 0.015


@pytest.mark.parametrize("peclet", [0.3, 4.0, 30.0])
def test_stagnation_flow_agrees_with_its_differential_equation(peclet):
    heights = np.linspace(0, 1, 50)
    solved = solve_bvp(
        lambda z, y: [y[1], -peclet * z * y[1]],
        lambda base, top: [base[0] - 1, top[1] + peclet * top[0]],
        heights,
        np.zeros((2, 50)),
        tol=1e-6,
    )
    effectiveness = -solved.sol(0)[1] / peclet
    assert stagnation_effectiveness(peclet) == pytest.approx(effectiveness, rel=1e-4)
    assert stagnation_peclet(effectiveness) == pytest.approx(peclet, rel=1e-3)


def test_a_seated_fan_sends_all_its_air_through_the_fins_and_a_loose_one_spills():
    fins = plates(50, 20, 1, 2, 14)
    seated, loose = (
        convert(layout(fins, blown(2, ducted, (0.0, 0.0, -1.0)), 200, power=20.0)).parts[0]
        for ducted in (True, False)
    )
    assert seated.air_flow == pytest.approx(2 * 0.05 * 0.04)
    assert loose.air_flow < seated.air_flow and loose.pressure_drop < seated.pressure_drop
    assert loose.resistance > seated.resistance


def test_the_drop_over_short_wide_channels_rises_with_the_speed():
    slow, fast = (changed("falling-drop", velocity=speed).parts[0].pressure_drop for speed in (8.0, 10.0))
    assert 10 / 8 < fast / slow < (10 / 8) ** 2.5


def test_a_little_more_speed_in_mixed_flow_changes_the_block_a_little():
    slow, fast = (changed("mixed-flow-jump", velocity=speed) for speed in (0.4, 0.45))
    assert fast.parts[0].block.k_e == pytest.approx(slow.parts[0].block.k_e, rel=0.25)
    assert not any("--velocity" in text for text in slow.warnings + fast.warnings)


def test_a_tenth_of_a_degree_of_tilt_leaves_the_block_as_it_is():
    first, second = (
        changed("tilt-jump", gravity=tuple(9.81 * np.array(down))).parts[0].block
        for down in ((-0.498, 0, -0.867), (-0.5, 0, -0.866))
    )
    assert (second.k_e, *second.darcy, *second.forchheimer) == pytest.approx(
        (first.k_e, *first.darcy, *first.forchheimer), rel=0.01
    )


@pytest.mark.parametrize(
    ("fins", "conditions", "words"),
    [
        (plates(80, 25, 0.5, 1.3, 45), blown(10), "fins across = 45, outside 5 to 12"),
        (plates(80, 25, 1, 2, 10), blown(4), "air speed in m/s = 4, outside 0.5 to 3"),
        (plates(400, 25, 1.5, 8, 10), UPRIGHT, "length in mm = 400"),
        (plates(60, 25, 1, 3, 10), blown(2, ducted=False, flow=(0.8, 0.6, 0.0)), "air at an angle"),
        (plates(60, 25, 1, 3, 10), blown(2, ducted=False, flow=(0.0, 1.0, 0.0)), "fins that block the air"),
        (plates(60, 25, 1, 4, 10), blown(0.3, ducted=False), "forced and buoyant flow together"),
    ],
)
def test_a_matched_block_beyond_its_runs_names_the_better_one(fins, conditions, words):
    sink = layout(fins, conditions, 200, surface_temperature=AMBIENT + 40)
    assert any(words in text and BETTER in text for text in convert(sink).warnings)
    assert not any(BETTER in text for text in convert(sink, Options(block="two-temperature")).warnings)


@pytest.mark.parametrize("name", ["open-pins", "bypass-pins", "stag-still", "pin-yaw"])
def test_pins_whose_block_is_known_to_be_off_name_the_better_one(name):
    assert any(BETTER in text for text in recorded(name).warnings)


@pytest.mark.parametrize("conditions", [UPRIGHT, blown(2), blown(2, ducted=False)])
def test_a_matched_block_among_its_runs_has_no_warning(conditions):
    assert (
        convert(layout(plates(60, 25, 1, 4, 10), conditions, 200, surface_temperature=AMBIENT + 40)).warnings == ()
    )


def test_the_manual_gives_the_ranges_of_the_code():
    manual = (ROOT / "docs" / "models.md").read_text()
    for limits in RANGES.values():
        assert " | ".join(f"{low:g} to {high:g}" for low, high in limits.values()) in manual
