"""A flat grille in a mesh that is not known yet: a layer of cells on its plane, and a script that measures it."""

import math
from dataclasses import replace
from itertools import product

import numpy as np

from compactgen.case.grilles import with_thickness
from compactgen.geometry import Box, Vector, vector
from compactgen.model import FlowResistance
from compactgen_openfoam.dictionary import entries
from compactgen_openfoam.drag import cell_selection, drag_entry, has_drag
from compactgen_openfoam.properties.contents import Contents
from compactgen_openfoam.properties.zones import ZoneShape, action, grown, point, text

# OpenFOAM loses part of a thin zone's drag on its faces: half of it with one cell, and a fifth with two. With two
# cells and this many times the drag along the grille's plane, at most 4 % is lost.
STRAIGHTENING = 20.0
THINNEST = 0.1  # of a zone, over the grille's shorter side
_MOST_POINTS = 200  # along one side

_SCRIPT = """\
#!/bin/sh
# Measures each grille's zone, and writes its drag to compactgen/ZONE. Run it in the case, after topoSet.
# Usage: sh compactgen/measureGrilles [-region NAME]
options="$*"

# grille ZONE AREA D1 D2 D3 F1 F2 F3: the area is in m2, and d and f are for a thickness of 1 m
grille() {{
    rm -f "compactgen/$1"
    cat > compactgen/volumeDict <<END
FoamFile {{ version 2.0; format ascii; class dictionary; object volumeDict; }}
functions {{ grilleVolume {{
    type volFieldValue; libs ("libfieldFunctionObjects.so"); operation volAverage; fields (p); writeFields no;
    {selection} $(echo "$options" | sed -n 's/^-\\(region .*\\)/\\1;/p')
}} }}
END
    {program} $options -dict "$PWD/compactgen/volumeDict" -fields '(p)' > compactgen/log.measureGrilles 2>&1
    volume=$(find postProcessing -path '*/grilleVolume/*' -type f -exec sed -n 's/^# *Volume *:*//p' {{}} +)
    rm -rf compactgen/volumeDict postProcessing/grilleVolume postProcessing/*/grilleVolume
    drag=$(echo "$@" $volume | LC_ALL=C awk '$9 > 0 {{ t = $9 / $2
        printf "d (%g %g %g);\\nf (%g %g %g);\\n// over %g m", $3/t, $4/t, $5/t, $6/t, $7/t, $8/t, t }}')
    [ -n "$drag" ] || {{ echo "$1 could not be measured: see compactgen/log.measureGrilles" >&2; exit 1; }}
    echo "$drag" > "compactgen/$1"
    echo "$1 is $(echo "$drag" | sed -n 's|// over ||p') thick"
}}

"""


def normal_axis(box: Box) -> int:
    return int(np.argmin(box.size))


def straightened(grille: FlowResistance) -> FlowResistance:
    """A grille that lets the air pass only along its normal, as a perforated plate does."""
    axis = normal_axis(grille.box)

    def across(values: Vector) -> Vector:
        return vector(
            [max(one, values[axis] * (1 if i == axis else STRAIGHTENING)) for i, one in enumerate(values)]
        )

    return replace(grille, darcy=across(grille.darcy), forchheimer=across(grille.forchheimer))


def grille_actions(contents: Contents) -> list[str]:
    """The cells in a thin slab, those nearest to points all over it, and one more layer on the inner side."""
    steps, model = [], contents.model
    inside = [model.domain] if model.domain else [part.box for part in model.parts]
    for name, grille in contents.grilles:
        box, axis = grille.box, normal_axis(grille.box)
        slab = _slab(grille).box
        counts = [min(math.ceil(side / slab.size[axis]), _MOST_POINTS) if side else 1 for side in box.size]
        places = product(*((np.arange(count) + 0.5) / count for count in counts))
        points = "(" + " ".join(text(point(box, *fractions)) for fractions in places) + ")"
        inward = sum(box.to_local(other.centre)[axis] for other in inside) >= 0
        reach = np.eye(3)[axis] * sum(box.size)
        beside = Box(box.origin if inward else vector(box.to_world(-reach)), vector(box.size + reach), box.axes)
        faces, added = f"{name}Faces", f"{name}Layer"
        steps += [
            action(name, "cellSet", "new", *ZoneShape(name, slab).source()),
            action(name, "cellSet", "add", "nearestToCell", {"points": points}),
            action(name, "cellSet", "subset", *ZoneShape(name, grown(box, vector(reach))).source()),
            action(faces, "faceSet", "new", "cellToFace", {"set": name, "option": "all"}),
            action(added, "cellSet", "new", "faceToCell", {"set": faces, "option": "any"}),
            action(added, "cellSet", "subset", *ZoneShape(added, beside).source()),
            action(name, "cellSet", "add", "cellToCell", {"set": added}),
            action(name, "cellSet", "add", "nearestToCell", {"points": f"({text(box.centre)})"}),
            action(name, "cellZoneSet", "new", "setToCellZone", {"set": name}),
        ]
    return steps


def grille_drag(contents: Contents) -> str:
    """The entries end with the script's file, which overrides their d and f."""
    texts = []
    for name, grille in contents.grilles:
        if has_drag(grille):
            entry = entries({f"{name}_drag": drag_entry(_slab(grille), name, contents.dialect)})
            texts.append(
                entry.removesuffix("    }\n}\n") + f'        #include "$FOAM_CASE/compactgen/{name}"\n    }}\n}}\n'
            )
    return "".join(texts)


def write_grille_script(contents: Contents) -> None:
    keys = cell_selection("$1", contents.dialect) if contents.org else {"regionType": "cellZone", "name": "$1"}
    program = "foamPostProcess" if contents.org else "postProcess"
    script = _SCRIPT.format(selection=" ".join(entries(keys).split()), program=program)
    for name, grille in contents.grilles:
        drag = straightened(grille)
        script += " ".join(
            ["grille", name, *(f"{x:.9g}" for x in (grille.box.area / 2, *drag.darcy, *drag.forchheimer))]
        )
        script += "\n"
    (contents.folder / "measureGrilles").write_text(script, encoding="utf-8", newline="\n")


def _slab(grille: FlowResistance) -> FlowResistance:
    return with_thickness(straightened(grille), THINNEST * sorted(grille.box.size)[1])
