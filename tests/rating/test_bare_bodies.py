"""Bodies without fins, and the bare shapes of heat sinks: their rows, heat loss and k_e."""

import math
from dataclasses import replace

import ht
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from compactgen.geometry import Box, Round, vector
from compactgen.model import Conditions, Part
from compactgen.physics import cuboid
from compactgen.physics.air import air
from compactgen.rating.bare import paper_conductivity, rate_bare
from compactgen.recognise import recognise_part
from compactgen.spatial.fin_arrays import plate_fins

STILL = Conditions()
HOT = STILL.ambient + 50
FILM = air(STILL.ambient + 25)


def box(*size):
    return Box((0.0, 0.0, 0.0), size)


def body(geometry, **changes):
    return replace(recognise_part(Part(name="U1", geometry=geometry)), **changes)


def solid(kind, diameter, height, **changes):
    return body(Round(kind, box(diameter, diameter, height)), **changes)


def upward(*up):
    return Conditions(gravity=vector(-9.80665 * np.array(up) / np.linalg.norm(up)))


def wind(speed, flow=(1.0, 0.0, 0.0)):
    return Conditions(velocity=speed, flow=flow)


PLATE, CUBE, BALL = body(box(0.2, 0.3, 0.001)), body(box(0.05, 0.05, 0.05)), solid("spheroid", 0.05, 0.05)
ROD, CAN = solid("cylinder", 0.02, 0.6), solid("cylinder", 0.04, 0.04)
SINK = body(plate_fins(box(0.1, 0.06, 0.005), 8, 0.002, 0.03))
ROOT_AREA = None
ROWS = [
    (PLATE, (1, 0, 0), "vertical-plate-laminar", 0.2),
    (PLATE, (0, -1, 0), "vertical-plate-laminar", 0.3),
    (PLATE, (1, 0, 1), "inclined-plate-all-ra", 0.2),
    (PLATE, (0, 0, 1), "cuboid", ROOT_AREA),
    (body(box(1.0, 1.0, 0.01)), (1, 0, 0), "vertical-plate-all-ra", 1.0),
    (solid("cylinder", 0.11, 0.001), (1, 1, 1), "inclined-disk-all-ra", 0.09),
    (CAN, (0, 0, 1), "vertical-cylinder-short", ROOT_AREA),
    (CAN, (1, 0, 1), "inclined-cylinder-short", ROOT_AREA),
    (CAN, (1, 1, 0), "horizontal-cylinder-short", ROOT_AREA),
    (ROD, (0, 1, 0), "horizontal-cylinder-laminar", 0.02),
    (solid("cylinder", 0.3, 0.4), (0, 0, 1), "vertical-cylinder-laminar", 0.4),
    (solid("cone", 0.05, 0.1), (0, 0, -1), "vertical-cone-all-ra", 0.08),
    (BALL, (1, 2, 3), "sphere-laminar", 0.05),
    (replace(BALL, shape="spherelike"), (0, 0, 1), "spherelike-all-ra", 0.025 * math.pi),
    (solid("spheroid", 0.05, 0.1, shape="bisphere"), (0, 0, 1), "bisphere", ROOT_AREA),
    (solid("spheroid", 0.1, 0.05), (0, 0, 1), "oblate-spheroid-0.5", ROOT_AREA),
    (solid("spheroid", 0.1, 0.012), (0, 0, 1), "oblate-spheroid-0.1", ROOT_AREA),
    (solid("spheroid", 0.05, 0.1), (0, 0, 1), "prolate-spheroid-1.93", ROOT_AREA),
    (CUBE, (0, -1, 0), "cube-face-up", ROOT_AREA),
    (CUBE, (1, 0, -1), "cube-edge-up", ROOT_AREA),
    (CUBE, (1, 1, 1), "cube-corner-up", ROOT_AREA),
    (body(box(0.02, 0.05, 0.1)), (1, 2, 3), "cuboid", ROOT_AREA),
]


@pytest.mark.parametrize(("part", "up", "row", "length"), ROWS, ids=[case[2] for case in ROWS])
def test_a_bare_body_gets_its_row_and_gives_back_air(part, up, row, length):
    conditions = upward(*up)
    rating = rate_bare(part, conditions, HOT)
    assert (rating.correlation, rating.area) == (row, part.area)
    assert rating.length == pytest.approx(length or math.sqrt(part.area))
    paper = paper_conductivity(part, conditions, HOT, rating.convective * 50)
    assert (paper.correlation, paper.k_e) == (row, pytest.approx(FILM.conductivity, rel=1e-9))


@pytest.mark.parametrize(("part", "up"), [case[:2] for case in ROWS], ids=[case[2] for case in ROWS])
def test_turning_a_body_with_its_gravity_and_flow_changes_nothing(part, up):
    turn = Rotation.from_rotvec((0.3, -1.1, 0.7))
    turned = replace(part, box=replace(part.box, axes=tuple(map(vector, turn.apply(part.box.axes)))))
    before = replace(upward(*up), velocity=0.3, flow=(0.6, 0.8, 0.0))
    after = replace(before, gravity=vector(turn.apply(before.gravity)), flow=vector(turn.apply(before.flow)))
    assert rate_bare(turned, after, HOT).convective == pytest.approx(rate_bare(part, before, HOT).convective)


@pytest.mark.parametrize(
    ("up", "row", "length"),
    [
        ((1, 0, 0), "vertical-plate-laminar", 0.1),
        ((0, 1, 0), "vertical-plate-laminar", 0.06),
        ((1, 0, 1), "inclined-plate-all-ra", 0.1),
        ((1, 0, -1), "inclined-plate-down", 0.1),
        ((0, 0, 1), "horizontal-plate-up-laminar", 0.006 / 0.32),
        ((0, 0, -1), "horizontal-plate-down", 0.006 / 0.32),
    ],
)
def test_a_sink_s_bare_shape_is_the_face_of_its_base(up, row, length):
    paper = paper_conductivity(SINK, upward(*up), HOT, 15.0)
    assert (paper.correlation, paper.length, paper.u) == (row, pytest.approx(length), pytest.approx(50.0))
    assert paper.k_e > 5 * FILM.conductivity


def test_a_radial_sink_s_bare_shape_is_its_core():
    radial = replace(SINK, fins=replace(SINK.fins, type="radial", base=box(0.04, 0.02, 0.02)))
    assert paper_conductivity(radial, upward(1, 0, 0), HOT, 5.0).correlation == "vertical-cylinder-short"
    lying = paper_conductivity(radial, STILL, HOT, 5.0)
    assert (lying.correlation, lying.area) == ("horizontal-cylinder-short", pytest.approx(math.pi * 1e-3))


def test_a_cold_sink_that_faces_up_acts_like_a_warm_one_that_faces_down():
    paper = paper_conductivity(SINK, STILL, STILL.ambient - 20, -3.0)
    assert (paper.correlation, paper.u) == ("horizontal-plate-down", pytest.approx(25.0))


@pytest.mark.parametrize("conditions", [STILL, upward(1, 0, 0), wind(2.0), Conditions(gravity=(0.0, 0.0, 0.0))])
@pytest.mark.parametrize("rise", [0.0, -30.0])
def test_no_rise_and_a_cold_part_have_finite_answers(conditions, rise):
    temperature = conditions.ambient + rise
    assert all(0 < rate_bare(case[0], conditions, temperature).convective < math.inf for case in ROWS)
    assert 0 < paper_conductivity(SINK, conditions, temperature, 0.2 * rise).k_e < math.inf


def test_a_sphere_at_the_air_s_temperature_conducts_and_radiates_exactly():
    rating = rate_bare(replace(BALL, emissivity=0.5), STILL, STILL.ambient)
    assert rating.convective == pytest.approx(2 * math.pi * 0.05 * air(STILL.ambient).conductivity)
    assert rating.radiative == pytest.approx(0.5 * 4 * 5.670374e-8 * STILL.ambient**3 * math.pi * 0.05**2)


@pytest.mark.parametrize(
    ("part", "length", "oracle", "tolerance"),
    [
        (PLATE, 0.2, ht.Nu_horizontal_plate_laminar_Baehr, 0.05),
        (solid("cylinder", 0.02, 2.0), 0.02, ht.Nu_cylinder_Churchill_Bernstein, 0.1),
        (BALL, 0.05, lambda re, pr: 2 + (0.4 * re**0.5 + 0.06 * re ** (2 / 3)) * pr**0.4, 0.1),  # Whitaker 1972
    ],
)
def test_forced_flow_agrees_with_each_shape_s_own_correlation(part, length, oracle, tolerance):
    rating = rate_bare(part, wind(3.0), HOT)
    nusselt = oracle(3.0 * length / FILM.kinematic_viscosity, FILM.prandtl)
    assert rating.convective == pytest.approx(nusselt * FILM.conductivity * part.area / length, rel=tolerance)
    assert all(limit.holds for limit in rating.validity)


def test_a_faint_wind_is_still_air_and_an_opposing_one_is_warned_of():
    assert rate_bare(CUBE, wind(1e-6), HOT).convective == pytest.approx(rate_bare(CUBE, STILL, HOT).convective)
    assert "opposes" in rate_bare(CUBE, wind(0.2, (0.0, 0.0, -1.0)), HOT).warnings[0]


def test_forced_k_e_inverts_the_flat_plate():
    paper = paper_conductivity(SINK, wind(2.0), HOT, 40.0)
    prandtl = FILM.viscosity * FILM.specific_heat / paper.k_e
    nusselt = 0.664 * (2.0 * 0.1 / FILM.kinematic_viscosity) ** 0.5 * prandtl ** (1 / 3)
    assert nusselt * paper.k_e / 0.1 * 0.006 * 50 == pytest.approx(40.0)


def test_fallbacks_and_limits_are_named():
    crumpled = rate_bare(replace(CUBE, shape="irregular", area=1.0), STILL, HOT)
    assert crumpled.area == pytest.approx(CUBE.area)
    assert crumpled.warnings[0].startswith("U1: it is irregular, so Culham's model")
    assert "cone" in rate_bare(solid("cone", 0.05, 0.1), upward(1, 0, 0), HOT).warnings[0]
    assert "edges" in rate_bare(body(box(0.01, 0.01, 0.0005)), upward(1, 0, 0), HOT).warnings[0]
    assert "doubtful" in rate_bare(replace(BALL, shape="spherelike"), STILL, HOT).warnings[0]
    assert not rate_bare(PLATE, upward(1, 0, 0), HOT).warnings
    assert [limit.quantity for limit in rate_bare(ROD, STILL, HOT).validity if not limit.holds] == [
        "length / diameter"
    ]


@pytest.mark.parametrize("up", [(0, 0, 1), (1, 1, 0), (1, 1, 1)])
def test_culham_s_model_agrees_with_the_measured_cube_rows(up):
    as_cuboid = rate_bare(replace(CUBE, shape="cuboid"), upward(*up), HOT)
    assert as_cuboid.convective == pytest.approx(rate_bare(CUBE, upward(*up), HOT).convective, rel=0.035)
    size, rayleigh = CUBE.box.size, FILM.rayleigh(50, as_cuboid.length, 9.80665)
    nusselt = cuboid.nusselt(cuboid.diffusive_limit(size), cuboid.cuboid_gravity(size), rayleigh, FILM.prandtl)
    assert as_cuboid.convective == pytest.approx(nusselt * FILM.conductivity * as_cuboid.length)


@pytest.mark.parametrize(
    ("size", "exact"),
    [((1, 1, 1), 3.3894), ((1, 1, 0), 3.2592), ((10, 1, 0), (80 * math.pi) ** 0.5 / math.log(40))],
)
def test_the_diffusive_limit_is_near_the_known_ones(size, exact):
    assert cuboid.diffusive_limit(size) == pytest.approx(exact, rel=0.025)


def test_body_gravity_functions_reduce_to_a_thin_plate_s_integral():
    exact = (2 * 3 / 2) ** (1 / 8)
    no_fins = {"base_thickness": 0, "count": 0, "fin_length": 0, "fin_thickness": 0}
    assert cuboid.sink_gravity(height=2, width=3, **no_fins) == pytest.approx(exact)
    assert cuboid.cuboid_gravity((2, 3, 0), (1, 0, 0)) == pytest.approx(exact)
    assert cuboid.cuboid_gravity((2, 3, 0), (0.8, 0, 0.6)) == pytest.approx(exact * 0.8**0.25, rel=0.01)
