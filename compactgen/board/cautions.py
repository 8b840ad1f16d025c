"""Warnings for what the estimate's conduction cannot see."""

from __future__ import annotations

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.links import Conduction
from compactgen.physics.spreading import board_constriction
from compactgen.spatial.boxes import Floats
from compactgen.support.materials import METAL
from compactgen.support.wording import listed

_SMALL = 95e-6  # m2; a D2PAK, and less
_NOTABLE = 5.0  # K
_NOTABLE_SHARE = 0.15  # of a part's rise


def conduction_warnings(assembly: Assembly, links: Conduction, rise: Floats) -> list[str]:
    """Names the parts whose temperature hangs on copper that a smeared board does not show."""
    contacts, heat, notes = assembly.contacts, links.to_board(rise), []
    for index, grid in enumerate(assembly.grids):
        board, own = grid.board, contacts[contacts.lower == assembly.count + index]
        if board.layers or board.through_plane > METAL / 10:
            continue
        perimeter = 4 * np.sqrt(own.area)
        crowding = board_constriction(own.area, perimeter, grid.thickness, board.in_plane, board.through_plane)
        doubt = heat[own.upper] * crowding * (own.area < _SMALL)
        hot = own.upper[doubt > np.maximum(_NOTABLE, _NOTABLE_SHARE * rise[assembly.core[own.upper]])]
        if names := sorted(assembly.layout.parts[part].name for part in hot):
            notes.append(
                f"{listed(names)}: small and hot on {board.name}, whose copper is smeared, so a pour or vias "
                "beneath could change the rise by a fifth or more; give the board its layers, pours and vias"
            )
    return notes
