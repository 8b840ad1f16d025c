import csv
import math
from dataclasses import replace
from pathlib import Path

import ht
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compactgen.physics import pins
from compactgen.physics.air import air
from compactgen.physics.pins import Lattice, pin_coefficient, pin_drag

BENCHMARKS = Path(__file__).parents[2] / "benchmarks" / "pins"
AIR = air(300.0)
NU = AIR.kinematic_viscosity


def euler(lattice, reynolds):
    darcy, forchheimer = pin_drag(lattice, reynolds * NU / lattice.width, NU)
    return (2 * darcy * lattice.width / reynolds + forchheimer) * lattice.extent


def nusselt(lattice, reynolds):
    return pin_coefficient(lattice, reynolds * NU / lattice.width, AIR) * lattice.width / AIR.conductivity


def effectiveness(lattice, reynolds, nusselt):
    area = lattice.rows * 2 * (lattice.width + lattice.length)
    return -math.expm1(-nusselt * area / (reynolds * AIR.prandtl * lattice.pitch))


def steady_strips(use, name="strips.csv"):
    with (BENCHMARKS / name).open() as table:
        rows = [row for row in csv.DictReader(table) if row.pop("use") == use and float(row["drift"]) <= 0.01]
    for row in rows:
        is_round, staggered, *sizes, count, reynolds, _, drop, heat, _ = map(float, row.values())
        yield Lattice(bool(is_round), bool(staggered), *sizes, int(count)), reynolds, drop, heat


@st.composite
def lattices(draw):
    is_round, pitch = draw(st.booleans()), draw(st.floats(*pins.PITCH_RANGE))
    length = 1.0 if is_round else draw(st.floats(*pins.ASPECT_RANGE))
    gap = float(np.clip((pitch - 1) * draw(st.floats(*pins.SPACING_RANGE)), *pins.ROW_GAP_RANGE))
    return Lattice(is_round, draw(st.booleans()), 1.0, length, pitch, length + gap, draw(st.integers(2, 15)))


@pytest.mark.parametrize(
    ("staggered", "fastest", "count"),
    [
        (False, 600, 23),
        (True, pins.STAGGERED_CHECKED, 3),
        pytest.param(True, 150, 9, marks=pytest.mark.xfail(strict=True, reason="off by up to 51 % in drag")),
    ],
)
def test_rectangles_match_strips_that_were_not_fitted(staggered, fastest, count):
    judged = 0
    for lattice, reynolds, drop, heat in steady_strips("judge"):
        if not lattice.round and lattice.staggered == staggered and reynolds <= fastest:
            judged += 1
            assert euler(lattice, reynolds) == pytest.approx(drop, rel=0.10)
            modelled = effectiveness(lattice, reynolds, nusselt(lattice, reynolds))
            assert modelled == pytest.approx(effectiveness(lattice, reynolds, heat), rel=0.05)
    assert judged == count


def test_the_turbulent_closures_follow_strips_that_were_not_fitted():
    errors = []
    for lattice, reynolds, drop, heat in steady_strips("judge", "turbulent.csv"):
        speed = reynolds * NU
        darcy, forchheimer = pins.strip_drag(lattice, speed, NU, turbulent=True)
        found = pins.strip_coefficient(lattice, speed, AIR, turbulent=True) / AIR.conductivity
        errors.append(((2 * darcy / reynolds + forchheimer) * lattice.extent / drop - 1, found / heat - 1))
    assert len(errors) == 52
    assert np.all(np.sqrt(np.mean(np.square(errors), axis=0)) < (0.13, 0.11))


@pytest.mark.parametrize("solid", [0.05, 0.1, 0.2])  # where their series holds
def test_creeping_drag_of_round_pins_is_that_of_sangani_and_acrivos(solid):
    pitch = math.sqrt(math.pi / 4 / solid)
    force = 4 * math.pi / (-math.log(solid) / 2 - 0.738 + solid - 0.887 * solid**2 + 2.038 * solid**3)
    lattice = Lattice(True, False, 1.0, 1.0, pitch, pitch, 15)
    assert pin_drag(lattice, 0.0, NU)[0] * lattice.extent * pitch / 15 == pytest.approx(force, rel=0.05)


def test_uncut_fins_become_a_parallel_plate_channel():
    plates = Lattice(False, False, 0.001, 0.004, 0.0025, 0.004, 15)
    assert pin_drag(plates, 0.0, NU)[0] == pytest.approx(12 * 0.0025 / 0.0015**3, rel=0.03)
    on_the_sides = pin_coefficient(plates, 0.0, AIR) * (0.004 + 0.001) / 0.004
    assert on_the_sides == pytest.approx(7.54 * AIR.conductivity / (2 * 0.0015), rel=0.1)


@pytest.mark.parametrize(("staggered", "pitch", "row_pitch"), [(False, 1.5, 1.5), (False, 2, 2), (True, 2, 1.73)])
@pytest.mark.parametrize("reynolds", [2500, 5000])
def test_fast_round_pins_are_the_tube_banks_of_ht(staggered, pitch, row_pitch, reynolds):
    lattice = Lattice(True, staggered, 1.0, 1.0, pitch, row_pitch, 10)
    for rows in (4, 10):
        expected = ht.Nu_HEDH_tube_bank(reynolds * math.pi / 2, AIR.prandtl, 1.0, rows, row_pitch, pitch)
        assert nusselt(replace(lattice, rows=rows), reynolds) * math.pi / 2 == pytest.approx(expected)
    fastest = pitch / (pitch - 1)
    zukauskas = 2 * ht.dP_Zukauskas(reynolds * fastest, 10, pitch, row_pitch, 1.0, 1.0, fastest)
    assert euler(lattice, reynolds) == pytest.approx(zukauskas, rel=0.06)


@given(lattices())
def test_pressure_drop_and_heat_rise_with_speed_and_without_jumps(lattice):
    speeds = np.geomspace(0.1, pins.REYNOLDS_RANGE[1], 200)
    drop = [euler(lattice, reynolds) * reynolds**2 for reynolds in speeds]
    coefficient = [nusselt(lattice, reynolds) for reynolds in speeds]
    step = math.log(speeds[1] / speeds[0])
    assert 0 < min(np.diff(np.log(drop))) / step < max(np.diff(np.log(drop))) / step < 4.5
    assert -0.2 < min(np.diff(np.log(coefficient))) / step < max(np.diff(np.log(coefficient))) / step < 2.5


@given(lattices())
def test_still_air_is_the_limit_of_slow_air_in_either_direction(lattice):
    darcy, forchheimer = pin_drag(lattice, 0.0, NU)
    assert darcy > 0 == forchheimer
    assert 0 < nusselt(lattice, 0.0) == pytest.approx(nusselt(lattice, 1e-9), rel=1e-3)
    assert pin_drag(lattice, -30 * NU, NU) == pin_drag(lattice, 30 * NU, NU)


@given(lattices(), st.floats(1, 5000))
def test_only_proportions_and_the_reynolds_number_matter(lattice, reynolds):
    sizes = {name: getattr(lattice, name) * 0.002 for name in ("width", "length", "pitch", "row_pitch")}
    small = replace(lattice, **sizes)
    assert euler(small, reynolds) == pytest.approx(euler(lattice, reynolds))
    assert nusselt(small, reynolds) == pytest.approx(nusselt(lattice, reynolds))


@pytest.mark.parametrize("is_round", [False, True])
@pytest.mark.parametrize("staggered", [False, True])
@pytest.mark.parametrize(("pitch", "row_pitch", "rows"), [(1.02, 1.02, 60), (30, 30, 1), (4, 1.0, 5), (1.1, 20, 3)])
@pytest.mark.parametrize("reynolds", [1, 300, 1e5])
def test_lattices_far_outside_the_ranges_give_positive_numbers(
    is_round, staggered, pitch, row_pitch, rows, reynolds
):
    lattice = Lattice(is_round, staggered, 1.0, 1.0, pitch, row_pitch, rows)
    assert 0 < euler(lattice, reynolds) < math.inf
    assert 0 < nusselt(lattice, reynolds) < math.inf


@pytest.mark.openfoam
def test_a_fresh_strip_of_square_pins_agrees(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    from strips import solve

    lattice = Lattice(False, False, 1.0, 1.0, 2.2, 2.2, 5)
    strip = solve(lattice, 60.0, 1.0, tmp_path)
    assert euler(lattice, 60.0) == pytest.approx(strip["euler"], rel=0.05)
    assert nusselt(lattice, 60.0) == pytest.approx(strip["nusselt"], rel=0.05)
