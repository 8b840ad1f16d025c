import math
from dataclasses import replace

import numpy as np
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import CrossSection, Manifold
from scipy.spatial.transform import Rotation

from compactgen.geometry import Box, Round, Surface
from compactgen.model import Material, Model, Part
from compactgen.recognise import recognise, recognise_part
from compactgen.spatial.fin_arrays import pin_fins, plate_fins
from solids import ASKEW, MM, block, body_of, layout_of, mesh_of, pin_pieces, plate_sink, square_pin, union


def ball(sides, *scale):
    return Manifold.sphere(10, sides).scale(scale or (1, 1, 1))


SHAPES = {  # each from its number of sides, with its width and its length along its own axis, z
    "plate": (lambda sides: block((60, 60, 2)).refine(sides // 8), 60, 2),
    "disk": (lambda sides: Manifold.cylinder(2, 30, 30, sides), 60, 2),
    "cylinder": (
        lambda sides: Manifold.cylinder(17.32, 10, 10, sides),
        20,
        17.32,
    ),  # inertia is alike about all axes
    "cone": (lambda sides: Manifold.cylinder(20, 10, 0, sides), 20, 20),  # and so it is here
    "oblate-spheroid": (lambda sides: ball(sides, 1, 1, 0.1), 20, 2),
    "prolate-spheroid": (lambda sides: ball(sides, 1, 1, 1.93), 20, 38.6),
    "bisphere": (lambda sides: ball(sides) + ball(sides).translate((0, 0, 19.99)), 20, 40),
}
rotations = st.integers(0, 10**6).map(lambda seed: Rotation.random(rng=seed))


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=5)
@given(rotation=rotations, sides=st.sampled_from([16, 24, 64]))
def test_shape_size_and_axis_hold_at_any_rotation_and_tessellation(tmp_path_factory, shape, rotation, sides):
    build, width, length = SHAPES[shape]
    body = body_of(tmp_path_factory.mktemp("shape"), build(sides), rotation=rotation)
    assert (body.shape, body.fins) == (shape, None)
    assert body.box.size == pytest.approx(np.array([width, width, length]) * MM, rel=0.01)
    cosine = np.dot(body.box.axes[2], rotation.apply([0, 0, 1]))
    assert (cosine if shape == "cone" else abs(cosine)) == pytest.approx(1, abs=1e-4)
    assert np.linalg.det(body.box.axes) == pytest.approx(1)


@pytest.mark.parametrize(
    "mesh",
    [
        trimesh.creation.icosphere(1, 10),
        trimesh.creation.icosphere(3, 10),
        trimesh.creation.icosphere(2, 10).subdivide(),
        trimesh.creation.uv_sphere(10, count=[9, 7]),
    ],
)
def test_sphere_is_found_however_it_is_tessellated(tmp_path, mesh):
    (body,) = layout_of(mesh, tmp_path).parts
    assert body.shape == "sphere"
    assert body.box.size == pytest.approx([20 * MM] * 3, rel=0.015)


@pytest.mark.parametrize(
    ("solids", "shape"),
    [
        (lambda: [block((20, 20, 20))], "cube"),
        (lambda: [block((20, 20, 21))], "cuboid"),
        (lambda: [block((20, 20, 20)) - block((16, 16, 16), (2, 2, 2))], "cube"),
        (lambda: [block((100, 60, 2)) - Manifold.cylinder(2, 3).translate((9, 9, 0))], "plate"),
        (lambda: [ball(32, 1, 0.85, 0.7)], "spherelike"),
        (lambda: [ball(24).rotate((10, 20, 30)), ball(24).rotate((40, 5, 7)).translate((20, 0, 0))], "bisphere"),
    ],
)
def test_near_relatives_are_told_apart(tmp_path, solids, shape):
    assert body_of(tmp_path, *solids()).shape == shape


@pytest.mark.parametrize(
    "solid",
    [
        lambda: Manifold.tetrahedron().scale((9, 9, 9)),
        lambda: Manifold.cylinder(20, 15, 0, 4),
        lambda: Manifold.revolve(CrossSection.circle(4, 24).translate((12, 0)), 48),
        lambda: block((40, 40, 20)) - block((20, 20, 20)),
        lambda: block((90, 60, 3)) + block((20, 20, 8), (30, 20, 3)),
        lambda: (
            block((90, 60, 3))
            + union(Manifold.cylinder(14, 3).translate((x, y, 0)) for x in (6, 84) for y in (6, 54))
        ),
    ],
    ids=["tetrahedron", "pyramid", "torus", "notched block", "pedestal", "posts"],
)
def test_what_fits_nothing_is_irregular_without_fins_and_names_its_fallback(tmp_path, solid):
    body = body_of(tmp_path, solid())
    assert (body.shape, body.fins) == ("irregular", None)
    assert body.fit < 0.8
    assert body.volume == pytest.approx(solid().volume() * MM**3, rel=1e-4)
    assert body.warnings[0].startswith("model: ") and "bounding cuboid" in body.warnings[0]


def test_fit_is_the_share_of_the_ideal_shape_that_a_coarse_mesh_fills(tmp_path):
    body = body_of(tmp_path, Manifold.cylinder(30, 10, 10, 9))
    assert body.fit == pytest.approx(9 / (2 * math.pi) * math.sin(2 * math.pi / 9), abs=1e-3)


@pytest.mark.parametrize(
    ("geometry", "solid"),
    [
        (Round("cylinder", Box((0, 0, 0), (20, 20, 30))), lambda: Manifold.cylinder(30, 10, 10, 256)),
        (Round("cone", Box((0, 0, 0), (20, 20, 30))), lambda: Manifold.cylinder(30, 10, 0, 256)),
        (Round("spheroid", Box((0, 0, 0), (20, 20, 20))), lambda: ball(256)),
        (Round("spheroid", Box((0, 0, 0), (20, 20, 10))), lambda: ball(256, 1, 1, 0.5)),
        (Round("spheroid", Box((0, 0, 0), (20, 20, 40))), lambda: ball(256, 1, 1, 2)),
        (plate_fins(Box((0, 0, 0), (80, 60, 5)), 8, 1.5, 25), lambda: plate_sink()),
        (pin_fins(Box((0, 0, 0), (43, 31, 4)), 6, 5, 3, 20), lambda: union(pin_pieces(square_pin(), margin=1.5))),
    ],
)
def test_stated_geometry_has_the_area_and_volume_of_its_solid(geometry, solid):
    body = recognise_part(Part(name="part", geometry=geometry))
    assert (body.area, body.volume) == pytest.approx((solid().surface_area(), solid().volume()), rel=1e-3)


def test_conductivities_follow_a_plate_whose_axes_are_reordered():
    material = Material("laminate", 10, orthotropic=(0.3, 10, 20))
    body = recognise_part(
        Part(name="card", geometry=Box((0, 0, 0), (0.002, 0.1, 0.05)), material=material, power=2)
    )
    assert (body.box.axes[2], body.material.orthotropic, body.power) == ((1, 0, 0), (10, 20, 0.3), 2)


def test_layout_keeps_the_setting_and_gathers_the_warnings_of_its_parts():
    mesh = mesh_of(Manifold.tetrahedron(), rotation=ASKEW, scale=0.01)
    inside_out = Surface(np.array(mesh.vertices), np.array(mesh.faces)[:, ::-1])
    model = Model(name="board", parts=(Part(name="odd", geometry=inside_out),), warnings=("first",))
    layout = recognise(replace(model, conditions=replace(model.conditions, velocity=2)))
    assert layout.conditions.velocity == 2
    assert layout.warnings == ("first", *layout.parts[0].warnings) and len(layout.warnings) == 2
    assert layout.parts[0].volume == pytest.approx(mesh.volume)
