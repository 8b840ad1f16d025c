"""A case's files as they would be without our earlier changes, and with the planned ones. Nothing is written."""

from __future__ import annotations

import contextlib
import posixpath
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compactgen.errors import InputError
from compactgen_openfoam import dictionary
from compactgen_openfoam.apply import disk, journal
from compactgen_openfoam.apply.settings import Settings, resolve
from compactgen_openfoam.apply.syntax import MARK, Document


@dataclass(frozen=True)
class Change:
    file: str
    what: str


class CaseFiles:
    """Names are paths from the case's folder. A name also stands for its compressed file."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.earlier = journal.read_journal(folder)
        self.undoing = journal.restoration(folder, self.earlier) if self.earlier else journal.Restoration()
        self._texts: dict[str, str] = {}
        self._keys: dict[str, list[list[str]] | None] = {}
        self._purposes: dict[str, dict[str, None]] = {}

    @property
    def changes(self) -> list[Change]:
        return [Change(name, "; ".join(purposes)) for name, purposes in sorted(self._purposes.items())]

    def exists(self, name: str) -> bool:
        return self._present(self._stored(name))

    def listing(self, folder: str) -> list[str]:
        """The files in a folder."""
        path = self.folder / folder
        names = {item.name for item in path.iterdir()} if path.is_dir() else set()
        names |= {posixpath.basename(name) for name in self.undoing.files if posixpath.dirname(name) == folder}
        return sorted({name.removesuffix(".gz") for name in names if self._present(f"{folder}/{name}")})

    def text(self, name: str) -> str:
        stored = self._stored(name)
        if stored in self._texts:
            return self._texts[stored]
        if not self._present(stored):
            raise InputError("the file is missing", "Give a case that is ready to run", file=self.folder / name)
        content = self.undoing.files.get(stored) or self.folder / stored
        if isinstance(content, Path):
            content = disk.source(self.folder, stored, content).read_bytes()
        return disk.decoded(str(self.folder / stored), content)

    def document(self, name: str) -> Document | None:
        return Document(self.text(name), name) if self.exists(name) else None

    def settings(self, name: str) -> Settings:
        """Empty where the file is missing."""
        document = self.document(name)
        return resolve(document, self.document) if document else {}

    def write(self, name: str, text: str, purpose: str) -> None:
        """Plans a whole file."""
        stored = self._plan(name, text, purpose)
        self._keys[stored] = None

    def write_entries(self, name: str, data: Mapping[str, Any], purpose: str, kind: str = "dictionary") -> None:
        header = dictionary.header(posixpath.basename(name), kind)
        self.write(name, f"{header}\n{MARK}: {purpose}\n{dictionary.entries(data)}", purpose)

    def put(self, name: str, parent: Sequence[str], items: Mapping[str, Any], purpose: str, note: str = "") -> None:
        """Plans entries beside the user's own, or in their place."""
        if items:
            document = self.document(name) or Document(dictionary.header(posixpath.basename(name)), name)
            document.put(parent, items, note or purpose)
            self.keep(document, [[*parent, key] for key in items], purpose)

    def keep(self, document: Document, keys: list[list[str]], purpose: str) -> None:
        """Plans a document in which the entries `keys` were changed."""
        known = self._keys.setdefault(self._plan(document.name, document.text, purpose), [])
        if known is not None:
            known += keys

    def commit(self) -> None:
        """Takes our earlier changes out, and writes the planned ones."""
        contents = {name: disk.encoded(name, text) for name, text in self._texts.items()}
        journal.undo(self.folder)
        journal.commit(self.folder, contents, self._keys)

    @contextlib.contextmanager
    def reading(self, name: str) -> Iterator[None]:
        """Names the file whose numbers turn out to be malformed."""
        try:
            yield
        except InputError:
            raise
        except (ValueError, IndexError, KeyError, OverflowError, MemoryError) as error:
            remedy = "Write it again, and see that `checkMesh` and the solver read it"
            raise InputError(f"it cannot be read ({error})", remedy, file=self.folder / name) from None

    def _plan(self, name: str, text: str, purpose: str) -> str:
        stored = self._stored(name)
        disk.inside(self.folder, stored)
        self._texts[stored] = text
        self._purposes.setdefault(stored, {})[purpose] = None
        return stored

    def _stored(self, name: str) -> str:
        return f"{name}.gz" if not self._present(name) and self._present(f"{name}.gz") else name

    def _present(self, name: str) -> bool:
        if name in self._texts:
            return True
        if name in self.undoing.files:
            return self.undoing.files[name] is not None
        return (self.folder / name).is_file()
