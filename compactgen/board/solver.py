"""The steady state of a conduction network whose losses depend on all its temperatures."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from compactgen.board.boxes import Flags, Floats
from compactgen.board.conduction import Links

_MEMORY = 8  # past iterations that each step is fitted to
_MOST_ITERATIONS = 300

# From the nodes' rises and the parts' air, to the nodes' losses, those losses' slopes, and the new air.
Exchange = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]


def settle(
    links: Links, exchange: Exchange, power: Floats, held: Flags, start: Floats, limits: Floats, tolerance: float
) -> tuple[Floats, bool]:
    """The nodes' rises followed by the parts' air, and whether they settled; `held` nodes keep their `start`.

    Each step solves the network with the losses' slopes on its diagonal, which is factorised again only
    when they have moved far. Anderson's acceleration makes up for the couplings that it leaves out.
    The last call of `exchange` is at the state returned.
    """
    nodes, state = len(power), start
    used, solve = np.zeros(nodes), None
    steps, targets = np.zeros((2, _MEMORY, len(state)))
    remembered, last_step, last_target = -1, state, state
    for _ in range(_MOST_ITERATIONS):
        rise, air = state[:nodes], state[nodes:]
        loss, slope, new_air = exchange(rise, air)
        if solve is None or _moved(slope, used):
            used, solve, remembered = slope, _factorise(links, slope, held), -1
        surplus = (power - loss - links.outflow(rise)) * ~held
        step = np.concatenate([solve(surplus), new_air - air])
        if np.abs(step).max() <= tolerance * np.abs(state).max() + 1e-12:
            return state, True
        target = state + step
        if remembered >= 0:
            steps[remembered % _MEMORY], targets[remembered % _MEMORY] = step - last_step, target - last_target
        remembered, last_step, last_target = remembered + 1, step, target
        if remembered:
            known = steps[:remembered]
            gram = known @ known.T
            gram.flat[:: len(gram) + 1] *= 1 + 1e-8
            gram.flat[:: len(gram) + 1] += 1e-300
            target = target - np.linalg.solve(gram, known @ step) @ targets[:remembered]
        state = np.clip(target, *limits)
    return state, False


def _moved(slope: Floats, used: Floats) -> bool:
    return bool(np.any(slope > 2.5 * used) or np.any(slope < used / 5) or not 0.6 < slope.sum() / used.sum() < 1.5)


def _factorise(links: Links, slope: Floats, held: Flags) -> Callable[[Floats], Floats]:
    nodes = len(slope)
    diagonal = slope + 1e-300
    for ends in (links.first, links.second):
        diagonal = diagonal + np.bincount(ends, links.conductance, nodes)
    loose = ~(held[links.first] | held[links.second])
    first, second, conductance = links.first[loose], links.second[loose], links.conductance[loose]
    if nodes < 60:  # spares a small model SciPy's import
        dense = np.diag(diagonal)
        np.subtract.at(dense, (first, second), conductance)
        np.subtract.at(dense, (second, first), conductance)
        return lambda surplus: np.linalg.solve(dense, surplus).astype(float)

    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    every = np.arange(nodes)
    rows, columns = np.concatenate([first, second, every]), np.concatenate([second, first, every])
    matrix = csc_array((np.concatenate([-conductance, -conductance, diagonal]), (rows, columns)), (nodes, nodes))
    options = {"SymmetricMode": True}
    return splu(
        matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=1, options=options
    ).solve
