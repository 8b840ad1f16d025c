"""Tells the files that compactgen wrote in a folder from the user's own."""

import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from hashlib import file_digest
from pathlib import Path, PurePosixPath

MANIFEST = ".compactgen"
PARTIAL = ".compactgen-partial"  # ends the name of a folder that is being filled

_CLUTTER = {".DS_Store", "Thumbs.db", "desktop.ini"}
_CASE_MARK = "system/controlDict"
_RUN_FILE = re.compile(
    r"log\.[^/]+|[^/]+\.foam|(processors?\d+|postProcessing|constant/([^/]+/)?polyMesh)/.+|constant/cellToRegion"
)
_TIME_FILE = re.compile(r"\d+(\.\d+)?(e[-+]\d+)?/.+")


@dataclass(frozen=True)
class Manifest:
    """Each written file's SHA-256, by relative path. While a folder is refilled, a file may have two."""

    files: dict[str, list[str]] = field(default_factory=dict)
    complete: bool = False

    @classmethod
    def of(cls, folder: Path) -> "Manifest":
        """Of the files that are in `folder` now."""
        names = sorted(name for name in _walk(folder) if name != MANIFEST)
        return cls({name: [digest(folder / name)] for name in names}, complete=True)

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        """The one stored in `folder`; empty if there is none that can be read."""
        try:
            stored = json.loads((folder / MANIFEST).read_bytes())
            return cls({name: list(digests) for name, digests in stored["files"].items()}, stored["complete"])
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return cls()

    def write(self, folder: Path) -> None:
        draft = folder / (MANIFEST + PARTIAL)
        draft.write_text(json.dumps({"complete": self.complete, "files": self.files}, indent=1), encoding="utf-8")
        draft.replace(folder / MANIFEST)

    def vouches_for(self, folder: Path, name: str) -> bool:
        """Whether the file is as compactgen left it."""
        path = folder / name
        return name in self.files and path.is_file() and digest(path) in self.files[name]


@dataclass(frozen=True)
class FolderContents:
    """The relative paths in a folder, by whose they are."""

    ours: list[str] = field(default_factory=list)  # as written, or made by running a case that was written
    theirs: list[str] = field(default_factory=list)  # added or edited by the user
    outputs: list[str] = field(default_factory=list)  # folders that have a manifest of their own


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def is_intact(folder: Path) -> bool:
    """Whether `folder` holds a whole output, with no file missing or edited."""
    manifest = Manifest.read(folder)
    return manifest.complete and all(manifest.vouches_for(folder, name) for name in manifest.files)


def survey(folder: Path) -> FolderContents:
    """Sorts what is in `folder`. Only what is found there is listed, whatever paths its manifest names."""
    manifest = Manifest.read(folder)
    known = {name.partition("/")[0] for name in manifest.files}
    cases = [name.removesuffix(_CASE_MARK) for name in manifest.files if f"/{name}".endswith(f"/{_CASE_MARK}")]
    contents = FolderContents()
    for path in sorted(folder.iterdir()) if folder.is_dir() else []:
        if path.name == MANIFEST or path.name.endswith(PARTIAL):
            continue
        is_folder = path.is_dir() and not path.is_symlink()
        if is_folder and path.name not in known and (path / MANIFEST).is_file():
            contents.outputs.append(path.name)
            continue
        for name in _walk(path, f"{path.name}/") if is_folder else [path.name]:
            if _is_ours(folder, name, manifest, cases):
                contents.ours.append(name)
            else:
                contents.theirs.append(name)
                if not cases and path.name not in known:
                    break  # one file shows that this folder is the user's, and it may be vast
    return contents


def _is_ours(folder: Path, name: str, manifest: Manifest, cases: list[str]) -> bool:
    if name in manifest.files:
        return not (folder / name).is_symlink() and manifest.vouches_for(folder, name)
    if PurePosixPath(name).name in _CLUTTER:
        return True
    return any(name.startswith(case) and _made_by_solver(folder / case, name.removeprefix(case)) for case in cases)


def _made_by_solver(case: Path, name: str) -> bool:
    """Logs, meshes and results. A numbered folder may be the user's, so there only fields count."""
    if _RUN_FILE.fullmatch(name):
        return True
    if not (_TIME_FILE.fullmatch(name) and (case / name).is_file()):
        return False
    with (case / name).open("rb") as file:
        return b"FoamFile" in file.read(2048)


def _walk(folder: Path, prefix: str = "") -> Iterator[str]:
    """The files and links below `folder`. Links are not followed."""
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                yield from _walk(Path(entry.path), f"{prefix}{entry.name}/")
            else:
                yield prefix + entry.name
