"""One block for any flow: what it holds, and what OpenFOAM makes of it."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from boards import box
from compactgen.blocks.tables import coefficients
from compactgen.blocks.two_temperature import two_temperature_block
from compactgen.model import Conditions, Material, Part
from compactgen.physics.air import air
from compactgen.spatial.fin_arrays import pin_fins, plate_fins
from compactgen_openfoam.case import run_case, write_case
from whole_cases import AMBIENT, METAL, SHROUD, converted, plates, solved, with_block

AIR = air(AMBIENT)
DIRECTIONS = st.tuples(*[st.floats(-1, 1)] * 3).filter(lambda v: math.hypot(*v) > 0.1)


def pins(**options):
    return Part(
        name="sink",
        geometry=pin_fins(box((0, 0, 0), (31, 31, 3)), 7, 6, 1.8e-3, 0.012, **options),
        material=METAL,
        power=3.0,
    )


def block_of(part, conditions):
    return converted(part, conditions=conditions, block="two-temperature").parts[0].block


@given(
    st.sampled_from([plates(), pins(), pins(section="round", staggered=True)]),
    st.floats(0.1, 8),
    st.floats(0, 8),
    DIRECTIONS,
    DIRECTIONS,
)
@settings(max_examples=12, phases=[Phase.generate])
def test_the_block_is_the_same_for_every_power_speed_and_attitude(part, power, speed, flow, down):
    unit = [tuple(np.divide(v, math.hypot(*v)).tolist()) for v in (flow, down)]
    conditions = Conditions(velocity=speed, flow=unit[0], gravity=tuple(9.81 * x for x in unit[1]))
    block, usual = block_of(replace(part, power=power), conditions), block_of(part, Conditions())
    assert replace(block, heat_transfer_coefficient=0) == replace(usual, heat_transfer_coefficient=0)


def test_a_case_holds_the_same_drag_whichever_way_the_air_comes(tmp_path):
    def drags(name, conditions):
        case = write_case(
            converted(plates(), conditions=conditions, block="two-temperature"), tmp_path / name, refine=0.5
        )
        return re.findall(r"^sink_\w+\n.*?^}", (case.folder / "constant/air/fvOptions").read_text(), re.M | re.S)

    still = drags("still", Conditions())
    assert len(still) == 2
    assert drags("back", Conditions(velocity=2.0, flow=(-1.0, 0.0, 0.0))) == still


@pytest.mark.parametrize("options", [{}, {"section": "round"}, {"staggered": True}])
def test_a_block_of_pins_holds_their_surface(options):
    fins = pins(**options).geometry
    block, (length, width, height) = two_temperature_block(fins, 200.0), fins.box.size
    faces = np.dot(block.face_area, (2 * width * height, 2 * length * height, length * width))
    floor = fins.porosity * length * width
    assert block.area_per_volume * fins.box.volume + faces + floor == pytest.approx(fins.wetted_area)


def test_wide_gaps_are_resolved_and_tight_ones_are_not(tmp_path):
    for count, resolved in ((3, True), (7, False)):
        model = converted(plates(count), block="two-temperature")
        assert bool(write_case(model, tmp_path / str(count), refine=0.5).fin_zones) != resolved


def test_thin_air_takes_the_table_at_the_same_reynolds_number():
    block = two_temperature_block(plates().geometry, 200.0)
    assert coefficients(block, air(300, 5e4), 4.0) == pytest.approx(coefficients(block, air(300, 1e5), 2.0))


def bare(model, **fields):
    """A block that fills its duct, with no drag or exchange but what `fields` give."""
    plain = {"box": model.parts[0].fins.box, "solid_fins": (), "face_area": (0, 0, 0), "entry_loss": 0.0}
    return with_block(model, **plain | {"darcy": (1e8,) * 3, "forchheimer": (0, 0, 0), "porosity": 1e-6} | fields)


@pytest.mark.openfoam
@pytest.mark.parametrize("speed", [0.5, 2.0])
def test_openfoam_takes_h_from_the_table_at_the_cells_speed(speed, tmp_path):
    held = plates(power=0.0, surface_temperature=AMBIENT + 1)
    model = converted(held, conditions=replace(SHROUD, velocity=speed), block="two-temperature")
    model = bare(model, solid_conductivity=1e5, area_per_volume=500.0, heat_transfer_table=((0, 10), (10, 310)))
    h, capacity = coefficients(model.parts[0].block, AIR, speed), AIR.heat_capacity * speed
    exact = -capacity * 0.03 * 0.015 * math.expm1(-h * 500 * 0.04 / capacity)
    assert solved(model, tmp_path).parts[0].heat == pytest.approx(exact, rel=0.03)


@pytest.mark.openfoam
@pytest.mark.parametrize("stated", [1.0, 4.0])
def test_the_entry_loss_is_lost_once_and_alike_from_either_end(stated, tmp_path):
    forward, backward = (entry_loss_found(stated, way, tmp_path / str(way)) for way in (1.0, -1.0))
    assert forward == pytest.approx(backward, rel=0.01)
    assert forward == pytest.approx(stated, rel=0.05)


def entry_loss_found(stated, way, tmp_path):
    model = converted(plates(power=0.01), conditions=replace(SHROUD, flow=(way, 0.0, 0.0)), block="two-temperature")
    drops = [
        solved(bare(model, darcy=(1e6,) * 3, entry_loss=loss), tmp_path / str(loss)).pressure_drop
        for loss in (0.0, stated)
    ]
    return (drops[1] - drops[0]) / (AIR.density / 2)


@pytest.mark.openfoam
@pytest.mark.parametrize("heated", [{"power": 10.0}, {"power": 0.0, "surface_temperature": AMBIENT + 12}])
def test_a_fan_on_the_tips_cools_the_block_as_it_does_the_fins(heated, tmp_path):
    """1.240 K/W is from the same sink with its fins resolved, in 24,187 cells."""
    sink = plates(10, (44, 40, 3), 18, **heated)
    result = solved(
        converted(sink, conditions=Conditions(velocity=2.0, flow=(0.0, 0.0, -1.0)), block="two-temperature"),
        tmp_path,
    )
    assert result.resistance == pytest.approx(1.240, rel=0.05)
    assert result.air_flow == pytest.approx(1.651e-3, rel=0.08)


@pytest.mark.openfoam
def test_plates_across_the_stream_pass_no_air(tmp_path):
    """13.36 K/W is from the same sink with its fins resolved, in 59,520 cells."""
    across = Conditions(velocity=1.5, flow=(0.0, 1.0, 0.0))
    result = solved(
        converted(plates(9, (40, 40, 3), power=4.0), conditions=across, block="two-temperature"), tmp_path
    )
    assert result.air_flow == 0
    assert result.resistance == pytest.approx(13.36, rel=0.08)


@pytest.mark.openfoam
def test_resolved_pins_in_fast_air_have_cells_as_thin_as_their_boundary_layers(tmp_path):
    """6.185 K/W is from a grid with a fortieth of the gap at the walls, and 8 cells along each pin's side."""
    fins = pin_fins(box((0, 0, 0), (27, 17, 3)), 6, 4, 2e-3, 0.014)
    sink = Part(name="sink", geometry=fins, material=Material("copper", 390.0), power=2.0)
    model = converted(sink, conditions=replace(SHROUD, velocity=4.0))
    assert run_case(write_case(model, tmp_path, detailed=True)).resistance == pytest.approx(6.185, rel=0.03)


def test_pins_whose_wakes_swing_give_a_warning():
    for speed, warned in ((2.0, False), (5.0, True)):
        model = converted(pins(), conditions=replace(SHROUD, velocity=speed), block="two-temperature")
        assert any("their wakes swing" in warning for warning in model.warnings) == warned


@pytest.mark.parametrize(
    ("speed", "ducted", "warned"), [(4.4, False, True), (2.0, False, False), (4.4, True, False)]
)
def test_long_low_plates_in_a_fast_open_stream_give_a_warning(speed, ducted, warned):
    fins = plate_fins(box((0, 0, 0), (73, 43, 4)), 9, 1.9e-3, 0.015)
    sink = Part(name="sink", geometry=fins, material=Material("copper", 390.0), power=24.0)
    model = converted(sink, conditions=replace(SHROUD, velocity=speed, ducted=ducted), block="two-temperature")
    assert any("open tips" in warning for warning in model.warnings) == warned
