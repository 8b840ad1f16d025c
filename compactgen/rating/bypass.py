"""The ways that moving air has past a sink, and how it divides between them and the fins."""

import math
from dataclasses import dataclass

import numpy as np

from compactgen.geometry import Box, Fins, Vector, dot
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import apparent_friction
from compactgen.physics.flat_plate import plate_nusselt
from compactgen.physics.roots import power_law_root
from compactgen.rating.exchange import clip
from compactgen.rating.passages import Passage

_SEALED = 0.002  # a bypass of less than this share of the fins' face is rounding


@dataclass(frozen=True)
class Bypass:
    """The ways past a sink, across the flow."""

    section: float  # of the duct; infinite in a free stream, and 0 for a shroud that has the fins' own
    area: float  # left open beside and above the sink
    diameter: float  # hydraulic, of that opening
    # For flow along each axis, the share of the outermost faces that a duct's walls leave to the air.
    sides: Vector = (1.0, 1.0, 1.0)

    def driven(self, speed: float, face: float) -> float:
        """The flow in m3/s through fins that have this face and leave the air no other way."""
        return speed * (self.section or face)

    @property
    def share(self) -> float:
        """Of the duct that is left open: 0 in a tight shroud, and 1 in a free stream."""
        return 1.0 if self.section == math.inf else self.area and self.area / self.section


def bypass_of(fins: Fins, flow: Vector, ducted: bool, duct: Box | None) -> Bypass:
    """What a duct leaves open around the sink's outline. `ducted` without a duct is a shroud tight on the fins."""
    if not ducted:
        return Bypass(math.inf, math.inf, math.inf)
    if duct is None:
        return Bypass(0.0, 0.0, 0.0)
    along = max(range(3), key=lambda index: abs(dot(flow, duct.axes[index])))
    across = [index for index in range(3) if index != along]
    section, perimeter = duct.volume / duct.size[along], 2 * sum(duct.size[index] for index in across)
    outlines = np.array(
        [duct.to_local(box.corners()).clip(0, duct.size)[:, across] for box in (fins.box, fins.base)]
    )
    starts, ends = outlines.min(axis=1), outlines.max(axis=1)
    overlap = (ends.min(axis=0) - starts.max(axis=0)).clip(0).prod()
    taken = float((ends - starts).prod(axis=1).sum() - overlap)
    if fins.type == "radial":
        taken *= 1 - (1 - math.pi / 4) * dot(fins.box.axes[0], duct.axes[along]) ** 2
    area = max(section - taken, 0.0)
    area = area if area > _SEALED * taken else 0.0
    (low, high), (first, last) = duct.bounds(fins.box.axes), fins.box.bounds(fins.box.axes)
    ends_clear, sides_clear = (
        sum(clip(float(clearance) / (fins.gap / 2), (0.0, 1.0)) for clearance in clearances) / 2
        for clearances in zip(first[:2] - low[:2], high[:2] - last[:2], strict=True)
    )
    return Bypass(section, area, 4 * area / (perimeter + 2 * fins.height), (sides_clear, ends_clear, sides_clear))


def divide(way: Passage, speed: float, air: Air, bypass: Bypass, head: float) -> tuple[float, float]:
    """The superficial velocity through the fins and the speed past them, in m/s, of air that comes at `speed`.

    Both ways lose the same total pressure, but for the fitted factor `head`:

        dp_fins(u) + rho u^2 / 2 = head (1 + 4 f L / Dh) rho v^2 / 2

    f is the apparent friction of the opening (Muzychka and Yovanovich 2009), and the two flows add up to the
    duct's.
    """
    dynamic = air.density / 2

    def outside(velocity: float) -> float:
        """The speed of the bypass flow that balances `velocity`."""
        pressure = (way.pressure_drop(velocity, air) + dynamic * velocity**2) / head

        def loss(past: float) -> float:
            reynolds, slenderness = past * bypass.diameter / air.kinematic_viscosity, way.length / bypass.diameter
            return dynamic * past**2 * (1 + 4 * apparent_friction(reynolds, slenderness) / reynolds * slenderness)

        frictionless = math.sqrt(pressure / dynamic)
        return power_law_root(loss, pressure, frictionless) if bypass.section < math.inf else frictionless

    def approach(velocity: float) -> float:
        return outside(velocity) * bypass.share + velocity * way.face / bypass.section

    velocity = power_law_root(approach, speed, speed / 2)
    return velocity, outside(velocity)


def outer_coefficient(speed: float, length: float, air: Air) -> float:
    """Of a sink's outer faces, as flat plates of this length in the air that passes by, W/(m2 K)."""
    return plate_nusselt(speed * length / air.kinematic_viscosity, air.prandtl) * air.conductivity / length
