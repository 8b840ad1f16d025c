"""blockMesh dictionaries for a strip of half pins between two symmetry planes. The pin's width is 1."""

import itertools
import math

from compactgen.physics.pins import Lattice

INLET, OUTLET = 8.0, 30.0  # lengths before and behind the array
GROWTH = 1.3  # from cell to cell, at refinement 1


class Mesh:
    """Quadrilateral blocks, one unit deep, whose free sides are sorted into patches by where they lie."""

    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice
        self.points: dict[tuple[float, float], int] = {}
        self.blocks: list[str] = []
        self.arcs: list[str] = []
        self.sides: list[tuple[int, int]] = []

    def vertex(self, point):
        """The number of a point's front vertex; the back one follows it."""
        return self.points.setdefault((round(point[0], 9), round(point[1], 9)), 2 * len(self.points))

    def block(self, corners, first, second):
        """Corners run anticlockwise; `first` and `second` are (cells, grading) along the two directions."""
        front = [self.vertex(corner) for corner in corners]
        labels = " ".join(str(label + back) for back in (0, 1) for label in front)
        self.blocks.append(f"hex ({labels}) ({first[0]} {second[0]} 1) simpleGrading ({first[1]} {second[1]} 1)")
        self.sides += zip(front, front[1:] + front[:1], strict=True)

    def arc(self, start, end, through):
        i, j = self.vertex(start), self.vertex(end)
        self.arcs += [f"arc {i + z} {j + z} ({through[0]:.12g} {through[1]:.12g} {z})" for z in (0, 1)]

    def dictionary(self):
        where = {label: point for point, label in self.points.items()}
        left, right = min(self.points)[0], max(self.points)[0]
        faces = {"inlet": [], "outlet": [], "planes": [], "pins": []}
        for i, j in set(self.sides) - {(j, i) for i, j in self.sides}:
            (x0, y0), (x1, y1) = where[i], where[j]
            on_plane = y0 == y1 and y0 in (0, round(self.lattice.pitch / 2, 9))
            name = {left: "inlet", right: "outlet"}.get(x0, "pins") if x0 == x1 else "pins"
            faces["planes" if on_plane else name].append((i, j, j + 1, i + 1))
        kinds = {"inlet": "patch", "outlet": "patch", "planes": "symmetry", "pins": "wall"}
        return {
            "vertices": [(x, y, z) for x, y in self.points for z in (0, 1)],
            "blocks": self.blocks,
            "edges": self.arcs,
            "boundary": [item for name in faces for item in (name, {"type": kinds[name], "faces": faces[name]})],
        }


def graded(span, first, refinement, toward):
    """Cells and grading for a span whose cells grow from the size `first` at its "start", its "end" or "both"."""
    ends = 2 if toward == "both" else 1
    growth = span / ends / first * (GROWTH - 1) + 1
    cells = max(1, round(refinement * math.ceil(math.log(growth, GROWTH))))
    ratio = growth ** (1 - 1 / cells)
    return ends * cells, {"start": ratio, "end": 1 / ratio, "both": f"((1 1 {ratio}) (1 1 {1 / ratio}))"}[toward]


def divisions(marks, first, refinement):
    """Cuts a line at `marks`, with small cells at all but the outer two."""
    for start, end in itertools.pairwise(marks):
        toward = "end" if start == marks[0] else "start" if end == marks[-1] else "both"
        yield start, end, graded(end - start, first, refinement, toward)


def rectangular(lattice: Lattice, refinement: float):
    mesh, top = Mesh(lattice), lattice.pitch / 2
    first = 0.022 * min(1.0, lattice.pitch - 1) ** 0.75
    faces = [row * lattice.row_pitch + x for row in range(lattice.rows) for x in (0, lattice.length)]
    columns = divisions([-INLET, *faces, faces[-1] + OUTLET], first, refinement)
    heights = sorted({0, 0.5, top} | ({round(top - 0.5, 9)} if lattice.staggered else set()))
    for column, (x0, x1, along) in enumerate(columns):
        for y0, y1, across in divisions(heights, first, refinement):
            middle = top - (y0 + y1) / 2 if lattice.staggered and column % 4 == 3 else (y0 + y1) / 2
            if column % 2 == 0 or middle > 0.5:
                mesh.block([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], along, across)
    return mesh.dictionary()


def circular(lattice: Lattice, refinement: float):
    """Three blocks wrap each half pin."""
    mesh, top, half = Mesh(lattice), lattice.pitch / 2, lattice.row_pitch / 2
    corner = (math.atan2(top, half) + math.pi / 4) / 2
    angles = [0, corner, math.pi - corner, math.pi]
    box = [(half, 0), (half, top), (-half, top), (-half, 0)]
    around = [(round(cells * refinement), 1) for cells in (14, 22, 14)]
    outward = (round(14 * refinement), 5)
    for row in range(lattice.rows):
        sign, level = (-1, top) if lattice.staggered and row % 2 else (1, 0)

        def place(x, y, row=row, sign=sign, level=level):
            return row * lattice.row_pitch + sign * x, level + sign * y

        for side, (start, end) in enumerate(itertools.pairwise(angles)):
            rim = [place(math.cos(angle) / 2, math.sin(angle) / 2) for angle in (start, end, (start + end) / 2)]
            mesh.block([rim[0], place(*box[side]), place(*box[side + 1]), rim[1]], outward, around[side])
            mesh.arc(*rim)
    end = lattice.rows * lattice.row_pitch - half
    for x0, x1, toward in ((-half - INLET, -half, "end"), (end, end + OUTLET, "start")):
        along = graded(x1 - x0, half / 12, refinement, toward)
        mesh.block([(x0, 0), (x1, 0), (x1, top), (x0, top)], along, around[0])
    return mesh.dictionary()
