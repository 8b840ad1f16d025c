import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import CrossSection, Manifold
from scipy.spatial.transform import Rotation

from compactgen.geometry import Box
from compactgen.spatial.fin_arrays import plate_fins, single_fins
from solids import (
    ASKEW,
    MM,
    block,
    body_of,
    extruded,
    layout_of,
    mesh_of,
    pin_pieces,
    plate_pieces,
    plate_sink,
    radial_pieces,
    round_pin,
    square_pin,
    tapered_sink,
    union,
)


def sizes(fins):
    """Thickness, gap and height in millimetres."""
    return np.array([fins.thickness, fins.gap, fins.height]) / MM


def warned(body, words):
    return any(words in warning for warning in body.warnings)


@settings(max_examples=12)
@given(
    count=st.integers(2, 24),
    thickness=st.floats(0.3, 2),
    height=st.floats(8, 60),
    length=st.floats(15, 150),
    base=st.floats(1, 12),
)
def test_plate_fins_are_measured_as_they_were_drawn(tmp_path_factory, count, thickness, height, length, base):
    solid = plate_sink(count=count, thickness=thickness, height=height, length=length, width=70, base=base)
    body = body_of(tmp_path_factory.mktemp("plates"), solid)
    fins, drawn = body.fins, plate_fins(Box((0, 0, 0), (length, 70, base)), count, thickness, height)
    assert (fins.type, fins.count, body.fit, body.warnings) == ("plate", count, pytest.approx(1, abs=1e-3), ())
    assert sizes(fins) == pytest.approx([thickness, drawn.gap, height], rel=1e-3)
    assert (fins.porosity, fins.wetted_area / MM**2) == pytest.approx((drawn.porosity, drawn.wetted_area), rel=1e-3)
    assert np.array(fins.base.size) / MM == pytest.approx(drawn.base.size, rel=1e-3)
    assert abs(np.dot(fins.box.axes[0], ASKEW.apply([1, 0, 0]))) == pytest.approx(1)
    assert fins.box.axes[2] == pytest.approx(ASKEW.apply([0, 0, 1]), abs=1e-5)
    assert fins.box.centre == pytest.approx(
        (ASKEW.apply(drawn.box.centre) + np.array([130, -40, 75])) * MM, abs=1e-6
    )


@pytest.mark.parametrize("sunk", [0, 2, 5])
def test_fins_that_touch_or_overlap_their_base_make_one_sink(tmp_path, sunk):
    body, whole = body_of(tmp_path, *plate_pieces(sunk=sunk)), plate_sink()
    assert sizes(body.fins) == pytest.approx([1.5, 48 / 7, 25], rel=1e-4)
    assert (body.area / MM**2, body.volume / MM**3) == pytest.approx(
        (whole.surface_area(), whole.volume()), rel=1e-4
    )


def test_base_copied_with_every_fin_counts_once(tmp_path):
    base, *fins = plate_pieces()
    body = body_of(tmp_path, *((base + fin).translate((0, 0, 1e-3 * i)) for i, fin in enumerate(fins)))
    assert (body.fins.count, body.area / MM**2) == (8, pytest.approx(plate_sink().surface_area(), rel=1e-3))


@pytest.mark.parametrize(("fillet", "tolerance"), [(0, 1e-3), (1.5, 0.02)])
def test_tapered_fins_have_their_mean_thickness(tmp_path, fillet, tolerance):
    fins = body_of(tmp_path, tapered_sink(fillet=fillet)).fins
    assert sizes(fins) == pytest.approx([2, 7, 30], rel=tolerance)
    assert fins.count * fins.thickness + (fins.count - 1) * fins.gap == pytest.approx(fins.box.size[1])


@pytest.mark.parametrize(
    "change",
    [
        lambda sink: (
            sink - union(Manifold.cylinder(9, 2.2).translate((x, y, 0)) for x in (8, 72) for y in (13, 47))
        ),
        lambda sink: sink - Manifold.cylinder(80, 1.5).rotate((0, 90, 0)).translate((0, 30, 2.5)),
        lambda sink: sink + block((20, 20, 3), (30, 20, -3)),
        lambda sink: sink + block((80, 2, 6), (0, 0, -6)) + block((80, 2, 6), (0, 58, -6)),
        lambda sink: sink + block((80, 90, 5), (0, -15, 0)),
        lambda sink: sink - block((3, 60, 30), (38, 0, 5)),
    ],
    ids=["screw holes", "screw channel", "pedestal", "rails", "flanges", "clip slot"],
)
def test_details_leave_the_fins_and_base_as_they_are(tmp_path, change):
    fins = body_of(tmp_path, change(plate_sink())).fins
    assert (fins.type, fins.count) == ("plate", 8)
    assert [*sizes(fins), fins.base.size[2] / MM] == pytest.approx([1.5, 48 / 7, 25, 5], rel=1e-3)


def test_block_covers_only_the_fins_of_a_wider_base(tmp_path):
    fins = body_of(tmp_path, plate_sink(margin=10)).fins
    assert np.array([fins.box.size, fins.base.size]) / MM == pytest.approx(np.array([[80, 40, 25], [80, 60, 5]]))


def test_single_fin_has_the_rest_of_the_base_as_its_gap(tmp_path):
    fins = body_of(tmp_path, block((50, 40, 3)) + block((50, 2, 30), (0, 19, 3))).fins
    assert (fins.count, *sizes(fins)) == pytest.approx((1, 2, 38, 30), rel=1e-4)


@pytest.mark.parametrize(
    ("solid", "words"),
    [
        (
            lambda: plate_sink(count=12) - block((80, 4, 30), (0, 9, 5)) - block((80, 4, 30), (0, 41, 5)),
            "gaps range",
        ),
        (lambda: plate_sink() - block((80, 30, 30), (0, 0, 18)), "heights range"),
        (lambda: plate_sink(length=60) ^ Manifold.cylinder(40, 30, 30, 48).translate((30, 30, 0)), "wetted area"),
    ],
)
def test_fins_unlike_a_regular_array_lower_the_fit_and_warn(tmp_path, solid, words):
    body = body_of(tmp_path, solid())
    assert body.fins.type == "plate" and body.fit < 0.9 and warned(body, words)


@pytest.mark.parametrize("staggered", [False, True])
@pytest.mark.parametrize(
    ("pin", "section", "thickness", "length"),
    [
        (lambda: round_pin(), "round", 3, 3),
        (lambda: round_pin(3.5, 2.5), "round", 3, 3),
        (lambda: square_pin(), "square", 3, 3),
        (lambda: square_pin(5, 1.5), "square", 1.5, 5),
    ],
    ids=["round", "tapered", "square", "cross-cut"],
)
def test_pins_and_their_lattice_are_measured(tmp_path, pin, section, thickness, length, staggered):
    base, *pins = pin_pieces(pin(), rows=7, row_pitch=6.5, staggered=staggered)
    fins = body_of(tmp_path, base, *pins).fins
    assert (fins.type, fins.count) == ("pin", len(pins))
    assert (fins.pins.section, fins.pins.rows, fins.pins.columns, fins.pins.staggered) == (section, 7, 5, staggered)
    measured = [*sizes(fins), fins.pins.length / MM, fins.pins.row_pitch / MM]
    assert measured == pytest.approx([thickness, 7 - thickness, 20, length, 6.5], rel=0.01)
    drawn = np.array([mesh_of(own, rotation=ASKEW, shift=(130, -40, 75)).bounds.mean(axis=0) for own in pins])
    rebuilt = np.array([box.centre for box in single_fins(fins)]) / MM
    assert np.linalg.norm(drawn[:, None] - rebuilt, axis=2).min(axis=1).max() < 0.5


@pytest.mark.parametrize("rings", [False, True])
def test_pins_on_a_round_base_are_pins(tmp_path, rings):
    if rings:
        places = [6.5 * k * np.exp(2j * np.pi * i / (6 * k)) for k in (1, 2, 3) for i in range(6 * k)]
    else:
        places = [
            6 * complex(i, j) * np.exp(0.3j) for i in range(-4, 5) for j in range(-4, 5) if i * i + j * j < 15
        ]
    pins = [round_pin(sides=12).translate((place.real, place.imag, 4)) for place in places]
    body = body_of(tmp_path, Manifold.cylinder(4, 26, 26, 40) + union(pins))
    assert (body.fins.type, body.fins.count, warned(body, "no rows")) == ("pin", len(places), rings)
    assert (body.fins.gap + body.fins.thickness) / MM == pytest.approx(
        7.3 if rings else 6, rel=0.1 if rings else 0.01
    )


@pytest.mark.parametrize("united", [True, False])
def test_radial_fins_stand_on_a_cylinder(tmp_path, united):
    pieces = radial_pieces()
    body = body_of(tmp_path, *([union(pieces)] if united else pieces))
    fins = body.fins
    assert (body.shape, fins.type, fins.count, body.warnings) == ("cylinder", "radial", 24, ())
    assert sizes(fins) == pytest.approx([1.2, 2 * math.pi * 27.5 / 24 - 1.2, 25], rel=2e-3)
    assert np.array([*fins.base.size, *fins.box.size]) / MM == pytest.approx([30, 30, 30, 30, 80, 80], rel=2e-3)
    assert fins.wetted_area / MM**2 == pytest.approx(union(pieces).surface_area() - 2 * math.pi * 15**2, rel=0.01)
    assert fins.porosity == pytest.approx(1 - 24 * 1.2 * 25 / (math.pi * (40**2 - 15**2)), rel=2e-3)
    assert abs(np.dot(fins.box.axes[0], ASKEW.apply([0, 0, 1]))) == pytest.approx(1)


def test_swept_radial_fins_have_their_true_thickness(tmp_path):
    fin = block((26, 1.5, 30), (-2, 0, 0)).rotate((0, 0, 40)).translate((14, 0, 0))
    solid = Manifold.cylinder(30, 15, 15, 96) + union(fin.rotate((0, 0, 20 * i)) for i in range(18))
    fins = body_of(tmp_path, solid).fins
    assert (fins.type, fins.count, fins.thickness / MM) == ("radial", 18, pytest.approx(1.5, rel=0.03))


@pytest.mark.parametrize(
    ("count", "height", "width", "base"), [(8, 25, 60, 5), (6, 12, 31, 1.5), (18, 5.5, 165, 8)]
)
def test_fins_on_both_faces_are_two_banks_that_share_their_base(tmp_path, count, height, width, base):
    half = plate_sink(count=count, thickness=1, height=height, length=40, width=width, base=base)
    one, other = layout_of(mesh_of(half + half.mirror((0, 0, 1)), rotation=ASKEW), tmp_path).parts
    assert np.dot(one.fins.box.axes[2], other.fins.box.axes[2]) == pytest.approx(-1)
    for fins in (one.fins, other.fins):
        expected = [count, 1, (width - count) / (count - 1), height, base]
        assert [fins.count, *sizes(fins), fins.base.size[2] / MM] == pytest.approx(expected, rel=1e-3)


def branching_sink():
    profile = CrossSection.square((40, 3))
    for side in (10, 27):
        profile += CrossSection.square((3, 24)).translate((side, 0))
        for z in (8, 15, 22):
            profile += CrossSection.square((10, 2)).translate((0 if side == 10 else 30, z))
    return extruded(profile, 30)


def test_branching_extrusion_is_irregular_and_open_along_its_length(tmp_path):
    fins = body_of(tmp_path, branching_sink()).fins
    porosity = 1 - 2 * (3 * 21 + 3 * 20) / (40 * 21)
    assert (fins.type, fins.porosity) == ("irregular", pytest.approx(porosity, rel=1e-4))
    assert fins.open_fraction[:2] == pytest.approx((porosity, 0), abs=1e-3)
    assert np.array([*fins.box.size, fins.base.size[2]]) / MM == pytest.approx([30, 40, 21, 3], rel=1e-4)
    assert fins.wetted_area / MM**2 == pytest.approx(
        branching_sink().surface_area() - 40 * 30 - 2 * 3 * 70, rel=1e-4
    )


def test_lid_closes_the_top_of_the_channels(tmp_path):
    fins = body_of(tmp_path, plate_sink() + block((80, 60, 1), (0, 0, 30))).fins
    assert (fins.type, fins.count, fins.open_fraction[1:]) == ("irregular", 8, (0, 0))


def test_fins_at_one_end_of_a_plate_are_irregular_and_keep_their_measures(tmp_path):
    body = body_of(tmp_path, plate_sink(length=35) + block((90, 60, 5)))
    assert body.fins.type == "irregular" and warned(body, "39% of its base")
    assert [*sizes(body.fins), body.fins.box.size[0] / MM] == pytest.approx([1.5, 48 / 7, 25, 35], rel=1e-4)


KINDS = {
    "tapered": lambda: tapered_sink(fillet=1.5),
    "pins": lambda: union(pin_pieces(round_pin(3.5, 2.5, sides=16), staggered=True)),
    "radial": lambda: union(radial_pieces(count=14)),
    "irregular": branching_sink,
}


def measures(layout):
    ((body, fins),) = [(body, body.fins) for body in layout.parts]
    lengths = [*sizes(fins), *fins.box.size, *fins.base.size, *(fins.hydraulic_diameter or ())]
    return [fins.count, body.fit, body.area, body.volume, fins.porosity, fins.wetted_area, *lengths]


@cache
def upright(kind, folder):
    return measures(layout_of(mesh_of(KINDS[kind]()), folder))


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=5)
@given(seed=st.integers(0, 10**6), units=st.sampled_from([("m", 1e-3), ("mm", 1.0), ("in", 1 / 25.4)]))
def test_rotation_position_units_and_triangle_order_change_nothing(tmp_path_factory, kind, seed, units):
    random, folder = np.random.default_rng(seed), tmp_path_factory.getbasetemp()
    rotation, shift = Rotation.random(rng=random), random.uniform(-300, 300, 3)
    mesh = mesh_of(KINDS[kind](), rotation=rotation, shift=shift, scale=units[1])
    mesh.faces = random.permutation(mesh.faces)
    assert measures(layout_of(mesh, folder, units[0])) == pytest.approx(upright(kind, folder), rel=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_finer_tessellation_changes_nothing(tmp_path_factory, kind):
    folder = tmp_path_factory.getbasetemp()
    assert measures(layout_of(mesh_of(KINDS[kind]().refine(3)), folder)) == pytest.approx(
        upright(kind, folder), rel=1e-3
    )


def test_a_wide_flange_is_not_taken_for_the_only_fin_of_a_pin_sink(tmp_path):
    pieces = pin_pieces(square_pin(4.9, 4.9, 7), rows=9, columns=3, row_pitch=13.5, pitch=7.5, margin=5.8)
    solid = union([*pieces, block((119.6, 42.6, 1), (-5.8, -13.8, 0))])
    sink, *flanges = layout_of(mesh_of(solid, rotation=ASKEW), tmp_path).parts
    assert (sink.fins.type, sink.fins.count, [flange.fins for flange in flanges]) == ("pin", 27, [None, None])
