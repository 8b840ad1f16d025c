"""The solid region of two-temperature blocks: each sink's base, and its fins smeared over the air's block."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from compactgen.geometry import Box, vector
from compactgen_openfoam.dictionary import entries, value
from compactgen_openfoam.entries import SCHEMES, solid_mixture, thermo_type
from compactgen_openfoam.properties.conductivity import write_field
from compactgen_openfoam.properties.contents import Contents, Sink
from compactgen_openfoam.properties.sources import FIN_REGION, exchange_entry, write_solid_heat
from compactgen_openfoam.properties.zones import set_fields

_ZERO, _CONSTANT, _SYSTEM = (f"{FIN_REGION}/{folder}/{FIN_REGION}/" for folder in ("0", "constant", "system"))
_VOID = 1e-6  # the conductivity of cells that are neither base nor fins
_CELLS, _CELLS_ACROSS_RING = 16, 48
_HEXAHEDRON = (0, 4, 6, 2, 1, 5, 7, 3)  # `Box.corners` in blockMesh's order


def write_fin_region(contents: Contents) -> None:
    sinks = contents.overlapping
    note = "One box for each sink. Its patch *_back is the side on which it is mounted."
    contents.write(f"{_SYSTEM}blockMeshDict", note, entries(_mesh(sinks)))
    contents.write(f"{_SYSTEM}fvSchemes", "", entries(SCHEMES))
    solver = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-12, "relTol": 0.01}
    control = {"PIMPLE" if contents.org else "SIMPLE": {"nNonOrthogonalCorrectors": 0}}
    contents.write(f"{_SYSTEM}fvSolution", "", entries({"solvers": {'"(h|e)(Final)?"': solver}, **control}))
    _write_material(contents)
    _write_fields(contents)
    # In a fluid-only case nothing conducts into a base, so it is given all that its sink convects.
    loads = [replace(sink.load, dissipated=sink.load.convected) for sink in sinks]
    coupling = exchange_entry(contents, in_fins=True)
    write_solid_heat(contents, _CONSTANT, loads, coupling, system=_SYSTEM)
    write_solid_heat(contents, f"conjugate/{FIN_REGION}/", [sink.load for sink in sinks], coupling)


def _write_material(contents: Contents) -> None:
    if contents.org:
        uniform = {name: {"type": "uniform", "value": amount} for name, amount in (("rho", 2000), ("Cv", 1000))}
        material = {"thermoType": "constSolidThermo", **uniform, "kappa": {"type": "file"}}
        contents.write(
            f"{_CONSTANT}physicalProperties", "For steady cases: rho and Cv are nominal.", entries(material)
        )
    else:
        material = {
            "thermoType": thermo_type("heSolidThermo", "constIso", "rhoConst"),
            "mixture": solid_mixture(1, 1000),
        }
        note = "Each cell's conductivity is kappa times betavSolid. For steady cases: rho and Cp are nominal."
        contents.write(f"{_CONSTANT}thermophysicalProperties", note, entries(material))


def _write_fields(contents: Contents) -> None:
    kappa, coefficient, area = ("kappa", "htc", "Av") if contents.org else ("betavSolid", "htcConst", "AoV")
    folder = _CONSTANT if contents.org else _ZERO
    kappa_units = "1 1 -3 -1" if contents.org else "0 0 0 0"
    write_field(contents, folder + kappa, kappa_units, _VOID, "zeroGradient", "The conductivity in W/(m K).")
    write_field(contents, folder + coefficient, "1 0 -3 -1", 0, "zeroGradient", "Between the fins and their air.")
    write_field(contents, folder + area, "0 -1 0 0", 0, "zeroGradient", "The fins' area per volume.")
    write_field(contents, f"{_ZERO}T", "0 0 0 1", contents.start.temperature, "zeroGradient")
    write_field(contents, f"{_ZERO}p", "1 -1 -2 0", contents.model.conditions.pressure, "calculated")
    regions = []
    for sink in contents.overlapping:
        block, start = sink.block, {"T": sink.part.temperature}
        smeared = {
            kappa: block.solid_conductivity or _VOID,
            coefficient: block.heat_transfer_coefficient or 0.0,
            area: block.area_per_volume or 0.0,
        }
        regions += [
            (sink.load.in_air, smeared | start),
            (sink.load.in_solid, {kappa: sink.part.conductivity, **start}),
        ]
    contents.write(f"{_SYSTEM}setFieldsDict", "", set_fields({kappa: _VOID}, regions))


def _mesh(sinks: list[Sink]) -> dict[str, Any]:
    vertices: list[Any] = []
    blocks: list[str] = []
    boundary: list[str] = []
    for sink in sinks:
        first = len(vertices)
        box, counts, grading = _grid(sink)
        vertices += box.corners()[list(_HEXAHEDRON)].tolist()
        blocks.append(f"hex {value(range(first, first + 8))} {value(counts)} simpleGrading {value(grading)}")
        back = (0, 4, 7, 3) if sink.block.core_diameter else (0, 3, 2, 1)
        patch = {"type": "wall", "faces": [[first + corner for corner in back]]}
        boundary.append(f"{sink.load.word}_back {value(patch)}")
    return {
        "vertices": vertices,
        "blocks": blocks,
        "defaultPatch": {"name": "sides", "type": "wall"},
        "boundary": boundary,
    }


def _grid(sink: Sink) -> tuple[Box, list[int], list[list[tuple[float, int, int]]]]:
    """The box around base and fins, and its cells along each axis, with mesh lines on the faces of both."""
    axes = sink.block.box.axes
    faces = np.array([*sink.block.box.bounds(axes), *sink.fins.base.bounds(axes)])
    low, size = faces.min(axis=0), np.ptp(faces, axis=0)
    grading = []
    for axis in range(3):
        lines = np.unique(np.round((faces[:, axis] - low[axis]) / size[axis], 4)).tolist()
        cells = _CELLS_ACROSS_RING if sink.block.core_diameter and axis else _CELLS
        grading.append([(end - start, max(round(cells * (end - start)), 2), 1) for start, end in pairwise(lines)])
    counts = [sum(count for _, count, _ in sections) for sections in grading]
    return Box(vector(low @ np.array(axes)), vector(size), axes), counts, grading
