"""The estimate against exact solutions, the paper's correlation and recorded OpenFOAM runs."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from boards import AMBIENT, BLOWN, TOP, UPRIGHT, chip, layout, pcb, rises, sink
from compactgen.board import estimate_board
from compactgen.model import Conditions
from compactgen.physics.air import air
from compactgen.physics.boundary_layer import buoyant_velocity, step_responses, wall_resistance
from compactgen.physics.spreading import base_spreading
from compactgen.physics.surfaces import STEFAN_BOLTZMANN

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
PAPER = runpy.run_path(str(BENCHMARKS / "estimate_paper.py"))
OPENFOAM = runpy.run_path(str(BENCHMARKS / "estimate_openfoam.py"))
WEIGHTLESS = Conditions(gravity=(0.0, 0.0, 0.0))


def fourier_resistance(size, conductivity, coefficients, centre, source):
    """From the mean of a rectangular source on a plate's front to the air, as a cosine series."""
    (in_plane, through), (front, back) = conductivity, coefficients
    waves = [np.arange(600) * np.pi / side for side in size[:2]]
    weights = [
        (np.cos(wave * at) * np.sinc(wave * side / (2 * np.pi))) ** 2 * np.where(wave > 0, 2, 1)
        for wave, at, side in zip(waves, centre, source, strict=True)
    ]
    decay = np.hypot(waves[0][:, None], waves[1]) * np.sqrt(in_plane / through) + 1e-9
    inward, depth = through * decay, np.tanh(decay * size[2])
    admittance = front + inward * (inward * depth + back) / (inward + back * depth)
    return np.sum(np.outer(*weights) / admittance) / (size[0] * size[1])


@pytest.mark.parametrize("case", PAPER["CASES"], ids=lambda case: case.name)
def test_the_papers_cases_are_within_ten_percent_of_its_correlation(case):
    for rayleigh in np.geomspace(*case.rayleigh, 5):
        error, imbalance = PAPER["paper_error"](case, rayleigh)
        assert abs(error) < 0.1
        assert abs(imbalance) < 1e-3


@pytest.mark.parametrize("flow", PAPER["UNIFORM_FLUX"])
def test_uniform_flux_plates_follow_the_similarity_solutions(flow):
    errors, imbalance = PAPER["uniform_flux_errors"](**PAPER["UNIFORM_FLUX"][flow])
    assert np.abs(errors).max() < 0.02
    assert abs(imbalance) < 1e-3


@pytest.mark.parametrize("name", OPENFOAM["NAMES"])
def test_powered_parts_are_within_fifteen_percent_of_the_recorded_detailed_runs(name):
    measured, estimated = zip(*OPENFOAM["compare"](name).values(), strict=True)
    assert estimated == pytest.approx(measured, rel=0.15)


@pytest.mark.openfoam
def test_a_card_in_a_duct_is_within_fifteen_percent_of_a_new_detailed_run(run_json, tmp_path):
    board = OPENFOAM["BOARDS"] / "ducted-chips.xml"
    solved = run_json("case", board, "-o", tmp_path / "case", "--detailed", "--run", "--refine", 0.8)
    estimated = run_json("estimate", board)
    measured = [part["temperature"] - AMBIENT for part in solved["parts"]]
    assert [part["temperature"] - AMBIENT for part in estimated["parts"]] == pytest.approx(measured, rel=0.15)


def test_the_convolution_is_equations_6_and_7():
    film, speed, step = air(300.0), 2.0, 1e-4
    flux = np.where((np.arange(1000) >= 200) & (np.arange(1000) < 500), 100.0, 0.0)
    x = 999.5 * step
    nusselt = 0.454 * film.prandtl ** (1 / 3) * (speed * x / film.kinematic_viscosity) ** 0.5
    printed = x / (nusselt * film.conductivity) * 100 * ((1 - 0.02 / x) ** (1 / 3) - (1 - 0.05 / x) ** (1 / 3))
    assert wall_resistance(x, speed, film) * (step_responses(1000, step)[::-1] @ flux) == pytest.approx(
        printed, 1e-5
    )


def test_the_buoyant_velocity_is_equations_8_to_10():
    film, flux, x, expansion = air(320.0), 80.0, 0.12, 9.81 / 320
    prandtl, viscosity = film.prandtl, film.kinematic_viscosity
    modified = expansion * flux * prandtl * x**4 / (viscosity**2 * film.conductivity)
    f = (prandtl / (4 + 9 * prandtl**0.5 + 10 * prandtl)) ** 0.2
    printed = (2.2 * f) ** 2 * modified**0.4 * viscosity / (prandtl ** (2 / 3) * x)
    rise = flux * x / (film.conductivity * f * modified**0.2)
    assert buoyant_velocity(expansion * rise * x, prandtl) == pytest.approx(printed)


@pytest.mark.parametrize("conductivity", [(20.0, 0.35), (5.0, 0.3), (200.0, 200.0)])
@pytest.mark.parametrize("source", [(1, 1), (3, 3), (10, 3), (6, 6)])
def test_a_source_smaller_than_a_cell_has_the_exact_constriction(conductivity, source):
    """Without gravity the air only conducts, evenly, so that the Fourier series holds."""
    board = pcb(in_plane=conductivity[0], through_plane=conductivity[1])
    result = estimate_board(
        layout([chip("U", 41.3, 35.4, (*source, 0.01), conductivity=1e3, power=0.01)], [board], WEIGHTLESS)
    )
    mean = np.mean(result.maps[0].temperature) - AMBIENT
    h = 0.01 / (2 * 0.1 * 0.07 * mean)
    exact = fourier_resistance(board.box.size, conductivity, (h, h), (0.0413, 0.0354), np.multiply(source, 1e-3))
    assert result.parts[0].temperature - AMBIENT - mean == pytest.approx(0.01 * exact - mean, rel=0.07)


@pytest.mark.parametrize("source", [0.005, 0.01, 0.025])
def test_base_spreading_follows_the_fourier_series(source):
    size, h = (0.05, 0.05, 0.005), 400.0
    exact = fourier_resistance(size, (200, 200), (0.0, h), (0.025, 0.025), (source, source))
    exact -= (size[2] / 200 + 1 / h) / 0.05**2
    assert base_spreading(source**2, 0.05**2, size[2], 200.0, h * 0.05**2) == pytest.approx(exact, rel=0.15)


def test_a_small_chip_pays_for_spreading_in_its_sinks_base():
    parts = [
        chip("U", 0, 0, (5, 5, 0.1), z=0, conductivity=1e5, power=5),
        sink("HS", 0, 0, z=0.1, conductivity=50.0),
    ]
    rise = rises(parts, [], BLOWN)
    h = 5 / rise["HS"] / 0.03**2
    exact = fourier_resistance((0.03, 0.03, 0.003), (50, 50), (0.0, h), (0.015, 0.015), (0.005, 0.005))
    assert rise["U"] - rise["HS"] == pytest.approx(5 * exact - rise["HS"], rel=0.1)


def test_a_package_divides_its_power_between_its_two_resistors():
    package = chip("U", 50, 35, power=2, junction_to_case=3, junction_to_board=9)
    metal = pcb(in_plane=1e5, through_plane=1e5)
    result = estimate_board(layout([package, sink("HS", 50, 35)], [metal]))
    part, board = result.parts[0], np.mean(result.maps[0].temperature)
    assert part.junction_temperature - board == pytest.approx(9 * part.to_board, rel=2e-3)
    assert part.junction_temperature - part.temperature == pytest.approx(3 * (2 - part.to_board), rel=2e-3)


def test_contact_resistances_and_pads_add_in_series():
    heater = chip("heater", 0, 0, (30, 30, 1), z=0, conductivity=1e5, power=10)
    pad = chip("pad", 0, 0, (30, 30, 0.5), z=1, conductivity=2.0)
    stack = [heater, pad, sink("HS", 0, 0, z=1.5, conductivity=1e5, contact_resistance=0.4)]
    result = estimate_board(layout(stack, [], BLOWN))
    drop = result.parts[0].temperature - result.parts[2].temperature
    assert drop == pytest.approx(result.parts[2].heat * (0.4 + 0.5e-3 / (2 * 9e-4)), rel=5e-3)


def test_a_stand_off_conducts_as_air_and_is_reported():
    lifted = estimate_board(layout([chip("U", 50, 35, z=TOP + 0.1, power=0.5)]))
    stated = rises([chip("U", 50, 35, power=0.5, contact_resistance=1e-4 / (air(AMBIENT + 5).conductivity * 1e-4))])
    assert lifted.parts[0].temperature - AMBIENT == pytest.approx(stated["U"], rel=0.02)
    assert any(warning.startswith("U: only an air gap") for warning in lifted.warnings)


def test_a_board_radiates_by_stefan_and_boltzmann():
    board = pcb(in_plane=1e4, through_plane=1e4, power=5, emissivity=0.8)
    field = estimate_board(layout([], [board])).maps[0]
    black = STEFAN_BOLTZMANN * (np.mean(field.temperature) ** 4 - AMBIENT**4)
    assert field.radiated == pytest.approx(0.8 * black * board.box.area, rel=1e-4)


def test_a_narrow_duct_is_limited_by_the_air_that_passes():
    speed, gap = 0.05, 1e-3
    conditions = replace(BLOWN, velocity=speed, ducted=True, gravity=(0.0, 0.0, 0.0))
    board = pcb(in_plane=1e-2, through_plane=10.0, power=0.1)
    duct = replace(board.box, origin=(0.0, 0.0, -gap), size=(0.1, 0.07, TOP / 1e3 + 2 * gap))
    result = estimate_board(layout([], [board], conditions, domain=duct))
    bulk = 0.1 / (air(AMBIENT).heat_capacity * speed * duct.size[1] * duct.size[2])
    assert np.mean(result.maps[0].temperature[-1]) - AMBIENT == pytest.approx(bulk, rel=0.15)
    assert result.outlet.temperature - AMBIENT == pytest.approx(bulk, rel=1e-3)


def test_mixed_convection_adds_as_cubes():
    def conductance(conditions):
        held = chip("U", 50, 35, (2, 2, 0.01), conductivity=1e6, surface_temperature=AMBIENT + 40)
        return estimate_board(layout([held], [pcb(in_plane=1e6, through_plane=1e6)], conditions)).balance.supplied

    dense, slow = replace(UPRIGHT, pressure=1e7), {"velocity": 0.4, "flow": (1.0, 0.0, 0.0)}
    natural, forced = conductance(dense), conductance(replace(dense, gravity=(0.0, 0.0, 0.0), **slow))
    assert 0.7 < natural / forced < 1.4
    assert conductance(replace(dense, **slow)) == pytest.approx(np.cbrt(natural**3 + forced**3), rel=0.03)


@pytest.mark.parametrize("gap", [3, 5, 8, 15])
def test_the_faces_between_two_upright_boards_follow_bar_cohen_and_rohsenow(gap):
    def heat(distance):
        size, metal = (100, 400, 0.1), {"in_plane": 1e7, "through_plane": 1e7}
        held = {"size": (2, 2, 0.01), "conductivity": 1e6, "surface_temperature": AMBIENT + 40}
        boards = [pcb("one", (0, 0, -0.1), size, **metal), pcb("two", (0, 0, distance), size, **metal)]
        parts = [chip("U", 50, 35, z=-0.11, **held), chip("V", 50, 35, z=distance + 0.1, **held)]
        return estimate_board(layout(parts, boards)).balance.supplied

    elenbaas = air(AMBIENT + 20).rayleigh(40, gap / 1e3, 9.81) * gap / 100
    choked = (576 / elenbaas**2 + 2.873 / elenbaas**0.5) ** -0.5 / (0.59 * elenbaas**0.25)
    assert heat(gap) / heat(1000) == pytest.approx((1 + choked) / 2, rel=0.1)
