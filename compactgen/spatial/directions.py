"""Directions as users type them."""

import math

from compactgen.errors import InputError


def parse_direction(text: str) -> tuple[float, float, float]:
    """The unit vector of `+x`, `-z`, or three numbers.

    >>> parse_direction("-z"), parse_direction("3, 0, 4")
    ((0.0, 0.0, -1.0), (0.6, 0.0, 0.8))
    """
    word = text.strip().lower()
    axis = word[1:] if word[:1] in "+-" else word
    try:
        if axis in ("x", "y", "z"):
            x, y, z = ((-1.0 if word[0] == "-" else 1.0) if name == axis else 0.0 for name in "xyz")
        else:
            x, y, z = map(float, word.strip("()").replace(",", " ").split())
    except ValueError:
        x = y = z = 0.0
    norm = math.hypot(x, y, z)
    if not 0 < norm < math.inf:
        raise InputError(f"{text!r} is no direction", "Write an axis such as -z, or three numbers such as 0,1,-1")
    return (x / norm, y / norm, z / norm)
