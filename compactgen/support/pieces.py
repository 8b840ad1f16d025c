"""What the pieces of one body share."""

from collections import defaultdict
from collections.abc import Sequence

from compactgen.geometry import Fins
from compactgen.model import Body


def body_shares(parts: Sequence[Body]) -> dict[str, float]:
    """By name, each part's share of the power of the body that it is a piece of; 1 for a whole body."""
    bodies = defaultdict(list)
    for part in parts:
        bodies[part.piece_of or part.name].append(part)
    return {
        piece.name: share
        for pieces in bodies.values()
        for piece, share in zip(pieces, heat_shares([(one.fins, one.volume) for one in pieces]), strict=True)
    }


def heat_shares(pieces: Sequence[tuple[Fins | None, float]]) -> list[float]:
    """The share of a body's power for each piece, given as its fins and its volume.

    The banks share it by wetted area, which leaves the body nearly isothermal. Without banks it goes by volume.
    """
    weights = [fins.wetted_area if fins else 0.0 for fins, _ in pieces]
    weights = weights if any(weights) else [volume for _, volume in pieces]
    return [weight / sum(weights) if any(weights) else 1 / len(weights) for weight in weights]
