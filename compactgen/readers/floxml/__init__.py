"""Flotherm's FloXML: SI units and kelvin, in nested frames."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from compactgen.errors import InputError
from compactgen.model import Model
from compactgen.readers.builder import MONITOR, ModelBuilder
from compactgen.readers.floxml import air, boards, boundaries, heat, losses, packages, sinks, solids
from compactgen.readers.floxml.attributes import Attributes
from compactgen.readers.floxml.item import FloObject
from compactgen.readers.floxml.setting import read_domain, read_project
from compactgen.readers.text import check_count, located
from compactgen.readers.unread import Vocabulary, unread_warnings
from compactgen.readers.xmltree import Record, parse

READERS: dict[str, Callable[[FloObject], None]] = {
    "cuboid": solids.cuboid,
    "cylinder": solids.cylinder,
    **dict.fromkeys(("prism", "tet", "inverted_tet", "sloping_block"), solids.slanted),
    "die": solids.die,
    "heatpipe": solids.heat_pipe,
    "source": heat.source,
    "controller": heat.controller,
    "pcb": boards.board,
    "component2r": packages.two_resistor,
    "component": packages.delphi,
    "network_assembly": packages.network,
    "enclosure": boundaries.enclosure,
    "cutout": boundaries.cutout,
    "heatsink": sinks.heat_sink,
    "resistance": losses.resistance,
    "perforated_plate": losses.perforated_plate,
    "fan": air.fan,
    "fixed_flow": air.fixed_flow,
    "region": air.region,
    "monitor_point": lambda item: item.skip(MONITOR),
}
_BY_KIND = {tag.replace("_", ""): reader for tag, reader in READERS.items()}

_DISPLAY = "name title notes hidden lightweight display_settings displayed_junction fan_noise \\w+_group"
_NUMERICS = (
    "solve grid turbulence initial_variables subdomains store_\\w+ compute_capture_index user_defined_subgroups "
    "recirculation_ratio visibility_distance_parameters \\w+_grid_constraint localized_grid cells_\\w+ "
    "modeling_level modeling_method keypoint_component_height lump_components min_area "
    "subdivided_surface_tolerance turbulent_kinetic_energy turbulent_dissipation_rate \\w*monitor_points"
)
_UNSTEADY = "transient \\w+_transient apply_transient_to_coeff capacitances phase_change density specific_heat"
_OTHER_PHYSICS = (
    "concentrations concentration_\\d+ percentage_filter_efficiency electrical_resistivity electrical_resistance "
    "solar_reflectivity transparency transparent_to_radiation straighten_flow rotated_about"
)
VOCABULARY = Vocabulary(
    harmless=re.compile("|".join(f"{_DISPLAY} {_NUMERICS} {_UNSTEADY} {_OTHER_PHYSICS}".split())),
    neutral={"dimensionality": "3d", "area_factor": "1", "free_area_ratio": "1"},
)


def read_floxml(path: Path) -> Model:
    scene = ModelBuilder()
    root = Record(parse(path, scene.warnings))
    attributes = Attributes(root, path, scene)
    read_project(root, attributes)
    top = FloObject(root, attributes)
    _walk(
        [top.child(record) for record in root["geometry"]], Attributes(Record(root.element), path, ModelBuilder())
    )
    read_domain(root, attributes)
    attributes.dismiss_unused()
    scene.warnings += unread_warnings(root, VOCABULARY)
    return scene.model(root.text("name", ""), path)


def _walk(items: list[FloObject], aside: Attributes) -> None:
    """Reads the objects in the file's order. Inactive ones are read `aside`, only to learn their power."""
    waiting, objects = items[::-1], 0
    while waiting:
        item = waiting.pop()
        record, objects = item.record, objects + 1
        with located(item.attributes.path, record.place):
            check_count(objects)
            if not record.flag("active", True) or record.flag("ignore", False):
                _inactive(item, aside)
            elif record.kind == "assembly":
                waiting += reversed([item.child(child) for child in record.under("geometry")])
            else:
                _BY_KIND.get(record.kind, solids.unconverted)(item)


def _inactive(item: FloObject, aside: Attributes) -> None:
    waiting = [FloObject(Record(item.record.element), aside)]
    while waiting:
        inner = waiting.pop()
        aside.scene = inner.scene = ModelBuilder()
        if inner.record.kind == "assembly":
            waiting += reversed([inner.child(child) for child in inner.record.under("geometry")])
        else:
            with suppress(InputError):
                _BY_KIND.get(inner.record.kind, solids.unconverted)(inner)
        item.scene.skip(inner.name, inner.record.tag, "inactive or ignored", power=inner.scene.power)
    item.record.dismiss()
