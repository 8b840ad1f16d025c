"""Draws lone heat sinks and the air around them from a seed, and writes each as a board XML.

Kinds and settings follow a fixed plan, so that every set covers them all. Sizes are in mm. The counts of fins and
pins are held to what a resolved case solves in a few minutes, and round and radial sinks to laminar flow, as only
that is solved on a body-fitted mesh.
"""

import math
import random
from dataclasses import dataclass
from pathlib import Path

ATTITUDES = {"upright": "-x", "level": "-z", "hanging": "+z", "sideways": "-y"}
PLAN = (  # noqa: SIM905
    "plate upright, plate level, plate hanging, plate sideways, plate tilted, plate ducted, plate bypass, "
    "plate open, plate yawed, plate tips, plate mixed, square upright, square ducted, round level, round "
    "ducted, radial upright, plate upright, plate level, plate tilted, plate ducted, plate bypass, plate "
    "open, plate across, plate tips, plate mixed, square level, square bypass, square open, square tips, "
    "staggered upright, staggered ducted, round upright, round bypass, radial open, radial sideways, plate "
    "upright, plate ducted, plate bypass, plate open, plate yawed, square tilted, square mixed, plate level, "
    "plate ducted, plate ducted fast, plate bypass fast"
).split(", ")


@dataclass(frozen=True)
class Sink:
    name: str
    description: str
    xml: str
    radial: tuple[int, float, float, float, float] | None = None  # count, thickness, core, diameter, length

    def write(self, folder: Path) -> Path:
        if self.radial:
            _write_radial(folder / f"{self.name}.stl", *self.radial)
        path = folder / f"{self.name}.xml"
        path.write_text(self.xml)
        return path


def draw(seed: int, number: int) -> Sink:
    """The sink of this number; it does not depend on the others."""
    dice = random.Random(f"{seed}/{number}")
    kind, setting, *fast = PLAN[number % len(PLAN)].split()
    name = f"{number + 1:02}-{kind}-{setting}"
    still = setting in (*ATTITUDES, "tilted", "mixed")
    element, size, area, text, radial = {"plate": _plates, "radial": _radial}.get(kind, _pins)(
        dice, kind, still, name
    )
    air, duct, speed = _air(dice, setting, size, kind, 6 if fast else 0.5)
    metal = dice.choice(["aluminium", "aluminium", "copper"])
    power = _round(dice.uniform(20, 55) * area * 1e-6 * (4 + 13 * speed**0.7))
    xml = (
        f'<board version="1" units="mm"><conditions ambient="25" {air}/>{duct}'
        f'<{element} name="sink" corner="0 0 0" material="{metal}" power="{power}"/></board>\n'
    )
    return Sink(name, f"{text}, {metal}" + (f", {speed:g} m/s" if speed else ""), xml, radial)


def _round(value):
    return float(f"{value:.2g}")


def _spread(dice, low, high):
    return _round(math.exp(dice.uniform(math.log(low), math.log(high))))


def _plates(dice, kind, still, name):
    length = _spread(dice, 30 if still else 10, 150)
    scale = (length / 60) ** 0.4
    gap = _round(scale * (_spread(dice, 3, 9) if still else _spread(dice, 1.5, 4.5)))
    thickness, height = _round(scale * _spread(dice, 0.6, 1.8)), _round(scale * _spread(dice, 12, 35))
    count = min(max(round(length * dice.uniform(0.6, 1.3) / (gap + thickness)), 5), 18)
    size = (length, round(count * (gap + thickness) - gap, 3), height + (base := _round(3.5 * scale)))
    element = (
        f'plate-fin-sink base="{length} {size[1]} {base}" fins="{count}" thickness="{thickness}" height="{height}"'
    )
    return (
        element,
        size,
        2 * count * length * height,
        f"{count} plates of {length:g} x {height:g}, gap {gap:g}",
        None,
    )


def _pins(dice, kind, still, name):
    width = _spread(dice, 1.5, 3.5)
    gap = _round(width * (dice.uniform(1.4, 2.6) if still else dice.uniform(0.9, 2)))
    rows, columns, height = dice.randint(5, 9), dice.randint(5, 9), _round(width * dice.uniform(5, 11))
    size = (*(round(count * (gap + width) - gap, 3) for count in (rows, columns)), height + 3)
    section = (
        f'{"diameter" if kind == "round" else "thickness"}="{width}" staggered="{str(kind == "staggered").lower()}"'
    )
    element = (
        f'pin-fin-sink base="{size[0]} {size[1]} 3" rows="{rows}" columns="{columns}" {section} height="{height}"'
    )
    text = f"{rows} x {columns} pins of {width:g} x {height:g}, gap {gap:g}"
    return element, size, 4 * rows * columns * width * height, text, None


def _radial(dice, kind, still, name):
    """Its axis is x."""
    diameter = _spread(dice, 35, 60)
    core, length = _round(diameter * dice.uniform(0.3, 0.45)), _round(diameter * dice.uniform(0.4, 0.9))
    count, thickness = 4 * dice.randint(3, 5), _round(diameter / dice.uniform(26, 34))
    text = f"{count} radial fins, {diameter:g} across and {length:g} long"
    shape = count, thickness, core, diameter, length
    return (
        f'mesh file="{name}.stl" units="mm"',
        (length, diameter, diameter),
        count * length * (diameter - core),
        text,
        shape,
    )


def _write_radial(path, count, thickness, core, diameter, length):
    import trimesh
    from manifold3d import Manifold

    fin = Manifold.cube((diameter / 2, thickness, length)).translate((0, -thickness / 2, 0))
    body = Manifold.cylinder(length, core / 2, -1.0, 6 * count)
    for number in range(count):
        body += fin.rotate((0, 0, 360 * (number + 0.5) / count))
    mesh = body.rotate((0, 90, 0)).to_mesh()
    trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts).export(path)


def _air(dice, setting, size, kind, slowest):
    """The attributes of the conditions, any duct, and the speed."""
    if setting in ATTITUDES:
        return f'gravity="{ATTITUDES[setting]}"', "", 0.0
    if setting == "tilted":
        angle = math.radians(dice.uniform(20, 70))
        return f'gravity="{-math.sin(angle):.3f},0,{-math.cos(angle):.3f}"', "", 0.0
    if setting == "mixed":
        speed = _spread(dice, 0.1, 0.4)
        return f'velocity="{speed}" flow="+x" gravity="{dice.choice(["-x", "-z"])}"', "", speed
    fastest = {"round": 1.5, "radial": 2.5}.get(kind, 8 if setting in ("ducted", "bypass", "open") else 3)
    speed = _spread(dice, slowest, fastest)
    angle = math.radians(dice.uniform(15, 75))
    flow = {"tips": "-z", "across": "+y", "yawed": f"{math.cos(angle):.3f},{math.sin(angle):.3f},0"}.get(
        setting, "+x"
    )
    air = f'velocity="{speed}" flow="{flow}" gravity="{"-x" if kind == "radial" else "-z"}"'
    if setting not in ("ducted", "bypass"):
        return air, "", speed
    length, width, height = size
    beside, up = _round(width * dice.uniform(0.1, 0.6)), _round(height * dice.uniform(1.15, 2))
    duct = f'<duct corner="{-length:g} {-beside} 0" size="{4 * length:g} {width + 2 * beside:g} {up}"/>'
    return f'{air} ducted="true"', duct * (setting == "bypass"), speed
