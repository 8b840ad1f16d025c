"""Zones, drag, heat and k_e for the user's own case, in the folder `openfoam` with a note on including them."""

from dataclasses import replace
from pathlib import Path

from compactgen.compact import CompactModel
from compactgen_openfoam.dialects import Dialect
from compactgen_openfoam.properties.conductivity import write_conductivity
from compactgen_openfoam.properties.contents import gather, in_turbulence
from compactgen_openfoam.properties.fins import write_fin_region
from compactgen_openfoam.properties.grilles import write_grille_script
from compactgen_openfoam.properties.note import limits, write_note
from compactgen_openfoam.properties.sources import write_sources
from compactgen_openfoam.properties.walls import write_walls

FOLDER = "openfoam"


def write_properties(model: CompactModel, folder: Path, dialect: Dialect) -> list[str]:
    """Writes the files, and returns what they cannot carry."""
    contents = gather(model, folder / FOLDER, dialect)
    contents = replace(contents, sinks=[in_turbulence(s) if s.part.turbulent else s for s in contents.sinks])
    write_sources(contents)
    if contents.grilles:
        write_grille_script(contents)
    if contents.conducting:
        write_conductivity(contents)
        write_walls(contents)
    if contents.overlapping:
        write_fin_region(contents)
    warnings = limits(contents)
    write_note(contents, warnings)
    return warnings


def write_com_v1912(model: CompactModel, folder: Path) -> list[str]:
    """openfoam.com from v1912 on."""
    return write_properties(model, folder, "com-v1912")


def write_com_v2312(model: CompactModel, folder: Path) -> list[str]:
    """openfoam.com from v2312 on, where k_e is a property of the zone."""
    return write_properties(model, folder, "com-v2312")


def write_org_11(model: CompactModel, folder: Path) -> list[str]:
    """openfoam.org 11."""
    return write_properties(model, folder, "org-11")


def write_org_12(model: CompactModel, folder: Path) -> list[str]:
    """openfoam.org 12."""
    return write_properties(model, folder, "org-12")


def write_org_13(model: CompactModel, folder: Path) -> list[str]:
    """openfoam.org 13, where zone generators take the place of topoSet."""
    return write_properties(model, folder, "org-13")


def write_org_14(model: CompactModel, folder: Path) -> list[str]:
    """openfoam.org 14."""
    return write_properties(model, folder, "org-14")
