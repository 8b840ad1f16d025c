"""What the estimate must do for any layout."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from boards import AMBIENT, BLOWN, LEVEL, TOP, UPRIGHT, box, busy_parts, chip, layout, moved, pcb, rises, sink
from compactgen.board import estimate_board
from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Conditions, Enclosure, Fan, FlowResistance
from compactgen.physics.air import air
from compactgen.rating.enclosure import inside_air
from compactgen.rating.operating import operate_alone

FLOWS = {
    "upright": UPRIGHT,
    "level": LEVEL,
    "tilted": Conditions(gravity=(-5.0, -3.0, -7.9)),
    "blown": BLOWN,
    "oblique": replace(BLOWN, flow=(0.8, -0.6, 0.0)),
    "ducted": replace(BLOWN, ducted=True),
    "opposed": replace(UPRIGHT, velocity=0.3, flow=(-1.0, 0.0, 0.0)),
    "face on": replace(BLOWN, flow=(0.0, 0.0, -1.0)),
    "weightless": Conditions(gravity=(0.0, 0.0, 0.0)),
}
BOX = Enclosure(name="box", box=box((-10, -10, -10), (120, 90, 30)))
VENT = FlowResistance(name="vent", box=box((0, 0, 20), (30, 30, 0)), forchheimer=(0.0, 0.0, 2.0))
TILT = ((0.8, 0.0, -0.6), (0.0, 1.0, 0.0), (0.6, 0.0, 0.8))
ASKEW_FAN = Fan(name="blower", box=Box((0.0, 0.0, 0.03), (0.02, 0.02, 0.0), TILT), flow_rate=2e-4)


def temperatures(estimate):
    return {part.name: part.temperature for part in estimate.parts}


@pytest.mark.parametrize("flow", FLOWS)
def test_all_the_power_leaves_and_the_result_ignores_attitude_and_order(flow):
    original = layout(busy_parts(), [pcb(power=0.5, emissivity=0.9)], FLOWS[flow])
    result = estimate_board(original)
    assert result.balance.convected + result.balance.radiated == pytest.approx(6.3, rel=1e-3)
    assert sum(part.heat + part.to_board for part in result.parts) == pytest.approx(5.8, rel=1e-3)

    turned = moved(original, Rotation.from_rotvec([0.4, -1.1, 2.0]).as_matrix(), (0.3, -0.2, 0.9))
    again = estimate_board(replace(turned, parts=turned.parts[::-1]))
    assert temperatures(again) == pytest.approx(temperatures(result), abs=1e-6)
    assert np.allclose(again.maps[0].temperature, result.maps[0].temperature, rtol=0, atol=1e-6)
    assert set(again.warnings) == set(result.warnings)


@pytest.mark.parametrize("flow", ["upright", "blown"])
def test_the_result_ignores_how_the_boards_own_axes_are_chosen(flow):
    flipped = Box((0.0, 0.0, TOP / 1e3), (0.07, 0.1, TOP / 1e3), ((0, 1, 0), (1, 0, 0), (0, 0, -1)))
    one, two = (
        estimate_board(layout(busy_parts(), [b], FLOWS[flow])) for b in (pcb(), replace(pcb(), box=flipped))
    )
    assert temperatures(two) == pytest.approx(temperatures(one), abs=1e-6)
    assert np.allclose(np.transpose(two.maps[0].temperature), one.maps[0].temperature, rtol=0, atol=1e-6)


@pytest.mark.parametrize("flow", ["upright", "level", "blown", "oblique"])
def test_finer_cells_change_little(flow):
    model = layout(busy_parts(), conditions=FLOWS[flow])
    coarse, fine = (np.subtract([*temperatures(estimate_board(model, n)).values()], AMBIENT) for n in (1, 3))
    assert coarse == pytest.approx(fine, rel=0.025)


def test_a_slight_turn_of_the_flow_changes_little():
    turned = replace(BLOWN, flow=(math.cos(0.04), math.sin(0.04), 0.0))
    assert rises(busy_parts(), conditions=turned) == pytest.approx(rises(busy_parts(), conditions=BLOWN), rel=0.03)


@pytest.mark.parametrize("flow", ["upright", "level", "blown", "ducted"])
@pytest.mark.parametrize("make", [sink, chip])
@pytest.mark.parametrize("load", [{"power": 1.5}, {"surface_temperature": 350.0}, {"surface_temperature": 280.0}])
def test_a_lone_part_gets_exactly_its_own_rating(flow, make, load):
    model = layout([make("lone", 0, 0, emissivity=0.7, **load)], [], FLOWS[flow])
    part, alone = estimate_board(model).parts[0], operate_alone(model.parts[0], model.conditions)
    assert part.free
    assert (part.temperature, part.heat, part.radiated) == pytest.approx(
        (alone.temperature, alone.heat, alone.radiated), rel=1e-8
    )


@pytest.mark.parametrize("make", [sink, chip])
def test_a_known_resistance_is_honoured_on_a_board(make):
    parts = [chip("U", 50, 35, power=3), make("HS", 50, 35, z=TOP + 2, known_resistance=7.0)]
    part = estimate_board(layout(parts)).parts[1]
    assert part.temperature - part.air_temperature == pytest.approx(7 * part.heat)


def test_a_held_part_draws_the_power_that_would_heat_it_so():
    powered = estimate_board(layout([chip("U", 50, 35, conductivity=400.0, power=2)])).parts[0]
    held = estimate_board(layout([chip("U", 50, 35, conductivity=400.0, surface_temperature=powered.temperature)]))
    assert held.balance.supplied == pytest.approx(2, rel=2e-3)


def test_a_cold_part_cools_the_board_beneath_it():
    parts = [chip("cold", 50, 35, surface_temperature=AMBIENT - 20), chip("below", 20, 35), chip("above", 80, 35)]
    rise = rises(parts)
    assert -20 < rise["below"] < rise["above"] < 0


@pytest.mark.parametrize("parts", [[], [chip("U", 50, 35), sink("HS", 50, 35)]])
@pytest.mark.parametrize("boards", [[], [pcb()]])
def test_without_power_all_is_at_the_ambient(parts, boards):
    result = estimate_board(layout(parts, boards))
    assert [part.temperature for part in result.parts] == [AMBIENT] * len(parts)
    assert [np.ptp(field.temperature) for field in result.maps] == [0] * len(boards)


@pytest.mark.parametrize("boards", [[], [pcb(size=(140, 70, TOP))]])
def test_a_sink_in_a_wake_gets_warmer_slower_air_and_one_beside_it_does_not(boards):
    places = {"first": (20, 17), "behind": (60, 17), "beside": (20, 53)}
    parts = [sink(name, x, y, z=TOP, power=3) for name, (x, y) in places.items()]
    first, behind, beside = estimate_board(layout(parts, boards, BLOWN)).parts
    assert behind.air_temperature > first.air_temperature + 2
    assert behind.air_velocity < 0.9 * first.air_velocity
    assert [first.air_velocity, beside.air_velocity] == pytest.approx([BLOWN.velocity] * 2, rel=0.2)
    assert beside.air_temperature == pytest.approx(first.air_temperature, abs=0.1)


def test_sinks_in_one_shroud_pass_on_all_their_heat():
    parts = [sink("first", 0, 0, power=6), sink("second", 60, 0, power=1)]
    second = estimate_board(layout(parts, [], FLOWS["ducted"])).parts[1]
    stream = air(AMBIENT).heat_capacity * BLOWN.velocity * 0.03 * 0.018
    assert second.air_temperature - AMBIENT == pytest.approx(6 / stream, rel=0.1)


def test_a_wake_stays_on_its_own_face():
    parts = [
        sink("HS", 20, 35, z=TOP, power=3),
        chip("front", 70, 35, (8, 8, 8)),
        chip("back", 70, 35, (8, 8, 8), z=-8),
    ]
    _, front, back = estimate_board(layout(parts, conditions=BLOWN)).parts
    assert front.air_temperature > back.air_temperature + 1
    assert back.air_velocity > 1.3 * front.air_velocity


def test_crowded_parts_cool_no_better_than_their_envelope():
    posts = [
        chip(f"{i} {j}", 30 + 3 * i, 20 + 3 * j, (2.5, 2.5, 12), power=0.02) for i in range(10) for j in range(10)
    ]
    solid = rises([chip("block", 43.5, 33.5, (29.5, 29.5, 12), power=2)])["block"]
    assert np.mean([*rises(posts).values()]) == pytest.approx(solid, rel=0.15)


def test_a_plate_that_dwarfs_its_board_is_cooled_as_a_body_of_its_own():
    plate = chip("plate", 10, 10, (200, 200, 5), z=-5, conductivity=200.0, power=20)
    assert rises([plate], [pcb(size=(20, 20, TOP))]) == pytest.approx(rises([plate], []), rel=0.02)


def test_an_outline_gives_what_the_same_rectangle_gives():
    corners = ((0.0, 0.0), (0.1, 0.0), (0.1, 0.07), (0.0, 0.07))
    outlined = rises(busy_parts(), [pcb(size=(130, 90, TOP), outline=corners)])
    assert outlined == pytest.approx(rises(busy_parts()), rel=0.005)


def test_heat_goes_round_a_slot():
    slot = ((0, 0), (0.1, 0), (0.1, 0.03), (0.02, 0.03), (0.02, 0.04), (0.1, 0.04), (0.1, 0.07), (0, 0.07))
    parts = [chip("U", 85, 15, power=2), chip("across", 85, 55)]
    assert rises(parts, [pcb(outline=slot)])["across"] < 0.5 * rises(parts)["across"]


def test_boards_far_apart_are_independent_and_close_ones_warm_each_other():
    def pair(gap):
        parts = [chip("U", 50, 35, power=2), chip("V", 50, 35, z=gap + 2 * TOP, power=2)]
        return estimate_board(layout(parts, [pcb(), pcb("second", (0, 0, TOP + gap))]))

    alone = rises([chip("U", 50, 35, power=2)])["U"]
    assert [part.temperature - AMBIENT for part in pair(300).parts] == pytest.approx([alone] * 2, rel=0.01)
    assert pair(3).parts[0].temperature - AMBIENT > 1.2 * alone


@pytest.mark.parametrize("emissivity", [None, 0.9])
def test_an_isothermal_board_in_an_enclosure_has_the_enclosure_models_temperature(emissivity):
    enclosure = Enclosure(name="box", box=box((-10, -10, -10), (120, 90, 21.6)), emissivity=0.3)
    board = pcb(in_plane=1e4, through_plane=1e4, power=3, emissivity=emissivity)
    model = layout([], [board], enclosure=enclosure)
    result, inside = estimate_board(model), inside_air(model)
    assert result.wall_temperature == inside.wall
    assert result.inside_air - inside.wall == pytest.approx(inside.air - inside.wall, rel=0.1)
    assert np.mean(result.maps[0].temperature) - inside.wall == pytest.approx(inside.board - inside.wall, rel=0.07)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"conditions": FLOWS["face on"]}, "PCB: the flow meets the board face on"),
        ({"conditions": FLOWS["opposed"]}, "PCB: the flow opposes"),
        ({"conditions": FLOWS["ducted"]}, "test: no domain gives the duct"),
        ({"conditions": replace(BLOWN, velocity=100.0)}, "PCB: Re = "),
        ({"conditions": replace(UPRIGHT, pressure=1e7)}, "PCB: Ra = "),
        ({"fans": (ASKEW_FAN,)}, "blower: askew"),
        ({"enclosure": BOX, "flow_resistances": (VENT,)}, "vent: in or beyond a closed wall"),
        ({"enclosure": BOX, "parts": [chip("U", 500, 35, power=0.1)]}, "U: outside the enclosure"),
        ({"parts": [chip(str(i), 5 + 8 * i, 35, (2, 40, 20), power=0.1) for i in range(11)]}, "PCB: its parts"),
        ({"boards": [pcb(), pcb("riser", (100, 0, 0))]}, "PCB, riser: these boards touch"),
        ({"parts": [chip("U", 50, 35, z=9, power=0.1)]}, "U: in touch with no board"),
    ],
)
def test_it_says_where_it_does_not_apply(fields, words):
    usual = {"parts": [chip("U", 50, 35, power=2)]}
    assert estimate_board(layout(**usual)).warnings == ()
    assert any(warning.startswith(words) for warning in estimate_board(layout(**usual | fields)).warnings)


def test_an_absurd_power_is_refused_by_name():
    with pytest.raises(InputError, match="furnace: the power would heat it"):
        estimate_board(layout([chip("U", 20, 35, power=1), chip("furnace", 50, 35, power=5000)]))


_PART = st.tuples(
    st.floats(-5, 105), st.floats(-5, 75), st.tuples(*[st.floats(0.2, 25)] * 3), st.booleans(), st.floats(0, 0.02)
)


@settings(max_examples=12)
@given(
    st.lists(_PART, min_size=1, max_size=12), st.sampled_from(sorted(FLOWS)), st.sampled_from([0.3, 20.0, 200.0])
)
def test_any_scatter_of_parts_settles_and_balances(scatter, flow, in_plane):
    parts = [
        chip(str(index), x, y, size, z=TOP if front else -size[2], power=load * size[0] * size[1] / 10)
        for index, (x, y, size, front, load) in enumerate(scatter)
    ]
    result = estimate_board(layout(parts, [pcb(in_plane=in_plane, power=0.1)], FLOWS[flow]))
    assert abs(result.balance.imbalance) < 1e-3
    assert min(part.temperature for part in result.parts) >= AMBIENT
