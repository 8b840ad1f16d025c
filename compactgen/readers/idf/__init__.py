"""IDF 2.0 and 3.0: a board's outline and placements, with the library beside it. The board's bottom is z = 0."""

from dataclasses import replace
from pathlib import Path

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Board, Model
from compactgen.readers.builder import ModelBuilder
from compactgen.readers.idf.library import Library
from compactgen.readers.idf.placement import Placement, other_outline, place, read_placements
from compactgen.readers.idf.sections import Loop, Point, Section, read_loops, read_sections
from compactgen.readers.idf.siblings import find_board, find_library
from compactgen.readers.packed import inner_name
from compactgen.readers.text import check_count
from compactgen.support.materials import typical_board
from compactgen.support.wording import counted, listed

_OUTLINES = ("BOARD_OUTLINE", "PANEL_OUTLINE")
_READ = ("HEADER", "PLACEMENT", "OTHER_OUTLINE", "ELECTRICAL", "MECHANICAL", *_OUTLINES)


def refuse_version_4(path: Path) -> Model:
    raise InputError("this is IDF 4.0, which is not read", "Export the board as IDF 3.0", file=path)


def read_idf(path: Path) -> Model:
    scene = ModelBuilder()
    sections = read_sections(path, scene.warnings)
    kind, title = _section(sections, path, "HEADER").rows(2)[:2]
    if (version := kind.number(1, "the version")) not in (2, 3):
        raise kind.error(f"this is IDF {version:.1f}, which is not read", "Export the board as IDF 3.0")
    scale = title.unit(max(len(title.fields) - 1, 1))
    placements = read_placements(sections, scale)
    check_count(len(placements))
    boards = [spot.geometry for spot in placements if spot.name.upper() == "BOARD"]
    if boards and kind.fields[0].upper() == "PANEL_FILE":
        return _board_of_panel(path, boards)
    thickness = _board(_section(sections, path, *_OUTLINES), scale, scene)
    library, files = _library(path, version, sections, placements, scene)
    place(placements, library, thickness, scene)
    for section in sections:
        if section.name == "OTHER_OUTLINE":
            other_outline(section, scale, thickness, scene)
    if not scene.parts:
        scene.note(path.name, "it places no part, so it is a bare board")
    for name in dict.fromkeys(section.name for section in sections if section.name not in _READ):
        scene.skip(f".{name}", "section", "holes, notes and layout rules are not used")
    return Model(
        name=inner_name(path).stem,
        boards=tuple(scene.boards),
        parts=tuple(scene.parts),
        skipped=tuple(scene.skipped),
        warnings=scene.all_warnings(),
        files=files,
    )


def _section(sections: list[Section], path: Path, *names: str) -> Section:
    found = next((section for section in sections if section.name in names), None)
    if found is None:
        raise InputError(f"there is no section .{names[0]}", "Export the whole board again", file=path)
    return found


def _board_of_panel(panel: Path, boards: list[str]) -> Model:
    """A panel is cut up before its boards run, so the one board that it repeats is read alone."""
    names = list(dict.fromkeys(boards))
    file = find_board(panel, names[0]) if len(names) == 1 else None
    if file is None:
        cause = f"this is an IDF panel, which only places the board {listed([repr(name) for name in names])}"
        raise InputError(cause, "Give a board's own file", file=panel)
    model = read_idf(file)
    note = f"{panel.name}: a panel of {counted(len(boards), 'board')}; only one is read, from {file.name}"
    return replace(model, warnings=(note, *model.warnings), files=(str(file), *model.files))


def _library(
    path: Path, version: float, sections: list[Section], placements: list[Placement], scene: ModelBuilder
) -> tuple[Library, tuple[str, ...]]:
    library = Library(sections)  # some tools append it to the board file
    if len(library) or not placements:
        return library, ()
    file = find_library(path, version, {(spot.geometry, spot.number) for spot in placements}, scene.warnings)
    library = Library(read_sections(file, scene.warnings))
    if not len(library):
        raise InputError("the library holds no package", "Export it again", file=file)
    return library, (str(file),)


def _board(section: Section, scale: float, scene: ModelBuilder) -> float:
    head, *rows = section.rows(3)
    thickness = head.number(0, "the board's thickness", 1e-6) * scale
    outline, *cut_outs = sorted(read_loops(rows, scale), key=lambda loop: -loop.area)
    x, y, length, width = outline.bounds
    if not outline.area:
        raise head.error("the board's outline encloses no area")
    in_plane, through, note = typical_board(thickness)
    scene.note("PCB", f"{note}; a parts table can give in_plane and through_plane")
    rectangular = outline.area > length * width * (1 - 1e-9)
    scene.boards.append(
        Board(
            name="PCB",
            box=Box((x, y, 0.0), (length, width, thickness)),
            in_plane=in_plane,
            through_plane=through,
            outline=() if rectangular else _polygon(outline, x, y),
            cut_outs=tuple(_polygon(loop, x, y) for loop in cut_outs if loop.area),
        )
    )
    return thickness


def _polygon(loop: Loop, x: float, y: float) -> tuple[Point, ...]:
    points = loop.points[:-1] if loop.points[0] == loop.points[-1] else loop.points
    return tuple((a - x, b - y) for a, b in points)
