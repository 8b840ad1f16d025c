"""A layout's temperatures by Culham's conjugate model META, without CFD."""

from __future__ import annotations

import numpy as np

from compactgen.board.assembly import Assembly, assemble
from compactgen.board.cautions import conduction_warnings
from compactgen.board.conduction import conduction_links, node_powers
from compactgen.board.face import Face
from compactgen.board.limits import board_warnings, contact_warnings, rating_warnings, setting_warnings
from compactgen.board.links import Conduction, Links
from compactgen.board.maps import board_map
from compactgen.board.rated import Rated
from compactgen.board.result import Balance, Estimate, PartEstimate
from compactgen.board.solver import Losses, Network, linear_solution, settle
from compactgen.board.stream import Stream, stream_of
from compactgen.errors import ConvergenceError, InputError
from compactgen.model import Board, Body, Layout
from compactgen.physics.surfaces import black_coefficient
from compactgen.rating.operating import HOTTEST_RISE
from compactgen.spatial.boxes import Floats
from compactgen.spatial.contacts import boxes_of


def estimate_board(layout: Layout, refinement: float = 1.0) -> Estimate:
    """The steady temperatures of every part and board. `refinement` divides the size of the boards' cells."""
    boxes = boxes_of(layout)
    stream = stream_of(layout, boxes)
    assembly = assemble(layout, boxes, stream, refinement)
    surfaces = _Surfaces(assembly, stream)
    links = conduction_links(assembly, surfaces.rated.cooling(), stream.film.conductivity)
    network = _network(assembly, links)
    rise, air = _solve(assembly, stream, network, surfaces)

    notes = setting_warnings(layout, stream) + contact_warnings(assembly)
    notes += board_warnings(surfaces.faces, rise) + rating_warnings(assembly, surfaces.rated.ratings)
    notes += conduction_warnings(assembly, links, rise)
    held_heat = (links.outflow(rise) + surfaces.convected + surfaces.radiated)[network.held].sum()
    return Estimate(
        name=layout.name,
        ambient=layout.conditions.ambient,
        parts=_parts(assembly, stream, links, surfaces, rise, air),
        maps=tuple(
            board_map(assembly, index, stream.conditions.ambient + rise, float(surfaces.radiated[faces].sum()))
            for index, faces in enumerate(slice(grid.first_node, grid.face(-1).stop) for grid in assembly.grids)
        ),
        balance=Balance.of(network.power.sum() + held_heat, surfaces.convected.sum(), surfaces.radiated.sum()),
        inside_air=stream.inside.air if stream.inside else None,
        wall_temperature=stream.inside.wall if stream.inside else None,
        duct=stream.duct,
        warnings=tuple(dict.fromkeys(notes)),
    )


class _Surfaces:
    """Everything that gives heat to the air or radiates. It keeps the losses of the last call."""

    def __init__(self, assembly: Assembly, stream: Stream) -> None:
        self.stream, self.rated = stream, Rated(assembly, stream)
        self.faces: list[Face] = []
        self._black_area = np.zeros(assembly.nodes)
        emissivity = assembly.values("emissivity")
        for index, grid in enumerate(assembly.grids):
            for side in (1, -1):
                face = Face(assembly, index, side, stream, self.rated.slowing_on(side))
                raised, view = face.raised, face.layer.channel.view
                self._black_area[raised.parts] = emissivity[raised.parts] * view * raised.part_view
                self._black_area[grid.face(side)] += (
                    (grid.board.emissivity or 0.0) * view * raised.board_view * face.open
                )
                self.faces.append(face)
        self.convected = self.radiated = np.zeros(assembly.nodes)

    def __call__(self, rise: Floats, air: Floats) -> Losses:
        losses = Losses.none(len(rise), len(air))
        temperature, surroundings = self.stream.conditions.ambient + rise, self.stream.surroundings
        radiative = self._black_area * black_coefficient(temperature, surroundings)  # type: ignore[arg-type]
        radiative[self.rated.parts], wakes = self.rated.add_losses(rise, air, losses)
        radiative *= self.stream.inside.radiation_gain if self.stream.inside else 1.0
        for face in self.faces:
            face.add_losses(rise, air, wakes[face.side], losses)
        self.convected, self.radiated = losses.heat.copy(), radiative * (temperature - surroundings)
        losses.heat[:] += self.radiated
        losses.slope[:] += radiative * 4 / (1 + 3 * np.minimum(surroundings / temperature, 1.0) ** 2)
        return losses


def _network(assembly: Assembly, links: Links) -> Network:
    power, held, upstream = node_powers(assembly), np.zeros(assembly.nodes, bool), np.full(assembly.nodes, -1)
    held[: assembly.count] = assembly.values("surface_temperature") > 0
    for grid in assembly.grids:
        for face in (grid.face(1), grid.face(-1)):
            upstream[face][grid.shape[1] :] = face.start + np.arange(grid.cells - grid.shape[1])
    return Network(links, power, held, upstream)


def _solve(assembly: Assembly, stream: Stream, network: Network, surfaces: _Surfaces) -> tuple[Floats, Floats]:
    """The rises of the nodes and of the air that reaches each part."""
    ambient, nodes, layout = stream.conditions.ambient, assembly.nodes, assembly.layout
    held = np.flatnonzero(network.held)
    fixed = assembly.values("surface_temperature")[held] - ambient
    if not nodes or not (network.power.any() or fixed.any() or stream.surroundings != ambient):
        surfaces(np.zeros(nodes), np.zeros(assembly.count))
        return np.zeros(nodes), np.zeros(assembly.count)
    start = np.concatenate([np.full(nodes, stream.rise), np.zeros(assembly.count)])
    start[held] = fixed
    limits = np.array([min(-ambient / 2, start.min()), max(2 * HOTTEST_RISE, start.max())])
    state, settled = settle(network, surfaces, start, limits, 2e-5 if assembly.grids else 1e-10)
    rise = state[:nodes]
    if not settled or rise.max() > HOTTEST_RISE:
        _refuse_runaway(assembly, network, surfaces, start[:nodes], settled)
        raise ConvergenceError(f"{layout.name}: the estimate did not converge. Check the sizes and the powers.")
    return rise, state[nodes:]


def _refuse_runaway(assembly: Assembly, network: Network, surfaces: _Surfaces, start: Floats, sure: bool) -> None:
    """Names the source that overheats the model, from one linear solution: a runaway's own state is chaotic."""
    state = np.where(network.held, start, HOTTEST_RISE / 10)
    rise = linear_solution(network, surfaces(state, np.zeros(assembly.count)), state)
    if not sure and rise.max() <= HOTTEST_RISE:
        return
    sources: list[tuple[float, Body | Board]] = [
        *zip(rise[assembly.core], assembly.layout.parts, strict=True),
        *((rise[grid.nodes].max(), grid.board) for grid in assembly.grids),
    ]
    raise InputError(
        f"the power would heat it by more than {HOTTEST_RISE:g} K",
        "Check the power and the length unit",
        place=max(sources, key=lambda source: (source[0] * source[1].power, source[0]))[1].name,
    )


def _parts(
    assembly: Assembly, stream: Stream, links: Conduction, surfaces: _Surfaces, rise: Floats, air: Floats
) -> tuple[PartEstimate, ...]:
    count, ambient, free = assembly.count, stream.conditions.ambient, assembly.free
    to_board = links.to_board(rise)
    heat = (surfaces.convected + surfaces.radiated)[:count]
    to_case = assembly.values("junction_to_case")
    junction = rise[assembly.core] + (assembly.core < count) * to_case * np.where(
        free, heat, assembly.values("power")
    )
    columns = (
        ambient + rise[:count],
        ambient + junction,
        ambient + air,
        stream.conditions.velocity * surfaces.rated.slowing,
        heat,
        surfaces.radiated[:count],
        to_board,
    )
    return tuple(
        PartEstimate(
            name=part.name,
            power=part.power,
            temperature=surface,
            junction_temperature=core
            if part.junction_to_case or part.junction_to_board or part.junction_to_tab
            else None,
            air_temperature=reaching,
            air_velocity=speed,
            heat=lost,
            radiated=radiated,
            to_board=conducted,
            free=alone,
            board=assembly.layout.boards[board].name if board >= 0 else None,
        )
        for part, alone, board, (surface, core, reaching, speed, lost, radiated, conducted) in zip(
            assembly.layout.parts, free.tolist(), assembly.board.tolist(), np.array(columns).T.tolist(), strict=True
        )
    )
