"""Where each heat sink sits in a user's mesh, or why it cannot."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from compactgen.compact import Block
from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.support.wording import millimetres
from compactgen_openfoam.apply.capture import Capture, capture, cells_in, clipped, floor_faces
from compactgen_openfoam.apply.mesh import Labels, MeshPatch
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.properties.contents import Sink

LEAST_PRESENT = 0.9  # of a block, in the mesh
CAPTURED = (0.4, 2.6)  # a zone's volume over its block's, beyond which rescaling means nothing
ENOUGH_CELLS = 4
_LARGEST_SINK = 10.0  # m
_UNITS = {"millimetres": 1e-3, "centimetres": 1e-2, "inches": 0.0254}


@dataclass(frozen=True, eq=False)
class Seat:
    sink: Sink
    region: CaseRegion
    found: Capture  # against the sink's zone, which takes in any solid fins
    floor: Labels  # the faces between the block and its base
    floor_cells: Labels  # the block's cell on each of them
    beneath: Labels  # the cell of air beyond each; -1 on the boundary
    base_cells: Labels  # of air, where the mesh does not leave the base out
    coupled: MeshPatch | None  # the wall to a solid region that the block stands on

    @property
    def zone(self) -> str:
        return self.sink.load.in_air.name

    @property
    def of_block(self) -> Capture:
        """Against the block alone."""
        wider = np.array(self.sink.widening)
        return replace(self.found, lengths=self.found.lengths * wider, captured=self.found.captured * wider.prod())

    @cached_property
    def media(self) -> list[tuple[Block, NDArray[np.bool_]]]:
        """The block, or its rings if the mesh resolves them all, each with its cells among the zone's."""
        block, box = self.sink.block, self.sink.block.box
        radii = np.linalg.norm(
            (box.to_local(self.region.mesh.centres[self.found.cells]) - np.divide(box.size, 2))[:, 1:], axis=1
        )
        which = np.searchsorted([ring.box.size[1] / 2 for ring in block.rings[:-1]], radii)
        rings = [(ring, which == number) for number, ring in enumerate(block.rings)]
        resolved = rings and not self.region.survey.org and all(own.any() for _, own in rings)
        return rings if resolved else [(block, np.full(len(radii), True))]

    @property
    def conduction(self) -> float:
        """How much better the zone's cells conduct from base to tips than its exact shape would."""
        found = self.found
        return float(
            found.sections[2] / found.lengths[2] if self.sink.load.in_air.bore is None else found.lengths[0]
        )

    @property
    def speed(self) -> float:
        """The superficial one that the block was rated at."""
        zone = self.sink.load.in_air
        return max((self.sink.part.air_flow or 0.0) * zone.box.size[0] / zone.volume, 0.02)

    @property
    def watts(self) -> float:
        return self.sink.load.convected * self.found.share


def seat(sink: Sink, regions: list[CaseRegion]) -> Seat | None:
    """None for a sink beyond a plane of symmetry, whose mirror image the mesh holds."""
    shape, name = sink.load.in_air, sink.part.name
    if max(shape.box.size) > _LARGEST_SINK:
        cause = f"{name} is {max(shape.box.size):.3g} m long, so the model's units are wrong"
        raise InputError(cause, "Give them with --units, and have the mesh in metres", file=regions[0].files.folder)
    tried = [(capture(region.mesh, shape, _taken(region)), region) for region in regions]
    found, region = max(tried, key=lambda pair: (pair[0].present, pair[0].captured))
    if not found.share and _mirrored(region, shape.box):
        return None
    if found.present < LEAST_PRESENT:
        refuse_outside(region, name, shape.box, found.present)
    if not CAPTURED[0] <= found.captured <= CAPTURED[1]:
        refuse_coarse(region, name, shape.box, found.captured)
    mesh = region.mesh
    faces, own, beneath = floor_faces(mesh, shape, found.cells)
    areas, patches = np.linalg.norm(mesh.areas[faces], axis=1), mesh.patch_of(faces)
    mapped = (beneath < 0) & np.array([bool(patch.partner) for patch in mesh.patches])[patches]
    coupled = None
    if areas[mapped].sum() > areas.sum() / 2:
        coupled = mesh.patches[np.bincount(patches[mapped], areas[mapped]).argmax()]
    usable = np.array([patch.kind in ("wall", "patch", "symmetry", "symmetryPlane") for patch in mesh.patches])
    chosen = mapped if coupled else (beneath >= 0) | usable[patches]
    if sink.fins.cores:
        chosen, coupled = np.zeros(len(faces), dtype=bool), None
    elif not chosen.any():
        remedy = "Mesh the air between its base and its tips with several cells, and end it there with a wall"
        raise InputError(f"the block of {name} has no faces on its base", remedy, file=region.files.folder)
    base = np.setdiff1d(cells_in(mesh, sink.load.in_solid), np.concatenate([found.cells, _taken(region)]))
    region.zones[shape.name] = found.cells
    return Seat(sink, region, found, faces[chosen], own[chosen], beneath[chosen], base, coupled)


def seat_warnings(seat: Seat) -> list[str]:
    name, found, notes = seat.sink.part.name, seat.found, []
    flat = clipped(seat.region.mesh, seat.sink.load.in_air.box)[1]
    counts = np.delete(found.counts, flat)
    if counts.min() < ENOUGH_CELLS - 0.5:
        notes.append(
            f"{name}: its block has only {' x '.join(f'{count:.0f}' for count in found.counts)} cells, so "
            f"its pressure drop and temperature are rough; give it at least {ENOUGH_CELLS} along each side"
        )
    if found.share < 1:
        notes.append(f"{name}: the case holds {found.share:.0%} of it, by symmetry or in 2-D, and so of its heat")
    if found.present < 0.98:
        notes.append(f"{name}: {1 - found.present:.0%} of its block lies outside the air")
    if abs(found.sections[0] - 1) > 0.1:
        notes.append(
            f"{name}: its zone's face is {found.sections[0]:.0%} of the block's. The block is rescaled to "
            "that, but the gaps around it are not; for air that can go around it, put cell faces on the "
            "block's sides"
        )
    if not seat.coupled and seat.region.survey.solids:
        notes.append(
            f"{name}: its block does not stand on a solid region, so no heat is conducted to it, and every "
            "part gives the air its predicted heat; mesh its base as a solid to change that"
        )
    return notes


def refuse_outside(region: CaseRegion, name: str, box: Box, present: float) -> NoReturn:
    low, high = region.mesh.bounds
    if not _units_remedy(region, box) and present > 0.01:
        raise InputError(
            f"only {present:.0%} of {name} lies in the air: {_places(region, box)}",
            "Move it or the walls, and leave the fins out of the mesh, so that their space is air",
            file=region.files.folder,
        )
    remedy = "Give the model in the mesh's coordinates, and check --units"
    if np.ptp(box.corners(), axis=0).max() > 5 * (high - low).max():
        remedy = "The model's units seem to be wrong; give them with --units"
    cause = f"{name} lies outside the mesh: {_places(region, box)}"
    raise InputError(cause, _units_remedy(region, box) or remedy, file=region.files.folder)


def refuse_coarse(region: CaseRegion, name: str, box: Box, captured: float) -> NoReturn:
    refine = f"Refine the mesh there to cells of {millimetres(min(filter(None, box.size)) / ENOUGH_CELLS)} mm"
    raise InputError(
        f"the mesh is too coarse for {name}, whose zone would have {captured:.0%} of its volume: "
        + _places(region, box),
        _units_remedy(region, box) or f"{refine}, or check the units of the mesh and of the model",
        file=region.files.folder,
    )


def _units_remedy(region: CaseRegion, box: Box) -> str:
    """For a mesh that dwarfs the box, but would hold it in another unit."""
    (low, high), (first, last) = region.mesh.bounds, box.bounds()
    for unit, scale in _UNITS.items() if (high - low).max() > 100 * max(box.size) else ():
        slack = 0.1 * max(box.size)
        if (low * scale <= first + slack).all() and (high * scale >= last - slack).all():
            factors = f"{scale:g} {scale:g} {scale:g}"
            return f"The mesh's units seem to be {unit}; if so, run `transformPoints -scale '({factors})'`"
    return ""


def _places(region: CaseRegion, box: Box) -> str:
    def span(bounds: tuple[np.ndarray, np.ndarray]) -> str:
        return " to ".join("(" + " ".join(f"{x + 0.0:.4g}" for x in corner.round(9)) + ")" for corner in bounds)

    return f"it spans {span(box.bounds())} m, and the mesh {span(region.mesh.bounds)} m"


def _mirrored(region: CaseRegion, box: Box) -> bool:
    mesh, centre = region.mesh, np.array(box.centre)
    for normal, distance, kind in mesh.mirrors:
        centre -= 2 * max(centre @ normal - distance, 0) * normal * (kind != "empty")
    return bool(((mesh.bounds[0] <= centre) & (centre <= mesh.bounds[1])).all())


def _taken(region: CaseRegion) -> Labels:
    return np.concatenate([np.zeros(0, np.int64), *region.zones.values()])
