"""Pictures of the boards' temperatures. A board's first axis runs to the right and its second up."""

from __future__ import annotations

import io
import math
import warnings
from typing import TYPE_CHECKING

import numpy as np

from compactgen.board.grid import outline_of
from compactgen.board.result import Estimate
from compactgen.compact import BoardMap
from compactgen.model import ZERO_CELSIUS, Board, Layout
from compactgen.output.colours import heat_palette
from compactgen.spatial.boxes import Floats, inside_outline
from compactgen.support.wording import describe_air

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LABELS = 10


def coarse_map(field: BoardMap, board: Board, columns: int, most_rows: int) -> Floats:
    """Square pixels in rows from the top, each its hottest cell, and NaN beyond the outline."""
    length, width, _ = board.box.size
    side = max(length / columns, width / most_rows)
    pixels = np.array(field.temperature)
    ticks = [(np.arange(count) + 0.5) / count for count in (math.ceil(x / side - 1e-6) for x in (length, width))]
    for axis, centres in enumerate(ticks):
        starts = centres if len(centres) >= pixels.shape[axis] else centres - centres[0]
        pixels = np.maximum.reduceat(pixels, (starts * pixels.shape[axis]).astype(int), axis=axis)
    points = np.stack(np.meshgrid(ticks[0] * length, ticks[1] * width, indexing="ij"), axis=-1)
    return np.where(inside_outline(points, outline_of(board)), pixels, np.nan).T[::-1]


def draw_maps(layout: Layout, estimate: Estimate, kind: str) -> bytes:
    """Every board's map with its hottest parts, as a "png" or an "svg" file."""
    from matplotlib.figure import Figure

    heights = [min(max(6 * board.box.size[1] / board.box.size[0], 2), 7) + 0.9 for board in layout.boards]
    figure = Figure(figsize=(7.5, sum(heights)), layout="constrained")
    panels = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    for axes, board, field in zip(panels, layout.boards, estimate.maps, strict=True):
        _draw_board(axes, board, field)
        _draw_parts(axes, board, layout, estimate)
        axes.set_title(_short(board.name, 60), loc="left", parse_math=False)
    figure.supxlabel(f"{describe_air(layout.conditions)}. Dashed: on the far face.", fontsize=8)
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        figure.savefig(content, format=kind, dpi=110)
    return content.getvalue()


def _draw_board(axes: Axes, board: Board, field: BoardMap) -> None:
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Polygon

    length, width, _ = (1e3 * side for side in board.box.size)
    image = axes.imshow(
        np.transpose(field.temperature) - ZERO_CELSIUS,
        cmap=ListedColormap(heat_palette() / 255),
        extent=(0, length, 0, width),
        origin="lower",
        interpolation="bicubic",
    )
    image.set_clip_path(axes.add_patch(Polygon(1e3 * np.array(outline_of(board)), fill=False, linewidth=0.8)))
    axes.set(xlabel="mm", ylabel="mm")
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.03, 1)), label="board, \N{DEGREE SIGN}C")


def _draw_parts(axes: Axes, board: Board, layout: Layout, estimate: Estimate) -> None:
    """Outlines the parts on the board, and names the hottest that have power."""
    from matplotlib.collections import PolyCollection

    outlines, dashes, labels = [], [], []
    for body, part in zip(layout.parts, estimate.parts, strict=True):
        if part.board == board.name:
            corners = 1e3 * board.box.to_local(body.box.corners())
            upright = int(np.abs(np.array(body.box.axes) @ board.box.axes[2]).argmax())
            face = np.take(corners.reshape(2, 2, 2, 3), 0, axis=upright).reshape(4, 3)
            outlines.append(face[[0, 1, 3, 2], :2])
            dashes.append("dashed" if corners[:, 2].mean() < 0 else "solid")
            if part.power or body.surface_temperature:
                labels.append((part.hottest, part.name, corners.mean(axis=0)[:2]))
    patches = PolyCollection(outlines, facecolors="none", edgecolors="#7fd4e6", linewidths=0.7)
    patches.set_linestyle(dashes or "solid")  # type: ignore[arg-type]
    axes.add_collection(patches, autolim=False)
    box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
    room = 1e3 * max(board.box.size[:2]) * np.array([0.09, 0.055])
    placed: list[Floats] = []
    for temperature, name, centre in sorted(labels, key=lambda label: -label[0]):
        if len(placed) == _LABELS or any((np.abs(centre - other) < room).all() for other in placed):
            continue
        placed.append(centre)
        text = f"{_short(name, 16)}\n{temperature - ZERO_CELSIUS:.0f} \N{DEGREE SIGN}C"
        axes.text(centre[0], centre[1], text, ha="center", va="center", fontsize=7, bbox=box, parse_math=False)


def _short(name: str, length: int) -> str:
    text = "".join(char if char.isprintable() else " " for char in name)
    return text if len(text) <= length else text[: length - 1] + "\N{HORIZONTAL ELLIPSIS}"
