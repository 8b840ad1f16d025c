"""The geometries and RMS differences that Teertstra, Yovanovich and Culham (2006) publish."""

import math

from compactgen.physics.shape_factor import PlateInBox

Ratios = tuple[float, float, float]  # Lo/Li, L/W and b/Lo

EXAMPLE: Ratios = (1.2, 1.0, 1.0)
RAYLEIGH = (5e2, 5e3, 5e4, 5e5, 5e6)

# Table 2, in per cent, by Lo/Li and L/W; and the values of b/Lo behind it, by L/W.
SHAPE_FACTOR_RMS = {(1.05, 1): 9.0, (1.2, 1): 12.8, (1.6, 1): 7.4, (2.0, 1): 6.9, (1.2, 2): 5.3, (1.6, 2): 6.0}
SHAPE_FACTOR_GAPS = {1: (0.1, 0.15, 0.2, 0.3, 0.5, 0.8, 1.0), 2: (0.025, 0.05, 0.075, 0.1, 0.15, 0.25, 0.4, 0.5)}

# Tables 3 and 4, in per cent.
NUSSELT_RMS: dict[Ratios, float] = {
    (size, aspect, gap): rms
    for (size, aspect), row in {
        (1.05, 1.0): (10.8, 10.4, 8.0, 3.5, 2.6),
        (1.2, 1.0): (5.8, 6.2, 9.2, 3.4, 4.4),
        (1.6, 1.0): (10.8, 6.9, 7.0, 5.6, 9.2),
        (2.0, 1.0): (6.2, 7.0, 7.1, 7.0, 20.7),
        (1.2, 0.5): (7.2, 6.8, 5.0, 3.8, 6.5),
        (1.6, 0.5): (6.4, 6.8, 6.4, 4.6, 8.2),
        (1.2, 2.0): (16.5, 17.1, 14.6, 11.4, 12.1),
        (1.6, 2.0): (7.5, 9.0, 7.9, 7.1, 14.4),
    }.items()
    for gap, rms in zip((1.0, 0.5, 0.2, 0.1, 0.05), row, strict=True)
}

# Six of those that hold every Lo/Li and L/W, and every b/Lo but the narrowest, which is slow to converge.
SELECTION: tuple[Ratios, ...] = (
    (1.05, 1.0, 0.5),
    (1.2, 1.0, 1.0),
    (1.6, 1.0, 0.2),
    (2.0, 1.0, 0.5),
    (1.2, 0.5, 0.1),
    (1.6, 2.0, 0.2),
)


def nusselt_rms(geometry: PlateInBox) -> float | None:
    """The published RMS difference as a fraction, if the geometry is similar to one of the paper's."""
    size, aspect, gap = (round(ratio, 6) for ratio in geometry.ratios)
    similar = math.isclose(geometry.box_width / geometry.plate_width, size, rel_tol=1e-5)
    return NUSSELT_RMS[size, aspect, gap] / 100 if similar and (size, aspect, gap) in NUSSELT_RMS else None
