"""Whole cases, run in OpenFOAM, against exact solutions and published data."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from boards import BLOWN, LEVEL, UPRIGHT, box, chip, pcb, sink
from compactgen.geometry import Box, vector
from compactgen.model import Enclosure, Fan, FlowResistance, Material, Part
from compactgen.physics.air import air
from compactgen.spatial.fin_arrays import plate_fins
from compactgen_openfoam.case import run_case, write_case
from compactgen_openfoam.runner import RunError
from whole_cases import ALONG_X, AMBIENT, SHROUD, converted, plates, solved, with_block

pytestmark = pytest.mark.openfoam

AIR = air(AMBIENT + 0.5)
DUCT = box((-20, 0, 3), (80, 30, 15))
SECTION = 30e-3 * 15e-3
PLUG = {"darcy": (1e9, 1e9, 1e9), "forchheimer": (0.0, 0.0, 0.0)}  # so much drag that the flow is even


def across_duct(x):
    return Box((x * 1e-3, 0.0, 3e-3), (30e-3, 15e-3, 0.0), ALONG_X)


def test_a_block_gives_darcys_pressure_drop_and_the_heat_of_plug_flow_in_a_slab(tmp_path):
    held = converted(plates(power=0.0, surface_temperature=AMBIENT + 1), conditions=replace(SHROUD, velocity=4.0))
    held = replace(held, parts=(replace(held.parts[0], turbulent=False),))
    result = solved(with_block(held, k_e=2.0, **PLUG), tmp_path, refine=1.5)
    fourier = 2.0 * 0.04 / (AIR.heat_capacity * 4.0 * 0.015**2)
    odd = np.arange(1, 99, 2) * np.pi
    taken = 1 - np.sum(8 / odd**2 * np.exp(-(odd**2) / 4 * fourier))
    assert result.parts[0].heat == pytest.approx(taken * AIR.heat_capacity * 4.0 * SECTION, rel=0.03)
    assert result.pressure_drop == pytest.approx(AIR.viscosity * 1e9 * 4.0 * 0.04, rel=0.02)
    assert result.air_flow == pytest.approx(4.0 * SECTION, rel=0.005)


def test_an_isothermal_two_temperature_block_is_a_heat_exchanger(tmp_path):
    held = converted(plates(power=0.0, surface_temperature=AMBIENT + 1), block="two-temperature")
    exchanger = {"solid_conductivity": 1e5, "heat_transfer_coefficient": 50.0, "area_per_volume": 500.0}
    plain = {"box": held.parts[0].fins.box, "solid_fins": (), "heat_transfer_table": (), "entry_loss": 0.0}
    result = solved(with_block(held, **exchanger, **plain, **PLUG), tmp_path)
    capacity = AIR.heat_capacity * SECTION
    exact = capacity * (1 - np.exp(-50 * 500 * 0.04 * SECTION / capacity))
    assert result.parts[0].heat == pytest.approx(exact, rel=0.02)


def test_resolved_fins_in_a_shroud_match_the_reference_slice(tmp_path, shared):
    lines = (shared / "reference/detailed-fin-slices.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    (reference,) = (float(row["U_W_m2K"]) for row in rows if row["velocity_m_s"] == "2")
    # Two channels between three fins; their air is that of two pitches of the slice, and its mass is the same.
    fins = plate_fins(box((0, 0, 0), (100, 7, 2)), 3, 1e-3, 0.03)
    part = Part(name="sink", geometry=fins, material=Material("ideal", 1e5), surface_temperature=AMBIENT + 40)
    conditions = replace(SHROUD, velocity=2.0 * 6 / 7 * 1.127 / air(AMBIENT).density)
    result = solved(converted(part, conditions=conditions), tmp_path, detailed=True)
    assert result.parts[0].heat / (0.1 * 0.006 * 40) == pytest.approx(reference, rel=0.04)


def test_an_oblique_model_with_an_odd_name_runs_as_its_upright_twin(tmp_path):
    c, s = np.cos(0.5), np.sin(0.5)
    axes = ((c, s, 0.0), (-s * c, c * c, s), (s * s, -c * s, c))
    fins = plate_fins(Box((0.1, 0.2, 0.3), (0.04, 0.03, 0.003), axes), 5, 1e-3, 0.015)
    turned = replace(plates(power=2.0), name='=Kühler "$1" {#}', geometry=fins)
    gravity = vector(np.multiply(axes[0], -9.81))
    oblique = solved(converted(turned, conditions=replace(UPRIGHT, gravity=gravity)), tmp_path / "a b")
    upright = solved(converted(plates(5, power=2.0), conditions=UPRIGHT), tmp_path / "upright")
    assert oblique.resistance == pytest.approx(upright.resistance, rel=0.005)
    assert oblique.warnings == upright.warnings == ()


def test_symmetry_planes_do_not_change_the_answer(tmp_path):
    model = converted(plates(5, power=2.0), conditions=LEVEL)
    tilted = replace(model, conditions=replace(LEVEL, gravity=(0.03, 0.03, -9.80665)))
    quarter, whole = solved(model, tmp_path / "quarter"), solved(tilted, tmp_path / "whole")
    assert whole.cells > 3 * quarter.cells
    assert quarter.resistance == pytest.approx(whole.resistance, rel=0.015)
    assert quarter.air_flow == pytest.approx(whole.air_flow, rel=0.02)


def test_a_grille_adds_its_loss(tmp_path):
    grille = FlowResistance(name="grille", box=across_duct(-18), forchheimer=(0.0, 0.0, 40.0))
    plain = converted(plates(power=0.5), domain=DUCT)
    bare = solved(plain, tmp_path / "bare")
    covered = solved(replace(plain, flow_resistances=(grille,)), tmp_path / "covered")
    assert covered.pressure_drop - bare.pressure_drop == pytest.approx(40 * AIR.density / 2, rel=0.03)


def test_a_fan_settles_where_its_curve_meets_the_resistance(tmp_path):
    fan = Fan(name="fan", box=across_duct(-20), curve=((0.0, 400.0), (5e-4, 200.0), (6e-4, 0.0)))
    model = converted(plates(power=0.5), domain=DUCT)
    result = solved(replace(with_block(model, **PLUG), fans=(fan,)), tmp_path)
    crossing = 400 / (200 / 5e-4 + AIR.viscosity * 1e9 * 0.04 / SECTION)
    assert result.devices[0].air_flow == pytest.approx(crossing, rel=0.03)


@pytest.mark.parametrize("x", [-20, -10], ids=["as the inlet", "within the duct"])
def test_a_fixed_flow_is_delivered(tmp_path, x):
    fan = Fan(name="fan", box=across_duct(x), flow_rate=3e-4)
    result = solved(replace(converted(plates(power=0.5), domain=DUCT), fans=(fan,)), tmp_path)
    assert result.parts[0].air_flow == pytest.approx(3e-4, rel=0.01)


def test_turbulent_flow_closes_its_energy_balance_near_the_prediction(tmp_path):
    model = converted(plates(power=30.0), conditions=replace(SHROUD, velocity=20.0))
    result = solved(model, tmp_path)
    assert abs(result.imbalance) < 0.005
    assert result.resistance == pytest.approx(model.parts[0].resistance, rel=0.15)


def test_contact_package_and_board_resistances_add_up_in_a_stack(tmp_path):
    """A package on a board on a cold plate, all of one size and in a tight box, conducts in one dimension."""
    package = chip("U", 10, 10, (20, 20, 2), power=0.5, junction_to_tab=6.0)
    plate = chip("plate", 10, 10, (20, 20, 2), z=-2, conductivity=1e4, surface_temperature=AMBIENT + 1)
    parts = package, replace(plate, contact_resistance=3.0)
    model = converted(*parts, conditions=UPRIGHT, boards=(pcb(size=(20, 20, 1.6), through_plane=0.4),))
    lid = Enclosure(name="box", box=box((0, 0, -3), (20, 20, 6.6)), wall_temperature=AMBIENT)
    result = solved(replace(model, enclosure=lid), tmp_path)
    rise = result.part("U").temperature - (AMBIENT + 1)
    assert rise == pytest.approx(0.5 * (6.0 + 1.6e-3 / (0.4 * 4e-4) + 3.0), rel=0.01)


def test_a_board_runs_unedited_and_warms_the_sink_in_the_wake(tmp_path):
    parts = [
        part
        for name, x in (("front", 25), ("rear", 70))
        for part in (chip(f"U {name}", x, 35, power=2.0), sink(name, x, 35, contact_resistance=0.5))
    ]
    result = solved(converted(*parts, conditions=BLOWN, boards=(pcb(),)), tmp_path, refine=0.6)
    front, rear = result.part("front"), result.part("rear")
    assert result.part("U front").temperature > front.temperature + 0.5 * front.heat > AMBIENT + 5
    assert rear.temperature > front.temperature + 1 and rear.air_flow < front.air_flow
    assert 2.0 < front.heat + rear.heat < 4.0
    assert not any("checkMesh" in warning for warning in result.warnings)


def test_a_run_that_has_not_settled_gives_no_number(tmp_path):
    with pytest.raises(RunError, match="did not converge in 12 iterations"):
        run_case(write_case(converted(plates()), tmp_path, iterations=12))


def test_a_tiny_part_meets_the_constriction_of_an_orthotropic_board(tmp_path):
    """A square of even temperature on a half-space has R = 0.4347 / (side sqrt(k_xy k_z))."""
    part = chip("R", 15, 15, (1, 1, 0.5), conductivity=1e3, power=0.01)
    plate = chip("plate", 15, 15, (30, 30, 1), z=-1, conductivity=1e4, surface_temperature=AMBIENT)
    model = converted(part, plate, conditions=UPRIGHT, boards=(pcb(size=(30, 30, 1.6), through_plane=0.3),))
    lid = Enclosure(name="box", box=box((0, 0, -1), (30, 30, 6)), wall_temperature=AMBIENT)
    rise = solved(replace(model, enclosure=lid), tmp_path).part("R").temperature - AMBIENT
    assert rise == pytest.approx(0.01 * 0.4347 / (1e-3 * (20 * 0.3) ** 0.5), rel=0.10)
