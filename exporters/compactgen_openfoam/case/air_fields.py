"""The air's starting fields and boundary conditions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from compactgen.case.cells import Zone
from compactgen.case.pieces import Floats, extent, to_world
from compactgen.case.scales import fan_speed
from compactgen.compact import CompactPart
from compactgen.physics.air import air
from compactgen_openfoam import entry_loss
from compactgen_openfoam.case.frozen import added_conductivity, frozen_prandtl, is_frozen
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.numerics import write_blending
from compactgen_openfoam.case.polymesh import Patch, scalars, vectors, write_field
from compactgen_openfoam.dictionary import value
from compactgen_openfoam.drag import has_drag
from compactgen_openfoam.entries import CMU, NO_EDDIES, frozen_k

INTENSITY = 0.05  # of the entering air's turbulence
VISCOSITY_RATIO = 10.0  # its eddy viscosity over the molecular one

Condition = Mapping[str, Any]

_WALLS = ("walls", "coupled", "enclosure")
_ZERO_GRADIENT = {"type": "zeroGradient"}
_PRESSURE = "1 -1 -2 0 0"


def coupled(method: Condition, start: Floats | float) -> Condition:
    """The temperature on a wall between two regions."""
    kind = "compressible::turbulentTemperatureRadCoupledMixed"
    return {"type": kind, "Tnbr": "T", "qr": "none", "qrNbr": "none", **method, "value": scalars(start)}


def reference_level(case: Case) -> tuple[float, float]:
    """hRef, and the g . x that OpenFOAM makes of it.

    It is where the warm air leaves. p_rgh must balance g h times every change of density, and far from this level
    that unsettles the large cells beside a plume.
    """
    scene, domain = case.scene, case.scene.domain
    gravity = np.array(scene.model.conditions.gravity)
    point = np.mean(extent(scene.pieces), axis=0)
    if domain.kind != "sealed" and not domain.nozzle:
        leaving = domain.flow if domain.flow.any() else -scene.gravity.round(6)
        point = np.select([leaving > 0, leaving < 0], [domain.high, domain.low], point)
    if scene.is_scattered:  # the plume is cold long before it leaves
        heat = sum(source.cells * (abs(source.watts) + 1e-9) / source.cells.sum() for source in case.sources)
        point = np.average(scene.grid.points().reshape(-1, 3), axis=0, weights=np.ravel(heat))
        point -= scene.length * scene.gravity / (scene.regime.gravity or 1.0)
    potential = float(point @ scene.gravity)
    scale = float(gravity @ np.abs(gravity)) / (scene.regime.gravity or 1.0)
    return (potential / scale, potential) if abs(scale) > 1e-6 else (0.0, 0.0)


def potentials(case: Case, points: Floats) -> Floats:
    """OpenFOAM's gh, at points along the grid's frame."""
    return points @ case.scene.gravity - reference_level(case)[1]


def write_air_fields(case: Case) -> None:
    _temperature(case)
    _velocity(case)
    _pressure(case)
    write_blending(case)
    if case.has_entry_losses:
        outside = scalars(np.where(case.air.take(case.overlap.number) < 0, 1.0, 0.0))
        _write(case, entry_loss.FIELD, "0 0 0 0 0", outside, {}, note="Marks where the air enters a block.")
    if case.has_tips:
        _write(case, "AoV", "0 0 0 0 0", scalars(0.0), {}, note=f"Becomes the size of {entry_loss.FIELD}.")
    if case.scene.turbulence:
        _turbulence(case)
    elif is_frozen(case):
        _frozen_diffusivity(case)


def _write(
    case: Case,
    name: str,
    units: str,
    inside: str,
    by_kind: Mapping[str, Condition],
    other: Condition = _ZERO_GRADIENT,
    by_name: Mapping[str, Condition] | None = None,
    note: str = "",
) -> None:
    patches = {
        key: by_kind.get(patch.kind, other) for key, patch in case.air.patches.items() if patch.kind != "symmetry"
    }
    kind = "volVectorField" if name == "U" else "volScalarField"
    write_field(case.folder, case.air, name, units, inside, {**patches, **(by_name or {})}, note, kind)


def _of_kind(case: Case, *kinds: str) -> dict[str, Patch]:
    return {name: patch for name, patch in case.air.patches.items() if patch.kind in kinds}


def _entering(level: float) -> dict[str, Condition]:
    return {
        "inlet": {"type": "fixedValue", "value": scalars(level)},
        "open": {"type": "inletOutlet", "inletValue": scalars(level), "value": scalars(level)},
    }


def _temperature(case: Case) -> None:
    around = case.scene.regime.surroundings
    kinds = {**_entering(around), "enclosure": {"type": "fixedValue", "value": scalars(around)}}
    start = case.scene.regime.start
    kinds["coupled"] = coupled({"kappaMethod": "fluidThermo", "qr": "qr" if case.scene.radiates else "none"}, start)
    _write(case, "T", "0 0 0 1 0", scalars(start), kinds)


def _velocity(case: Case) -> None:
    scene = case.scene
    stream = scene.regime.speed * scene.domain.flow
    start = np.tile(stream * (not scene.domain.nozzle), (*scene.grid.shape, 1))
    for zone in () if scene.domain.nozzle else case.filling.zones:
        if zone.block and has_drag(zone.block):
            start[zone.cells] = _block_velocity(case, zone)
    edge = f"uniform {value(to_world(scene.frame, stream))}"
    kinds = {
        "inlet": {"type": "fixedValue", "value": edge},
        "open": {
            "type": "pressureInletOutletVelocity",
            "value": "uniform (0 0 0)" if scene.domain.nozzle else edge,
        },
        "slip": {"type": "slip"},
    }
    _write(
        case, "U", "0 1 -1 0 0", vectors(case.air.take(start) @ np.array(scene.frame)), kinds, {"type": "noSlip"}
    )


def _block_velocity(case: Case, zone: Zone) -> Floats:
    """The predicted flow, as the drag makes a block slow to leave its start."""
    scene, part, size = case.scene, zone.piece.owner, zone.piece.size
    direction = scene.domain.flow
    if not scene.regime.speed:
        direction = -scene.gravity / (scene.regime.gravity or 1.0)
        direction *= np.arange(3) == zone.piece.axis(0)
    flow = part.air_flow if isinstance(part, CompactPart) else None
    return direction * size / size.prod() * flow if flow else scene.regime.speed * direction


def _pressure(case: Case) -> None:
    grid, zero = case.scene.grid, scalars(0.0)
    density = air(case.scene.regime.start, case.scene.model.conditions.pressure).density
    still = {
        name: scalars(density * potentials(case, patch.faces.centres(grid)))
        for name, patch in _of_kind(case, "inlet", "open", "slip", *_WALLS).items()
    }
    leaving = {"type": "totalPressure", "p0": zero, "value": zero}
    if "open" in still and ("inlet" not in still or case.scene.domain.nozzle):
        leaving = {"type": "prghTotalPressure", "p0": still["open"], "value": zero}
    walls = {"type": "fixedFluxPressure", "value": zero}
    note = "The pressure above the ambient one, less rho g h."
    _write(case, "p_rgh", _PRESSURE, zero, {"open": leaving}, walls, note=note)
    inside = scalars(density * potentials(case, case.air.take(grid.points())))
    edges = {name: {"type": "calculated", "value": values} for name, values in still.items()}
    _write(
        case, "p", _PRESSURE, inside, {}, by_name=edges, note="Hydrostatic, as the solver derives p_rgh from it."
    )


def _turbulence(case: Case) -> None:
    scene = case.scene
    speeds = [
        scene.regime.speed,
        scene.regime.draught(scene.length),
        *map(fan_speed, scene.model.fans),
    ]
    k = 1.5 * (INTENSITY * max(speeds)) ** 2
    omega = k / (VISCOSITY_RATIO * scene.regime.air.kinematic_viscosity)
    calculated = {"type": "calculated", "value": scalars(0.0)}
    for name, units, level, wall in (
        ("k", "0 2 -2 0 0", k, "kqRWallFunction"),
        ("omega", "0 0 -1 0 0", omega, "omegaWallFunction"),
        ("nut", "0 2 -1 0 0", 0.0, "nutUSpaldingWallFunction"),
        ("alphat", "1 -1 -1 0 0", 0.0, "compressible::alphatWallFunction"),
    ):
        walls = {kind: {"type": wall, "value": scalars(level)} for kind in _WALLS}
        if level:
            _write(case, name, units, scalars(level), {**_entering(level), **walls})
        else:
            _write(case, name, units, scalars(level), walls, calculated)


def _frozen_diffusivity(case: Case) -> None:
    """k such that OpenFOAM's alphat = rho Cmu k^2 / (epsilon Prt), set once at the start, is what the air needs."""
    density = air(case.scene.regime.start, case.scene.model.conditions.pressure).density
    inside, on_walls = added_conductivity(case)

    def level(conductivity: Floats) -> str:
        return scalars(frozen_k(conductivity / case.scene.regime.air.specific_heat / density, frozen_prandtl(case)))

    note = (
        "No turbulence is solved. This field only carries a fixed conductivity that is added to the air's:\n"
        f"rho cp {CMU} k^2 / (epsilon Prt), with rho at the temperature in 0/air/T.\n"
        "It is the blocks' k_e, the mixing in wakes, and on walls what stands for boundary layers that are\n"
        "thinner than the cells. Wall functions would silently undo it."
    )
    walls = {name: {"type": "fixedValue", "value": level(values)} for name, values in on_walls.items()}
    plain = {"type": "fixedValue", "value": scalars(NO_EDDIES)}
    _write(case, "k", "0 2 -2 0 0", level(case.air.take(inside)), {}, plain, walls, note)
    _write(case, "epsilon", "0 2 -3 0 0", scalars(1.0), {})
    for name, units in (("nut", "0 2 -1 0 0"), ("alphat", "1 -1 -1 0 0")):
        _write(case, name, units, scalars(0.0), {}, {"type": "calculated", "value": scalars(0.0)})
