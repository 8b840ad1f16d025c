"""From a file to a `Model`. Formats are told apart by their content, and each reader is imported when needed."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from os import PathLike
from pathlib import Path

from compactgen.errors import InputError
from compactgen.geometry import Fins
from compactgen.model import Model
from compactgen.readers.naming import with_plain_text, with_unique_names
from compactgen.readers.packed import ZIP, inner_name
from compactgen.readers.text import decode, keyword, located, read_head
from compactgen.support.wording import listed

_ROOT = re.compile(
    r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL
)
_SINK = re.compile(r"heat.?sink|^HS\d+$", re.IGNORECASE)
_MODEL_SUFFIXES = {
    ".xml",
    ".ecxml",
    ".floxml",
    ".emn",
    ".bdf",
    ".idf",
    ".kicad_pcb",
    ".stl",
    ".step",
    ".stp",
    ".msh",
}
_MODEL_SUFFIXES |= {".stpz", ".3mf"}


@dataclass(frozen=True)
class Format:
    name: str
    matches: Callable[[str], object]  # the start of the file's text
    reader: str  # module.function within this package
    takes_units: bool = False


def _root(head: str) -> str:
    found = _ROOT.match(head)
    return keyword(found[1]) if found else ""


def _idf(kinds: str) -> Callable[[str], object]:
    return re.compile(rf"^[ \t]*\.HEADER[ \t]*\n(?:[ \t]*(?:#.*)?\n)*+[ \t]*(?:{kinds})", re.I | re.M).search


FORMATS = (
    Format("board XML", lambda head: _root(head) == "board", "native.read_native", takes_units=True),
    Format("ECXML", lambda head: _root(head) == "neutralxml", "ecxml.read_ecxml"),
    Format("FloXML", lambda head: _root(head) == "xmlcase", "floxml.read_floxml"),
    Format("IDF", _idf("BOARD_FILE|PANEL_FILE"), "idf.read_idf"),
    Format("IDF 4.0", re.compile(r"^[ \t]*IDF_Header\s*\(", re.I | re.M).search, "idf.refuse_version_4"),
    Format("KiCad", re.compile(r"\s*\(\s*kicad_pcb\b").match, "kicad.read_kicad"),
    Format("STEP", lambda head: head.lstrip().upper().startswith("ISO-10303-21"), "step.read_step"),
)
_MESH = Format("mesh", lambda head: True, "mesh.read_mesh", takes_units=True)
_3MF = Format("3MF", lambda head: True, "three_mf.read_3mf")
_NO_POWER = {
    "IDF": "IDF holds no power: give it in",
    "KiCad": "no footprint has a power: give it in a field Dissipation, or in",
}
_is_library = _idf("LIBRARY_FILE")


def read(
    path: str | PathLike[str], units: str | None = None, amend: Callable[[Model], Model] | None = None
) -> Model:
    """The model in a file of any known format.

    `units` is the length unit of a mesh, and overrides that of a board XML. `amend` adds what the file lacks.
    """
    path = Path(path)
    kind = _identify(path)
    model = _read_as(kind, path, units)
    if amend:
        model = with_plain_text(amend(model))
    return replace(model, warnings=(*model.warnings, *_gaps(model, kind))) if kind.name in _NO_POWER else model


def _gaps(model: Model, kind: Format) -> Iterator[str]:
    """What a board layout lacks, where no table has supplied it."""
    if not any(part.power for part in model.parts) and not any(board.power for board in model.boards):
        yield f"{_NO_POWER[kind.name]} a parts table (--parts), which `inspect` can write"
    bare = [part for part in model.parts if not isinstance(part.geometry, Fins)]
    if sinks := [part.name for part in bare if _SINK.search(part.package) or _SINK.search(part.name)]:
        yield f"{listed(sinks)}: only an outline, taken as solid; give a sink's fins or resistance in a parts table"


def read_shapes(path: Path, units: str | None) -> Model:
    """The bodies in a mesh or STEP file, and in no other kind."""
    kind = _identify(path)
    if kind.name not in ("mesh", "STEP", "3MF"):
        raise InputError(f"this is {kind.name}", "Name a mesh or a STEP file", file=path)
    return _read_as(kind, path, units)


def is_model_file(path: str | PathLike[str]) -> bool:
    """Whether a file found in a folder is meant as a model. A broken model is one, so that it fails visibly."""
    path = Path(path)
    try:
        head = _head(path)
    except InputError:
        return inner_name(path).suffix.lower() in _MODEL_SUFFIXES and not path.is_dir()
    if _format(path, head):
        return True
    return inner_name(path).suffix.lower() in _MODEL_SUFFIXES and not _is_library(head) and not _is_other_xml(head)


def _identify(path: Path) -> Format:
    head = _head(path)
    kind = _format(path, head)
    if kind is None:
        raise _refusal(path, head)
    return kind


def _read_as(kind: Format, path: Path, units: str | None) -> Model:
    module, function = kind.reader.split(".")
    reader = getattr(import_module(f"{__name__}.{module}"), function)
    with located(path):
        model: Model = reader(path, units) if kind.takes_units else reader(path)
    if model.name == path.stem:
        model = replace(model, name=inner_name(path).stem)
    if units and not kind.takes_units:
        note = f"{path.name}: {kind.name} states its own units, so {units!r} is not applied"
        model = replace(model, warnings=(*model.warnings, note))
    return with_unique_names(with_plain_text(model))


def _head(path: Path) -> str:
    return decode(read_head(path))[0]


def _format(path: Path, head: str) -> Format | None:
    known = next((kind for kind in FORMATS if kind.matches(head)), None)
    if known or not head.strip() or _is_library(head):
        return known
    from compactgen.readers.mesh import looks_like_mesh
    from compactgen.readers.other_formats import by_content
    from compactgen.readers.three_mf import is_3mf

    start = read_head(path)
    if start.startswith(ZIP):
        return _3MF if is_3mf(path) else None
    return _MESH if not by_content(path, start) and looks_like_mesh(path, start) else None


def _is_other_xml(head: str) -> bool:
    """Whether the text is XML of a foreign kind, rather than a board whose first element is misspelt or cut."""
    ours = re.search(r"<(pcb|component|conditions|plate-fin-sink|pin-fin-sink)\s", head, re.IGNORECASE)
    return bool(_root(head)) and "</" in head and not ours


def _refusal(path: Path, head: str) -> InputError:
    from compactgen.readers.other_formats import by_content, by_name

    if not head.strip():
        return InputError("the file is empty", "Save or export it again", file=path)
    if _is_library(head):
        return InputError("this is an IDF library", "Give the board file (.emn or .bdf) beside it", file=path)
    if named := by_content(path, read_head(path)) or by_name(path, read_head(path)):
        return named
    if (found := _ROOT.match(head)) and ">" in head[found.end() :]:
        line = head.count("\n", 0, found.end()) + 1
        remedy = "It must be <board>, <neutralXML> (ECXML) or <xml_case> (FloXML)"
        return InputError(f"the first element, <{found[1]}>, is unknown", remedy, file=path, place=f"line {line}")
    names = ", ".join(kind.name for kind in FORMATS if "refuse" not in kind.reader)
    if _is_cut_short(head):
        return InputError("the file is truncated within its first lines", "Save or export it again", file=path)
    return InputError("the format is unknown", f"Give {names}, 3MF or a mesh", file=path)


def _is_cut_short(head: str) -> bool:
    """Whether the text starts as XML, IDF or STEP does, and ends before it says which it is."""
    text = head.strip().upper()
    xml = text.startswith("<") and (not text.endswith(">") or not _root(head)) and "</" not in text
    idf = re.sub(r"(?m)^\s*#.*|\s", "", text)
    starts = (".HEADERBOARD_FILE", ".HEADERPANEL_FILE", "ISO-10303-21")
    return xml or bool(idf and any(start.startswith(idf) for start in starts))
