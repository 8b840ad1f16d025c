"""From geometry to shapes and fins."""

from __future__ import annotations

from dataclasses import replace

from compactgen.geometry import Box, Fins, Geometry, Round
from compactgen.model import Body, Layout, Model, Part, PartData, Setting, shared_fields
from compactgen.recognise.blocks import merge_block_sinks
from compactgen.recognise.primitives import Reading, read_box, read_fins, read_round


def recognise(model: Model) -> Layout:
    """The model with each part's shape and fins measured, and the parts' warnings among its own."""
    model = merge_block_sinks(model)
    bodies = tuple(map(recognise_part, model.parts))
    warnings = (*model.warnings, *(warning for body in bodies for warning in body.warnings))
    return Layout(**shared_fields(replace(model, warnings=warnings), Setting), parts=bodies)


def recognise_part(part: Part) -> Body:
    reading = _read(part.geometry)
    stated = shared_fields(part, PartData)
    if part.material and part.material.orthotropic and isinstance(part.geometry, Box):
        # A plate's axes are reordered, and its conductivities go with them.
        along = dict(zip(part.geometry.axes, part.material.orthotropic, strict=True))
        x, y, z = (along[axis] for axis in reading.box.axes)
        stated["material"] = replace(part.material, orthotropic=(x, y, z))
    shape, box, area, volume, fit, fins, notes = reading
    warnings = tuple(f"{part.name}: {note}" for note in notes)
    return Body(**stated, shape=shape, box=box, area=area, volume=volume, fit=fit, fins=fins, warnings=warnings)


def _read(geometry: Geometry) -> Reading:
    if isinstance(geometry, Box):
        return read_box(geometry)
    if isinstance(geometry, Round):
        return read_round(geometry)
    if isinstance(geometry, Fins):
        return read_fins(geometry)
    from compactgen.recognise.surface import read_surface

    return read_surface(geometry)
