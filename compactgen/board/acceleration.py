"""Anderson's (1965) acceleration of a fixed-point iteration."""

from __future__ import annotations

import numpy as np

from compactgen.spatial.boxes import Floats

_MEMORY = 8  # past iterations that each step is fitted to


class PastIterates:
    """The mix of past targets whose steps cancel best."""

    def __init__(self) -> None:
        self._last: tuple[Floats, Floats] | None = None
        self._steps = self._targets = np.zeros((_MEMORY, 0))
        self._gram, self._count = np.zeros((_MEMORY, _MEMORY)), 0

    def extrapolate(self, target: Floats, step: Floats) -> Floats:
        """The next state, from the plain iteration's `target` and any weighted measure of its `step`."""
        last, self._last = self._last, (target, step)
        if last is None:
            self._steps, self._targets = np.empty((_MEMORY, len(step))), np.empty((_MEMORY, len(target)))
            return target
        row = self._count % _MEMORY
        self._targets[row], self._steps[row] = target - last[0], step - last[1]
        self._count += 1
        steps = self._steps[: self._count]
        kept = len(steps)
        self._gram[row, :kept] = self._gram[:kept, row] = steps @ steps[row]
        gram = self._gram[:kept, :kept]
        gram = gram + np.diag(1e-8 * gram.diagonal() + 1e-300)
        return target - np.linalg.solve(gram, steps @ step) @ self._targets[:kept]
