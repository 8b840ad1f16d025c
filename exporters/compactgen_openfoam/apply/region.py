"""One region of a user's case, and what is to be added to it."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.lists import Encoding, numbers
from compactgen_openfoam.apply.mesh import CONSTRAINTS, Labels, MeshPatch, PolyMesh, Reals
from compactgen_openfoam.apply.mesh_files import add_zones, read_mesh, refuse_taken
from compactgen_openfoam.apply.settings import Settings, lookup, number, section, word
from compactgen_openfoam.apply.survey import Survey, region_path
from compactgen_openfoam.drag import DRAG_NOTE
from compactgen_openfoam.properties.sources import HEAT_NOTE


class CaseRegion:
    def __init__(self, files: CaseFiles, survey: Survey, name: str) -> None:
        self.files, self.survey, self.name = files, survey, name
        self.zones: dict[str, Labels] = {}
        self.sources: dict[str, Any] = {}
        self.constraints: dict[str, Any] = {} if survey.org else self.sources

    @cached_property
    def mesh(self) -> PolyMesh:
        """Its cells keep their numbers when patches are added, but its faces do not."""
        return read_mesh(self.files, self.path("constant", "polyMesh"))

    def path(self, top: str, name: str = "") -> str:
        return region_path(top, self.name, name)

    def settings(self, top: str, *names: str) -> Settings:
        """Those of the first of these files that there is."""
        found = next((name for name in names if self.files.exists(self.path(top, name))), names[0])
        return self.files.settings(self.path(top, found))

    @cached_property
    def steady(self) -> bool:
        return word(section(self.settings("system", "fvSchemes"), "ddtSchemes"), "default") == "steadyState"

    def relaxation(self, field: str) -> float:
        """Of a field's equation."""
        factors = section(self.settings("system", "fvSolution"), "relaxationFactors")
        return number(section(factors, "equations") or factors, field) or 1.0

    @cached_property
    def thermo(self) -> Settings:
        return self.settings("constant", "physicalProperties", "thermophysicalProperties", "transportProperties")

    @property
    def energy_field(self) -> str:
        if self.survey.energy == "boussinesq":
            return "T"
        return "e" if "Internal" in word(section(self.thermo, "thermoType"), "energy") else "h"

    def cell_values(self, name: str, time: str) -> Reals | None:
        """A scalar field; None where its values are computed by code."""
        path = self.path(time, name)
        text, value = self.files.text(path), word(self.files.settings(path), "internalField")
        with self.files.reading(path):
            if listed := Encoding.of(text).read_field(value):
                return np.broadcast_to(listed[0], self.mesh.cell_count)
            plain = value.startswith("uniform") and not {"#", "$"} & set(value)
            return np.broadcast_to(numbers(value.removeprefix("uniform")), self.mesh.cell_count) if plain else None

    def write_field(self, path: str, units: str, values: Reals, patches: dict[str, Any], purpose: str) -> None:
        """Plans a whole field. Patches that are not named get a zero gradient."""
        boundary = {
            patch.name: {"type": patch.kind, "value": "uniform " + ("0" if values.ndim == 1 else "(0 0 0)")}
            if patch.kind in CONSTRAINTS
            else patches.get(patch.name, {"type": "zeroGradient"})
            for patch in self.mesh.patches
        }
        kind = "scalar" if values.ndim == 1 else "vector"
        field = {"dimensions": f"[{units} 0 0 0]", "internalField": Encoding().write_field(values, kind)}
        self.files.write_entries(path, field | {"boundaryField": boundary}, purpose, f"vol{kind.title()}Field")

    @cached_property
    def options_file(self) -> str:
        names = ("fvModels", "fvOptions") if self.survey.org else ("fvOptions",)
        paths = [self.path(top, name) for name in names for top in ("constant", "system")]
        return next((path for path in paths if self.files.exists(path)), paths[0])

    def finish(self) -> None:
        """Plans the zones and sources that were gathered."""
        if self.zones:
            add_zones(self.files, self.path("constant", "polyMesh"), self.zones)
        self._add(self.options_file, self.sources, "adds drag and heat", f"{DRAG_NOTE}\n{HEAT_NOTE}")
        if self.survey.org:
            self._add(self.path("system", "fvConstraints"), self.constraints, "holds parts at their temperature")

    def _add(self, path: str, items: dict[str, Any], purpose: str, note: str = "") -> None:
        if items:
            settings = self.files.settings(path)
            parent = ("options",) if section(settings, "options") else ()
            refuse_taken(self.files, path, items, section(settings, *parent))
            self.files.put(path, parent, items, purpose, note)


def condition_of(field: Settings, patch: MeshPatch) -> Settings:
    """A patch's entry in a field: by its name, or else by a group that it is in, or else by a pattern."""
    boundary = section(field, "boundaryField")
    grouped = [key for key in boundary if key in patch.groups]
    key = patch.name if patch.name in boundary else grouped[-1] if grouped else None
    found = boundary[key] if key else lookup(boundary, patch.name)
    return found if isinstance(found, dict) else {}


def require_fields(region: CaseRegion, *names: str) -> None:
    for path in (region.path(region.survey.start, name) for name in names):
        if not region.files.exists(path):
            remedy = "Set the case up as far as the solver, as by `cp -r 0.orig 0`, and apply then"
            raise InputError("this starting field is missing", remedy, file=region.files.folder / path)
