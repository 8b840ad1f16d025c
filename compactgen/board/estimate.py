"""A layout's temperatures without CFD: Culham's conjugate board model in a coarse flow network."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compactgen.airflow.groups import Group, groups_of
from compactgen.airflow.space import duct_of, stands_on_wall
from compactgen.board.anchoring import anchors
from compactgen.board.assembly import assemble
from compactgen.board.bands import band_of
from compactgen.board.conduction import conduction_links
from compactgen.board.convection import Convection
from compactgen.board.heat import HeatBalance
from compactgen.board.limits import contact_warnings, refuse_heaps, solid_names
from compactgen.board.radiation import Radiation
from compactgen.board.report import lone_estimate, network_estimate
from compactgen.board.result import Balance, Estimate
from compactgen.board.solver import settle, settle_heat
from compactgen.board.stream import stream_of
from compactgen.model import Layout
from compactgen.spatial.contacts import boxes_of
from compactgen.support.emissivity import omitted_radiation
from compactgen.support.overheating import overheating_warnings
from compactgen.support.wording import listed


def estimate_board(
    layout: Layout, refinement: float = 1.0, *, air_refinement: float = 1.0, radiation_hint: bool = False
) -> Estimate:
    """The steady temperatures of every part and board.

    `refinement` divides the size of the boards' cells, and `air_refinement` that of the air's. With
    `radiation_hint`, a warning says what typical emissivities would do to the hottest part, where that is much.
    """
    refuse_heaps(layout)
    solved = [_Solved(group, refinement, air_refinement) for group in groups_of(layout)]
    estimate = _joined(layout, solved)
    notes = overheating_warnings(layout.parts, [part.temperature for part in estimate.parts])

    def peaks(other: Layout) -> list[float]:
        found = np.zeros(len(other.parts))
        for one in solved:
            found[one.group.parts] = one.peaks_as(other)
        return found.tolist()

    hint = omitted_radiation(layout, [part.hottest for part in estimate.parts], peaks) if radiation_hint else []
    return replace(estimate, warnings=tuple(dict.fromkeys([*notes, *estimate.warnings, *hint])))


class _Solved:
    """One group of solids that share their air."""

    def __init__(self, group: Group, refinement: float, air_refinement: float) -> None:
        self.group, layout = group, group.layout
        if group.lone:
            self.estimate = lone_estimate(layout)
            return
        boxes = boxes_of(layout)
        stream = stream_of(layout, boxes)
        assembly = assemble(layout, boxes, stream, refinement)
        tied = anchors(assembly, stream, air_refinement)
        convection = Convection(assembly, stream, air_refinement, stands_on_wall(layout), tied)
        links = conduction_links(assembly, convection.cooling(), stream.film.conductivity)
        self._balance = HeatBalance(convection, links, Radiation(convection, layout, stream))
        self._solution = settle(self._balance)
        self.estimate = network_estimate(self._balance, self._solution)

    def peaks_as(self, whole: Layout) -> list[float]:
        """Its parts' hottest temperatures with the emissivities of `whole`, in the flow that it has now."""
        group = self.group
        layout = replace(
            group.layout,
            parts=tuple(whole.parts[index] for index in group.parts),
            boards=tuple(whole.boards[index] for index in group.boards),
            enclosure=group.layout.enclosure and whole.enclosure,
        )
        if group.lone:
            return [lone_estimate(layout).parts[0].hottest]
        convection, before = self._balance.convection, self._solution
        stream = stream_of(layout, convection.assembly.boxes) if layout.enclosure else convection.stream
        balance = HeatBalance(convection, self._balance.links, Radiation(convection, layout, stream))
        change = (settle_heat(balance, before.rise, before.air, 5e-3).rise - before.rise)[convection.assembly.core]
        return [part.hottest + more for part, more in zip(self.estimate.parts, change.tolist(), strict=True)]


def _joined(layout: Layout, solved: list[_Solved]) -> Estimate:
    parts = {i: part for one in solved for i, part in zip(one.group.parts, one.estimate.parts, strict=True)}
    maps = {i: field for one in solved for i, field in zip(one.group.boards, one.estimate.maps, strict=True)}
    balances = [one.estimate.balance for one in solved]
    notes = [note for one in solved for note in one.estimate.warnings]
    notes += contact_warnings(layout, [parts[index].free for index in range(len(parts))])
    outside = [one.group.layout for one in solved if one.group.outside]
    if names := sorted(name for other in outside for name in solid_names(other)):
        walls = "enclosure" if layout.enclosure else "duct"
        notes.append(f"{listed(names)}: outside the {walls}, so cooled by still, open air; check the position")
    within = next((one.estimate for one in solved if not one.group.outside), None)
    return Estimate(
        name=layout.name,
        ambient=layout.conditions.ambient,
        parts=tuple(parts[index] for index in range(len(parts))),
        maps=tuple(maps[index] for index in range(len(maps))),
        balance=Balance.of(
            *(
                sum(getattr(one, name) for one in balances)
                for name in ("supplied", "convected", "radiated", "carried", "conducted")
            )
        ),
        inside_air=within.inside_air if within else None,
        wall_temperature=within.wall_temperature if within else None,
        duct=within.duct if within else duct_of(layout),
        outlet=within.outlet if within else None,
        fans=tuple(fan for one in solved for fan in one.estimate.fans),
        band=band_of(layout),
        warnings=tuple(notes),
    )
