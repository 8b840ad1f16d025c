"""Everything about a case that is settled before its cells are filled."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.compact import CompactModel, CompactPart
from compactgen.errors import InputError
from compactgen.geometry import Axes, Box, vector
from compactgen.model import Fan
from compactgen_openfoam.case.domain import Domain, check_reach, enclose
from compactgen_openfoam.case.grid import Grid
from compactgen_openfoam.case.pieces import Piece, choose_frame, part_pieces, shape_warnings
from compactgen_openfoam.case.regime import Regime, regime, turbulence_cause
from compactgen_openfoam.case.selection import merge_warning, significant_parts
from compactgen_openfoam.case.sizing import make_grid
from compactgen_openfoam.drag import with_thickness

SLAB = 0.1  # a flat fan's or grille's thickness in the case, over its shorter side


@dataclass(frozen=True, kw_only=True, eq=False)
class Scene:
    model: CompactModel
    detailed: bool
    frame: Axes
    pieces: tuple[Piece, ...]
    merged: tuple[CompactPart, ...]  # parts without cells, whose heat goes into the board
    regime: Regime
    turbulence: str | None  # why the flow is turbulent; None where it is laminar
    domain: Domain
    grid: Grid
    warnings: tuple[str, ...]


def set_scene(model: CompactModel, detailed: bool, refine: float) -> Scene:
    if not (model.parts or model.boards):
        raise InputError(f"{model.name} has no parts and no board to put in a case")
    frame, flow = choose_frame(model), regime(model)
    corners = [item.box.corners() @ np.array(frame).T for item in (*model.boards, *model.parts)]
    turbulence = turbulence_cause(model, flow, float(np.ptp(np.concatenate(corners), axis=0).max()))
    switched: list[str] = []
    if turbulence and not detailed:
        model, switched = _with_two_temperatures(model, turbulence)
    parts = significant_parts(model)
    kept = {part.name for part in parts}
    merged = [part for part in model.parts if part.name not in kept]
    pieces = [Piece(board, "board", board.box, frame) for board in model.boards]
    pieces += [piece for part in parts for piece in part_pieces(part, frame, detailed)]
    for given in model.flow_resistances:
        slab = with_thickness(given, SLAB * sorted(given.box.size)[1])
        pieces.append(Piece(slab, "resistance", slab.box, frame))
    pieces += [Piece(fan, "fan", _fan_box(fan), frame) for fan in model.fans]
    domain = enclose(model, pieces, flow)
    if any(part.power for part in merged) and domain.share < 1:
        domain = enclose(model, pieces + [Piece(part, "body", part.box, frame) for part in merged], flow)
    check_reach(domain, pieces)
    return Scene(
        model=model,
        detailed=detailed,
        frame=frame,
        pieces=tuple(pieces),
        merged=tuple(merged),
        regime=flow,
        turbulence=turbulence,
        domain=domain,
        grid=make_grid(model, pieces, domain, flow, refine),
        warnings=(
            *switched,
            *merge_warning(model, merged),
            *shape_warnings(pieces),
            *_model_warnings(model, parts, domain),
        ),
    )


def _with_two_temperatures(model: CompactModel, cause: str) -> tuple[CompactModel, list[str]]:
    """OpenFOAM can give a zone the conductivity k_e in laminar flow only."""
    parts, warnings = [], []
    for part in model.parts:
        if part.block and part.block.model == "paper":
            raise InputError(
                f"{part.name}: the paper's block needs laminar flow, but {cause}", "Use --block matched"
            )
        if part.block and part.block.model == "matched":
            warnings.append(f"{part.name}: the case uses its two-temperature block, as {cause}")
            part = replace(part, block=replace(part.block, model="two-temperature"))
        parts.append(part)
    return replace(model, parts=tuple(parts)), warnings


def _fan_box(fan: Fan) -> Box:
    length, width, depth = fan.box.size
    if depth > 0:
        return fan.box
    depth = SLAB * min(length, width)
    return replace(fan.box, origin=vector(fan.box.to_world((0, 0, -depth / 2))), size=(length, width, depth))


def _model_warnings(model: CompactModel, parts: list[CompactPart], domain: Domain) -> list[str]:
    warnings = [
        f"{part.name}: the case resolves it as a plain solid, and does not use its known resistance"
        for part in parts
        if part.known_resistance and not (part.block or part.fins)
    ]
    conditions = model.conditions
    if conditions.velocity and domain.kind == "sealed":
        warnings.append("the air's velocity does not reach into the sealed enclosure, and the case leaves it out")
    elif conditions.velocity and "inlet" not in domain.sides:
        warnings.append("the fans drive the air through the duct, so the case does not impose its velocity")
    if domain.kind == "ducted" and conditions.flow:
        along = np.array(choose_frame(model)) @ conditions.flow @ domain.flow
        if along < 0.999:
            warnings.append(
                f"the flow is {np.degrees(np.arccos(along)):.0f} degrees off the duct, and follows the duct"
            )
    return warnings
