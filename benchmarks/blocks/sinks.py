"""The lone sinks of `training.csv` and `checks.csv`.

Lengths there are in mm; a duct's width and height are multiples of the sink's. Every base is 4 mm thick. A row
without sizes names a board file in `flows/`.
"""

import csv
from pathlib import Path
from tempfile import TemporaryDirectory

from compactgen.geometry import Box
from compactgen.model import STANDARD_GRAVITY, Conditions, Material, Model, Part
from compactgen.pipeline import inspect, prepare
from compactgen.spatial.fin_arrays import pin_fins, plate_fins
from compactgen_openfoam.case import run_case, write_case

HERE = Path(__file__).parent
BASE = 0.004
DOWNWARD = {"vertical": (-1, 0, 0), "sideways": (0, -1, 0), "down": (0, 0, 1)}


def rows(table):
    with (HERE / table).open(newline="") as file:
        return {row["name"]: row for row in csv.DictReader(file)}


def layout(row):
    if not row.get("height"):
        return inspect(HERE / "flows" / f"{row['name']}.xml")
    height, thickness, gap = (float(row[key]) / 1000 for key in ("height", "thickness", "gap"))
    columns = int(row["columns"])
    width = columns * (thickness + gap) - gap
    if row["kind"] == "plate":
        length = float(row["length"]) / 1000
        fins = plate_fins(Box((0, 0, 0), (length, width, BASE)), columns, thickness, height)
    else:
        length = int(row["rows"]) * (thickness + gap) - gap
        fins = pin_fins(Box((0, 0, 0), (length, width, BASE)), int(row["rows"]), columns, thickness, height)
    conditions = Conditions(
        gravity=tuple(STANDARD_GRAVITY * part for part in DOWNWARD.get(row["setting"], (0, 0, -1))),
        velocity=float(row["velocity"] or 0),
        flow=(1.0, 0.0, 0.0) if row["velocity"] else None,
        ducted=row["setting"] in ("ducted", "bypass"),
    )
    duct = None
    if row["setting"] == "bypass":
        section = (float(row["duct_width"]) * width, float(row["duct_height"]) * (height + BASE))
        margin = max(length, width)
        duct = Box((-margin, (width - section[0]) / 2, 0), (length + 3 * margin, *section))
    part = Part(
        name="sink",
        geometry=fins,
        material=Material("metal", float(row["conductivity"])),
        power=float(row.get("power", 0)),
        surface_temperature=conditions.ambient + float(row["rise"]) if "rise" in row else None,
    )
    return prepare(Model(name=row["name"], parts=(part,), conditions=conditions, domain=duct))


def family(row):
    """The key of the constants that a row trains."""
    regime = {"sideways": "blocked", "open": "bypass"}.get(row["setting"], row["setting"])
    return f"{row['kind']} {regime}"


def solve(model, **settings):
    """Runs a model's case in a folder of its own."""
    with TemporaryDirectory() as folder:
        return run_case(write_case(model, Path(folder) / "case", **settings))


def results(table):
    """A table of results, with its numbers as floats."""
    found = rows(table) if (HERE / table).exists() else {}
    return {
        name: {key: float(text) for key, text in row.items() if text and key != "name"}
        for name, row in found.items()
    }


def save(table, found):
    columns = list(dict.fromkeys(key for values in found.values() for key in values))
    with (HERE / table).open("w", newline="") as file:
        writer = csv.DictWriter(file, ["name", *columns], lineterminator="\n")
        writer.writeheader()
        for name, values in found.items():
            writer.writerow(
                {"name": name} | {key: f"{value:.5g}" for key, value in values.items() if value is not None}
            )
