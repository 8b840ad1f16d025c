"""For a fluid-only case: a patch under each block that gives the sink's heat, and so shows its temperature."""

from dataclasses import replace
from typing import Any

from compactgen.geometry import Vector
from compactgen_openfoam.dictionary import entries
from compactgen_openfoam.properties.contents import Contents, Sink
from compactgen_openfoam.properties.zones import action, grown, topo_set


def patch_name(sink: Sink) -> str:
    return f"{sink.load.word}_wall"


def write_walls(contents: Contents) -> None:
    sinks = contents.conducting
    note = "The boundary faces between each block and its base. Run it after the air's topoSetDict."
    contents.write("walls/topoSetDict", note, topo_set(step for sink in sinks for step in _faces(sink)))
    patches = [
        {"name": name, "patchInfo": {"type": "wall"}, "constructFrom": "set", "set": name}
        for name in map(patch_name, sinks)
    ]
    contents.write("walls/createPatchDict", "", entries({"pointSync": False, "patches": patches}))
    note = "For the boundaryField of T. Q is in W, less what the sink radiates: no block carries radiation."
    contents.write("walls/T", note, entries({patch_name(sink): _condition(contents, sink) for sink in sinks}))


def _faces(sink: Sink) -> list[str]:
    """The block's boundary faces that look at the base, or those of a ring's inner half that look at the core."""
    name, zone, axes = patch_name(sink), sink.load.in_air, sink.fins.base.axes
    if zone.bore is None:
        cells, facing = zone.name, [("subset", _normal(axes[2], -1))]
        steps = []
    else:
        inward = -sink.fins.height / 2
        inner = replace(zone, box=grown(zone.box, (0.0, inward, inward)))
        cells, facing = f"{sink.load.word}_inner", [("delete", _normal(axes[0], sign)) for sign in (-1, 1)]
        steps = [action(cells, "cellSet", "new", *inner.source())]
    return [
        *steps,
        action(name, "faceSet", "new", "cellToFace", {"set": cells, "option": "all"}),
        action(name, "faceSet", "subset", "boundaryToFace", {}),
        *(action(name, "faceSet", verb, "normalToFace", keys) for verb, keys in facing),
    ]


def _normal(axis: Vector, sign: int) -> dict[str, Any]:
    """A face's normal points out of the air. `cos` bounds 1 - cos(angle); this admits a stepped wall."""
    return {"normal": [sign * component for component in axis], "cos": 0.45}


def _condition(contents: Contents, sink: Sink) -> dict[str, Any]:
    start = {"value": f"uniform {sink.part.temperature:.9g}"}
    if sink.load.held is not None:
        return {"type": "fixedValue", **start}
    kind = "externalTemperature" if contents.dialect == "org-12" else "externalWallHeatFluxTemperature"
    method = {} if contents.org else {"mode": "power", "kappaMethod": "fluidThermo"}
    return {"type": kind, **method, "Q": sink.load.convected, **start}
