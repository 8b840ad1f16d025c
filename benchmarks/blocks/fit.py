"""Fits `compactgen/rating/fitted.py` to the runs that `train.py` recorded. It never sees `benchmark.csv`.

Each fit is a least-squares one on relative errors, with a weak pull of every constant toward the plain theory.
The leave-one-out error that it prints is that of each sink, were it left out of the fit.
"""

import math
from pathlib import Path

import numpy as np
import sinks
from scipy.optimize import least_squares

from compactgen.physics.air import air
from compactgen.pipeline import convert
from compactgen.rating import fitted

PULL = 0.04
NATURAL = "drawn drawn.tall apart apart.tall exponent"
HEAT = {
    "plate vertical": "drawn apart apart.tall exponent envelope apart.wide",
    "plate up": NATURAL,
    "plate down": "drawn apart",
    "plate blocked": "envelope",
    "pin vertical": "drawn drawn.wide apart apart.tall apart.wide exponent",
    "pin up": NATURAL,
    "pin down": "drawn apart",
    "plate ducted": "h h.flat",
    "pin ducted": "h h.flat",
    "plate bypass": "head head.tall head.open h.flat top outer",
    "pin bypass": "head head.open h.flat top outer",
}
FLOW = {
    "vertical": "flow flow.filled flow.tall",
    "up": "flow flow.filled flow.tall",
    "down": "flow",
    "ducted": "drop drop.flat",
    "bypass": "flow flow.filled",
}
BLOCK = {
    "vertical": "k k.room k.slack k.tall k.wide drag drag.slack drag.tall drag.wide",
    "up": "k k.room k.slack k.tall k.wide drag drag.slack drag.tall drag.wide",
    "down": "k k.room drag",
    "ducted": "k k.slack k.flat drag drag.flat",
    "bypass": "k k.slack k.flat k.tall k.open drag drag.flat drag.open",
}


def fit(table, family, keys, layouts, errors):
    """Sets `keys` of a family's constants so that `errors(name, part)`, a dict of relative errors, is least."""
    constants = table.setdefault(family, {})

    def residuals(values):
        constants.update(zip(keys, map(float, values), strict=True))
        return [errors(name, convert(layout).parts[0]) for name, layout in layouts.items()]

    best = least_squares(
        lambda values: [*(error for row in residuals(values) for error in row.values()), *(PULL * values)],
        np.zeros(len(keys)),
    )
    quantities = list(residuals(np.round(best.x, 3))[0])
    leverage = np.einsum("ij,ji->i", best.jac, np.linalg.solve(best.jac.T @ best.jac, best.jac.T))
    for label, found in (("fitted", best.fun), ("left out", best.fun / (1 - leverage))):
        for quantity, column in zip(quantities, found[: -len(keys)].reshape(len(layouts), -1).T, strict=True):
            worst = np.abs(column).argmax()
            print(
                f"{family:15} {len(layouts):3} {quantity:20} {label:9} rms {np.sqrt(np.mean(column**2)):6.1%}"
                f"  worst {column[worst]:+6.1%} {list(layouts)[worst]}"
            )


def main():
    detailed, blocks = sinks.results("training-detailed.csv"), sinks.results("training-blocks.csv")
    rows = sinks.rows("training.csv")
    fitted.FINS.clear()
    fitted.BLOCKS.clear()

    def fin_error(quantity, measured):
        return lambda name, part: {quantity: math.log(getattr(part, quantity) / detailed[name][measured])}

    def block_errors(name, part):
        """What the block's run would give with today's constants, by its recorded response."""
        ran, truth = blocks[name], detailed[name]
        film = air((part.temperature + part.air_temperature) / 2)
        inertia = (
            truth["air_flow"] / (part.block.box.size[1] * part.block.box.size[2]) / (2 * film.kinematic_viscosity)
        )
        drag = (part.block.darcy[0] + inertia * part.block.forchheimer[0]) / (
            ran["darcy"] + inertia * ran["forchheimer"]
        )
        changes = {"k": math.log(part.block.k_e / ran["k_e"]), "drag": math.log(drag)}
        flow = "pressure_drop" if part.air_velocity else "air_flow"
        return {
            f"block's {key}": weight
            * (math.log(ran[key] / truth[key]) + sum(ran[f"{key}/{name}"] * step for name, step in changes.items()))
            for key, weight in (("resistance", 1), (flow, 1))
        }

    for family, keys in HEAT.items():
        regime = family.split()[1]
        layouts = {name: sinks.layout(rows[name]) for name in detailed if sinks.family(rows[name]) == family}
        if not layouts:
            continue
        fit(fitted.FINS, family, keys.split(), layouts, fin_error("resistance", "resistance"))
        if regime in FLOW:
            quantity = "pressure_drop" if regime == "ducted" else "air_flow"
            measured = "through_flow" if regime == "bypass" else quantity
            fit(fitted.FINS, family, FLOW[regime].split(), layouts, fin_error(quantity, measured))
        if regime in BLOCK and (ran := {name: layout for name, layout in layouts.items() if name in blocks}):
            fit(fitted.BLOCKS, family, BLOCK[regime].split(), ran, block_errors)
    write()


def write():
    text = f'"""{fitted.__doc__}"""\n'
    for name in ("FINS", "BLOCKS"):
        text += f"\n{name}: dict[str, dict[str, float]] = {{\n"
        for family, constants in getattr(fitted, name).items():
            lines = "".join(f'        "{key}": {value + 0.0},\n' for key, value in constants.items())
            text += f'    "{family}": {{\n{lines}    }},\n'
        text += "}\n"
    Path(fitted.__file__).write_text(text)


if __name__ == "__main__":
    main()
