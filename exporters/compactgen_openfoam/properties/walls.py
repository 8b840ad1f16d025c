"""For a fluid-only case: a patch under each block that gives the sink's heat, and so shows its temperature."""

from typing import Any

from compactgen_openfoam.dictionary import entries
from compactgen_openfoam.properties.contents import Contents, Sink
from compactgen_openfoam.properties.zones import action, grown, text, topo_set


def patch_name(sink: Sink) -> str:
    return f"{sink.load.word}_wall"


def write_walls(contents: Contents) -> None:
    sinks = contents.conducting
    note = "The boundary faces between each block and its base. Run it after the air's topoSetDict."
    contents.write("walls/topoSetDict", note, topo_set(step for sink in sinks for step in _faces(contents, sink)))
    patches = [
        {"name": name, "patchInfo": {"type": "wall"}, "constructFrom": "set", "set": name}
        for name in map(patch_name, sinks)
    ]
    contents.write("walls/createPatchDict", "", entries({"pointSync": False, "patches": patches}))
    note = "For the boundaryField of T. Q is in W, less what the sink radiates: no block carries radiation."
    contents.write("walls/T", note, entries({patch_name(sink): _condition(contents, sink) for sink in sinks}))


def _faces(contents: Contents, sink: Sink) -> list[str]:
    base = sink.fins.base
    if sink.block.core_diameter:
        margin = sink.fins.height / 4  # room for a stepped core
        low, high = grown(base, (-base.size[0] / 1000, margin, margin)).bounds()
        facing: tuple[str, dict[str, Any]] = ("boxToFace", {"box": f"{text(low)} {text(high)}"})
    else:
        # A face's normal points out of the air. The tolerance is 1 - cos(angle), and admits a stepped base.
        facing = ("normalToFace", {"normal": [-component for component in base.axes[2]], "cos": 0.45})
    name = patch_name(sink)
    return [
        action(name, "faceSet", "new", "cellToFace", {"set": sink.load.in_air.name, "option": "all"}),
        action(name, "faceSet", "subset", "boundaryToFace", {}),
        action(name, "faceSet", "subset", *facing),
    ]


def _condition(contents: Contents, sink: Sink) -> dict[str, Any]:
    start = {"value": f"uniform {sink.part.temperature:.9g}"}
    if sink.load.held is not None:
        return {"type": "fixedValue", **start}
    kind = "externalTemperature" if contents.dialect == "org-12" else "externalWallHeatFluxTemperature"
    method = {} if contents.org else {"mode": "power", "kappaMethod": "fluidThermo"}
    return {"type": kind, **method, "Q": sink.load.convected, **start}
