"""Output folders that are written whole or not at all, and that spare the user's own files."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path, PurePosixPath

from compactgen.errors import InputError
from compactgen.output.locks import locked
from compactgen.output.manifest import PARTIAL, FolderContents, Manifest, digest, survey


@contextmanager
def output_folder(path: str | PathLike[str], force: bool = False, scratch: Path | None = None) -> Iterator[Path]:
    """Gives an empty folder to write in, whose files become those of `path` if the block ends without error.

    An earlier output in `path` goes, with the logs and results of any case in it. A folder that holds files
    that the user added or edited is refused; `force` then overwrites those of the same name and keeps the rest.
    The files are gathered beside `path`, or in `scratch`, which must be on the same file system.
    """
    folder = Path(path).resolve()
    check_folder(path, force)
    with _workplace(folder, scratch) as workplace:
        staging = workplace / "new"
        staging.mkdir()
        yield staging
        manifest = Manifest.of(staging)
        contents = check_folder(path, force)  # the writing may have taken hours
        if _can_swap(folder, contents):
            _swap(staging, folder, manifest)
        else:
            _refill(staging, folder, manifest, contents)


@contextmanager
def output_file(path: Path, force: bool = False) -> Iterator[Path]:
    """Gives a path to write to, which becomes `path` if the block ends without error."""
    if path.exists() and not force:
        raise InputError("the file exists", "Choose another name, or pass --force to overwrite it", file=path)
    draft = path.with_name(f".{path.name}{PARTIAL}")
    draft.parent.mkdir(parents=True, exist_ok=True)
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def check_folder(path: str | PathLike[str], force: bool = False) -> FolderContents:
    """Refuses at once a folder that `output_folder` would refuse after the work."""
    folder = Path(path)
    if folder.exists() and not folder.is_dir():
        raise InputError("the output is a file", "Give a folder after -o", file=path)
    contents = survey(folder)
    if contents.theirs and not force:
        names = ", ".join(contents.theirs[:3]) + (" and more" if len(contents.theirs) > 3 else "")
        raise InputError(
            f"the folder holds files that compactgen did not write, or that were edited since ({names})",
            "Choose another folder, or pass --force to overwrite files of the same name and keep the others",
            file=path,
        )
    return contents


def claim(folder: Path, *names: str) -> None:
    """Records files that compactgen adds to a finished output, or changes there, so that they stay its own."""
    manifest = Manifest.read(folder)
    Manifest(manifest.files | {name: [digest(folder / name)] for name in names}, manifest.complete).write(folder)


def discard(folder: Path, *, keep_folder: bool = False) -> None:
    """Removes the output in `folder`, but no file of the user's and no other output within it."""
    contents = survey(folder)
    if not contents.ours:
        return
    if not keep_folder and _can_swap(folder, contents):
        with _workplace(folder) as workplace:
            folder.rename(workplace / "old")
    else:
        Manifest(Manifest.read(folder).files).write(folder)
        _remove(folder, contents.ours)


def _can_swap(folder: Path, contents: FolderContents) -> bool:
    return not (contents.theirs or contents.outputs or _must_stay(folder))


def _must_stay(folder: Path) -> bool:
    """Whether the folder cannot be renamed, or this process is in it."""
    fixed = os.path.ismount(folder) or not os.access(folder.parent, os.W_OK)
    return folder.exists() and (fixed or Path.cwd().is_relative_to(folder))


@contextmanager
def _workplace(folder: Path, scratch: Path | None = None) -> Iterator[Path]:
    """A hidden folder on the output's file system. Its name is fixed, so what a killed run left is cleared."""
    beside = (scratch or folder.parent) / f".{folder.name}{PARTIAL}"
    workplace = folder / PARTIAL if _must_stay(folder) else beside
    new_parents = [parent for parent in workplace.parents if not parent.exists()]
    workplace.mkdir(parents=True, exist_ok=True)
    busy = InputError("another run is writing here", "Wait, or choose another folder", file=folder)
    with locked(workplace, busy):
        try:
            _clear(workplace, busy)
            yield workplace
        finally:
            _clear(workplace, busy)
            with suppress(OSError):  # the parents are empty only if nothing was written
                for empty in (workplace, *new_parents):
                    empty.rmdir()


def _clear(workplace: Path, busy: InputError) -> None:
    """Empties it, but for a workplace within it that a process still holds."""
    for path in workplace.iterdir():
        with suppress(InputError, OSError), locked(path, busy):
            shutil.rmtree(path)


def _swap(staging: Path, folder: Path, manifest: Manifest) -> None:
    """At any moment `folder` is the old output, absent, or the new output."""
    manifest.write(staging)
    old = staging.with_name("old")
    folder.parent.mkdir(parents=True, exist_ok=True)
    try:
        if folder.exists():
            shutil.copymode(folder, staging)
            folder.rename(old)
        staging.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)


def _refill(staging: Path, folder: Path, manifest: Manifest, contents: FolderContents) -> None:
    """Moves whole files into a folder that has to stay.

    The old output goes before the new one comes, so the two never mix, and until the last file is in place
    the manifest says that the output is incomplete.
    """
    for name in manifest.files:
        _check_room(folder, name, contents)
    earlier = Manifest.read(folder).files
    both = {name: earlier.get(name, []) + manifest.files.get(name, []) for name in earlier | manifest.files}
    Manifest(both).write(folder)
    _remove(folder, contents.ours)
    for name in manifest.files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (staging / name).replace(folder / name)
    manifest.write(folder)


def _remove(folder: Path, names: list[str]) -> None:
    for name in names:
        (folder / name).unlink()
    for parent in sorted({parent for name in names for parent in _parents(name)}, reverse=True):
        with suppress(OSError):  # it still holds the user's files
            (folder / parent).rmdir()


def _check_room(folder: Path, name: str, contents: FolderContents) -> None:
    """A user's file where a folder has to go, or the reverse, could only be cleared by deleting it."""
    blocked = [parent for parent in _parents(name) if parent in contents.theirs or parent in contents.outputs]
    if (folder / name).is_dir() and not (folder / name).is_symlink():
        blocked.append(name)
    if blocked:
        raise InputError(f"{blocked[0]} is in the way of {name}", "Move it, or choose another folder", file=folder)


def _parents(name: str) -> list[str]:
    return [str(parent) for parent in PurePosixPath(name).parents[:-1]]
