"""Finds a batch's files, and names a folder for each."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from compactgen.errors import InputError
from compactgen.output.manifest import MANIFEST

_RESERVED = {"summary.csv", "summary.json", "summary.html"}


@dataclass(frozen=True)
class Input:
    shown: str  # as the user would name it
    path: Path  # absolute
    named: bool  # given by name, rather than found in a folder


def find_inputs(paths: Iterable[Path], output: Path) -> tuple[list[Input], list[str]]:
    """The models, each once, and the other files in the folders. A file given by name is always tried."""
    from compactgen.readers import is_model_file

    inputs: dict[Path, Input] = {}
    ignored = []
    for path in paths:
        named = not path.is_dir()
        for file in [path] if named else _files(path, output):
            if named or file.is_dir() or (is_model_file(file) and not _is_backup(file.relative_to(path))):
                absolute = Path(os.path.realpath(file.parent), file.name)  # a link finds its companions beside it
                if named or absolute not in inputs:
                    inputs[absolute] = Input(printable(file), absolute, named)
            else:
                ignored.append(printable(file))
    if not inputs:
        raise InputError("no model was found", "Give meshes, STEP, board XML, ECXML, FloXML, IDF or KiCad files")
    return list(inputs.values()), ignored


def folder_names(files: Sequence[Path], earlier: Mapping[str, Path]) -> dict[Path, str]:
    """A folder's name for each file: its stem, with a digest of its path where that is not enough.

    `earlier` gives the file behind each folder that is already there. A file keeps its folder, and another can
    take that folder over only once the file is gone. Names differ even where letter case is ignored.
    """
    kept = {file: name for name, file in earlier.items()}
    wanted = set(files)
    taken = _RESERVED | {name.casefold() for name, file in earlier.items() if file in wanted or file.exists()}
    stems = {file: _stem(file) for file in files if file not in kept}
    uses = Counter(stem.casefold() for stem in stems.values())
    for file, stem in stems.items():
        is_free = uses[stem.casefold()] == 1 and stem.casefold() not in taken
        kept[file] = stem if is_free else f"{stem}-{sha256(os.fsencode(file)).hexdigest()[:8]}"
    return {file: kept[file] for file in files}


def printable(text: str | Path) -> str:
    """With any bytes of a file's name that are no UTF-8 spelt out."""
    return os.fsencode(text).decode("utf-8", "backslashreplace")


def _stem(file: Path) -> str:
    stem = re.sub(r"[^\w.+-]+", "_", unicodedata.normalize("NFC", file.stem))
    return stem[:48].strip("._+-") or "model"


def _files(folder: Path, output: Path) -> Iterator[Path]:
    """All below `folder` but what is hidden and what compactgen converted. An unreadable folder is listed."""
    try:
        entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError:
        yield folder
        return
    for path in entries:
        if not path.is_dir():
            yield path
        elif not (_is_output(path, output) or _leads_back(path)):
            yield from _files(path, output)


def _is_backup(file: Path) -> bool:
    """Whether it is one of the copies that KiCad keeps."""
    return file.name.startswith("_autosave-") or any(name.endswith("-backups") for name in file.parent.parts)


def _is_output(folder: Path, output: Path) -> bool:
    marks = ("compact.json", "summary.json", "Allrun")
    written = os.path.lexists(folder / MANIFEST) and any((folder / mark).exists() for mark in marks)
    return written or folder.resolve() == output


def _leads_back(folder: Path) -> bool:
    return folder.is_symlink() and folder.resolve() in {parent.resolve() for parent in folder.absolute().parents}
