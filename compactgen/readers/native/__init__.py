"""compactgen's own board XML, as schemas/board.xsd defines it."""

from pathlib import Path

from compactgen.errors import InputError
from compactgen.model import Model
from compactgen.readers.native import setting
from compactgen.readers.native.entry import Entry
from compactgen.readers.native.parts import Builder
from compactgen.readers.text import METRES, check_count, located
from compactgen.readers.xmltree import Element, parse

VERSION = 1


def read_native(path: Path, units: str | None = None) -> Model:
    warnings: list[str] = []
    tree = parse(path, warnings)
    _check_version(tree, path)
    check_count(len(tree))
    root = Entry(tree, path)
    with root.located():
        scale = _scale(root, units, warnings)
    entries = [Entry(element, path, root.tag, scale) for element in tree]
    materials = {entry.name: entry for entry in setting.each(entries, "material", setting.material, unique=True)}
    boards = setting.each(entries, "pcb", lambda entry: setting.board(entry, materials, warnings))
    builder = Builder(entries, boards, materials, warnings)
    parts = builder.parts()
    if not parts and not boards:
        raise InputError("the board holds neither a part nor a PCB", "Add one, such as <component>", file=path)
    conditions, domain = setting.air(entries)
    return Model(
        name=root.text("name", path.stem),
        conditions=conditions,
        boards=boards,
        parts=parts,
        domain=domain,
        enclosure=setting.single(entries, ("enclosure",), setting.enclosure),
        flow_resistances=(
            *setting.each(entries, "grille", setting.grille),
            *setting.each(entries, "flow-resistance", setting.flow_resistance),
        ),
        fans=setting.each(entries, "fan", setting.fan),
        skipped=tuple(builder.skipped),
        files=tuple(dict.fromkeys(builder.files)),
        warnings=tuple(warnings),
    )


def _check_version(tree: Element, path: Path) -> None:
    """Comes before any other check, as a later version may have names that this one does not know."""
    version = next((str(value) for key, value in tree.items() if key.lower() == "version"), "1").strip()
    with located(path, f"line {tree.sourceline}"):
        if version.removesuffix(".0") not in map(str, range(1, VERSION + 1)):
            raise InputError(
                f"the file has version {version}, and this release reads {VERSION}", "Update compactgen"
            )


def _scale(root: Entry, override: str | None, warnings: list[str]) -> float:
    if override is None:
        return METRES[root.choice("units", METRES)]
    if override not in METRES:
        raise InputError(f"the unit {override!r} is unknown", f"Use one of {', '.join(METRES)}")
    stated = root.choice("units", METRES, override)
    if stated != override:
        warnings.append(f"{root.path.name}: read in {override} as asked, although the file says {stated}")
    return METRES[override]
