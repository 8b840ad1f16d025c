"""Sinks that are known only by their outline and a data-sheet resistance."""

from compactgen.geometry import Box, Fins
from compactgen.spatial.fin_arrays import plate_fins
from compactgen.spatial.frames import envelope

BASE_SHARE = 0.15  # of a sink's height, where its base's thickness is not given
_SOLID_SHARE = 0.25  # of the width, in a typical extrusion
_HEIGHT_PER_PITCH = 4.0


def assumed_fins(outline: Box, base_thickness: float | None = None) -> Fins:
    """A typical extrusion that fills `outline`, with its channels along the first axis."""
    _, width, total = outline.size
    base = base_thickness or BASE_SHARE * total
    pitch = max((total - base) / _HEIGHT_PER_PITCH, 2e-3)
    count = max(round(width / pitch), 2)
    return plate_fins(envelope(outline, base), count, _SOLID_SHARE * width / count, total - base)


def assumption(name: str, fins: Fins) -> str:
    return (
        f"{name}: only its resistance is known, so its drag rests on assumed fins "
        f"({fins.count} plates, {fins.thickness * 1e3:.2g} mm thick); give the real ones for its air flow"
    )
