"""`compactgen verify enclosure`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from compactgen.cli.enclosure import geometry_options
from compactgen.cli.shared import Number
from compactgen.cli.verify_shared import Verification, own_geometry, percent, rms, verification_options

if TYPE_CHECKING:
    from compactgen.physics.enclosure import Composite
    from compactgen.physics.shape_factor import PlateInBox
    from compactgen_openfoam.verify.plots import Panel

_COMPOSITES: dict[Composite, str] = {"paper": "paper's S*", "numerical": "numerical S*", "refined": "refined"}

Case = dict[str, Any]


@click.command("enclosure")
@geometry_options(required=False)
@click.option("--all", "all_geometries", is_flag=True, help="Run all 40 geometries of the paper's Tables 3 and 4.")
@click.option(
    "--rayleigh", type=Number(min=1, max=1e9), multiple=True, help="In place of 5e2 ... 5e6; may be repeated."
)
@click.option(
    "--composite",
    type=click.Choice(list(_COMPOSITES)),
    default="refined",
    show_default=True,
    help="The one to judge.",
)
@verification_options("enclosure", tolerance=5)
def command(
    check: Verification, all_geometries: bool, rayleigh: tuple[float, ...], composite: Composite, **lengths: Any
) -> None:
    """Check natural convection from a plate in a sealed box (Teertstra 2006).

    Compares the paper's composite, with its own and with the numerical shape factor, and the refined composite
    with laminar OpenFOAM runs on six of the paper's geometries. Fails if the RMS difference in Nu is over the
    tolerance.

    \b
    Example:
      compactgen verify enclosure --plate 0.1 0.1 --box 0.12 0.12 --gap 0.03 --rayleigh 1e6
    """
    from compactgen.physics.shape_factor import PlateInBox
    from compactgen_openfoam.verify import published

    geometry = own_geometry(**lengths)
    if geometry and all_geometries:
        raise click.UsageError("Give --all or a geometry, not both.")
    ratios = published.NUSSELT_RMS if all_geometries else published.SELECTION
    geometries = [geometry] if geometry else [PlateInBox.from_ratios(*ratio) for ratio in ratios]
    cases = _measure(check, geometries, sorted(set(rayleigh or published.RAYLEIGH)))
    families = {g: [case for case in cases if case["geometry"] == g] for g in geometries}
    summaries = [
        {"geometry": g, "published_rms": None if rayleigh else published.nusselt_rms(g), "rms": _rms(family)}
        for g, family in families.items()
    ]
    check.plot([_panel(g, family) for g, family in families.items()], "Ra", "Nu")
    _print_tables(check, cases, summaries)
    errors = _rms(cases)
    measure = f"the RMS difference of the composite '{composite}'"
    check.conclude(measure, errors[composite], {"cases": cases, "geometries": summaries, "rms": errors})


def _measure(check: Verification, geometries: list[PlateInBox], rayleighs: list[float]) -> list[Case]:
    from compactgen.physics.enclosure import nusselt
    from compactgen_openfoam.verify.enclosure import convection
    from compactgen_openfoam.verify.solvers import PRANDTL

    points = [(g, ra) for g in geometries for ra in rayleighs]
    solutions = check.solve([convection(g, ra, (2, 3) if check.coarse else (3, 4)) for g, ra in points])
    return [
        {
            "geometry": g,
            "rayleigh": ra,
            **{key: nusselt(g, ra, PRANDTL, key) for key in _COMPOSITES},
            **run.document(),
        }
        for (g, ra), run in zip(points, solutions, strict=True)
    ]


def _rms(cases: list[Case]) -> dict[Composite, float]:
    return {key: rms(case[key] / case["openfoam"] - 1 for case in cases) for key in _COMPOSITES}


def _panel(geometry: PlateInBox, cases: list[Case]) -> Panel:
    import numpy as np

    from compactgen.physics.enclosure import nusselt
    from compactgen_openfoam.verify.plots import Panel
    from compactgen_openfoam.verify.solvers import PRANDTL

    rayleighs = [case["rayleigh"] for case in cases]
    span = np.geomspace(rayleighs[0] / 2, rayleighs[-1] * 2).tolist()
    curves = {
        label: (span, [nusselt(geometry, ra, PRANDTL, key) for ra in span]) for key, label in _COMPOSITES.items()
    }
    title = "Lo/Li = {:.3g}, L/W = {:.3g}, b/Lo = {:.3g}".format(*geometry.ratios)
    return Panel(title, (rayleighs, [case["openfoam"] for case in cases]), curves)


def _print_tables(check: Verification, cases: list[Case], summaries: list[Case]) -> None:
    ratios, labels = ["Lo/Li", "L/W", "b/Lo"], _COMPOSITES.values()
    check.table(
        [*ratios, "Ra", "OpenFOAM", *labels, "energy imbalance %"],
        [
            (
                *c["geometry"].ratios,
                c["rayleigh"],
                c["openfoam"],
                *map(c.get, _COMPOSITES),
                percent(c["imbalance"], ""),
            )
            for c in cases
        ],
        "Nusselt number",
    )
    published = [row["published_rms"] for row in summaries]
    rows = [(*row["geometry"].ratios, row["published_rms"], *row["rms"].values()) for row in summaries]
    rows.append(("all", "", "", rms(published) if all(published) else None, *_rms(cases).values()))
    check.table(
        [*ratios, "published", *labels],
        [(*row[:3], *(value and percent(value, "") for value in row[3:])) for row in rows],
        "RMS difference from CFD in Nu, %",
    )
