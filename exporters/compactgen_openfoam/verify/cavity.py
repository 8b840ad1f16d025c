"""The square cavity of de Vahl Davis (1983), which checks the solver's set-up."""

from pathlib import Path

from compactgen_openfoam.verify import solvers
from compactgen_openfoam.verify.grid import BlockMesh, Pull, Span, write_mesh
from compactgen_openfoam.verify.study import Problem, folder_name

SIDE = 0.1
BENCHMARK_NUSSELT = {1e3: 1.118, 1e4: 2.243, 1e5: 4.519, 1e6: 8.800}  # his mean values, by Rayleigh number

_PATCHES = {
    "hot": solvers.HOT_WALL,
    "cold": solvers.COLD_WALL,
    "insulated": solvers.PatchConditions("wall"),
    "frontAndBack": solvers.PatchConditions("empty"),
}
_SIDES = {"-x": "hot", "+x": "cold", "-y": "insulated", "+y": "insulated"}


def cavity(rayleigh: float, levels: tuple[int, ...] = (6, 9)) -> Problem:
    """The mean Nusselt number on the side's length."""
    note = f"A square cavity between a hot and a cold wall, at Ra = {rayleigh:g} and Pr = {solvers.PRANDTL}."
    wall = Pull(4, SIDE, 1.6)
    across = [Span(SIDE, wall, wall)]

    def write(folder: Path, level: int) -> int:
        grid = BlockMesh((across, across, [Span(SIDE)]), level)
        write_mesh(folder, grid, _PATCHES, lambda side, _: _SIDES.get(side, "frontAndBack"), note)
        solvers.write_flow(
            folder,
            _PATCHES,
            note,
            viscosity=solvers.viscosity_for(rayleigh, SIDE),
            start=solvers.COLD + solvers.RISE / 2,
            relaxation=solvers.buoyant_relaxation(rayleigh, level / 2),
        )
        return grid.cells

    monitor = solvers.wall_monitor("Nu", 1 / SIDE, "hot", "cold")
    return Problem(folder_name(Ra=rayleigh), solvers.FLOW_SOLVER, levels, write, monitor)
