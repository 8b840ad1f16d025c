"""Packages as a case holds them: one resistance to the underside, and one to the top."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compactgen.compact import CompactModel, CompactPart
from compactgen.model import Board, Layout
from compactgen.physics.packages import heated_share, junction_to_underside
from compactgen.physics.spreading import board_constriction, layer_constriction
from compactgen.spatial.blocks import footprints_on
from compactgen.spatial.contacts import find_contacts
from compactgen.spatial.copper import depth_to_copper

_LEAST_TO_BOARD = 0.2  # of a package's power; with less, its surface hardly bears on its junction


def with_two_resistors(model: CompactModel) -> CompactModel:
    """The model with each package's `junction_to_board` and `junction_to_case` as its cells must have them.

    A tab's resistance leads to the underside as it is. A junction-to-board value loses the constriction that the
    case resolves itself. A missing value is that of half the part's own height.
    """
    parts = list(model.parts)
    packages = [
        index
        for index, part in enumerate(parts)
        if not part.fins and (part.junction_to_case or part.junction_to_board or part.junction_to_tab)
    ]
    if not packages:
        return model
    contacts = find_contacts(
        Layout(name=model.name, conditions=model.conditions, boards=model.boards, parts=model.parts)
    )
    for index in packages:
        part, own = parts[index], contacts[contacts.upper == index]
        height = part.box.size[own.upper_axis[0] if len(own.upper) else 2]
        area = part.box.volume / height
        half = height / (2 * part.conductivity * area)
        below, above = part.junction_to_tab or part.junction_to_board or half, part.junction_to_case or half
        if own.on_board.any():
            board = model.boards[own.lower[own.on_board][0] - len(parts)]
            if part.junction_to_board and not part.junction_to_tab:
                below = _to_underside(part, board, below)
            if part.junction_to_case and index not in contacts.lower:
                below, above = _partly_heated(part, below, above, float(heated_share(above, area, height)), area)
        parts[index] = replace(part, junction_to_board=below, junction_to_case=above, junction_to_tab=None)
    return replace(model, parts=tuple(parts))


def _to_underside(part: CompactPart, board: Board, to_board: float) -> float:
    rectangle, side = footprints_on(board, [part])
    area, perimeter = rectangle[:, 2:].prod(axis=1), 2 * rectangle[:, 2:].sum(axis=1)
    if board.layers:
        depth = depth_to_copper(board, side[0], rectangle[:, :2], rectangle[:, 2:])
        own = layer_constriction(area, perimeter, depth, board.dielectric)
    else:
        own = board_constriction(area, perimeter, board.box.size[2], board.in_plane, board.through_plane)
    return np.asarray(junction_to_underside(to_board, area, perimeter, own)).item()


def _partly_heated(part: CompactPart, below: float, above: float, share: float, top: float) -> tuple[float, float]:
    """Two resistors that act, at the estimate's operating point, as a package with only a `share` of its top hot.

    Only that share of its surface's heat passes the junction by; the rest goes through the lower resistance first.
    In a case the sides are as warm as the junction, and so lose more than they should.
    """
    drop, rise = (part.junction_temperature or 0.0) - part.temperature, part.temperature - part.air_temperature
    if share >= 1 or min(drop, rise, part.heat) <= 0:
        return below, above
    sides = 1 - top / (part.area - top)
    lost = part.heat * (1 + sides * drop / rise)
    if part.power - lost < _LEAST_TO_BOARD * part.power:
        return below, above
    return below * (part.power - share * part.heat) / (part.power - lost), drop / (part.heat * (1 - sides))
