"""Where a case lies in the range of a correlation or of the air's properties."""

from compactgen.compact import Validity
from compactgen.physics.air import PRESSURE_RANGE, TEMPERATURE_RANGE
from compactgen.physics.nusselt import Correlation

_HIGHEST_PRANDTL = 1e5  # of the data behind any correlation


def correlation_validity(
    row: Correlation, grashof: float, prandtl: float, diameter_ratio: float | None = None
) -> tuple[Validity, ...]:
    """Ra, and Pr where the row limits it, against the row's range.

    `diameter_ratio` is D / L of a vertical cylinder that the row treats as a flat wall, which holds while
    D / L is at least 35 / Gr^(1/4).
    """
    ranges = [("Ra", grashof * prandtl, *row.rayleigh)]
    if row.lowest_prandtl:
        ranges.append(("Pr", prandtl, row.lowest_prandtl, _HIGHEST_PRANDTL))
    if diameter_ratio:
        ranges.append(("L / (D Gr^0.25)", 1 / (diameter_ratio * max(grashof, 1e-12) ** 0.25), 0.0, 1 / 35))
    return tuple(validity(row.id, *limits) for limits in ranges)


def air_validity(film_temperature: float, pressure: float) -> tuple[Validity, ...]:
    """The film temperature in K and the pressure in Pa, against the range of the built-in air."""
    return (
        validity("the air properties", "film temperature in K", film_temperature, *TEMPERATURE_RANGE),
        validity("the air properties", "pressure in Pa", pressure, *PRESSURE_RANGE),
    )


def validity(model: str, quantity: str, value: float, low: float, high: float) -> Validity:
    """Where a quantity lies in a model's range."""
    return Validity(model=model, quantity=quantity, value=value, low=low, high=high)
