"""From a group's solution to its estimate."""

from __future__ import annotations

import numpy as np

from compactgen.board.approach import Approach
from compactgen.board.blind_spots import air_warnings, fin_warnings
from compactgen.board.cautions import conduction_warnings
from compactgen.board.heat import HeatBalance, HeatSolution
from compactgen.board.limits import board_warnings, gap_warnings
from compactgen.board.maps import board_map
from compactgen.board.result import Balance, Estimate, FanEstimate, Outlet, PartEstimate
from compactgen.model import Body, Layout
from compactgen.rating.bare import BareRating, rate_bare
from compactgen.rating.operating import operate_alone
from compactgen.rating.sink import SinkRating, rate_sink
from compactgen.spatial.boxes import Floats

_LEAST_EXCESS = 0.05  # K of a sink over its air, below which its conductance says nothing


def lone_estimate(layout: Layout) -> Estimate:
    """The estimate of one part without a board, which is its own rating."""
    (part,), conditions = layout.parts, layout.conditions
    duct = layout.domain if conditions.ducted else None
    point = operate_alone(part, conditions, duct)
    rating = (
        rate_sink(part, conditions, point.temperature, duct)
        if part.fins
        else rate_bare(part, conditions, point.temperature)
    )
    found = _part(
        part,
        (point.temperature, point.junction_temperature or point.temperature, conditions.ambient),
        (conditions.velocity, point.heat, point.radiated, 0.0),
        free=True,
        air_flow=rating.air_flow if isinstance(rating, SinkRating) else None,
    )
    convected = point.heat - point.radiated
    return Estimate(
        name=layout.name,
        ambient=conditions.ambient,
        parts=(found,),
        maps=(),
        balance=Balance.of(point.heat, convected, point.radiated, convected),
        inside_air=None,
        wall_temperature=None,
        duct=duct,
        warnings=tuple(_rating_warnings(part, rating)) if point.heat or part.fins else (),
    )


def network_estimate(balance: HeatBalance, solution: HeatSolution) -> Estimate:
    """The estimate of a group that was solved in the flow network."""
    convection, rise, state = balance.convection, solution.rise, solution.air
    assembly, stream, network = convection.assembly, convection.stream, convection.network
    ambient, volume = stream.conditions.ambient, network.mesh.volume * convection.cells.blockage.air
    parts = _parts(balance, solution)
    notes = (
        fin_warnings(convection, solution)
        + air_warnings(convection, solution)
        + gap_warnings(assembly)
        + board_warnings(convection.faces, rise)
    )
    outlet = network.outlet(state)
    return Estimate(
        name=assembly.layout.name,
        ambient=assembly.layout.conditions.ambient,
        parts=parts,
        maps=tuple(
            board_map(assembly, index, ambient + rise, float(solution.radiated[faces].sum()))
            for index, faces in enumerate(slice(grid.first_node, grid.face(-1).stop) for grid in assembly.grids)
        ),
        balance=Balance.of(
            solution.supplied,
            solution.convected.sum(),
            solution.radiated.sum(),
            solution.carried,
            solution.conducted.sum(),
        ),
        inside_air=ambient + float(volume @ state.rise / volume.sum()) if stream.inside else None,
        wall_temperature=stream.inside.wall if stream.inside else None,
        duct=stream.duct,
        outlet=outlet and Outlet(air_flow=outlet[0], temperature=ambient + outlet[1]),
        fans=tuple(FanEstimate(name=fan.fan.name, air_flow=fan.flow(state.velocity)) for fan in network.fans),
        warnings=(*notes, *convection.walls.warnings(), *conduction_warnings(assembly, balance.links, rise)),
    )


def _parts(balance: HeatBalance, solution: HeatSolution) -> tuple[PartEstimate, ...]:
    convection, rise = balance.convection, solution.rise
    assembly, stream = convection.assembly, convection.stream
    count, ambient, free, layout = assembly.count, stream.conditions.ambient, assembly.free, assembly.layout
    heat, known = (solution.convected + solution.radiated)[:count], assembly.values("known_resistance")
    through_case = np.where(free, heat, assembly.values("power")) * (assembly.core < count)
    junction = rise[assembly.core] + assembly.values("junction_to_case") * through_case
    arriving = np.where(known > 0, rise[:count] - known * heat, convection.arriving(solution.air))
    speed, flows, approach = solution.speed * stream.forced_share, {}, Approach(stream)
    through = convection.cells.fins.flows(solution.air.velocity)
    for index, flow in zip(convection.sinks.tolist(), through.tolist(), strict=True):
        flows[index], excess = float(flow * (1 + arriving[index] / ambient)), rise[index] - arriving[index]
        conductance = solution.convected[index] / excess if abs(excess) > _LEAST_EXCESS else 0.0
        speed[index] = approach.speed(layout.parts[index], flows[index], conductance)
    # The other sinks are taken to have their share, by their heat, in what has warmed a sink's air.
    given = np.abs(solution.convected)
    own, exhaust = given[convection.sinks], np.zeros(count)
    exhaust[convection.sinks] = (own.sum() - own) / (given.sum() - own + 1e-300) * stream.forced_share
    warmed = (exhaust * arriving).tolist()
    temperatures = ambient + np.array([rise[:count], junction, arriving])
    others = np.array([speed, heat, solution.radiated[:count], balance.links.to_board(rise)])
    boards = [layout.boards[board].name if board >= 0 else None for board in assembly.board.tolist()]
    rows = zip(layout.parts, temperatures.T.tolist(), others.T.tolist(), free.tolist(), boards, strict=True)
    found = (_part(*row, air_flow=flows.get(index), exhaust=warmed[index]) for index, row in enumerate(rows))
    return tuple(found)


def _rating_warnings(part: Body, rating: SinkRating | BareRating) -> list[str]:
    return [*rating.warnings, *(limit.warning(part.name) for limit in rating.validity if not limit.holds)]


def _part(
    part: Body,
    temperatures: tuple[float, float, float] | Floats,
    others: tuple[float, float, float, float] | Floats,
    free: bool,
    board: str | None = None,
    air_flow: float | None = None,
    exhaust: float = 0.0,
) -> PartEstimate:
    (surface, core, arriving), (speed, heat, radiated, conducted) = temperatures, others
    junction = core if part.junction_to_case or part.junction_to_board or part.junction_to_tab else None
    return PartEstimate(
        name=part.name,
        power=part.power,
        temperature=surface,
        junction_temperature=junction,
        air_temperature=arriving,
        air_velocity=speed,
        heat=heat,
        radiated=radiated,
        to_board=conducted,
        free=free,
        board=board,
        air_flow=air_flow,
        exhaust=exhaust,
        margin=part.max_temperature - max(surface, junction or 0.0) if part.max_temperature else None,
    )
