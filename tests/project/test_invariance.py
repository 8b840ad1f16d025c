"""From file to block, the result does not depend on how a model is placed, measured or listed."""

import re
from dataclasses import fields, is_dataclass, replace
from functools import cache

import numpy as np
import pytest
import trimesh
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from lxml import etree
from scipy.spatial.transform import Rotation

from compactgen import SAMPLES, Options, convert
from compactgen.geometry import Box, vector
from compactgen.model import Conditions
from compactgen.pipeline import load, prepare

CASES = {
    "plate fins": ("plate-fin.xml", Options(emissivity=0.8)),
    "pins": ("pin-fin.xml", Options()),
    "duct": ("ducted.xml", Options()),
    "board in a stream": ("board.xml", Options()),
    "flat board in still air": ("board.xml", Options(velocity=0.0, emissivity=0.9)),
    "enclosure": ("enclosure.xml", Options()),
    "ECXML": ("demo.ecxml", Options()),
    "IDF": ("demo.emn", Options(parts=SAMPLES / "demo-parts.csv", block="two-temperature")),
}
XML_CASES = [name for name, (file, _) in CASES.items() if file.endswith(".xml")]
LENGTHS = ("size", "base", "centre", "corner", "thickness", "height", "diameter", "length")
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}

rotations = st.integers(0, 2**32).map(lambda seed: Rotation.random(rng=seed))
shifts = st.tuples(*[st.floats(-0.5, 0.5)] * 3)
few = settings(max_examples=4, phases=[Phase.generate])  # a smaller rotation explains no more


def outcome(model, turn=None):
    """What a user takes from a conversion, with the drag as tensors in the frame before `turn`."""
    numbers = {}
    for part in model.parts:
        values = {f"rise by {part.correlation}": part.temperature - model.conditions.ambient}
        if block := part.block:
            axes = turn.inv().apply(block.box.axes) if turn else np.array(block.box.axes)
            values |= {"heat": part.heat, "R": part.resistance, "k_e": block.k_e, "porosity": block.porosity}
            values |= {"dp": part.pressure_drop or 0, "fins": part.fins.count}
            for name in ("darcy", "forchheimer"):
                diagonal = np.diag(axes.T @ np.diag(getattr(block, name)) @ axes)
                values |= {f"{name} {axis}": value for axis, value in zip("xyz", diagonal, strict=True)}
        numbers |= {f"{part.name}: {name}": value for name, value in values.items()}
    return numbers


@cache
def expected(case):
    file, options = CASES[case]
    return pytest.approx(outcome(convert(SAMPLES / file, options)), rel=1e-4)


def moved(item, turn, shift):
    """`item` with every box in it turned and shifted, and with gravity and the flow turned."""
    if isinstance(item, Box):
        return Box(vector(turn.apply(item.origin) + shift), item.size, tuple(map(vector, turn.apply(item.axes))))
    if isinstance(item, Conditions):
        flow = item.flow and vector(turn.apply(item.flow))
        return replace(item, gravity=vector(turn.apply(item.gravity)), flow=flow)
    if isinstance(item, tuple):
        return tuple(moved(element, turn, shift) for element in item)
    if is_dataclass(item):
        return replace(
            item, **{field.name: moved(getattr(item, field.name), turn, shift) for field in fields(item)}
        )
    return item


def converted(tree, folder, case):
    tree.write(folder / "model.xml")
    return convert(folder / "model.xml", CASES[case][1])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("invariance")


@pytest.mark.parametrize("case", CASES)
@few
@given(turn=rotations, shift=shifts)
def test_turning_a_model_with_its_gravity_changes_nothing(case, turn, shift):
    file, options = CASES[case]
    model = moved(load(SAMPLES / file, options), turn, shift)
    assert outcome(convert(prepare(model, options), options), turn) == expected(case)


def test_turning_gravity_alone_does_change_the_result():
    file, options = CASES["plate fins"]
    assert outcome(convert(SAMPLES / file, replace(options, gravity=(0, 1, 0)))) != expected("plate fins")


@pytest.mark.parametrize("case", XML_CASES)
@pytest.mark.parametrize("unit", ["m", "in"])
def test_other_units_change_nothing(case, unit, folder):
    tree = etree.parse(SAMPLES / CASES[case][0])
    factor = METRES[tree.getroot().get("units")] / METRES[unit]
    tree.getroot().set("units", unit)
    for element in tree.iter(etree.Element):
        for name in set(LENGTHS) & set(element.attrib):
            element.set(name, re.sub(r"\S+", lambda number: repr(float(number[0]) * factor), element.get(name)))
    assert outcome(converted(tree, folder, case)) == expected(case)


@pytest.mark.parametrize("case", ["board in a stream", "flat board in still air", "enclosure"])
@few
@given(random=st.randoms(use_true_random=False))
def test_reordering_a_file_changes_nothing(case, random, folder):
    tree = etree.parse(SAMPLES / CASES[case][0])
    tree.getroot()[:] = random.sample(list(tree.getroot()), len(tree.getroot()))
    assert outcome(converted(tree, folder, case)) == expected(case)


def sink_mesh(kind):
    """In metres: a base of 60 by 42 mm with fins along x, as one body."""
    spans = [(0, 60)] if kind == "plate" else [(x, x + 4) for x in range(0, 57, 14)]
    fins = [[(start, y, 4), (end, y + 2, 30)] for start, end in spans for y in range(0, 41, 8)]
    boxes = [trimesh.creation.box(bounds=np.multiply(box, 1e-3)) for box in [[(0, 0, 0), (60, 42, 4)], *fins]]
    return trimesh.util.concatenate(boxes)


@pytest.mark.parametrize("kind", ["plate", "pin"])
@pytest.mark.parametrize("velocity", [0.0, 2.0])
@few
@given(turn=rotations, shift=shifts, unit=st.sampled_from(list(METRES)), seed=st.integers(0, 99))
def test_a_turned_rescaled_and_shuffled_mesh_gives_the_same_block(kind, velocity, turn, shift, unit, seed, folder):
    def result(mesh, unit, turn):
        mesh.export(folder / "sink.stl")
        along = vector(turn.apply((-1, 0, 0)))
        air = {"gravity": along, "velocity": velocity, "flow": along if velocity else None}
        return outcome(convert(folder / "sink.stl", Options(units=unit, power=8.0, **air)), turn)

    mesh = sink_mesh(kind)
    points = (turn.apply(np.array(mesh.vertices)) + shift) / METRES[unit]
    other = trimesh.Trimesh(points, np.random.default_rng(seed).permutation(mesh.faces), process=False)
    assert result(other, unit, turn) == pytest.approx(result(mesh, "m", Rotation.identity()), rel=2e-3)
