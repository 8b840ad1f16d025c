"""Real KiCad boards: the estimate's time and memory, and each layer's copper against exact polygons.

python benchmarks/copper/kicad.py ../shared/public-files/kicad

It needs shapely. The polygons are read here anew, by other code than the product's. Every IC, transistor and
diode is given power.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

from compactgen.cli.terminal import print_table
from compactgen.readers import read
from compactgen.spatial.copper import copper_area


def tree(text):
    stack = [[]]
    for token in re.findall(r'"(?:[^"\\]|\\.)*"|[()]|[^\s()]+', text):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        else:
            stack[-1].append(token.strip('"'))
    return stack[0][0]


def each(node, *names):
    return [child for child in node if isinstance(child, list) and child[0] in names]


def get(node, name):
    return [
        float(word) for child in each(node, name)[:1] for word in child[1:] if re.fullmatch(r"[-\d.]+", str(word))
    ]


def shape(node):
    """A graphic, a track or a zone's fill."""
    import shapely

    width, kind = sum(get((each(node, "stroke") or [node])[0], "width")), node[0].split("_")[-1]
    if kind in ("poly", "polygon"):
        return shapely.make_valid(
            shapely.Polygon(np.array(each(each(node, "pts")[0], "xy"))[:, 1:].astype(float))
        ).buffer(width / 2)
    if kind == "circle":
        disc = shapely.Point(get(node, "center")).buffer(
            np.hypot(*np.subtract(get(node, "end"), get(node, "center")))
        )
        return (disc.boundary if ["fill", "none"] in node else disc).buffer(width / 2)
    if kind == "rect":
        box = shapely.box(*get(node, "start"), *get(node, "end"))
        return (box.boundary if ["fill", "none"] in node else box).buffer(width / 2)
    return shapely.LineString([get(node, end) for end in ("start", "mid", "end") if get(node, end)]).buffer(
        width / 2
    )


def land(pad):
    import shapely

    x, y = get(pad, "size")
    radius = min(x, y) * {"circle": 0.4999, "oval": 0.4999, "roundrect": sum(get(pad, "roundrect_rratio"))}.get(
        pad[3], 0
    )
    plain = shapely.box(radius - x / 2, radius - y / 2, x / 2 - radius, y / 2 - radius).buffer(radius)
    return shapely.union_all([plain, *(shape(node) for own in each(pad, "primitives") for node in own[1:])])


def exact_areas(path, names):
    """In mm2: the union of the zones, tracks, graphics, pads and vias."""
    import shapely
    from shapely.affinity import rotate, translate

    root, found = tree(path.read_text()), defaultdict(list)

    def put(node, geometry):
        for name in (each(node, "layer", "layers") or [[]])[0][1:]:
            for layer in names if name == "*.Cu" or node[0] == "via" else [name]:
                found[layer].append(geometry)

    def moved(geometry, x, y, angle=0.0):
        return translate(rotate(geometry, -angle, (0, 0)), x, y)

    def drawn(owner, prefix):
        kinds = ("segment", "arc", *(f"{prefix}_{kind}" for kind in ("line", "arc", "poly", "rect", "circle")))
        return [node for node in each(owner, *kinds) if each(node, "layer")[0][1] in names]

    for node in drawn(root, "gr") + [fill for zone in each(root, "zone") for fill in each(zone, "filled_polygon")]:
        put(node, shape(node))
    for via in each(root, "via"):
        put(via, shapely.Point(get(via, "at")).buffer(get(via, "size")[0] / 2))
    for footprint in each(root, "footprint"):
        at = get(footprint, "at")
        for node in drawn(footprint, "fp"):
            put(node, moved(shape(node), *at))
        for pad in each(footprint, "pad"):
            centre = moved(shapely.Point(get(pad, "at")[:2]), *at)
            put(pad, moved(land(pad), centre.x, centre.y, *get(pad, "at")[2:]))
    return [shapely.union_all(found[name]).area for name in names]


def timed(path, model):
    """CPU seconds and peak megabytes of the whole command, and its hottest part in Celsius."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "parts.csv"
        heated = [part.name for part in model.parts if re.fullmatch(r"[UQD]\d+", part.name)]
        table.write_text(
            "reference,power\n" + "".join(f"{name},{0.02 if name[0] == 'D' else 0.3}\n" for name in heated)
        )
        command = [sys.executable, "-m", "compactgen", "estimate", path, "--parts", table, "--radiation", "--json"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            parts = json.load(process.stdout)["parts"]
            usage = os.wait4(process.pid, 0)[2]
    return (
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / 1024,
        max(part["temperature"] for part in parts) - 273.15,
    )


def main():
    rows, passed = [], True
    for path in sorted(Path(sys.argv[1]).glob("*.kicad_pcb")):
        model = read(path)
        (board,) = model.boards
        seconds, megabytes, hottest = timed(path, model)
        exact = exact_areas(path, [layer.name for layer in board.layers])
        errors = 100 * (np.array([1e6 * copper_area(board, layer) for layer in board.layers]) / exact - 1)
        passed &= seconds < 10 and megabytes < 1024 and np.abs(errors).max() < 2
        rows.append(
            (path.stem, len(model.parts), seconds, megabytes, hottest, " ".join(f"{e:+.2f}" for e in errors))
        )
    print_table(("board", "parts", "CPU s", "MB", "hottest, C", "copper area by layer, %"), rows)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
