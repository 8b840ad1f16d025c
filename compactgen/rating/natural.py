"""An isothermal sink in still air."""

import math

from compactgen.geometry import Fins, Vector, dot
from compactgen.physics import cuboid
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import developed_friction, lesser
from compactgen.rating.exchange import Exchange, edge_area, envelope_area, power_law_root
from compactgen.rating.passages import passage


def natural_exchange(fins: Fins, gravity: Vector, rise: float, air: Air) -> Exchange:
    lift = -math.copysign(1.0, rise)
    up = [lift * dot(gravity, axis) for axis in fins.box.axes]
    choices = [
        _attitude(fins, axis, pull, max(abs(rise), 1e-3), air) for axis, pull in enumerate(up) if abs(pull) > 1e-3
    ]
    return max(choices, key=lambda exchange: exchange.conductance)


def _attitude(fins: Fins, axis: int, pull: float, rise: float, air: Air) -> Exchange:
    length, width, height = fins.box.size
    size = (length, width, 2 * (height + fins.base.size[2]))
    root = math.sqrt(2 * (size[0] * size[1] + size[1] * size[2] + size[2] * size[0]))
    up = [float(index == axis) for index in range(3)]
    nusselt = cuboid.nusselt(
        cuboid.diffusive_limit(size),
        cuboid.cuboid_gravity(size, up),
        air.rayleigh(rise, root, abs(pull)),
        air.prandtl,
    )
    h = nusselt * air.conductivity / root
    way = passage(fins, axis)
    outer, edges = h * envelope_area(fins), h * edge_area(fins)
    if way is None:
        return Exchange(
            regime="blocked", model="x", axis=axis, inner=0, outer=outer, edges=edges, velocity=0, air_flow=0
        )
    head = air.density * abs(pull) * rise / air.temperature * way.length
    velocity = power_law_root(lambda u: way.pressure_drop(u, air), head, 0.1)
    limit = way.capacity(velocity, air)
    layer = 0.515 * air.rayleigh(rise, way.length, abs(pull)) ** 0.25 * air.conductivity / way.length
    inner = lesser(limit, max(layer * fins.wetted_area - outer, 0.0), 2)
    return Exchange(
        regime="vertical" if axis < 2 else "up" if pull > 0 else "down",
        model="Culham",
        axis=axis,
        inner=inner,
        outer=outer,
        edges=edges,
        velocity=velocity,
        air_flow=velocity * way.face,
        limit=limit,
    )
