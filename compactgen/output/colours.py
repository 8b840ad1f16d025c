"""The colour scale of every temperature map."""

import numpy as np
from numpy.typing import NDArray

# From cool to hot, and ever lighter, so that a grey print reads the same way.
HEAT_COLOURS = ((28, 22, 74), (98, 32, 122), (176, 52, 98), (232, 104, 48), (250, 180, 52), (252, 246, 176))


def heat_palette(levels: int = 256) -> NDArray[np.uint8]:
    """Red, green and blue for each level.

    >>> heat_palette(2).tolist()
    [[28, 22, 74], [252, 246, 176]]
    """
    stops = np.linspace(0, levels - 1, len(HEAT_COLOURS))
    channels = [np.interp(np.arange(levels), stops, channel) for channel in np.transpose(HEAT_COLOURS)]
    return np.column_stack(channels).astype(np.uint8)
