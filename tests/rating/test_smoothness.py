"""No property of a sink or of its matched block jumps, and its pressure drop rises with the speed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from compactgen.geometry import Box
from compactgen.model import Conditions
from compactgen.pipeline import convert
from compactgen.rating.sink import rate_sink
from compactgen.spatial.fin_arrays import pin_fins
from lone_sinks import AMBIENT, blown, layout, plates

STEPS = 12
HALVINGS = 13


def sink(seed):
    """Plates for an even seed, and else pins of any kind."""
    random = np.random.default_rng(seed)
    length, height, thickness, gap = np.exp(random.uniform(np.log([15, 6, 0.4, 1.2]), np.log([150, 50, 3, 10])))
    count = int(random.integers(4, 25))
    if seed % 2 == 0:
        return plates(length, height, thickness, gap, count, base=3)
    rows, pitch = int(random.integers(3, 12)), (thickness + gap) / 1e3
    base = Box((0, 0, 0), (rows * pitch - gap / 1e3, count * pitch - gap / 1e3, 0.003))
    section, staggered = ("square", "round")[seed // 2 % 2], bool(seed // 4 % 2)
    return pin_fins(base, rows, count, thickness / 1e3, height / 1e3, section=section, staggered=staggered)


def properties(fins, conditions):
    """Their logarithms, with an offset for those that may be 0."""
    (part,) = convert(layout(fins, conditions, 200, surface_temperature=AMBIENT + 40)).parts
    block = part.block
    flows = (part.air_flow + 1e-6, (part.pressure_drop or 0) + 1e-3, *np.add(block.forchheimer, 1))
    return np.log([part.resistance, block.k_e, block.heat_transfer_coefficient, *block.darcy, *flows])


def worst_jump(along):
    """Follows the steepest change of `along`, on 0 to 1, into ever shorter steps. Only a jump survives that."""
    places = np.linspace(0, 1, STEPS + 1)
    values = np.array([along(place) for place in places])
    worst = 0.0
    for step in set(np.abs(np.diff(values, axis=0)).argmax(axis=0)):
        (low, high), (first, last) = places[step : step + 2], values[step : step + 2]
        for _ in range(HALVINGS):
            middle = along((low + high) / 2)
            if np.abs(middle - first).max() > np.abs(last - middle).max():
                high, last = (low + high) / 2, middle
            else:
                low, first = (low + high) / 2, middle
        worst = max(worst, np.abs(last - first).max())
    return worst


def turned(start, end, share, size=1.0):
    angle = share * math.pi
    return tuple(size * (math.cos(angle) * np.array(start) + math.sin(angle) * np.array(end)))


X, Y, Z = np.eye(3)
SWEEPS = {
    "speed, level": lambda x: blown(8 * x**3, ducted=False),
    "speed, against the draught": lambda x: replace(blown(8 * x**3, ducted=False), gravity=(9.81, 0, 0)),
    "speed, across": lambda x: blown(8 * x**3, ducted=False, flow=(0.0, 1.0, 0.0)),
    "speed, onto the tips": lambda x: blown(8 * x**3, ducted=False, flow=(0.0, 0.0, -1.0)),
    "speed, shrouded": lambda x: blown(0.1 * 200**x),
    "yaw": lambda x: blown(1.5, ducted=False, flow=turned(X, Y, x)),
    "pitch": lambda x: blown(1.5, ducted=False, flow=turned(-Z, X, x)),
    "tilt": lambda x: Conditions(ambient=AMBIENT, gravity=turned(-Z, X, x, 9.81)),
    "roll": lambda x: Conditions(ambient=AMBIENT, gravity=turned(-Z, Y, x, 9.81)),
    "spin": lambda x: Conditions(ambient=AMBIENT, gravity=turned(X, Y, x, 9.81)),
}


def test_the_search_finds_a_small_jump_on_a_steep_slope():
    assert worst_jump(lambda x: np.array([5 * x + 0.03 * (x > 0.37)])) == pytest.approx(0.03, abs=1e-3)


@pytest.mark.parametrize("pins", [0, 1])
@pytest.mark.parametrize("sweep", SWEEPS)
def test_no_property_jumps(sweep, pins):
    fins = sink(2 * list(SWEEPS).index(sweep) + pins)
    assert worst_jump(lambda x: properties(fins, SWEEPS[sweep](x))) < 0.01


@pytest.mark.parametrize("seed", range(24))
def test_the_pressure_drop_and_the_conductance_rise_with_the_speed(seed):
    fins = sink(seed)
    _, width, height = fins.box.size
    wider = Box((-1, -width / 4, 0), (2, 1.5 * width, 1.5 * height + 0.003))
    settings = [
        (blown(1), None),
        (blown(1), wider),
        (blown(1, ducted=False, flow=(0.8, 0.6, 0.0)), None),
        (blown(1, flow=(0.0, 0.0, -1.0)), None),
        (blown(1, ducted=False, flow=(0.0, 0.0, -1.0)), None),
    ]
    for conditions, duct in settings:
        (body,) = layout(fins, conditions, 200).parts
        speeds = np.geomspace(0.05, 20, 30)
        ratings = [rate_sink(body, replace(conditions, velocity=speed), AMBIENT + 30, duct) for speed in speeds]
        assert np.all(np.diff([rating.pressure_drop for rating in ratings]) > 0), conditions
        assert np.all(np.diff([rating.conductance for rating in ratings]) > 0), conditions
