"""Works out every change that puts a model into a user's case, and checks it. Nothing is written."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compactgen.compact import CompactModel
from compactgen.errors import InputError
from compactgen.model import FlowResistance
from compactgen.physics.air import Air
from compactgen_openfoam.apply import conductivity, fin_region, heat
from compactgen_openfoam.apply.case_air import air_warnings, case_air, turbulence_of
from compactgen_openfoam.apply.cautions import plan_warnings
from compactgen_openfoam.apply.entering import add_entries, marks_entries
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.fin_fields import base_patch
from compactgen_openfoam.apply.monitors import Probe, add_functions
from compactgen_openfoam.apply.patches import NewWall, add_walls
from compactgen_openfoam.apply.plan import Placed, Plan, Way
from compactgen_openfoam.apply.region import CaseRegion, require_fields
from compactgen_openfoam.apply.resistances import add_drag, place_resistance
from compactgen_openfoam.apply.seats import seat, seat_warnings
from compactgen_openfoam.apply.survey import Survey
from compactgen_openfoam.drag import drag_entry, ring_drag_entry, stretched
from compactgen_openfoam.entry_loss import TIP_UNITS, without_entry_loss
from compactgen_openfoam.exchange_table import ROW
from compactgen_openfoam.properties.contents import gather, in_turbulence
from compactgen_openfoam.properties.fins import field_keepers
from compactgen_openfoam.properties.walls import patch_name

SOLID_DARCY = 1e10  # 1/m2; stops the air in a base that the mesh does not leave out


def make_plan(model: CompactModel, files: CaseFiles, survey: Survey, laminar: bool, heat_in_air: bool) -> Plan:
    contents = gather(model, files.folder, survey.dialect)
    fluids = [CaseRegion(files, survey, name) for name in survey.fluids]
    solids = {name: CaseRegion(files, survey, name) for name in survey.solids}
    plan = Plan(files, survey, contents, survey.solver, fluids, solids, warnings=list(survey.warnings))
    _seat_sinks(plan, laminar, heat_in_air)
    for fluid in fluids:
        if laminar:
            conductivity.make_laminar(fluid)
        elif conducting := plan.placed("k_e", fluid):
            conductivity.refuse_turbulence(fluid, [sink.seat for sink in conducting])
    for zone, resistance in contents.resistances:
        plan.resistances += place_resistance(fluids, zone, resistance, contents, plan.warnings)
    for sink in plan.sinks:
        _add_block(plan, sink)
    if survey.energy != "none":
        _add_heat(plan)
    added = _add_fins(plan)
    _add_walls_and_conductivity(plan)
    for fluid, fins in added.items():
        if marked := [sink for sink in plan.placed("two-temperature", fluid) if sink.marked]:
            plan.functions |= add_entries([sink.seat for sink in marked], fins, marked[0].air)
    regions = [*fluids, *solids.values(), *added.values()]
    if not any(region.sources or region.constraints for region in regions):
        cause = f"{model.name} has no heat sink, heat or flow resistance within the mesh"
        raise InputError(cause, "Check its power, its units and its place", file=files.folder)
    plan.warnings += plan_warnings(plan)
    for region in regions:
        region.finish()
    probes = (probe for sink in plan.sinks for probe in (sink.base, sink.within) if probe)
    plan.functions |= {probe.name: probe.entry() for probe in probes}
    add_functions(files, survey, plan.functions, "records each sink's temperature in postProcessing")
    for sink in (sink for sink in plan.sinks if sink.way == "k_e"):
        sink.k_e = conductivity.read_back(sink.seat, contents, sink.air)
    return plan


def _seat_sinks(plan: Plan, laminar: bool, heat_in_air: bool) -> None:
    airs: dict[CaseRegion, Air] = {}
    for sink in plan.contents.sinks:
        if not (found := seat(sink, plan.fluids)):
            plan.warnings.append(f"{sink.part.name}: beyond a plane of symmetry, and left out")
            continue
        if (region := found.region) not in airs:
            require_fields(region, "U", *["T"] * (plan.survey.energy != "none"))
            airs[region] = case_air(region, plan.contents)
            plan.warnings += air_warnings(region, plan.contents, airs[region])
        way: Way = "two-temperature" if sink.block.model == "two-temperature" else "k_e"
        way = "drag only" if plan.survey.energy == "none" else "heat in air" if heat_in_air else way
        if sink.fins.cores and way in ("k_e", "two-temperature"):
            cause = f"the sheets of {sink.part.name} are stacked on cores, which cannot be put into your mesh"
            raise InputError(
                cause, "Use --heat-in-air, or `compactgen case` for its temperature", file=plan.files.folder
            )
        if way == "two-temperature":
            plan.solver = fin_region.solver_for_regions(plan.survey, plan.files.folder)
        if turbulence_of(region).solved and not laminar:
            found = replace(found, sink=in_turbulence(sink))
        marked = way == "two-temperature" and bool(sink.block.heat_transfer_table) and marks_entries(region)
        plan.sinks.append(Placed(found, airs[region], way, marked=marked))
        plan.warnings += seat_warnings(found)


def _add_block(plan: Plan, placed: Placed) -> None:
    """Its drag, and the wall on its base."""
    seat, sink, region = placed.seat, placed.seat.sink, placed.seat.region
    if len(seat.media) == 1:
        block = without_entry_loss(sink.block) if placed.marked else sink.block
        add_drag(region, seat.zone, block, seat.of_block, seat.speed, placed.air)
    for number, (ring, own) in enumerate(seat.media if len(seat.media) > 1 else (), 1):
        region.zones[zone := f"{seat.zone}{number}"] = seat.found.cells[own]
        region.sources[f"{zone}_drag"] = ring_drag_entry(
            stretched(ring, seat.found.lengths, seat.found.captured), zone
        )
    if len(seat.base_cells):
        zone = f"{sink.load.word}_blocked"
        base = FlowResistance(name=zone, box=sink.fins.base, darcy=(SOLID_DARCY,) * 3)
        region.zones[zone] = seat.base_cells
        region.sources[f"{zone}_drag"] = drag_entry(base, zone, plan.survey.dialect)
    inner = seat.beneath >= 0
    whole = placed.way == "two-temperature" or (placed.way == "k_e" and not seat.coupled)
    faces = np.full(len(inner), True) if whole else inner
    if faces.any():
        heated = heat.wall_heat(seat, plan.contents, placed.air) if placed.way == "k_e" else {}
        plan.walls[region].append(NewWall(patch_name(sink), seat.floor[faces], seat.floor_cells[faces], heated))
    if inner.any():
        plan.walls[region].append(NewWall(f"{sink.load.word}_under", seat.floor[inner], seat.beneath[inner]))
    fields = ("U",) if placed.way == "drag only" else ("U", "T")
    placed.within = Probe(f"{sink.load.word}_airflow", region, "cellZone", seat.zone, fields)


def _add_heat(plan: Plan) -> None:
    """Only where every sink stands on a solid can the solids share the heat out; else the prediction does."""
    contents, conjugate = plan.contents, all(sink.seat.coupled and sink.way != "heat in air" for sink in plan.sinks)
    for placed in plan.sinks:
        seat, load = placed.seat, placed.seat.sink.load
        name = f"{load.word}_temperature"
        if placed.way == "heat in air":
            heat.add_heat(seat.region, contents, load, seat.zone, seat.watts)
        elif seat.coupled:
            solid, cells = heat.base_in_solid(seat, plan.solids)
            watts = load.dissipated * seat.found.share if conjugate else seat.watts
            heat.heat_solid(solid, contents, load, cells, watts)
            placed.base = Probe(name, solid, "cellZone", load.in_solid.name, ("T",))
        elif placed.way == "k_e":
            placed.base = Probe(name, seat.region, "patch", patch_name(seat.sink), ("T",))
    solids = list(plan.solids.values()) if conjugate else []
    plan.warnings += heat.heat_others(contents, plan.fluids, solids, [sink.seat for sink in plan.sinks])


def _add_fins(plan: Plan) -> dict[CaseRegion, CaseRegion]:
    """Returns the fins of each region of air that has any."""
    added = {}
    for fluid in plan.fluids:
        if sinks := plan.placed("two-temperature", fluid):
            fins, walls = fin_region.add_fin_region(
                [s.seat for s in sinks], plan.solids, plan.contents, sinks[0].air
            )
            added[fluid] = fins
            plan.functions |= {} if plan.survey.org else field_keepers(fins.name, [ROW, TIP_UNITS])
            for solid, wall in walls:
                plan.walls[solid].append(wall)
            for sink in sinks:
                name = f"{sink.seat.sink.load.word}_temperature"
                sink.base = sink.base or Probe(name, fins, "patch", base_patch(sink.seat), ("T",))
    if added:
        fin_region.register(list(added.values()))
    return added


def _add_walls_and_conductivity(plan: Plan) -> None:
    for region in (*plan.fluids, *plan.solids.values()):
        conducting = plan.placed("k_e", region)
        if not (conducting or plan.walls[region]):
            continue
        places = add_walls(region, plan.walls[region])
        patches = {patch.name: np.arange(patch.start, patch.start + patch.count) for patch in region.mesh.patches}
        seats = [sink.seat for sink in conducting]
        floors = {seat: places[seat.floor] if seat.coupled else patches[patch_name(seat.sink)] for seat in seats}
        if floors:
            conductivity.add_conductivity(region, floors, plan.contents, conducting[0].air)
