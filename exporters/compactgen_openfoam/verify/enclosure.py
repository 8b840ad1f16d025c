"""The plate in a box of Teertstra, Yovanovich and Culham (2006): conduction alone, and laminar convection."""

import math
from pathlib import Path

from compactgen.physics.shape_factor import PlateInBox
from compactgen_openfoam.convergence import Criteria
from compactgen_openfoam.verify import solvers
from compactgen_openfoam.verify.grid import BlockMesh, Index, Pull, Span, write_mesh
from compactgen_openfoam.verify.study import Problem, folder_name

ASPECT_RATIO_LIMIT = 950  # checkMesh fails a mesh at 1000

_PATCHES = {
    "plate": solvers.HOT_WALL,
    "box": solvers.COLD_WALL,
    "mirrorX": solvers.MIRROR,
    "mirrorZ": solvers.MIRROR,
}
_AXES = "x runs from the plate to the wall that faces it, y upward, and z along the plate's width."


def conduction(geometry: PlateInBox, levels: tuple[int, ...] = (2, 3, 4)) -> Problem:
    """S*, from one eighth of the box."""
    patches = _PATCHES | {"mirrorY": solvers.MIRROR}
    note = f"Conduction in one eighth of {_describe(geometry)}.\n{_AXES}"

    def patch(side: str, block: Index) -> str:
        if side == "-x" and block == (0, 0, 0):
            return "plate"
        return f"mirror{side[1].upper()}" if side[0] == "-" else "box"

    def write(folder: Path, level: int) -> int:
        grid = BlockMesh(_conduction_grid(geometry, max(levels)).axes, level)
        write_mesh(folder, grid, patches, patch, note)
        solvers.write_conduction(folder, patches, note)
        return grid.cells

    monitor = solvers.wall_monitor("S*", 8 / geometry.length, "plate", "box")
    return Problem(_name(geometry), solvers.CONDUCTION_SOLVER, levels, write, monitor, Criteria(window=1))


def convection(geometry: PlateInBox, rayleigh: float, levels: tuple[int, ...] = (3, 4)) -> Problem:
    """Nu, from one quarter of the box."""
    note = f"Natural convection at Ra = {rayleigh:g} in one quarter of {_describe(geometry)}.\n{_AXES}"
    narrowness = math.sqrt(max(geometry.plate_height / (2 * geometry.gap), 1))  # near walls damp the flow

    def patch(side: str, block: Index) -> str:
        if side == "-x" and block in ((0, 1, 0), (0, 2, 0)):
            return "plate"
        return {"-x": "mirrorX", "-z": "mirrorZ"}.get(side, "box")

    def write(folder: Path, level: int) -> int:
        grid = _convection_grid(geometry, level)
        write_mesh(folder, grid, _PATCHES, patch, note)
        solvers.write_flow(
            folder,
            _PATCHES,
            note,
            viscosity=solvers.viscosity_for(rayleigh, geometry.length),
            start=solvers.COLD + solvers.RISE / 4,
            relaxation=solvers.buoyant_relaxation(rayleigh, level * narrowness),
        )
        return grid.cells

    def under_relax(folder: Path, level: int) -> None:
        solvers.write_flow_solution(folder, solvers.buoyant_relaxation(rayleigh, level * narrowness / 2.5))

    name = f"{_name(geometry)}_{folder_name(Ra=rayleigh)}"
    monitor = solvers.wall_monitor("Nu", 4 / geometry.length, "plate", "box")
    return Problem(name, solvers.FLOW_SOLVER, levels, write, monitor, under_relax=under_relax)


def _conduction_grid(geometry: PlateInBox, level: int) -> BlockMesh:
    """Cubic spacing toward the plate's singular edges, eased as far as checkMesh's limit on aspect ratio needs."""
    above, beside = geometry.clearances
    lengths = geometry.gap, geometry.plate_height / 2, above, geometry.plate_width / 2, beside
    for tenths in range(30, 9, -1):
        edge = Pull(round(4 * math.sqrt(30 / tenths)), max(lengths), tenths / 10)
        grid = BlockMesh(
            (
                [Span(geometry.gap, edge)],
                [Span(geometry.plate_height / 2, end=edge), Span(above, edge)],
                [Span(geometry.plate_width / 2, end=edge), Span(beside, edge)],
            ),
            level,
        )
        if grid.aspect_ratio < ASPECT_RATIO_LIMIT:
            break
    return grid


def _convection_grid(geometry: PlateInBox, level: int) -> BlockMesh:
    """Graded toward the plate and its edges and, more gently, toward the walls."""
    height, gap = geometry.plate_height, geometry.gap
    above, beside = geometry.clearances
    edge, wall = Pull(3.2, min(height, 4 * gap), 2.5), Pull(1.2, height, 1.6)
    across = min(height, 2 * gap)
    return BlockMesh(
        (
            [Span(gap, Pull(3.2, across, 2.5), Pull(1.2, across, 1.6))],
            [Span(above, wall, edge), Span(height / 2, edge), Span(height / 2, end=edge), Span(above, edge, wall)],
            [Span(geometry.plate_width / 2, end=edge), Span(beside, edge, wall)],
        ),
        level,
    )


def _name(geometry: PlateInBox) -> str:
    g = geometry
    return folder_name(Li=g.plate_height, Wi=g.plate_width, Lo=g.box_height, Wo=g.box_width, b=g.gap)


def _describe(geometry: PlateInBox) -> str:
    g = geometry
    return (
        f"a box of {g.box_height:g} x {g.box_width:g} x {2 * g.gap:g} m "
        f"with a hot plate of {g.plate_height:g} x {g.plate_width:g} m at its centre"
    )
