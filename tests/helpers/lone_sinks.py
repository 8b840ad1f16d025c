"""Lone sinks and the air around them."""

from compactgen.geometry import Box
from compactgen.model import Conditions, Layout, Material, Model, Part
from compactgen.pipeline import prepare
from compactgen.spatial.fin_arrays import plate_fins

AMBIENT = 293.15
UPRIGHT = Conditions(ambient=AMBIENT, gravity=(-9.81, 0, 0))
LEVEL = Conditions(ambient=AMBIENT)


def blown(velocity, ducted=True, flow=(1.0, 0.0, 0.0)):
    return Conditions(ambient=AMBIENT, velocity=velocity, flow=flow, ducted=ducted)


def plates(length, height, thickness, gap, count, base=0.001):
    """Lengths in mm."""
    size = (length / 1e3, (count * (thickness + gap) - gap) / 1e3, base / 1e3)
    return plate_fins(Box((0, 0, 0), size), count, thickness / 1e3, height / 1e3)


def layout(fins, conditions, conductivity=1e6, **data) -> Layout:
    part = Part(name="sink", geometry=fins, material=Material("metal", conductivity), **data)
    return prepare(Model(name="test", parts=(part,), conditions=conditions))
