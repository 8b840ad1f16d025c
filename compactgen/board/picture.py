"""Pictures of the boards' temperatures. A board's first axis runs to the right and its second up."""

from __future__ import annotations

import io
import math
import warnings
from typing import TYPE_CHECKING

import numpy as np

from compactgen.board.result import Estimate
from compactgen.compact import BoardMap, LayerMap
from compactgen.model import ZERO_CELSIUS, Board, CopperLayer, Layout
from compactgen.output.colours import heat_palette
from compactgen.spatial.boxes import Floats
from compactgen.spatial.copper import copper_at, on_laminate, outline_of
from compactgen.support.wording import describe_air

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.image import AxesImage

_LABELS = 10
_COPPER_PIXELS = 600  # along a side of a layer


def coarse_map(field: BoardMap, board: Board, columns: int, most_rows: int) -> Floats:
    """Square pixels in rows from the top, each its hottest cell, and NaN off the board."""
    length, width, _ = board.box.size
    side = max(length / columns, width / most_rows)
    pixels = np.array(field.temperature)
    ticks = [(np.arange(count) + 0.5) / count for count in (math.ceil(x / side - 1e-6) for x in (length, width))]
    for axis, centres in enumerate(ticks):
        starts = centres if len(centres) >= pixels.shape[axis] else centres - centres[0]
        pixels = np.maximum.reduceat(pixels, (starts * pixels.shape[axis]).astype(int), axis=axis)
    points = np.stack(np.meshgrid(ticks[0] * length, ticks[1] * width, indexing="ij"), axis=-1)
    return np.where(on_laminate(board, points), pixels, np.nan).T[::-1]


def draw_maps(layout: Layout, estimate: Estimate, kind: str) -> bytes:
    """Every board's map with its hottest parts, as a "png" or an "svg" file. Layers follow, two in a row."""
    from matplotlib.figure import Figure

    heights, mosaic = [], []
    for index, board in enumerate(layout.boards):
        height, rows = min(max(6 * board.box.size[1] / board.box.size[0], 2), 7), math.ceil(len(board.layers) / 2)
        names = [*(f"{index} {layer}" for layer in range(len(board.layers))), "."]
        heights += [height + 0.9, *[height / 2 + 0.6] * rows]
        mosaic += [[str(index)] * 2, *(names[2 * row : 2 * row + 2] for row in range(rows))]
    figure = Figure(figsize=(7.5, sum(heights)), layout="constrained")
    panels = figure.subplot_mosaic(mosaic, height_ratios=heights)  # type: ignore[arg-type]
    for index, (board, field) in enumerate(zip(layout.boards, estimate.maps, strict=True)):
        axes, every = panels[str(index)], np.array([field.temperature, *(own.temperature for own in field.layers)])
        scale = (every.min() - ZERO_CELSIUS, every.max() - ZERO_CELSIUS)
        image = _draw_field(axes, board, every[0], scale)
        figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.03, 1)), label="board, \N{DEGREE SIGN}C")
        _draw_parts(axes, board, layout, estimate)
        axes.set(xlabel="mm", ylabel="mm")
        axes.set_title(_short(board.name, 60), loc="left", parse_math=False)
        for number, (layer, own) in enumerate(zip(board.layers, field.layers, strict=True)):
            _draw_layer(panels[f"{index} {number}"], board, layer, own, scale)
    figure.supxlabel(f"{describe_air(layout.conditions)}. Dashed: on the far face.", fontsize=8)
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        figure.savefig(content, format=kind, dpi=110)
    return content.getvalue()


def _draw_field(axes: Axes, board: Board, temperature: Floats, scale: tuple[float, float]) -> AxesImage:
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Polygon

    image = axes.imshow(
        temperature.T - ZERO_CELSIUS,
        cmap=ListedColormap(heat_palette() / 255),
        vmin=scale[0],
        vmax=scale[1],
        extent=(0, 1e3 * board.box.size[0], 0, 1e3 * board.box.size[1]),
        origin="lower",
        interpolation="bicubic",
    )
    image.set_clip_path(axes.add_patch(Polygon(1e3 * np.array(outline_of(board)), fill=False, linewidth=0.8)))
    for hole in board.cut_outs:
        axes.add_patch(Polygon(1e3 * np.array(hole), facecolor="white", edgecolor="black", linewidth=0.8))
    return image


def _draw_layer(axes: Axes, board: Board, layer: CopperLayer, field: LayerMap, scale: tuple[float, float]) -> None:
    """Its temperature, paler where it has no copper."""
    image = _draw_field(axes, board, np.array(field.temperature), scale)
    ticks = (np.arange(_COPPER_PIXELS) + 0.5) / _COPPER_PIXELS
    veil = np.ones((_COPPER_PIXELS, _COPPER_PIXELS, 4))
    veil[..., 3] = 0.6 * (1 - copper_at(board, layer, ticks * board.box.size[0], ticks * board.box.size[1])).T
    axes.imshow(veil, extent=image.get_extent(), origin="lower")
    axes.set(xticks=[], yticks=[])
    copper, hottest = 1e6 * field.copper_area, field.hottest - ZERO_CELSIUS
    title = f"{_short(layer.name, 14)}: {copper:.0f} mm² of copper, up to {hottest:.0f} °C"
    axes.set_title(title, loc="left", fontsize=9, parse_math=False)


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
