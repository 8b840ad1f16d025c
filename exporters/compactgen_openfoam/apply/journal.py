"""Changes a case's files so that it can always be put back, even after a kill.

The journal is written first. Each original is then moved, not copied, to `compactgen-undo/old`. controlDict leaves
first and comes back last, so no solver starts on a case that is half changed.
"""

from __future__ import annotations

import contextlib
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path, PurePosixPath

import msgspec

from compactgen.errors import InputError
from compactgen.support.wording import listed
from compactgen_openfoam.apply.disk import decoded, encoded, inside, move, source, write_afresh
from compactgen_openfoam.apply.syntax import Document

FOLDER, CONTROL = "compactgen-undo", "system/controlDict"
TIME = re.compile(r"\d+(\.\d*)?(e[-+]?\d+)?")

_RESULT = re.compile(rf"{TIME.pattern}|postProcessing|log\.compactgen|compactgen-stop")


@dataclass(frozen=True)
class FileRecord:
    existed: bool
    digest: str  # of what was written
    keys: list[list[str]] | None  # the entries that were set; None where the whole file was written


@dataclass(frozen=True)
class Journal:
    files: dict[str, FileRecord] = field(default_factory=dict)
    folders: list[str] = field(default_factory=list)  # that were made
    before: list[str] = field(default_factory=list)  # what the case's folder held
    complete: bool = False
    running: bool = False
    results: list[str] = field(default_factory=list)  # what a run added to the case's folder
    set_aside: list[str] = field(default_factory=list)  # earlier results, which that run would have overwritten


@dataclass(frozen=True)
class Restoration:
    """What undoing does. A file gets its original (a path), new bytes, or is removed (None)."""

    files: dict[str, Path | bytes | None] = field(default_factory=dict)
    edited: list[str] = field(default_factory=list)  # files that we wrote whole, and that were changed since
    results: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_journal(case: Path) -> Journal | None:
    path = inside(case, f"{FOLDER}/journal.json")
    if not path.is_file():
        return None
    try:
        return msgspec.json.decode(path.read_bytes(), type=Journal)
    except msgspec.MsgspecError as error:
        remedy = f"The original files are in {FOLDER}/old; put them back, and remove {FOLDER}"
        raise InputError(f"the record of our changes is damaged ({error})", remedy, file=path) from None


def commit(case: Path, contents: Mapping[str, bytes], keys: Mapping[str, list[list[str]] | None]) -> None:
    """Writes files into a case that holds no changes of ours; all of them or, on any failure, none."""
    names = sorted(contents, key=lambda name: name != CONTROL)
    folders = {str(folder) for name in names for folder in PurePosixPath(name).parents}
    journal = Journal(
        {
            name: FileRecord(os.path.lexists(inside(case, name)), _digest(contents[name]), keys[name])
            for name in names
        },
        sorted(folder for folder in folders if not (case / folder).exists()),
        sorted(os.listdir(case)),  # noqa: PTH208
    )
    try:
        _store(case, journal)
        for name in names:
            write_afresh(staged := inside(case, f"{FOLDER}/new/{name}"), contents[name])
            if (case / name).exists():
                shutil.copymode(case / name, staged)
        for name in names:
            if journal.files[name].existed:
                move(case / name, _old(case, name))
        for name in reversed(names):
            move(case / FOLDER / "new" / name, case / name)
        _store(case, replace(journal, complete=True))
    except BaseException:
        undo(case)
        raise
    shutil.rmtree(case / FOLDER / "new")


@contextlib.contextmanager
def recording_results(case: Path, start: float) -> Iterator[list[str]]:
    """Notes what a run from the time `start` adds. Gives the earlier results, which it moves out of its way."""
    journal = read_journal(case) or Journal()
    results = [name for name in journal.before if _RESULT.fullmatch(name) and not name.startswith("log.")]
    later = [name for name in results if not TIME.fullmatch(name) or float(name) > start]
    journal = replace(journal, running=True, set_aside=later)
    _store(case, journal)
    try:
        for name in later:
            move(case / name, _old(case, name))
        yield later
    finally:
        _store(case, replace(journal, running=False, results=_results(case, journal)))


def restoration(case: Path, journal: Journal) -> Restoration:
    """A file that was edited since keeps those edits, and loses only our entries."""
    found = Restoration(results=_results(case, journal))
    now = {name: _content(inside(case, name)) for name in journal.files}
    ours = {name for name, content in now.items() if content and _digest(content) == journal.files[name].digest}
    pending = [name for name, record in journal.files.items() if _kept(case, name) or not record.existed]
    meshes = {name.rpartition("/")[0] for name in pending if re.search(r"/(faces|owner)(\.gz)?$", name)}
    remeshed = tuple(
        mesh
        for mesh in meshes
        if journal.complete and any(re.match(rf"{re.escape(mesh)}/(faces|owner)", n) for n in set(pending) - ours)
        if mesh not in journal.folders
    )
    found.warnings.extend(f"{mesh} was made anew since, and stays as it is" for mesh in remeshed)
    for name in pending:
        record, content, old = journal.files[name], now[name], _old(case, name)
        original = old if record.existed else None
        if name.startswith(remeshed) or (content is None and journal.complete):
            continue
        if content is None or name in ours or (original and content == _content(original)):
            found.files[name] = original
        elif record.keys is None:
            found.files[name] = original
            found.edited.append(name)
            found.warnings.append(f"{name} was edited since; that version is kept as {_edited(name)}")
        else:
            document = Document(decoded(name, content), name)
            before = Document(decoded(name, source(case, name, old).read_bytes()), name) if original else None
            document.take_back(record.keys, before)
            found.files[name] = encoded(name, document.text) if original or document.root.children else None
    return found


def undo(case: Path) -> Restoration:
    journal = read_journal(case)
    found = restoration(case, journal) if journal else Restoration()
    if journal:
        for name in found.edited:
            write_afresh(inside(case, _edited(name)), (case / name).read_bytes())
        _move_results_back(case, journal, found.results)
        for name, content in sorted(found.files.items(), key=lambda item: item[0] == CONTROL):
            if content is None:
                (case / name).unlink(missing_ok=True)
                continue
            if isinstance(content, bytes):
                write_afresh(staged := inside(case, f"{FOLDER}/restored"), content)
            move(content if isinstance(content, Path) else staged, case / name)
        for folder in reversed(journal.folders):
            with contextlib.suppress(OSError):
                inside(case, folder).rmdir()
        if solved := solved_since(case, journal):
            found.warnings.append(f"the results in {listed(solved)} were solved with the blocks, and stay")
        if decomposed(case):
            found.warnings.append("the processor folders still hold the blocks; decompose again")
        shutil.rmtree(case / FOLDER / "old", ignore_errors=True)
    elif (case / FOLDER / "old").exists():
        raise InputError("it has no journal", "Move the folder away, if you need none of it", file=case / FOLDER)
    shutil.rmtree(case / FOLDER, ignore_errors=True)
    return found


def decomposed(case: Path) -> bool:
    return any(re.fullmatch(r"processors?\d+.*", path.name) and path.is_dir() for path in case.iterdir())


def solved_since(case: Path, journal: Journal) -> list[str]:
    """The time folders of the user's own runs with the blocks."""
    known = {*journal.before, *journal.results}
    names = [path.name for path in case.iterdir() if TIME.fullmatch(path.name) and path.name not in known]
    return [] if journal.running else sorted((name for name in names if float(name)), key=float)


def _move_results_back(case: Path, journal: Journal, results: list[str]) -> None:
    for name in results:
        path = inside(case, name)
        shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()
    _store(case, replace(journal, running=False, results=[]))
    for name in journal.set_aside:
        if _kept(case, name):
            if os.path.lexists(path := inside(case, name)):
                move(path, inside(case, _edited(name)))
            move(_old(case, name), path)


def _results(case: Path, journal: Journal) -> list[str]:
    def new(name: str) -> bool:
        if not journal.running:
            return name in journal.results
        return name not in journal.before or (name in journal.set_aside and _kept(case, name))

    return sorted(path.name for path in case.iterdir() if _RESULT.fullmatch(path.name) and new(path.name))


def _old(case: Path, name: str) -> Path:
    return inside(case, f"{FOLDER}/old/{name}")


def _kept(case: Path, name: str) -> bool:
    return os.path.lexists(_old(case, name))


def _edited(name: str) -> str:
    return f"compactgen-edited/{name}"


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def _store(case: Path, journal: Journal) -> None:
    write_afresh(staged := inside(case, f"{FOLDER}/journal.new"), msgspec.json.encode(journal))
    staged.replace(case / FOLDER / "journal.json")
