"""Writes a whole case."""

from __future__ import annotations

from functools import singledispatch
from os import PathLike
from pathlib import Path

import numpy as np

from compactgen.case.heat import starting_temperatures
from compactgen.case.wakes import stirrers
from compactgen.compact import CompactModel
from compactgen_openfoam import dictionary
from compactgen_openfoam.case import numerics
from compactgen_openfoam.case.air_fields import write_air_fields
from compactgen_openfoam.case.air_region import air_sources, write_air_region
from compactgen_openfoam.case.layout import Case, lay_out
from compactgen_openfoam.case.monitor import function_objects
from compactgen_openfoam.case.polymesh import write_mesh
from compactgen_openfoam.case.radiation import write_radiation
from compactgen_openfoam.case.regions import AIR
from compactgen_openfoam.case.solid_regions import SOURCES_NOTE, solid_sources, write_solid_region
from compactgen_openfoam.drag import DRAG_NOTE
from compactgen_openfoam.entries import SCHEMES, steady_controls
from compactgen_openfoam.scripts import stop_functions, write_scripts

SOLVER = Case.solver
ITERATIONS = 1200

_DOMAINS = {"open": "open air", "ducted": "a duct", "sealed": "a sealed enclosure"}
_SHARES = {1.0: "the whole model", 0.5: "half of the model", 0.25: "a quarter of the model"}


def write_case(
    model: CompactModel,
    folder: str | PathLike[str],
    *,
    detailed: bool = False,
    refine: float = 1.0,
    iterations: int = ITERATIONS,
) -> Case:
    """Writes a conjugate case of `model` into `folder`, with its blocks or, if `detailed`, with each fin.

    `refine` multiplies the number of cells along each axis, and `iterations` is the most that a run may take.
    """
    case = lay_out(model, Path(folder), detailed, refine)
    write_files(case, iterations)
    return case


def write_files(case: Case, iterations: int) -> None:
    """Writes a case that is laid out."""
    start = starting_temperatures(case.scene, case.filling)
    for region in case.regions.values():
        write_mesh(case.folder, region, case.scene.grid, case.scene.frame, case.zones_in(region))
    write_air_region(case)
    write_air_fields(case)
    if case.scene.radiates:
        write_radiation(case)
    for region in case.solid_regions:
        write_solid_region(case, region, start)
    write_numerics(case, case.starts_first_order)
    _write_controls(case, iterations)
    checks = [f"checkMesh -region {name}" for name in case.regions]
    write_scripts(case.folder, SOLVER, checks, multi_region=True, split_axis=split_axis(case))
    (case.folder / "README").write_text(_readme(case), encoding="utf-8")
    (case.folder / "case.foam").touch()


@singledispatch
def write_numerics(case: Case, first_order: bool = False) -> None:
    """Writes the `numerics_files`. A `first_order` case takes shorter steps, and its momentum is first order."""
    schemes, solution, options, *solids = (case.folder / name for name in numerics_files(case))
    dictionary.write(schemes, numerics.schemes(first_order))
    dictionary.write(solution, numerics.solution(case, first_order))
    note = f"{DRAG_NOTE}\n{numerics.DAMPING_NOTE}"
    dictionary.write(options, air_sources(case) | numerics.damping(case, first_order), note=note)
    for path, region in zip(solids, case.solid_regions, strict=True):
        dictionary.write(path, solid_sources(case, region, first_order), note=SOURCES_NOTE)


@singledispatch
def numerics_files(case: Case) -> list[str]:
    """The files that a run may rewrite."""
    options = [f"constant/{name}/fvOptions" for name in case.regions]
    return [f"system/{AIR}/fvSchemes", f"system/{AIR}/fvSolution", *options]


def describe(case: Case) -> str:
    """The case in one sentence."""
    scene = case.scene
    flow = f"turbulent, as {scene.turbulence}" if scene.turbulence else "laminar"
    flow += " with mixing in its wakes" * bool(stirrers(scene)) + ", radiating" * scene.radiates
    share = _SHARES.get(scene.domain.share, "an eighth of the model")
    kind = "Body-fitted" if case.body_fitted else "Detailed" if scene.detailed else "Compact"
    return f"{kind} case in {_DOMAINS[scene.domain.kind]}, {flow}: {case.cells:,} cells hold {share}."


def _write_controls(case: Case, iterations: int) -> None:
    constant, system = case.folder / "constant", case.folder / "system"
    regions = ["fluid", [AIR], "solid", [region.name for region in case.solid_regions]]
    dictionary.write(constant / "regionProperties", {"regions": regions})
    gravity = {"dimensions": "[0 1 -2 0 0 0 0]", "value": case.scene.model.conditions.gravity}
    dictionary.write(constant / "g", gravity, kind="uniformDimensionedVectorField")
    dictionary.write(system / "fvSchemes", SCHEMES)
    dictionary.write(system / "fvSolution", {"SIMPLE": {}})
    functions = function_objects(case) | stop_functions(["h", "p_rgh"], 1e-5, region=AIR)
    controls = steady_controls(SOLVER, iterations, "ascii") | {"functions": functions}
    dictionary.write(system / "controlDict", controls)


def split_axis(case: Case) -> int:
    """The world's axis along which the grid has most cells."""
    return int(np.abs(case.scene.frame[int(np.argmax(case.scene.grid.shape))]).argmax())


def _readme(case: Case) -> str:
    zones = [
        f"  {word:<24} {name!a}"
        for word, name in [
            *((word, source.name) for word, source in case.source_zones.items() if source.name),
            *((word, zone.piece.owner.name) for word, zone in case.air_zones.items()),
        ]
    ]
    lines = [
        describe(case),
        "",
        f"./Allrun [CORES] solves it with {SOLVER} (openfoam.com), and ./Allclean removes the results.",
        "The meshes in constant/*/polyMesh are part of the case. Open case.foam in ParaView to see them.",
        f"The case's x, y and z are {dictionary.value(case.scene.axes)} in the model's coordinates.",
        "Mean temperatures at each iteration are in postProcessing/*/T_*. Always start from time 0.",
        "Radiation is solved by fvDOM." if case.scene.radiates else "Nothing radiates, as no emissivity is given.",
        *["A fan follows a tangent to its curve; `compactgen case --run` moves that to the true flow."]
        * any(fan.curve for fan in case.scene.model.fans),
        "",
        "Cell zones:",
        *dict.fromkeys(zones),
        *(["", "Warnings:"] if case.warnings else []),
        *(f"  {warning}" for warning in case.warnings),
    ]
    return "\n".join(lines) + "\n"
