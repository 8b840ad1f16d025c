"""The porous block that stands for a rated sink."""

from compactgen.compact import Block, BlockModel
from compactgen.geometry import vector
from compactgen.model import Body
from compactgen.physics.porous import darcy_wall_conductivity, slab_fourier
from compactgen.rating.passages import block_volume, passage
from compactgen.rating.sink import SinkRating


def make_block(body: Body, rating: SinkRating, model: BlockModel, k_paper: float) -> tuple[Block, tuple[str, ...]]:
    fins, exchange, air = body.fins, rating.exchange, rating.air
    assert fins
    ways = [passage(fins, axis) for axis in range(3)]
    drags = [way.drag(exchange.velocity, air) if way else None for way in ways]
    if fins.type == "plate":
        drags[2] = drags[0]
    most = max(drag for drag in drags if drag)
    darcy, forchheimer = zip(*(drag or (20 * most[0], 20 * most[1]) for drag in drags), strict=True)
    way = ways[exchange.axis] or ways[0]
    assert way
    carried = rating.conductance - rating.radiative - exchange.edges
    length, width, height = fins.box.size
    if exchange.pressure_drop is None:
        k_e = k_paper + darcy_wall_conductivity(
            carried / (length * width), length, air.heat_capacity, max(exchange.velocity, 1e-3)
        )
    else:
        share = min((carried - exchange.outer / 2) / exchange.limit, 0.98)
        k_e = (
            slab_fourier(share, height / way.length)
            * air.heat_capacity
            * exchange.velocity
            * height**2
            / way.length
        )
    none = (0.0, 0.0, 0.0)
    return Block(
        model=model,
        box=fins.box,
        k_e={"paper": k_paper, "matched": k_e, "two-temperature": air.conductivity}[model],
        porosity=fins.porosity,
        darcy=none if model == "paper" else vector(darcy),
        forchheimer=none if model == "paper" else vector(forchheimer),
        core_diameter=fins.base.size[1] if fins.type == "radial" else None,
        solid_conductivity=(1 - fins.porosity) * body.conductivity,
        heat_transfer_coefficient=way.coefficient(exchange.velocity, air),
        area_per_volume=fins.wetted_area / block_volume(fins),
    ), ()
