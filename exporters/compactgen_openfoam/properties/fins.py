"""The solid region of two-temperature blocks: each sink's base, and its fins smeared over the air's block."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from compactgen.compact import Block
from compactgen.geometry import Box, vector
from compactgen_openfoam.dictionary import entries, value
from compactgen_openfoam.entries import SCHEMES, solid_mixture, thermo_type
from compactgen_openfoam.exchange_table import ROW, row_field, table_rows, table_text
from compactgen_openfoam.properties.conductivity import write_field
from compactgen_openfoam.properties.contents import Contents, Sink
from compactgen_openfoam.properties.sources import (
    AIR_REGION,
    FIN_REGION,
    exchange_with,
    table_path,
    write_solid_heat,
)
from compactgen_openfoam.properties.zones import ZoneShape, set_fields

_ZERO, _CONSTANT, _SYSTEM = (f"{FIN_REGION}/{folder}/{FIN_REGION}/" for folder in ("0", "constant", "system"))
_VOID = 1e-6  # the conductivity of cells that are neither base nor fins
_CELLS, _CELLS_ACROSS_RING = 16, 48
_HEXAHEDRON = (0, 4, 6, 2, 1, 5, 7, 3)  # `Box.corners` in blockMesh's order
ROW_NOTE = "No velocity: its size picks each cell's row of the heat transfer table."
_MATERIAL_NOTE = "The conductivity is a field. The region is steady, so its density and specific heat are nominal."

# The fields of the conductivity, h and the area per volume with their dimensions, for openfoam.org or not.
FIELD_UNITS = {
    True: {"kappa": "1 1 -3 -1", "htc": "1 0 -3 -1", "Av": "0 -1 0 0"},
    False: {"betavSolid": "0 0 0 0", "htcConst": "1 0 -3 -1", "AoV": "0 -1 0 0"},
}


def write_fin_region(contents: Contents) -> None:
    sinks = contents.overlapping
    note = "One box for each sink. Its patch *_back is the side on which it is mounted."
    contents.write(f"{_SYSTEM}blockMeshDict", note, entries(_mesh(sinks)))
    for (top, name), settings in region_settings(contents).items():
        contents.write(
            f"{FIN_REGION}/{top}/{FIN_REGION}/{name}", _MATERIAL_NOTE * (top == "constant"), entries(settings)
        )
    _write_fields(contents)
    # In a fluid-only case nothing conducts into a base, so it is given all that its sink convects.
    loads = [replace(sink.load, dissipated=sink.load.convected) for sink in sinks]
    coupling = entries({"exchange": exchange_with(contents, AIR_REGION, FIN_REGION)})
    write_solid_heat(contents, _CONSTANT, loads, coupling, system=_SYSTEM)
    write_solid_heat(contents, f"conjugate/{FIN_REGION}/", [sink.load for sink in sinks], coupling)


def region_settings(contents: Contents) -> dict[tuple[str, str], dict[str, Any]]:
    """The region's material and numerics, by folder and file."""
    solver = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-12, "relTol": 0.01}
    control = {name: {"nNonOrthogonalCorrectors": 0} for name in ("SIMPLE", "PIMPLE")}
    numerics = {
        ("system", "fvSchemes"): SCHEMES,
        ("system", "fvSolution"): {"solvers": {'"(h|e)(Final)?"': solver}, **control},
    }
    if contents.org:
        uniform = {name: {"type": "uniform", "value": amount} for name, amount in (("rho", 2000), ("Cv", 1000))}
        material = {"thermoType": "constSolidThermo", **uniform, "kappa": {"type": "file"}}
        return numerics | {("constant", "physicalProperties"): material}
    material = {
        "thermoType": thermo_type("heSolidThermo", "constIso", "rhoConst"),
        "mixture": solid_mixture(1, 1000),
    }
    return numerics | {("constant", "thermophysicalProperties"): material}


def _write_fields(contents: Contents) -> None:
    kappa, coefficient, area = units = FIELD_UNITS[contents.org]
    folder = _CONSTANT if contents.org else _ZERO
    write_field(contents, folder + kappa, units[kappa], _VOID, "zeroGradient", "The conductivity in W/(m K).")
    write_field(
        contents, folder + coefficient, units[coefficient], 0, "zeroGradient", "Between the fins and their air."
    )
    write_field(contents, folder + area, units[area], 0, "zeroGradient", "The fins' area per volume.")
    write_field(contents, f"{_ZERO}T", "0 0 0 1", contents.start.temperature, "zeroGradient")
    write_field(contents, f"{_ZERO}p", "1 -1 -2 0", contents.model.conditions.pressure, "calculated")
    regions: list[tuple[ZoneShape, dict[str, Any]]] = []
    sinks = contents.overlapping
    for sink, row in zip(sinks, [0.0] * len(sinks) if contents.org else _write_table(contents), strict=True):
        metal = {kappa: sink.part.conductivity, "T": sink.part.temperature}
        between = ZoneShape(f"{sink.load.word}_channels", sink.block.box, sink.block.core_diameter)
        smeared = {
            kappa: sink.block.solid_conductivity or _VOID,
            coefficient: sink.block.heat_transfer_coefficient or 0.0,
            area: _wetted_area(contents, sink) / between.volume,
            **({} if contents.org else {ROW: (row, 0, 0)}),
        }
        outer = {kappa: smeared[kappa], "T": sink.part.temperature}
        regions += [(sink.load.in_air, outer), (between, smeared), (sink.load.in_solid, metal)]
    contents.write(f"{_SYSTEM}setFieldsDict", "", set_fields({kappa: _VOID}, regions, contents.dialect))
    contents.write_zones(_SYSTEM, "The zones in the fins, in metres.", [zone for zone, _ in regions])


def _write_table(contents: Contents) -> list[float]:
    """Returns each block's value of the field that picks its row."""
    blocks = [at_section(sink.block, sink.widening[1]) for sink in contents.overlapping]
    rows, which = table_rows(blocks, contents.film)
    (contents.folder / FIN_REGION / table_path(FIN_REGION)).write_text(table_text(rows), encoding="utf-8")
    write_field(contents, _ZERO + ROW, "0 0 0 0", (0, 0, 0), "zeroGradient", ROW_NOTE)
    reader = entries({"functions": field_keepers(FIN_REGION, [ROW])})
    contents.write(
        f"{_SYSTEM}functions", "For controlDict: loads the field by which the table of h is read.", reader
    )
    return row_field(which, np.ones(len(which)), np.zeros(len(which))).tolist()


def field_keepers(region: str, fields: list[str]) -> dict[str, Any]:
    """The function objects that load fields which no solver knows, and write them for a restart."""
    reading = {"type": "readFields", "libs": ['"libfieldFunctionObjects.so"'], "fields": fields}
    writing = {"type": "writeObjects", "libs": ['"libutilityFunctionObjects.so"'], "objects": fields}
    shared = {"region": region, "log": False}
    return {f"{region}Read": reading | shared, f"{region}Write": writing | shared | {"writeControl": "writeTime"}}


def at_section(block: Block, section: float) -> Block:
    """The block whose table holds in a zone with `section` times its face, where the air is that much slower."""
    return replace(block, heat_transfer_table=tuple((speed / section, h) for speed, h in block.heat_transfer_table))


def _wetted_area(contents: Contents, sink: Sink) -> float:
    """With the block's outer faces and its bare base, as the mesh that would place those is not known."""
    block, zone = sink.block, sink.load.in_air
    inner = (block.area_per_volume or 0.0) * zone.volume / float(np.prod(sink.widening))
    if not block.heat_transfer_table or zone.bore is not None:
        return inner
    ends, sides, tips = (
        zone.volume / side * share for side, share in zip(zone.box.size, block.face_area, strict=True)
    )
    shrouded = contents.model.conditions.ducted and contents.model.duct is None
    bare = block.porosity * block.box.size[0] * block.box.size[1]
    return inner + bare + 2 * ends + (0.0 if shrouded else 2 * sides + tips)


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
    faces = np.array(
        [*sink.load.in_air.box.bounds(axes), *sink.block.box.bounds(axes), *sink.fins.base.bounds(axes)]
    )
    low, size = faces.min(axis=0), np.ptp(faces, axis=0)
    grading = []
    for axis in range(3):
        lines = np.unique(np.round((faces[:, axis] - low[axis]) / size[axis], 4)).tolist()
        cells = _CELLS_ACROSS_RING if sink.block.core_diameter and axis else _CELLS
        grading.append([(end - start, max(round(cells * (end - start)), 2), 1) for start, end in pairwise(lines)])
    counts = [sum(count for _, count, _ in sections) for sections in grading]
    return Box(vector(low @ np.array(axes)), vector(size), axes), counts, grading
