"""The forced channel between isothermal plates of Teertstra, Yovanovich and Culham (1999)."""

from pathlib import Path

from compactgen_openfoam.convergence import History, read_columns
from compactgen_openfoam.verify import solvers
from compactgen_openfoam.verify.grid import BlockMesh, Pull, Span, write_mesh
from compactgen_openfoam.verify.study import Problem, folder_name

REYNOLDS = (0.26, 1.0, 3.0, 10.0, 20.0, 50.0, 175.0)
PAPER_RMS = 0.021
GAP = 0.002
VISCOSITY = 1.6e-5
GAP_REYNOLDS = 1000.0  # U b / nu; laminar, and high enough that Re* alone decides Nu, as the model has it
LONGEST = 100 * GAP  # a lower Re* slows the air instead, which keeps the cells' aspect ratio down

_SIDES = {"-x": "inlet", "+x": "outlet", "-y": "plate", "+y": "mirror"}


def channel(reynolds: float, levels: tuple[int, ...] = (4, 6)) -> Problem:
    """Nu on the gap and the inlet temperature, at Re* = U b^2 / (nu L), from half the channel.

    The heat is what the air carries away. The plate's own flux has no limit under refinement, since the
    hot plate touches the cold inlet and conducts into it.
    """
    length = min(GAP * GAP_REYNOLDS / reynolds, LONGEST)
    speed = reynolds * VISCOSITY * length / GAP**2
    note = f"Half of a channel between hot plates, with a uniform inflow along x, at Re* = {reynolds:g}."
    patches = {
        "inlet": solvers.PatchConditions("patch", solvers.COLD, speed),
        "outlet": solvers.PatchConditions("patch"),
        "plate": solvers.HOT_WALL,
        "mirror": solvers.MIRROR,
        "frontAndBack": solvers.PatchConditions("empty"),
    }

    def write(folder: Path, level: int) -> int:
        along = Span(length, Pull(14, length, 2))
        grid = BlockMesh(([along], [Span(GAP / 2, Pull(4, GAP / 2, 1.5))], [Span(GAP)]), level)
        write_mesh(folder, grid, patches, lambda side, _: _SIDES.get(side, "frontAndBack"), note)
        relaxation = solvers.Relaxation(0.8, 1.0)
        solvers.write_flow(folder, patches, note, viscosity=VISCOSITY, start=solvers.COLD, relaxation=relaxation)
        return grid.cells

    def monitor(folder: Path) -> History:
        names = "plate", "inlet", "outletAdvection", "outletFlow"
        plate, inlet, advected, flow = (table[:, 0] for table in read_columns(folder, *names))
        carried = (advected - solvers.COLD * flow) * solvers.PRANDTL / VISCOSITY  # over the conductivity
        return History({"Nu": carried / (solvers.RISE * length)}, 1 - carried / (plate + inlet))

    return Problem(folder_name(Re=reynolds), solvers.FLOW_SOLVER, levels, write, monitor)
