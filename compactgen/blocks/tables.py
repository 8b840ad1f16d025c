"""A two-temperature block's table of h, in other air or scaled."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from compactgen.compact import TABLE_PRESSURE, TABLE_TEMPERATURE, Block
from compactgen.physics.air import Air, air


def coefficients(block: Block, film: Air, speeds: ArrayLike) -> NDArray[np.float64]:
    """h in W/(m2 K) at superficial speeds in m/s, at the table's Nusselt and Reynolds numbers in the air `film`.

    A block without a table has its constant at every speed.
    """
    if not block.heat_transfer_table:
        return np.full(np.shape(speeds), block.heat_transfer_coefficient or 0.0)
    tabulated = air(TABLE_TEMPERATURE, TABLE_PRESSURE)
    alike = np.multiply(speeds, tabulated.kinematic_viscosity / film.kinematic_viscosity)
    return np.interp(alike, *np.transpose(block.heat_transfer_table)) * film.conductivity / tabulated.conductivity


def scaled_exchange(block: Block, factor: float) -> Block:
    """The block with `factor` times its h. Its fins are no longer resolved, as they would not follow."""
    return replace(
        block,
        heat_transfer_coefficient=factor * (block.heat_transfer_coefficient or 0.0),
        heat_transfer_table=tuple((speed, factor * h) for speed, h in block.heat_transfer_table),
        rings=tuple(scaled_exchange(ring, factor) for ring in block.rings),
        turbulent=block.turbulent and scaled_exchange(block.turbulent, factor),
        tip_transfer_units=factor * block.tip_transfer_units,
        resolved=False,
    )
