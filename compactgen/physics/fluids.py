"""The properties of a coolant: built-in air, or any of CoolProp's fluids."""

import math
from dataclasses import dataclass

from compactgen.errors import InputError
from compactgen.physics.air import PRESSURE_RANGE, TEMPERATURE_RANGE, air


@dataclass(frozen=True)
class Fluid:
    density: float
    viscosity: float
    conductivity: float
    specific_heat: float
    expansion: float  # -d ln(density) / dT


def fluid_properties(name: str, temperature: float, pressure: float) -> Fluid:
    """At a temperature in K and a pressure in Pa; `name` is `air` or as CoolProp spells it."""
    if _is_air(name):
        gas = air(temperature, pressure)
        return Fluid(gas.density, gas.viscosity, gas.conductivity, gas.specific_heat, 1 / temperature)
    keys = ("Dmass", "viscosity", "conductivity", "Cpmass", "d(Dmass)/d(T)|P")
    density, viscosity, conductivity, specific_heat, slope = (
        _look_up(key, name, temperature, pressure) for key in keys
    )
    return Fluid(density, viscosity, conductivity, specific_heat, -slope / density)


def fluid_warnings(name: str, surface: float, ambient: float, pressure: float) -> list[str]:
    """What makes one set of properties unfit for the layer between these two temperatures."""
    if _is_air(name):
        ranges = {"film temperature": ((surface + ambient) / 2, *TEMPERATURE_RANGE, "K")}
        ranges["pressure"] = (pressure, *PRESSURE_RANGE, "Pa")
        return [
            f"the {quantity} of {value:.4g} {unit} is outside the range {low:g} to {high:g} {unit} of built-in air"
            for quantity, (value, low, high, unit) in ranges.items()
            if not low <= value <= high
        ]
    near, far = (fluid_properties(name, temperature, pressure) for temperature in (surface, ambient))
    if max(near.density, far.density) > 3 * min(near.density, far.density):
        return [f"{name} boils or condenses, or nearly so, at the surface; the correlations are for one phase"]
    if near.expansion * far.expansion < 0:
        return [f"{name} is densest between the two temperatures; the correlations do not hold there"]
    return []


def _is_air(name: str) -> bool:
    return name.lower() == "air"


def _look_up(key: str, name: str, temperature: float, pressure: float) -> float:
    try:
        from CoolProp.CoolProp import PropsSI
    except ImportError:
        raise InputError("fluids other than air need CoolProp", "Run: pip install 'compactgen[fluids]'") from None
    try:
        value = float(PropsSI(key, "T", temperature, "P", pressure, name))
    except ValueError as error:
        reason = str(error).split(" : PropsSI")[0].splitlines()[0]
    else:
        if math.isfinite(value):
            return value
        reason = "it is not finite"
    raise InputError(
        f"CoolProp has no {key} of {name!r} at {temperature:.5g} K and {pressure:g} Pa ({reason})",
        "Check the state, and use a name such as Water, Nitrogen or INCOMP::MEG-30%",
    )
