"""Fits `compactgen/rating/fitted.py` to the runs that `train.py` recorded. It never sees `checks.csv`.

    python benchmarks/blocks/fit.py [FAMILY ...]    such as "plate tips"; all of them if none is named

Each fit is a least-squares one on relative errors, with a weak pull of every constant toward the plain theory.
The leave-one-out error that it prints is that of each sink, were it left out of the fit.
"""

import math
import sys
from pathlib import Path

import numpy as np
import sinks
from scipy.optimize import least_squares

from compactgen.blocks import checked
from compactgen.physics.air import air
from compactgen.pipeline import convert
from compactgen.rating import fitted
from compactgen.rating.operating import operate_alone
from compactgen.rating.sink import rate_sink

PULL = 0.015
UP = "draught draught.tall apart apart.tall apart.size"
HEAT = {
    "plate vertical": "draught apart apart.tall apart.size exponent envelope",
    "plate up": UP,
    "plate down": "draught apart apart.tall",
    "plate blocked": "envelope",
    "plate across": "envelope",
    "plate tips": "h h.reach turn spill",
    "pin tips": "h h.reach turn spill",
    "pin vertical": "draught draught.wide apart apart.tall apart.wide exponent",
    "pin up": UP,
    "pin down": "draught apart apart.tall",
    "plate ducted": "h h.flat",
    "pin ducted": "h h.flat",
    "plate bypass": "head head.tall head.open h.flat top outer",
    "pin bypass": "head head.open h.flat top outer",
}
FLOW = {
    "vertical": "flow flow.filled flow.inner",
    "up": "flow flow.filled flow.inner flow.tall",
    "down": "flow flow.inner",
    "ducted": "drop drop.flat",
    "bypass": "flow flow.filled flow.tall",
}
BLOCK = {
    "plate blocked": "envelope",
    "pin tips": "k k.reach drag drag.reach",
    "plate vertical": "k k.flat k.outer k.full k.solid inertia inertia.full",
    "plate up": "k k.full k.tall k.wide k.flat inertia inertia.full inertia.tall inertia.wide",
    "plate down": "k k.full k.tall inertia",
    "pin vertical": "k k.tall k.outer drag inertia",
    "pin up": "k k.wide k.ends drag drag.full drag.tall",
    "pin down": "k k.full inertia",
    "plate ducted": "k k.flat drag drag.flat",
    "pin ducted": "k k.solid drag drag.flat drag.solid",
    "plate bypass": "k k.solid k.flat drag drag.open drag.free drag.unheated",
    "pin bypass": "k k.full k.flat k.tall k.unheated drag drag.solid drag.open drag.free drag.unheated",
}
CAUTION = 0.03  # the error to expect of a recorded response, per squared step in the logarithm of k_e or drag
AIR_FLOW = {"resistance": 1.0, "air_flow": 0.6}
MIDWAY = 0.64  # the share of a seated fan's air that a run finds to pass the fins' middle height
WEIGHTS = {
    "sideways": {"resistance": 1.0},
    "tips": {"resistance": 1.0, "pressure_drop": 0.6, "air_flow": 0.3},
    "up": {"resistance": 1.0, "air_flow": 0.5},
    "down": {"resistance": 1.0, "air_flow": 0.2},
    "ducted": {"resistance": 1.0, "pressure_drop": 0.6},
    "bypass": {"resistance": 1.0, "pressure_drop": 0.6, "air_flow": 0.15},
}


ROWS = sinks.rows("training.csv")
DETAILED, BLOCKS = sinks.results("training-detailed.csv"), sinks.results("training-blocks.csv")


def fit(table, family, keys, layouts, errors):
    """Sets `keys` of a family's constants so that `errors(name, part)` is least.

    That gives, for each quantity, its relative error and its weight.
    """
    constants = table.setdefault(family, {})

    def entries(values):
        constants.update(zip(keys, map(float, values), strict=True))
        found = {name: errors(name, convert(layout).parts[0]) for name, layout in layouts.items()}
        return [(name, quantity, *entry) for name, row in found.items() for quantity, entry in row.items()]

    best = least_squares(
        lambda values: [*(error * weight for *_, error, weight in entries(values)), *(PULL * values)],
        np.zeros(len(keys)),
    )
    names, quantities, _, weights = map(np.array, zip(*entries(np.round(best.x, 3)), strict=True))
    influence = best.jac @ np.linalg.solve(best.jac.T @ best.jac, best.jac.T)
    left_out = np.zeros(len(names))
    for own in (np.flatnonzero(names == name) for name in layouts):
        left_out[own] = (
            np.linalg.solve(np.eye(len(own)) - influence[np.ix_(own, own)], best.fun[own]) / weights[own]
        )
    for quantity in dict.fromkeys(quantities[quantities != "step"]):
        chosen = quantities == quantity
        rms = [np.sqrt(np.mean(found[chosen] ** 2)) for found in (best.fun[: len(names)] / weights, left_out)]
        worst = np.abs(left_out * chosen).argmax()
        print(
            f"{family:15} {chosen.sum():2} {quantity:21} rms {rms[0]:5.1%}, left out {rms[1]:5.1%},"
            f" worst {left_out[worst]:+6.1%} ({names[worst]})"
        )


def fin_error(quantity):
    return lambda name, part: {quantity: (math.log(getattr(part, quantity) / DETAILED[name][quantity]), 1.0)}


def tip_errors(name, part):
    """The spill ties the heat, the pressure and the flow together, so they are fitted at once."""
    found = {"resistance": part.resistance, "pressure_drop": part.pressure_drop, "air_flow": MIDWAY * part.air_flow}
    return {key: (math.log(found[key] / DETAILED[name][key]), weight) for key, weight in WEIGHTS["tips"].items()}


def block_errors(name, part):
    """What the block's run would give with today's constants, by its recorded response."""
    ran, truth = BLOCKS[name], DETAILED[name]
    film = air((part.temperature + part.air_temperature) / 2)
    inertia = truth["air_flow"] / (part.block.box.size[1] * part.block.box.size[2]) / (2 * film.kinematic_viscosity)
    drag = (part.block.darcy[0] + inertia * part.block.forchheimer[0]) / (
        ran["darcy"] + inertia * ran["forchheimer"]
    )
    changes = {"k": math.log(part.block.k_e / ran["k_e"]), "drag": math.log(drag)}
    return {"step": (sum(step**2 for step in changes.values()), CAUTION)} | {
        f"block's {key}": (
            math.log(ran[key] / truth[key]) + sum(ran[f"{key}/{knob}"] * step for knob, step in changes.items()),
            weight,
        )
        for key, weight in WEIGHTS.get(ROWS[name]["setting"], AIR_FLOW).items()
    }


def ranges():
    """The least and the greatest of each quantity, in each family of ranges."""
    found = {}
    for row in ROWS.values():
        model = sinks.layout(row)
        duct = model.domain if model.conditions.ducted else None
        (part,) = model.parts
        rating = rate_sink(part, model.conditions, operate_alone(part, model.conditions, duct).temperature, duct)
        family = found.setdefault(checked.range_family(part.fins, rating.exchange), {})
        for name, value in checked.quantities(part.fins, rating).items():
            values = (float(f"{value:.3g}"), *family.get(name, ()))
            family[name] = (min(values), max(values))
    return found


def main():
    for family in sys.argv[1:] or HEAT:
        keys, regime = HEAT[family], family.split()[1]
        fitted.FINS[family] = {}
        fitted.BLOCKS.get(family, {}).clear()
        layouts = {name: sinks.layout(ROWS[name]) for name in DETAILED if sinks.family(ROWS[name]) == family}
        if not layouts:
            continue
        fit(fitted.FINS, family, keys.split(), layouts, tip_errors if regime == "tips" else fin_error("resistance"))
        if regime in FLOW:
            quantity = "pressure_drop" if regime == "ducted" else "air_flow"
            fit(fitted.FINS, family, FLOW[regime].split(), layouts, fin_error(quantity))
        if family in BLOCK and (ran := {name: layout for name, layout in layouts.items() if name in BLOCKS}):
            fit(fitted.BLOCKS, family, BLOCK[family].split(), ran, block_errors)
    fitted.RANGES.update(ranges())
    write()


def write():
    text = f'"""{fitted.__doc__}"""\n'
    for name, kind in (("FINS", "float"), ("BLOCKS", "float"), ("RANGES", "tuple[float, float]")):
        text += f"\n{name}: dict[str, dict[str, {kind}]] = {{\n"
        for family, constants in getattr(fitted, name).items():
            lines = "".join(f'        "{key}": {value or 0.0},\n' for key, value in constants.items())
            text += f'    "{family}": {{\n{lines}    }},\n'
        text += "}\n"
    Path(fitted.__file__).write_text(text)


if __name__ == "__main__":
    main()
