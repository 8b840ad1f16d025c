"""The heat that solids give to stated walls, and what of them the air still reaches."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.grid import BoardGrid, Footprints
from compactgen.board.laminate import LaminateNetwork
from compactgen.board.links import LEAST_RESISTANCE
from compactgen.spatial.blocks import conductivities
from compactgen.spatial.boxes import Boxes, Flags, Floats, Indices
from compactgen.spatial.cooled import CooledFace
from compactgen.spatial.surfaces.triangles import components
from compactgen.support.wording import listed

_DRY = 1e-9  # the share of a covered surface that still counts as wetted, so that its means stay defined


class StatedWalls:
    """Q = (T_node - T_wall) / (R + 1 / (h A)), with R in K/W from the node to the face.

    A stack has a node for each such face, so R = 0. For a block of thickness t, R = t / (2 k A), or a third of
    t / (k A) if it is heated evenly, and a sixth if both its faces are cooled; these are exact in one dimension.
    """

    def __init__(self, assembly: Assembly, ambient: float) -> None:
        """Rises are measured from `ambient`."""
        self._assembly, layout = assembly, assembly.layout
        nodes, conductances, rises = [np.zeros(0, np.intp)], [np.zeros(0)], [np.zeros(0)]
        self._sides: dict[tuple[int, int], set[int]] = defaultdict(set)  # that are cooled, by solid and axis
        for face in (face for face in assembly.cooled if face.wall.coefficient):
            self._sides[face.solid, face.axis].add(face.outward)
        for face, node in zip(assembly.cooled, assembly.cooled_nodes.tolist(), strict=True):
            if face.wall.coefficient:
                own, area, behind = (
                    self._on_board(face) if face.solid >= assembly.count else self._on_part(face, node)
                )
                nodes.append(own)
                conductances.append(area / (behind + 1 / face.wall.coefficient + LEAST_RESISTANCE * face.area))
                rises.append(np.full(len(own), (face.wall.temperature or layout.conditions.ambient) - ambient))
        self._node, self._conductance = np.concatenate(nodes), np.concatenate(conductances)
        self.rises = np.concatenate(rises)
        self.slope = np.bincount(self._node, self._conductance, assembly.nodes).astype(float)
        self._airless = self._drained() & layout.conditions.conduction_only
        # The share that the air reaches: of each part, and of each cell of each board's front and back face.
        faces = [self._wetted_face(index, side) for index in range(len(assembly.grids)) for side in (1, -1)]
        self.wetted = [np.maximum(share, _DRY) for share in (self._wetted_parts(), *faces)]

    def losses(self, rise: Floats) -> Floats:
        """The W that each node gives to walls; `slope` is their derivative."""
        heat = self._conductance * (rise[self._node] - self.rises)
        return np.bincount(self._node, heat, len(rise)).astype(float)

    def _wetted_parts(self) -> Floats:
        """A sink's back was never wetted."""
        assembly, share = self._assembly, np.ones(self._assembly.count)
        exposed = assembly.exposed
        for face in assembly.cooled:
            if face.solid < assembly.count and not assembly.layout.parts[face.solid].fins:
                share[face.solid] -= face.area / exposed[face.solid]
        return share * ~self._airless[: assembly.count]

    def _wetted_face(self, index: int, side: int) -> Floats:
        assembly = self._assembly
        grid, solid = assembly.grids[index], assembly.count + index
        share = np.ones(grid.cells) * ~self._airless[solid]
        for face in assembly.cooled:
            if (face.solid, face.axis, face.outward) == (solid, 2, side):
                share -= _footprint(grid, face).spread(np.array([face.area])) / grid.cell_area
        return share

    def warnings(self) -> list[str]:
        """Where a stated wall, or the absence of air, does not act in full."""
        layout, notes = self._assembly.layout, []
        names = [*(part.name for part in layout.parts), *(board.name for board in layout.boards)]
        heated = [*(part.power for part in layout.parts), *(board.power for board in layout.boards)]
        loose = [name for name, hot, dry in zip(names, heated, self._airless, strict=True) if hot and not dry]
        if loose and layout.conditions.conduction_only:
            notes.append(
                f"{listed(loose)}: in touch with no stated wall or held part, so cooled by still air, "
                "although the model is of conduction alone"
            )
        if layout.enclosure and len(self._node) and not layout.enclosure.wall_temperature:
            notes.append(
                f"{layout.enclosure.name}: its walls are rated with all the power, which is rough and warm"
            )
        return notes

    def _drained(self) -> Flags:
        """The parts and boards that conduct to a wall or to a held part."""
        assembly = self._assembly
        group = components(len(assembly.boxes.size), assembly.contacts.upper, assembly.contacts.lower)
        cooled = [solid for solid, _ in self._sides]
        return np.isin(group, group[[*cooled, *np.flatnonzero(assembly.values("surface_temperature")).tolist()]])

    def _on_part(self, face: CooledFace, node: int) -> tuple[Indices, Floats, Floats]:
        """The nodes, the area of each, and the resistance in m2 K/W from each to the face."""
        assembly, index = self._assembly, face.solid
        part, behind = assembly.layout.parts[index], 0.0
        if node < 0 and assembly.package[index]:
            underside = (face.axis, face.outward) == (2, -1)
            node = assembly.core[index] if underside else index
            behind = assembly.below_junction[index] * underside * face.area
        elif node < 0:
            node, thickness = (
                assembly.core[index],
                part.fins.base.size[2] if part.fins else part.box.size[face.axis],
            )
            faces = len(self._sides[index, face.axis])
            depth = 1 / 2 if not part.power or part.fins else 1 / 3 if faces == 1 else 1 / 6
            behind = depth * thickness / conductivities([part])[0, face.axis] * (part.surface_temperature is None)
        return np.array([node]), np.array([face.area]), np.array([behind])

    def _on_board(self, face: CooledFace) -> tuple[Indices, Floats, Floats]:
        """A smeared board's nodes hold its mean temperature. Heat that crosses it from a part goes twice as far."""
        assembly, index = self._assembly, face.solid - self._assembly.count
        grid, laminate = assembly.grids[index], assembly.laminates[index]
        if laminate:
            return _on_layers(laminate, face)
        cells, board = _footprint(grid, face), grid.board
        if face.axis != 2:
            depth = np.abs(face.box.to_local(grid.centres[cells.cell])[:, 2])
            return grid.first_node + cells.cell, face.area * cells.weight, depth / board.in_plane
        centre, size = grid.place(assembly.boxes[np.flatnonzero(assembly.on_board & (assembly.board == index))])
        covered = grid.footprints(centre, size).spread(size[:, 0] * size[:, 1]) / grid.cell_area
        depth = grid.thickness * (1 + np.minimum(covered[cells.cell], 1.0)) / 3
        return grid.first_node + cells.cell, face.area * cells.weight, depth / board.through_plane


def _footprint(grid: BoardGrid, face: CooledFace) -> Footprints:
    return grid.footprints(*grid.place(Boxes.of([face.box])))


def _on_layers(laminate: LaminateNetwork, face: CooledFace) -> tuple[Indices, Floats, Floats]:
    """The outer layer's nodes under a face, or every layer's outermost nodes along an edge."""
    board = laminate.board
    centre = board.box.to_local(face.box.centre)[:2]
    size = np.abs(np.array(board.box.axes[:2]) @ np.array(face.box.axes).T) @ face.box.size
    if face.axis == 2:
        nodes, areas = laminate.under(face.outward, np.concatenate([centre, size])[None])
        return nodes, areas, np.zeros(len(nodes))
    apart = np.abs(np.concatenate([sheet.centre for sheet in laminate.sheets]) - centre)
    volume = np.concatenate([sheet.volume for sheet in laminate.sheets])
    depth, along = apart[:, face.axis], apart[:, 1 - face.axis]
    cells = np.concatenate([sheet.cell for sheet in laminate.sheets])
    line = np.divmod(cells, len(laminate.lattice.lines[1]) - 1)[face.axis]
    outermost = line == (line.max() if face.outward > 0 else 0)
    chosen = np.flatnonzero(outermost & (along <= max(size[1 - face.axis] / 2, along[outermost].min())))
    areas = face.area * volume[chosen] / volume[chosen].sum()
    return laminate.nodes.start + chosen, areas, depth[chosen] / board.in_plane
