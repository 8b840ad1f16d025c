"""What the pieces of one body share."""

from collections.abc import Sequence

from compactgen.geometry import Fins


def heat_shares(pieces: Sequence[tuple[Fins | None, float]]) -> list[float]:
    """The share of a body's power for each piece, given as its fins and its volume.

    The banks share it by wetted area, which leaves the body nearly isothermal. Without banks it goes by volume.
    """
    weights = [fins.wetted_area if fins else 0.0 for fins, _ in pieces]
    weights = weights if any(weights) else [volume for _, volume in pieces]
    return [weight / sum(weights) for weight in weights]
