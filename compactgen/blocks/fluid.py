"""The blocks that are fluid alone, with the conductivity k_e: `matched` and `paper`."""

import math

from compactgen.blocks.matched import FULLEST, correction, filling, matched_conductivity
from compactgen.compact import Block, BlockModel
from compactgen.geometry import Fins, Vector, vector
from compactgen.model import Body
from compactgen.rating.passages import block_volume, fin_area, passage
from compactgen.rating.sink import SinkRating

ACROSS = 20.0  # drag across plates over that along them; OpenFOAM's explicit source barely converges at 100
FAR_TUNED = 15.0


def fluid_block(
    body: Body, rating: SinkRating, model: BlockModel, k_paper: float, preheated: float
) -> tuple[Block, tuple[str, ...]]:
    """The block, and what its user must know about it."""
    fins = body.fins
    assert fins
    k_fins = (1 - fins.porosity) * body.conductivity
    factors = correction("drag", fins, rating), correction("inertia", fins, rating)
    if model == "paper":
        k_e, factors = k_paper, (0.0, 0.0)
    elif model == "matched":
        k_e = matched_conductivity(fins, rating, k_paper, k_fins, preheated)
    else:  # its buoyancy is spread as the fins' is, so still air needs no correction
        k_e, factors = rating.air.conductivity, factors if rating.exchange.forced else (1.0, 1.0)
    darcy, forchheimer = _drag(fins, rating, *factors)
    block = Block(
        model=model,
        box=fins.box,
        k_e=k_e,
        porosity=fins.porosity,
        darcy=darcy,
        forchheimer=forchheimer,
        core_diameter=fins.base.size[1] if fins.type == "radial" else None,
        solid_conductivity=k_fins,
        heat_transfer_coefficient=_coefficient(fins, rating),
        area_per_volume=fin_area(fins) / block_volume(fins),
    )
    notes = _notes(body, rating, model)
    if (tuned := math.prod(factors)) > FAR_TUNED:
        notes.append(
            f"its block is tuned to still air, with {tuned:.0f} times the fins' Forchheimer drag; "
            "for moving air, convert again with --velocity"
        )
    return block, tuple(f"{body.name}: {note}" for note in notes)


def _drag(fins: Fins, rating: SinkRating, factor: float, inertia: float) -> tuple[Vector, Vector]:
    """At the operating velocity, which sets the entrance losses."""
    exchange = rating.exchange
    ways = [passage(fins, axis) for axis in range(3)]
    if fins.type in ("plate", "radial"):  # the same channels, whichever way the air moves in their plane
        ways = [way and ways[0] for way in ways]
    found = [way and way.drag(exchange.velocity, rating.air) for way in ways]
    darcy, forchheimer = max((drag for drag in found if drag), default=(12 / fins.gap**2, 0.0))
    drags = [drag or (ACROSS * darcy, ACROSS * forchheimer) for drag in found]
    return vector([factor * drag[0] for drag in drags]), vector([factor * inertia * drag[1] for drag in drags])


def _coefficient(fins: Fins, rating: SinkRating) -> float:
    """Between the fins and the air around them, on the local temperatures; a known resistance scales it."""
    exchange = rating.exchange
    way = exchange.passage or passage(fins, 0)
    if way is None:
        return rating.carried / fins.wetted_area
    shrouded = way.area / fins.wetted_area if exchange.regime == "ducted" else 1.0
    needed = min(filling(rating), FULLEST)
    modelled = min(filling(rating) * rating.modelled / rating.conductance, FULLEST)
    return way.coefficient(exchange.velocity, rating.air) * shrouded * math.log1p(-needed) / math.log1p(-modelled)


def _notes(body: Body, rating: SinkRating, model: BlockModel) -> list[str]:
    assert body.fins
    exchange, notes = rating.exchange, []
    if model == "paper":
        notes.append("the paper's block has no drag, so its air flow and the temperatures downstream are wrong")
        if exchange.forced:
            notes.append("the paper's k_e does not suit forced flow; use --block matched")
    if exchange.turbulent and model != "two-temperature":
        notes.append(
            "the flow between its fins is past the laminar limit; a turbulent case needs --block two-temperature"
        )
    if body.known_resistance and (filling(rating) > FULLEST or exchange.passage is None):
        notes.append(
            "no block with these fins' drag reaches the given resistance in this air, so it will run hotter"
        )
    elif model != "paper" and not 0.8 < rating.conductance / rating.modelled < 1.25:
        notes.append(f"its fins would give {1 / rating.modelled:.3g} K/W, unlike the given value; try --calibrate")
    elif body.fins.type in ("radial", "irregular"):
        notes.append(
            f"its {body.fins.type} fins count as plate channels, which no run has checked; try --calibrate"
        )
    return notes
