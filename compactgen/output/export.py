"""Writes a converted model through the exporters that are installed.

An exporter is a function in the entry-point group `compactgen.exporters`. It takes the `CompactModel` and a
folder, writes its files there, and returns its warnings.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from compactgen.errors import CompactgenError, InputError
from compactgen.output.folders import output_folder
from compactgen.support.ranking import ranked

if TYPE_CHECKING:
    from compactgen.compact import CompactModel

GROUP = "compactgen.exporters"
DEFAULT_TARGET = "com-v1912"
MODEL_FILE = "compact.json"

Exporter = Callable[["CompactModel", Path], list[str]]


@dataclass(frozen=True)
class Outputs:
    """Which exporters run: the target, those of the blocks as VTU and CSV, and the report's."""

    target: str = DEFAULT_TARGET
    report: bool = True

    def __post_init__(self) -> None:
        if self.target not in exporters():
            raise InputError(f"no exporter is called {self.target!r}", f"Choose from {', '.join(exporters())}")

    @property
    def names(self) -> list[str]:
        """In the order in which they run. The report is last, as it shows the others' warnings."""
        return list(dict.fromkeys([self.target, "vtu", "csv", *(["report"] if self.report else [])]))

    def write(self, model: CompactModel, folder: Path) -> CompactModel:
        """Fills an empty folder, and returns the model as stored there: with the exporters' warnings added."""
        from compactgen.output.storage import dumps

        for name in self.names:
            warnings = _run(name, model, folder)
            model = replace(model, warnings=ranked([*model.warnings, *warnings]))
        (folder / MODEL_FILE).write_bytes(dumps(model))
        return model


@cache
def exporters() -> dict[str, EntryPoint]:
    """The installed exporters by name. None is imported until it runs."""
    return {entry.name: entry for entry in sorted(entry_points(group=GROUP), key=lambda entry: entry.name)}


def write(
    model: CompactModel,
    folder: str | PathLike[str],
    *,
    target: str = DEFAULT_TARGET,
    report: bool = True,
    force: bool = False,
) -> CompactModel:
    """Writes what `compactgen convert` writes, whole or not at all; returns the model with any new warnings."""
    outputs = Outputs(target, report)
    with output_folder(folder, force) as staging:
        return outputs.write(model, staging)


def _run(name: str, model: CompactModel, folder: Path) -> list[str]:
    entry = exporters()[name]
    try:
        exporter: Exporter = entry.load()
        return list(exporter(model, folder) or [])
    except (CompactgenError, OSError):
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        raise CompactgenError(f"The exporter {name!r} ({entry.value}) failed with {cause}") from error
