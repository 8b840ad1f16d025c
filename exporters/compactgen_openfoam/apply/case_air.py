"""The air of a user's case: its properties and its turbulence model, and how they differ from the model's."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.errors import InputError
from compactgen.physics.air import Air
from compactgen.support.wording import describe_direction
from compactgen_openfoam.apply.lists import numbers
from compactgen_openfoam.apply.mesh import Reals
from compactgen_openfoam.apply.region import CaseRegion, condition_of
from compactgen_openfoam.apply.settings import Settings, number, section, word
from compactgen_openfoam.entries import MOLAR_MASS
from compactgen_openfoam.properties.contents import Contents

_MOLAR_GAS_CONSTANT = 8314.47
_DENSEST_GAS = 20.0  # kg/m3
OFF = ("off", "no", "false", "none", "0")


@dataclass(frozen=True)
class Turbulence:
    model: str  # empty for laminar flow
    solved: bool


def turbulence_of(region: CaseRegion) -> Turbulence:
    settings = region.settings("constant", "momentumTransport", "turbulenceProperties")
    kind = word(settings, "simulationType", "laminar")
    if kind == "laminar":
        return Turbulence("", False)
    keys = section(settings, kind)
    return Turbulence(word(keys, "model") or word(keys, f"{kind}Model", kind), word(keys, "turbulence") not in OFF)


def case_air(region: CaseRegion, contents: Contents) -> Air:
    """The model's air stands in for what the case does not state as a constant."""
    film, thermo = contents.film, region.thermo
    if "mixture" not in thermo:
        start = contents.start
        viscosity = (number(thermo, "nu") or film.kinematic_viscosity) * start.density
        conductivity = viscosity * start.specific_heat / (number(thermo, "Pr") or film.prandtl)
        return replace(start, viscosity=viscosity, conductivity=conductivity)
    transport, heat = section(thermo, "mixture", "transport"), section(thermo, "mixture", "thermodynamics")
    at_volume = number(heat, "Cv")
    specific_heat = number(heat, "Cp") or (at_volume and at_volume + _gas_constant(thermo)) or film.specific_heat
    viscosity = number(transport, "mu") or film.viscosity
    prandtl = number(transport, "Pr")
    conductivity = viscosity * specific_heat / prandtl if prandtl else film.conductivity
    density = float(densities(region, contents, film.temperature, region.survey.start).mean())
    if density > _DENSEST_GAS:
        cause = f"the fluid around the blocks weighs {density:.4g} kg/m3, and the blocks hold for air"
        raise InputError(cause, "Put the sinks into a region of air", file=region.files.folder)
    return Air(film.temperature, density, viscosity, conductivity, specific_heat)


def densities(region: CaseRegion, contents: Contents, temperature: Reals | float, time: str) -> Reals:
    """In each cell, by the case's own equation of state."""
    thermo, cells = region.thermo, np.ones(region.mesh.cell_count)
    if "mixture" not in thermo:
        return cells * contents.start.density
    kind, state = (
        word(section(thermo, "thermoType"), "equationOfState"),
        section(thermo, "mixture", "equationOfState"),
    )
    if kind == "rhoConst":
        return cells * (number(state, "rho") or contents.start.density)
    if kind == "Boussinesq":
        density, reference, expansion = (number(state, key) or 0.0 for key in ("rho0", "T0", "beta"))
        return cells * density * (1 - expansion * (temperature - reference))
    pressure = number(state, "pRef") or region.cell_values("p", time)
    if pressure is None or np.min(pressure) <= 0:
        pressure = contents.model.conditions.pressure
    return cells * pressure / (_gas_constant(thermo) * temperature)


def air_warnings(region: CaseRegion, contents: Contents, air: Air) -> list[str]:
    """Where the case contradicts what the blocks were made for."""
    notes, film, conditions = [], contents.film, contents.model.conditions
    for quantity, theirs, ours, effect in (
        ("kinematic viscosity", air.kinematic_viscosity, film.kinematic_viscosity, "drag"),
        ("heat capacity per volume", air.heat_capacity, film.heat_capacity, "temperatures"),
    ):
        if not 0.8 < theirs / ours < 1.25:
            notes.append(
                f"the case's air has a {quantity} of {theirs:.3g}, and the blocks were made for {ours:.3g}; "
                f"their {effect} will differ from the prediction"
            )
    if not contents.conducting:
        return notes
    gravity = _vector(word(region.files.settings("constant/g"), "value"))
    cosine = gravity @ conditions.gravity / (np.linalg.norm(gravity) * np.linalg.norm(conditions.gravity) + 1e-30)
    if gravity.any() and cosine < 0.97:
        direction = describe_direction(tuple(gravity))
        notes.append(
            f"the case's gravity is {direction}, and the blocks were made for "
            f"{describe_direction(conditions.gravity)}; apply with --gravity={direction}"
        )
    field = region.files.settings(region.path(region.survey.start, "U"))
    inlets = (condition_of(field, patch) for patch in region.mesh.patches if patch.kind == "patch")
    speed = max((np.linalg.norm(_vector(word(inlet, "value"))) for inlet in inlets), default=0.0)
    if speed > 0.2 and not conditions.velocity:
        notes.append(
            f"air enters the case at {speed:.3g} m/s, and the blocks were made for still air, so their drag "
            "and k_e are wrong; give the speed at the sinks with --velocity and --flow, or use --block "
            "two-temperature"
        )
    return notes


def _gas_constant(thermo: Settings) -> float:
    return _MOLAR_GAS_CONSTANT / (number(section(thermo, "mixture", "specie"), "molWeight") or MOLAR_MASS)


def _vector(value: str) -> Reals:
    """Zero for what is no plain vector."""
    try:
        return numbers(value[:200].removeprefix("uniform")).reshape(3)
    except ValueError:
        return np.zeros(3)
