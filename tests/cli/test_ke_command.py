"""`compactgen ke`, and the fluids behind it."""

import sys

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from compactgen.physics.air import PRESSURE_RANGE, TEMPERATURE_RANGE, air

CASE = ("--length", 0.1, "--surface-temperature", 70, "--ambient", 20)


def ke(name="vertical-plate-all-ra", u=60):
    return ("ke", "--correlation", name, "--u", u, *CASE)


@pytest.mark.parametrize("pressure", [*PRESSURE_RANGE, 101325.0])
@pytest.mark.parametrize(
    ("name", "key"),
    [("density", "D"), ("viscosity", "V"), ("conductivity", "L"), ("specific_heat", "C"), ("prandtl", "Prandtl")],
)
def test_air_is_within_one_percent_of_coolprop(name, key, pressure):
    temperatures = np.linspace(*TEMPERATURE_RANGE, 38)
    ours = [getattr(air(temperature, pressure), name) for temperature in temperatures]
    assert ours == pytest.approx(PropsSI(key, "T", temperatures, "P", pressure, "Air"), rel=0.01)


@pytest.mark.parametrize("fluid", ["Air", "Water", "Helium"])
def test_a_bare_plate_gives_back_the_fluid_s_conductivity(run_json, fluid):
    keys = ("D", "V", "L", "Prandtl", "isobaric_expansion_coefficient")
    density, viscosity, k, prandtl, beta = (PropsSI(key, "T", 318.15, "P", 101325, fluid) for key in keys)
    grashof = 9.80665 * beta * 50 * 0.1**3 * (density / viscosity) ** 2
    result = run_json(*ke(u=ht.Nu_vertical_plate_Churchill(prandtl, grashof) * k / 0.1), "--fluid", fluid)
    assert result["k_e"] == pytest.approx(k, rel=0.003)
    assert result["warnings"] == []


def test_every_listed_correlation_can_be_solved(run, run_json):
    names = [row["id"] for row in run_json("ke", "--list")["correlations"]]
    listing = run("ke", "--list").stdout
    assert len(names) == 39
    assert all(name in listing and run_json(*ke(name, 500))["k_e"] > 0.03 for name in names)


def test_the_table_shows_k_e(run, run_json):
    assert f"{run_json(*ke())['k_e']:.4g}" in run(*ke()).stdout


def test_own_coefficients_are_solved_exactly(run_json):
    result = run_json("ke", "--coefficients", 2, 0.1, "1/3", "--u", 60, *CASE)
    assert result["nusselt"] == pytest.approx(2 + 0.1 * result["rayleigh"] ** (1 / 3), rel=1e-12)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (ke("vertical-plate-warner"), "Ra = "),
        (ke("sphere-laminar"), "Pr = "),
        (ke(u=2), "below the bare shape's"),
        ((*ke(u=10), "--method", "paper"), "off the root"),
        (ke("inclined-plate-all-ra"), "tilt; 0 is assumed"),
        ((*ke("inclined-plate-all-ra"), "--tilt", 75), "tilt = 75"),
        ((*ke(), "--surface-temperature", 1000), "film temperature"),
        ((*ke(u=5000), "--surface-temperature", 130, "--fluid", "Water"), "boils"),
        ((*ke("horizontal-plate-down"), "--surface-temperature", 0), "looks up"),
    ],
)
def test_doubtful_cases_are_warned_of(run_json, words, expected):
    assert any(expected in warning for warning in run_json(*words)["warnings"])


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (ke("vertical-plate"), "Did you mean vertical-plate-"),
        (("ke", "--correlation", "bisphere"), "Missing --u, --length"),
        (("ke",), "--list"),
        ((*ke(), "--tilt", 10), "does not depend on the tilt"),
        ((*ke(), "--fluid", "Treacle"), "Treacle"),
        ((*ke(), "--length", 1e200), "grashof = inf"),
        ((*ke("vertical-plate-mcadams"), "--surface-temperature", 20), "grashof = 0"),
        (("ke", "--coefficients", 1, 1, "1/0", "--u", 1, *CASE), "no exponent"),
    ],
)
def test_bad_input_is_explained(run, words, expected):
    result = run(*words)
    assert result.exit_code == 2
    assert expected in result.stderr


def test_a_fluid_without_the_extra_says_how_to_get_it(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
    assert "compactgen[fluids]" in run(*ke(), "--fluid", "Water").stderr
    assert run(*ke()).exit_code == 0
