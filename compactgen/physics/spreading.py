"""Spreading resistance under a heat source, from its mean temperature. SI units."""

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64] | float


def base_spreading(
    source: Values, base: Values, thickness: Values, conductivity: Values, cooling: Values
) -> Values:
    """From a centred source to the mean temperature of the face that it is on (Lee, Song, Au and Moran 1995).

    `source` and `base` are areas; `cooling` is the conductance from the far face, in W/K.

    >>> round(float(base_spreading(1e-4, 2.5e-3, 0.004, 200.0, 0.5)), 2)
    0.26
    """
    radius = np.sqrt(base / np.pi)
    ratio = np.sqrt(np.minimum(source / base, 1.0))
    eigenvalue = np.pi + 1 / (np.sqrt(np.pi) * ratio)
    biot = cooling / (np.pi * radius * conductivity)
    depth = np.tanh(eigenvalue * thickness / radius)
    shape = (biot * depth + eigenvalue) / (biot + eigenvalue * depth)
    return 0.5 * (1 - ratio) ** 1.5 * shape / (conductivity * np.sqrt(source))


def board_constriction(
    area: Values, perimeter: Values, thickness: Values, in_plane: float, through: float
) -> Values:
    """What a source on one face of a wide orthotropic board adds to the spreading of a thin sheet.

    It joins the limit of a wide source, t / (3 k_z A), to that of a small one on a half-space of
    conductivity sqrt(k_xy k_z).

    >>> round(float(board_constriction(1e-4, 0.04, 0.0016, 20.0, 0.3)))
    10
    """
    wide = thickness / (3 * through * area)
    small = 0.473 / np.sqrt(in_plane * through * area) * np.sqrt(4 * np.sqrt(area) / perimeter)
    return (wide**-1.05 + small**-1.05) ** (-1 / 1.05)


def layer_constriction(area: Values, perimeter: Values, depth: Values, dielectric: float) -> Values:
    """From a source on a board's face to a copper plane at `depth` beneath it, in K/W.

    It is `board_constriction` for a slab whose wide limit is depth / (k A).

    >>> round(float(layer_constriction(4e-4, 0.08, 0.0003, 0.3)), 1)
    2.4
    """
    return board_constriction(area, perimeter, 3 * depth + 1e-12, dielectric, dielectric)


def underside_resistances(
    spans: NDArray[np.float64], size: NDArray[np.float64], height: float, in_plane: float, through: float
) -> NDArray[np.float64]:
    """The rise of each patch of a block's underside over the mean of that face, per watt into each, in K/W.

    `spans[i, axis]` holds where patch i starts and ends, as shares of the face's `size`. The block's other faces
    lose nothing. Each wave cos(m pi x) cos(n pi y) of wavenumber w meets the resistance 1 / (k w tanh(w t)), in a
    block stretched to be isotropic (Carslaw and Jaeger's slab). Finer waves than the series has stay local.

    >>> halves = np.array([[[0, 0.5], [0, 1]], [[0.5, 1], [0, 1]]])
    >>> underside_resistances(halves, np.array([0.01, 0.01]), 1e-5, 400.0, 400.0).round().tolist()
    [[21.0, -21.0], [-21.0, 21.0]]
    """
    waves = np.arange(int(np.clip(4 * np.sqrt(len(spans)), 8, 64)))
    middle, width = spans.mean(axis=2)[..., None], np.diff(spans)
    shapes = np.cos(np.pi * waves * middle) * np.sinc(waves * width / 2) * np.where(waves, np.sqrt(2), 1.0)
    modes = (shapes[:, 0, :, None] * shapes[:, 1, None, :]).reshape(len(spans), -1)[:, 1:]
    decay = np.pi * np.hypot(waves[:, None] / size[0], waves / size[1]).ravel()[1:] * np.sqrt(in_plane / through)
    each = 1 / (through * decay * np.tanh(decay * height) * size.prod())
    return (modes * each) @ modes.T + np.diag(0.1 * each[-1] / width.prod(axis=1)[:, 0])
