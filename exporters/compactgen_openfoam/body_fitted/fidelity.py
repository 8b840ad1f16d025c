"""How much of a body the mesh holds: its volume and its wetted area, against those of its triangles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compactgen.case.grid import Mask
from compactgen.case.pieces import Floats
from compactgen.case.scene import Scene
from compactgen.errors import InputError
from compactgen.spatial.surfaces.solid import Facets, MeshSolid
from compactgen_openfoam.body_fitted.moved_cells import face_geometry
from compactgen_openfoam.body_fitted.snapping import outline
from compactgen_openfoam.body_fitted.tracing import TracedBody
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.polymesh import Faces

DOUBTFUL = {"wetted area": 0.03, "volume": 0.06}  # relative errors
REFUSED = {"wetted area": 0.12, "volume": 0.25}


@dataclass(frozen=True, eq=False)
class MeshedBody:
    """Areas and volumes are of the share of the body that the case holds."""

    body: TracedBody
    scene: Scene
    air: Mask

    @cached_property
    def cells(self) -> Mask:
        return self.body.owners(self.scene.grid) >= 0

    @cached_property
    def wetted(self) -> Faces:
        """Its faces towards the air."""
        beside, faces = np.pad(self.air, 1), outline(self.cells & ~self.air)
        index = np.array(np.unravel_index(faces.cells, self.cells.shape)) + 1
        index[faces.sides // 2, np.arange(len(faces))] += 2 * (faces.sides % 2) - 1
        return faces[beside[tuple(index)]]

    @cached_property
    def true_wetted(self) -> Facets:
        """Its true surface, less what is outside the case, against another solid, or around a closed cavity."""
        from scipy.ndimage import distance_transform_edt

        solid, grid, domain = self.body.solid, self.scene.grid, self.scene.domain
        facets = _sampled_surface(solid)
        before = facets.centres + 2 * solid.tolerance * facets.normals
        within = np.all((before > domain.low) & (before < domain.high), axis=1)
        index = tuple(np.searchsorted(nodes[1:-1], at) for nodes, at in zip(grid.nodes, before.T, strict=True))
        nearest = distance_transform_edt(self.cells, return_distances=False, return_indices=True)
        return facets[within & self.air[tuple(along[index] for along in nearest)]]

    @property
    def true_volume(self) -> float:
        return self.body.solid.totals[1] * self.scene.domain.share

    def stepped_errors(self) -> dict[str, float]:
        """Before snapping. Steps have the area of the surface's three projections, unless some of it is lost."""
        grid, true = self.scene.grid, self.true_wetted
        projected = true.areas @ np.abs(true.normals).sum(axis=1)
        return self._errors(self.wetted.areas(grid).sum(), projected, grid.volumes[self.cells].sum())

    def snapped_errors(self, nodes: Floats) -> dict[str, float]:
        grid = self.scene.grid
        centres, vectors = face_geometry(outline(self.cells), grid, nodes)
        area = np.linalg.norm(face_geometry(self.wetted, grid, nodes)[1], axis=1).sum()
        return self._errors(area, self.true_wetted.area, np.sum((centres - centres[0]) * vectors) / 3)

    def _errors(self, area: float, true_area: float, volume: float) -> dict[str, float]:
        return {
            "wetted area": float(area / true_area - 1) if true_area else 0.0,
            "volume": float(volume / self.true_volume - 1),
        }

    def refuse_if_lost(self, errors: dict[str, float]) -> None:
        if faults := _faults(errors, REFUSED):
            raise InputError(
                f"{self.body.name}: its fins or gaps are too fine for the mesh, which has {faults} than the part",
                "Use a larger --refine",
            )

    def doubts(self, errors: dict[str, float]) -> list[str]:
        faults = _faults(errors, DOUBTFUL)
        return [f"{self.body.name}: the mesh has {faults} than the part; check it with --refine"] if faults else []

    def hollow_cores(self) -> list[str]:
        return [
            f"{body.owner.name}: it has no metal in its base or core, so its heat goes into the nearest"
            for body in self.body.bodies
            if not (self.cells & self.scene.grid.cover(body)).any()
        ]

    def stepping(self, cause: str) -> list[str]:
        """The warning for a body that stays on the grid, if it has slanted or curved walls."""
        true = self.true_wetted
        if true.areas[np.abs(true.normals).max(axis=1) < 0.9999].sum() < 0.02 * true.area:
            return []
        effect = "air that crosses the steps can lose a third more pressure, and take a fifth less heat"
        return [f"{self.body.name}: its walls are stepped and not body-fitted, as {cause}; {effect}"]


def meshed_bodies(case: Case) -> list[MeshedBody]:
    shapes = dict.fromkeys(piece.true_shape for piece in case.scene.pieces)
    return [MeshedBody(body, case.scene, case.filling.air) for body in shapes if isinstance(body, TracedBody)]


def _sampled_surface(solid: MeshSolid) -> Facets:
    """Small pieces of the outside of the united shells, from where the rays along each axis enter and leave."""
    normals, found = Facets.of(solid.corners).normals, []
    for axis in range(3):
        rays, u, v = solid.rays(axis), (axis + 1) % 3, (axis + 2) % 3
        met = np.append(rays.entries, rays.exits)
        i, j, own = rays.i[met], rays.j[met], normals[rays.triangle[met]]
        centres = np.roll(np.stack([rays.depth[met], solid.samples[u][i], solid.samples[v][j]], axis=1), axis, 1)
        areas = np.diff(solid.edges[u])[i] * np.diff(solid.edges[v])[j] * np.abs(own[:, axis])
        found.append(Facets(centres, own, areas))
    return found[0] + found[1] + found[2]


def _faults(errors: dict[str, float], limits: dict[str, float]) -> str:
    return " and ".join(
        f"{100 * abs(error):.0f} % {'more' if error > 0 else 'less'} {quantity}"
        for quantity, error in errors.items()
        if abs(error) > limits[quantity]
    )
