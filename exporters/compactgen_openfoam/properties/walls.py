"""For a fluid-only case: a patch under each block that gives the sink's heat, and so shows its temperature."""

from dataclasses import replace
from typing import Any

from compactgen.geometry import Vector
from compactgen_openfoam.dialects import org_from
from compactgen_openfoam.dictionary import entries
from compactgen_openfoam.properties.contents import Contents, Sink
from compactgen_openfoam.properties.zones import ZoneShape, action, grown, topo_set


def patch_name(sink: Sink) -> str:
    return f"{sink.load.word}_wall"


def write_walls(contents: Contents) -> None:
    sinks = contents.conducting
    note = "The boundary faces between each block and its base. Run it after the air's topoSetDict."
    if not org_from(13, contents.dialect):
        contents.write("walls/topoSetDict", note, topo_set(step for sink in sinks for step in _faces(sink)))
    patches = [
        {"name": name, "patchInfo": {"type": "wall"}, "constructFrom": "set", "set": name}
        for name in map(patch_name, sinks)
    ]
    listed = {"pointSync": False, "patches": patches}
    contents.write(
        "walls/createPatchDict", "", entries(_generated(sinks) if org_from(13, contents.dialect) else listed)
    )
    note = "For the boundaryField of T. Q is in W, less what the sink radiates: no block carries radiation."
    walls = {patch_name(sink): base_condition(contents, sink, sink.load.convected) for sink in sinks}
    contents.write("walls/T", note, entries(walls))


def _generated(sinks: list[Sink]) -> dict[str, Any]:
    """From openfoam.org 13 on, createPatch selects the faces itself."""

    def faces(sink: Sink) -> dict[str, Any]:
        zone, reach = sink.load.in_air, sink.fins.height / 2
        boundary = {"type": "patch", "patches": ['".*"']}
        if zone.bore is not None:
            core = grown(zone.box, (-1e-3 * zone.box.size[0], -reach, -reach))
            return {
                "type": "intersection",
                "boundary": boundary,
                "core": ZoneShape("", core, 0.0).generator("face"),
            }
        floor = ZoneShape("", grown(replace(zone.box, size=(*zone.box.size[:2], 0.0)), (0.0, 0.0, reach)))
        near = {"type": "intersection", "boundary": boundary, "floor": floor.generator("face")}
        facing = _normal(sink.fins.base.axes[2], -1)
        return {"type": "normal", "normal": facing["normal"], "tol": facing["cos"], "near": near}

    wall = {"patchInfo": {"type": "wall"}, "constructFrom": "zone"}
    return {"patches": {patch_name(sink): {**wall, "zone": faces(sink)} for sink in sinks}}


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


def base_condition(contents: Contents, sink: Sink, watts: float) -> dict[str, Any]:
    """The temperature on a wall that gives a sink's heat."""
    start = {"value": f"uniform {sink.part.temperature:.9g}"}
    if sink.load.held is not None:
        return {"type": "fixedValue", **start}
    kind = "externalTemperature" if org_from(12, contents.dialect) else "externalWallHeatFluxTemperature"
    method = {} if contents.org else {"mode": "power", "kappaMethod": "fluidThermo"}
    return {"type": kind, **method, "Q": watts, **start}
