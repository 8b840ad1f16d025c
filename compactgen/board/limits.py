"""Warnings for what lies outside the estimate's reach."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from compactgen.airflow.shelter import sheltered_shares
from compactgen.board.assembly import Assembly
from compactgen.board.face import Face
from compactgen.board.rated import Rating
from compactgen.board.stream import Stream
from compactgen.compact import Validity
from compactgen.model import Layout
from compactgen.physics import boundary_layer
from compactgen.physics.air import TEMPERATURE_RANGE
from compactgen.spatial.boxes import Flags, Floats, neighbours
from compactgen.spatial.contacts import TOUCHING
from compactgen.support.wording import listed

_LAYER = "the laminar boundary layer"
_CFD = "check it with `compactgen case --run`"


def setting_warnings(layout: Layout, stream: Stream) -> list[str]:
    notes = []
    if layout.enclosure and stream.inside:
        ranges = stream.inside.validity
        notes += [*stream.inside.warnings, *(v.warning(layout.enclosure.name) for v in ranges if not v.holds)]
    if unused := [fan.name for fan in layout.fans] + [grille.name for grille in layout.flow_resistances]:
        speed = f"a uniform {stream.conditions.velocity:g} m/s" if stream.conditions.velocity else "still air"
        notes.append(f"{_listed(unused)}: the estimate leaves out fans and grilles, and assumes {speed}")
    if stream.duct and not layout.domain:
        notes.append(f"{layout.name}: no domain gives the duct, so its walls are taken tight on the parts")
    shares = {} if layout.conditions.ducted else sheltered_shares(layout)
    if starved := [name for name, share in shares.items() if share > 0.6]:
        notes.append(
            f"{_listed(starved)}: behind another sink in an open stream, so the rise may be a third higher; {_CFD}"
        )
    return notes


def contact_warnings(assembly: Assembly) -> list[str]:
    layout, contacts = assembly.layout, assembly.contacts
    names = np.array([part.name for part in layout.parts], dtype=object)
    active = _active(assembly)
    stated = assembly.values("contact_resistance") + assembly.values("junction_to_board") > 0
    least_gap = np.where(assembly.resting > 0, np.inf, 0.0)
    np.minimum.at(least_gap, contacts.upper, contacts.gap)
    notes = []
    if len(loose := names[active & assembly.free]) and layout.boards:
        notes.append(f"{_listed(loose)}: in touch with no board or part, so cooled by the air alone")
    if len(lifted := names[active & ~stated & (least_gap > 0)]):
        notes.append(
            f"{_listed(lifted)}: only an air gap joins this to its support; "
            "state a contact resistance if leads or a pad bridge it"
        )
    for one, two in zip(*neighbours(assembly.boxes[assembly.count :], TOUCHING), strict=True):
        touching = _listed([layout.boards[one].name, layout.boards[two].name])
        notes.append(f"{touching}: these boards touch, but the estimate conducts between boards only through parts")
    return notes


def rating_warnings(assembly: Assembly, ratings: Mapping[int, Rating]) -> list[str]:
    """Those of the rated parts, but for loose ones without a load, whose rating does not matter."""
    idle, notes = assembly.free & ~_active(assembly), []
    for part, rating in ratings.items():
        if not idle[part]:
            name = assembly.layout.parts[part].name
            notes += [*rating.warnings, *(limit.warning(name) for limit in rating.validity if not limit.holds)]
    return notes


def _active(assembly: Assembly) -> Flags:
    return (assembly.values("power") + assembly.values("surface_temperature") > 0) | assembly.sink


def board_warnings(faces: Sequence[Face], rise: Floats) -> list[str]:
    if not rise.any():
        return []
    notes = [f"{face.grid.board.name}: {note}" for face in faces for note in _flow_notes(face)]
    for face in faces:
        stream, layer, board = face.stream, face.layer, rise[face.grid.nodes]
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
    layer, stream = face.layer, face.stream
    speed = stream.conditions.velocity
    buoyant = stream.buoyant_speed(float(np.linalg.norm(stream.lift)), stream.length)
    notes = []
    if abs(layer.outward_lift) > 2 * layer.gravity and speed < buoyant / 2:
        notes.append(
            "a level board in still air has no boundary layer along it, so META does not apply; each face is "
            f"given the mean coefficient of a level plate, which is rougher: {_CFD}"
        )
    if abs(layer.impinging) > 0.5 * speed > 0:
        notes.append(f"the flow meets the board face on, where META does not apply; the result is rough: {_CFD}")
    if layer.opposed and buoyant / 3 < speed < 3 * buoyant:
        notes.append(f"the flow opposes a buoyant flow of like strength, so the result is rough: {_CFD}")
    if len(face.raised.parts) > 10 and face.raised.sides.sum() > 2 * face.grid.cells * face.grid.cell_area:
        notes.append(
            "its parts are so tall and crowded that their sides have over twice its area, "
            f"so the result is rough: check their heights, and {_CFD}"
        )
    if layer.filling > 0.2:
        other = "the next board" if layer.channel.shared else "the duct's wall"
        notes.append(
            f"the boundary layer fills the {layer.channel.gap * 1e3:.3g} mm to {other}, "
            f"where the estimate is rough: {_CFD}"
        )
    return notes


def _listed(names: Sequence[str] | np.ndarray) -> str:
    return listed(sorted(names))
