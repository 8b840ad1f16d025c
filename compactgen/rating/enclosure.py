"""The air and the walls of a sealed enclosure, from the heat of all that is in it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from compactgen.compact import Validity
from compactgen.geometry import Box, vector
from compactgen.model import Board, Body, Enclosure, Layout
from compactgen.physics import cuboid
from compactgen.physics.air import air
from compactgen.physics.roots import rising_root
from compactgen.physics.shape_factor import PlateInBox
from compactgen.physics.surfaces import black_coefficient
from compactgen.rating.operating import conductances
from compactgen.rating.plate_in_box import EnclosureRating, SealedBoard, rise_for
from compactgen.rating.ranges import validity
from compactgen.spatial.frames import centred

_TIGHTEST = 1.02  # Lo/Li or Wo/Wi of a board that touches the walls, whose contact conducts nothing here
_UPRIGHT = math.cos(math.radians(15))
_OFF_CENTRE = 0.15  # of the box's side


@dataclass(frozen=True, kw_only=True)
class InsideAir:
    """`radiation_gain` turns what a board would radiate to black walls into what it does in the enclosure."""

    air: float
    wall: float
    board: float  # if it were isothermal and carried all the heat
    radiation_gain: float
    validity: tuple[Validity, ...]
    warnings: tuple[str, ...]  # apart from those that `validity` gives


def inside_air(layout: Layout) -> InsideAir:
    """Takes the boards, or without any the parts, as one isothermal plate in the centre of the enclosure.

    All the heat crosses the composite of Teertstra, Yovanovich and Culham (2006) to the walls, within the range of
    `SealedBoard.at_temperature`. Unless their temperature is stated, it then crosses their resistance, and leaves
    by a stated coefficient or by radiation and the cuboid of Culham, Yovanovich and Lee (1995). Results are in K.
    """
    if not (enclosure := layout.enclosure):
        raise ValueError(f"{layout.name} has no enclosure")
    geometry, notes = _plate_in_box(layout, enclosure.box)
    sealed = SealedBoard(
        geometry,
        pressure=layout.conditions.pressure,
        gravity=math.hypot(*layout.conditions.gravity),
        emissivity=_emissivity(layout),
        wall_emissivity=1.0 if enclosure.emissivity is None else enclosure.emissivity,
    )
    rating = _balance(layout, enclosure, sealed)
    ranges = rating.validity
    if enclosure.wall_temperature is None and enclosure.outside_coefficient is None:
        rayleigh = _outside(layout, enclosure, rating.wall_temperature)[1]
        ranges += (validity("the cuboid model of its outside", "Ra", rayleigh, *cuboid.RAYLEIGH_RANGE),)
    return InsideAir(
        air=rating.air_temperature,
        wall=rating.wall_temperature,
        board=rating.board_temperature,
        radiation_gain=sealed.radiation_gain,
        validity=ranges,
        warnings=tuple(f"{enclosure.name}: {note}" for note in (*notes, *_unmodelled(layout, enclosure))),
    )


def _balance(layout: Layout, enclosure: Enclosure, sealed: SealedBoard) -> EnclosureRating:
    """A part that is held at a temperature gives the less heat, the warmer the air gets."""
    held = [(part, part.surface_temperature) for part in layout.parts if part.surface_temperature is not None]
    power = sum(part.power for part in layout.parts if part.surface_temperature is None)
    power += sum(board.power for board in layout.boards)
    ambient = layout.conditions.ambient

    def rate(heat: float) -> EnclosureRating:
        wall = enclosure.wall_temperature
        if wall is None:
            wall = ambient + rise_for(lambda t: _outside(layout, enclosure, t)[0], heat, ambient, enclosure.name)
            wall += heat * enclosure.wall_resistance / math.sqrt(enclosure.box.area * _outer_box(enclosure).area)
        return sealed.at_power(heat, wall, enclosure.name)

    def surplus(heat: float) -> float:
        inside = replace(layout.conditions, ambient=rate(heat).air_temperature, velocity=0.0, ducted=False)
        return power - heat + sum(conductances(part, inside, t, None)[0] * (t - inside.ambient) for part, t in held)

    if not held or abs(most := surplus(power)) < 1e-9:
        return rate(power)
    return rate(power + most * rising_root(lambda share: -surplus(power + share * most) / most, 0.0, 64.0, 1.0))


def _outside(layout: Layout, enclosure: Enclosure, wall: float) -> tuple[float, float]:
    """The heat that the walls give off on all six sides, and the Rayleigh number of the still air there."""
    box, conditions = _outer_box(enclosure), layout.conditions
    if enclosure.outside_coefficient is not None:
        return enclosure.outside_coefficient * box.area * (wall - conditions.ambient), 0.0
    film, length = air((wall + conditions.ambient) / 2, conditions.pressure), math.sqrt(box.area)
    rayleigh = film.rayleigh(wall - conditions.ambient, length, math.hypot(*conditions.gravity))
    gravity = cuboid.cuboid_gravity(box.size, _vertical(layout, box))
    nusselt = cuboid.nusselt(cuboid.diffusive_limit(box.size), gravity, rayleigh, film.prandtl)
    radiative = (enclosure.emissivity or 0.0) * black_coefficient(wall, conditions.ambient) * box.area
    return (nusselt * film.conductivity * length + radiative) * (wall - conditions.ambient), rayleigh


def _outer_box(enclosure: Enclosure) -> Box:
    size = vector(np.add(enclosure.box.size, 2 * enclosure.wall_thickness))
    return centred(enclosure.box.centre, size, enclosure.box.axes)


def _vertical(layout: Layout, box: Box) -> tuple[float, float, float]:
    """The sizes of gravity's direction cosines along the box's axes."""
    cosines = np.abs(np.array(box.axes) @ layout.conditions.gravity)
    return vector(cosines / np.linalg.norm(cosines)) if cosines.any() else (0.0, 0.0, 1.0)


def _plate_in_box(layout: Layout, box: Box) -> tuple[PlateInBox, list[str]]:
    """The model's geometry that is nearest to the layout's, and how the two differ."""
    solids = [board.box for board in layout.boards] or [part.box for part in layout.parts] or [box]
    corners = box.to_local(np.concatenate([solid.corners() for solid in solids]))
    size, vertical = np.array(box.size), _vertical(layout, box)
    extent, centre = np.ptp(corners, axis=0), (corners.min(axis=0) + corners.max(axis=0)) / 2
    facing = np.abs(np.array(box.axes) @ solids[0].axes[2]) if layout.boards else -extent
    normal = int(facing.argmax())
    level = vertical[normal] > math.sqrt(0.5)
    across, up = sorted({0, 1, 2} - {normal}, key=lambda axis: extent[axis] if level else vertical[axis])
    plate = np.clip(extent, 1e-3 * size, size / _TIGHTEST)
    gap = max(size[normal] - min(solids[0].size) * bool(layout.boards), 0.01 * size[normal]) / 2
    offset = float(np.abs(centre / size - 0.5).max())
    differences = {
        "it holds no board, so the parts' outline stands in": not layout.boards,
        f"its {len(layout.boards)} boards are taken as one": len(layout.boards) > 1,
        "the board is not upright and square to the walls": vertical[up] < _UPRIGHT
        or (bool(layout.boards) and facing[normal] < _UPRIGHT),
        f"the board is off centre by {offset:.0%} of the box": offset > _OFF_CENTRE,
        "the board reaches the walls, and what it conducts into them is left out": bool(
            (extent > size / _TIGHTEST)[[across, up]].any()
        ),
    }
    found = "; ".join(text for text, holds in differences.items() if holds)
    notes = [f"the temperatures are rough, as the model is for one vertical board in the centre: {found}"]
    geometry = PlateInBox(*map(float, (plate[up], plate[across], size[up], size[across], gap)))
    return geometry, notes if found else []


def _emissivity(layout: Layout) -> float:
    """The mean over the area of the boards, or without any of the parts."""
    solids = layout.boards or layout.parts
    area = sum(solid.box.area for solid in solids)
    return sum((solid.emissivity or 0.0) * solid.box.area for solid in solids) / area if area else 0.0


def _unmodelled(layout: Layout, enclosure: Enclosure) -> list[str]:
    box, notes = enclosure.box, []
    if layout.conditions.velocity or layout.fans:
        notes.append("the air is taken as still, inside and outside; the velocity and any fans are left out")
    solids: list[Board | Body] = [*layout.boards, *layout.parts]
    if solids:
        origin, size, axes = (
            np.array([getattr(s.box, name) for s in solids]) for name in ("origin", "size", "axes")
        )
        centres = box.to_local(origin + np.einsum("ni,nij->nj", size / 2, axes))
        outside = np.flatnonzero((np.abs(centres / box.size - 0.5) > 0.5).any(axis=1))
        notes += [f"{solids[index].name} lies outside it, but is counted as inside" for index in outside]
    return notes
