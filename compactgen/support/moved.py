"""Keeps the module paths, names and keywords of earlier releases working. The project's own code uses none."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

MODULES = {
    "compactgen.arrays": "compactgen.spatial.fin_arrays",
    "compactgen.board.boxes": "compactgen.spatial.boxes",
    "compactgen.board.contacts": "compactgen.spatial.contacts",
    "compactgen.colours": "compactgen.output.colours",
    "compactgen.directions": "compactgen.spatial.directions",
    "compactgen.examples": "compactgen.output.samples",
    "compactgen.export": "compactgen.output.export",
    "compactgen.fluids": "compactgen.physics.fluids",
    "compactgen.frames": "compactgen.spatial.frames",
    "compactgen.manifest": "compactgen.output.manifest",
    "compactgen.materials": "compactgen.support.materials",
    "compactgen.neighbours": "compactgen.spatial.neighbours",
    "compactgen.overrides": "compactgen.recognise.overrides",
    "compactgen.rating.block": "compactgen.blocks.block",
    "compactgen.rating.equivalent": "compactgen.blocks.equivalent",
    "compactgen.rating.fans": "compactgen.airflow.fans",
    "compactgen.rating.matched": "compactgen.blocks.matched",
    "compactgen.rating.part": "compactgen.blocks.part",
    "compactgen.readers.scene": "compactgen.readers.builder",
    "compactgen.recognise.orientation": "compactgen.rating.orientation",
    "compactgen.resources": "compactgen.support.resources",
    "compactgen.spreadsheet": "compactgen.output.spreadsheet",
    "compactgen.storage": "compactgen.output.storage",
    "compactgen.surfaces": "compactgen.spatial.surfaces",
    "compactgen.surfaces.assembly": "compactgen.spatial.surfaces.assembly",
    "compactgen.surfaces.frame": "compactgen.spatial.surfaces.frame",
    "compactgen.surfaces.holes": "compactgen.spatial.surfaces.holes",
    "compactgen.surfaces.outline": "compactgen.spatial.surfaces.outline",
    "compactgen.surfaces.rays": "compactgen.spatial.surfaces.rays",
    "compactgen.surfaces.repair": "compactgen.spatial.surfaces.repair",
    "compactgen.surfaces.solid": "compactgen.spatial.surfaces.solid",
    "compactgen.surfaces.triangles": "compactgen.spatial.surfaces.triangles",
    "compactgen.wording": "compactgen.support.wording",
    "compactgen_openfoam.case.cells": "compactgen.case.cells",
    "compactgen_openfoam.case.domain": "compactgen.case.domain",
    "compactgen_openfoam.case.grid": "compactgen.case.grid",
    "compactgen_openfoam.case.hastening": "compactgen_openfoam.case.acceleration",
    "compactgen_openfoam.case.heat": "compactgen.case.heat",
    "compactgen_openfoam.case.pieces": "compactgen.case.pieces",
    "compactgen_openfoam.case.preparation": "compactgen.case.preparation",
    "compactgen_openfoam.case.regime": "compactgen.case.scales",
    "compactgen_openfoam.case.scene": "compactgen.case.scene",
    "compactgen_openfoam.case.selection": "compactgen.case.selection",
    "compactgen_openfoam.case.sizing": "compactgen.case.sizing",
}
NAMES = {
    "compactgen.rating.forced:bypass_of": "compactgen.rating.bypass:bypass_of",
    "compactgen.rating.matched:filling": "compactgen.blocks.media:filling",
    "compactgen.readers.floxml.air:resistance": "compactgen.readers.floxml.losses:resistance",
    "compactgen.readers.floxml.air:perforated_plate": "compactgen.readers.floxml.losses:perforated_plate",
    "compactgen.readers.floxml.solids:source": "compactgen.readers.floxml.heat:source",
    "compactgen.readers.floxml.solids:board": "compactgen.readers.floxml.boards:board",
    "compactgen.readers.floxml.solids:network": "compactgen.readers.floxml.packages:network",
    "compactgen.readers.floxml.solids:enclosure": "compactgen.readers.floxml.boundaries:enclosure",
    "compactgen.readers.idf.library:find_library": "compactgen.readers.idf.siblings:find_library",
    "compactgen.board.grid:Grid": "compactgen.board.grid:BoardGrid",
    "compactgen.manifest:Contents": "compactgen.output.manifest:FolderContents",
    "compactgen.output:check_folder": "compactgen.output.folders:check_folder",
    "compactgen.output:claim": "compactgen.output.folders:claim",
    "compactgen.output:discard": "compactgen.output.folders:discard",
    "compactgen.output:output_file": "compactgen.output.folders:output_file",
    "compactgen.output:output_folder": "compactgen.output.folders:output_folder",
    "compactgen.physics.fin_channels:lesser": "compactgen.physics.fin_channels:smooth_minimum",
    "compactgen.physics.fin_channels:plate_nusselt": "compactgen.physics.flat_plate:plate_nusselt",
    "compactgen.rating.exchange:Regime": "compactgen.rating.exchange:FlowRegime",
    "compactgen.rating.exchange:power_law_root": "compactgen.physics.roots:power_law_root",
    "compactgen.readers.floxml.item:Item": "compactgen.readers.floxml.item:FloObject",
    "compactgen.readers.idf.sections:Row": "compactgen.readers.idf.sections:IdfLine",
    "compactgen.readers.scene:Scene": "compactgen.readers.builder:ModelBuilder",
    "compactgen.readers.sources:Source": "compactgen.readers.sources:SourceBlock",
    "compactgen.recognise.lattice:Lattice": "compactgen.recognise.lattice:PinPattern",
    "compactgen.surfaces.triangles:weighted_median": "compactgen.spatial.surfaces.triangles:weighted_quantile",
    "compactgen.surfaces.solid:Solid": "compactgen.spatial.surfaces.solid:MeshSolid",
    "compactgen_openfoam.case.air_fields:conducts": "compactgen_openfoam.case.frozen:_conducts",
    "compactgen_openfoam.case.hastening:Hidden": "compactgen_openfoam.case.acceleration:DeferredConductance",
    "compactgen_openfoam.case.hastening:hidden_conductances": (
        "compactgen_openfoam.case.acceleration:deferred_conductances"
    ),
    "compactgen_openfoam.case.heat:Source": "compactgen.case.heat:HeatSource",
    "compactgen_openfoam.case.regime:Regime": "compactgen.case.scales:FlowScales",
    "compactgen_openfoam.case.regime:regime": "compactgen.case.scales:flow_scales",
    "compactgen_openfoam.drag:with_thickness": "compactgen.case.grilles:with_thickness",
    "compactgen_openfoam.properties.zones:Zone": "compactgen_openfoam.properties.zones:ZoneShape",
    "compactgen_openfoam.verify.grid:Grid": "compactgen_openfoam.verify.grid:BlockMesh",
    "compactgen_openfoam.verify.solvers:Patch": "compactgen_openfoam.verify.solvers:PatchConditions",
    "compactgen_openfoam.verify.study:Solution": "compactgen_openfoam.verify.study:GridStudy",
    "compactgen_report.sinks:Sink": "compactgen_report.sinks:SinkSection",
}
KEYWORDS = {
    "compactgen_openfoam.case.numerics:damping": {"calm": "first_order"},
    "compactgen_openfoam.case.numerics:schemes": {"calm": "first_order"},
    "compactgen_openfoam.case.numerics:solution": {"calm": "first_order"},
    "compactgen_openfoam.case.solid_regions:solid_sources": {"calm": "first_order"},
    "compactgen_openfoam.case.writing:write_numerics": {"calm": "first_order"},
    "compactgen_openfoam.properties.conductivity:write_field": {"value": "amount"},
    "compactgen_openfoam.verify.study:Problem": {"calm": "under_relax"},
}
_WITH_MOVED_NAMES = {name.partition(":")[0] for name in NAMES | KEYWORDS}


def _look_up(module: str, name: str) -> object:
    if target := NAMES.get(f"{module}:{name}"):
        home, _, name = target.partition(":")
        return getattr(import_module(home), name)
    if module in MODULES and not name.startswith("__"):
        return getattr(import_module(MODULES[module]), name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _taking(renamed: dict[str, str], function: Callable[..., object]) -> Callable[..., object]:
    @wraps(function)
    def call(*args: object, **keywords: object) -> object:
        return function(*args, **{renamed.get(name, name): value for name, value in keywords.items()})

    return call


def _accept_old_keywords(module: ModuleType) -> None:
    for place, renamed in KEYWORDS.items():
        home, _, name = place.partition(":")
        if home == module.__name__:
            found = getattr(module, name)
            owner, name = (found, "__init__") if isinstance(found, type) else (module, name)
            setattr(owner, name, _taking(renamed, getattr(owner, name)))


class _Forwarding(SourceFileLoader):
    """Loads a module, or an empty one in place of one that has moved, and lets it find its moved names."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_look_up, self.name)
        if self.name not in MODULES:
            super().exec_module(module)
            _accept_old_keywords(module)


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MODULES:
            is_package = any(old.startswith(f"{name}.") for old in MODULES)
            return ModuleSpec(name, _Forwarding(name, __file__), is_package=is_package)
        spec = PathFinder.find_spec(name, path) if name in _WITH_MOVED_NAMES else None
        if spec and spec.origin:
            spec.loader = _Forwarding(name, spec.origin)
        return spec


def install() -> None:
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
