"""Pictures of a solved case: the solids' surfaces, slices of the air, and the run's history."""

from __future__ import annotations

import base64
import io
import warnings
from dataclasses import dataclass

import numpy as np
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from compactgen.case.fields import SolvedFields
from compactgen.case.grid import Grid, beyond
from compactgen.case.pieces import Floats, extent, nearest_board
from compactgen.model import ZERO_CELSIUS
from compactgen.output.colours import heat_palette
from compactgen.support.wording import describe_direction

MOST_BOARDS = 4  # that get a picture of their own
MOST_LABELS = 10
MOST_CURVES = 6

_HEAT = ListedColormap(heat_palette() / 255)
_EYE = np.array([-0.33, -0.66, 0.67])  # along the longer side, the shorter side and the normal
_HALO = [patheffects.withStroke(linewidth=2.5, foreground="white")]


@dataclass(frozen=True)
class Plot:
    image: str  # a data URL
    caption: str


def surface_plots(fields: SolvedFields) -> list[Plot]:
    """Each board with its parts, from each side that has some; or else all the solids."""
    scene, solids = fields.scene, fields.cells.solids
    boards = [solid for solid in solids if solid.piece.role == "board"]
    if not boards:
        return [_surfaces(fields, [solid.number for solid in solids], solids[0].piece.axis(2), 1, "All solids")]
    plots = []
    for board in boards[:MOST_BOARDS]:
        axis = board.piece.axis(2)
        own = [solid for solid in solids if nearest_board(solid.piece.box, scene.model.boards) is board.owner]
        sides = {1 if solid.piece.low[axis] > board.piece.low[axis] else -1 for solid in own if solid is not board}
        for side in sorted(sides or {1}, reverse=True):
            title = f"{board.owner.name}, from {describe_direction(_direction(fields, axis, side))}"
            plots.append(_surfaces(fields, [solid.number for solid in own], axis, side, title))
    return plots


def _surfaces(fields: SolvedFields, numbers: list[int], normal: int, side: int, title: str) -> Plot:
    """The faces that the viewer sees, painted from the far cells to the near ones."""
    shown = np.where(np.isin(fields.cells.owner, numbers), fields.solid_temperature - ZERO_CELSIUS, np.nan)
    grid, (values,) = _whole(fields, shown)
    filled = ~np.isnan(values)
    sizes = np.ptp(grid.points()[filled], axis=0)
    eye = np.zeros(3)
    eye[[*sorted({0, 1, 2} - {normal}, key=lambda axis: -sizes[axis]), normal]] = _EYE * (1, 1, side)
    right = np.cross(side * np.eye(3)[normal], eye)
    right *= np.linalg.det(fields.scene.frame) / np.linalg.norm(right)
    view = np.array([right, np.cross(eye, right)]).T
    quads, cells, shades = [], [], []
    for axis, sign in enumerate(np.sign(eye).astype(int)):
        found = np.argwhere(filled & ~beyond(filled, axis, sign, False))
        corners = found[:, None] + np.roll([(0, 0, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1)], axis, axis=1)
        corners[..., axis] += sign > 0
        quads.append(np.stack([grid.nodes[k][corners[..., k]] for k in range(3)], axis=-1) @ view)
        cells.append(found)
        shades.append(np.full(len(found), 1.0 if axis == normal else 0.72 + 0.2 * abs(eye[axis])))
    every = np.concatenate(cells)
    order = np.argsort(every @ np.sign(eye), kind="stable")
    scale = ScalarMappable(Normalize(np.nanmin(values), np.nanmax(values)), _HEAT)
    colours = (scale.to_rgba(values[tuple(every.T)])[:, :3] * np.concatenate(shades)[:, None])[order]
    figure = Figure((10, 5.2), layout="constrained")
    axes = figure.add_subplot(aspect="equal")
    axes.add_collection(PolyCollection(list(np.concatenate(quads)[order]), color=colours, linewidths=0.3))
    axes.autoscale_view()
    axes.set_axis_off()
    parts = [solid for solid in fields.cells.solids if solid.number in numbers and solid.piece.role == "body"]
    tops = []
    for solid in sorted(parts, key=lambda solid: -fields.solid_temperature[solid.core].max())[: 3 * MOST_LABELS]:
        low, high = extent(piece for piece in fields.scene.pieces if piece.owner is solid.owner)
        tops.append((solid.owner.name, np.where(np.arange(3) == normal, (low, high)[side > 0], (low + high) / 2)))
    clear = [(name, top) for name, top in tops if not _is_covered(grid, filled, top, normal, side)]
    for name, top in clear[:MOST_LABELS]:
        axes.annotate(name[:20], top @ view, ha="center", va="center", path_effects=_HALO, parse_math=False)
    figure.colorbar(scale, ax=axes, label="°C", shrink=0.8)
    blocks = " A sink's fins are drawn as the block that stands for them." * bool(fields.scene.has_blocks)
    return _plot(figure, f"{title}: the temperature of the cells at the surface.{blocks}")


def _is_covered(grid: Grid, filled: np.ndarray, top: Floats, normal: int, side: int) -> bool:
    column = tuple(slice(None) if axis == normal else _cell_at(grid, axis, top[axis]) for axis in range(3))
    return bool(filled[column][side * (grid.centres[normal] - top[normal]) > 2e-3].any())


def slice_plots(fields: SolvedFields, name: str, point: Floats, normal: int) -> list[Plot]:
    """The air in two planes through a part: upright on what carries it, and parallel to that, through its fins."""
    scene = fields.scene
    grid, whole = _whole(fields, fields.air_temperature - ZERO_CELSIUS, fields.speed)
    way = np.abs(scene.domain.flow if scene.domain.flow.any() else scene.gravity)
    low, high = extent(scene.pieces)
    along, across = sorted(
        {0, 1, 2} - {normal}, key=lambda axis: (-round(float(way[axis]), 3), low[axis] - high[axis])
    )
    reach = 0.22 * (high - low).max()
    fins = [piece for piece in scene.pieces if piece.role == "envelope"]
    over = [piece for piece in fins if np.delete((piece.low < point) & (point < piece.high), normal).all()]
    level = min(
        [(piece.low + piece.high)[normal] / 2 for piece in over] or [point[normal]],
        key=lambda at: abs(at - point[normal]),
    )
    plots = []
    for cut, up in ((across, normal), (normal, across)):
        index = _cell_at(grid, cut, level if cut == normal else point[cut])
        spans = [grid.window(low - reach, high + reach)[axis] for axis in (along, up)]
        x, y = (1e3 * grid.nodes[axis][s.start : s.stop + 1] for axis, s in zip((along, up), spans, strict=True))
        ratio = np.ptp(y) / np.ptp(x)
        shape, height = ((2, 1), 17 * ratio + 1.2) if ratio < 0.35 else ((1, 2), min(4 * ratio + 0.7, 7))
        figure = Figure((10, height), layout="constrained")
        styles = ((_HEAT, "air temperature, °C"), ("viridis", "speed, m/s"))
        for axes, values, (colours, label) in zip(figure.subplots(*shape), whole, styles, strict=True):
            plane = values.transpose(cut, up, along)[index, spans[1], spans[0]]
            figure.colorbar(axes.pcolormesh(x, y, plane, cmap=colours), ax=axes, label=label, shrink=0.85)
            axes.set(aspect="equal", facecolor="#b9bfc7", xlabel=_label(fields, along), ylabel=_label(fields, up))
            axes.plot(1e3 * point[along], 1e3 * point[up], "+", color="#00c8ff", markersize=9)
        sink = "'s sink" if over and cut == normal and level != point[normal] else ""
        where = f"{1e3 * grid.centres[cut][index]:.1f} mm along {describe_direction(_direction(fields, cut, 1))}"
        plots.append(_plot(figure, f"The plane at {where}, through {name}{sink} at the cross. Solids are grey."))
    return plots


def history_plot(fields: SolvedFields, caption: str) -> Plot:
    figure = Figure((10, 3.2), layout="constrained")
    left, right = figure.subplots(1, 2)
    rises = {name: series for name, series in fields.history.items() if name.endswith(" K")} or fields.history
    shown = sorted(rises, key=lambda name: -abs(rises[name][-1]))[:MOST_CURVES]
    lines = [_curve(left, rises[name]) for name in shown]
    for text in left.legend(lines, [f" {name[-30:]}" for name in shown], fontsize=8, ncols=2).get_texts():
        text.set_parse_math(False)
    _curve(right, np.maximum(100 * np.abs(fields.imbalance), 1e-3))
    right.set(yscale="log", ylabel="energy imbalance, %")
    return _plot(figure, caption)


def _curve(axes: Axes, series: Floats) -> object:
    axes.set_xlabel("iteration")
    axes.grid(color="#e4e8ee")
    return axes.plot(np.arange(1, len(series) + 1), series, linewidth=1.3)[0]


def _whole(fields: SolvedFields, *arrays: Floats) -> tuple[Grid, tuple[Floats, ...]]:
    """With their images in the planes of symmetry."""
    nodes = list(fields.scene.grid.nodes)
    for axis, side in enumerate(fields.scene.domain.sides[::2]):
        if side == "symmetry":
            nodes[axis] = np.concatenate([2 * nodes[axis][0] - nodes[axis][:0:-1], nodes[axis]])
            arrays = tuple(np.concatenate([np.flip(values, axis), values], axis) for values in arrays)
    return Grid(tuple(nodes)), arrays


def _cell_at(grid: Grid, axis: int, at: float) -> int:
    return int(np.searchsorted(grid.nodes[axis][1:-1], at))


def _direction(fields: SolvedFields, axis: int, sign: int) -> tuple[float, float, float]:
    """Of a grid's axis, in the model's coordinates."""
    x, y, z = sign * np.array(fields.scene.frame[axis]) @ np.array(fields.scene.axes)
    return x, y, z


def _label(fields: SolvedFields, axis: int) -> str:
    return f"mm along {describe_direction(_direction(fields, axis, 1))}"


def _plot(figure: Figure, caption: str) -> Plot:
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the tables spell every name
        figure.savefig(picture, format="png", dpi=120, metadata={"Software": None})
    return Plot("data:image/png;base64," + base64.b64encode(picture.getvalue()).decode(), caption)
