"""The way that air takes through a sink's fins along one axis: its drag and its heat transfer."""

import math
from dataclasses import dataclass

from compactgen.compact import Validity
from compactgen.geometry import Fins
from compactgen.physics import fin_channels as channels
from compactgen.physics import pins
from compactgen.physics.air import Air
from compactgen.rating.ranges import validity

FASTEST = 60.0  # m/s between the fins; the air is incompressible


@dataclass(frozen=True, kw_only=True)
class Passage:
    """Velocities are superficial: the flow through the fins over `face`."""

    length: float
    face: float
    area: float  # wetted by that flow; the outer faces of the outermost fins are not
    gap: float
    open_share: float

    def drag(self, velocity: float, air: Air) -> tuple[float, float]:
        """Darcy's d in 1/m2 and Forchheimer's f in 1/m that give the drop at this velocity, ends included."""
        raise NotImplementedError

    def coefficient(self, velocity: float, air: Air) -> float:
        """The mean heat transfer coefficient on the local bulk temperature, W/(m2 K)."""
        raise NotImplementedError

    def validity(self, velocity: float, air: Air) -> tuple[Validity, ...]:
        """Where this velocity lies in the ranges of the passage's correlations."""
        raise NotImplementedError

    def turbulent(self, velocity: float, air: Air) -> bool:
        """Whether the flow is past the limit of steady laminar flow."""
        raise NotImplementedError

    def subsonic(self, velocity: float) -> Validity:
        """Whether the air between the fins is slow enough to count as incompressible."""
        return validity(
            "the forced model", "the speed between the fins in m/s", velocity / self.open_share, 0, FASTEST
        )

    def pressure_drop(self, velocity: float, air: Air) -> float:
        """dp = (mu d + rho f u / 2) u L, in Pa."""
        darcy, forchheimer = self.drag(velocity, air)
        return (air.viscosity * darcy + air.density * forchheimer * velocity / 2) * velocity * self.length

    def capacity(self, velocity: float, air: Air) -> float:
        """Mass flow times specific heat, W/K."""
        return air.heat_capacity * velocity * self.face

    def conductance(self, velocity: float, air: Air) -> float:
        """G = m cp (1 - exp(-h A / (m cp))) in W/K, of isothermal fins and on the inlet temperature."""
        capacity = self.capacity(velocity, air)
        return -capacity * math.expm1(-self.coefficient(velocity, air) * self.area / capacity) if capacity else 0.0


@dataclass(frozen=True, kw_only=True)
class Channels(Passage):
    """Between parallel plates. The friction of the base and of a shroud is not included."""

    def reynolds(self, velocity: float, air: Air) -> float:
        """On the hydraulic diameter, which is twice the gap."""
        return velocity / self.open_share * 2 * self.gap / air.kinematic_viscosity

    def drag(self, velocity: float, air: Air) -> tuple[float, float]:
        """d = 12 / (gap^2 sigma) in 1/m2, and f = K / (sigma^2 L) in 1/m, with sigma the open share of the face.

        K holds the friction beyond Poiseuille's (Muzychka and Yovanovich 2009) and the losses at the ends (Kays and
        London 1984), in dynamic pressures of the flow between the plates.
        """
        reynolds = max(self.reynolds(velocity, air), 1e-3)
        slenderness = self.length / (2 * self.gap)
        excess = channels.apparent_friction(reynolds, slenderness) - channels.DEVELOPED_FRICTION
        developing = 4 * excess / reynolds * slenderness
        losses = developing + channels.end_losses(self.open_share, slenderness / reynolds)
        return 12 / (self.gap**2 * self.open_share), losses / (self.open_share**2 * self.length)

    def coefficient(self, velocity: float, air: Air) -> float:
        """h = Nu k / gap in W/(m2 K), from Teertstra et al. (1999), Eq. 19, for Re* from 0.1 to 175.

        Their Nu is on the inlet temperature, and is turned into that on the bulk temperature, which is at least
        3.77. From Re 2,300 to 10,000 it passes into Gnielinski's.
        """
        reynolds = self.reynolds(velocity, air)
        short = max(reynolds * self.gap / (2 * self.length), 1e-3)
        filled = short * air.prandtl / 2
        nusselt = -filled * math.log1p(-channels.channel_nusselt(short, air.prandtl) / filled * (1 - 1e-12))
        nusselt = max(nusselt, channels.DEVELOPED_NUSSELT)
        if share := channels.turbulent_share(reynolds):
            turbulent = channels.turbulent_nusselt(reynolds, air.prandtl, self.length / (2 * self.gap)) / 2
            nusselt += share * max(turbulent - nusselt, 0.0)
        return nusselt * air.conductivity / self.gap

    def validity(self, velocity: float, air: Air) -> tuple[Validity, ...]:
        """Teertstra's Re* = Re gap / (2 L), against the range of his data."""
        short = self.reynolds(velocity, air) * self.gap / (2 * self.length)
        return (validity("Teertstra's channel model", "Re*", short, *channels.CHANNEL_REYNOLDS_RANGE),)

    def turbulent(self, velocity: float, air: Air) -> bool:
        """Whether Re on the hydraulic diameter is above 2,300."""
        return self.reynolds(velocity, air) > channels.LAMINAR_LIMIT


@dataclass(frozen=True, kw_only=True)
class PinRows(Passage):
    """Across rows of pins. The array holds one gap fewer than an endless lattice, which speeds the air up."""

    lattice: pins.Lattice
    speed_up: float

    def reynolds(self, velocity: float, air: Air) -> float:
        """On the pin's width and the superficial velocity of the endless lattice."""
        return velocity * self.speed_up * self.lattice.width / air.kinematic_viscosity

    def drag(self, velocity: float, air: Air) -> tuple[float, float]:
        """d in 1/m2 and f in 1/m from `physics.pins.pin_drag`, spread over the length of the fins' box."""
        darcy, forchheimer = pins.pin_drag(self.lattice, velocity * self.speed_up, air.kinematic_viscosity)
        spread = min(self.lattice.extent / self.length, 1.0)  # a lone row's drag is spread over the whole box
        return spread * darcy * self.speed_up, spread * forchheimer * self.speed_up**2

    def coefficient(self, velocity: float, air: Air) -> float:
        """h in W/(m2 K) from `physics.pins.pin_coefficient`."""
        return pins.pin_coefficient(self.lattice, velocity * self.speed_up, air)

    def validity(self, velocity: float, air: Air) -> tuple[Validity, ...]:
        """The Reynolds number and the lattice's proportions, against those that the closures were fitted to."""
        lattice = self.lattice
        row_gap = lattice.row_pitch - lattice.length
        ranges = (
            ("Re on the pin", self.reynolds(velocity, air), pins.reynolds_range(lattice)),
            ("pitch / width", lattice.pitch / lattice.width, pins.PITCH_RANGE),
            ("row gap / width", row_gap / lattice.width, pins.ROW_GAP_RANGE),
            ("row gap / gap", row_gap / self.gap, pins.SPACING_RANGE),
            ("pin length / width", lattice.length / lattice.width, pins.ASPECT_RANGE),
            ("number of rows", lattice.rows, pins.ROWS_RANGE),
        )
        return tuple(validity("the pin-array model", name, value, *limits) for name, value, limits in ranges)

    def turbulent(self, velocity: float, air: Air) -> bool:
        """Whether Re on the velocity between the pins is above 1,000."""
        return self.gap_reynolds(velocity, air) > pins.TURBULENT

    def gap_reynolds(self, velocity: float, air: Air) -> float:
        """On the pin's width and the velocity between the pins."""
        return self.reynolds(velocity, air) * self.lattice.pitch / self.gap


def block_volume(fins: Fins) -> float:
    """Of the fins' envelope in m3: a box, or a ring around a radial sink's core."""
    if fins.type == "radial":
        return math.pi / 4 * (fins.box.volume - fins.box.size[0] * fins.base.size[1] * fins.base.size[2])
    return fins.box.volume


def root_area(fins: Fins) -> float:
    """The face of the base, or of the core, that the fins stand on."""
    length, width, _ = fins.box.size
    return math.pi * fins.base.size[1] * length if fins.type == "radial" else length * width


def fin_area(fins: Fins) -> float:
    """The wetted area without the base between the fins."""
    footprint = (1 - fins.porosity) * block_volume(fins) / fins.height
    return max(fins.wetted_area - max(root_area(fins) - footprint, 0.0), 0.05 * fins.wetted_area)


def passage(fins: Fins, axis: int) -> Passage | None:
    """The passage along an axis of the fins' box, or None where the fins block the way."""
    length = fins.box.size[axis]
    face = block_volume(fins) / length
    if fins.pins and axis < 2:
        return _pin_rows(fins, axis, face)
    if fins.type == "plate" and axis == 1:
        return None
    if fins.type == "plate" and fins.count > 1:
        area = (fins.count - 1) * fins.box.size[0] * (2 * fins.height + fins.gap)
        if fins.cores:  # sheets have no floor between them, and may have holes or round corners
            area = fins.wetted_area * (fins.count - 1) / fins.count
        return Channels(length=length, face=face, area=area, gap=fins.gap, open_share=fins.porosity)
    if fins.type == "radial":
        return Channels(length=length, face=face, area=fins.wetted_area, gap=fins.gap, open_share=fins.porosity)
    open_share = fins.open_fraction[axis] if fins.open_fraction else fins.porosity
    if open_share < 0.02:
        return None
    gap = fins.hydraulic_diameter[axis] / 2 if fins.hydraulic_diameter else 0.0
    gap = gap or 2 * fins.porosity * fins.box.volume / fins.wetted_area
    return Channels(length=length, face=face, area=fins.wetted_area, gap=gap, open_share=open_share)


def pin_lattice(fins: Fins, axis: int) -> tuple[pins.Lattice, float]:
    """The rows of pins that air along an axis meets, and the width in m between the outermost pins' centres."""
    assert fins.pins
    grid = fins.pins
    sides, pitches = (grid.length, fins.thickness), (grid.row_pitch, fins.thickness + fins.gap)
    rows, columns = (grid.rows, grid.columns) if axis == 0 else (grid.columns, grid.rows)
    pitch, row_pitch = pitches[1 - axis], pitches[axis]
    if grid.staggered and axis == 1:  # seen from the side, every half pitch holds a row of every second pin
        rows, pitch, row_pitch = 2 * rows - 1, 2 * pitch, row_pitch / 2
    lattice = pins.Lattice(
        round=grid.section == "round",
        staggered=grid.staggered,
        width=sides[1 - axis],
        length=sides[axis],
        pitch=pitch,
        row_pitch=row_pitch,
        rows=rows,
    )
    return lattice, max(columns - 1, 1) * pitches[1 - axis]


def _pin_rows(fins: Fins, axis: int, face: float) -> PinRows:
    lattice, span = pin_lattice(fins, axis)
    rows, pitch = lattice.rows, lattice.pitch
    perimeter = 2 * (lattice.width + lattice.length) * (math.pi / 4 if lattice.round else 1)
    inner_pins = rows * span / pitch
    floor = fins.box.size[0] * fins.box.size[1] * fins.porosity
    return PinRows(
        length=fins.box.size[axis],
        face=face,
        area=inner_pins * perimeter * fins.height + floor,
        gap=pitch - lattice.width,
        open_share=1 - lattice.width / pitch,
        lattice=lattice,
        speed_up=fins.box.size[1 - axis] / span,
    )
