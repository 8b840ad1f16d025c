"""Gives the blocks their k_e as a frozen eddy diffusivity, and reads back what the solver will make of it."""

from __future__ import annotations

import re

import numpy as np

from compactgen.errors import CompactgenError, InputError
from compactgen.physics.air import Air
from compactgen.support.wording import listed
from compactgen_openfoam.apply.case_air import densities, turbulence_of
from compactgen_openfoam.apply.lists import Encoding
from compactgen_openfoam.apply.mesh import Labels, Reals
from compactgen_openfoam.apply.region import CaseRegion, condition_of
from compactgen_openfoam.apply.seats import Seat
from compactgen_openfoam.apply.settings import lookup, number, section, word
from compactgen_openfoam.entries import CMU, FROZEN_PRANDTL, NO_EDDIES, frozen_k
from compactgen_openfoam.properties.conductivity import film_density, frozen_models
from compactgen_openfoam.properties.contents import Contents

_PURPOSE = "carries the blocks' k_e; wall functions would undo it"


def scaled_conductivity(seat: Seat, air: Air) -> float:
    """The k_e with which the zone conducts from base to tips as its block does. It cannot be below the air's."""
    return max(seat.sink.block.k_e / seat.conduction / float(np.prod(seat.sink.widening)), air.conductivity)


def refuse_turbulence(region: CaseRegion, seats: list[Seat]) -> None:
    """k_e takes over the turbulence model, so the user must give that up knowingly."""
    if not (model := turbulence_of(region).model):
        return
    fields = (region.files.settings(region.path(region.survey.start, name)) for name in ("nut", "alphat"))
    kinds = {word(condition_of(field, patch), "type") for field in fields for patch in region.mesh.patches}
    functions = sorted(kind for kind in kinds if "WallFunction" in kind)
    walls = f" and its wall functions ({listed(functions)})" * bool(functions)
    keep = "--heat-in-air, which gives the air's temperature but not the sink's"
    if region.survey.energy == "thermo":
        keep = f"--block two-temperature, or {keep}"
    raise InputError(
        f"the turbulence model {model}{walls} would undo the k_e of "
        f"{listed([seat.sink.part.name for seat in seats])}",
        f"To keep the model, use {keep}. To make the case laminar, use --laminar",
        file=region.files.folder,
    )


def make_laminar(region: CaseRegion) -> None:
    if turbulence_of(region).model:
        path = region.path("constant", "momentumTransport" if region.survey.org else "turbulenceProperties")
        region.files.put(path, (), {"simulationType": "laminar"}, "makes the case laminar")


def add_conductivity(region: CaseRegion, floors: dict[Seat, Labels], contents: Contents, air: Air) -> None:
    """`floors` has each block's faces on its base. Other walls get no k_e, so none draws heat by it."""
    files, mesh, boussinesq = region.files, region.mesh, region.survey.energy == "boussinesq"
    for name, model in frozen_models(contents).items():
        path, purpose = region.path("constant", name), "switches the turbulence model off, to carry k_e"
        newer = (
            {"model": "kEpsilon"}
            if "RASModel" in model["RAS"] and "model" in section(files.settings(path), "RAS")
            else {}
        )
        files.put(path, (), {key: item for key, item in model.items() if key != "RAS"}, purpose)
        files.put(path, ("RAS",), model["RAS"] | newer, purpose)
    if boussinesq:
        files.put(
            region.path("constant", "transportProperties"), (), {"Prt": FROZEN_PRANDTL}, "sets Prt, to carry k_e"
        )
    _make_harmonic(region)
    for time in region.survey.times:
        cells, faces = np.full(mesh.cell_count, NO_EDDIES), np.full(len(mesh.owner), NO_EDDIES)
        for seat, floor in floors.items():
            added = (scaled_conductivity(seat, air) - air.conductivity) / air.specific_heat
            own = seat.found.cells
            cells[own] = frozen_k(added / _density(seat, contents, time)[own])
            held = None if seat.coupled else seat.sink.load.held
            faces[floor] = frozen_k(added / _density(seat, contents, time, held)[mesh.owner[floor]])
        walls = {
            patch.name: {"type": "fixedValue", "value": Encoding().write_field(faces[patch.faces])}
            for patch in mesh.patches
        }
        region.write_field(region.path(time, "k"), "0 2 -2 0", cells, walls, _PURPOSE)
        region.write_field(region.path(time, "epsilon"), "0 2 -3 0", np.ones(1), {}, _PURPOSE)
        derived = {patch.name: {"type": "calculated", "value": "uniform 0"} for patch in mesh.patches}
        for name, units in (("nut", "0 2 -1 0"), ("alphat", "0 2 -1 0" if boussinesq else "1 -1 -1 0")):
            region.write_field(region.path(time, name), units, np.zeros(1), derived, _PURPOSE)


def read_back(seat: Seat, contents: Contents, air: Air) -> float:
    """The k_e that the case's files give, with everything that they include. Raises if it is not the one meant."""
    region, start = seat.region, seat.region.survey.start
    model = section(region.settings("constant", "momentumTransport", "turbulenceProperties"), "RAS")
    coefficients = section(model, "kEpsilonCoeffs")
    holder = (
        section(region.settings("constant", "thermophysicalTransport"), "RAS")
        if region.survey.org
        else coefficients
    )
    prandtl = (
        number(
            region.settings("constant", "transportProperties") if region.survey.energy == "boussinesq" else holder,
            "Prt",
        )
        or 1.0
    )
    k, epsilon = (region.cell_values(name, start) for name in ("k", "epsilon"))
    turbulence, found = turbulence_of(region), air.conductivity
    if k is not None and epsilon is not None and turbulence.model == "kEpsilon" and not turbulence.solved:
        k = np.maximum(k, number(model, "kMin") or 0.0)
        eddies = (number(coefficients, "Cmu") or CMU) * k**2 / epsilon / prandtl * _density(seat, contents, start)
        found += air.specific_heat * _mean(seat, eddies)
    if abs(found / (meant := scaled_conductivity(seat, air)) - 1) > 0.01:
        raise InputError(
            f"{seat.sink.part.name} would get a k_e of {found:.3g} W/(m K) in place of {meant:.3g}, as an "
            "included file overrides our turbulence settings",
            "Write those settings into the file that includes them",
            file=region.files.folder / region.path("constant"),
        )
    if seat.coupled and not region.survey.org:
        method = word(condition_of(region.files.settings(region.path(start, "T")), seat.coupled), "kappaMethod")
        if method != "fluidThermo":
            cause = f"the wall {seat.coupled.name} would undo the k_e of {seat.sink.part.name}"
            raise InputError(
                cause, "Give it `kappaMethod fluidThermo`", file=region.files.folder / region.path(start, "T")
            )
    return found


def check_solved(seat: Seat, air: Air, time: str) -> float | None:
    """The k_e in the solver's own results, if it wrote any."""
    region = seat.region
    alphat = region.cell_values("alphat", time) if region.files.exists(region.path(time, "alphat")) else None
    if alphat is None:
        return None
    capacity = air.heat_capacity if region.survey.energy == "boussinesq" else air.specific_heat
    found, meant = air.conductivity + capacity * _mean(seat, alphat), scaled_conductivity(seat, air)
    if abs(found / meant - 1) > (0.25 if region.survey.org else 0.03):
        raise CompactgenError(
            f"{region.survey.solver} gave {seat.sink.part.name} a k_e of {found:.3g} W/(m K) in place of "
            f"{meant:.3g}, so its temperature is wrong. Use --block two-temperature in this case."
        )
    return found


def _mean(seat: Seat, values: Reals) -> float:
    return float(np.average(values[seat.found.cells], weights=seat.region.mesh.volumes[seat.found.cells]))


def _density(seat: Seat, contents: Contents, time: str, temperature: float | None = None) -> Reals:
    """openfoam.com takes the density once, at the start; openfoam.org takes the local one at every step."""
    region = seat.region
    if region.survey.org:
        return np.full(region.mesh.cell_count, film_density(contents, seat.sink))
    start = temperature or region.cell_values("T", time)
    return densities(region, contents, contents.start.temperature if start is None else start, time)


def _make_harmonic(region: CaseRegion) -> None:
    """With a linear mean on the faces, k_e would leak into the cells around a block."""
    schemes = section(region.settings("system", "fvSchemes"), "laplacianSchemes")
    own = [key for key in schemes if re.fullmatch(r"laplacian\(.*,(h|e|T)\)", key)]
    usual = lookup(schemes, f"laplacian(alphaEff,{region.energy_field})") or word(schemes, "default")
    gradient = re.fullmatch(r"Gauss\s+\w+\s+(.+)", str(usual), re.DOTALL)
    scheme = f"Gauss harmonic {gradient[1] if gradient else 'corrected'}"
    keys = dict.fromkeys([*own, r'"laplacian\(.*,(h|e|T)\)"'], scheme)
    region.files.put(region.path("system", "fvSchemes"), ("laplacianSchemes",), keys, "keeps k_e within the blocks")
