"""Compressed files, read as the one file that they hold: gzip, bzip2, xz, and a zip of one model."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path, PurePosixPath
from typing import IO

from compactgen.errors import InputError

ZIP = b"PK\x03\x04"
_CODECS = {"gzip": rb"\x1f\x8b\x08", "bz2": rb"BZh[1-9]1AY&SY", "lzma": rb"\xfd7zXZ\0"}
_WRAPPERS = (".gz", ".gzip", ".bz2", ".xz", ".zip")
_MODEL = re.compile(r".*\.(ste?p|stl|obj|ply|off|msh|vt[ku]|ecxml|floxml|emn|bdf|kicad_pcb)", re.IGNORECASE)
_CHUNK = 2**24


def read_start(path: Path, size: int) -> bytes:
    """At most `size` bytes of what a file holds."""
    chunks: list[bytes] = []
    with _opened(path) as stream:
        while size > 0 and (chunk := stream.read(min(size, _CHUNK))):
            chunks.append(chunk)
            size -= len(chunk)
    return b"".join(chunks)


def is_packed(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(16) != read_start(path, 16)


def inner_name(path: Path) -> Path:
    """The name that the file would have unpacked.

    >>> inner_name(Path("a/sink.stl.GZ")).name, inner_name(Path("sink.stpZ")).name
    ('sink.stl', 'sink.stpZ')
    """
    return path.with_suffix("") if path.suffix.lower() in _WRAPPERS else path


def zipped_models(archive: zipfile.ZipFile) -> list[str]:
    """The names of the files in it that may be models."""
    paths = (PurePosixPath(name) for name in archive.namelist() if not name.endswith("/"))
    files = [str(path) for path in paths if not path.name.startswith(".")]
    if any(name.lower().endswith(".model") for name in files):
        return []
    return files if len(files) == 1 else [name for name in files if _MODEL.fullmatch(name)]


@contextmanager
def unpacking(path: Path) -> Iterator[None]:
    """Explains what goes wrong while a file is unpacked."""
    from lzma import LZMAError

    try:
        yield
    except EOFError:
        raise InputError("the compressed file is truncated", "Copy or pack it again", file=path) from None
    except (RuntimeError, NotImplementedError):
        cause = "the archive is encrypted, or packed by an unusual method"
        raise InputError(cause, "Unpack it, and give the model itself", file=path) from None
    except (OSError, zlib.error, LZMAError, zipfile.BadZipFile) as error:
        if isinstance(error, OSError) and error.errno:
            raise
        cut = str(error) == "File is not a zip file"  # it starts as one, and lacks the index at its end
        cause = f"the compressed file is {'truncated' if cut else 'damaged'}"
        raise InputError(cause, "Copy or pack it again", file=path) from None


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    with path.open("rb") as raw, ExitStack() as stack, unpacking(path):
        start = raw.read(16)
        raw.seek(0)
        stream: IO[bytes] = raw
        if codec := next((name for name, mark in _CODECS.items() if re.match(mark, start)), None):
            stream = stack.enter_context(import_module(codec).open(raw))
        elif start.startswith(ZIP) and path.suffix.lower() not in (".xlsx", ".ods"):
            archive = stack.enter_context(zipfile.ZipFile(raw))
            models = zipped_models(archive)
            raw.seek(0)
            stream = stack.enter_context(archive.open(models[0])) if len(models) == 1 else raw
        yield stream
