"""The air's discretisation and relaxation."""

from __future__ import annotations

from typing import Any

import numpy as np

from compactgen.case.pieces import extent
from compactgen.geometry import Box
from compactgen.model import FlowResistance
from compactgen_openfoam import entry_loss
from compactgen_openfoam.case.layout import ALL_AIR, Case
from compactgen_openfoam.case.polymesh import scalars, write_field
from compactgen_openfoam.drag import drag_entry
from compactgen_openfoam.entries import SCHEMES, semi_implicit

BLENDING = "UBlendingFactor"
WAKE = 0.15  # the distance over which momentum turns first order, over the root of the solids' frontal area
DAMPING = 2.5  # over the time that a plume takes to pass the solids
DAMPING_NOTE = "dampingDrag and dampingPush cancel exactly, and only steady the solver."


def schemes(first_order: bool) -> dict[str, Any]:
    convection = {
        "default": "none",
        "div(phi,U)": "bounded Gauss " + ("upwind" if first_order else "localBlended linearUpwind limited upwind"),
        **entry_loss.SCHEME,
        "div(phi,h)": "bounded Gauss linearUpwind limited",
        '"div\\(phi,(K|k|omega)\\)"': "bounded Gauss upwind",
        "div(Ji,Ii_h)": "Gauss upwind",
        "div(((rho*nuEff)*dev2(T(grad(U)))))": "Gauss linear",
    }
    # The harmonic mean keeps a block's k_e from leaking into the air beside it.
    diffusion = {"default": "Gauss linear uncorrected", "laplacian(alphaEff,h)": "Gauss harmonic uncorrected"}
    return SCHEMES | {
        "gradSchemes": {"default": "Gauss linear", "limited": "cellLimited Gauss linear 1"},
        "divSchemes": convection,
        "laplacianSchemes": diffusion,
        "wallDist": {"method": "meshWave"},
    }


def solution(case: Case, first_order: bool) -> dict[str, Any]:
    """Buoyant flow settles best without a predictor, and with a pressure that answers the density at once."""
    regime = case.scene.regime
    blown = regime.speed > 0.5 * regime.draught(case.scene.length)
    pressure = (0.3 if first_order else 0.4) if blown else 0.98 if case.scene.is_scattered else 0.9
    momentum = 0.5 if first_order and not blown else 0.7
    if blown and case.scene.subgrid and not first_order:  # the mixing in its wakes allows longer steps
        pressure, momentum = 0.3, 0.82
    # An accelerated solid magnifies what is left of the air's residual.
    energy = min([0.05, *(0.1 * group.remaining for group in case.deferred.values())])
    smooth = {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-12}
    return {
        "solvers": {
            "p_rgh": {"solver": "GAMG", "smoother": "DIC", "tolerance": 1e-12, "relTol": 0.05, "maxIter": 50},
            "h": {**smooth, "relTol": energy},
            **entry_loss.SOLVER,
            "Ii": {**smooth, "relTol": 0.02},
            '"(U|k|omega)"': {**smooth, "relTol": 0.1},
        },
        "SIMPLE": {"momentumPredictor": blown, "nNonOrthogonalCorrectors": 0, "pRefCell": 0, "pRefValue": 0},
        "relaxationFactors": {
            "fields": {"p_rgh": pressure, "rho": 1},
            "equations": {"U": momentum, "h": 1, '"(k|omega)"': momentum},
        },
    }


def damping(case: Case, first_order: bool) -> dict[str, Any]:
    """A drag and an equal push. The drag is the more implicit, which bounds the steps of nearly still air."""
    regime, length = case.scene.regime, case.scene.length
    rate = (3 if first_order else 1) * DAMPING * regime.air.density * regime.draught(length) / length
    darcy = rate / regime.air.viscosity
    drag = FlowResistance(name="", box=Box((0, 0, 0), (1, 1, 1)), darcy=(darcy, darcy, darcy))
    push = semi_implicit(ALL_AIR, "specific", "U", (0, 0, 0), rate)
    return {"dampingDrag": drag_entry(drag, ALL_AIR), "dampingPush": push} if rate else {}


def write_blending(case: Case) -> None:
    """Momentum turns first order behind the last solid, which steadies the laminar wake or plume."""
    scene, region = case.scene, case.air
    onward = scene.domain.flow if scene.domain.flow.any() else -scene.gravity
    weights = np.ones(len(region.inner))
    if onward.any() and scene.domain.kind != "sealed":
        low, high = extent(piece for piece in scene.pieces if not piece.is_device)
        onward = onward / np.linalg.norm(onward)
        behind = region.inner.centres(scene.grid) @ onward - np.maximum(low * onward, high * onward).sum()
        frontal = np.abs(onward) @ ((high - low).prod() / (high - low))
        weights = np.clip(1 - behind / (WAKE * np.sqrt(frontal)), 0, 1)
    patches = {
        name: {"type": patch.entries["type"] if patch.kind == "symmetry" else "calculated", "value": scalars(1.0)}
        for name, patch in region.patches.items()
    }
    note = "1 where the convection of momentum is second order, 0 where it is upwind."
    write_field(case.folder, region, BLENDING, "0 0 0 0 0", scalars(weights), patches, note, "surfaceScalarField")
