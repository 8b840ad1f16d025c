"""Warnings for what the estimate's conduction cannot see."""

from __future__ import annotations

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.links import Conduction
from compactgen.physics.spreading import board_constriction
from compactgen.spatial.boxes import Flags, Floats
from compactgen.support.materials import METAL
from compactgen.support.wording import listed

_SMALL = 95e-6  # m2; a D2PAK, and less
_SHARING = 8  # parts that one solid joins; a lump shares itself well among fewer
_NOTABLE = 5.0  # K
_NOTABLE_SHARE = 0.15  # of a part's rise


def conduction_warnings(assembly: Assembly, links: Conduction, rise: Floats) -> list[str]:
    """Each names the parts that it bears on."""
    notes = _on_smeared_copper(assembly, links, rise)
    return notes + _rough_stacks(assembly) + _covered(assembly) + _without_resistances(assembly)


def _on_smeared_copper(assembly: Assembly, links: Conduction, rise: Floats) -> list[str]:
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


def _rough_stacks(assembly: Assembly) -> list[str]:
    """The solids that join so many others that they have coarse cells, or none."""
    rough, contacts = np.ones(assembly.count, dtype=bool), assembly.contacts[~assembly.contacts.on_board]
    for stack in assembly.stacks:
        rough[stack.parts] = not stack.halved
    carried = contacts[~assembly.on_board[contacts.upper]]
    joined = np.bincount(np.concatenate([carried.upper, carried.lower]), minlength=assembly.count)
    text = "it joins so many parts that the spreading of heat in it is rough; check it with `compactgen case --run`"
    return _about(assembly, rough & (joined > _SHARING), text)


def _covered(assembly: Assembly) -> list[str]:
    """Powered parts that stand on a board within another part's box, which may in truth be a hollow cover."""
    covered = assembly.buried & (assembly.host < assembly.count) & assembly.on_board
    text = "it stands inside another part, and is taken as potted in it; under a hollow cover it would be hotter"
    return _about(assembly, covered & (assembly.values("power") > 0), text)


def _without_resistances(assembly: Assembly) -> list[str]:
    """The parts of a layout editor's board that have power, but only a lump's conductivity."""
    soldered = np.array([bool(part.pads and part.power) for part in assembly.layout.parts], dtype=bool)
    text = (
        "this is the temperature of its body, and a junction is hotter; give junction_to_tab or junction_to_board"
    )
    return _about(assembly, soldered & ~assembly.package & ~assembly.sink, text)


def _about(assembly: Assembly, parts: Flags, text: str) -> list[str]:
    names = sorted(assembly.layout.parts[part].name for part in np.flatnonzero(parts))
    return [f"{listed(names)}: {text}"] if names else []
