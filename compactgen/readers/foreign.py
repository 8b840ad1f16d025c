"""meshio's readers, kept from printing, exiting or hanging on a damaged file."""

import io
import re
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from compactgen.errors import InputError
from compactgen.readers.cells import surfaces
from compactgen.readers.soup import EXPORT_AGAIN, Soup

_READ_PAST_THE_END = {"ansys", "mdpa", "off", "ply", "tecplot", "tetgen"}
_QUIET = threading.Lock()


def read_with_meshio(path: Path, formats: list[str]) -> Soup:
    """The file's surfaces, by the first of the formats that reads it."""
    for name in formats:
        try:
            with _QUIET, redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return surfaces(_read(path, name))
        except InputError:
            raise
        except ImportError as error:
            raise InputError(f"the {name} format needs {error.name}", f"Run: pip install {error.name}") from None
        except (Exception, SystemExit):
            continue
    raise InputError(f"the file is no whole and valid {' or '.join(formats)} mesh", EXPORT_AGAIN)


def _read(path: Path, name: str) -> meshio.Mesh:
    if name == "wkt":
        return _tin(path.read_text())
    if name not in _READ_PAST_THE_END or sys.getprofile():
        return meshio.read(path, name)
    files = [path.with_suffix(".node"), path.with_suffix(".ele")] if name == "tetgen" else [path]
    with _bounded_reads(b"".join(file.read_bytes() for file in files)):
        return meshio.read(path, name)


@contextmanager
def _bounded_reads(content: bytes) -> Iterator[None]:
    """Raises EOFError in a reader that asks for far more lines or bytes than there are.

    Some readers wait for ever for a line that a truncated file lacks. They open the file themselves, so only a
    profile function, which is local to the thread, sees their reads.
    """
    left = {"readline": 2 * (content.count(b"\n") + content.count(b"\r")) + 1000, "read": 2 * len(content) + 1000}

    def watch(frame: object, event: str, function: Any) -> None:
        if event == "c_call" and function.__name__ in left:
            left[function.__name__] -= 1
            if left[function.__name__] < 0:
                raise EOFError

    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(None)


def _tin(text: str) -> meshio.Mesh:
    """Well-known text. meshio's pattern for it takes exponential time on a damaged file."""
    if not text.lstrip().startswith("TIN") or text.count("(") != text.count(")"):
        raise ValueError
    rings = [[point.split()[:3] for point in ring.split(",")[:3]] for ring in re.findall(r"\(\(([^()]+)\)", text)]
    points = np.array(rings, dtype=float).reshape(3 * len(rings), 3)
    return meshio.Mesh(points, [("triangle", np.arange(len(points)).reshape(-1, 3))])
