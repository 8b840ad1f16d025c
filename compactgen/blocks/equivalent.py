"""The effective conductivity of one stated case, with all that is needed to judge it."""

from dataclasses import dataclass

from compactgen.compact import Validity
from compactgen.errors import InputError
from compactgen.model import STANDARD_GRAVITY
from compactgen.physics.conductivity import Method, effective_conductivity
from compactgen.physics.fluids import fluid_properties, fluid_warnings
from compactgen.physics.nusselt import ASSUMED, Correlation, Parameter
from compactgen.rating.orientation import STEEPEST_TILT
from compactgen.rating.ranges import correlation_validity, validity

_PAPER_CLAIM = 0.02  # the error that Brucker, Ressler and Majdalani state for their two terms


@dataclass(frozen=True, kw_only=True)
class Equivalent:
    """A k_e in W/(m K), with the numbers of the case that it holds for."""

    correlation: str
    method: Method
    k_e: float
    u: float
    length: float
    fluid: str
    fluid_conductivity: float
    bare_u: float  # of the bare shape in the fluid itself
    film_temperature: float
    grashof: float
    mu_cp: float
    prandtl: float  # this and the next two are with k_e
    rayleigh: float
    nusselt: float
    validity: tuple[Validity, ...]
    warnings: tuple[str, ...]


def equivalent_fluid(
    table_row: Correlation,
    body: dict[Parameter, float],
    *,
    u: float,
    length: float,
    surface: float,
    ambient: float,
    fluid: str,
    pressure: float,
    method: Method,
) -> Equivalent:
    """The fluid in which a bare shape of this `length` in m has the coefficient `u` in W/(m2 K).

    It solves U L / k_e = Nu(Gr, mu cp / k_e) for one row of Brucker, Ressler and Majdalani (2003), whose range is
    checked at k_e. Temperatures are in K. `body` holds the values that the row's constants depend on, as far as
    they are known.
    """
    if unused := [name for name in body if name not in table_row.parameters]:
        raise InputError(f"{table_row.id} does not depend on the {_spelt(unused[0])}", "Leave that option out")
    row = table_row.for_body(**{str(name): value for name, value in body.items()})
    rise, film = surface - ambient, (surface + ambient) / 2
    coolant = fluid_properties(fluid, ambient + row.film_weight * rise, pressure)
    buoyancy = fluid_properties(fluid, film, pressure).expansion * rise * STANDARD_GRAVITY
    grashof = abs(buoyancy) * length * length * length * (coolant.density / coolant.viscosity) ** 2
    mu_cp = coolant.viscosity * coolant.specific_heat
    k_e = effective_conductivity(row, u, length, grashof, mu_cp, method)
    bare_u = row.nusselt(grashof, mu_cp / coolant.conductivity) * coolant.conductivity / length

    ranges = correlation_validity(row, grashof, mu_cp / k_e)
    if row.q == 2 and "tilt" in body:
        ranges += (validity(row.id, "tilt", body["tilt"], 0.0, STEEPEST_TILT),)
    warnings = [limit.warning("with k_e") for limit in ranges if not limit.holds]
    warnings += fluid_warnings(fluid, surface, ambient, pressure)
    missing = [name for name in table_row.parameters if name not in body]
    warnings += [f"{row.id} depends on the {_spelt(name)}; {ASSUMED[name]:.3g} is assumed" for name in missing]
    if u < 0.99 * bare_u:
        warnings.append(f"U is below the bare shape's own {bare_u:.3g} W/(m2 K); check the area that it refers to")
    if buoyancy < 0 and {"up", "down", "inclined"} & set(row.id.split("-")) and "plate" in row.id:
        warnings.append(
            "the fluid sinks from this surface, so a face that looks up needs a row for one that looks down"
        )
    error = k_e / effective_conductivity(row, u, length, grashof, mu_cp) - 1
    if abs(error) > _PAPER_CLAIM:
        warnings.append(f"the paper's two terms are {error:+.1%} off the root here; the method refined is exact")
    return Equivalent(
        correlation=row.id,
        method=method,
        k_e=k_e,
        u=u,
        length=length,
        fluid=fluid,
        fluid_conductivity=coolant.conductivity,
        bare_u=bare_u,
        film_temperature=film,
        grashof=grashof,
        mu_cp=mu_cp,
        prandtl=mu_cp / k_e,
        rayleigh=grashof * mu_cp / k_e,
        nusselt=u * length / k_e,
        validity=ranges,
        warnings=tuple(warnings),
    )


def _spelt(name: str) -> str:
    return name.replace("_", " ")
