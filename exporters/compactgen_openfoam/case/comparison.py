"""Judges a compact case against the detailed one."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from compactgen.compact import Check, CompactModel, CompactPart
from compactgen.physics.air import air
from compactgen_openfoam.case.results import CaseResult

TOLERANCE = 0.10
NEGLIGIBLE = 0.1  # of a sink's heat


def compare(
    model: CompactModel, compact: CaseResult, detailed: CaseResult, tolerance: float = TOLERANCE
) -> tuple[Check, ...]:
    """Each heated sink's resistance and air flow, and the pressure drop, wherever the detailed case has them."""
    sinks = [(compact.part(part.name), detailed.part(part.name)) for part in model.parts if part.block]
    most = max((abs(fins.heat or 0) for _, fins in sinks), default=0.0)
    sinks = [(block, fins) for block, fins in sinks if abs(fins.heat or 0) > 0.01 * most]
    pairs = [(block.name, "resistance", "K/W", block.resistance, fins.resistance) for block, fins in sinks]
    if detailed.pressure_drop:
        subject = sinks[0][0].name if len(model.parts) == 1 else model.name
        pairs.append((subject, "pressure drop", "Pa", compact.pressure_drop, detailed.pressure_drop))
    passed = {part.name for part in model.parts if part.block and has_own_flow(model, part, detailed)}
    pairs += [
        (block.name, "air flow", "m3/s", block.air_flow, fins.air_flow)
        for block, fins in sinks
        if block.name in passed
    ]
    return tuple(
        Check(
            subject=subject,
            quantity=quantity,
            unit=unit,
            measured=measured or 0.0,
            reference=reference,
            reference_source="the case with the fins resolved",
            tolerance=tolerance,
        )
        for subject, quantity, unit, measured, reference in pairs
        if reference
    )


def has_own_flow(model: CompactModel, part: CompactPart, detailed: CaseResult) -> bool:
    """Whether the air through a sink is a result. A tight shroud imposes it, and fins across the flow pass none."""
    conditions, found = model.conditions, detailed.part(part.name)
    if conditions.ducted and conditions.velocity and not model.domain and len(model.parts) == 1:
        return False
    # The heat that this air would carry at the sink's temperature, against all that the sink gives off.
    capacity = air(conditions.ambient, conditions.pressure).heat_capacity * (found.air_flow or 0.0)
    return capacity * abs(found.resistance or 0.0) > NEGLIGIBLE


def plot_comparison(path: Path, checks: Sequence[Check], compact: CaseResult, detailed: CaseResult) -> None:
    """The blocks' errors within their tolerance, and what each case cost."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 1.9 + 0.4 * len(checks)), layout="constrained")
    errors, cost = figure.subplots(1, 2, width_ratios=(3, 2))
    limit, rows = 100 * checks[0].tolerance, range(len(checks))
    errors.axvspan(-limit, limit, color="0.92")
    errors.axvline(0, color="black", linewidth=0.8)
    colours = ["#0072B2" if check.passed else "#D55E00" for check in checks]
    bars = errors.barh(rows, [100 * check.error for check in checks], 0.5, color=colours)
    errors.bar_label(bars, fmt="%+.1f", padding=3)
    labels = [f"{ascii(check.subject[:24])[1:-1]}: {check.quantity}" for check in checks]
    errors.set_yticks(rows, labels, parse_math=False)
    reach = 1.45 * max(limit, *(100 * abs(check.error) for check in checks))
    errors.set(xlim=(-reach, reach), xlabel=f"compact against detailed, % (grey: within {limit:g})")
    errors.invert_yaxis()
    shares = [100 * compact.cells / detailed.cells, 100 * compact.seconds / max(detailed.seconds, 0.01)]
    texts = [f"{compact.cells:,} of {detailed.cells:,}", f"{compact.seconds:.3g} of {detailed.seconds:.3g} s"]
    cost.bar_label(cost.barh(["cells", "solver time"], shares, 0.5, color="#0072B2"), texts, padding=3)
    cost.set(xlim=(0, max(100, 1.8 * max(shares))), xlabel="compact, % of detailed")
    cost.invert_yaxis()
    figure.savefig(path, dpi=90)
