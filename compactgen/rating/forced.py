"""An isothermal sink in moving air."""

from compactgen.geometry import Box, Fins, Vector, dot
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import plate_nusselt
from compactgen.rating.exchange import Exchange, edge_area, envelope_area, power_law_root
from compactgen.rating.passages import passage


def forced_exchange(fins: Fins, speed: float, flow: Vector, air: Air, ducted: bool, duct: Box | None) -> Exchange:
    axis = max(range(3), key=lambda index: abs(dot(flow, fins.box.axes[index])))
    way = passage(fins, axis)
    length = fins.box.size[axis]
    h = plate_nusselt(speed * length / air.kinematic_viscosity, air.prandtl) * air.conductivity / length
    if way is None:
        return Exchange(
            regime="blocked",
            model="x",
            axis=axis,
            inner=0,
            outer=h * envelope_area(fins),
            edges=0,
            velocity=0,
            air_flow=0,
        )
    tight = ducted and duct is None
    dynamic = air.density / 2
    velocity = (
        speed
        if tight
        else power_law_root(lambda u: way.pressure_drop(u, air) + dynamic * u**2, dynamic * speed**2, speed / 2)
    )
    return Exchange(
        regime="ducted" if tight else "bypass",
        model="Teertstra",
        axis=axis,
        inner=way.conductance(velocity, air),
        outer=0 if tight else h * max(fins.wetted_area - way.area, 0),
        edges=0 if tight else h * edge_area(fins),
        velocity=velocity,
        air_flow=velocity * way.face,
        limit=way.capacity(velocity, air),
        pressure_drop=way.pressure_drop(velocity, air),
        turbulent=way.turbulent(velocity, air),
        validity=way.validity(velocity, air),
    )
