"""Refusals and warnings for what lies outside the estimate's reach."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from compactgen.airflow.network import AirState
from compactgen.board.assembly import Assembly
from compactgen.board.convection import Convection
from compactgen.board.face import Face
from compactgen.compact import Validity
from compactgen.errors import InputError
from compactgen.model import Body, Layout
from compactgen.physics import boundary_layer
from compactgen.physics.air import TEMPERATURE_RANGE
from compactgen.spatial.boxes import Boxes, Floats, neighbours
from compactgen.spatial.contacts import TOUCHING
from compactgen.support.wording import listed

_LAYER = "the laminar boundary layer"
CFD = "check it with `compactgen case --run`"
_HEAP = 200  # parts whose centres lie closer together than their own size


def solid_names(layout: Layout) -> list[str]:
    """Of the parts, and then of the boards."""
    return [*(part.name for part in layout.parts), *(board.name for board in layout.boards)]


def refuse_heaps(layout: Layout) -> None:
    """Raises `InputError` where hundreds of parts lie inside each other, as when their positions were lost."""
    if len(layout.parts) <= _HEAP:
        return
    boxes = Boxes.of([part.box for part in layout.parts])
    scale = np.ceil(np.log2(boxes.extent(np.eye(3))))
    keys = np.c_[scale, np.floor(boxes.centre / 2**scale)]
    _, place, counts = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
    if counts.max() > _HEAP:
        names = [layout.parts[index].name for index in np.flatnonzero(place.ravel() == counts.argmax())]
        raise InputError(
            f"{len(names)} parts lie in one place, inside each other",
            "Check their positions and the length unit",
            place=listed(names),
        )


def refuse_blockage(convection: Convection, state: AirState) -> None:
    """Raises `InputError` where solids shut a duct whose air is blown in."""
    network, layout = convection.network, convection.assembly.layout
    if (outlet := network.outlet(state)) and outlet[0] < 0.99 * network.inflow:
        space = network.mesh.space
        fronts = np.delete(space.solids.size, space.along, axis=1).prod(axis=1)  # type: ignore[arg-type]
        name = solid_names(layout)[int(fronts.argmax())]
        raise InputError("it shuts the duct, so no air can pass", "Leave a gap, or give a wider duct", place=name)


def contact_warnings(layout: Layout, free: Sequence[bool]) -> list[str]:
    """Names the loaded parts that are `free` although the layout has a board."""
    loose = [part.name for part, alone in zip(layout.parts, free, strict=True) if alone and _is_active(part)]
    text = "in touch with no board or part, so cooled by the air alone"
    return [f"{_listed(loose)}: {text}"] if loose and layout.boards else []


def gap_warnings(assembly: Assembly) -> list[str]:
    """Names the loaded parts that only air joins to their support, and the boards that touch."""
    layout, contacts = assembly.layout, assembly.contacts
    stated = sum(assembly.values(name) for name in ("contact_resistance", "junction_to_board", "junction_to_tab"))
    least_gap = np.where((assembly.resting > 0) & ~assembly.buried & (stated == 0), np.inf, 0.0)
    np.minimum.at(least_gap, contacts.upper, contacts.gap)
    notes = []
    if lifted := [layout.parts[i].name for i in np.flatnonzero(least_gap) if _is_active(layout.parts[i])]:
        notes.append(
            f"{_listed(lifted)}: only an air gap joins this to its support; "
            "state a contact resistance if leads or a pad bridge it"
        )
    for one, two in zip(*neighbours(assembly.boxes[assembly.count :], TOUCHING), strict=True):
        touching = _listed([layout.boards[one].name, layout.boards[two].name])
        notes.append(f"{touching}: these boards touch, but the estimate conducts between boards only through parts")
    return notes


def _is_active(part: Body) -> bool:
    return bool(part.power or part.surface_temperature or part.fins or part.known_resistance)


def board_warnings(faces: Sequence[Face], rise: Floats) -> list[str]:
    """Names the boards that lie outside the boundary layer's range, or in a flow that no CFD run has checked."""
    if not rise.any():
        return []
    notes = [f"{face.grid.board.name}: {note}" for face in faces for note in _flow_notes(face)]
    for face in faces:
        stream, layer, board = face.layer.stream, face.layer, rise[face.nodes]
        reynolds = layer.speed * layer.length / stream.film.kinematic_viscosity
        rayleigh = stream.film.rayleigh(float(board.mean()), layer.length, layer.gravity)
        film = stream.conditions.ambient + float(board[np.abs(board).argmax()]) / 2
        for model, quantity, value, (low, high) in (
            (_LAYER, "Re", reynolds, boundary_layer.REYNOLDS_RANGE),
            (_LAYER, "Ra", rayleigh, boundary_layer.RAYLEIGH_RANGE),
            ("the air properties", "film temperature in K", film, TEMPERATURE_RANGE),
        ):
            validity = Validity(model=model, quantity=quantity, value=value, low=low, high=high)
            notes += [] if validity.holds else [validity.warning(face.grid.board.name)]
    return notes


def _flow_notes(face: Face) -> list[str]:
    layer, stream = face.layer, face.layer.stream
    buoyant = stream.buoyant_speed(float(np.linalg.norm(stream.lift)), stream.length)
    notes = []
    if abs(layer.impinging) > 0.5 * stream.speed > 0:
        notes.append(f"the flow meets the board face on, where META does not apply; the result is rough: {CFD}")
    if layer.opposed and buoyant / 3 < stream.speed < 3 * buoyant:
        notes.append(f"the flow opposes a buoyant flow of like strength, so the result is rough: {CFD}")
    if len(face.raised.parts) > 10 and face.raised.sides.sum() > 2 * face.grid.cells * face.grid.cell_area:
        notes.append(
            "its parts are so tall and crowded that their sides have over twice its area, "
            f"so the result is rough: check their heights, and {CFD}"
        )
    return notes


def _listed(names: Sequence[str] | np.ndarray) -> str:
    return listed(sorted(names))
