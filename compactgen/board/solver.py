"""The steady state of a conduction network whose losses depend on all its temperatures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from compactgen.board.links import Links
from compactgen.spatial.boxes import Flags, Floats, Indices

_MEMORY = 8  # past iterations that each step is fitted to
_MOST_ITERATIONS = 300


@dataclass(frozen=True, eq=False)
class Losses:
    """What the nodes lose at given temperatures, filled in by each surface in turn."""

    heat: Floats  # W, for each node
    slope: Floats  # roughly its derivative, W/K
    relief: Floats  # roughly how much less it is per kelvin of the node upstream, W/K
    air: Floats  # for each part, the rise of the air that reaches it

    @classmethod
    def none(cls, nodes: int, parts: int) -> Losses:
        return cls(np.zeros(nodes), np.zeros(nodes), np.zeros(nodes), np.zeros(parts))


@dataclass(frozen=True, eq=False)
class Network:
    links: Links
    power: Floats
    held: Flags  # the nodes that keep their first temperature
    upstream: Indices  # each node's neighbour against the flow; -1 for none


def settle(
    network: Network, exchange: Callable[[Floats, Floats], Losses], start: Floats, limits: Floats, tolerance: float
) -> tuple[Floats, bool]:
    """The nodes' rises followed by the parts' air, and whether they settled.

    Each step solves the network with the losses' slopes, which is factorised again only when they have
    moved far. Anderson's acceleration makes up for the couplings that it leaves out.
    The last call of `exchange`, which takes the rises and the air, is at the state returned.
    """
    nodes, state = len(network.power), start
    used, solve, history = np.zeros(nodes), None, _History(len(state))
    for _ in range(_MOST_ITERATIONS):
        rise, air = state[:nodes], state[nodes:]
        losses = exchange(rise, air)
        if solve is None or _moved(losses.slope, used):
            used, solve, history = losses.slope, _factorise(network, losses), _History(len(state))
        surplus = (network.power - losses.heat - network.links.outflow(rise)) * ~network.held
        step = np.concatenate([solve(surplus), losses.air - air])
        balanced = abs(surplus.sum()) <= 1e-4 * np.abs(losses.heat).sum()
        if balanced and np.abs(step).max() <= tolerance * np.abs(state).max():
            return state, True
        state = np.clip(history.extrapolate(state + step, step), *limits)
    return state, False


def linear_solution(network: Network, losses: Losses, rise: Floats) -> Floats:
    """The nodes' rises if their `losses`, taken at `rise`, were linear in the temperatures."""
    surplus = (network.power - losses.heat - network.links.outflow(rise)) * ~network.held
    return rise + _factorise(network, losses)(surplus)


class _History:
    """Anderson's acceleration: the mix of past targets whose steps cancel best."""

    def __init__(self, size: int) -> None:
        self._steps, self._targets = np.zeros((2, _MEMORY, size))
        self._last: tuple[Floats, Floats] | None = None
        self._count = 0

    def extrapolate(self, target: Floats, step: Floats) -> Floats:
        last, self._last = self._last, (target, step)
        if last is None:
            return target
        self._targets[self._count % _MEMORY], self._steps[self._count % _MEMORY] = target - last[0], step - last[1]
        self._count += 1
        steps = self._steps[: self._count]
        gram = steps @ steps.T
        gram += np.diag(1e-8 * gram.diagonal() + 1e-300)
        return target - np.linalg.solve(gram, steps @ step) @ self._targets[: self._count]


def _moved(slope: Floats, used: Floats) -> bool:
    return bool(np.any(slope > 2.5 * used) or np.any(slope < used / 5) or not 0.6 < slope.sum() / used.sum() < 1.5)


def _factorise(network: Network, losses: Losses) -> Callable[[Floats], Floats]:
    links, held, nodes = network.links, network.held, len(network.power)
    diagonal = losses.slope + 1e-300
    for ends in (links.first, links.second):
        diagonal = diagonal + np.bincount(ends, links.conductance, nodes)
    loose = ~(held[links.first] | held[links.second])
    first, second, conductance = links.first[loose], links.second[loose], links.conductance[loose]
    every, behind = np.arange(nodes), np.flatnonzero(network.upstream >= 0)
    places = (
        np.concatenate([first, second, every, behind]),
        np.concatenate([second, first, every, network.upstream[behind]]),
    )
    values = np.concatenate([-conductance, -conductance, diagonal, -losses.relief[behind]])
    if nodes < 60:  # spares a small model SciPy's import
        dense = np.zeros((nodes, nodes))
        np.add.at(dense, places, values)
        return lambda surplus: np.linalg.solve(dense, surplus).astype(float)

    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    matrix, options = csc_array((values, places), (nodes, nodes)), {"SymmetricMode": True}
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=1, options=options).solve
