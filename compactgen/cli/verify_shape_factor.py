"""`compactgen verify shape-factor`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from compactgen.cli.enclosure import geometry_options
from compactgen.cli.verify_shared import Verification, own_geometry, percent, rms, verification_options

if TYPE_CHECKING:
    from compactgen.physics.shape_factor import PlateInBox

_MEASURE = "difference between OpenFOAM and the numerical value"
_CURVES = {"model": "the paper's model", "numerical": "numerical"}


@click.command("shape-factor")
@geometry_options(required=False)
@click.option("--sweep", is_flag=True, help="Rebuild the paper's Table 2, from 44 geometries.")
@verification_options("shape-factor", tolerance=1)
def command(check: Verification, sweep: bool, **lengths: Any) -> None:
    """Check the shape factor of a plate in a box.

    OpenFOAM solves the conduction on three grids. Fails if their extrapolated S* is off the numerical one by more
    than the tolerance. The paper's model is shown beside them. The default geometry is the paper's example.

    \b
    Example:
      compactgen verify shape-factor --plate 0.1 0.1 --box 0.12 0.12 --gap 0.12
    """
    from compactgen.physics.shape_factor import PlateInBox
    from compactgen_openfoam.verify.published import EXAMPLE

    geometry = own_geometry(**lengths)
    if sweep and geometry:
        raise click.UsageError("Give --sweep or a geometry, not both.")
    if sweep:
        _sweep(check)
    else:
        _single(check, geometry or PlateInBox.from_ratios(*EXAMPLE))


def _measure(check: Verification, geometries: list[PlateInBox]) -> list[dict[str, Any]]:
    from compactgen.physics.shape_factor import numerical_shape_factor, paper_shape_factor
    from compactgen_openfoam.verify.enclosure import conduction

    solutions = check.solve(
        [conduction(geometry, (2, 3) if check.coarse else (2, 3, 4)) for geometry in geometries]
    )
    return [
        {
            "geometry": g,
            "model": paper_shape_factor(g),
            "numerical": numerical_shape_factor(g),
            **solution.document(),
        }
        for g, solution in zip(geometries, solutions, strict=True)
    ]


def _single(check: Verification, geometry: PlateInBox) -> None:
    from compactgen_openfoam.verify.plots import Panel

    (case,) = _measure(check, [geometry])
    grids = case["grids"]
    squares = [(grids[0].cells / grid.cells) ** (2 / 3) for grid in grids]
    measured = [*squares, 0], [*(grid.value for grid in grids), case["openfoam"]]
    curves = {label: ((0, 1), (case[key],) * 2) for key, label in _CURVES.items()}
    panel = Panel("Shape factor, extrapolated to cells of no size", measured, curves)
    check.plot([panel], "(cell size / coarsest)\u00b2", "S*", logarithmic=False)
    rows = [
        *((f"OpenFOAM, {grid.cells} cells", grid.value) for grid in grids),
        ("OpenFOAM, extrapolated", case["openfoam"]),
        *((label, case[key]) for key, label in reversed(_CURVES.items())),
    ]
    check.table(
        ["source", "S*", "difference %"],
        [(source, value, percent(value / case["numerical"] - 1)) for source, value in rows],
        "Shape factor",
    )
    check.conclude(f"the {_MEASURE}", case["openfoam"] / case["numerical"] - 1, case)


def _sweep(check: Verification) -> None:
    from compactgen.physics.shape_factor import PlateInBox
    from compactgen_openfoam.verify.plots import Panel
    from compactgen_openfoam.verify.published import SHAPE_FACTOR_GAPS, SHAPE_FACTOR_RMS

    ratios = [(size, aspect, gap) for size, aspect in SHAPE_FACTOR_RMS for gap in SHAPE_FACTOR_GAPS[aspect]]
    cases = _measure(check, [PlateInBox.from_ratios(*ratio) for ratio in ratios])
    panels, table = [], []
    for (size, aspect), published in SHAPE_FACTOR_RMS.items():
        family = [case for ratio, case in zip(ratios, cases, strict=True) if ratio[:2] == (size, aspect)]
        points = {
            key: (SHAPE_FACTOR_GAPS[aspect], [case[key] for case in family]) for key in (*_CURVES, "openfoam")
        }
        curves = {label: points[key] for key, label in _CURVES.items()}
        panels.append(Panel(f"Lo/Li = {size:g}, L/W = {aspect:g}", points["openfoam"], curves))
        errors = {f"{key}_rms": rms(case[key] / case["openfoam"] - 1 for case in family) for key in _CURVES}
        table.append({"size_ratio": size, "aspect_ratio": aspect, "published_rms": published / 100, **errors})
    check.plot(panels, "b/Lo", "S*")
    check.table(
        ["Lo/Li", "L/W", "the paper's Table 2", *_CURVES.values()],
        [[percent(value, "") if key.endswith("rms") else value for key, value in row.items()] for row in table],
        "RMS difference from CFD in S*, %",
    )
    worst = max((case["openfoam"] / case["numerical"] - 1 for case in cases), key=abs)
    check.conclude(f"the largest {_MEASURE}", worst, {"families": table, "cases": cases})
