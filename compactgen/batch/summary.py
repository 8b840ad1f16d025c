"""What became of each file of a batch."""

from dataclasses import astuple, dataclass, fields
from importlib import import_module
from pathlib import Path
from typing import Literal

from compactgen.output.export import Outputs, exporters
from compactgen.output.spreadsheet import write_csv


@dataclass(frozen=True, kw_only=True)
class Item:
    """One input. SI units and kelvin."""

    file: str
    status: Literal["converted", "unchanged", "failed"]
    folder: str | None = None  # within the batch's
    parts: int | None = None
    sinks: int | None = None
    power: float | None = None
    hottest: str | None = None  # the part with the hottest surface
    temperature: float | None = None  # of that surface
    junction_temperature: float | None = None  # the highest
    resistance: float | None = None  # of the hottest sink
    k_e: float | None = None  # of that sink's block
    warnings: int | None = None
    error: str | None = None
    power_left_out: float | None = None  # what the inputs state for objects that are not converted
    margin: float | None = None  # the smallest to a stated max-temperature; negative beyond it
    margin_of: str | None = None  # the solid that has it


@dataclass(frozen=True, kw_only=True)
class Summary:
    format_version: int = 1
    target: str
    items: tuple[Item, ...]
    ignored: tuple[str, ...] = ()  # files in the folders that are no models, or only serve another model

    @property
    def failed(self) -> list[Item]:
        return [item for item in self.items if item.status == "failed"]

    def write(self, folder: Path, outputs: Outputs) -> None:
        """As JSON and CSV, and through each exporter whose module has a function `write_summary`."""
        from compactgen.output.storage import dumps

        (folder / "summary.json").write_bytes(dumps(self))
        write_csv(folder / "summary.csv", [field.name for field in fields(Item)], map(astuple, self.items))
        for name in outputs.names:
            if write_summary := getattr(import_module(exporters()[name].module), "write_summary", None):
                write_summary(self, folder)
