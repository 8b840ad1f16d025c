"""What FloXML attaches to a solid's faces: emissivity, interface resistance, and a stated heat transfer."""

from compactgen.geometry import Box
from compactgen.model import StatedWall
from compactgen.readers.floxml.item import FACES, FloObject


def read_surfaces(item: FloObject, box: Box, material: str) -> float | None:
    """Adds the faces' interface resistances to the scene, and gives their mean emissivity by area.

    A face takes its own surface, or else the object's, or else its material's.
    """
    record, attributes = item.record, item.attributes
    of_material = (
        attributes.of(attributes.named("materials", material), "surfaces", "surface") if material else None
    )
    if not of_material and not any(str(child.tag).endswith(("surface", "radiation")) for child in record.element):
        return None
    black, radiates = 0.0, record.flag("radiation", True)
    for name in FACES:
        surface = item.attribute("surfaces", f"{name}_surface", "all_surface", "surface") or of_material
        radiation = item.attribute("radiations", f"{name}_radiation", "all_radiation")
        dark = radiation is not None and radiation.word("surface", "") == "nonradiating"
        if surface is None:
            continue
        face = item.face(box, name)
        black += surface.amount("emissivity", 0.0, 1.0) * face.area / 2 * (radiates and not dark)
        if resistance := surface.amount("rsurf_solid", 0.0):
            item.scene.films.append((face, resistance))
    if black and not attributes.radiates:
        item.scene.note("radiation", "it is switched off in the file, so the file's emissivities are not used")
        return None
    return round(black / box.area, 9) or None


def read_exchange(item: FloObject, box: Box) -> None:
    """Adds a stated wall for each face of a cuboid that has a stated coefficient."""
    if not any(str(child.tag).endswith("exchange") for child in item.record.element):
        return
    for name in FACES:
        if stated := stated_exchange(item, f"{name}_surface_exchange", "all_surface_exchange"):
            wall = StatedWall(
                name=item.name, box=item.face(box, name), coefficient=stated[0], temperature=stated[1]
            )
            item.scene.walls.append(wall)


def stated_exchange(item: FloObject, *tags: str) -> tuple[float, float | None] | None:
    """The coefficient of a surface exchange, and its temperature unless that is the air's."""
    exchange = item.attribute("surface_exchanges", *tags)
    if exchange is None:
        return None
    exchange.dismiss()
    kind = exchange.word("heat_transfer_coefficient")
    held = exchange.word("reference_temperature", "calculated") == "specified"
    if exchange.word("heat_transfer_method", "surface") == "surface" and kind in ("specified", "constant"):
        temperature = exchange.kelvin("reference_temperature_value") if held else None
        return exchange.amount("specified_constant_value"), temperature
    if kind != "calculated" or held or exchange.word("heat_transfer_method", "surface") != "surface":
        item.note(
            f"its surface exchange {exchange.name!r} is not used, and may bear on it: only a constant is read"
        )
    return None
