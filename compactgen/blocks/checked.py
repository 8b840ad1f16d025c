"""Whether a sink and its air are like those on which the matched block was checked against resolved fins."""

from compactgen.geometry import Fins
from compactgen.rating.exchange import Exchange
from compactgen.rating.fitted import RANGES
from compactgen.rating.ranges import validity
from compactgen.rating.sink import SinkRating

PURE = 0.85  # the least share of its leading flow with which a rating counts as that flow alone
_ANGLES = ("the flow's angle to the fins", "tilt in degrees")


def range_family(fins: Fins, exchange: Exchange) -> str:
    """The key of the ranges that apply."""
    flow = "tips" if exchange.regime == "tips" else "moving" if exchange.forced else "still"
    return f"{'pin' if fins.pins else 'plate'} {flow}"


def quantities(fins: Fins, rating: SinkRating) -> dict[str, float]:
    """What the ranges are ranges of, in the units that a warning shows."""
    conditions = rating.conditions
    found = {
        "fins across": fins.pins.columns if fins.pins else fins.count,
        "length in mm": 1e3 * fins.box.size[0],
        "fin height in mm": 1e3 * fins.height,
        "gap in mm": 1e3 * fins.gap,
    }
    if rating.exchange.forced:
        return found | {"air speed in m/s": conditions.velocity}
    return found | {"rise in K": abs(rating.temperature - conditions.ambient)}


def unchecked(fins: Fins, rating: SinkRating) -> list[str]:
    """Each way in which this sink or its air lies outside the runs that the matched block was fitted to."""
    exchange = rating.exchange
    if fins.type in ("radial", "irregular"):
        return [f"{fins.type} fins"]
    limits = RANGES[range_family(fins, exchange)]
    checks = [validity("", name, value, *limits[name]) for name, value in quantities(fins, rating).items()]
    found = [
        f"{check.quantity} = {check.value:.3g}, outside {check.low:g} to {check.high:g}"
        for check in checks
        if not check.holds
    ]
    buoyant = sum(share for share, flow in exchange.flows if not flow.forced)
    in_duct = exchange.forced and 0 < exchange.bypass < 1
    cases = {
        "sheets on pipes or on a core": fins.cores,
        "round pins": fins.pins and fins.pins.section == "round",
        "staggered pins": fins.pins and fins.pins.staggered,
        "flow past the laminar limit": exchange.turbulent,
        "forced and buoyant flow together": 1 - PURE < buoyant < PURE,
        "air at an angle to the fins": any(one.quantity in _ANGLES and not one.holds for one in exchange.validity),
        "fins that block the air": exchange.passage is None,
        "air onto the tips in a wider duct": in_duct and exchange.regime == "tips",
        "pins in a duct with bypass, where it passes up to half more air than they do": in_duct and fins.pins,
        "pins in a free stream": exchange.regime == "bypass" and not in_duct and fins.pins,
    }
    return found + [text for text, holds in cases.items() if holds]
