"""The cells that stand for a box or a ring in a user's mesh, and how far they differ from it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box, vector
from compactgen_openfoam.apply.mesh import Labels, Nearby, PolyMesh, Reals
from compactgen_openfoam.properties.zones import ZoneShape

_NUDGE = 1e-7  # of a side; a row of centres that lies on a face is then wholly in or wholly out


@dataclass(frozen=True, eq=False)
class Capture:
    """`share` of the shape lies within the mesh's planes of symmetry. All else is measured against that part."""

    cells: Labels
    share: float
    captured: float  # the cells' volume over the shape's
    present: float  # how much of the shape the mesh covers
    lengths: Reals  # the zone's mean length along each axis, over the shape's
    counts: Reals  # cells along each axis
    widths: Reals  # of those cells

    @property
    def sections(self) -> Reals:
        """The zone's cross-section normal to each axis, over the shape's."""
        return self.captured / self.lengths


def clipped(mesh: PolyMesh, box: Box) -> tuple[Box, list[int]]:
    """The part of a box within the mesh's planes of symmetry, and its axis that a 2-D case does not resolve."""
    low, high, flat = np.zeros(3), np.array(box.size), set()
    for normal, distance, kind in mesh.mirrors:
        along = np.array(box.axes) @ normal
        if abs(along[axis := int(np.abs(along).argmax())]) > 0.999:
            plane = float(np.clip((distance - normal @ box.origin) / along[axis], 0, box.size[axis]))
            low[axis], high[axis] = (low[axis], plane) if along[axis] > 0 else (plane, high[axis])
            flat |= {axis} if kind == "empty" else set()
    return Box(vector(box.to_world(low)), vector(high - low), box.axes), list(flat)


def share_of(mesh: PolyMesh, box: Box) -> float:
    """Of a solid or flat box, within the mesh's planes of symmetry."""
    sides = zip(clipped(mesh, box)[0].size, box.size, strict=True)
    share = float(np.prod([part / whole for part, whole in sides if whole]))
    return 1.0 if share > 1 - 1e-6 else share


def cells_in(mesh: PolyMesh, shape: ZoneShape) -> Labels:
    """Those whose centres lie in a shape."""
    near, chosen = _select(mesh, shape)
    return near.cells[chosen]


def cells_touching(mesh: PolyMesh, box: Box) -> Labels:
    """The one cell that holds most of a box that is too small for any centre; none if the mesh is not there."""
    near = mesh.near(box)
    volumes = near.overlap(box.size).prod(axis=1) * mesh.volumes[near.cells]
    return near.cells[[volumes.argmax()]] if volumes.sum() > 1e-3 * box.volume else near.cells[:0]


def capture(mesh: PolyMesh, shape: ZoneShape, taken: Labels) -> Capture:
    """Leaves out the cells that are `taken` by other zones."""
    box, share = clipped(mesh, shape.box)[0], share_of(mesh, shape.box)
    near, chosen = _select(mesh, shape)
    chosen &= ~np.isin(near.cells, taken)
    cells, volumes, whole = near.cells[chosen], mesh.volumes[near.cells], shape.volume * share or np.inf
    captured = float(volumes[chosen].sum() / whole)
    covered = float(near.overlap(box.size).prod(axis=1) @ volumes / whole)
    present = max(captured, covered if shape.bore is None else 1.2 * captured)
    if not len(cells):
        return Capture(cells, share, 0.0, present, np.ones(3), np.zeros(3), np.zeros(3))
    lengths = volumes[chosen].sum() / _sections(mesh, cells, box) / box.size
    if shape.bore is not None:
        lengths[1:] = (captured / lengths[0]) ** 0.5
    widths = np.average((near.high - near.low)[chosen], axis=0, weights=volumes[chosen])
    return Capture(cells, share, captured, present, lengths, lengths * box.size / widths, widths)


def outer_faces(mesh: PolyMesh, cells: Labels) -> tuple[Labels, Labels, Labels]:
    """The faces that bound a zone, as `PolyMesh.faces_of` gives them."""
    faces, own, beyond = mesh.faces_of(cells)
    outer = ~np.isin(beyond, cells)
    return faces[outer], own[outer], beyond[outer]


def floor_faces(mesh: PolyMesh, shape: ZoneShape, cells: Labels) -> tuple[Labels, Labels, Labels]:
    """The faces of a block's zone that lie on its base, or on the core of a ring."""
    faces, own, beyond = outer_faces(mesh, cells)
    box, half = shape.box, np.multiply(shape.box.size, 0.5)
    normals = mesh.outward(faces, own) @ np.array(box.axes).T
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    centres, across = box.to_local(mesh.face_centres[faces]), box.to_local(mesh.centres[beyond])
    if shape.bore is None:
        under, facing = across[:, 2] < _NUDGE * box.size[2], normals[:, 2] < -0.5
    else:
        spokes = (centres - half)[:, 1:]
        under = np.linalg.norm((across - half)[:, 1:], axis=1) <= shape.bore / 2
        facing = (normals[:, 1:] * spokes).sum(axis=1) < -0.2 * np.linalg.norm(spokes, axis=1)
    floor = np.where(beyond < 0, facing, under)
    return faces[floor], own[floor], beyond[floor]


def _select(mesh: PolyMesh, shape: ZoneShape) -> tuple[Nearby, NDArray[np.bool_]]:
    box, flat = clipped(mesh, shape.box)
    near, size = mesh.near(box), np.array(box.size)
    within = (near.centres >= _NUDGE * size) & (near.centres < (1 + _NUDGE) * size)
    within[:, flat] = near.overlap(box.size)[:, flat] > 0
    chosen = within.all(axis=1)
    if shape.bore is not None:
        whole = replace(shape.box, origin=shape.box.centre)
        radii = np.linalg.norm(whole.to_local(mesh.centres[near.cells])[:, 1:], axis=1)
        chosen &= (radii >= shape.bore / 2 + _NUDGE * shape.bore) & (radii <= shape.box.size[1] / 2)
    return near, chosen


def _sections(mesh: PolyMesh, cells: Labels, box: Box) -> Reals:
    """The zone's cut through its middle, normal to each axis: the net area of the faces beyond that middle."""
    faces, own, _ = outer_faces(mesh, cells)
    middle = np.average(box.to_local(mesh.centres[cells]), axis=0, weights=mesh.volumes[cells])
    areas = mesh.outward(faces, own) @ np.array(box.axes).T
    return (areas * np.sign(box.to_local(mesh.face_centres[faces]) - middle)).sum(axis=0) / 2
