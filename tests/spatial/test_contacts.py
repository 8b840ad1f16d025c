import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from boards import TOP, box, busy_parts, chip, layout, moved, pcb, sink
from compactgen.geometry import Box, Round
from compactgen.spatial.contacts import find_contacts


def resting(model):
    """The area in mm2 and the gap in mm of each (part, support)."""
    names, found = [item.name for item in (*model.parts, *model.boards)], find_contacts(model)
    return {
        (names[upper], names[lower]): (round(area * 1e6, 2), round(gap * 1e3, 3))
        for upper, lower, area, gap in zip(found.upper, found.lower, found.area, found.gap, strict=True)
    }


def test_parts_rest_on_either_face_and_sinks_on_their_chips():
    assert resting(layout(busy_parts())) == {
        ("U1", "PCB"): (256, 0),
        ("HS1", "U1"): (256, 0),
        ("U2", "PCB"): (256, 0),
        ("HS2", "U2"): (256, 0),
        ("U3", "PCB"): (100, 0),
        ("C1", "PCB"): (16, 0),
        ("U4", "PCB"): (36, 0),
    }


def test_contacts_survive_rotation_reordering_and_single_precision():
    original = layout(busy_parts())
    turned = moved(original, Rotation.from_rotvec([0.4, -1.1, 2.0]).as_matrix(), (0.3, -0.2, 0.9))
    rounded = [
        replace(p, box=replace(p.box, origin=tuple(np.float32(p.box.origin).tolist()))) for p in turned.parts
    ]
    assert resting(replace(turned, parts=tuple(rounded[::-1]))) == resting(original)


def test_a_small_stand_off_is_a_contact_with_a_gap_and_a_large_one_is_none():
    parts = [chip("low", 20, 20, z=TOP + 0.3), chip("high", 50, 20, z=TOP + 3)]
    assert resting(layout(parts)) == {("low", "PCB"): (100, 0.3)}


def test_a_sink_on_a_thin_chip_does_not_also_rest_on_the_board():
    parts = [chip("U", 50, 35, (10, 10, 0.6)), sink("HS", 50, 35, z=TOP + 0.6)]
    assert set(resting(layout(parts))) == {("U", "PCB"), ("HS", "U")}


def test_a_thin_pad_parts_a_sink_from_its_chip():
    parts = [chip("U", 50, 35), chip("pad", 50, 35, (10, 10, 0.2), z=TOP + 2), sink("HS", 50, 35, z=TOP + 2.2)]
    assert set(resting(layout(parts))) == {("U", "PCB"), ("pad", "U"), ("HS", "pad")}


def test_neighbours_are_in_contact_only_where_they_touch():
    parts = [chip("a", 20, 20), chip("near", 30.2, 20), chip("touching", 20, 30, (8, 10, 2))]
    assert {pair: value for pair, value in resting(layout(parts)).items() if "PCB" not in pair} == {
        ("touching", "a"): (16, 0)
    }


def test_only_the_area_over_the_board_counts():
    notched = pcb(outline=((0, 0), (0.1, 0), (0.1, 0.03), (0.05, 0.03), (0.05, 0.07), (0, 0.07)))
    parts = [chip("over the edge", 2, 20), chip("in the notch", 80, 55)]
    assert resting(layout(parts, [notched])) == {("over the edge", "PCB"): (pytest.approx(70, abs=10), 0)}


def test_turned_and_round_parts_have_their_own_area():
    c, s = math.cos(0.5), math.sin(0.5)
    turned = Box((0.03, 0.02, TOP / 1e3), (0.02, 0.005, 0.002), ((c, s, 0), (-s, c, 0), (0, 0, 1)))
    can = Round("cylinder", box((70, 30, TOP), (8, 8, 12)))
    parts = [replace(chip(name, 0, 0), geometry=solid) for name, solid in (("turned", turned), ("can", can))]
    assert resting(layout(parts)) == {("turned", "PCB"): (100, 0), ("can", "PCB"): (round(16 * math.pi, 2), 0)}


@pytest.mark.parametrize("gravity", [(0, 0, -9.81), (0, 0, 9.81)])
def test_the_parts_beneath_a_sink_are_those_at_its_base_whichever_way_is_up(gravity):
    parts = [sink("HS", 0, 0, z=2), chip("left", -8, 0, z=0), chip("right", 8, 0, (6, 6, 2), z=0)]
    model = layout([*parts, chip("lower", 0, 10, (4, 4, 1.7), z=0)], [])
    model = replace(model, conditions=replace(model.conditions, gravity=gravity))
    assert find_contacts(model).beneath(0) == pytest.approx({1: 1e-4, 2: 36e-6})
