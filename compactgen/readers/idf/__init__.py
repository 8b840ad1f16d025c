"""IDF 2.0 and 3.0: a board's outline and placements, with the library beside it. The board's bottom is z = 0."""

from pathlib import Path

from compactgen.errors import InputError
from compactgen.geometry import WORLD, Axes, Box, Geometry, Round, Vector
from compactgen.model import Board, Model, Part
from compactgen.readers.builder import THIN_SHEET, ModelBuilder
from compactgen.readers.idf.library import Library, Package, find_library, package_of
from compactgen.readers.idf.sections import IdfLine, Section, read_loops, read_sections
from compactgen.readers.text import check_count
from compactgen.spatial.frames import moved, turned
from compactgen.support.materials import typical_board

_FLIPPED: Axes = ((-1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, -1.0))  # half a turn about y
_PLACEHOLDER = 1e-3  # the side of a part without an outline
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
    thickness = _board(_section(sections, path, *_OUTLINES), scale, scene)
    _section(sections, path, "PLACEMENT")
    placements = [row for section in sections if section.name == "PLACEMENT" for row in _pairs(section)]
    check_count(len(placements))
    library, files = _library(path, version, sections, scene) if placements else (Library([]), ())
    for names, position in placements:
        _place(names, position, library, (scale, thickness), scene)
    for section in sections:
        if section.name == "OTHER_OUTLINE":
            _other_outline(section, scale, thickness, scene)
    for name in dict.fromkeys(section.name for section in sections if section.name not in _READ):
        scene.skip(f".{name}", "section", "holes, notes and layout rules are not used")
    return Model(
        name=path.stem,
        boards=tuple(scene.boards),
        parts=tuple(scene.parts),
        skipped=tuple(scene.skipped),
        warnings=scene.all_warnings(),
        files=files,
    )


def _section(sections: list[Section], path: Path, *names: str) -> Section:
    found = next((section for section in sections if section.name in names), None)
    if found is None:
        raise InputError(f"there is no section .{names[0]}, so the file is truncated", "Export it again", file=path)
    return found


def _pairs(section: Section) -> list[tuple[IdfLine, IdfLine]]:
    rows = section.rows(0)
    if len(rows) % 2:
        raise rows[-1].error("a placement has two lines, and one is missing in this section")
    return list(zip(rows[::2], rows[1::2], strict=True))


def _library(
    path: Path, version: float, sections: list[Section], scene: ModelBuilder
) -> tuple[Library, tuple[str, ...]]:
    library = Library(sections)  # some tools append it to the board file
    if len(library):
        return library, ()
    file = find_library(path, version)
    library = Library(read_sections(file, scene.warnings))
    if not len(library):
        raise InputError("the library holds no package", "Export it again", file=file)
    return library, (str(file),)


def _board(section: Section, scale: float, scene: ModelBuilder) -> float:
    head, *rows = section.rows(3)
    thickness = head.number(0, "the board's thickness", 1e-6) * scale
    outline, *cutouts = sorted(read_loops(rows, scale), key=lambda loop: -loop.area)
    x, y, length, width = outline.bounds
    if not outline.area:
        raise head.error("the board's outline encloses no area")
    in_plane, through, note = typical_board(thickness)
    scene.note("PCB", f"{note}; a parts table can give in_plane and through_plane")
    rectangular = outline.area > length * width * (1 - 1e-9)
    points = outline.points[:-1] if outline.points[0] == outline.points[-1] else outline.points
    scene.boards.append(
        Board(
            name="PCB",
            box=Box((x, y, 0.0), (length, width, thickness)),
            in_plane=in_plane,
            through_plane=through,
            outline=() if rectangular else tuple((a - x, b - y) for a, b in points),
        )
    )
    for index, cutout in enumerate(cutouts, start=1):
        scene.skip(
            f"cut-out {index}", "cut-out", "the board is taken as whole", matters=cutout.area > outline.area / 50
        )
    return thickness


def _place(
    names: IdfLine, position: IdfLine, library: Library, board: tuple[float, float], scene: ModelBuilder
) -> None:
    """A bottom part is flipped about its y axis, and then turned about its own z axis."""
    (scale, thickness), geometry, reference = board, names.text(0, "the package"), names.text(2, "the reference")
    name = geometry if reference.upper() in ("NOREFDES", "") else reference
    has_offset = len(position.fields) < 4 or position.fields[3].upper() not in ("TOP", "BOTTOM")  # IDF 2.0 has none
    x, y = position.number(0, "x") * scale, position.number(1, "y") * scale
    offset = position.number(2, "the mounting offset") * scale if has_offset else 0.0
    angle, bottom = position.number(2 + has_offset, "the rotation"), position.on_bottom(3 + has_offset)
    package = library.get(geometry, names.fields[1])
    if position.fields[-1].upper() == "UNPLACED":
        scene.skip(name, "part", "not placed")
    elif package is None:
        scene.skip(name, "part", "its package is not in the library", matters=True)
    else:
        origin = (x, y, -offset if bottom else thickness + offset)
        solid = _solid(name, package, origin, turned(_FLIPPED if bottom else WORLD, angle), scene)
        case, foot = package.properties.get("THETA_JC"), package.properties.get("THETA_JB")
        if power := package.properties.get("POWER_OPR", 0.0) / 1000:
            scene.note(name, "its power is the library's POWER_OPR, read as milliwatts")
        case, foot = (case, foot) if case and foot else (None, None)
        scene.parts.append(
            Part(
                name=name,
                geometry=solid,
                package=geometry,
                power=power,
                junction_to_case=case,
                junction_to_board=foot,
            )
        )


def _solid(name: str, package: Package, origin: Vector, axes: Axes, scene: ModelBuilder) -> Geometry:
    (x, y, length, width), height = package.bounds, package.height
    if not length * width:
        scene.note(
            name, f"no outline; kept as a marker of {_PLACEHOLDER * 1e3:g} mm, which a parts table can resize"
        )
        length, width, height = _PLACEHOLDER, _PLACEHOLDER, THIN_SHEET
        x, y = x - length / 2, y - width / 2
    elif package.fill < 0.6:
        scene.note(name, "its outline fills under 60 % of the box that stands for it")
    box = scene.thickened(name, Box(moved(origin, axes, (x, y, 0.0)), (length, width, height), axes))
    return Round("cylinder", box) if package.circle else box


def _other_outline(section: Section, scale: float, thickness: float, scene: ModelBuilder) -> None:
    head, *rows = section.rows(3)
    name, height = head.fields[0], head.number(1, "the thickness") * scale
    bottom = head.on_bottom(2) if len(head.fields) > 2 else height < 0
    package = package_of(read_loops(rows, scale), abs(height), {})
    origin = (0.0, 0.0, 0.0 if bottom else thickness)
    if bottom:  # the outline is in the board's own coordinates, so the flip must leave it in place
        origin = (2 * package.bounds[0] + package.bounds[2], 0.0, 0.0)
    solid = _solid(name, package, origin, _FLIPPED if bottom else WORLD, scene)
    scene.parts.append(Part(name=name, geometry=solid))
