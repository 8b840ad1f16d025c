"""The warning for temperatures that no electronics reach."""

from collections.abc import Sequence

from compactgen.model import ZERO_CELSIUS, PartData
from compactgen.support.wording import listed

_TOO_HOT = ZERO_CELSIUS + 250  # solder has melted


def overheating_warnings(parts: Sequence[PartData], temperatures: Sequence[float]) -> list[str]:
    """Names the parts that are that hot, but for those that are held there.

    >>> overheating_warnings([PartData(name="U1", emissivity=0.9)], [600.0])
    ['U1: at up to 327 C, hotter than electronics survive; check the power and the length unit']
    """
    hot = [
        (temperature, part)
        for part, temperature in zip(parts, temperatures, strict=True)
        if part.surface_temperature is None and temperature > _TOO_HOT
    ]
    if not hot:
        return []
    hot.sort(key=lambda entry: -entry[0])
    note = (
        f"{listed([part.name for _, part in hot])}: at up to {hot[0][0] - ZERO_CELSIUS:.0f} C, "
        "hotter than electronics survive; check the power and the length unit"
    )
    return [note if hot[0][1].emissivity else f"{note}, and give an emissivity, as radiation is left out"]
