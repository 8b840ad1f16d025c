"""The share of a zone's drag that OpenFOAM loses on the zone's two ends.

The solver carries the flow on faces, and applies drag to the cells' own velocities. Where the drag jumps, these
fall below the flow's, so a zone of few cells resists too little. A row of equal cells shows by how much.
"""

import numpy as np

_AIR_CELLS = 6  # before the zone and behind it
_MOST_CELLS = 24  # beyond which less than 1 % is lost
_MOST_GAIN = 1.5


def drag_gain(
    cells: int, linear: float, quadratic: float, others: tuple[float, float], viscous: float, relaxation: float
) -> float:
    """The factor on a zone's drag with which a steady solver gives the pressure drop that the drag stands for.

    At the velocity u, in units of the flow's U, a cell's drag is (`linear` + `quadratic` u) u rho U^2. `others` are
    the sums of those two terms over the other axes, which OpenFOAM puts on the same diagonal. `viscous` is
    diffusion's share of that diagonal, and `relaxation` is that of U. The equations are upwind momentum, and
    continuity with OpenFOAM's own interpolation of the flow to the faces.

    >>> round(drag_gain(4, 0.0, 0.5, (0.0, 0.0), 0.0, 0.7), 2)
    1.07
    """
    from scipy.optimize import root

    if not (1 < cells <= _MOST_CELLS and linear + quadratic > 1e-4):
        return 1.0
    zone, wanted = np.pad(np.ones(cells), _AIR_CELLS), cells * (linear + quadratic)
    count = len(zone)

    def residuals(state: np.ndarray) -> np.ndarray:
        u, p, gain = state[:count], wanted * state[count:-1], state[-1]
        drag = zone * gain * (linear + quadratic * np.abs(u))
        mobility = relaxation / (1 + viscous + drag + zone * (others[0] + others[1] * np.abs(u)))
        gradient = np.diff([p[0], *(p[1:] + p[:-1]) / 2, 0.0])
        free = u + mobility * gradient
        flows = (free[1:] + free[:-1] - (mobility[1:] + mobility[:-1]) * np.diff(p)) / 2
        momentum = (np.diff(u, prepend=1.0) + drag * u + gradient) / (1 + wanted)
        return np.concatenate([momentum, flows - 1, [free[-1] + 2 * mobility[-1] * p[-1] - 1, p[0] / wanted - 1]])

    start = np.concatenate([np.ones(count), 1 - (np.cumsum(zone) - zone / 2) / cells, [1.0]])
    found = root(residuals, start, method="lm")
    # Two cells of a heavy, isotropic drag cannot give their loss at all. Such a zone gets a warning for its cells.
    return float(np.clip(found.x[-1], 1.0, _MOST_GAIN))
