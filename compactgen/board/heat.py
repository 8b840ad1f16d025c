"""The heat balance of the solids' nodes and of the air's cells."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from compactgen.airflow.network import AirState
from compactgen.airflow.wetted import wall_coefficient
from compactgen.board.conduction import node_powers
from compactgen.board.convection import Convection
from compactgen.board.links import Conduction
from compactgen.board.radiation import Radiation
from compactgen.errors import ConvergenceError
from compactgen.physics.air import Air
from compactgen.rating.operating import HOTTEST_RISE
from compactgen.spatial.boxes import Flags, Floats

_AT_WALLS = (
    0.7  # the coefficient of an enclosure's walls over a board's, as they are nearer to the air's temperature
)
_CURVATURE = 0.9  # their c of `wall_coefficient`


@dataclass(frozen=True, eq=False)
class HeatSolution:
    """Heats are in W, and arrays have one value a node."""

    rise: Floats
    air: AirState
    film: Air
    convected: Floats
    radiated: Floats
    conducted: Floats  # into stated walls
    supplied: float  # the powers, and what the held parts draw
    carried: float  # by the air to the open sides, or to an enclosure's walls
    speed: Floats  # of the air around each part
    steady: bool = True  # False where the flow kept swinging, so that its mean was taken

    @property
    def imbalance(self) -> float:
        """The share of the heat that the solids, or else the air, do not pass on."""
        convected, radiated = self.convected.sum(), self.radiated.sum()
        missing = max(
            abs(self.supplied - convected - radiated - self.conducted.sum()), abs(convected - self.carried)
        )
        return float(
            missing
            / (np.abs(self.convected).sum() + np.abs(self.radiated).sum() + np.abs(self.conducted).sum() + 1e-300)
        )


class HeatBalance:
    """Conduction, convection and radiation together.

    The solids' matrix holds only how their losses grow with their own temperatures. It is factorised again
    when that has moved far.
    """

    def __init__(self, convection: Convection, links: Conduction, radiation: Radiation) -> None:
        assembly, stream = convection.assembly, convection.stream
        self.convection, self.links, self.radiation = convection, links, radiation
        self.power, ambient = node_powers(assembly), stream.conditions.ambient
        self.wall_rise = radiation.surroundings - ambient
        stated = assembly.values("surface_temperature")
        self.held = np.r_[stated > 0, np.zeros(assembly.nodes - assembly.count, dtype=bool)]
        self.start = np.full(assembly.nodes, stream.rise if self.power.any() or self.held.any() else self.wall_rise)
        self.start[self.held] = stated[stated > 0] - ambient
        self.limits = min(-ambient / 2, self.start.min()), max(2 * HOTTEST_RISE, self.start.max())
        self.strikes = 0
        self._walls = np.zeros(convection.cells.mesh.cells)
        if stream.inside:
            walls, conductivity = convection.cells.walls(), stream.film.conductivity
            free = np.full(len(walls.cell), _AT_WALLS * conductivity / stream.layer)
            h = wall_coefficient(free, walls.depth, conductivity, stream.forced_share, _CURVATURE)
            self._walls = convection.cells.mesh.total(walls.cell, walls.area * h)
        self._slope = np.zeros(assembly.nodes)
        self._solve: Callable[[Floats], Floats] | None = None

    def step(self, rise: Floats, air: AirState, sweeps: int, refresh: bool) -> tuple[HeatSolution, Floats]:
        """The air as it is warmed by solids at `rise`, and the change of the rises that would balance them."""
        convection, network, nodes = self.convection, self.convection.network, len(rise)
        node, cell, film = convection.node, convection.cell, convection.film(rise, air)
        couplings = convection.couplings(rise, air, film)
        conductance = couplings.conductance
        heat = conductance * (rise[node] - air.rise[cell]) + couplings.extra
        total = network.mesh.total(cell, conductance) + self._walls
        taken = network.mesh.total(cell, heat) + self._walls * (self.wall_rise - air.rise)
        warmer = network.warmed(air.rise, taken, total, sweeps)
        convected = np.bincount(node, heat - conductance * (warmer - air.rise)[cell], nodes).astype(float)
        radiated, radiative = self.radiation.losses(rise, couplings.efficiency)
        conducted = convection.walls.losses(rise)
        surplus = self.power - convected - radiated - conducted - self.links.outflow(rise)
        if refresh or self._solve is None:
            passed_on = (network.passing + self._walls) / (network.passing + total + 1e-300)
            slope = np.bincount(node, conductance * passed_on[cell], nodes) + couplings.steeper + radiative
            slope += convection.walls.slope
            if not np.isfinite(slope).all():
                name = convection.assembly.layout.name
                raise ConvergenceError(f"{name}: the estimate's air flow diverged. Use `compactgen case --run`.")
            if self._solve is None or _moved(slope, self._slope):
                self._slope, self._solve = slope, _factorise(self.links, self.held, slope)
        found = HeatSolution(
            rise=rise,
            air=replace(air, rise=warmer),
            film=film,
            convected=convected,
            radiated=radiated,
            conducted=conducted,
            supplied=float(self.power.sum() - surplus[self.held].sum()),
            carried=network.leaving(warmer) + float(self._walls @ (warmer - self.wall_rise)),
            speed=couplings.speed,
        )
        return found, self._solve(surplus * ~self.held)


def _moved(slope: Floats, used: Floats) -> bool:
    return bool(np.any(slope > 2 * used + slope.mean()) or not 0.6 < slope.sum() / (used.sum() or 1.0) < 1.4)


def _factorise(links: Conduction, held: Flags, slope: Floats) -> Callable[[Floats], Floats]:
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    rows, columns, values = links.entries()
    loose, every = (rows == columns) | ~(held[rows] | held[columns]), np.arange(len(held))
    places = np.r_[rows[loose], every], np.r_[columns[loose], every]
    matrix = csc_array((np.r_[values[loose], slope + 1e-9 * slope.mean() + 1e-12], places), (len(held),) * 2)
    options = {"SymmetricMode": True}
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=1, options=options).solve
