"""Ties the flow network to the parts' own ratings, which describe a lone part better than its coarse cells do."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from compactgen.airflow.space import stands_on_wall
from compactgen.airflow.wholes import whole_sinks
from compactgen.board.assembly import Assembly, assemble
from compactgen.board.conduction import conduction_links
from compactgen.board.convection import Convection
from compactgen.board.heat import HeatBalance
from compactgen.board.radiation import Radiation
from compactgen.board.solver import settle
from compactgen.board.stream import Stream, stream_of
from compactgen.model import Body, Layout
from compactgen.rating.operating import conductances, operate_alone
from compactgen.spatial.boxes import Floats
from compactgen.spatial.contacts import boxes_of

_MOST_KINDS = 4
_NOTABLE = 0.1  # the least share of the power for which a kind of bare body is tied
_FURTHEST = 1.5  # the factor by which a resistance may be corrected


def anchors(assembly: Assembly, stream: Stream, refinement: float) -> Floats:
    """For each part, its rated resistance over the network's, were it alone; 1 on a board larger than itself.

    A sink or a loose body then gives its own rating as its neighbours move away. Each kind of part costs a
    solution of the network, so only those that give off most heat are tied.
    """
    layout, factors = assembly.layout, np.ones(assembly.count)
    widest = np.r_[[board.box.area for board in layout.boards], 0.0][assembly.board]
    bare = (assembly.exposed > 0.8 * assembly.area) & assembly.active
    kinds: dict[tuple[object, ...], list[int]] = defaultdict(list)
    bodies, sinks = list(layout.parts), [index for index, part in enumerate(layout.parts) if part.fins]
    for index, whole in zip(sinks, whole_sinks([bodies[index] for index in sinks]), strict=True):
        bodies[index] = whole
    for index, part in enumerate(bodies):
        if part.box.area > widest[index] and (part.fins or bare[index]) and not part.known_resistance:
            sizes = np.round([*part.box.size, part.area, *np.ravel(part.box.axes)], 9)
            kinds[part.shape, part.conductivity, *sizes].append(index)

    def importance(members: list[int]) -> tuple[float, float]:
        parts = [layout.parts[index] for index in members]
        return sum(part.area for part in parts if part.fins), sum(part.power for part in parts)

    mounted, power = stands_on_wall(layout), sum(part.power for part in layout.parts)
    for members in sorted(kinds.values(), key=importance, reverse=True)[:_MOST_KINDS]:
        first = min((bodies[index] for index in members), key=lambda part: part.name)
        if first.fins or importance(members)[1] >= _NOTABLE * power:
            factors[members] = _anchor(layout, first, stream, mounted, refinement)
    return factors


def _anchor(layout: Layout, part: Body, stream: Stream, mounted: bool, refinement: float) -> float:
    conditions = stream.conditions
    rise = operate_alone(part, conditions, stream.duct).temperature - conditions.ambient
    temperature = conditions.ambient + next((one for one in (rise, stream.rise) if abs(one) > 1e-3), 1.0)
    part = replace(part, power=0.0, surface_temperature=temperature, emissivity=None)
    rated, _ = conductances(part, conditions, temperature, stream.duct)
    alone = Layout(name=layout.name, conditions=conditions, parts=(part,), domain=stream.duct)
    boxes = boxes_of(alone)
    own = stream_of(alone, boxes)
    assembly = assemble(alone, boxes, own)
    convection = Convection(assembly, own, refinement, mounted=mounted)
    links = conduction_links(assembly, np.zeros(1), own.film.conductivity)
    found = settle(HeatBalance(convection, links, Radiation(convection, alone, own)), 1e-3)
    return float(np.clip(found.supplied / (temperature - conditions.ambient) / rated, 1 / _FURTHEST, _FURTHEST))
