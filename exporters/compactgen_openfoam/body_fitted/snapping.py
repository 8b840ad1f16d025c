"""The small case in which snappyHexMesh moves the grid's nodes onto the bodies, and the way back into the mesh.

snappyHexMesh only snaps: it neither splits nor removes a cell. So the case's cells, faces, zones and starting
fields, which are written beforehand, stay valid, and only their points change.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from compactgen.case.grid import Grid, Mask, beyond
from compactgen.case.pieces import Floats
from compactgen.geometry import Axes
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.polymesh import Faces, Patch, Region, write_mesh
from compactgen_openfoam.entries import SCHEMES, steady_controls

FOLDER = "snap"
MARGIN = 3  # cells about a body that give way when its surface is snapped
GRID_POINTS = "gridPoints"  # the mesh's points before they are moved

_BEFORE, _AFTER = f"{FOLDER}/constant/polyMesh/points", f"{FOLDER}/1/polyMesh/points"
_SCRIPT = f"{FOLDER}/movePoints.awk"
STEPS = (
    f"snappyHexMesh -case {FOLDER}",
    f"awk -f {_SCRIPT} {_BEFORE} {_AFTER} constant/polyMesh/{GRID_POINTS}",
)

_MOVE_POINTS = f"""\
# Writes the mesh's points, with those that snappyHexMesh has moved in their new places.
# Arguments: the points before snapping, the same points after it, and the mesh's {GRID_POINTS}.
FNR == 1 {{ file++ }}
file == 1 {{ if (/^[(].+[)]$/) before[given++] = $0; next }}
file == 2 {{ if (/^[(].+[)]$/) moved[before[snapped++]] = $0; next }}
given != snapped {{ print "snappyHexMesh changed the number of points"; exit 1 }}
FNR == 1 {{ points = FILENAME; sub(/{GRID_POINTS}$/, "points", points) }}
{{ print (($0 in moved) ? moved[$0] : $0) > points }}
"""


@dataclass(frozen=True, eq=False)
class SnappingSetting:
    """The bodies' cells and the air near them. Its outer faces only slide, so other solids keep their shapes."""

    grid: Grid
    frame: Axes
    metal: Mask
    air: Mask

    @cached_property
    def region(self) -> Region:
        from scipy.ndimage import find_objects, label

        near = np.zeros(self.grid.shape, dtype=bool)
        for window in find_objects(label(self.metal)[0]):
            near[tuple(slice(max(part.start - MARGIN, 0), part.stop + MARGIN) for part in window)] = True
        cells = self.metal | (self.air & near)
        inner = Faces.of({2 * axis + 1: cells & beyond(cells, axis, 1, False) for axis in range(3)})
        outer = outline(cells)
        patches = {f"side{side}": Patch("slip", outer[outer.sides == side], {"type": "patch"}) for side in range(6)}
        return Region("", cells, inner[np.lexsort((-inner.sides, inner.cells))], patches)

    def write(self, case: Path, triangles: Floats) -> None:
        """`triangles` are along the grid's frame."""
        folder = case / FOLDER
        write_mesh(folder, self.region, self.grid, self.frame, {"metal": self.metal})
        self._write_wetted_faces(folder / "constant" / "polyMesh" / "faceZones")
        _write_stl(folder / "constant" / "triSurface" / "wetted.stl", triangles @ np.array(self.frame))
        system = folder / "system"
        dictionary.write(
            system / "controlDict", steady_controls("snappyHexMesh", 1, "ascii") | {"writePrecision": 14}
        )
        dictionary.write(system / "fvSchemes", SCHEMES)
        dictionary.write(system / "fvSolution", {})
        inside = self.grid.points()[self.metal][0] @ np.array(self.frame)
        note = "Only snaps. The case's mesh shares these cells, so do not refine or add layers here."
        dictionary.write(system / "snappyHexMeshDict", _controls(inside), note=note)
        (case / _SCRIPT).write_text(_MOVE_POINTS, encoding="utf-8", newline="\n")

    def _write_wetted_faces(self, path: Path) -> None:
        inner, metal = self.region.inner, self.metal.ravel()
        outside = metal[inner.neighbours(self.grid)]
        wetted = np.flatnonzero(metal[inner.cells] != outside)
        zone = {
            "type": "faceZone",
            "faceLabels": f"List<label> {len(wetted)}{dictionary.value(wetted)}",
            "flipMap": f"List<bool> {len(wetted)}{dictionary.value(outside[wetted].astype(int))}",
        }
        text = f"{dictionary.header(path.name, 'regIOobject')}\n1\n(\n{dictionary.entries({'wetted': zone})})\n"
        path.write_text(text, encoding="utf-8")

    def snapped_nodes(self, case: Path) -> Floats:
        """Every node of the grid, along its frame, as snappyHexMesh has left it."""
        nodes = np.stack(np.meshgrid(*self.grid.nodes, indexing="ij"), axis=-1).reshape(-1, 3)
        rows = re.findall(r"^\((.+)\)$", (case / _AFTER).read_text(encoding="utf-8"), re.MULTILINE)
        moved = np.array(" ".join(rows).split(), dtype=float).reshape(-1, 3)
        nodes[np.unique(self.region.faces.corners(self.grid))] = moved @ np.array(self.frame).T
        return nodes


def outline(cells: Mask) -> Faces:
    """The faces between some cells and all else."""
    return Faces.of({side: cells & ~beyond(cells, side // 2, 2 * (side % 2) - 1, False) for side in range(6)})


def _write_stl(path: Path, triangles: Floats) -> None:
    """As text, since the single precision of a binary file would blur a small sink far from the origin."""
    facet = "facet normal 0 0 0\nouter loop\n" + "vertex %.12g %.12g %.12g\n" * 3 + "endloop\nendfacet\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    facets = (facet * len(triangles)) % tuple(triangles.ravel().tolist())
    path.write_text(f"solid wetted\n{facets}endsolid wetted\n", encoding="utf-8")


def _controls(inside: Floats) -> dict[str, Any]:
    return {
        "castellatedMesh": False,
        "snap": True,
        "addLayers": False,
        "mergePatchFaces": False,
        "mergeTolerance": 1e-8,
        "geometry": {"wetted.stl": {"type": "triSurfaceMesh", "name": "wetted"}},
        "castellatedMeshControls": {
            "maxLocalCells": 0,
            "maxGlobalCells": 0,
            "minRefinementCells": 0,
            "nCellsBetweenLevels": 1,
            "features": [],
            "refinementSurfaces": {"wetted": {"level": (0, 0), "faceZone": "wetted"}},
            "refinementRegions": {},
            "resolveFeatureAngle": 30,
            "locationInMesh": inside,
            "allowFreeStandingZoneFaces": True,
        },
        "snapControls": {
            "nSmoothPatch": 0,  # smoothing would undo the grid's grading
            "tolerance": 1.0,
            "nSolveIter": 10,
            "nRelaxIter": 5,
            "nFeatureSnapIter": 5,
            "implicitFeatureSnap": True,
            "explicitFeatureSnap": False,
            "multiRegionFeatureSnap": False,
            "detectNearSurfacesSnap": False,
        },
        "addLayersControls": {"layers": {}},
        # The limits on volume, determinant and tetrahedra are off: they would reject sound, stretched cells.
        "meshQualityControls": {
            "maxNonOrtho": 65,
            "maxBoundarySkewness": 3.5,
            "maxInternalSkewness": 3,
            "maxConcave": 80,
            "minVol": 1e-24,
            "minTetQuality": -1e30,
            "minArea": -1,
            "minTwist": 0.02,
            "minDeterminant": -1,
            "minFaceWeight": 0.02,
            "minVolRatio": 0.01,
            "minTriangleTwist": -1,
            "nSmoothScale": 4,
            "errorReduction": 0.75,
        },
    }
