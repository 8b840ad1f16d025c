"""Puts the true bodies in place of a compact case's bases and blocks, and finds their cells on the grid."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from compactgen.case.domain import Domain
from compactgen.case.grid import Grid, Mask, Ruler
from compactgen.case.pieces import Floats, Piece
from compactgen.case.scales import FlowScales
from compactgen.compact import CompactModel, CompactPart
from compactgen.errors import InputError
from compactgen.geometry import Axes, Box, vector
from compactgen.spatial.surfaces.rays import cast
from compactgen.spatial.surfaces.repair import repaired
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import contact_tolerance
from compactgen_openfoam.body_fitted.originals import Original
from compactgen_openfoam.body_fitted.shells import prism, sink_triangles
from compactgen_openfoam.body_fitted.sizing import ask_for_cells

RAYS = 151.37  # across a body, to measure it
LOPSIDED = 0.01  # the share of a body's volume that may differ from its mirror image


@dataclass(frozen=True, eq=False)
class TracedBody:
    """One body, which holds one part or several."""

    solid: MeshSolid  # along the grid's frame
    bodies: tuple[Piece, ...]  # of its parts in the compact case: a sink's base or core, or a bare part
    regime: FlowScales
    refine: float
    _owners: dict[Grid, np.ndarray] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.bodies[0].owner.name

    @cached_property
    def pieces(self) -> list[Piece]:
        """For each part its body and, of a sink, the envelope of its fins and a piece that holds all its metal."""
        frame, pieces = self.bodies[0].frame, []
        whole = Box(vector(self.solid.bounds[0] @ np.array(frame)), vector(self.solid.size), frame)
        for body in self.bodies:
            pieces.append(replace(body, true_shape=self))
            if fins := _part(body).fins:
                pieces.append(replace(body, role="envelope", box=fins.box, true_shape=self))
                pieces.append(Piece(body.owner, "fin", whole, frame, true_shape=self))
        return pieces

    def ask(self, rulers: list[Ruler]) -> None:
        ask_for_cells(
            rulers,
            self.solid,
            [piece for piece in self.pieces if piece.role == "envelope"],
            self.regime,
            self.refine,
        )

    def cells(self, piece: Piece, grid: Grid) -> Mask:
        plain = replace(piece, true_shape=None)
        if piece.role == "envelope":
            return grid.cover(plain)
        own = self.owners(grid) == [body.owner.name for body in self.bodies].index(piece.owner.name)
        return _heated(own, plain, grid) if piece.role == "body" and _part(piece).fins else own

    def owners(self, grid: Grid) -> np.ndarray:
        """The number of the part that each cell belongs to; -1 outside the body, and in bits cut off from it."""
        from scipy.ndimage import label

        if grid not in self._owners:
            inside = self.inside(grid.centres)
            if not inside.any():
                raise InputError(f"{self.name} is too thin for the mesh to hold", "Use a larger --refine")
            bits, _ = label(inside)
            heated = np.any([_heated(inside, body, grid) for body in self.bodies], axis=0)
            inside &= np.isin(bits, np.unique(bits[heated]))
            self._owners[grid] = np.full(grid.shape, -1)
            self._owners[grid][inside] = self._nearest_part(grid.points()[inside]) if len(self.bodies) > 1 else 0
        return self._owners[grid]

    def _nearest_part(self, points: Floats) -> np.ndarray:
        """Where the parts' boxes overlap, the smaller one wins, as a bank of fins does over its housing."""
        world = points @ np.array(self.bodies[0].frame)
        boxes = [_part(body).box for body in self.bodies]
        order = np.argsort([box.volume for box in boxes])
        distances = [
            np.linalg.norm(local - np.clip(local, 0, boxes[number].size), axis=1)
            for number in order
            for local in [boxes[number].to_local(world)]
        ]
        return order[np.argmin(distances, axis=0)]

    def inside(self, levels: tuple[Floats, ...]) -> Mask:
        """Whether the body holds each point of a lattice."""
        x, y, z = levels
        rays = cast(self.solid.corners, 2, x, y, self.solid.tolerance)
        steps = np.zeros((len(x), len(y), len(z) + 1), dtype=np.int8)
        for depths, step in ((rays.start, 1), (rays.end, -1)):
            np.add.at(steps, (rays.i[rays.entries], rays.j[rays.entries], np.searchsorted(z, depths)), step)
        return steps.cumsum(axis=2, dtype=np.int8)[..., :-1] > 0

    def is_mirrored(self, axis: int, middle: float) -> bool:
        shares = (
            np.arange(150) + 0.5 + 0.3 * np.sin(np.arange(150.0))
        ) / 150  # uneven, so as not to beat with fins
        levels = [low + size * shares for low, size in zip(self.solid.bounds[0], self.solid.size, strict=True)]
        here = self.inside(tuple(levels))
        levels[axis] = 2 * middle - levels[axis][::-1]
        return bool((here ^ np.flip(self.inside(tuple(levels)), axis)).sum() <= LOPSIDED * here.sum())


def _heated(metal: Mask, base: Piece, grid: Grid) -> Mask:
    """The metal in a base or core. Where a ring of fins has none there, it is the metal that is nearest to it."""
    from scipy.ndimage import distance_transform_edt

    within = grid.cover(base)
    if (metal & within).any() or not metal.any():
        return metal & within
    steps = distance_transform_edt(~within)
    return metal & (steps < steps[metal].min() + 2)


def _part(piece: Piece) -> CompactPart:
    assert isinstance(piece.owner, CompactPart)
    return piece.owner


def trace(
    model: CompactModel,
    originals: list[Original],
    refine: float,
    pieces: list[Piece],
    domain: Domain,
    regime: FlowScales,
    axes: Axes,
) -> tuple[list[Piece], Domain]:
    """The pieces with every sink and original body as it is, and the domain without the symmetry that they lack.

    `model` and `originals` are in the input's coordinates, and `pieces` in those of the case, which has `axes`.
    """
    frame = np.array(pieces[0].frame)
    bodies = {piece.owner.name: piece for piece in pieces if piece.role == "body"}
    sources = {}
    for original in originals:
        surface = repaired(original.surface)
        sources[tuple(part.name for part in original.parts)] = surface.points[surface.triangles]
    given = {name for names in sources for name in names}
    parts = {part.name: part for part in model.parts}
    for part in model.parts:
        if part.fins and part.name not in given:
            sources[part.name,] = sink_triangles(part.name, part.fins)
    traced = []
    for names, corners in sources.items():
        if own := tuple(bodies[name] for name in names if name in bodies):
            seats = [seat for body in own for seat in _seat(body, parts[body.owner.name])]
            corners = np.concatenate([corners @ np.array(axes).T, *seats]) @ frame.T
            solid = MeshSolid(corners, np.zeros(3), np.eye(3), contact_tolerance(corners.reshape(-1, 3)), RAYS)
            traced.append(TracedBody(solid, own, regime, refine))
    replaced = {id(body.owner) for each in traced for body in each.bodies}
    first = {id(each.bodies[0].owner): each.pieces for each in traced}
    kept: list[Piece] = []
    for piece in pieces:
        kept += first.pop(id(piece.owner), []) if id(piece.owner) in replaced else [piece]
    return kept, _with_true_symmetry(domain, traced)


def _seat(body: Piece, part: CompactPart) -> list[Floats]:
    """The base with the stand-off that the case has closed under it, where it has closed one."""
    return [prism(body.box)] if part.fins and body.box.size != part.fins.base.size else []


def _with_true_symmetry(domain: Domain, traced: list[TracedBody]) -> Domain:
    low, sides = domain.low.copy(), list(domain.sides)
    for axis in range(3):
        if sides[2 * axis] == "symmetry" and not all(body.is_mirrored(axis, low[axis]) for body in traced):
            low[axis], sides[2 * axis] = 2 * low[axis] - domain.high[axis], sides[2 * axis + 1]
    return replace(domain, low=low, sides=tuple(sides))
