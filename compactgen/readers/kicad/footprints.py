"""Footprints as parts."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from compactgen.geometry import Box, vector
from compactgen.model import Board, Part
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.kicad.expressions import Node
from compactgen.readers.kicad.fields import is_fitted, stated
from compactgen.readers.kicad.heights import height_of
from compactgen.readers.kicad.shapes import GRAPHICS, Points, Pose, bounds, trace
from compactgen.readers.kicad.stackup import MM
from compactgen.spatial.boxes import Floats
from compactgen.spatial.copper import on_laminate
from compactgen.spatial.raster import signed_area
from compactgen.support.materials import material

_NO_BODY = re.compile(
    r"mount(ing)?_?hole|_mount$|fiducial|test_?point.*pad|net_?tie|solder_?jumper|solderwire|logo|symbol:", re.I
)
_PLASTIC = re.compile(r"(J|P|CN|CON|SW|S|K|BT|BZ|LS)\d", re.IGNORECASE)  # connectors, switches, relays and the like
_COURTYARD = 0.25  # mm that it usually adds on each side
_SMALLEST = 0.2  # mm, of a body's side
_MOST_PADS = 300  # a part with more is taken as soldered all over


@dataclass(frozen=True)
class BoardFrame:
    """From the file's coordinates to the board's, which start at the lower left of its outline and have y up."""

    corner: complex

    def __call__(self, points: Points | list[complex] | complex) -> Floats:
        own = (np.asarray(points) - self.corner).conjugate() * MM
        return np.stack([own.real, own.imag], axis=-1).round(9)


def add_part(
    footprint: Node,
    fields: dict[str, str],
    pads: list[Points],
    board: Board,
    frame: BoardFrame,
    scene: ModelBuilder,
) -> None:
    """Adds the footprint's part to the scene, or says why it has none. `pads` are the outlines of its pads."""
    package, place = footprint.word(1).rpartition(":")[2], Pose.of(footprint)
    name = fields.get("Reference", "").strip("*") or package or "footprint"
    values = stated(name, fields, scene)
    power, flags = values.get("power", 0.0), footprint.values("attr")
    models = [re.split(r"[/\\]", model.word(1))[-1].rpartition(".")[0] for model in footprint.all("model")]
    bare = not (values or models or "heatsink" in footprint.word(1).lower())
    outline = _body(footprint, np.concatenate([*pads, []]), place, bare and "smd" not in flags)
    unlisted = {"exclude_from_bom", "exclude_from_pos_files"} <= {*flags} or len(pads) < 2
    if not is_fitted(footprint, fields):
        return scene.skip(name, "part", "marked as not fitted (DNP)", power=power)
    if outline is None or (bare and (unlisted or _NO_BODY.search(footprint.word(1)))):
        return scene.skip(name, "footprint", "it has no body; its copper is kept", power=power)
    centre, size = outline
    corners = place(centre + np.array([0, size, -size, size.conjugate(), -size.conjugate()]) / 2)
    if not on_laminate(board, frame(np.concatenate([corners, *pads]))).any():
        return scene.skip(name, "part", "it lies off the board", matters=True, power=power)
    if "height" not in values:
        height, source = height_of([package, *models], "through_hole" in flags)
        scene.note(name, f"{source}, unless a parts table gives one")
        values["height"] = height * MM

    up = -1.0 if footprint.values("layer")[:1] == ["B.Cu"] else 1.0
    along = np.array([place.turn.real, -place.turn.imag, 0.0]).round(12) + 0.0
    axes = np.array([along, np.cross((0.0, 0.0, up), along) + 0.0, (0.0, 0.0, up)])
    sides = np.array([size.real * MM, size.imag * MM, values.pop("height")])
    foot = board.box.to_world([*frame(corners[0]), board.box.size[2] * (up > 0)])
    box = Box(
        vector(foot - sides[:2] / 2 @ axes[:2]), vector(sides), (vector(axes[0]), vector(axes[1]), vector(axes[2]))
    )
    solid = material("plastic" if _PLASTIC.match(name) and not power else "package")
    lands = tuple(_rectangle(frame(pad)) for pad in pads) if len(pads) <= _MOST_PADS else ()
    return scene.parts.append(Part(name=name, geometry=box, material=solid, package=package, pads=lands, **values))


def _body(footprint: Node, pads: Points, place: Pose, drawn_only: bool) -> tuple[complex, complex] | None:
    """The centre and size of its drawing for fabrication; failing that, of its courtyard, or of its pads."""
    own = (pads - place.at) / place.turn
    reach = bounds(own)[1] if len(own) else 0j
    for suffix, margin in ((".Fab", 0.0), (".CrtYd", _COURTYARD)):
        drawn = [
            trace(node)[0]
            for node in footprint.all(*GRAPHICS)
            if "".join(node.values("layer")[:1]).endswith(suffix)
        ]
        if len(points := np.concatenate([*drawn, []])):
            centre, size = bounds(points)
            size -= 2 * margin * (1 + 1j)
            if min(size.real, size.imag) >= _SMALLEST and size.real * size.imag > reach.real * reach.imag / 10:
                return centre, size
    return bounds(own) if min(reach.real, reach.imag) >= _SMALLEST and not drawn_only else None


def _rectangle(points: Floats) -> tuple[float, float, float, float]:
    """The box around a pad, shrunk to the pad's own area."""
    low, high = points.min(axis=0), points.max(axis=0)
    size = (high - low) * np.sqrt(abs(signed_area(points)) / ((high - low).prod() or 1.0))
    x, y, length, width = np.concatenate([(low + high) / 2, size]).round(7).tolist()
    return x, y, length, width
