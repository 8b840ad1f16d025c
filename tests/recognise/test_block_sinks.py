import random
from dataclasses import replace

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from compactgen.geometry import Box, Round, Surface, vector
from compactgen.model import Model, Part
from compactgen.recognise.blocks import merge_block_sinks
from compactgen.spatial.fin_arrays import pin_fins, plate_fins, single_fins
from compactgen.spatial.neighbours import touching_pairs
from compactgen.support.materials import material
from inputs import block, warned

BASE = block("base", (0, 0, 0), (40, 31, 3), power=5.0)


def merged(*parts):
    return merge_block_sinks(Model(name="m", parts=parts))


def plates(z=3, height=12, **values):
    return [block(f"fin {index}", (0, 6 * index, z), (40, 1, height), **values) for index in range(6)]


def grid(size, pitch, z, **values):
    return [block(f"U{i}{j}", (pitch * i, pitch * j, z), size, **values) for i in range(4) for j in range(3)]


def is_the_plain_sink(part):
    fins = part.geometry
    measured = (fins.count, fins.thickness, fins.gap, fins.height, fins.base.size[2], fins.porosity)
    return fins.type == "plate" and measured == pytest.approx((6, 0.001, 0.005, 0.012, 0.003, 25 / 31))


@given(st.integers(0, 10**6), st.sampled_from(["plate", "square", "round"]), st.integers(3, 9), st.booleans())
def test_an_array_taken_apart_is_found_again_at_any_attitude_and_in_any_order(seed, kind, count, staggered):
    axes = tuple(map(vector, Rotation.random(random_state=seed).as_matrix()))
    base = Box((0.3, -0.1, 0.2), (0.06, 0.05, 0.004), axes)
    fins = plate_fins(base, count, 0.002, 0.02)
    if kind != "plate":
        fins = pin_fins(base, count, 5, 0.002, 0.02, section=kind, staggered=staggered)
    solids = [base, *(Round("cylinder", box) if kind == "round" else box for box in single_fins(fins))]
    random.Random(seed).shuffle(solids)
    parts = [
        Part(name=str(i), geometry=solid, material=material("copper"), power=1.0) for i, solid in enumerate(solids)
    ]
    (sink,) = merged(*parts).parts
    found = sink.geometry
    assert (sink.power, found.type, found.count) == (len(solids), fins.type, fins.count)
    for field in ("thickness", "gap", "height", "porosity", "wetted_area"):
        assert getattr(found, field) == pytest.approx(getattr(fins, field))
    assert found.box.centre == pytest.approx(fins.box.centre)
    assert found.box.axes[2] == pytest.approx(axes[2])
    assert kind == "plate" or (found.pins.staggered, found.pins.section) == (staggered, kind)


def test_fins_sunk_into_the_base_or_built_in_steps_are_the_same_fins():
    assert is_the_plain_sink(*merged(BASE, *plates(z=1, height=14)).parts)
    assert is_the_plain_sink(*merged(BASE, *plates(height=6), *plates(z=9, height=6)).parts)


def test_a_base_made_of_fillers_between_the_fins_is_found():
    fillers = [block(f"filler {index}", (0, 6 * index + 1, 0), (40, 5, 3)) for index in range(5)]
    assert is_the_plain_sink(*merged(*plates(z=0, height=15), *fillers).parts)


def test_what_a_sink_touches_stays_apart():
    chip = block("chip", (10, 10, -2), (10, 10, 2), "silicon", power=3.0)
    floor = block("floor", (-50, -50, -4), (200, 200, 2))
    lid = block("lid", (0, 0, 15), (40, 31, 1))
    model = merged(floor, chip, BASE, *plates(), lid)
    assert [part.name for part in model.parts] == ["floor", "chip", "base", "lid"]
    assert is_the_plain_sink(model.parts[2])
    assert warned(model, "base", "covers its fins' tips")
    assert merge_block_sinks(model) == model


def test_two_sinks_on_one_metal_floor_stay_two():
    second = [
        replace(p, geometry=replace(p.geometry, origin=(0.05, *p.geometry.origin[1:]))) for p in (BASE, *plates())
    ]
    model = merged(block("floor", (-5, -5, -2), (100, 45, 2)), BASE, *plates(), *second)
    assert [is_the_plain_sink(part) for part in model.parts[1:]] == [True, True]


def test_folded_fins_on_their_own_feet_count_each_wall():
    walls = [block(f"wall {i}", (0, 3 * i, 3.5), (40, 0.5, 11)) for i in range(10)]
    feet = [
        block(f"foot {i}", (0, max(3 * i, 0), 3), (40, 0.5 if i in (-1, 9) else 3.5, 0.5)) for i in range(-1, 10, 2)
    ]
    caps = [block(f"cap {i}", (0, 3 * i, 14.5), (40, 3.5, 0.5)) for i in range(0, 10, 2)]
    model = merged(BASE, *walls, *feet, *caps)
    (fins,) = (part.geometry for part in model.parts)
    assert (fins.count, fins.thickness, fins.gap, fins.height) == pytest.approx((10, 0.0005, 0.0025, 0.012))
    assert (1 - fins.porosity) * fins.box.volume == pytest.approx(
        sum(p.geometry.volume for p in walls + feet + caps)
    )
    assert warned(model, "folded")


@pytest.mark.parametrize(
    "fins",
    [
        [block(str(y), (0, y, 3), (40, 1, 12)) for y in (0, 3, 6, 22, 30)],
        [*plates(), *plates(z=-12)],
    ],
    ids=["uneven", "on both sides"],
)
def test_irregular_fins_become_one_closed_surface_of_the_same_volume(fins):
    (sink,) = merged(BASE, *fins).parts
    assert isinstance(sink.geometry, Surface)
    mesh = trimesh.Trimesh(sink.geometry.points, sink.geometry.triangles)
    assert mesh.is_volume
    assert mesh.volume == pytest.approx(sum(part.geometry.volume for part in (BASE, *fins)))


@pytest.mark.parametrize(
    "parts",
    [
        [block("PCB", (0, 0, 0), (40, 31, 3), "fr4"), *grid((4, 4, 12), 9, 3)],
        [replace(BASE, material=material("alumina")), *plates()],
        [replace(BASE, power=0.0), *plates(power=1.0)],
        [BASE, *grid((7, 7, 2), 9, 3)],
        [block("floor", (0, 0, 0), (160, 110, 2)), *grid((4, 4, 8), 50, 2)],
        [block("floor", (0, 0, 0), (200, 200, 1)), *(block(str(y), (0, y, 1), (200, 1, 40)) for y in (0, 199))],
        [replace(part, material=None) for part in (BASE, *plates(z=0, height=15))],
    ],
    ids=[
        "cans on FR4",
        "cards on ceramic",
        "powered modules",
        "flat chips",
        "standoffs",
        "tray",
        "overlapping outlines",
    ],
)
def test_what_only_resembles_fins_is_left_alone(parts):
    assert merged(*parts).parts == tuple(parts)


def test_a_fin_pack_without_a_base_is_pointed_out():
    assert warned(merged(*plates(), block("pipe", (18, -5, 8), (3, 45, 3))), "fin 0", "look like fins")


def test_the_sweep_finds_the_pairs_that_comparing_all_finds():
    random = np.random.default_rng(1)
    low = random.random((300, 3))
    high = low + 0.2 * random.random((300, 3))
    touch = ((low[:, None] <= high + 0.01) & (low <= high[:, None] + 0.01)).all(axis=2)
    assert sorted(np.sort(touching_pairs(low, high, 0.01)).tolist()) == np.argwhere(np.triu(touch, 1)).tolist()
