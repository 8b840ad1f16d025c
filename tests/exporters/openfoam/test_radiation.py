"""Solved radiation, against the exact exchange between grey surfaces."""

from dataclasses import replace

import pytest
from scipy.constants import Stefan_Boltzmann

from boards import UPRIGHT, box
from compactgen.model import Enclosure, Part
from whole_cases import AMBIENT, METAL, converted, solved

pytestmark = pytest.mark.openfoam

WEIGHTLESS = replace(UPRIGHT, gravity=(0.0, 0.0, 0.0))


def in_box(folder, corner, size, emissivity, *parts):
    walls = Enclosure(name="box", box=box(corner, size), wall_temperature=AMBIENT, emissivity=emissivity)
    model = replace(converted(*parts, conditions=UPRIGHT), conditions=WEIGHTLESS, enclosure=walls)
    return solved(model, folder)


def plate(name, z, emissivity, **fields):
    return Part(name=name, geometry=box((0, 0, z), (60, 60, 1)), material=METAL, emissivity=emissivity, **fields)


def black_flux(temperature):
    return Stefan_Boltzmann * (temperature**4 - AMBIENT**4)


def test_a_powered_plate_close_to_grey_walls_radiates_as_between_parallel_planes(tmp_path):
    """On the grid it parts the box, so this also needs the air on both of its sides."""
    result = in_box(tmp_path, (-0.5, -0.5, -0.5), (61, 61, 2), 0.6, plate("hot", 0, 0.8, power=30.0))
    inner, outer = 2 * 0.06**2 + 4 * 0.06e-3, 2 * 0.061**2 + 4 * 0.061 * 2e-3
    exact = inner * black_flux(result.parts[0].temperature) / (1 / 0.8 + inner / outer * (1 / 0.6 - 1))
    assert result.radiated == pytest.approx(exact, rel=0.03)
    assert result.radiated > 1.0 and abs(result.imbalance) < 0.01


def test_a_cold_plate_takes_the_share_of_its_view_factor(tmp_path):
    """Opposed squares half their side apart see each other by 0.4153 (Hottel)."""
    hot, cold = plate("hot", 0, 1.0, surface_temperature=400.0), plate("cold", 31, 1.0, surface_temperature=AMBIENT)
    result = in_box(tmp_path, (-15, -15, -10), (90, 90, 52), 1.0, hot, cold)
    exact = black_flux(400.0) * ((2 - 0.4153) * 0.06**2 + 4 * 0.06e-3)
    assert result.radiated == pytest.approx(exact, rel=0.03)
    assert abs(result.imbalance) < 0.01
