"""Warnings that name what the flow network cannot see."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from compactgen.board.convection import Convection
from compactgen.board.heat import HeatSolution
from compactgen.board.limits import CFD, solid_names
from compactgen.geometry import Fins
from compactgen.model import Board, Fan, FlowResistance
from compactgen.rating.passages import passage
from compactgen.spatial.boxes import Boxes, Floats, Indices
from compactgen.spatial.contacts import TOUCHING
from compactgen.support.wording import listed

_ASKEW = 0.985  # the cosine of 10 degrees
_CLOSE_FINS = 5e-3  # m between them
_SLACK = 0.35  # of the stream's speed; in slower air, errors against CFD are twice as large
_OPEN_BOARD = 0.05  # the share of a board that its cut-outs take


def fin_warnings(convection: Convection, solution: HeatSolution) -> list[str]:
    """Names the sinks whose fins lie across their air, or whose forced flow is outside its passages' range."""
    stream, cells, parts = convection.stream, convection.cells.fins, convection.assembly.layout.parts
    forced = stream.forced_share > 0.7
    drive = convection.cells.mesh.space.frame @ (stream.forced if forced else stream.lift)
    across = cells.closed @ drive**2 > 0.75 * (drive @ drive)
    notes = []
    for index, flow, blocked in zip(convection.sinks, cells.flows(solution.air.velocity), across, strict=True):
        sink = parts[index]
        if blocked and sink.fins and sink.fins.type == "plate":
            way = "flow" if forced else "rising air"
            notes.append(f"{sink.name}: its fins lie across the {way}, so the result is rough; turn them along it")
        elif not forced and sink.fins and _is_starved(sink.fins, stream.lift) and len(parts) > 1:
            notes.append(f"{sink.name}: close fins on a level base can read a quarter low among other parts: {CFD}")
        elif forced and sink.fins and not sink.known_resistance and (through := passage(sink.fins, 0)):
            ranges = through.validity(flow / through.face, solution.film)
            notes += [limit.warning(sink.name) for limit in ranges if not limit.holds]
    return notes


def _is_starved(fins: Fins, lift: Floats) -> bool:
    """Whether rising air must first creep in through the ends of narrow channels."""
    level = abs(lift @ fins.box.axes[2]) > 0.87 * np.linalg.norm(lift)
    return bool(fins.type == "plate" and fins.gap < _CLOSE_FINS and level)


def air_warnings(convection: Convection, solution: HeatSolution) -> list[str]:
    """Names what the air's cells cannot see."""
    layout, stream, cells = convection.assembly.layout, convection.stream, convection.cells
    space, notes = cells.mesh.space, []
    names = np.array(solid_names(layout), dtype=object)

    def warn(chosen: Sequence[str] | np.ndarray, text: str) -> None:
        notes.extend([f"{listed(sorted(chosen))}: {text}"] if len(chosen) else [])

    if layout.enclosure and layout.conditions.velocity:
        warn([layout.enclosure.name], "the air around it is taken as still; the velocity is left out")
    if stream.duct and not layout.domain:
        warn([layout.name], "no domain gives the duct, so its walls are taken tight on the parts")
    holed = [board.name for board in layout.boards if _cut_share(board) > _OPEN_BOARD]
    warn(holed, f"no air passes through its cut-outs in the estimate: {CFD}")
    if not solution.steady:
        warn([layout.name], f"the air's flow does not settle, so its mean is taken and the result is rough: {CFD}")
    slack = "in the slack air of a wake, or beside a jet, where a rise can be a third off or more"
    warn(names[_in_slack_air(convection, solution)], f"{slack}: {CFD}")
    boxes, usual = convection.assembly.boxes, np.median(cells.mesh.width[:, cells.mesh.inside], axis=1).max()
    devices: list[Fan | FlowResistance] = [*layout.fans, *layout.flow_resistances]
    large = np.sort(boxes.size, axis=1)[:, 1:].prod(axis=1) > (3 * usual) ** 2
    large[space.sinks] = True
    askew = [*names[large & _is_askew(boxes, space.frame)]]
    turned = _is_askew(Boxes.of([device.box for device in devices]), space.frame)
    askew += [device.name for device, off in zip(devices, turned, strict=True) if off]
    warn(askew, f"askew to the air's cells, which take it as square to them, so the result is rough: {CFD}")
    warn(
        names[space.sinks[cells.fins.unresolved > 0.5]],
        "smaller than the air's cells, so the air that reaches its fins is rough; estimate its neighbourhood alone",
    )
    unused = [*{fan.name for fan in layout.fans} - {fan.fan.name for fan in convection.network.fans}]
    walls = np.where(space.walled, space.bounds, [[-np.inf], [np.inf]])
    beyond = (space.resistances.high < walls[0] + TOUCHING) | (space.resistances.low > walls[1] - TOUCHING)
    unused += [item.name for item, out in zip(layout.flow_resistances, beyond.any(axis=1), strict=True) if out]
    warn(unused, "in or beyond a closed wall, so no air passes it and the result is rough; only a duct's ends open")
    return notes


def _in_slack_air(convection: Convection, solution: HeatSolution) -> Indices:
    """The sinks, and the powered parts that carry none, which a flow with eddies mostly passes by."""
    assembly, stream = convection.assembly, convection.stream
    cooled = (assembly.values("power") > 0) & ~np.isin(np.arange(assembly.count), assembly.contacts.lower)
    slack = solution.speed < _SLACK * (stream.speed or stream.typical_speed)
    return np.flatnonzero((cooled | assembly.sink) & ~assembly.buried & slack & (convection.cells.unsteady > 0.5))


def _cut_share(board: Board) -> float:
    corners = [np.transpose(hole) for hole in board.cut_outs]
    return (
        sum(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 for x, y in corners) / np.prod(board.box.size[:2]).item()
    )


def _is_askew(boxes: Boxes, frame: Floats) -> np.ndarray:
    return np.abs(boxes.axes @ frame.T).max(axis=2).min(axis=1) < _ASKEW
