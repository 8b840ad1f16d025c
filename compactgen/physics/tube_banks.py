"""Published correlations for banks of tubes in cross flow.

Lengths are in tube widths, and the Reynolds number is on the width and the superficial velocity.
"""

import math

from compactgen.physics.flat_plate import laminar_plate_nusselt


def bank_euler(staggered: bool, a: float, b: float, rows: int, reynolds: float) -> float:
    """Pressure drop over rho u^2 / 2 for pitches a across and b along the flow: Gaddis and Gnielinski (1985)."""
    diagonal = math.hypot(a / 2, b)
    oblique = staggered and 2 * (diagonal - 1) < a - 1  # the narrowest section lies between the rows
    speed_up = a / (2 * (diagonal - 1) if oblique else a - 1)
    narrow = reynolds * speed_up
    shape = ((b**0.5 - 0.6) ** 2 + 0.75) / ((4 * a * b - math.pi) * (diagonal if oblique else a) ** 1.6)
    ends = (2 * (diagonal - 1) / (a * (a - 1)) if oblique else 1 / a) ** 2 * max(0.0, 1 / rows - 0.1)
    if staggered:
        form = (2.5 + 1.2 / (a - 0.85) ** 1.08 + 0.4 * (b / a - 1) ** 3 - 0.01 * (a / b - 1) ** 3) / narrow**0.25
        onset = -math.expm1(-(narrow + 200) / 1000)
    else:
        form = (0.22 + 1.2 * (1 - 0.94 / b) ** 0.6 / (a - 0.85) ** 1.3) * 10 ** (0.47 * (b / a - 1.5))
        form = (form + 0.03 * (a - 1) * (b - 1)) / narrow ** (0.1 * b / a)
        onset = -math.expm1(-(narrow + 1000) / 2000)
    return (280 * math.pi * shape / narrow + (form + ends) * onset) * (rows - oblique) * speed_up**2


def bank_nusselt(staggered: bool, a: float, b: float, rows: int, reynolds: float, prandtl: float) -> float:
    """Mean Nusselt number on the diameter and the log-mean difference: Gnielinski (1978)."""
    void = 1 - math.pi / (4 * a * min(b, 1.0))
    streamed = reynolds * math.pi / 2 / void  # on half the perimeter
    laminar = laminar_plate_nusselt(streamed, prandtl)
    turbulent = 0.037 * streamed**0.8 * prandtl / (1 + 2.443 * streamed**-0.1 * (prandtl ** (2 / 3) - 1))
    inner = 1 + (2 / (3 * b) if staggered else 0.7 / void**1.5 * (b / a - 0.3) / (b / a + 0.7) ** 2)
    bank = inner if rows >= 10 else (1 + (rows - 1) * inner) / rows
    return (0.3 + math.hypot(laminar, turbulent)) * bank * 2 / math.pi
