"""Solids in millimetres, built with manifold3d, whose own areas and volumes serve as the reference."""

import numpy as np
import trimesh
from manifold3d import CrossSection, Manifold, OpType
from scipy.spatial.transform import Rotation

from compactgen.readers.mesh import read_mesh
from compactgen.recognise import recognise

MM = 1e-3
ASKEW = Rotation.from_rotvec([0.4, -1.1, 0.7])


def block(size, at=(0, 0, 0)):
    return Manifold.cube(size).translate(at)


def union(pieces):
    return Manifold.batch_boolean(list(pieces), OpType.Add)


def extruded(profile, length):
    """A profile in (y, z), drawn along x from 0."""
    section = profile if isinstance(profile, CrossSection) else CrossSection([profile])
    return Manifold.extrude(section, length).transform([[0, 0, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0]])


def plate_pieces(count=8, thickness=1.5, height=25.0, length=80.0, width=60.0, base=5.0, margin=0.0, sunk=0.0):
    """A base and its fins, which reach `sunk` into it and leave `margin` free at either side."""
    ys = np.linspace(margin, width - margin - thickness, count)
    fins = [block((length, thickness, height + sunk), (0, y, base - sunk)) for y in ys]
    return [block((length, width, base)), *fins]


def plate_sink(**dimensions):
    return union(plate_pieces(**dimensions))


def tapered_sink(count=9, root=3.0, tip=1.0, height=30.0, pitch=9.0, fillet=0.0):
    width = (count - 1) * pitch + root
    profile = CrossSection.square((width, 6))
    for middle in root / 2 + pitch * np.arange(count):
        corners = [(-root / 2, 6), (root / 2, 6), (tip / 2, 6 + height), (-tip / 2, 6 + height)]
        profile += CrossSection([[(middle + y, z) for y, z in corners]])
    if fillet:
        profile = profile.offset(fillet, quality=24).offset(-fillet, quality=24)
    return extruded(profile, 70)


def pin_pieces(pin, rows=6, columns=5, row_pitch=8.0, pitch=7.0, staggered=False, margin=4.0):
    """A base 4 thick, and copies of a pin that stands on the origin."""
    places = [
        (row * row_pitch, (column + shifted / 2) * pitch, 4)
        for row in range(rows)
        for shifted in [staggered and row % 2]
        for column in range(columns - shifted)
    ]
    size = ((rows - 1) * row_pitch + 2 * margin, (columns - 1) * pitch + 2 * margin, 4)
    return [block(size, (-margin, -margin, 0)), *map(pin.translate, places)]


def round_pin(root=3.0, tip=3.0, height=20.0, sides=32):
    return Manifold.cylinder(height, root / 2, tip / 2, sides)


def square_pin(length=3.0, width=3.0, height=20.0):
    return block((length, width, height), (-length / 2, -width / 2, 0))


def radial_pieces(count=24, core=15.0, tip=40.0, thickness=1.2, length=30.0):
    fin = block((tip - core + 2, thickness, length), (core - 2, -thickness / 2, 0))
    return [Manifold.cylinder(length, core, core, 96), *(fin.rotate((0, 0, 360 * i / count)) for i in range(count))]


def mesh_of(*solids, rotation=None, shift=(0, 0, 0), scale=1.0):
    """The solids' triangles side by side, not united."""
    meshes = [solid.to_mesh64() for solid in solids]
    mesh = trimesh.util.concatenate(
        [trimesh.Trimesh(own.vert_properties[:, :3], own.tri_verts, process=False) for own in meshes]
    )
    points = np.array(mesh.vertices)
    mesh.vertices = ((rotation.apply(points) if rotation else points) + shift) * scale
    return mesh


def layout_of(mesh, folder, units="mm"):
    """What is recognised in the mesh after a round trip through binary STL."""
    path = folder / "model.stl"
    path.write_bytes(trimesh.exchange.stl.export_stl(mesh))
    return recognise(read_mesh(path, units))


def body_of(folder, *solids, rotation=ASKEW):
    """The one part that the solids make, lying askew and away from the origin."""
    (body,) = layout_of(mesh_of(*solids, rotation=rotation, shift=(130, -40, 75)), folder).parts
    return body
