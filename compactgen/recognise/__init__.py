"""From geometry to shapes and fins."""

from __future__ import annotations

from dataclasses import replace

from compactgen.geometry import Box, Fins, Geometry, Round
from compactgen.model import Body, Layout, Model, Part, PartData, Setting, shared_fields
from compactgen.recognise.assemblies import sort_out
from compactgen.recognise.measured import reading_of
from compactgen.recognise.nearness import covered_warnings
from compactgen.recognise.primitives import Reading, read_box, read_fins, read_round


def recognise(model: Model) -> Layout:
    """The model with each part's shape and fins measured, and the parts' warnings among its own."""
    model = sort_out(model)
    bodies = tuple(map(recognise_part, model.parts))
    covered = covered_warnings(bodies, {part.name for part in model.parts if reading_of(part)})
    warnings = (*model.warnings, *(warning for body in bodies for warning in body.warnings), *covered)
    return Layout(**shared_fields(replace(model, warnings=warnings), Setting), parts=bodies)


def recognise_part(part: Part) -> Body:
    reading = _with_pipes(reading_of(part) or _read(part.geometry), part.heat_pipe)
    stated = shared_fields(part, PartData, heat_pipe=None if reading.fins else part.heat_pipe)
    if part.role == "sink" and not reading.fins and not part.known_resistance:
        note = "its role is sink, but it has no fins; give them, or its resistance, in the parts table"
        reading = reading._replace(notes=(*reading.notes, note))
    if part.material and part.material.orthotropic and isinstance(part.geometry, Box):
        # A plate's axes are reordered, and its conductivities go with them.
        along = dict(zip(part.geometry.axes, part.material.orthotropic, strict=True))
        x, y, z = (along[axis] for axis in reading.box.axes)
        stated["material"] = replace(part.material, orthotropic=(x, y, z))
    shape, box, area, volume, fit, fins, notes = reading
    warnings = tuple(f"{part.name}: {note}" for note in notes)
    return Body(**stated, shape=shape, box=box, area=area, volume=volume, fit=fit, fins=fins, warnings=warnings)


def _with_pipes(reading: Reading, heat_pipe: float | None) -> Reading:
    """A sink's `heat_pipe` is the resistance of each of its cores, from the foot to their mean temperature."""
    fins, note = reading.fins, ""
    if fins and fins.cores and heat_pipe:
        length, section = fins.cores.lead + fins.box.size[1] / 3, fins.cores.section / fins.cores.count
        fins = replace(fins, cores=replace(fins.cores, conductivity=length / (heat_pipe * section)))
    elif fins and fins.cores and not fins.cores.conductivity and fins.cores.count > 1:
        note = (
            f"its {fins.cores.count} cores are taken as solid rods; if they are heat pipes, it runs far cooler, "
            "so give the K/W of one as this part's heat_pipe in a parts table (--parts)"
        )
    elif fins and heat_pipe:
        note = "its fins stand on no pipes, so its resistance as a heat pipe is not used"
    return reading._replace(fins=fins, notes=(*reading.notes, note) if note else reading.notes)


def _read(geometry: Geometry) -> Reading:
    if isinstance(geometry, Box):
        return read_box(geometry)
    if isinstance(geometry, Round):
        return read_round(geometry)
    if isinstance(geometry, Fins):
        return read_fins(geometry)
    from compactgen.recognise.surface import read_surface

    return read_surface(geometry, whole=True)[0]
