import math

import pytest

from compactgen.airflow.fans import with_fan_flow
from compactgen.physics.air import air
from compactgen.rating.sink import rate_sink
from compactgen.readers import read
from compactgen.recognise import recognise
from inputs import board_xml, warned

DUCT = '<duct corner="-50 0 0" size="200 100 50"/><box size="10 10 10" power="1"/>'
GRILLE = '<grille corner="150 0 0" size="0 100 50" loss-coefficient="20"/>'


def fan(x=-50, y=0, flow="+x"):
    curve = '<point flow-rate="0" pressure="40"/><point flow-rate="0.01" pressure="0"/>'
    return f'<fan corner="{x} {y} 0" size="0 50 50" flow="{flow}">{curve}</fan>'


def blown(folder, body):
    return with_fan_flow(recognise(read(board_xml(folder, body))))


@pytest.mark.parametrize(
    ("fans", "pressure", "rate"), [(fan(), 40, 0.01), (fan() + fan(y=50), 40, 0.02), (fan() + fan(x=140), 80, 0.01)]
)
def test_straight_curves_against_a_grille_meet_at_the_exact_root(tmp_path, fans, pressure, rate):
    a, b = 20 * air(298.15).density / 2, pressure * 0.005 / rate
    exact = (math.sqrt(b * b + 4 * a * pressure) - b) / (2 * a)
    assert blown(tmp_path, DUCT + GRILLE + fans).conditions.velocity == pytest.approx(exact, rel=1e-5)


def test_a_sinks_pressure_drop_lies_on_the_fans_curve(tmp_path):
    sink = '<plate-fin-sink base="80 50 4" fins="20" thickness="1" height="46" material="copper"/>'
    layout = blown(tmp_path, '<duct corner="-50 0 0" size="200 50 50"/>' + sink + fan())
    drop = rate_sink(layout.parts[0], layout.conditions, 318.15, layout.domain).pressure_drop
    assert drop == pytest.approx(40 * (1 - layout.conditions.velocity * 0.0025 / 0.01), rel=1e-4)


def test_a_stated_velocity_is_kept(tmp_path):
    assert blown(tmp_path, '<conditions velocity="0.7"/>' + DUCT + fan()).conditions.velocity == 0.7


@pytest.mark.parametrize("body", [DUCT + fan() + fan(flow="-x"), '<box size="9 9 9" power="1"/>' + fan(y=200)])
def test_fans_that_give_no_one_stream_leave_the_air_still_and_say_so(tmp_path, body):
    layout = blown(tmp_path, body)
    assert layout.conditions.velocity == 0
    assert warned(layout, "fan", "still air")
