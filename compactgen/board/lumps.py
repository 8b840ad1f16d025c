"""Parts as lumps: the resistances from a part's core to its surface, and to and across its contacts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.links import LEAST_RESISTANCE, Links, joined
from compactgen.physics.packages import heated_share
from compactgen.physics.spreading import base_spreading
from compactgen.spatial.blocks import conductivities
from compactgen.spatial.boxes import Floats
from compactgen.spatial.contacts import TOUCHING


@dataclass(frozen=True, eq=False)
class _Solids:
    """Each part as a block that conducts; for a sink, its base. Arrays run along the axes of its box."""

    size: Floats
    conductivity: Floats
    touched: Floats  # the area of the contacts across each axis
    opposite: Floats  # the share of the exposed surface that lies opposite a contact across each axis

    @property
    def face(self) -> Floats:
        """The area across each axis."""
        return self.size.prod(axis=1, keepdims=True) / self.size

    @property
    def across(self) -> Floats:
        """The resistance from face to face."""
        return self.size / (self.conductivity * self.face)


def across_contacts(assembly: Assembly, cooling: Floats, air_conductivity: float) -> Floats:
    """The resistance of each contact in K/W, with the way to it in each part that no stack divides into cells."""
    return _joints(assembly, air_conductivity) + _within_parts(assembly, _solids(assembly), cooling)


def core_links(assembly: Assembly, beneath: Links) -> tuple[Links, Links]:
    """From each undivided part's core to its surface, and from packages to the board `beneath` them.

    The first is the junction-to-case resistance, or its like for a heated solid. Where only a share s of a
    package's top is as warm as its junction, the surface has the temperature s T_junction + (1 - s) T_board, less
    s R_jc times the heat that it loses.
    """
    parts, solids, contacts = np.arange(assembly.count), _solids(assembly), assembly.contacts
    touched = solids.touched / np.maximum(solids.touched.sum(axis=1, keepdims=True), 1e-300)
    solid = np.sum(touched * solids.across * solids.opposite * (1 + 2 * solids.opposite) / 6, axis=1)
    stated = assembly.values("junction_to_case")
    conductance = 1 / (np.where(stated > 0, stated, solid) + LEAST_RESISTANCE)
    own = (assembly.core != parts) & ~assembly.divided

    seated = contacts[contacts.on_board]
    seated = seated[(stated[seated.upper] > 0) & own[seated.upper] & (assembly.carrying[seated.upper] == 0)]
    share, plan = np.ones(assembly.count), solids.face[seated.upper, seated.upper_axis]
    share[seated.upper] = heated_share(stated[seated.upper], plan, solids.size[seated.upper, seated.upper_axis])
    cool = share[beneath.first] < 1
    part, under = beneath.first[cool], beneath.second[cool]
    rest = (
        (conductance * (1 - share))[part]
        * beneath.conductance[cool]
        / np.bincount(beneath.first, beneath.conductance, 1)[part]
    )
    to_boards = joined([Links(part, under, rest / share[part]), Links(assembly.core[part], under, -rest)])
    return Links(assembly.core[own], parts[own], conductance[own]), to_boards


def _solids(assembly: Assembly) -> _Solids:
    parts, contacts, boxes = assembly.layout.parts, assembly.contacts, assembly.boxes[: assembly.count]
    size = boxes.size.copy()
    for index in np.flatnonzero(assembly.sink):
        if fins := parts[index].fins:
            size[index] = np.abs(boxes.axes[index] @ np.array(fins.base.axes).T) @ fins.base.size
    touched = np.zeros_like(assembly.boxes.size)
    np.add.at(touched, (contacts.upper, contacts.upper_axis), contacts.area)
    np.add.at(touched, (contacts.lower, contacts.lower_axis), contacts.area)
    face = size.prod(axis=1, keepdims=True) / size
    open_face = np.clip(2 * face - touched[: assembly.count], 0.0, face)
    return _Solids(
        size=size,
        conductivity=conductivities(parts),
        touched=touched[: assembly.count],
        opposite=np.minimum(open_face / assembly.exposed[:, None], 1.0),
    )


def _joints(assembly: Assembly, air_conductivity: float) -> Floats:
    """Each contact's own resistance: what the user states, shared among the nearest, or else that of the air gap.

    A part's contact resistance lies beneath it; if it rests on nothing, between it and what it carries.
    The pieces of one body have none between them, and an embedded part has it only where it rests on another.
    """
    contacts, count = assembly.contacts, assembly.count
    stated = assembly.values("contact_resistance")
    bodies = np.array([part.piece_of for part in assembly.layout.parts] + [""] * len(assembly.layout.boards), str)
    joint = (bodies[contacts.upper] != bodies[contacts.lower]) | (bodies[contacts.upper] == "")
    joint &= ~contacts.embedded | (np.bincount(contacts.upper, ~contacts.embedded, 1)[contacts.upper] == 0)
    group = 2 * contacts.upper + contacts.on_board
    least_gap = np.full(2 * count, np.inf)
    np.minimum.at(least_gap, group[joint], contacts.gap[joint])
    nearest = joint & (contacts.gap <= least_gap[group] + TOUCHING)
    shares = nearest * np.bincount(group, nearest * contacts.area, 1)[group] / contacts.area
    resistance = (stated + assembly.below_junction)[contacts.upper] * shares
    lower = np.minimum(contacts.lower, count - 1)
    resting = np.isin(bodies, bodies[contacts.upper[joint]]) & (bodies != "")
    resting[contacts.upper[joint]] = True
    base = joint & ~contacts.on_board & ~contacts.embedded & ~resting[lower]
    carrying = np.bincount(lower[base], contacts.area[base], count)
    resistance[base] += (stated * carrying)[lower[base]] / contacts.area[base]
    return np.where(resistance > 0, resistance, contacts.gap / (air_conductivity * contacts.area))


def _within_parts(assembly: Assembly, solids: _Solids, cooling: Floats) -> Floats:
    """From each contact to the nodes of the parts on both sides of it."""
    contacts = assembly.contacts
    stacked = ~contacts.on_board
    part = np.concatenate([contacts.upper, contacts.lower[stacked]])
    axis = np.concatenate([contacts.upper_axis, contacts.lower_axis[stacked]])
    area = np.concatenate([contacts.area, contacts.area[stacked]])
    stated = np.concatenate([assembly.below_junction[contacts.upper], np.ones(stacked.sum())]) > 0

    # Contacts on one face share it; those on opposite faces have one each.
    group = 6 * part + 2 * axis + (np.arange(len(part)) < len(contacts.upper))
    share = area / np.bincount(group, area, 1)[group]
    sideways = np.sqrt(solids.conductivity.prod(axis=1)[part] / solids.conductivity[part, axis])
    stretch = np.sqrt(sideways / solids.conductivity[part, axis])  # makes an orthotropic solid isotropic
    spreading = base_spreading(
        area,
        solids.face[part, axis] * share,
        solids.size[part, axis] * stretch,
        sideways / stretch,
        cooling[part] * share,
    )
    # A heated solid's surface lies, on average, a half of the way across at its far face and a third at its sides.
    heated = (assembly.values("power") > 0) & ~assembly.sink
    depth = np.where(heated[part], (2 + solids.opposite[part, axis]) / 6, 1 / 2)
    whole = (assembly.package[part] & stated) | assembly.divided[part]
    whole |= (assembly.values("surface_temperature") > 0)[part] & (assembly.carrying[part] > 0)
    each = (depth * solids.across[part, axis] / share + spreading) * ~whole
    resistance = each[: len(contacts.upper)]
    resistance[stacked] += each[len(contacts.upper) :]
    return resistance + LEAST_RESISTANCE
