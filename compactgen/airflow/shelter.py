"""Which sinks stand in the exhaust of others."""

import numpy as np

from compactgen.model import Layout


def sheltered_shares(layout: Layout) -> dict[str, float]:
    """For each sink in a forced flow, the greatest share of its face that one sink upstream covers."""
    boxes = {body.name: body.fins.box for body in layout.parts if body.fins}
    flow = layout.conditions.flow
    if len(boxes) < 2 or not layout.conditions.velocity or flow is None:
        return {}
    corners = np.array([box.corners() for box in boxes.values()])
    stations = corners.mean(axis=1) @ flow
    shares = {}
    for (name, box), own in zip(boxes.items(), corners, strict=True):
        across = np.argsort(np.abs(np.array(box.axes) @ flow))[:2]
        size = np.array(box.size)[across]
        upstream = box.to_local(corners[stations < (own @ flow).min()])[..., across].clip(0, size)
        shares[name] = float((np.ptp(upstream, axis=1) / size).prod(axis=1).max(initial=0.0))
    return shares
