"""Small input files, written from their essentials."""

from compactgen.geometry import Box
from compactgen.model import Part
from compactgen.support.materials import material


def board_xml(folder, body, attributes='units="mm"'):
    path = folder / "board.xml"
    path.write_text(f"<board {attributes}>\n{body}\n</board>\n", encoding="utf-8")
    return path


def block(name, corner, size, solid="aluminium", **values):
    """A part from millimetres."""
    box = Box(tuple(x / 1000 for x in corner), tuple(x / 1000 for x in size))
    return Part(name=name, geometry=box, material=solid and material(solid), **values)


def bounds_mm(box):
    return [round(value * 1000, 6) + 0.0 for corner in box.bounds() for value in corner.tolist()]


def by_name(model):
    return {part.name: part for part in model.parts}


def warned(model, *words):
    return any(all(word in text for word in words) for text in model.warnings)
