"""The files of the solid regions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from compactgen.case.pieces import Floats
from compactgen.geometry import Box
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.air_fields import coupled
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.polymesh import Faces, Region, scalars, vectors, write_field
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.case.stated_walls import StatedPatch
from compactgen_openfoam.drag import cell_selection, coordinate_system
from compactgen_openfoam.entries import SCHEMES, semi_implicit, solid_mixture, thermo_type
from compactgen_openfoam.entry_loss import TIP_UNITS, tip_exchange
from compactgen_openfoam.exchange_table import ROW, exchange_entry, row_field, table_rows, table_text

SPECIFIC_HEAT = 1000.0  # nominal, like the density: neither bears on a steady case

WALL_CONDUCTIVITY = "kappaWall"
TABLE = f"constant/{PARTS}/heatTransferTable"

SOURCES_NOTE = (
    "Heat in W, for the share of the model that the case holds. A _radiation source stands for a block's fins.\n"
    "Each _accelerate pair cancels exactly, and only speeds up the steady solver."
)


def write_solid_region(case: Case, region: Region, start: Floats) -> None:
    constant, system = case.folder / "constant" / region.name, case.folder / "system" / region.name
    note = "Each cell's conductivity is kappa times betavSolid." if region.name == PARTS else ""
    dictionary.write(constant / "thermophysicalProperties", _properties(case, region), note=note)
    scheme = "Gauss harmonic uncorrected" if region.name == PARTS else "Gauss linear uncorrected"
    dictionary.write(system / "fvSchemes", SCHEMES | {"laplacianSchemes": {"default": scheme}})
    solver = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-14, "relTol": 0.01}
    dictionary.write(system / "fvSolution", {"solvers": {"h": solver}, "SIMPLE": {"nNonOrthogonalCorrectors": 0}})
    _write_fields(case, region, start)


def _properties(case: Case, region: Region) -> dict[str, Any]:
    isotropic = region.name == PARTS
    kappa = 1.0 if isotropic else case.filling.conductivity[region.cells][0]
    axes = coordinate_system(Box((0, 0, 0), (1, 1, 1), case.scene.frame), "com-v1912")
    return {
        "thermoType": thermo_type("heSolidThermo", "constIso" if isotropic else "constAnIso", "rhoConst"),
        "mixture": solid_mixture(kappa, SPECIFIC_HEAT),
        **({} if isotropic else {"coordinateSystem": axes}),
    }


def solid_sources(case: Case, region: Region, first_order: bool) -> dict[str, Any]:
    found, volumes = {}, case.scene.grid.volumes
    for name, source in case.source_zones.items():
        if not (cells := source.cells & region.cells).any():
            continue
        if source.held is not None:
            held = {"type": "fixedTemperatureConstraint", "mode": "uniform", "temperature": source.held}
            found[f"{name}_held"] = held | cell_selection(name, "com-v1912")
        elif source.watts:
            watts = source.watts * volumes[cells].sum() / volumes[source.cells].sum()
            found[f"{name}_heat"] = semi_implicit(name, "absolute", "h", watts, 0)
        if source.conductance and source.held is None:
            share = source.conductance * volumes[cells].sum() / volumes[source.cells].sum()
            around = case.scene.regime.surroundings
            found[f"{name}_radiation"] = semi_implicit(
                name, "absolute", "h", share * around, -share / SPECIFIC_HEAT
            )
    for name, group in case.deferred.items():
        if not (group.cells & region.cells).any():
            continue
        rate = group.amount(first_order) / SPECIFIC_HEAT
        found[f"{name}_implicit"] = semi_implicit(name, "specific", "h", 0, rate)
        found[f"{name}_explicit"] = semi_implicit(name, "specific", "h", 0, -rate)
    if _overlapped(case, region):
        found["exchange"] = exchange_entry(AIR, TABLE)
        found |= {"tipExchange": tip_exchange(AIR, None)} if case.has_tips else {}
    return found


def _overlapped(case: Case, region: Region) -> bool:
    return bool((region.cells & case.air.cells).any())


def _write_fields(case: Case, region: Region, start: Floats) -> None:
    def write(name: str, units: str, values: Floats, note: str = "", **special: Any) -> None:
        patches = {
            key: {"type": "zeroGradient"} for key, patch in region.patches.items() if patch.kind != "symmetry"
        }
        write_field(case.folder, region, name, units, scalars(region.take(values)), patches | special, note)

    method = {"kappaMethod": "lookup", "kappa": "betavSolid"}
    if region.name == PARTS:
        write("betavSolid", "0 0 0 0 0", case.filling.conductivity[..., 0], "The conductivity in W/(m K).")
    elif case.scene.subgrid:
        method = {"kappaMethod": "lookup", "kappa": WALL_CONDUCTIVITY}
        faces = {name: patch.faces for name, patch in region.patches.items() if patch.kind != "symmetry"}

        def on_walls(of: Callable[[Faces], Floats]) -> dict[str, Any]:
            return {name: {"type": "fixedValue", "value": scalars(of(own))} for name, own in faces.items()}

        note = "On the walls under parts, it corrects the constriction that coarse cells give."
        write("betavSolid", "0 0 0 0 0", np.ones(start.shape), note, **on_walls(case.solid_walls.factors))
        note = "On the walls, the conductivity across them times betavSolid."
        write(
            WALL_CONDUCTIVITY, "1 1 -3 -1 0", np.ones(start.shape), note, **on_walls(case.solid_walls.conductivity)
        )
    else:
        method = {"kappaMethod": "directionalSolidThermo", "alphaAni": "Anialpha"}
    lit = region.facing(AIR) if case.scene.radiates else {}
    walls: dict[str, Any] = {
        name: coupled(method | ({"qrNbr": "qr"} if name in lit else {}), start.ravel()[patch.faces.cells])
        for name, patch in region.patches.items()
        if patch.kind == "coupled"
    }
    walls |= {
        name: patch.condition(method) for name, patch in region.patches.items() if isinstance(patch, StatedPatch)
    }
    write("T", "0 0 0 1 0", start, **walls)
    write("p", "1 -1 -2 0 0", np.full(start.shape, case.scene.model.conditions.pressure))
    if _overlapped(case, region):
        shared = case.overlap
        rows, which = table_rows(shared.blocks, case.scene.regime.air)
        (case.folder / TABLE).write_text(table_text(rows), encoding="utf-8")
        write("AoV", "0 -1 0 0 0", shared.area, "The fins' area per volume.")
        walls = {key: {"type": "zeroGradient"} for key, patch in region.patches.items() if patch.kind != "symmetry"}
        for name, sizes in (
            (ROW, row_field(which[shared.number], shared.area, shared.floor)),
            (TIP_UNITS, shared.tips),
        ):
            note = "No velocity: its size is an argument of a heat transfer table."
            values = vectors(np.outer(region.take(sizes), (1, 0, 0)), 12)
            write_field(case.folder, region, name, "0 0 0 0 0", values, walls, note, "volVectorField")
