"""Conduction from a tower's foot along its cores, and from those into its sheets."""

import math

from compactgen.geometry import Fins
from compactgen.physics.surfaces import fin_efficiency


def stack_efficiencies(fins: Fins, conductivity: float, conductance: float) -> tuple[float, float]:
    """Of the sheets, and of the whole stack on the foot's temperature. It has `conductance` when isothermal.

    The sheets are straight fins of the height `cores.reach`, and conduct G = eta G_isothermal.
    The cores, of section A and conductivity k, are a bare rod of the length `lead`, and then a fin of length S:

        R = lead / (k A) + m / (G tanh m),  m = sqrt(G S / (k A))

    in K/W. It holds for an even heat transfer coefficient, and for sheets whose efficiency is above 0.5.
    """
    cores = fins.cores
    assert cores
    sheets = fin_efficiency(conductance / fins.wetted_area, conductivity, fins.thickness / 2, cores.reach)
    carried, rod = sheets * conductance, (cores.conductivity or conductivity) * cores.section
    m = max(math.sqrt(carried * fins.box.size[1] / rod), 1e-9)
    return sheets, sheets / (carried * cores.lead / rod + m / math.tanh(m))
