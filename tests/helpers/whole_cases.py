"""Small models for the tests of whole cases. Lengths are in mm."""

from dataclasses import replace

import numpy as np

from boards import box
from compactgen import pipeline
from compactgen.model import Conditions, Material, Model, Part
from compactgen.options import Options
from compactgen.spatial.fin_arrays import plate_fins
from compactgen_openfoam.case import run_case, write_case

AMBIENT = Conditions().ambient
SHROUD = Conditions(velocity=1.0, flow=(1.0, 0.0, 0.0), ducted=True)
ALONG_X = ((0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 0.0))
METAL = Material("metal", 200.0)


def plates(count=7, base=(40, 30, 3), height=15, **fields):
    fins = plate_fins(box((0, 0, 0), base), count, 1e-3, height * 1e-3)
    return Part(name="sink", geometry=fins, material=METAL, **{"power": 5.0, **fields})


def converted(*parts, conditions=SHROUD, block="matched", **fields):
    model = Model(name="test", conditions=conditions, parts=parts, **fields)
    return pipeline.convert(pipeline.prepare(model), Options(block=block))


def with_block(model, **fields):
    (part,) = model.parts
    return replace(model, parts=(replace(part, block=replace(part.block, **fields)),))


def solved(model, folder, **options):
    return run_case(write_case(model, folder, **options))


def volume(case, cells):
    """In the whole model."""
    return float(np.sum(case.scene.grid.volumes[cells])) / case.scene.domain.share
