"""Seeded, realistic boards as board XML: `python benchmarks/cases/generate.py FIRST_SEED COUNT FOLDER`.

The kind of cooling follows the seed, in turn. A board has 5 to 40 parts: processors under plate or pin sinks,
bare chips and small power parts, and tall capacitors, chokes and connectors. Lengths are in mm.
"""

import random
import sys
from dataclasses import dataclass, field
from pathlib import Path

KINDS = ("open-stream", "duct", "fan-box", "upright", "level", "sealed", "stacked")
THICKNESS = 1.6
CLEARANCE = 2  # between parts, and to the board's edge
# prefix: (how often, length, width, height, most power in a stream in W)
OTHERS = {
    "M": (3, (10, 16), (8, 12), (1, 2), 0.7),  # memory and logic
    "Q": (3, (5, 10), (5, 10), (1, 3), 0.9),  # regulators and transistors
    "D": (2, (3, 6), (3, 5), (1, 2), 0.2),  # small power parts
    "R": (2, (3, 7), (2, 4), (1, 2), 0.0),  # passives
    "C": (2, (8, 13), (8, 13), (10, 18), 0.1),  # tall capacitors
    "L": (1, (10, 15), (10, 15), (5, 10), 0.5),  # chokes
    "J": (1, (8, 12), (20, 35), (8, 15), 0.0),  # connectors
}


@dataclass
class Card:
    """A board that is being filled."""

    draw: random.Random
    length: int
    width: int
    level: float  # of its top face
    load: float  # the share of a stream's powers that this cooling carries
    pitch: float  # of fins
    lines: list[str] = field(default_factory=list)
    taken: list[tuple[float, float, float, float]] = field(default_factory=list)
    top: float = 0.0

    def place(self, length: float, width: float) -> tuple[int, int] | None:
        """The centre of a free rectangle, which is then taken."""
        reach = (length / 2 + CLEARANCE, width / 2 + CLEARANCE)
        for _ in range(200):
            x = round(self.draw.uniform(reach[0], self.length - reach[0]))
            y = round(self.draw.uniform(reach[1], self.width - reach[1]))
            if all(abs(x - u) >= reach[0] + a or abs(y - v) >= reach[1] + b for u, v, a, b in self.taken):
                self.taken.append((x, y, length / 2, width / 2))
                return x, y
        return None

    def component(self, name: str, centre: tuple[int, int], size: tuple[float, ...], more: str) -> None:
        corner = f"{centre[0] - size[0] / 2:g} {centre[1] - size[1] / 2:g} {self.level:g}"
        self.lines.append(f'<component name="{name}" corner="{corner}" size="{_spaced(size)}" {more}/>')
        self.top = max(self.top, self.level + size[2])

    def add_cooled(self, number: int) -> int:
        """Adds a processor with its sink where there is room, and returns the number of parts added."""
        draw = self.draw
        side, height, chip = draw.randint(22, 42), draw.randint(8, 20), draw.randint(12, 20)
        if not (centre := self.place(side, side)):
            return 0
        power = draw.uniform(2.5, 6) * side / 30 * self.load
        package = ' junction-to-case="0.6" junction-to-board="6"' * (draw.random() < 0.25)
        self.component(f"U{number}", centre, (chip, chip, 2), f'power="{power:.2f}"{package}')
        count = max(round(side / self.pitch), 4)
        pins = f'pin-fin-sink rows="{count}" columns="{count}" thickness="1.6"'
        kind = pins if draw.random() < 0.25 else f'plate-fin-sink fins="{count}" thickness="1"'
        self.lines.append(
            f'<{kind} name="HS{number}" on="U{number}" base="{side} {side} 2.5" height="{height}" '
            f'material="aluminium" contact-resistance="{draw.uniform(0.2, 0.6):.2f}"/>'
        )
        self.top = max(self.top, self.level + 4.5 + height)
        return 2

    def add_other(self, number: int, prefix: str) -> int:
        _, *ranges, most = OTHERS[prefix]
        size = tuple(self.draw.randint(*limits) for limits in ranges)
        if not (centre := self.place(size[0], size[1])):
            return 0
        power = most * self.draw.uniform(0.25, 1) * self.load
        material = {"L": ' material="ferrite"', "J": ' material="plastic"'}.get(prefix, "")
        self.component(f"{prefix}{number}", centre, size, f'power="{power:.3f}"{material}')
        return 1


def kind_of(seed: int) -> str:
    return KINDS[seed % len(KINDS)]


def board_name(seed: int) -> str:
    return f"{kind_of(seed)}-{seed}"


def board_xml(seed: int) -> str:
    draw, kind = random.Random(seed), kind_of(seed)
    parts = round(5 * 8 ** draw.random())
    forced = kind in KINDS[:3] or (kind == "stacked" and draw.random() < 0.5)
    count = draw.randint(2, 3) if kind == "stacked" else 1
    length, width = draw.randint(90, 130) + 2 * parts // count, draw.randint(60, 90) + parts // count
    load = (1.0 if forced else 0.2 if kind == "sealed" else 0.35) * min(1.0, (12 * count / parts) ** 0.5)
    in_plane = draw.choice((12, 20, 30, 40))
    cards: list[Card] = []
    number = 0
    for index in range(count):
        level = cards[-1].top + draw.randint(4, 10) + THICKNESS if cards else 0.0
        card = Card(draw, length, width, level, load, draw.uniform(3, 4.5) if forced else draw.uniform(5.5, 7.5))
        card.lines.append(
            f'<pcb name="PCB{index + 1}" corner="0 0 {level - THICKNESS:g}" size="{length} {width} {THICKNESS}" '
            f'in-plane="{in_plane}" through-plane="0.35"/>'
        )
        wanted = max(parts // count, 3)
        placed = sum(card.add_cooled(number := number + 1) for _ in range(draw.randint(1, min(wanted // 3, 3))))
        prefixes = ["C", *draw.choices(list(OTHERS), [entry[0] for entry in OTHERS.values()], k=4 * wanted)]
        for prefix in prefixes:
            if placed < wanted:
                placed += card.add_other(number := number + 1, prefix)
        cards.append(card)
    setting = _setting(draw, kind, forced, length, width, cards[-1].top)
    lines = [line for card in cards for line in card.lines]
    return "\n".join([f'<board version="1" name="{board_name(seed)}" units="mm">', *setting, *lines, "</board>\n"])


def _setting(draw: random.Random, kind: str, forced: bool, length: int, width: int, top: float) -> list[str]:
    ambient = f'ambient="{draw.choice((20, 25, 35, 45))}"'
    below, above = draw.randint(5, 10), draw.randint(3, 12)
    section = (width + 4, top + below + above)
    duct = f'<duct corner="-20 -2 {-below}" size="{_spaced((length + 40, *section))}"/>'
    if kind == "fan-box":
        side = min(40, int(section[1]) - 4)
        corner = f"-20 {draw.randint(0, width - side)} {2 - below}"
        flow = side**2 * 1e-6 * draw.uniform(2.5, 4)
        return [
            f"<conditions {ambient}/>",
            duct,
            f'<fan name="fan" corner="{corner}" size="0 {side} {side}" flow="+x">',
            f'<point flow-rate="0" pressure="{draw.randint(25, 50)}"/><point flow-rate="{flow:.5f}" pressure="0"/>',
            "</fan>",
            f'<grille name="outlet" corner="{length + 20} -2 {-below}" size="{_spaced((0, *section))}" '
            f'open-fraction="{draw.uniform(0.4, 0.65):.2f}"/>',
        ]
    if forced:
        stream = f'<conditions {ambient} velocity="{draw.uniform(0.7, 3):.1f}" flow="+x"/>'
        return [stream] if kind == "open-stream" else [stream, duct]
    gravity = "-z" if kind == "level" or (kind == "sealed" and draw.random() < 0.5) else "-x"
    still = f'<conditions {ambient} gravity="{gravity}"/>'
    box = f'<enclosure corner="-8 -8 {-below}" size="{_spaced((length + 16, width + 16, section[1]))}"/>'
    return [still, box] if kind == "sealed" else [still]


def _spaced(numbers: tuple[float, ...]) -> str:
    return " ".join(f"{number:g}" for number in numbers)


def write_board(seed: int, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{board_name(seed)}.xml"
    path.write_text(board_xml(seed))
    return path


if __name__ == "__main__":
    first, count, target = sys.argv[1:]
    for one in range(int(first), int(first) + int(count)):
        print(write_board(one, Path(target)))
