"""Everything about a case that is settled before its cells are filled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compactgen.case.copper import copper_warnings
from compactgen.case.domain import Domain, check_reach, enclose
from compactgen.case.grid import Grid
from compactgen.case.grilles import with_thickness
from compactgen.case.packages import with_two_resistors
from compactgen.case.pieces import Floats, Piece, extent, filled_lengths, part_pieces, radiates, shape_warnings
from compactgen.case.preparation import seated, upright, with_inlet, with_two_temperatures
from compactgen.case.scales import FlowScales, flow_scales, turbulence_cause
from compactgen.case.selection import merge_warning, significant_parts
from compactgen.case.sizing import check_fin_count, make_grid
from compactgen.compact import CompactModel, CompactPart
from compactgen.errors import InputError
from compactgen.geometry import Axes, Box, vector
from compactgen.model import Fan

SLAB = 0.1  # a flat fan's or grille's thickness in the case, over its shorter side

# Gives a compact case's pieces their true shapes. It is also told the case's axes, and may undo a symmetry.
Tracer = Callable[[list[Piece], Domain, FlowScales, Axes], tuple[list[Piece], Domain]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Scene:
    model: CompactModel  # in the case's coordinates
    axes: Axes  # of those coordinates, in the given model's
    frame: Axes  # of the grid, in the case's
    detailed: bool
    subgrid: bool  # its cells are too large for constrictions and for the boundary layers of parts
    pieces: tuple[Piece, ...]
    merged: tuple[CompactPart, ...]  # parts without cells, whose heat goes into the board
    regime: FlowScales
    turbulence: str | None  # why the flow is turbulent; None where it is laminar
    domain: Domain
    grid: Grid
    warnings: tuple[str, ...]

    @property
    def gravity(self) -> Floats:
        """Along the grid's frame."""
        return np.array(self.frame) @ self.model.conditions.gravity

    @property
    def radiates(self) -> bool:
        return radiates(self.model)

    @property
    def has_blocks(self) -> bool:
        finned = {id(piece.owner) for piece in self.pieces if piece.role == "fin" or piece.true_shape}
        return any(piece.role == "envelope" and id(piece.owner) not in finned for piece in self.pieces)

    @property
    def is_scattered(self) -> bool:
        """Whether its solids stand so far apart that the air mostly lies between them."""
        return bool(np.ptp(extent(self.pieces), axis=0).max() > 1.5 * self.length)

    @cached_property
    def length(self) -> float:
        """The longest side of all that stands in the air. What is far apart does not stir the air together."""
        return float(filled_lengths([(piece.low, piece.high) for piece in self.pieces]).max())


def set_scene(model: CompactModel, detailed: bool, refine: float, tracer: Tracer | None = None) -> Scene:
    if not (model.parts or model.boards):
        raise InputError(f"{model.name} has no parts and no board to put in a case")
    model, frame, axes = upright(with_two_resistors(model))
    model, inlet = with_inlet(model)
    model, flow = seated(model, frame), flow_scales(model)
    turbulence = turbulence_cause(model, flow, frame)
    model, switched = with_two_temperatures(model, turbulence) if turbulence and not detailed else (model, [])
    parts = significant_parts(model)
    check_fin_count(parts if detailed else [], refine)
    kept = {part.name for part in parts}
    merged = [part for part in model.parts if part.name not in kept]
    pieces = _pieces(model, parts, frame, detailed and not tracer)
    pieces += [Piece(inlet, "inlet", _fan_box(inlet, model), frame)] if inlet else []
    domain = enclose(model, pieces, [Piece(part, "body", part.box, frame) for part in merged], flow)
    check_reach(domain, pieces)
    if tracer:
        pieces, domain = tracer(pieces, domain, flow, axes)
    subgrid = bool(model.boards) and not detailed
    grid, coarse = make_grid(model, pieces, domain, flow, refine, subgrid)
    warnings = [*switched, *coarse, *merge_warning(model, merged), *shape_warnings(pieces)]
    warnings += copper_warnings(pieces, model, grid)
    return Scene(
        model=model,
        axes=axes,
        frame=frame,
        detailed=detailed,
        subgrid=subgrid,
        pieces=tuple(pieces),
        merged=tuple(merged),
        regime=flow,
        turbulence=turbulence,
        domain=domain,
        grid=grid,
        warnings=(*warnings, *_unused(model, parts, domain, frame)),
    )


def _pieces(model: CompactModel, parts: list[CompactPart], frame: Axes, detailed: bool) -> list[Piece]:
    slabs = [with_thickness(given, SLAB * sorted(given.box.size)[1]) for given in model.flow_resistances]
    return [
        *(Piece(board, "board", board.box, frame) for board in model.boards),
        *(piece for part in parts for piece in part_pieces(part, frame, detailed)),
        *(Piece(slab, "resistance", slab.box, frame) for slab in slabs),
        *(Piece(fan, "fan", _fan_box(fan, model), frame) for fan in model.fans),
    ]


def _fan_box(fan: Fan, model: CompactModel) -> Box:
    """A flat fan gets its thickness on the side away from the solids."""
    length, width, depth = fan.box.size
    if depth > 0:
        return fan.box
    depth = SLAB * min(length, width)
    ahead = fan.box.to_local((model.boards or model.parts)[0].box.centre)[2] > 0
    return replace(fan.box, origin=vector(fan.box.to_world((0, 0, -depth * ahead))), size=(length, width, depth))


def _unused(model: CompactModel, parts: list[CompactPart], domain: Domain, frame: Axes) -> list[str]:
    """Names what the model states and the case cannot follow."""
    warnings = [
        f"{part.name}: the case resolves it as a plain solid, and does not use its known resistance"
        for part in parts
        if part.known_resistance and not part.fins
    ]
    conditions = model.conditions
    if conditions.velocity and domain.kind == "sealed":
        warnings.append("the air's velocity does not reach into the sealed enclosure, and the case leaves it out")
    elif conditions.velocity and "inlet" not in domain.sides:
        warnings.append(f"the fans drive the case's air, so {conditions.velocity:.3g} m/s is not imposed as well")
    if domain.kind == "ducted" and conditions.flow:
        angle = np.degrees(np.arccos(min(np.array(frame) @ conditions.flow @ domain.flow, 1.0)))
        if angle > 2:
            warnings.append(f"the flow is {angle:.0f} degrees off the duct; the case's follows the duct")
    return warnings


def passage_axis(scene: Scene, envelope: Piece) -> int:
    """The axis along which a sink's air flow is measured: nearest to the forced flow, or else to gravity.

    Air that meets plates obliquely turns into their channels, so it is measured there.
    """
    along = np.abs(scene.domain.flow if scene.regime.speed and scene.domain.flow.any() else scene.gravity)
    fins = envelope.owner.fins if isinstance(envelope.owner, CompactPart) else None
    if fins and fins.type == "plate" and np.delete(along, envelope.axis(1)).max() > 0.1 * along.max():
        along[envelope.axis(1)] = 0
    return int(along.argmax())
