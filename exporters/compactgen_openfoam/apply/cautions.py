"""What a user must know about a case as a whole, before relying on its results."""

from __future__ import annotations

import numpy as np

from compactgen.support.wording import listed
from compactgen_openfoam.apply.case_air import OFF
from compactgen_openfoam.apply.plan import Plan
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.apply.settings import word
from compactgen_openfoam.installation import find_openfoam
from compactgen_openfoam.properties.note import tip_limits, two_temperature_limits

_BRISK_RELAXATION = 0.9


def plan_warnings(plan: Plan) -> list[str]:
    model, notes = plan.contents.model, []
    if plan.survey.energy == "none":
        notes.append(f"{plan.solver} solves no temperature, so the case gets the drag and no heat")
    elif plan.sinks and not plan.fluids[0].steady:
        notes.append("the case is transient, and the blocks store no heat; only its steady end state is right")
    if plan.survey.dialect != "com-v1912":
        notes.append(f"what is written for {plan.survey.dialect} follows OpenFOAM's source, but has not been run")
    if any(sink.way == "heat in air" for sink in plan.sinks):
        notes.append("the sinks' heat arises in the air, so the case gives the air's temperature and not theirs")
    for sink in (sink for sink in plan.sinks if sink.way == "k_e"):
        part = sink.seat.sink.part
        if part.turbulent:
            notes.append(
                f"{part.name}: its flow is turbulent, and k_e needs a laminar case; use --block two-temperature"
            )
        if sink.seat.sink.block.k_e < 0.98 * sink.air.conductivity:
            notes.append(
                f"{part.name}: its k_e is below that of air, which cannot be applied, so it will read cool"
            )
    overlapping = [sink for sink in plan.sinks if sink.way == "two-temperature"]
    notes += two_temperature_limits(plan.contents, [sink.seat.sink for sink in overlapping])
    notes += tip_limits(plan.contents, [sink.seat.sink for sink in overlapping if not sink.marked])
    for region in (*plan.fluids, *plan.solids.values()):
        notes += _own_heat(region) + _radiation(plan, region) + _relaxation(plan, region)
    notes += _faulty_build(plan)
    notes += [f"{fan.name}: a fan is not put into your case; give it its flow yourself" for fan in model.fans]
    if model.walls or model.conditions.conduction_only:
        notes.append("the walls that the model states are not written; the case keeps its own")
    return notes


def _own_heat(region: CaseRegion) -> list[str]:
    entries = region.files.settings(region.options_file)
    kinds = {name: word(entry, "type") for name, entry in entries.items() if isinstance(entry, dict)}
    own = [name for name, kind in kinds.items() if kind in ("scalarSemiImplicitSource", "heatSource")]
    note = (
        f"{region.options_file} has sources of its own ({listed(own)}); remove any that stand for the model's parts"
    )
    return [note] * bool(own)


def _radiation(plan: Plan, region: CaseRegion) -> list[str]:
    settings = region.settings("constant", "radiationProperties")
    kind = "none" if word(settings, "radiation") in OFF else word(settings, "radiationModel", "none")
    notes = []
    if kind != "none" and region in plan.fluids and plan.sinks:
        notes.append(
            "the case solves radiation, but blocks are transparent, and what the model radiates is taken off"
        )
    if kind == "viewFactor" and plan.walls[region]:
        notes.append(f"the walls of {region.name} have changed; compute its view factors again before you solve")
    return notes


def _relaxation(plan: Plan, region: CaseRegion) -> list[str]:
    """Relaxing an equation holds each cell back in proportion to its conductance, which k_e makes a hundredfold."""
    if not (plan.placed("k_e", region) and region.steady):
        return []
    factor = region.relaxation(field := region.energy_field)
    note = (
        f"{region.path('system', 'fvSolution')} relaxes {field} by {factor:g}, so a block warms up for "
        "thousands of iterations, long after the residuals look small; raise that factor to 0.98 if the "
        "case bears it"
    )
    return [note] * (factor < _BRISK_RELAXATION)


def _faulty_build(plan: Plan) -> list[str]:
    """In Debian's v1912, `fvc::reconstruct` is wrong in cells that are no boxes along the axes."""
    if not plan.solver.startswith(("buoyant", "cht")):
        return []
    areas = [np.abs(fluid.mesh.areas) for fluid in plan.fluids]
    if not any((area.sum(axis=1) > 1.01 * area.max(axis=1)).any() for area in areas):
        return []
    found = find_openfoam()
    note = (
        f"in Debian's v1912, {plan.solver} diverges or errs on faces that are oblique to the axes, with or without "
        "blocks; solve this mesh with rhoSimpleFoam, or with another build of OpenFOAM"
    )
    return [note] * bool(found and not found.sourced and found.version == "v1912")
