"""Dry air as an ideal gas."""

from dataclasses import dataclass

GAS_CONSTANT = 287.05  # J/(kg K)
TEMPERATURE_RANGE = (200.0, 700.0)  # K; within 1 % of CoolProp here
PRESSURE_RANGE = (1e3, 2e5)  # Pa; likewise


@dataclass(frozen=True)
class Air:
    temperature: float
    density: float
    viscosity: float
    conductivity: float
    specific_heat: float

    @property
    def kinematic_viscosity(self) -> float:
        return self.viscosity / self.density

    @property
    def heat_capacity(self) -> float:
        """Per volume, J/(m3 K)."""
        return self.density * self.specific_heat

    @property
    def prandtl(self) -> float:
        return self.viscosity * self.specific_heat / self.conductivity

    def grashof(self, rise: float, length: float, gravity: float) -> float:
        return gravity * abs(rise) / self.temperature * length**3 / self.kinematic_viscosity**2

    def rayleigh(self, rise: float, length: float, gravity: float) -> float:
        return self.grashof(rise, length, gravity) * self.prandtl


def air(temperature: float, pressure: float = 101325.0) -> Air:
    """Properties at a temperature in K and a pressure in Pa.

    Viscosity and conductivity follow Sutherland's form with a free exponent, and the specific heat a
    parabola, all fitted to CoolProp's air at 1 atm over `TEMPERATURE_RANGE`.

    >>> round(air(300.0).conductivity, 4), round(air(300.0).prandtl, 2)
    (0.0264, 0.71)
    """
    ratio = temperature / 300.0
    return Air(
        temperature=temperature,
        density=pressure / (GAS_CONSTANT * temperature),
        viscosity=1.85408e-5 * ratio**1.57716 * (300.0 + 75.94) / (temperature + 75.94),
        conductivity=0.0263831 * ratio**1.67532 * (300.0 + 60.89) / (temperature + 60.89),
        specific_heat=1005.06 + 3.197e-4 * (temperature - 224.3) ** 2,
    )
