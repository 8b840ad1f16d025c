"""A flat grille as a volume that cells can hold."""

from dataclasses import replace

from compactgen.geometry import Box, vector
from compactgen.model import FlowResistance


def with_thickness(grille: FlowResistance, thickness: float) -> FlowResistance:
    """A grille as a slab about its plane, with the same pressure drop. A volume is returned as it is.

    >>> with_thickness(FlowResistance(name="", box=Box((0, 0, 0), (1, 1, 0)), darcy=(0, 0, 3)), 0.5).darcy
    (0.0, 0.0, 6.0)
    """
    box = grille.box
    if min(box.size) > 0:
        return grille
    growth = [0.0 if side > 0 else thickness for side in box.size]
    origin = box.to_world([-extra / 2 for extra in growth])
    size = [side + extra for side, extra in zip(box.size, growth, strict=True)]
    return replace(
        grille,
        box=Box(vector(origin), vector(size), box.axes),
        darcy=vector([value / thickness for value in grille.darcy]),
        forchheimer=vector([value / thickness for value in grille.forchheimer]),
    )
