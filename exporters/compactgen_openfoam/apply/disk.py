"""Reads and moves a case's files without ever changing anything outside it."""

import gzip
from pathlib import Path, PurePosixPath

from compactgen.errors import InputError


def inside(case: Path, name: str) -> Path:
    """The path of a file that may be changed: none of its folders is a link, so it lies in the case."""
    relative = PurePosixPath(name)
    if relative.is_absolute() or ".." in relative.parts or not relative.parts:
        raise InputError(f"{name} lies outside the case, so it is not changed", file=case)
    for folder in relative.parents[:-1]:
        if (case / folder).is_symlink():
            remedy = "Replace the link by a copy of that folder"
            raise InputError(
                "this folder is a link, so a change would reach others too", remedy, file=case / folder
            )
    return case / name


def decoded(name: str, content: bytes) -> str:
    try:
        return (gzip.decompress(content) if name.endswith(".gz") else content).decode("latin-1")
    except Exception as error:  # gzip raises errors of three unrelated kinds
        raise InputError(f"it cannot be unpacked ({error})", "Write the file again", file=name) from None


def encoded(name: str, text: str) -> bytes:
    content = text.encode("latin-1")
    return gzip.compress(content, 1, mtime=0) if name.endswith(".gz") else content


def source(case: Path, name: str, original: Path) -> Path:
    """Where an original's content is: a link that was moved aside points from its own folder."""
    return (case / name).parent / original.readlink() if original.is_symlink() else original


def write_afresh(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    path.write_bytes(content)


def move(path: Path, to: Path) -> None:
    to.parent.mkdir(parents=True, exist_ok=True)
    path.replace(to)
