"""Function objects that record each sink's temperature and air in every run of a user's case."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.journal import CONTROL
from compactgen_openfoam.apply.mesh import Reals
from compactgen_openfoam.apply.mesh_files import refuse_taken
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.apply.survey import SOLE_REGION, Survey, region_path


@dataclass(frozen=True)
class Probe:
    """The mean of some fields over a patch or a zone."""

    name: str
    region: CaseRegion
    kind: str  # "patch" or "cellZone"
    place: str
    fields: tuple[str, ...]

    def entry(self) -> dict[str, Any]:
        shape, mean = ("surface", "area") if self.kind == "patch" else ("vol", "vol")
        selection: dict[str, Any]
        if self.region.survey.org:
            selection = {"select": self.kind, self.kind: self.place}
        else:
            selection = {"regionType": self.kind, "name": self.place, "writePrecision": 10}
        keys = {
            **selection,
            "operation": f"{mean}Average",
            "fields": self.fields,
            "writeFields": False,
            "log": False,
        }
        return function_entry(self.region, f"{shape}FieldValue", "field") | keys

    def history(self, case: Path) -> Reals:
        """A row for each step that the solver has written in full, without the time."""
        folder = case / region_path("postProcessing", self.region.name, self.name)
        text = "".join(path.read_text(errors="replace") for path in folder.glob("*/*.dat"))
        lines = text.replace("(", " ").replace(")", " ").split("\n")[:-1]
        rows = [words[1:] for line in lines if (words := line.split()) and words[0][0] != "#"]
        return np.array(rows, dtype=float) if rows else np.empty((0, 4))


def function_entry(region: CaseRegion, kind: str, library: str) -> dict[str, Any]:
    named = {} if region.name == SOLE_REGION else {"region": region.name}
    return {"type": kind, "libs": [f'"lib{library}FunctionObjects.so"'], **named}


def add_functions(files: CaseFiles, survey: Survey, functions: dict[str, Any], purpose: str) -> None:
    """openfoam.org reads `system/functions`, unless controlDict has functions of its own."""
    control = files.document(CONTROL)
    own = control and control.find(("functions",))
    if own and own.children is None:
        remedy = "Write it as a dictionary, between braces"
        raise InputError("`functions` is a list or a macro", remedy, file=files.folder / CONTROL)
    apart = survey.org and not own and files.exists("system/functions")
    path, parent = ("system/functions", ()) if apart else (CONTROL, ("functions",))
    holder = (document := files.document(path)) and document.find(parent)
    refuse_taken(files, path, functions, [entry.key for entry in holder.children or ()] if holder else [])
    files.put(path, parent, functions, purpose)
