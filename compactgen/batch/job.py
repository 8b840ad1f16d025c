"""One file of a batch: converting it, and knowing when that need not be done again."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from compactgen.batch.inputs import Input, printable
from compactgen.batch.summary import Item
from compactgen.errors import CompactgenError
from compactgen.options import Options
from compactgen.output.export import Outputs, exporters
from compactgen.output.folders import check_folder, discard, output_folder
from compactgen.output.manifest import digest, is_intact

if TYPE_CHECKING:
    from compactgen.compact import CompactModel

STAMP = ".source.json"


@dataclass(frozen=True)
class Stamp:
    """What a folder was made from. Paths are bytes, as not every file's name is text."""

    source: bytes
    files: list[tuple[bytes, str]]  # each file that was read, with its SHA-256
    settings: str
    item: Item

    @classmethod
    def read(cls, folder: Path) -> Stamp | None:
        try:
            return msgspec.json.decode((folder / STAMP).read_bytes(), type=cls)
        except (OSError, msgspec.MsgspecError):
            return None


@dataclass(frozen=True)
class Job:
    input: Input
    folder: Path
    options: Options
    outputs: Outputs
    force: bool
    scratch: Path  # for unfinished files, which a kill must not leave among the results

    def unchanged(self, stamp: Stamp | None) -> Item | None:
        """The earlier result, if the folder is whole and nothing that went into it has changed."""
        if not stamp or stamp.source != bytes(self.input.path) or stamp.settings != self._settings():
            return None
        with suppress(OSError):
            if all(digest(Path(os.fsdecode(file))) == then for file, then in stamp.files) and is_intact(
                self.folder
            ):
                return replace(stamp.item, file=self.input.shown, status="unchanged")
        return None

    def run(self) -> Item:
        """Converts the file. Whatever goes wrong fails this item alone."""
        try:
            with output_folder(self.folder, self.force, self.scratch) as staging:
                return self._convert(staging)
        except (CompactgenError, OSError) as error:
            return self.fail(str(error))
        except Exception as error:
            return self.fail(f"internal error, {type(error).__name__}: {error}")

    def fail(self, reason: str) -> Item:
        """Also removes an earlier result, which would pass for the present one, unless the user has touched it."""
        with suppress(OSError, CompactgenError):
            check_folder(self.folder, self.force)
            discard(self.folder)
        reason = printable(reason).replace(printable(self.input.path), self.input.shown)
        error = reason if reason.startswith(self.input.shown) else f"{self.input.shown}: {reason}"
        return Item(file=self.input.shown, status="failed", error=error)

    def _convert(self, staging: Path) -> Item:
        from compactgen import pipeline

        path = self.input.path
        files = {path: digest(path)} if path.is_file() else {}  # before reading, so that no edit goes unseen
        model = pipeline.load(path, self.options)
        files |= {file: digest(file) for file in (Path(name).absolute() for name in model.files) if file != path}
        compact = pipeline.convert(pipeline.prepare(model, self.options), self.options)
        item = self._item(self.outputs.write(compact, staging))
        stamp = Stamp(bytes(path), [(bytes(file), now) for file, now in files.items()], self._settings(), item)
        (staging / STAMP).write_bytes(msgspec.json.encode(stamp))
        return item

    def _item(self, model: CompactModel) -> Item:
        from compactgen.support.margins import model_margins

        margins = model_margins(model)
        parts = sorted(model.parts, key=lambda part: -part.temperature)
        sinks = [part for part in parts if part.fins]
        junctions = [float(part.junction_temperature) for part in parts if part.junction_temperature]
        return Item(
            file=self.input.shown,
            status="converted",
            folder=self.folder.name,
            parts=len(parts),
            sinks=len(sinks),
            power=float(sum(part.power for part in parts) + sum(board.power for board in model.boards)),
            hottest=parts[0].name if parts else None,
            temperature=float(parts[0].temperature) if parts else None,
            junction_temperature=max(junctions, default=None),
            resistance=float(sinks[0].resistance) if sinks and sinks[0].resistance else None,
            k_e=float(sinks[0].block.k_e) if sinks and sinks[0].block else None,
            warnings=len(model.warnings),
            power_left_out=float(sum(item.power for item in model.skipped)),
            margin=float(margins[0].kelvin) if margins else None,
            margin_of=margins[0].name if margins else None,
        )

    def _settings(self) -> str:
        table = self.options.table_for(self.input.path)
        return (
            f"{self.options!r} {bool(table and table.exists())} {self.outputs!r} {_versions(self.outputs.target)}"
        )


@cache
def _versions(target: str) -> str:
    """Of compactgen, and of the package that has the exporter."""
    package = exporters()[target].dist
    return f"{version('compactgen')} {package and package.version}"
