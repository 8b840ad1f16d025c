"""The files beside an IDF file: a board's library, and a panel's board."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from compactgen.errors import InputError
from compactgen.readers.idf.library import Library
from compactgen.readers.idf.sections import read_sections
from compactgen.readers.packed import inner_name
from compactgen.readers.text import decode, read_head

_LIBRARIES = (".emp", ".ldf", ".idl", ".lib", ".pro", "_lib")
_BOARDS = (".emn", ".bdf", ".idf", ".idb", ".brd", "_brd")
_MOST_TRIED = 20  # libraries of other names


def find_library(
    board: Path, version: float, packages: Collection[tuple[str, str]] = (), warnings: list[str] | None = None
) -> Path:
    """The library of the board's name, in any letter case.

    Failing that, it is the only one with all its `packages`, provided that there are `warnings` to say so in.
    """
    board = inner_name(board)
    usual = board.with_suffix(".ldf" if board.suffix.lower() == ".bdf" else ".emp")
    if usual.is_file():
        return usual
    stems = {board.stem.casefold(), re.sub(r"[._](brd|board)$", "", board.name.casefold())}
    libraries = list(_beside(board, _LIBRARIES))
    for file, stem in libraries:
        if stem in stems and (file.suffix.lower() in _LIBRARIES[:2] or _header(file, "LIBRARY_FILE")):
            return file
    if warnings is not None and len(libraries) <= _MOST_TRIED:
        whole = [file for file, _ in libraries if _holds(file, packages)]
        if len(whole) == 1 and not any(stem == whole[0].stem.casefold() for _, stem in _beside(board, _BOARDS)):
            warnings.append(
                f"{board.name}: no library has its name, so {whole[0].name}, which has all its parts, is read"
            )
            return whole[0]
    cause = f"the library of this IDF {version:.1f} board, which holds the parts' sizes, is absent"
    raise InputError(cause, f"Put it beside the board as {usual.name}")


def find_board(panel: Path, name: str) -> Path | None:
    """The board file that has this name, as its own or in its header."""
    for file, stem in _beside(panel, _BOARDS):
        header = _header(file, "BOARD_FILE")
        if header and name.casefold() in (stem, file.name.casefold(), (header[1] or header[2]).casefold()):
            return file
    return None


def _beside(path: Path, endings: tuple[str, ...]) -> Iterator[tuple[Path, str]]:
    """The files with each ending in turn, and their names without it."""
    files = sorted(path.parent.iterdir())
    for ending in endings:
        for file in files:
            if (name := inner_name(file).name.casefold()).endswith(ending) and file.is_file():
                yield file, name.removesuffix(ending)


def _header(file: Path, kind: str) -> re.Match[str] | None:
    """The start of a file of that kind, with the first field of its next line."""
    try:
        return re.search(rf'^[ \t]*{kind}.*\s+(?:"([^"\n]+)"|(\S+))', decode(read_head(file))[0], re.I | re.M)
    except InputError:
        return None


def _holds(file: Path, packages: Collection[tuple[str, str]]) -> bool:
    with suppress(InputError):
        library = Library(read_sections(file, []) if _header(file, "LIBRARY_FILE") else [])
        return all(library.get(*key) for key in packages)
    return False
