"""The drag of blocks, porous volumes and grilles, fitted to the cells that they captured."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.geometry import Box, vector
from compactgen.model import FlowResistance
from compactgen.physics.air import Air
from compactgen_openfoam.apply.capture import Capture, capture, clipped, share_of
from compactgen_openfoam.apply.edge_loss import drag_gain
from compactgen_openfoam.apply.mesh import Labels, PolyMesh, Reals
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.apply.seats import ENOUGH_CELLS, LEAST_PRESENT, refuse_coarse, refuse_outside
from compactgen_openfoam.drag import Medium, drag_entry, has_drag, stretched
from compactgen_openfoam.properties.contents import Contents
from compactgen_openfoam.properties.grilles import normal_axis, straightened
from compactgen_openfoam.properties.zones import ZoneShape, grown

_USUAL_SPEED = 0.2  # m/s, in still air
_LIKE_THICKNESS = 1.1  # cells of a grille within this ratio share one drag


@dataclass(frozen=True, eq=False)
class GrilleLayer:
    """The cells on both sides of a grille's plane."""

    cells: Labels
    areas: Reals  # each cell's share of the plane; they add up to twice the plane's area
    covered: float  # the area of the grille itself that the mesh holds

    @property
    def captured(self) -> float:
        return float(self.areas.sum() / 2 / self.covered) if self.covered else 0.0


@dataclass(frozen=True, kw_only=True)
class AppliedResistance:
    name: str
    zone: str
    region: str
    cells: int
    captured: float  # the zone's volume over the volume's, or its area over the grille's


def place_resistance(
    regions: list[CaseRegion], zone: str, resistance: FlowResistance, contents: Contents, warnings: list[str]
) -> list[AppliedResistance]:
    """A porous volume that is too thin for the mesh is taken as a grille."""
    name, box = resistance.name, resistance.box
    if not share_of(regions[0].mesh, box):
        warnings.append(f"{name}: beyond a plane of symmetry, and left out")
        return []
    if box.volume:
        tried = [(capture(region.mesh, ZoneShape(zone, box), np.zeros(0, np.int64)), region) for region in regions]
        found, region = max(tried, key=lambda pair: pair[0].present)
        axis = normal_axis(box)
        if found.counts[axis] > ENOUGH_CELLS - 1.5 or (len(found.cells) and axis in clipped(region.mesh, box)[1]):
            if found.present < LEAST_PRESENT:  # it fills a smaller passage, whose section is not to be made up for
                found = replace(
                    found, captured=found.lengths[axis], lengths=np.where(np.eye(3)[axis], found.lengths, 1)
                )
                warnings.append(
                    f"{name}: only {found.present:.0%} of it lies in the air, and keeps its drag per length"
                )
            region.zones[zone] = found.cells
            add_drag(
                region, zone, resistance, found, contents.model.conditions.velocity or _USUAL_SPEED, contents.film
            )
            return [
                AppliedResistance(
                    name=name, zone=zone, region=region.name, cells=len(found.cells), captured=found.captured
                )
            ]
    grille = flattened(resistance)
    layer, region = max(
        ((grille_layer(each.mesh, grille.box), each) for each in regions), key=lambda pair: pair[0].covered
    )
    if not layer.covered > 0:
        refuse_outside(region, name, box, 0.0)
    if layer.captured > 10:
        refuse_coarse(region, name, box, layer.captured)
    if abs(layer.captured - 1) > 0.25:
        warnings.append(
            f"{name}: its cells cover {layer.captured:.0%} of its area; its loss is rescaled, but refine there"
        )
    add_grille(region, zone, grille, layer)
    return [
        AppliedResistance(name=name, zone=zone, region=region.name, cells=len(layer.cells), captured=layer.captured)
    ]


def add_drag(region: CaseRegion, zone: str, medium: Medium, found: Capture, speed: float, air: Air) -> None:
    """`found` is measured against the medium's own box, and `speed` is the usual superficial one in it."""
    if not has_drag(medium):
        return
    medium = stretched(medium, found.lengths, found.captured)
    if region.steady:
        relaxation = region.relaxation("U")
        diffusion = air.kinematic_viscosity / speed
        linear, quadratic = diffusion * np.array(medium.darcy), np.array(medium.forchheimer) / 2
        gains = [
            drag_gain(
                round(found.counts[axis]),
                linear[axis] * width,
                quadratic[axis] * width,
                ((linear.sum() - linear[axis]) * width, (quadratic.sum() - quadratic[axis]) * width),
                2 * diffusion * width * (found.widths[found.counts > 1.5] ** -2.0).sum(),
                relaxation,
            )
            for axis, width in enumerate(found.widths)
        ]
        medium = _scaled(medium, np.array(gains), np.array(gains))
    region.sources[f"{zone}_drag"] = drag_entry(medium, zone, region.survey.dialect)


def flattened(volume: FlowResistance) -> FlowResistance:
    """A thin porous volume as the grille in its middle plane."""
    box, normal = volume.box, np.eye(3)[normal_axis(volume.box)]
    depth = min(box.size)
    plane = Box(vector(box.to_world(normal * depth / 2)), vector(box.size * (1 - normal)), box.axes)
    return _scaled(replace(volume, box=plane), depth, depth) if depth else volume


def grille_layer(mesh: PolyMesh, grille: Box) -> GrilleLayer:
    """The two cells of each face that the grille crosses. On the boundary, the first two cells."""
    axis = normal_axis(grille)
    sides = [other for other in range(3) if other != axis]
    box, flat = clipped(mesh, grille)
    normal, size = np.array(box.axes[axis]), np.array(box.size)[sides]
    slack = 0.02 * float(size.min())
    near = mesh.near(grown(box, vector(np.eye(3)[axis] * slack)))
    if not len(near.cells):
        return GrilleLayer(near.cells, np.zeros(0), 0.0)
    faces, own, beyond = mesh.faces_of(near.cells)
    along = mesh.outward(faces, own) @ normal
    squarely = np.abs(along) > 0.7 * np.linalg.norm(mesh.areas[faces], axis=1)
    here, there = box.to_local(mesh.centres[own]), box.to_local(mesh.centres[beyond])
    walls = box.to_local(mesh.face_centres[faces])
    below, under = here[:, axis] < 1e-6 * slack, there[:, axis] < 1e-6 * slack
    crossing = (beyond >= 0) & (below != under)
    outwards = np.sign(along)
    on_edge = (beyond < 0) & squarely & (below == (along > 0)) & (walls[:, axis] * outwards > -slack)
    for sign in (-1, 1):
        first = np.setdiff1d(own[on_edge & (outwards == sign)], own[crossing])
        crossing |= np.isin(own, first) & (beyond >= 0) & squarely & (outwards == -sign)
    _, once = np.unique(np.where(crossing, faces, -1), return_index=True)
    once = once[crossing[once]]
    areas = along[once] * np.sign((there - here)[once, axis])
    overlap = near.overlap(box.size)[np.searchsorted(near.cells, own[once])][:, sides].prod(axis=1)
    places = (here + there)[once] / 2
    within = (places >= 1e-5 * slack) & (places < np.array(box.size) + 1e-5 * slack)
    within[:, [axis, *flat]] = True
    chosen = within.all(axis=1)
    if len(once) and not chosen.any():
        chosen[(overlap * areas).argmax()] = True
    cells, rows = np.unique([own[once][chosen], beyond[once][chosen]], return_inverse=True)
    shares = np.bincount(rows.ravel(), np.tile(areas[chosen], 2), len(cells)).astype(float)
    return GrilleLayer(cells, shares, min(float(overlap @ areas), float(size.prod())))


def add_grille(region: CaseRegion, zone: str, grille: FlowResistance, layer: GrilleLayer) -> None:
    """Each cell takes half the loss over its own thickness, so cells of like thickness form a zone."""
    region.zones[zone] = layer.cells
    if not has_drag(grille):
        return
    volumes, axis = region.mesh.volumes[layer.cells], normal_axis(grille.box)
    depths = volumes / np.maximum(layer.areas, 1e-3 * layer.areas.max())
    kinds = np.unique(
        np.floor(np.log(depths / depths.min()) / np.log(_LIKE_THICKNESS) + 1e-3), return_inverse=True
    )[1]
    for kind in range(kinds.max() + 1):
        name, own = f"{zone}{kind + 1}" if kinds.any() else zone, kinds == kind
        depth = 2 * np.average(depths[own], weights=np.abs(layer.areas[own]) + 1e-30)
        slab = replace(straightened(grille), box=grown(grille.box, vector(np.eye(3)[axis] * depth / 2)))
        slab = _scaled(slab, layer.captured / depth, layer.captured**2 / depth)
        region.zones[name] = layer.cells[own]
        region.sources[f"{name}_drag"] = drag_entry(slab, name, region.survey.dialect)


def _scaled(medium: Medium, darcy: Reals | float, forchheimer: Reals | float) -> Medium:
    return replace(
        medium,
        darcy=vector(np.multiply(medium.darcy, darcy)),
        forchheimer=vector(np.multiply(medium.forchheimer, forchheimer)),
    )
