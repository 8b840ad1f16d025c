"""The heat loss of a free-standing body without fins, and the k_e that a bare shape needs to lose more."""

from __future__ import annotations

import math
from dataclasses import dataclass

from compactgen.compact import Validity
from compactgen.geometry import Vector, dot
from compactgen.model import Body, Conditions
from compactgen.physics import cuboid
from compactgen.physics.air import Air, air
from compactgen.physics.conductivity import effective_conductivity
from compactgen.physics.correlations import CORRELATIONS
from compactgen.physics.flat_plate import laminar_plate_nusselt
from compactgen.physics.nusselt import Correlation
from compactgen.physics.surfaces import black_coefficient
from compactgen.rating.orientation import CUBOID, Orientation, along, orient, run_length
from compactgen.rating.ranges import air_validity, correlation_validity, validity

FLAT_PLATE = "flat-plate-forced-laminar"  # Nu = 0.664 Re^(1/2) Pr^(1/3), after Pohlhausen

_DISAGREEMENT = 0.2  # a row earns a warning where the finite body's model is this far off
_BIOT = 0.1  # up to which a body is isothermal


@dataclass(frozen=True, kw_only=True)
class BareRating:
    """A bare body's heat loss, with the correlation, length and area that gave it."""

    correlation: str
    length: float
    area: float
    convective: float  # W/K
    radiative: float  # W/K, to surroundings at the ambient temperature
    validity: tuple[Validity, ...]
    warnings: tuple[str, ...]  # apart from those that `validity` gives

    @property
    def conductance(self) -> float:
        """Convection and radiation together, W/K."""
        return self.convective + self.radiative


@dataclass(frozen=True, kw_only=True)
class PaperConductivity:
    """Brucker's k_e in W/(m K), with the correlation that it inverts."""

    correlation: str
    length: float
    area: float  # of the bare shape
    u: float  # of convection alone, on that area
    k_e: float
    validity: tuple[Validity, ...]  # of the correlation in a fluid of conductivity k_e


@dataclass(frozen=True)
class _Natural:
    """A bare shape in still air."""

    shape: Orientation
    row: Correlation
    air: Air
    grashof: float
    up: Vector

    def conductance(self, grashof: float) -> float:
        """G = Nu k A / L in W/K, at this Grashof number."""
        nusselt: float = self.row.nusselt(grashof, self.air.prandtl)
        return nusselt * self.air.conductivity * self.shape.area / self.shape.length

    def validity(self, prandtl: float) -> tuple[Validity, ...]:
        """The row's ranges, in a fluid of this Prandtl number."""
        shape = self.shape
        ranges = correlation_validity(
            self.row, self.grashof, prandtl, shape.diameter and shape.diameter / shape.length
        )
        return (*ranges, validity(self.row.id, "length / diameter", *shape.aspect)) if shape.aspect else ranges


def rate_bare(body: Body, conditions: Conditions, temperature: float) -> BareRating:
    """The conductances in W/K of an isothermal body that the air meets on all sides.

        G = G_conduction + (G_buoyant^3 + G_forced^3)^(1/3) + emissivity sigma (T^2 + T0^2) (T + T0) A

    Still air follows the shape's row of Brucker, Ressler and Majdalani (2003) within that row's range of Ra, or
    else the cuboid of Culham, Yovanovich and Lee (1995). In moving air the body is a laminar flat plate (Pohlhausen
    1921) as long as its area over its outline's perimeter, up to Re = 2e4, or 5e5 for a plate edge-on.
    A known resistance stands for convection and radiation together.
    """
    natural = _natural(body, conditions, temperature)
    name, length = natural.row.id, natural.shape.length
    convective = natural.conductance(natural.grashof)
    ranges = natural.validity(natural.air.prandtl)
    notes = _fallback(natural.shape)
    if conditions.velocity > 0 and conditions.flow:
        conduction = natural.conductance(0.0)
        buoyant = convective - conduction
        run, forced, forced_range = _forced(body, natural, conditions.velocity, conditions.flow)
        convective = conduction + (buoyant**3 + forced**3) ** (1 / 3)
        notes += _opposed(natural.up, conditions.flow, forced, buoyant)
        if forced > buoyant:
            name, length, ranges = FLAT_PLATE, run, (forced_range,)
    if name != FLAT_PLATE:
        notes += _second_opinion(body, natural)
    ranges += air_validity((temperature + conditions.ambient) / 2, conditions.pressure)
    radiative = (body.emissivity or 0.0) * black_coefficient(temperature, conditions.ambient) * natural.shape.area
    notes += _uneven(body, convective + radiative)
    if body.known_resistance:
        convective, radiative, ranges, notes = 1 / body.known_resistance, 0.0, (), []
    return BareRating(
        correlation=name,
        length=length,
        area=natural.shape.area,
        convective=convective,
        radiative=radiative,
        validity=ranges,
        warnings=tuple(f"{body.name}: {note}" for note in notes),
    )


def paper_conductivity(
    body: Body, conditions: Conditions, temperature: float, convected_watts: float
) -> PaperConductivity:
    """The conductivity in W/(m K) of a fluid in which the body's bare shape would convect `convected_watts`.

    It solves U L / k_e = Nu(Gr, mu cp / k_e) (Brucker, Ressler and Majdalani 2003), and the row's range is checked
    at k_e. In forced flow Nu is the laminar flat plate's, so k_e = k (U / U_plate)^(3/2). The row is that of still
    air where a draught is weaker than the buoyant flow. Where no heat flows any conductivity would do, and the
    air's own is given.
    """
    natural = _natural(body, conditions, temperature)
    area, fluid = natural.shape.area, natural.air
    rise = temperature - conditions.ambient
    u = max(convected_watts / (rise * area), 0.0) if rise else 0.0
    if conditions.flow and _is_forced(body, natural, conditions):
        name, length = FLAT_PLATE, _flow_length(body, area, conditions.flow)
        fluid = air((temperature + conditions.ambient) / 2, conditions.pressure)
        reynolds = conditions.velocity * length / fluid.kinematic_viscosity
        gain = u * length / (laminar_plate_nusselt(reynolds, fluid.prandtl) * fluid.conductivity) or 1.0
        k_e = fluid.conductivity * gain**1.5
        ranges: tuple[Validity, ...] = (
            validity(name, "Re", reynolds, 0.0, 5e5),
            validity(name, "Pr", fluid.prandtl / gain**1.5, 0.6, 1e3),
        )
    else:
        name, length = natural.row.id, natural.shape.length
        mu_cp = fluid.viscosity * fluid.specific_heat
        grashof = max(natural.grashof, 1e-12)  # a power law knows no conduction, so weightless air has no k_e
        k_e = effective_conductivity(natural.row, u, length, grashof, mu_cp) if u else fluid.conductivity
        ranges = natural.validity(mu_cp / k_e)
    return PaperConductivity(correlation=name, length=length, area=area, u=u, k_e=k_e, validity=ranges)


def _natural(body: Body, conditions: Conditions, temperature: float) -> _Natural:
    rise = temperature - conditions.ambient
    x, y, z = conditions.gravity
    gravity = math.hypot(x, y, z)
    scale = (1.0 if rise < 0 else -1.0) / (gravity or 1.0)
    up = (x * scale, y * scale, z * scale) if gravity else (0.0, 0.0, 1.0)
    shape = orient(body, up)
    if shape.correlation == CUBOID:
        row = _cuboid_row(body, up)
    else:
        compactness = body.area**1.5 / (6 * body.volume) if body.volume > 0 else math.inf
        row = CORRELATIONS[shape.correlation].for_body(tilt=shape.tilt, compactness=compactness)
    fluid = air(conditions.ambient + row.film_weight * rise, conditions.pressure)
    expansion = fluid.temperature / (conditions.ambient + rise / 2)  # is always that of the film temperature
    return _Natural(shape, row, fluid, fluid.grashof(rise, shape.length, gravity) * expansion, up)


def _cuboid_row(body: Body, up: Vector) -> Correlation:
    """Culham's Eqs. 1 to 4 for the body's box, which have the form of the laminar rows."""
    size = body.box.size
    a1 = 0.670 * cuboid.cuboid_gravity(size, along(body.box, up))
    return Correlation(
        id=CUBOID, a0=cuboid.diffusive_limit(size), a1=a1, a2=0.5, m=1 / 4, rayleigh=cuboid.RAYLEIGH_RANGE
    )


def _forced(body: Body, natural: _Natural, velocity: float, flow: Vector) -> tuple[float, float, Validity]:
    """The length along the flow, the conductance, and the range: a blunt body's wake takes over early."""
    fluid, area = natural.air, natural.shape.area
    length = _flow_length(body, area, flow)
    reynolds = velocity * length / fluid.kinematic_viscosity
    edge_on = body.shape in ("plate", "disk") and abs(along(body.box, flow)[2]) < 0.1
    conductance = laminar_plate_nusselt(reynolds, fluid.prandtl) * fluid.conductivity * area / length
    return length, conductance, validity(FLAT_PLATE, "Re", reynolds, 0.0, 5e5 if edge_on else 2e4)


def _is_forced(body: Body, natural: _Natural, conditions: Conditions) -> bool:
    if not conditions.velocity or conditions.flow is None:
        return False
    _, forced, _ = _forced(body, natural, conditions.velocity, conditions.flow)
    shrouded = conditions.ducted and body.fins is not None
    return shrouded or forced > natural.conductance(natural.grashof) - natural.conductance(0.0)


def _flow_length(body: Body, area: float, flow: Vector) -> float:
    """How far the air runs over the bare shape: its area over the perimeter of its outline in the flow."""
    fins = body.fins
    box = fins.base if fins else body.box
    cosines = along(box, flow)
    if fins and fins.type != "radial":
        return run_length(box.size, cosines)
    sines = [math.sqrt(max(1 - cosine**2, 0.0)) for cosine in cosines]
    if body.shape in ("plate", "cube", "cuboid", "irregular"):
        return area / (2 * sum(side * sine for side, sine in zip(box.size, sines, strict=True)))
    axis = 0 if fins else 2
    diameter, height = box.size[1], box.size[axis]
    end, side = diameter * abs(cosines[axis]), height * sines[axis]
    if body.shape in ("cylinder", "disk"):
        return area / (_ellipse(diameter, end) + 2 * side)
    return area / _ellipse(diameter, math.hypot(end, side))


def _ellipse(width: float, height: float) -> float:
    """The perimeter, after Ramanujan."""
    return math.pi / 2 * (3 * (width + height) - math.sqrt((3 * width + height) * (width + 3 * height)))


def _fallback(shape: Orientation) -> list[str]:
    text = f"it {shape.fallback}, so Culham's model of its bounding cuboid stands in, on {shape.area:.3g} m2"
    return [text] if shape.fallback else []


def _uneven(body: Body, conductance: float) -> list[str]:
    if not (body.material and body.power):
        return []
    biot = conductance / body.area * body.volume / body.area / body.conductivity
    text = f"Bi = {biot:.2g} is above {_BIOT:g}, so its inside is much hotter than the surface temperature given"
    return [text] if biot > _BIOT else []


def _opposed(up: Vector, flow: Vector, forced: float, buoyant: float) -> list[str]:
    against = dot(up, flow) < -0.5
    text = "the flow opposes a buoyant flow of like strength, so the heat loss may be well below the estimate"
    return [text] if against and buoyant / 2 < forced < 2 * buoyant else []


def _second_opinion(body: Body, natural: _Natural) -> list[str]:
    """Rows for wide plates miss a small one's edges, and the spherelike row reads high in laminar flow."""
    shape = natural.shape
    if natural.row.id == CUBOID or not natural.grashof:
        return []
    root = math.sqrt(shape.area)
    nusselt = _cuboid_row(body, natural.up).nusselt(
        natural.grashof * (root / shape.length) ** 3, natural.air.prandtl
    )
    excess = nusselt * natural.air.conductivity * root / natural.conductance(natural.grashof) - 1
    text = (
        f"{natural.row.id} is doubtful at this size: Culham's finite body, edges included, convects {excess:+.0%}"
    )
    return [text] if abs(excess) > _DISAGREEMENT else []
