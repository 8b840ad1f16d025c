"""The medium with which a block of fluid gives off its fins' heat, and passes their air, in any blend of flows."""

import math
from collections.abc import Sequence

from compactgen.blocks.media import FULLEST, Medium, correction, fin_drag, open_medium
from compactgen.geometry import vector
from compactgen.model import Body
from compactgen.physics.fin_channels import smooth_minimum
from compactgen.physics.porous import stub_effectiveness
from compactgen.physics.roots import power_law_root
from compactgen.rating.exchange import envelope_area
from compactgen.rating.passages import block_volume
from compactgen.rating.sink import SinkRating, pure_ratings

LEAK = 0.01  # of its heat, the most that air through a sealed block may carry
LEVEL = 7.0  # a level sink's draught counts this many times more toward the tips, and less along the base
FAINT = 0.05  # below this share a draught fades out, as its medium alone would be little more than air
SEALING = 10.0  # times its share, the weight of a sealed medium whose solid can just give off the heat
SOLID_IN_STREAM = 1.3  # what a solid gives off over what plates across a stream do; chosen on two runs


def matched_medium(body: Body, rating: SinkRating, preheated: float) -> Medium:
    """The geometric mean of the media that suit each of the flows in the rating, weighted by their shares.

    So no property jumps as the speed, the direction of the flow or that of gravity changes. The medium for a level
    sink in still air stems the draught with a great drag, and makes up for that with a great k_e. That would stop
    air along the base, so it counts mostly in the drag toward the tips.
    """
    pure = pure_ratings(body, rating)
    forced = sum(share for share, own in pure if own.exchange.forced)
    fading = (1 + FAINT) * forced / (forced + FAINT)
    pure = [(share * (fading if own.exchange.forced else 1.0), own) for share, own in pure]
    passing = [(share, own) for share, own in pure if own.exchange.passage]
    sealed = [_sealed(body, share, own, rating.carried) for share, own in pure if not own.exchange.passage]
    media = [open_medium(body, own, preheated) for _, own in passing] + [medium for _, medium in sealed]

    def weights(bias: float) -> list[float]:
        biased = [share * (bias if own.exchange.regime in ("up", "down") else 1.0) for share, own in passing]
        whole = sum(share for share, _ in passing)
        return [whole * weight / sum(biased) for weight in biased] + [weight for weight, _ in sealed]

    axes = list(enumerate(map(weights, (1 / LEVEL, 1 / LEVEL, LEVEL))))
    return Medium(
        geometric_mean(weights(1 / LEVEL), [medium.k_e for medium in media]),
        vector([geometric_mean(own, [medium.darcy[axis] for medium in media]) for axis, own in axes]),
        vector([geometric_mean(own, [medium.forchheimer[axis] for medium in media]) for axis, own in axes]),
    )


def geometric_mean(weights: Sequence[float], values: Sequence[float]) -> float:
    """The weighted geometric mean, kept smooth where a value falls to 0.

    >>> round(geometric_mean([3.0, 3.0], [1.0, 100.0]), 2)
    10.0
    """
    shares = [(weight / sum(weights), value) for weight, value in zip(weights, values, strict=True)]
    floor = 1e-4 * sum(share * value for share, value in shares)
    return math.prod(max(value, floor) ** share for share, value in shares)


def _sealed(body: Body, share: float, blocked: SinkRating, carried: float) -> tuple[float, Medium]:
    """Where fins block the air, their envelope is a solid that conducts just well enough to give off their heat.

    Its drag is nearly alike along all axes, as only then can OpenFOAM solve one that great. It comes after its
    weight: the flow's share, raised where a solid can give off the `carried` W/K of the whole blend, and lowered
    where it cannot.
    """
    fins, exchange, air = body.fins, blocked.exchange, blocked.air
    assert fins
    length = fins.box.size[exchange.axis]
    gradient = air.density * exchange.buoyancy + (exchange.pressure_drop or 0.0) / length
    creep = LEAK * exchange.outer * length / (air.heat_capacity * block_volume(fins))
    darcy, forchheimer = fin_drag(fins, blocked)
    top, area = block_volume(fins) / fins.height, envelope_area(fins)
    # The mouths between real fins give off less than a solid's faces.
    solid = exchange.outer * (SOLID_IN_STREAM if exchange.forced else correction("envelope", fins, blocked))
    wanted = smooth_minimum(math.sqrt(blocked.carried * carried) / solid, FULLEST, 8)

    def odds(k: float) -> float:
        return 1 / (1 / stub_effectiveness(k, solid / area, top, max(area - top, 0.1 * top), fins.height) - 1)

    k_e = max(power_law_root(odds, wanted / (1 - wanted), 1.0), air.conductivity)
    medium = Medium(k_e, vector([own + gradient / (air.viscosity * creep) for own in darcy]), forchheimer)
    return share * SEALING * (solid / carried) ** 6, medium
