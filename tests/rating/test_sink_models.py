"""The fin models against limits, published correlations, detailed CFD slices and measurements."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.physics import cuboid
from compactgen.physics.air import air
from compactgen.pipeline import convert
from compactgen.rating.curves import sink_curves
from compactgen.rating.exchange import edge_area
from compactgen.rating.sink import rate_sink
from compactgen.spatial.fin_arrays import pin_fins, plate_fins
from lone_sinks import AMBIENT, LEVEL, UPRIGHT, blown, layout, plates


def rate(fins, conditions, rise=40.0, duct=None, **data):
    return rate_sink(layout(fins, conditions, **data).parts[0], conditions, AMBIENT + rise, duct)


def table(shared, name):
    lines = (shared / "reference" / name).read_text().splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def slice_errors(shared):
    for row in table(shared, "detailed-fin-slices.csv"):
        fins = plates(*(float(row[f"{key}_mm"]) for key in ("length", "fin_height", "fin_thickness", "gap")), 200)
        conditions = UPRIGHT if row["flow"] == "natural" else blown(float(row["velocity_m_s"]))
        yield (
            rate(fins, conditions).conductance / (fins.base.size[0] * fins.base.size[1]) / float(row["U_W_m2K"]) - 1
        )


def da_silva_errors(shared, emissivity):
    """In the heat flow. The source gives neither the base's thickness nor the finish."""
    for row in table(shared, "da-silva-2012-horizontal-base.csv"):
        fins = plates(*(float(row[f"{key}_mm"]) for key in ("L", "H", "t", "gap")), int(row["n_fins"]))
        rating = rate(fins, LEVEL, float(row["dT_K"]), conductivity=200, emissivity=emissivity)
        yield rating.conductance * float(row["R_K_W"]) - 1


def elenbaas_errors(shared):
    """Square plates of 120 mm, many of them, at the gap that gives each Elenbaas number."""
    film = air(AMBIENT + 20)
    for row in table(shared, "elenbaas-1942-channel.csv"):
        gap = (float(row["El"]) * 0.12 / film.rayleigh(40, 1.0, 9.81)) ** 0.25
        fins = plates(120, 120, 0.01, gap * 1e3, 500)
        nusselt = rate(fins, UPRIGHT).conductance / fins.wetted_area * gap / film.conductivity
        yield float(row["El"]), nusselt / float(row["Nu"]) - 1


def test_a_wide_sink_is_within_ten_per_cent_of_each_detailed_slice(shared):
    errors = list(slice_errors(shared))
    print("slices, %:", np.round(100 * np.array(errors), 1))
    assert len(errors) == 5 and np.abs(errors).max() < 0.10


def test_bare_and_black_fins_bracket_da_silvas_measurements(shared):
    errors = {emissivity: np.array(list(da_silva_errors(shared, emissivity))) for emissivity in (0.05, 0.9)}
    for emissivity, found in errors.items():
        print(f"emissivity {emissivity}: mean {found.mean():+.1%}, rms {np.sqrt(np.mean(found**2)):.1%}")
    assert -0.3 < errors[0.05].mean() < 0 < errors[0.9].mean() < 0.3


def test_tall_plates_follow_elenbaas_measurements(shared):
    numbers, errors = np.array(list(elenbaas_errors(shared))).T
    wide, narrow = (np.sqrt(np.mean(errors[chosen] ** 2)) for chosen in (numbers > 10, numbers <= 10))
    print(f"rms above El = 10: {wide:.1%}; below: {narrow:.1%}")
    assert wide < 0.15


def test_fins_far_apart_reach_culhams_boundary_layer_limit():
    fins, film = plates(150, 50, 9.5, 43, 5, base=9.5), air(AMBIENT + 20)
    area = fins.wetted_area + edge_area(fins) + 0.15 * 0.22
    gravity = cuboid.sink_gravity(
        height=150, width=220, base_thickness=9.5, count=5, fin_length=50, fin_thickness=9.5
    )
    nusselt = cuboid.nusselt(3.3, gravity, film.rayleigh(40, math.sqrt(area), 9.81), film.prandtl)
    h = rate(fins, UPRIGHT).conductance / (area - 0.15 * 0.22)
    assert h == pytest.approx(nusselt * film.conductivity / math.sqrt(area), rel=0.1)


def test_fins_that_touch_lose_what_their_envelope_does():
    fins, film = plates(100, 30, 1.9, 0.1, 30), air(AMBIENT + 20)
    size = (0.1, fins.box.size[1], 0.06)  # with its mirror image in the wall
    area = Box((0, 0, 0), size).area
    nusselt = cuboid.nusselt(
        cuboid.diffusive_limit(size),
        cuboid.cuboid_gravity(size, (1, 0, 0)),
        film.rayleigh(40, area**0.5, 9.81),
        0.705,
    )
    assert rate(fins, UPRIGHT).conductance == pytest.approx(nusselt * film.conductivity * area**0.5 / 2, rel=0.12)


def test_the_best_gap_is_near_bar_cohen_and_rohsenows():
    gaps = np.arange(3.0, 14.0, 0.25)
    per_width = [rate(plates(180, 24, 1, gap, 60), UPRIGHT, 50).conductance / (gap + 1) for gap in gaps]
    assert gaps[np.argmax(per_width)] == pytest.approx(7.45, rel=0.12)


def test_slow_ducted_air_leaves_at_the_fins_temperature():
    fins = plates(200, 30, 1, 1.5, 20)
    capacity = air(AMBIENT).heat_capacity * 0.1 * fins.box.size[1] * 0.03
    assert rate(fins, blown(0.1)).conductance == pytest.approx(capacity, rel=0.003)


def test_long_channels_have_poiseuilles_pressure_drop():
    fins, film = plates(500, 100, 1, 1, 200), air(AMBIENT)
    expected = 12 * film.viscosity * (0.1 / fins.porosity) * 0.5 / 0.001**2
    assert rate(fins, blown(0.1), rise=0.1).pressure_drop == pytest.approx(expected, rel=0.1)


def test_more_room_around_a_sink_lets_more_air_bypass_it():
    fins = plates(60, 20, 1, 2, 12, base=3)
    width = fins.box.size[1]
    ducts = [Box((-1, -extra, 0), (2, width + 2 * extra, 0.023 + extra)) for extra in (1e-4, 0.003, 0.02, 0.1, 10)]
    flows = [rate(fins, blown(2), duct=duct).air_flow for duct in ducts]
    assert flows == sorted(flows, reverse=True)
    assert flows[-1] == pytest.approx(rate(fins, blown(2, ducted=False)).air_flow, rel=0.01)
    assert flows[0] == pytest.approx(2 * width * 0.023, rel=0.1)


def test_faces_that_touch_a_ducts_walls_lose_nothing():
    fins = plates(120, 100, 1, 13, 8, base=10)
    width = fins.box.size[1]
    tight, clear = (
        rate(fins, blown(1), duct=Box((-1, -side, 0), (2, width + 2 * side, 0.5))) for side in (0, 0.007)
    )
    assert (
        0.8 < tight.conductance / clear.conductance < 7.5 / 8
    )  # two of sixteen faces, less the air that they gain


def test_a_slow_stream_joins_still_air():
    fins = plates(60, 25, 1.5, 6.5, 7)
    slow = [
        rate(fins, replace(UPRIGHT, velocity=speed, flow=(1.0, 0, 0))).conductance for speed in (0, 1e-3, 0.1, 0.5)
    ]
    assert slow == sorted(slow) and slow[1] == pytest.approx(slow[0], rel=0.01)


def test_a_single_row_of_pins_resists_like_a_grating():
    fins = pin_fins(Box((0, 0, 0), (0.06, 0.05, 0.004)), 1, 5, 0.004, 0.025)
    borda = air(AMBIENT).density / 2 * 2**2 * (1 / 0.6 - 1) ** 2  # the least that bars which block 40 % can lose
    assert borda < rate(fins, blown(2), rise=1).pressure_drop < 8 * borda


def test_fin_efficiency_is_that_of_a_straight_fin():
    fins = plates(100, 40, 0.5, 3, 40)
    h = rate(fins, blown(3)).conductance / fins.wetted_area
    reach = 0.04 * math.sqrt(2 * h / (50 * 0.0005))
    assert rate(fins, blown(3), conductivity=50).efficiency == pytest.approx(math.tanh(reach) / reach, rel=0.02)


def test_black_fins_radiate_as_their_envelope():
    fins = plates(100, 30, 1, 4, 12)
    length, width, height = fins.box.size
    envelope = length * width + 2 * height * (length + width)
    expected = 5.670374e-8 * envelope * ((AMBIENT + 40) ** 4 - AMBIENT**4) / 40
    assert rate(fins, UPRIGHT, emissivity=1.0).radiative == pytest.approx(expected, rel=0.001)


def test_thin_air_cools_less():
    fins = plates(100, 30, 1.5, 7, 10)
    assert rate(fins, replace(UPRIGHT, pressure=5e4)).conductance < 0.75 * rate(fins, UPRIGHT).conductance


def test_a_power_gives_the_temperature_that_gives_that_power_back():
    fins = plates(100, 30, 1.5, 7, 10, base=4)
    (hot,) = convert(layout(fins, UPRIGHT, 200, power=12.0, emissivity=0.8)).parts
    (held,) = convert(layout(fins, UPRIGHT, 200, surface_temperature=hot.temperature, emissivity=0.8)).parts
    assert held.heat == pytest.approx(12.0, rel=1e-8) and 0 < held.radiated < 6


@pytest.mark.parametrize(
    ("conditions", "words"),
    [
        (replace(UPRIGHT, gravity=(0, -9.81, 0)), "lie across the rising air"),
        (replace(UPRIGHT, gravity=(0, 0, 9.81)), "point down"),
        (blown(2, ducted=False, flow=(0.0, 1.0, 0.0)), "lie across the flow"),
        (blown(2, ducted=False, flow=(0.8, 0.6, 0.0)), "angle to the fins = 36.9 is outside the range 0 to 15"),
        (blown(2, ducted=False, flow=(0.0, 0.0, -1.0)), "onto the fins' tips"),
        (blown(12), "Re* = "),
        (replace(UPRIGHT, velocity=0.25, flow=(-1.0, 0, 0)), "oppose each other"),
        (replace(UPRIGHT, gravity=(-7, 0, -7)), "tilt in degrees = 45 "),
        (replace(UPRIGHT, gravity=(0, 0, 0)), "Ra = "),
    ],
)
def test_a_case_beyond_the_models_is_named_in_a_warning(conditions, words):
    warnings = convert(layout(plates(100, 30, 1.5, 7, 10), conditions, 200, power=5.0)).warnings
    assert any(text.startswith("sink: ") and words in text for text in warnings), warnings


def test_fins_that_block_a_duct_are_refused():
    with pytest.raises(InputError, match="sink: its fins lie across the duct"):
        convert(layout(plates(100, 30, 1.5, 7, 10), blown(2, flow=(0.0, 1.0, 0.0)), power=5.0))


def test_the_curves_pass_through_the_operating_point():
    model = convert(layout(plates(60, 20, 1, 3, 10), blown(2), 200, power=10.0))
    curves = sink_curves(model.parts[0], model, points=10)
    assert curves.values[4] == pytest.approx(2.0)
    assert curves.resistance[4] == pytest.approx(model.parts[0].resistance)
    assert list(curves.pressure_drop) == sorted(curves.pressure_drop)


@given(
    pins=st.booleans(),
    gap=st.floats(0.2, 40),
    height=st.floats(1, 150),
    count=st.integers(1, 40),
    velocity=st.sampled_from([0, 1e-3, 0.3, 3, 40]),
    rise=st.sampled_from([-20, 0, 0.1, 40, 400]),
    gravity=st.sampled_from([(-9.81, 0, 0), (0, 0, -9.81), (0, 0, 9.81), (0, 9.81, 0), (5, 6, -6)]),
    ducted=st.booleans(),
)
def test_every_sink_gets_finite_positive_numbers(pins, gap, height, count, velocity, rise, gravity, ducted):
    base = Box((0, 0, 0), (0.08, count * (gap + 2) / 1e3, 0.003))
    fins = pin_fins(base, 6, count, 0.002, height / 1e3) if pins else plate_fins(base, count, 0.002, height / 1e3)
    conditions = replace(blown(velocity, ducted), gravity=gravity)
    (part,) = convert(layout(fins, conditions, 200, surface_temperature=AMBIENT + rise)).parts
    block = part.block
    numbers = [part.resistance, part.u, block.k_e, *block.darcy, block.heat_transfer_coefficient]
    assert all(0 < number < math.inf for number in numbers) and min(block.forchheimer) >= 0
